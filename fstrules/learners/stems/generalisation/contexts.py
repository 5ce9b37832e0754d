"""Contexts in the order in which they decide, and the length of the description that they give.

A description has the rules, and for each example which rule it follows. Its length is in nats:
each test and each line has a price, and an example costs -log of its rule's share in the first
context that matches it. An example that no rule explains costs as much as listing an exception.

In go a context and a place in the list; out comes what it would save there. With three nouns like
*city* and three like *day*, one context for all costs each noun about log 2. `C _ #` before it
makes all six nearly certain, and is worth adding if that saves more than its price.

A *label* is the number of a rewrite, and a *place* is a position in the list. A context *can
express* a rewrite if it tests the letters that the rewrite takes away. Only then can the two form a
rule: `y -> ie` needs a context that tests for the y.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fstrules.grammar.stems.patterns import Sound
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Booleans, Floats, Integers
from fstrules.learners.stems.generalisation.features import (
    DOUBLE,
    LETTER,
    WORD_END,
    Column,
    Evidence,
    Tests,
    View,
)
from fstrules.learners.stems.generalisation.rewrites import BLOCK, KEEP, Rewrite


@dataclass(eq=False)
class Context:
    """The words that pass all these tests."""

    view: View
    tests: Tests
    _expressible: dict[int, bool] = field(default_factory=dict)

    @cached_property
    def matches(self) -> Booleans:
        return self.view.matching(self.tests)

    @cached_property
    def _tested(self) -> set[int]:
        """The distances from the anchor at which something is known of the letter."""
        tested = {0} if self.view.anchor.before else set()
        for kind, distance in self.tests:
            tested |= {LETTER: {distance}, DOUBLE: {distance, distance + 1}}.get(kind, set())
        return tested

    @property
    def width(self) -> int:
        """How many letters it spans, from the anchor to the furthest that it tests."""
        return max(self._tested, default=-1) + 1

    @cached_property
    def price(self) -> float:
        anchor = tuning.ANCHOR * (self.view.anchor != WORD_END)
        tests = sum(test.price for test in self.tests.values())
        scale: float = self.view.strictness**tuning.CONTEXT_POWER
        return scale * (tuning.CONTEXT + anchor) + tests + self.skipping_price

    @cached_property
    def skipping_price(self) -> float:
        """Near letters matter more than far ones, so it costs to look past a letter or a class."""
        letters = (test for test in self.tests.values() if test.column.kind == LETTER)
        named = [test.column.distance for test in letters if not (test.name or test.is_source)]
        skipped = sum(len(self._letters(at)) != 1 for at in range(max(named, default=0)))
        gaps = self.width - len(self._tested)
        return self.view.strictness * (tuning.GAP * gaps + tuning.SKIPPED_PLACE * skipped)

    def overlaps(self, other: "Context") -> bool:
        """Whether some word might match both. Letters seen from two anchors are not compared."""
        return not any(
            test.values.isdisjoint(other.tests[column].values)
            for column, test in self.tests.items()
            if column in other.tests and (self.view is other.view or not column.is_sound)
        )

    def contains(self, other: "Context") -> bool:
        """Whether each test of this context follows from one of the other's."""
        return (self.view is other.view or not self.width) and all(
            column in other.tests and other.tests[column].values <= test.values
            for column, test in self.tests.items()
        )

    def is_writable(self) -> bool:
        """Whether the notation can say it, with no two untested letters in a row (ZZ)."""
        if any(self._tested.isdisjoint((at, at + 1)) for at in range(self.width)):
            return False
        doubles = [test for test in self.tests.values() if test.column.kind == DOUBLE]
        doubled = [test.column.distance + step for test in doubles for step in (0, 1)]
        # C1C1 and C2C2 would also say that the two letters differ, and (k|p) takes no index.
        is_distinct = len({test.name for test in doubles}) == len(doubles)
        return is_distinct and not any(map(self._has_alternatives, doubled))

    def can_express(self, label: int) -> bool:
        """A rule can only rewrite letters that its context names."""
        if label not in self._expressible:
            self._expressible[label] = self._can_express(self.view.rewrites[label])
        return self._expressible[label]

    def _can_express(self, rewrite: Rewrite) -> bool:
        if rewrite in (KEEP, BLOCK):
            return True
        source = dict(enumerate(reversed(rewrite.source), rewrite.offset))
        # C1t -> C1C1 would also offer no change, as it does for tt, so C1 must not be t.
        if len(rewrite.source) == len(rewrite.target):
            literals = {sound.name for sound in rewrite.source if not sound.is_class}
            for at, sound in source.items():
                if sound.is_class and literals & (
                    self._letters(at) or sound.letters(self.view.sounds)
                ):
                    return False
        return 0 <= rewrite.offset <= self.width and all(
            self._binds(at, sound, source.get(at + 1) == sound)
            if sound.is_class
            else self._letters(at) == {sound.name}
            for at, sound in source.items()
        )

    def _binds(self, distance: int, variable: Sound, is_doubled: bool) -> bool:
        """Whether the letter is sure to be of the variable's class, and doubled if need be."""
        members, letters = self.view.sounds.letters[variable.name], self._letters(distance)
        doubles = [self.tests.get(Column(DOUBLE, at)) for at in (distance, distance - 1)]
        is_repeated = doubles[0] or (len(letters) == 1 and letters == self._letters(distance + 1))
        if self._has_alternatives(distance) or (is_doubled and not is_repeated):
            return False
        if letters:
            return letters <= members
        implied = [test.name for test in doubles if test]
        return variable.name in implied or (distance, variable.name) == (0, self.view.anchor.before)

    def _letters(self, distance: int) -> frozenset[object]:
        test = self.tests.get(Column(LETTER, distance))
        return test.values if test else frozenset()

    def _has_alternatives(self, distance: int) -> bool:
        test = self.tests.get(Column(LETTER, distance))
        return test is not None and not test.name and len(test.values) > 1


