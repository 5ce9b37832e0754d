"""Find a list of contexts that describes a section's examples briefly.

In go the examples; out come contexts in deciding order. The list starts with one context that
matches everything. For the third person of English verbs, it grows so:

    1. `ε -> s` explains most verbs in that one context, but try and carry are costly exceptions.
    2. `y -> ies / _ #` is the least that could explain them. It also takes play, so it climbs to
       `y -> ies / C _ #`, and goes before the context that those examples were in.

The costliest examples are tried first, until no new context saves more than its price. Then each
context is taken out and climbs again among the others, and comes back only if it still pays.

The *rival* of a new context is the one that has its examples now.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from fstrules.grammar.stems.patterns import Sound
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Integers
from fstrules.learners.stems.generalisation.climbing import Climb, Goal, TestTable
from fstrules.learners.stems.generalisation.contexts import Context, ContextList
from fstrules.learners.stems.generalisation.defaults import (
    MOST_REVERSED,
    add_edge_contexts,
    with_varied_defaults,
)
from fstrules.learners.stems.generalisation.features import (
    LETTER,
    START,
    WORD_END,
    Column,
    Evidence,
    Test,
    Tests,
    View,
    double_test,
    sound_test,
)
from fstrules.learners.stems.generalisation.rewrites import BLOCK, KEEP, Rewrite, broad_class

# How often the list is grown and then revised. A third round changes little.
ROUNDS = 2
# A grammar may have dozens of prefix tables, and their rules depend little on each other.
PREFIX_ROUNDS = 1
# A change further than this from a syllable's edge has nothing to do with that edge.
NEAR_ANCHOR = 1
# An insertion fits every word, so a climb from scratch is slow. In a section with more examples
# than this, it climbs only from the context that has its examples now.
MOST_SEARCHED_AFRESH = 10_000


class _Proposal(NamedTuple):
    context: Context
    place: int


class _Task(NamedTuple):
    """The examples of one kind of rewrite that a context decides. The costliest sorts first."""

    negative_cost: float
    order: int
    context: Context
    kind: int


def find_contexts(evidence: Evidence) -> ContextList:
    """The contexts of one section, in deciding order. The last one matches every word."""
    search = _Search(evidence)
    for _ in range(PREFIX_ROUNDS if evidence.is_prefix else ROUNDS):
        search.grow()
        search.revise()
    found = with_varied_defaults(search.found, search.tables)
    if evidence.is_prefix:
        add_edge_contexts(found)
    return found


class _Search:
    def __init__(self, evidence: Evidence) -> None:
        self.found = ContextList(evidence)
        self._evidence = evidence
        self.tables = {view: TestTable(view) for view in evidence.views}
        self._queue: list[_Task] = []
        self._order = count()
        # For each context, the order of its latest tasks; earlier ones are out of date.
        self._latest: dict[Context, int] = {}
        # The groups of examples for which no context paid, so that none is tried twice.
        self._hopeless: set[bytes] = set()

    def grow(self) -> None:
        """Add contexts for the costliest examples, while any pays."""
        found = self.found
        self._enqueue(found.contexts)
        while self._queue:
            task = heapq.heappop(self._queue)
            if task.context not in found.counts or task.order != self._latest[task.context]:
                continue
            place = found.contexts.index(task.context)
            examples = found.decided_by(place)
            examples = examples[self._evidence.kinds[examples] == task.kind]
            if examples.tobytes() not in self._hopeless:
                proposals = [*self._proposals(examples, place), *self._reversals(task, place)]
                changed = self._insert_best(proposals)
                self._enqueue(changed)
                if not changed:
                    self._hopeless.add(examples.tobytes())

    def revise(self) -> None:
        """Take out each context in turn, and put back its best version if that still pays."""
        found = self.found
        for context in found.contexts[:-1]:
            if context not in found.counts:
                continue
            place, label = found.contexts.index(context), found.best_label(context)
            examples = found.decided_by(place)
            found.remove(place)
            if label is not None:
                fallbacks = found.places[examples[context.view.labels[examples] == label]]
                goal = Goal(label, int(np.bincount(fallbacks).argmax()), place)
                # One lemma cannot tell a better context from a worse.
                is_alone = self._evidence.lemma_count(examples) == 1
                climb = Climb(self.tables[context.view], found, goal)
                climbed = map(climb.best_from, [] if is_alone else _restarts(context))
                self._insert_best([_Proposal(each, place) for each in (context, *climbed) if each])

    def _enqueue(self, contexts: Iterable[Context]) -> None:
        found = self.found
        for context in filter(found.counts.__contains__, contexts):
            examples = found.decided_by(found.contexts.index(context))
            costs = np.bincount(self._evidence.kinds[examples], found.costs[examples]).round(6)
            order = self._latest[context] = next(self._order)
            for kind in np.flatnonzero(costs > tuning.CONTEXT + tuning.LINE).tolist():
                heapq.heappush(self._queue, _Task(-costs[kind], order, context, kind))

    def _insert_best(self, proposals: list[_Proposal]) -> list[Context]:
        """Returns the contexts whose examples have changed: none if no proposal pays."""
        gains = [round(self.found.gain(*each), 6) for each in proposals]
        if max(gains, default=0) <= 0:
            return []
        best = proposals[gains.index(max(gains))]
        return [best.context, *self.found.insert(*best)]

    def _reversals(self, task: _Task, place: int) -> Iterator[_Proposal]:
        """The commonest rewrite of a small context may be the one that needs a narrower one.

        Five Russian plurals in -и and three in -ы: yet -и is the exception, after velars.
        """
        rival, examples = task.context, self.found.decided_by(place)
        label = self.found.best_label(rival)
        if label is not None and len(examples) <= MOST_REVERSED:
            examples = examples[rival.view.labels[examples] == label]
            if self._evidence.kinds[examples[0]] != task.kind:
                climb = Climb(self.tables[rival.view], self.found, Goal(label, place, place))
                if context := climb.best_from(rival):
                    yield _Proposal(context, place)

    def _proposals(self, examples: Integers, place: int) -> Iterator[_Proposal]:
        """From each anchor, climb from the least context that could explain the examples.

        From the anchor of the context that has them now, also climb from that context.
        """
        rival = self.found.contexts[place]
        for view, label in self._labels_to_try(examples, rival):
            own = examples[view.is_anchored[examples] & (view.labels[examples] == label)]
            starts = [Context(view, _needed_tests(view, label, own, self._evidence))]
            if view.rewrites[label] == KEEP:
                starts = [rival]
            elif view is rival.view and rival.tests:
                added = {} if rival.can_express(label) else starts[0].tests
                starts.append(Context(view, rival.tests | added))
                if view.rewrites[label].source == () and len(view.labels) > MOST_SEARCHED_AFRESH:
                    del starts[0]
            at_stake = self.found.costs[(view.labels == label) & (self.found.places >= place)].sum()
            climb = Climb(self.tables[view], self.found, Goal(label, place, place), at_stake)
            for start in starts:
                if context := climb.best_from(start):
                    yield _Proposal(context, place)

    def _labels_to_try(self, examples: Integers, rival: Context) -> Iterator[tuple[View, int]]:
        """The costliest rewrite of these examples, as seen from each of up to three anchors.

        They are the word's end, the rival's anchor, and the anchor from which most examples of
        the section have that same rewrite.
        """
        labels: dict[View, int] = {}
        for view in self._evidence.views:
            if len(anchored := examples[view.is_anchored[examples]]):
                costs = np.bincount(view.labels[anchored], self.found.costs[anchored])
                if _can_be_made(view.rewrites[label := int(costs.argmax())], view, rival):
                    labels[view] = label
        best = max(labels, key=lambda view: view.label_counts[labels[view]], default=None)
        tried = self._evidence.views[0], rival.view, best
        return ((view, label) for view, label in labels.items() if view in tried)


def _restarts(context: Context) -> list[Context]:
    """Where to climb from: the context, and the same without its test for the word's start.

    A climb changes one test at a time, so it would not get from `#CW` to `CW syllables=1`.
    """
    tests = {column: test for column, test in context.tests.items() if START not in test.values}
    return [context] if tests == context.tests else [context, Context(context.view, tests)]


def _can_be_made(rewrite: Rewrite, view: View, rival: Context) -> bool:
    if rewrite in (KEEP, BLOCK):
        return view is rival.view
    is_far = view.anchor != WORD_END and view is not rival.view and rewrite.offset > NEAR_ANCHOR
    return rewrite.offset >= 0 and not is_far


def _needed_tests(view: View, label: int, examples: Integers, evidence: Evidence) -> Tests:
    """What a context needs to express a rewrite: its source, and a way there from the anchor."""
    rewrite, sounds = view.rewrites[label], view.sounds
    source = dict(enumerate(reversed(rewrite.source), rewrite.offset))
    tests: list[Test] = []
    for distance, sound in source.items():
        if sound.is_class and source.get(distance + 1) == sound:
            tests.append(double_test(distance, sound.name))
        elif not sound.is_class or source.get(distance - 1) != sound:
            tests.append(sound_test(distance, sound, sounds))
    tests = [test._replace(price=tuning.SOURCE_LETTER, is_source=True) for test in tests]
    for distance in range(rewrite.offset):
        letters = view.features[Column(LETTER, distance)]
        found = [letters.values[code] for code in letters.codes[examples].tolist()]
        # Letters that several lemmas have before a change at the front are a particle: auf-ge-.
        is_particle = evidence.is_prefix and len(set(found)) == 1
        is_particle &= evidence.lemma_count(examples) > 1
        seen = [Sound(each) if is_particle else broad_class(each, sounds) for each in found]
        [(commonest, _)] = Counter(seen).most_common(1)
        examples = examples[[each == commonest for each in seen]]
        tests.append(
            sound_test(distance, commonest, sounds)._replace(price=tuning.INTERVENING_LETTER)
        )
    return {test.column: test for test in tests}
