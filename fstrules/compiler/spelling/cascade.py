"""Spelling rules to a short list of transducers that read from left to right.

In go the rules; out come factors whose composition takes a marked word to its surface forms:
`try>s` to `tries`. Neighbouring rules are composed in advance while their product stays small, and
the last factor removes the marks. An identity arc copies any letter that no rule names.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import pynini

from fstrules.compiler.arcs import Numbers, only_arcs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.spelling.rewrite import rule_transducer
from fstrules.compiler.spelling.sigma import Sigma, reduced
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.spelling.automaton import MARKS
from fstrules.grammar.spelling.rules import SpellingRule

MARK_CODES = (ord(PREFIX_MARK), ord(ENDING_MARK))

# Each state has an arc for every letter of the archive, so a factor stays under half a megabyte.
MAX_FACTOR_STATES = 120
# Optimising takes the time, and seldom removes more than three states in four.
_MAX_STATES_TO_OPTIMISE = 4 * MAX_FACTOR_STATES
# `h -> ε` could be undone anywhere and without end. In a guess, such a rule is undone this often:
# a word of ten letters then has 364 sources.
MAX_UNDONE_DELETIONS = 3


class Cascade:
    def __init__(self, rules: Sequence[SpellingRule]) -> None:
        self.rules = rules
        self.sigma = Sigma(frozenset[str]().union(*(rule.symbols for rule in rules)) - MARKS)
        self.transducers = [rule_transducer(rule, self.sigma) for rule in rules]

    @cached_property
    def factors(self) -> list[Machine]:
        """Exactly what the rules do."""
        return self._grouped(self.transducers)

    def bounded_factors(self, once: frozenset[str] = frozenset()) -> list[Machine]:
        """The same for all but words with many deletions, so that a word has finitely many sources.

        Only a guesser needs these: a lexicon sets its own bound. Of the letters in `once`, a word
        has one in all. Counting each rule's deletions apart would multiply the states.
        """
        if not any(map(_deletes_without_end, self.transducers)):
            return self.factors
        bounded, once_labels, is_counted = [], set(map(ord, once)), False
        for rule, fst in zip(self.rules, self.transducers, strict=True):
            machine = Machine.from_fst(fst)
            if not _deletes_without_end(fst):
                bounded.append(fst)
            elif set(machine.arcs["input"][_deleted_letters(machine)].tolist()) <= once_labels:
                # The first count holds for the later rules too, since no rule writes these letters.
                bounded += [fst] if is_counted else [self._at_most_one(once_labels), fst]
                is_counted = True
            else:
                bounded.append(_deleting_at_most(fst, MAX_UNDONE_DELETIONS * rule.source_length))
        return self._grouped(bounded)

    def _at_most_one(self, letters: set[int]) -> pynini.Fst:
        builder, others = Builder(), sorted(set(self.sigma.labels) - letters)
        after = builder.state()
        builder.copies(0, sorted(letters), after)
        for state in (0, after):
            builder.final(state)
            builder.copies(state, others, state)
        return builder.fst()

    def _grouped(self, transducers: Iterable[pynini.Fst]) -> list[Machine]:
        groups: list[pynini.Fst] = []
        for fst in transducers:
            product = _small_product(groups[-1], fst) if groups else None
            if product is None:
                groups.append(fst)
            else:
                groups[-1] = product
        if groups:
            groups[-1] = groups[-1].copy().relabel_pairs(opairs=[(m, EPSILON) for m in MARK_CODES])
        return [Machine.from_fst(group) for group in groups]


def _small_product(first: pynini.Fst, second: pynini.Fst) -> pynini.Fst | None:
    if max(first.num_states(), second.num_states()) > MAX_FACTOR_STATES:
        return None
    product = pynini.compose(first, second)
    if product.num_states() > _MAX_STATES_TO_OPTIMISE:
        return None
    product = reduced(product)
    return product if product.num_states() <= MAX_FACTOR_STATES else None


def _deleted_letters(machine: Machine) -> Numbers:
    arcs = machine.arcs
    reads_letter = ~np.isin(arcs["input"], [EPSILON, *MARK_CODES])
    return np.where(arcs["output"] == EPSILON, reads_letter, False)


def _deletes_without_end(fst: pynini.Fst) -> bool:
    """Whether some cycle reads letters and writes nothing. The endings bound the marks."""
    machine = Machine.from_fst(fst)
    deleted = _deleted_letters(machine)
    silent = only_arcs(machine, machine.arcs["output"] == EPSILON).to_fst()
    return bool(deleted.any()) and silent.properties(pynini.CYCLIC, True) == pynini.CYCLIC


def _deleting_at_most(fst: pynini.Fst, most: int) -> pynini.Fst:
    """A copy of the states for each number of letters deleted so far."""
    machine, builder = Machine.from_fst(fst), Builder()
    deleted, size = _deleted_letters(machine), len(machine.finals)
    counting = only_arcs(machine, np.ones(len(deleted), bool))
    counting.arcs["target"] += deleted * size
    layers = [counting] * most + [only_arcs(machine, ~deleted)]
    offsets = [builder.include(layer) for layer in layers]
    builder.arc(0, EPSILON, EPSILON, offsets[0] + machine.start)
    return builder.fst().rmepsilon()
