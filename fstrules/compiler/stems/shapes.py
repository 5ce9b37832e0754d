"""The prior of a guessed lemma: the cost of its letters, read from the end."""

from dataclasses import replace

import numpy as np

from fstrules.compiler.compact import composed
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.bases import Bases
from fstrules.compiler.stems.stages import Reuse
from fstrules.compiler.stems.tails import Tails, label_of
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.frequencies import START, Frequencies
from fstrules.grammar.stems.model import StemGrammar


def with_shapes(
    bases: Bases, grammar: StemGrammar, letters: frozenset[str], least: float, reuse: Reuse
) -> Bases:
    """Weigh each stem by its ending. `with_letter_costs` adds the rest of the prior."""
    builder = Builder()
    tails = Tails(builder, letters, grammar.sounds)
    for family, marker in bases.shapes.items():
        shape = grammar.frequencies.shape(family, least)
        states = {end: builder.state() for end in shape}
        builder.arc(0, marker, marker, states[""])
        for end, (listed, otherwise) in shape.items():
            # No stem is empty.
            if end:
                builder.final(states[end], round(listed.get(START, otherwise), 3))
            for letter in tails.letters:
                target = states.get(letter + end, tails.free)
                cost = round(listed.get(letter, otherwise), 3)
                builder.arc(states[end], label_of(letter), label_of(letter), target, cost)
    machines = [builder.machine(), bases.machine]
    return replace(bases, machine=reuse(machines, lambda: composed(*machines)))


def with_letter_costs(machine: Machine, frequencies: Frequencies) -> Machine:
    """Charge for each letter of the output, whatever its case."""
    arcs = machine.arcs.copy()
    labels, places = np.unique(arcs["output"], return_inverse=True)

    def cost(label: int) -> float:
        if label == EPSILON or label > IDENTITY:
            return 0.0
        return frequencies.letter_cost("" if label == IDENTITY else chr(label).lower())

    arcs["weight"] += np.array([cost(label) for label in labels.tolist()], np.float32)[places]
    return replace(machine, arcs=arcs)
