"""A table of competing rules: which context decides for a word, and what its choices cost.

In go the rules of one section; out come, for a word, the edits that it may get and their costs.

    ε -> s   / _ #    24
    y -> ies / C _ #   3

Both contexts match *try*, and the narrower one decides. It gives `y -> ies` most of the
probability, and inherits the rest from the wider context, so *trys* is a costly second choice.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial, reduce
from operator import and_
from typing import NamedTuple

from fstrules.grammar.smoothing import smoothed
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.rules import OTHER, OUTSIDE, Change, Key, Rule, Tests
from fstrules.grammar.stems.traits import Traits, traits_of

# The wider context weighs as much as this many words of the narrower one.
SMOOTHING = 1.5
# A choice that a context only inherits is dropped below this probability, by stage.
LEAST_INHERITED = {"end": 0.005, "grade": 0.01}
# The same in later tables. Each multiplies the paths of those before it, so they keep fewer.
LEAST_INHERITED_LATER = 0.08
# The cost of a certain change of the stem end, so that an exception, at no cost, comes first.
LEAST_COST = 0.0001


class History(NamedTuple):
    """The slot that a stem is for, and the changes made to it so far."""

    slot: str | None = None
    end: Change | None = None
    grade: Change | None = None

    def after(self, stage: str, edit: Edit) -> "History":
        change = edit.source, edit.target
        return History(
            self.slot,
            change if stage == "end" else self.end,
            change if stage == "grade" else self.grade,
        )


@dataclass(eq=False)
class Context:
    """The lines that make the same tests. `wider` is the nearest context that contains it."""

    tests: Tests
    rules: list[Rule] = field(default_factory=list)
    wider: "Context | None" = None
    smoothing: float = SMOOTHING

    @cached_property
    def probabilities(self) -> dict[Edit, float]:
        """Relative frequencies, smoothed towards the wider context; at the top is no change."""
        if not self.wider:
            return {NO_CHANGE: 1.0}
        # A line with a class has several edits. Each gets the line's whole count, but the total
        # has it once, so the inherited share and each line's share are smoothed one by one.
        total = sum(rule.count for rule in self.rules)
        inherited = self.wider.probabilities
        shares = {edit: smoothed(0, total, p, self.smoothing) for edit, p in inherited.items()}
        own = set()
        for rule in self.rules:
            share = smoothed(rule.count, total, 0, self.smoothing)
            for edit in rule.edits:
                shares[edit] = shares.get(edit, 0.0) + share
                own.add(edit)
        least = LEAST_INHERITED.get(self.rules[0].line.header[0], LEAST_INHERITED_LATER)
        return {edit: p for edit, p in shares.items() if edit in own or p >= least}

    def rule_for(self, edit: Edit) -> Rule | None:
        """The line that offers an edit here, or in the nearest wider context."""
        for rule in self.rules:
            if edit in rule.edits:
                return rule
        return self.wider.rule_for(edit) if self.wider else None


def bits(mask: int) -> Iterator[int]:
    """The numbers of the bits that are set, the lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class ContextIndex:
    """An inverted index from what a word is like to the contexts that allow it.

    A set of contexts is a mask: bit n stands for context n. A key is one thing to ask of a word,
    such as its last letter or its slot. The contexts that match a word are then the `&` of
    `passed(key, answer)` over all keys, and the lowest bit is the one that decides.
    """

    def __init__(self, contexts: Sequence[Context]) -> None:
        self.all = (1 << len(contexts)) - 1
        asking: dict[Key, dict[frozenset[Hashable], int]] = defaultdict(lambda: defaultdict(int))
        for number, context in enumerate(contexts):
            for key, passing in context.tests.items():
                asking[key][passing] |= 1 << number
        # For each key, the contexts that test it.
        self.asking = {key: sum(masks.values()) for key, masks in asking.items()}
        self._passing: dict[Key, dict[Hashable, int]] = {}
        for key, masks in asking.items():
            by_answer = self._passing[key] = defaultdict(int)
            for passing, mask in masks.items():
                for answer in passing:
                    by_answer[answer] |= mask
        self._known: dict[tuple[Key, Hashable], int] = {}
        self._passed_by_all: dict[Key, dict[frozenset[Hashable], int]] = {key: {} for key in asking}

    def passed(self, key: Key, answer: Hashable) -> int:
        """The contexts that allow this answer, or do not ask."""
        if (key, answer) not in self._known:
            by_answer = self._passing.get(key, {})
            mask = (self.all ^ self.asking.get(key, 0)) | by_answer.get(answer, 0)
            if isinstance(key, int) and answer != OUTSIDE:
                mask |= by_answer.get(OTHER, 0)
            self._known[key, answer] = mask
        return self._known[key, answer]

    def containing(self, tests: Tests) -> int:
        """The contexts that match wherever these tests pass."""
        mask = self.all
        for key, by_answers in self._passed_by_all.items():
            answers = tests.get(key)
            if not answers and isinstance(key, tuple):
                answers = _implied(key, tests)
            if not answers:
                mask &= ~self.asking[key]
                continue
            if answers not in by_answers:
                by_answers[answers] = reduce(and_, (self.passed(key, each) for each in answers))
            mask &= by_answers[answers]
        return mask


def _implied(key: tuple[int, int], tests: Tests) -> frozenset[Hashable]:
    """Whether two letters are the same, if the tests on them settle it."""
    if key[0] in tests and key[1] in tests:
        one, other = tests[key[0]], tests[key[1]]
        if OTHER not in one | other and (not one & other or len(one | other) == 1):
            return frozenset([one == other])
    return frozenset()