def example_costs(counts: Floats, totals: Floats | float) -> Floats:
    """What one example costs under a rule with this count, in a context with this total.

    This is the search's estimate. The written grammar is smoothed when it is read.
    """
    shares = counts / (totals + tuning.UNSEEN_REWRITE_WORDS)
    return -np.log(tuning.EXCEPTION_SHARE + (1 - tuning.EXCEPTION_SHARE) * shares)


def choices_length(counts: Floats, totals: Floats) -> Floats:
    """The length of the lines and examples of contexts, one to a row.

    `counts` has the rewrites that a context can express. Each gets a line only if that pays.
    """
    exception = -np.log(tuning.EXCEPTION_SHARE)
    saved = counts * (exception - example_costs(counts, totals[:, None])) - tuning.LINE
    errors = totals - counts.max(axis=1, initial=0)
    return np.asarray(totals * exception - np.maximum(saved, 0).sum(axis=1) + tuning.ERROR * errors)


class ContextList:
    """Each example is decided by the first context that matches it. The last one matches all."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self.contexts = [Context(evidence.views[0], {})]
        size = len(evidence.weights)
        # For each example: the place of the context that decides it, and what it costs there.
        self.places = np.zeros(size, np.intp)
        self.costs = np.zeros(size)
        # For each context: the weight of each label among its examples.
        self.counts: dict[Context, Floats] = {}
        self._recount(0)

    def decided_by(self, place: int) -> Integers:
        return np.flatnonzero(self.places == place)

    def best_label(self, context: Context) -> int | None:
        """The commonest rewrite among those that the context can express."""
        counts = self.counts[context]
        expressible = filter(context.can_express, np.flatnonzero(counts).tolist())
        return max(expressible, key=counts.__getitem__, default=None)

    def copy(self) -> "ContextList":
        other = copy(self)
        other.contexts, other.counts = list(self.contexts), dict(self.counts)
        other.places, other.costs = self.places.copy(), self.costs.copy()
        return other

    def length_beyond(self, other: "ContextList") -> float:
        """The length of the contexts that do not share their counts with those of a copy."""
        own = (each for each in self.counts.items() if each[1] is not other.counts.get(each[0]))
        return sum(self._length(*each) for each in own)

    def gain(self, context: Context, place: int) -> float:
        """How much shorter the description gets if the context goes before the one at `place`."""
        taken = np.flatnonzero(context.matches & (self.places >= place))
        gain = -self._length(context, self._counted(context, taken))
        for loser, examples in self._by_place(taken):
            other = self.contexts[loser]
            left = self.counts[other] - self._counted(other, examples)
            gain += self._length(other, self.counts[other]) - self._length(other, left)
        return gain

    def insert(self, context: Context, place: int) -> list[Context]:
        """Returns the contexts that it takes examples from. One that keeps none is removed."""
        taken = np.flatnonzero(context.matches & (self.places >= place))
        losers = (np.unique(self.places[taken]) + 1).tolist()
        self.contexts.insert(place, context)
        self.places += self.places >= place
        self.places[taken] = place
        for each in (place, *losers):
            self._recount(each)
        changed = [self.contexts[each] for each in losers]
        for each in reversed(losers):
            if not self.counts[self.contexts[each]].any() and each < len(self.contexts) - 1:
                self.remove(each)
        return changed

    def narrow(self, place: int, tests: Tests) -> None:
        """Give a context other tests, which all its examples pass."""
        context = self.contexts[place]
        self.contexts[place] = Context(context.view, tests)
        self.counts[self.contexts[place]] = self.counts.pop(context)

    def fallbacks(self, place: int) -> Integers:
        """For each example of a context, the place of the next context that matches it."""
        examples = self.decided_by(place)
        fallbacks = np.full_like(examples, len(self.contexts) - 1)
        waiting = np.arange(len(examples))
        for later in range(place + 1, len(self.contexts)):
            found = self.contexts[later].matches[examples[waiting]]
            fallbacks[waiting[found]] = later
            if not len(waiting := waiting[~found]):
                break
        return fallbacks

    def remove(self, place: int) -> None:
        fallbacks = self.fallbacks(place)
        self.places[self.decided_by(place)] = fallbacks
        del self.counts[self.contexts.pop(place)]
        self.places -= self.places > place
        for fallback in np.unique(fallbacks).tolist():
            self._recount(fallback - 1)

    def _by_place(self, examples: Integers) -> Iterator[tuple[int, Integers]]:
        places = self.places[examples]
        return ((place, examples[places == place]) for place in np.unique(places).tolist())

    def _counted(self, context: Context, examples: Integers) -> Floats:
        labels, weights = context.view.labels[examples], self.evidence.weights[examples]
        return np.bincount(labels, weights, len(context.view.rewrites)).astype(float)

    def _length(self, context: Context, counts: Floats) -> float:
        present = np.flatnonzero(counts > 1e-9).tolist()
        expressible = counts[[label for label in present if context.can_express(label)]]
        length = choices_length(expressible[None, :], counts.sum(keepdims=True))[0]
        return float(length + context.price) if present else 0.0

    def _recount(self, place: int) -> None:
        context, examples = self.contexts[place], self.decided_by(place)
        counts = self.counts[context] = self._counted(context, examples)
        expressible = np.zeros_like(counts)
        for label in filter(context.can_express, np.flatnonzero(counts).tolist()):
            expressible[label] = counts[label]
        costs = example_costs(expressible, counts.sum())
        costs += tuning.ERROR * (np.arange(len(costs)) != expressible.argmax())
        labels = context.view.labels[examples]
        self.costs[examples] = costs[labels] * self.evidence.weights[examples]
