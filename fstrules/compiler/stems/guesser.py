"""The guessers: tags and endings put before the machine of bases. They read from the end."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import with_arcs
from fstrules.compiler.compact import merged, trimmed, with_hubs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.stems.bases import Bases, Wanted
from fstrules.compiler.stems.chains import Base, Chains
from fstrules.compiler.stems.stages import Reuse
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON, IDENTITY
from fstrules.grammar.stems.endings import STEM, slot_of, stem_parent
from fstrules.grammar.stems.model import StemGrammar


class Head(NamedTuple):
    """The end of a word: `citation` and tags on one side, `ending` on the other."""

    cell: str
    clitic: str | None
    citation: str
    ending: str
    made: Wanted
    cost: float
    prefix: str = ""

    def analysis(self, alphabet: Alphabet) -> list[int]:
        tags = [*self.cell.split(";"), *filter(None, [self.clitic])]
        return alphabet.spell(self.citation) + alphabet.tags(tags)


def word_heads(grammar: StemGrammar) -> list[Head]:
    chains, endings, heads = Chains(grammar), grammar.endings, []
    for family in endings.families():
        cells = list(chains.cells(family)) if family not in endings.closed else []
        # A class without shapes of its own has those of the class whose stems it uses.
        roots = [chain.base.root for *_, chain in cells if chain.base.root != STEM]
        shape = family
        if roots and family not in grammar.frequencies.stem_ends:
            shape = slot_of(roots[0]).split(";")[0]
        heads += [
            Head(cell, clitic, endings.citation(family), ending, (shape, base), cost, prefix)
            for cell, clitic, (base, ending, cost, prefix) in cells
        ]
    return heads


def stem_heads(slots: Iterable[str]) -> list[Head]:
    made = {slot: (slot.split(";")[0], Base(stem_parent(slot))) for slot in slots}
    return [Head(slot, None, "", "", wanted, 0.0) for slot, wanted in made.items()]


def guessing_generator(
    bases: Bases, heads: list[Head], alphabet: Alphabet, reuse: Reuse
) -> Machine:
    builder = Builder()
    entries = bases.entries(builder, [(head.made, head.prefix) for head in heads])
    for head in heads:
        state = builder.branch(0, reversed(head.analysis(alphabet)), ())
        entry = entries[head.made, head.prefix]
        builder.path(state, (), alphabet.spell(head.ending[::-1]), entry, head.cost)
    return _finished(builder.machine(), reuse)


def guessing_analyser(
    bases: Bases,
    heads: list[Head],
    alphabet: Alphabet,
    prior: Callable[[Head], float],
    reuse: Reuse,
) -> Machine:
    builder = Builder()
    entries = bases.entries(builder, [(head.made, head.prefix) for head in heads], inverse=True)
    for head in heads:
        state = builder.branch(0, alphabet.spell(head.ending[::-1]), ())
        written = reversed(head.analysis(alphabet))
        builder.path(state, (), written, entries[head.made, head.prefix], prior(head))
    return _finished(builder.machine(), reuse)


def with_first_parts(generator: Machine, alphabet: Alphabet) -> Machine:
    """Inflect only what follows the last # of a lemma, and leave the boundaries out."""
    ends, rest = np.flatnonzero(np.isfinite(generator.finals)), len(generator.finals)
    boundary = ord(COMPOUND_BOUNDARY)
    entering = make_arcs(boundary, EPSILON, generator.finals[ends], np.full(len(ends), rest))
    letters, again = (
        np.array([*alphabet.letters(), IDENTITY]),
        [rest] * (len(alphabet.letters()) + 1),
    )
    loops = make_arcs(letters, np.where(letters == boundary, EPSILON, letters), 0.0, again)
    machine = with_arcs(generator, np.append(ends, again), np.append(entering, loops), 1)
    machine.finals[rest] = 0.0
    return machine


def _finished(machine: Machine, reuse: Reuse) -> Machine:
    return reuse(["guesser", machine], lambda: with_hubs(merged(trimmed(machine))))
