"""The graph of many words against pynini's union of them."""

import random

import pynini
import pytest

from fstrules.compiler.hashes import hashed
from fstrules.compiler.machine import Builder
from fstrules.compiler.stems import word_graph
from fstrules.compiler.stems.word_graph import WordGraph


@pytest.mark.parametrize("seed", range(10))
def test_the_graph_has_the_paths_of_its_links_and_no_others(seed):
    check_random_graph(seed)


@pytest.mark.parametrize("ignored", [0, 1])
@pytest.mark.parametrize("seed", range(10))
def test_nodes_whose_hashes_collide_are_not_merged(seed, ignored, monkeypatch):
    monkeypatch.setattr(word_graph, "hashed", lambda *columns: hashed(columns[1 - ignored]))
    check_random_graph(seed)


def check_random_graph(seed):
    rng = random.Random(seed)
    builder, graph = Builder(), WordGraph()
    starts, ends = {mark: builder.state() for mark in "12"}, {m: builder.state() for m in "34"}
    for mark, state in starts.items():
        builder.copies(0, [ord(mark)], state)
    for mark, state in ends.items():
        builder.final(builder.path(state, [ord(mark)], [ord(mark)]))
    expected = {}
    for _ in range(rng.randint(1, 60)):
        start, end, weight = rng.choice("12"), rng.choice("34"), rng.choice([0, 1.5])
        word = "".join(rng.choices("aä𐐀", k=rng.randint(0, 5)))
        graph.link(starts[start], word, ends[end], weight)
        expected[start + word + end] = min(weight, expected.get(start + word + end, weight))
    fst = pynini.determinize(graph.added_to(builder.machine()).to_fst().rmepsilon())
    found = {text: float(weight) for text, _, weight in fst.paths("utf8", "utf8").items()}
    assert found == pytest.approx(expected)


def test_words_share_their_ends():
    builder, graph = Builder(), WordGraph()
    end = builder.state()
    for word in ("kala", "vala", "sala"):
        graph.link(0, word, end)
    assert len(graph.added_to(builder.machine()).finals) == 2 + len("kala")
