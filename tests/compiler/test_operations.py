"""Making a machine smaller, or turning it round, keeps its relation."""

import random

import pynini
import pytest

from fstrules.compiler import operations
from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder
from fstrules.compiler.operations import minimized, mirrored
from tests.stem_grammars import outputs

LETTERS = list(map(ord, "abcde"))


def redundant_machine(rng):
    builder = Builder()
    states = [0, *(builder.state() for _ in range(15))]
    for state in states:
        builder.copies(state, LETTERS, rng.choice(states[:2]), rng.choice([0, 1]))
        if rng.random() < 0.5:
            builder.arc(state, rng.choice(LETTERS), rng.choice([0, 97]), rng.choice(states), 0.5)
        if rng.random() < 0.8:
            builder.final(state)
    return builder.machine()


@pytest.mark.parametrize("seed", range(5))
def test_the_relation_stays(seed):
    rng = random.Random(seed)
    machine = redundant_machine(rng)
    small = with_hubs(minimized(machine))
    assert len(small.arcs) < len(machine.arcs)
    for _ in range(30):
        word = rng.choices(LETTERS, k=rng.randint(0, 5))
        assert outputs(small.to_fst(), word) == outputs(machine.to_fst(), word)
        backwards = pynini.reverse(machine.to_fst())
        assert outputs(mirrored(machine).to_fst(), word) == outputs(backwards, word)


def test_states_whose_hashes_collide_are_not_merged(monkeypatch):
    builder = Builder()
    for word, weight in (("kala", 1), ("vala", 2), ("kana", 3)):
        builder.final(builder.path(0, map(ord, word), map(ord, word), weight=weight))
    exact = minimized(builder.machine())
    monkeypatch.setattr(operations, "mixed", lambda values: values * 0)
    for machine in (exact, minimized(builder.machine())):
        paths = machine.to_fst().paths().items()
        assert sorted((word, float(weight)) for word, _, weight in paths) == [
            ("kala", 1),
            ("kana", 3),
            ("vala", 2),
        ]
        assert len(machine.finals) < len(builder.machine().finals)


def test_only_bundles_with_the_same_letters_and_targets_share_a_hub():
    builder = Builder()
    ends = builder.state(), builder.state()
    builder.final(ends[0])
    builder.final(ends[1], 5)
    bundles = [("abcd", 0), ("abcd", 0), ("bcde", 0), ("abcd", 1), ("wxyz", 0), ("wxyz", 0)]
    for number, (letters, end) in enumerate(bundles):
        state = builder.path(0, [ord(str(number))], ())
        builder.copies(state, map(ord, letters), ends[end], number % 2)
        builder.copies(state, map(ord, "klmn"), ends[0], 3)
    machine = builder.machine()
    assert len(with_hubs(machine).arcs) < len(machine.arcs)
    assert sorted_paths(with_hubs(machine)) == sorted_paths(machine)


def sorted_paths(machine):
    paths = machine.to_fst().paths().items()
    return sorted((word, output, float(weight)) for word, output, weight in paths)
