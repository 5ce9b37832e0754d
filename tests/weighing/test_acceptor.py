"""The acceptors against a plain count of the patterns in a string, and pynini's count of paths."""

import itertools
import random

import pynini
import pytest

from fstrules.weighing import acceptor
from fstrules.weighing.patterns import EDGE

LABELS = {"a": [1], "b": [2], "c": [3], "+N": [4], "+V": [5], EDGE: [6, 7]}
TEXTS = [text for length in range(4) for text in itertools.product(LABELS, repeat=length)]


def counted(weights, text):
    """Nothing is charged for the edge at which the text starts."""
    framed = (EDGE, *text, EDGE)
    stretches = itertools.combinations(range(len(framed) + 1), 2)
    return sum(weights.get(framed[first:end], 0) for first, end in stretches if end > 1)


def path_weights(fst, text, rng):
    string = pynini.accep("".join(chr(rng.choice(LABELS[symbol])) for symbol in text))
    return [float(weight) for weight in pynini.compose(string, fst).paths().weights()]


def longer_texts(weights, rng):
    return [sum(rng.choices(list(weights), k=3), ()) for _ in range(50)]


@pytest.mark.parametrize("seed", range(6))
def test_each_string_has_one_path_with_the_sum_of_its_patterns(seed, monkeypatch):
    monkeypatch.setattr(acceptor, "BLOCK_SYMBOLS", 1 + seed % 3)
    rng = random.Random(seed)
    patterns = [tuple(rng.choices(list(LABELS), k=rng.randint(1, 4))) for _ in range(5 * seed + 1)]
    weights = {pattern: rng.randint(-8, 8) / 4 for pattern in patterns}
    fst = acceptor.exact_acceptor(weights, LABELS).to_fst().arcsort("ilabel")
    for text in TEXTS + longer_texts(weights, rng):
        assert path_weights(fst, text, rng) == [counted(weights, text)]


@pytest.mark.parametrize("step", [1, -1])
def test_the_best_shortcut_has_the_exact_weight_in_either_direction(step):
    lemma, whole = (EDGE, "a", "+N"), (EDGE, "a", "+N", "+V", EDGE)
    tags = {("+N",): 1.0, ("+N", "+V"): -0.5, (EDGE,): 3.0}
    weights = {**tags, lemma: -1.0, whole: -2.0, (EDGE, "b", EDGE): -0.25}
    bonuses = {lemma: -1.0, whole: -3.0, (EDGE, "b", EDGE): -0.25}
    tags, bonuses = ({p[::step]: w for p, w in each.items()} for each in (tags, bonuses))
    fst = acceptor.shortcut_acceptor(tags, bonuses, LABELS).to_fst().arcsort("ilabel")
    rng = random.Random(0)
    for text in TEXTS + longer_texts(weights, rng):
        assert min(path_weights(fst, text[::step], rng)) == counted(weights, text)
