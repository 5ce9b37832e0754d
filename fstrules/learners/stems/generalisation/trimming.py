"""Narrow each context to what it has evidence for, and take out those that change no result.

In go the contexts that the search found; out comes each that is kept, with its lines.

The shortest description leaves out every test that an earlier context makes needless. That is
safe for the examples, but not for new words. If all Russian plurals in the table are decided by
earlier contexts, `ε -> ε / _ #` needs no `slot=SG`, and would yet give a new noun no plural.
"""

from typing import NamedTuple

import numpy as np

from fstrules.grammar.stems.patterns import Sound
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Booleans, Integers
from fstrules.learners.stems.generalisation.contexts import Context, ContextList
from fstrules.learners.stems.generalisation.features import (
    LETTER,
    OUTSIDE,
    SLOT,
    START,
    Column,
    Evidence,
    Test,
    sound_test,
)
from fstrules.learners.stems.generalisation.rewrites import BLOCK, KEEP, Rewrite, broad_class

# A slot lacks a change if it has none where the other slots lead one to expect so many.
TELLING_ABSENCE = 2.0


class Option(NamedTuple):
    """One line of a context: a rewrite, and the lemmas that had it there."""

    rewrite: Rewrite
    lemmas: list[str]


class ContextLines(NamedTuple):
    """A context and its options, the commonest first."""

    context: Context
    options: list[Option]


def trimmed(found: ContextList) -> list[ContextLines]:
    """The contexts that get lines, in deciding order."""
    for place, context in enumerate(found.contexts):
        if (label := found.best_label(context)) is not None:
            narrowing = _Narrowing(context, label, found.decided_by(place), found.evidence)
            tests = {test.column: test for test in (narrowing.slots(), narrowing.sound()) if test}
            found.narrow(place, context.tests | tests)
    options = [_options(found, place) for place in range(len(found.contexts))]
    entries: list[ContextLines] = []
    for place in reversed(range(len(found.contexts))):
        if options[place] and not _is_idle(options[place], found.decided_by(place), entries):
            entries.insert(0, ContextLines(found.contexts[place], options[place]))
    return entries


def _options(found: ContextList, place: int) -> list[Option]:
    """A rewrite that is rare in its context is left to the list of exceptions."""
    context, examples, evidence = found.contexts[place], found.decided_by(place), found.evidence
    labels, options = context.view.labels[examples], []
    for label in filter(context.spells, np.unique(labels).tolist()):
        numbers = np.unique(evidence.lemma_of[examples[labels == label]]).tolist()
        options.append(Option(context.view.rewrites[label], [evidence.lemmas[n] for n in numbers]))
    options.sort(key=lambda option: -len(option.lemmas))
    # One word is not worth a line for no change, be it that word's line or that of all others.
    return options[:1] + [
        each
        for each in options[1:]
        if len(each.lemmas) ** tuning.WRITE_POWER >= tuning.WRITE_SHARE * len(options[0].lemmas)
        and (len(each.lemmas) > 1 or KEEP not in (options[0].rewrite, each.rewrite))
    ]


def _is_idle(options: list[Option], examples: Integers, later: list[ContextLines]) -> bool:
    """Whether a context only keeps words as they are that the later ones would keep too."""
    if [option.rewrite for option in options] != [KEEP]:
        return False
    for entry in later:
        matches = entry.context.matches[examples]
        if matches.any() and entry.options[0].rewrite != KEEP:
            return False
        examples = examples[~matches]
    return True


class _Narrowing(NamedTuple):
    """Further tests that all the examples of a context pass. `label` is its commonest rewrite."""

    context: Context
    label: int
    examples: Integers
    evidence: Evidence

    def slots(self) -> Test | None:
        """Leave out the slots that never make this change, though they had words for it."""
        context, label, examples, evidence = self
        view, column = context.view, Column(SLOT)
        if column not in view.features:
            return None
        slots, own = view.features[column], context.tests.get(column)

        def by_slot(chosen: Integers | Booleans) -> Integers:
            return np.bincount(slots.codes[chosen], minlength=len(slots.values))

        kind = evidence.kinds[examples[view.labels[examples] == label][0]]
        could = by_slot(view.matching({c: t for c, t in context.tests.items() if t.is_source}))
        did, is_attested = by_slot(evidence.kinds == kind), by_slot(examples) > 0
        expected = could * did[is_attested].sum() / could[is_attested].sum()
        is_belied = (by_slot(context.matches) > 0) | (expected >= TELLING_ABSENCE)
        lacking = {slots.values[n] for n in np.flatnonzero(~is_attested & is_belied & (did == 0))}
        before = own.values if own else frozenset(slots.values)
        if before.isdisjoint(lacking) or not evidence.slot_names.can_name(before - lacking):
            return None
        return Test(column, before - lacking, tuning.CONDITIONS[SLOT])

    def sound(self) -> Test | None:
        """Say what stands before the change, where the context would else reach too far.

        An exception that one lemma shows is bound to that lemma's letter. A change inside the stem
        that always follows a vowel, or always a consonant, is bound to that.
        """
        context, label, examples, evidence = self
        view, rewrite = context.view, context.view.rewrites[label]
        distance = max(rewrite.offset, 0) + len(rewrite.source)
        column, tests = Column(LETTER, distance), context.tests.values()
        if column not in view.features or distance > context.width:
            return None
        feature = view.features[column]
        letters = {feature.values[code] for code in np.unique(feature.codes[examples]).tolist()}
        if not letters.isdisjoint((START, OUTSIDE)):
            return None
        is_exception = any(
            test.price > tuning.CONDITIONS[SLOT] and test.column.kind != SLOT for test in tests
        )
        is_copy = any(sound.is_class for sound in rewrite.source)
        if (
            is_exception
            and not is_copy
            and len(set(evidence.lemma_of[examples].tolist())) == len(letters) == 1
        ):
            return sound_test(distance, Sound(min(letters)), view.sounds)
        sound, *others = {broad_class(letter, view.sounds) for letter in letters}
        is_inside = not evidence.is_final and rewrite not in (KEEP, BLOCK)
        if is_inside and distance == context.width and sound.is_class and not others:
            return sound_test(distance, sound, view.sounds)
        return None
