"""Narrow a context to what it has evidence for.

The shortest description leaves out every test that the examples do not need. That is safe for
them, but not for new words. If *ranta* and three more like it make `nt -> nn`, and no lemma has
another consonant before t, `t -> n / C _ W#` is the shortest rule. It would give *lista* lisnan.
"""

import math
from typing import NamedTuple

import numpy as np

from fstrules.grammar.smoothing import smoothed
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Booleans, Integers
from fstrules.learners.stems.generalisation.contexts import Context
from fstrules.learners.stems.generalisation.features import (
    LETTER,
    OUTSIDE,
    SLOT,
    START,
    SYLLABLES,
    WORD_END,
    Column,
    Evidence,
    Test,
    Tests,
    sound_test,
)
from fstrules.learners.stems.generalisation.rewrites import BLOCK, KEEP, broad_class

# A slot lacks a change if it has none where the other slots lead one to expect so many.
TELLING_ABSENCE = 2.0
# Smoothing: in a letter's share at one place, its share in whole words counts as so many lemmas.
USUAL_LEMMAS = 2.0


def narrowed(context: Context, label: int, examples: Integers, evidence: Evidence) -> Tests:
    """Its tests, or better ones that all its examples pass. `label` is its commonest rewrite."""
    narrowing = _Narrowing(context, label, examples, evidence)
    added = narrowing.slot_test(), narrowing.preceding_sound_test()
    tests = context.tests | {test.column: test for test in added if test}
    for old in list(tests.values()):
        if new := narrowing.subclass_test(old):
            narrower = Context(context.view, tests | {new.column: new})
            if narrower.is_writable() and narrower.can_express(label):
                tests = narrower.tests
    return narrowing.letter_for_syllables(tests)


class _Narrowing(NamedTuple):
    context: Context
    label: int
    examples: Integers
    evidence: Evidence

    def slot_test(self) -> Test | None:
        """Leave out the slots that never make this change, though they had words for it."""
        context, label, examples, evidence = self
        view, column = context.view, Column(SLOT)
        if column not in view.features:
            return None
        slots, own = view.features[column], context.tests.get(column)

        def by_slot(chosen: Integers | Booleans) -> Integers:
            return np.bincount(slots.codes[chosen], minlength=len(slots.values))

        kind = evidence.kinds[examples[view.labels[examples] == label][0]]
        had_source = by_slot(view.matching({c: t for c, t in context.tests.items() if t.is_source}))
        made_change, is_attested = by_slot(evidence.kinds == kind), by_slot(examples) > 0
        expected = had_source * made_change[is_attested].sum() / had_source[is_attested].sum()
        had_its_chance = (by_slot(context.matches) > 0) | (expected >= TELLING_ABSENCE)
        lacking = {
            slots.values[n]
            for n in np.flatnonzero(~is_attested & had_its_chance & (made_change == 0))
        }
        before = own.values if own else frozenset(slots.values)
        if before.isdisjoint(lacking) or not evidence.slot_names.can_name(before - lacking):
            return None
        return Test(column, before - lacking, tuning.CONDITIONS[SLOT])

    def subclass_test(self, old: Test) -> Test | None:
        """For a class, the letter or subclass that the examples share, if that is no chance.

        This is Albright and Hayes's minimal generalisation, held back where examples are few.
        """
        context, _, examples, evidence = self
        if old.column.kind != LETTER or old.is_source or not old.name:
            return None
        feature, count = context.view.features[old.column], evidence.lemma_count(examples)
        in_class, letters = evidence.lemma_count(feature.passing(old)), evidence.letters

        def surprise(test: Test) -> float:
            """-log of the chance that all lemmas after the first pass this test by accident."""
            others = evidence.lemma_count(feature.passing(test)) - count
            usual = sum(letters[c] for c in test.values) / (
                sum(letters[c] for c in old.values) or 1
            )
            share = smoothed(others, in_class - count, usual, USUAL_LEMMAS)
            return -(count - 1) * math.log(share or 1)

        narrower = (test for test in feature.tests if test.values < old.values)
        best = max(
            (t for t in narrower if feature.passing(t)[examples].all()), key=surprise, default=None
        )
        return best if best and surprise(best) > tuning.COINCIDENCE else None

    def letter_for_syllables(self, tests: Tests) -> Tests:
        """A shared letter in place of a count of syllables, if it lets no other example in.

        The count is the cheaper test, but three long words in -ne speak for short ones too.
        """
        context, label, examples, evidence = self
        view, rest = context.view, {c: t for c, t in tests.items() if c.kind != SYLLABLES}
        if len(rest) == len(tests) or evidence.lemma_count(examples) < 2:
            return tests
        for column in (Column(LETTER, distance) for distance in range(context.width + 1)):
            if test := self._shared_letter_test(column):
                other = Context(view, rest | {column: test})
                is_inside = context.matches[other.matches].all()
                if is_inside and other.is_writable() and other.can_express(label):
                    return other.tests
        return tests

    def _shared_letter_test(self, column: Column) -> Test | None:
        """For the letter that all examples have there, unless the context names it already."""
        feature, old = self.context.view.features.get(column), self.context.tests.get(column)
        if not feature or (old and len(old.values) == 1):
            return None
        letters = (t for t in feature.tests if len(t.values) == 1 and START not in t.values)
        return next((t for t in letters if feature.passing(t)[self.examples].all()), None)

    def preceding_sound_test(self) -> Test | None:
        """A change inside the stem that always follows a vowel, or a consonant, needs one."""
        context, label, examples, evidence = self
        view, rewrite = context.view, context.view.rewrites[label]
        distance = max(rewrite.offset, 0) + len(rewrite.source)
        column = Column(LETTER, distance)
        if column not in view.features or distance != context.width:
            return None
        feature = view.features[column]
        letters = {feature.values[code] for code in np.unique(feature.codes[examples]).tolist()}
        if not letters.isdisjoint((START, OUTSIDE)):
            return None
        sound, *others = {broad_class(letter, view.sounds) for letter in letters}
        is_at_edge = evidence.is_final or (
            evidence.is_prefix and view.anchor == WORD_END and not rewrite.offset
        )
        is_inside = not is_at_edge and rewrite not in (KEEP, BLOCK)
        if is_inside and sound.is_class and not others:
            return sound_test(distance, sound, view.sounds)
        return None
