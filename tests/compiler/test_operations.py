"""Making a machine smaller, or turning it round, keeps its relation."""

import random

import pynini
import pytest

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