class RuleTable:
    """The contexts of one stage or ending, in the order in which they decide.

    A context comes before those that contain it; where two only overlap, the first written wins.
    The contexts of `own` rules come before all others.
    """

    def __init__(
        self,
        rules: Iterable[Rule],
        sounds: Sounds,
        least_cost: float = 0.0,
        smoothing: float = SMOOTHING,
        own: Sequence[Rule] = (),
    ) -> None:
        self.sounds = sounds
        self.least_cost = least_cost
        self._costs: dict[Context, dict[Edit, float]] = {}
        self._open: dict[History, int] = {}
        self._matching = lru_cache(maxsize=1024)(self._match)
        self._traits = lru_cache(maxsize=64)(partial(traits_of, sounds=sounds))
        # All the rules given, also those whose tests nothing can pass.
        self.rules = [*own, *rules]
        self.own_contexts = _narrow_first(_contexts_of(own, smoothing))[:-1]
        others = _narrow_first(_contexts_of(self.rules[len(own) :], smoothing))
        self.contexts = self.own_contexts + others
        self.index = ContextIndex(self.contexts)
        # Widest first, so that a long chain of contexts never recurses.
        for context in reversed(self.contexts):
            _ = context.probabilities
        keys = self.index.asking
        self.width = max((key + 1 for key in keys if isinstance(key, int)), default=0)
        self.pairs = [key for key in keys if isinstance(key, tuple)]
        self.asks_traits = keys.get("syllables", 0) | keys.get("harmony", 0)

    @cached_property
    def edits(self) -> frozenset[Edit]:
        return frozenset().union(*(context.probabilities for context in self.contexts)) - {BLOCKED}

    @cached_property
    def letters(self) -> frozenset[str]:
        """Every letter that the rules name."""
        tested = {
            passing
            for context in self.contexts
            for key, passing in context.tests.items()
            if isinstance(key, int)
        }
        named = {str(letter) for passing in tested for letter in passing} - {OTHER, OUTSIDE}
        return frozenset(named.union(*(edit.source + edit.target for edit in self.edits)))

    def open_after(self, history: History) -> int:
        """The contexts that a history leaves open."""
        if history not in self._open:
            self._open[history] = reduce(and_, map(self.index.passed, History._fields, history))
        return self._open[history]

    def first_with(self, mask: int, traits: Traits) -> Context:
        """The first context of a mask that allows these traits."""
        passed = self.index.passed
        mask &= passed("syllables", traits.syllables) & passed("harmony", traits.harmony)
        return self.contexts[(mask & -mask).bit_length() - 1]

    def decide(self, word: str, history: History) -> Context:
        mask = self.open_after(history) & self._matching(word[: -self.width - 1 : -1])
        traits = self._traits(word) if mask & self.asks_traits else Traits()
        return self.first_with(mask, traits)

    def _match(self, backwards: str) -> int:
        mask = self.index.all
        for position in range(self.width):
            mask &= self.index.passed(position, backwards[position : position + 1])
        for first, second in self.pairs:
            if second < len(backwards):
                mask &= self.index.passed((first, second), self.same(backwards, first, second))
        return mask

    def same(self, letters: Sequence[str], first: int, second: int) -> bool:
        """A transducer cannot compare letters that it does not know, so no rule does."""
        return letters[first] == letters[second] and letters[first] in self.comparable

    @cached_property
    def comparable(self) -> frozenset[str]:
        return self.letters.union(*self.sounds.letters.values())

    def costs(self, context: Context) -> dict[Edit, float]:
        if context not in self._costs:
            self._costs[context] = {
                edit: max(self.least_cost, round(-math.log(min(probability, 1.0)), 4))
                for edit, probability in context.probabilities.items()
            }
        return self._costs[context]

    def choices(self, word: str, history: History) -> list[tuple[Edit, float, Context]]:
        """Each edit that the deciding context offers for the word, with its cost."""
        context = self.decide(word, history)
        costs = self.costs(context).items()
        return [(e, cost, context) for e, cost in costs if e == BLOCKED or e.fits(word)]


def _contexts_of(rules: Iterable[Rule], smoothing: float) -> list[Context]:
    by_tests: dict[Hashable, Context] = {}
    for rule in rules:
        if all(rule.tests.values()):
            key = frozenset(rule.tests.items())
            by_tests.setdefault(key, Context(rule.tests, smoothing=smoothing)).rules.append(rule)
    return list(by_tests.values())


def _narrow_first(contexts: list[Context]) -> list[Context]:
    """A depth-first topological sort: each context comes after those that it contains.

    One that matches every word is added as the last, and each of the others is given its `wider`.
    """
    index = ContextIndex(contexts)
    inside: list[list[int]] = [[] for _ in contexts]
    for number, context in enumerate(contexts):
        for wider in bits(index.containing(context.tests)):
            inside[wider].append(number)
    ordered, seen = [], set()
    stack = [(-1, iter(range(len(contexts))))]
    while stack:
        number, narrower = stack[-1]
        following = next((each for each in narrower if each not in seen), None)
        if following is None:
            ordered.append(number)
            stack.pop()
        else:
            seen.add(following)
            stack.append((following, iter(inside[following])))
    widest = Context({})
    # From the last on, so that the nearest of the contexts that contain one is written last.
    for context in contexts:
        context.wider = widest
    for number in reversed(ordered[:-1]):
        seen.remove(number)
        for each in seen.intersection(inside[number]):
            contexts[each].wider = contexts[number]
    return [*(contexts[number] for number in ordered[:-1]), widest]
