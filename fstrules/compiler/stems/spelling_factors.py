"""The spelling rules as factors: the last of generation, and the first of analysis.

    try+V+3Sg  --cells, stems, affixes-->  try>s  --spelling-->  tries

A listed form such as `made` ends in a mark of its own, and goes through a part without the rules.
In a grammar without spelling rules, every method hands its parts back as they are.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from fstrules.compiler.alphabet import MARK_LABELS, Alphabet
from fstrules.compiler.arcs import labels_of, only_arcs, widened
from fstrules.compiler.compiled import Factor, Part, Source
from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import inverted, mirrored, trimmed
from fstrules.compiler.spelling.cascade import Cascade
from fstrules.compiler.stems.marks import single_marks, with_mark_labels
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.context import AS_WRITTEN, ENDING_MARK, PREFIX_MARK
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.rules import STAGES

# How users write the marks, in the key `spelling` and in a lexicon.
SIGNS = {"<": PREFIX_MARK, ">": ENDING_MARK}
# Without cells, nothing says where marks stand. Two give a word of ten letters 163 readings.
MAX_GUESSED_MARKS = 2
# Undone alone, the rules offer marks and abstract letters anywhere. So lookup searches them
# together with the lexicon or the filter after them, which refutes most of that at once.
SPELLING_GROUP = "spelling"


def _abstract_letters(grammar: StemGrammar, cascade: Cascade) -> frozenset[str]:
    """The letters that the rules always remove, and that are no sound of the language."""
    surviving = cascade.sigma.labels
    for machine in cascade.factors:
        reachable = only_arcs(machine, np.isin(machine.arcs["input"], [EPSILON, *surviving]))
        surviving = [*labels_of(trimmed(reachable), "output"), IDENTITY]
    others = set(cascade.sigma.letters) - grammar.sounds.letters["Z"]
    return frozenset(each for each in others if ord(each) not in surviving)


class SpellingFactors:
    def __init__(self, grammar: StemGrammar, cascade: Cascade, alphabet: Alphabet) -> None:
        """The alphabet must have all its letters before the first factor is asked for."""
        self._grammar, self._cascade, self._alphabet = grammar, cascade, alphabet
        self._has_rules = bool(cascade.rules)
        self.abstract_letters = _abstract_letters(grammar, cascade)

    def generating(self, parts: Iterable[Part]) -> list[Part]:
        """Parts that write marked words, made to write surface words."""
        forwards = [factor.inverse() for factor in reversed((*self._exact, *self._single_marks))]
        made = []
        for part in parts:
            made.append(part.then(*forwards))
            if self._has_written_forms(part.factors[-1]):
                made.append(part.then(self._as_written.inverse()))
        return made

    def analysing(self, parts: Iterable[Part]) -> list[Part]:
        """Parts that read marked words from their start, made to read surface words."""
        spelled, written = [], []
        for part in map(self._in_group, parts):
            rules = self._bounded if part.source == Source.GUESS else self._exact
            spelled.append(part.after(*rules, *self._single_marks))
            if self._has_written_forms(part.factors[0]):
                written.append(part.after(self._as_written))
        return spelled + written

    @cached_property
    def before_guesser(self) -> Sequence[Factor]:
        """The rules undone from the end of the word, where the guesser starts to refute them."""
        if not self._has_rules:
            return []
        letters = self._cascade.sigma.letters
        rules = [self._factor("unspelling", mirrored(m), letters) for m in self._bounded_machines]
        marks = self._factor("singlemarks", mirrored(single_marks(self._grammar)), named=())
        return [replace(each, backwards=True) for each in (*rules[::-1], marks)]

    def alone(self) -> Part:
        """The key `spelling`, which takes > and < for the marks."""
        builder = Builder()
        builder.final(0)
        builder.copies(0, self._letters_but_signs, 0)
        for sign, mark in SIGNS.items():
            builder.arc(0, ord(sign), MARK_LABELS[mark], 0)
        rules = (factor.inverse() for factor in reversed(self._exact))
        return Part((Factor("marks", builder.machine()), *rules))

    def alone_undone(self) -> Part:
        """From a word to the marked words behind it, with a few marks between its letters."""
        builder, named = Builder(), set[str]().union(*(r.symbols for r in self._cascade.rules))
        signs = {sign: MARK_LABELS[mark] for sign, mark in SIGNS.items() if mark in named}
        before_letter = 0
        for _ in range(MAX_GUESSED_MARKS + 1):
            after_letter, after_mark = builder.state(), builder.state()
            builder.final(after_letter)
            for state in (before_letter, after_letter):
                builder.copies(state, self._letters_but_signs, after_letter)
            for sign, mark in signs.items():
                builder.arc(after_letter, mark, ord(sign), after_mark)
            before_letter = after_mark
        return Part((*self._bounded, Factor("signs", trimmed(builder.machine()))))

    @cached_property
    def _exact(self) -> Sequence[Factor]:
        """The rules undone, last rule first."""
        return self._undoing(self._cascade.factors)

    @cached_property
    def _bounded(self) -> Sequence[Factor]:
        """The same for guesses, with a bound on the deletions that are undone."""
        bounded = self._bounded_machines
        return self._exact if bounded is self._cascade.factors else self._undoing(bounded)

    @cached_property
    def _bounded_machines(self) -> list[Machine]:
        return self._cascade.bounded_factors(once=self._class_letters())

    def _class_letters(self) -> frozenset[str]:
        """The abstract letters that only a stem's end can have, such as the mark of its harmony."""
        grammar = self._grammar
        if not self._has_rules or not grammar.endings.recipes:
            return frozenset()
        tables = [*grammar.tables.values(), *(grammar.stages[name] for name in STAGES[1:])]
        recipes = [*grammar.endings.recipes.values(), *grammar.endings.clitics.values()]
        written = [edit.target for table in tables for edit in table.edits]
        written += [a.text for each in recipes for r in each for a in r.affixes if not a.is_table]
        by_rules = set[int]()
        for machine in map(Machine.from_fst, self._cascade.transducers):
            arcs = machine.arcs
            by_rules.update(arcs["output"][arcs["output"] != arcs["input"]].tolist())
        return self.abstract_letters.difference(
            *written, (chr(n) for n in by_rules if n < IDENTITY)
        )

    @cached_property
    def _single_marks(self) -> Sequence[Factor]:
        if not self._has_rules:
            return []
        return [self._factor("singlemarks", single_marks(self._grammar), named=())]

    @cached_property
    def _as_written(self) -> Factor:
        """In place of the rules, for a listed form. As analysis reads it, it adds the mark."""
        builder = Builder()
        builder.arc(0, IDENTITY, IDENTITY, 0)
        builder.final(builder.path(0, [ord(AS_WRITTEN)], []))
        return self._factor("aswritten", builder.machine(), named=())

    @cached_property
    def _letters_but_signs(self) -> list[int]:
        return [*(n for n in self._alphabet.letters() if chr(n) not in SIGNS), IDENTITY]

    def _in_group(self, part: Part) -> Part:
        """A lexicon joins the group of the rules."""
        first, *rest = part.factors
        if not self._has_rules:
            return part
        return replace(part, factors=(replace(first, group=SPELLING_GROUP), *rest))

    def _has_written_forms(self, lexicon: Factor) -> bool:
        return self._has_rules and MARK_LABELS[AS_WRITTEN] in labels_of(lexicon.machine)

    def _undoing(self, machines: list[Machine]) -> list[Factor]:
        letters = self._cascade.sigma.letters
        return [self._factor("unspelling", machine, letters) for machine in reversed(machines)]

    def _factor(self, name: str, machine: Machine, named: Iterable[str]) -> Factor:
        """It is stored as analysis reads it, since that direction has the most to search."""
        unnamed = set(self._alphabet.letters()).difference(map(ord, named))
        undoing = widened(with_hubs(inverted(with_mark_labels(machine))), unnamed)
        return Factor(name, undoing, group=SPELLING_GROUP)
