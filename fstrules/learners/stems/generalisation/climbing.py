"""Improve one context by hill climbing: add, change or drop one test at a time.

In go a context and the rewrite that it is for; out comes the best context on the way. From
`y -> ie / _ #`, which fits try but also play, one step leads to `y -> ie / C _ #`.

All steps are weighed at once. The examples are counted by each value of each column, and a test's
count is the sum over the values that it passes. The gains are estimates, since only the commonest
rewrites are told apart; `ContextList.gain` has the last word.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Floats, Integers
from fstrules.learners.stems.generalisation.contexts import Context, ContextList, choices_length
from fstrules.learners.stems.generalisation.features import (
    LETTER,
    OUTSIDE,
    SLOT,
    START,
    Column,
    Test,
    View,
)
from fstrules.learners.stems.generalisation.rewrites import KEEP

# So many of the commonest rewrites are told apart; the others count as exceptions.
WEIGHED = 5
# So many of the steps with the best estimates are looked at in full.
TRIED = 30
# Few contexts have half as many tests.
MOST_STEPS = 10
# A climb is given up at a price above so many times what its examples cost now. A context can save
# that cost, and a little more, since the examples that are left to its rival get cheaper.
MOST_PRICE_RATIO = 1.3
# Gains that differ by less than this differ by rounding alone.
ROUNDING = 1e-6

# A row of counts has three parts. First the weight of the examples by rewrite, the goal's first.
_TAKEN = slice(0, WEIGHED + 1)
# Then the weight of those that the rival would lose, by its own rewrites.
_LOST = slice(WEIGHED + 1, -1)
# Last, what the examples of all other contexts cost now.
_ELSEWHERE = -1


class Goal(NamedTuple):
    """A new context is to give `label` a larger share than it has in the context at `rival`."""

    label: int
    rival: int
    # Where the new context will stand.
    place: int


class TestTable:
    """The values of all columns of a view, numbered through, and its tests likewise.

    Conditions come first and then sounds by distance, so the columns within reach are a prefix.
    Each column's first test passes everything: choosing it drops the column's test.
    """

    def __init__(self, view: View) -> None:
        self.view = view
        self.columns = sorted(view.features, key=_reach)
        features = [view.features[column] for column in self.columns]
        self.first_value = np.cumsum([0, *(len(each.values) for each in features)])
        # For each column and example, the number of its value.
        codes = np.stack([each.codes for each in features]) + self.first_value[:-1, None]
        self.codes = codes.astype(np.int32)
        self.tests: list[Test] = []
        self.first_test = [0]
        members: list[Integers] = []
        for column, feature, first in zip(self.columns, features, self.first_value, strict=False):
            for test in (Test(column, frozenset(feature.values), 0.0), *feature.tests):
                if len(passing := np.flatnonzero(feature.accepted(test))):
                    self.tests.append(test)
                    members.append(passing + first)
            self.first_test.append(len(self.tests))
        self.prices = np.array([test.price for test in self.tests])
        self._members = np.concatenate(members)
        self._first_member = np.cumsum([0, *map(len, members)])

    def by_test(self, by_value: Floats, columns: int) -> Floats:
        """From a row of counts for each value of the first columns to a row for each test."""
        starts = self._first_member[: self.first_test[columns] + 1]
        return np.add.reduceat(by_value[self._members[: starts[-1]]], starts[:-1])


class Climb:
    """The search for one context."""

    def __init__(
        self, table: TestTable, contexts: ContextList, goal: Goal, at_stake: float = np.inf
    ) -> None:
        """`at_stake` is what the examples with the label cost now; it bounds what can be saved."""
        self._most_price = MOST_PRICE_RATIO * at_stake
        self._table = table
        self._view = view = table.view
        self._contexts = contexts
        self._goal = goal
        self._bound: Context | None = None
        self._weights = weights = contexts.evidence.weights
        self._rival = rival = contexts.contexts[goal.rival]
        self._is_rivals = own = contexts.places == goal.rival
        counts = contexts.counts[rival]
        self._rival_ranks = _ranks(rival, counts)
        wanted = np.flatnonzero(own & (view.labels == goal.label))
        offered = wanted[self._rival_ranks[rival.view.labels[wanted]] < WEIGHED]
        self._least_share = weights[offered].sum() / counts.sum()
        self._rival_counts = np.bincount(self._rival_ranks, counts, WEIGHED + 1)
        # An example that is out of reach counts as failing two tests: no one step takes it in.
        self._out_of_reach = ((contexts.places < goal.place) | ~view.is_anchored) * np.int8(2)

    def best_from(self, context: Context) -> Context | None:
        """None if no context near this one favours the goal's label."""
        best, gain = None, -np.inf
        # A context for "no change" is only an exception to another, and must stay inside that one.
        # A wider one would also override unrelated rules.
        self._bound = context if self._view.rewrites[self._goal.label] == KEEP else None
        for _ in range(MOST_STEPS):
            if (best or context).price > self._most_price:
                break
            if not (steps := list(self._better_steps(best or context, gain))):
                break
            best, gain = steps[-1]
        return best

    def _better_steps(self, context: Context, least: float) -> Iterator[tuple[Context, float]]:
        """Contexts one step away with their gains, each more than `least` and the one before."""
        tests, counts, added_prices = self._moves(context)
        totals = counts[:, _TAKEN].sum(axis=1)
        useful = np.flatnonzero(counts[:, 0] > self._least_share * totals + ROUNDING)
        # The price of skipping is left out at first, so these are upper bounds.
        prices = context.price - context.skipping_price + added_prices[useful]
        gains = self._savings(counts[useful]) - prices
        for rank in np.argsort(-gains.round(6), kind="stable")[:TRIED].tolist():
            if gains[rank] < least + ROUNDING:
                return
            test = tests[useful[rank]]
            changed = {**context.tests, test.column: test}
            step = Context(self._view, {column: t for column, t in changed.items() if t.price})
            gain = float(gains[rank]) - step.skipping_price
            if gain > least + ROUNDING and self._is_allowed(step):
                least = gain
                yield step, gain

    def _is_allowed(self, step: Context) -> bool:
        is_inside = self._bound is None or self._bound.contains(step)
        return is_inside and step.is_writable() and step.can_express(self._goal.label)

    def _moves(self, context: Context) -> tuple[list[Test], Floats, Floats]:
        """Each test that might take its column, with the counts and the price that it adds."""
        table = self._table
        reached = sum(_reach(column) <= context.width + 1 for column in table.columns)
        by_value = self._counts_by_value(context, reached)
        tests = table.tests[: table.first_test[reached]]
        counts, prices = [table.by_test(by_value, reached)], [table.prices[: len(tests)].copy()]
        for column, test in context.tests.items():
            number = table.columns.index(column)
            prices[0][table.first_test[number] : table.first_test[number + 1]] -= test.price
            if column.kind in (LETTER, SLOT) and not (test.name or test.is_source):
                rows = by_value[table.first_value[number] : table.first_value[number + 1]]
                passed = rows[self._view.features[column].accepted(test)].sum(axis=0)
                for wider, value in self._widened(test, np.flatnonzero(rows[:, 0]).tolist()):
                    tests.append(wider)
                    counts.append(passed + rows[value : value + 1])
                    prices.append(np.array([wider.price - test.price]))
        return tests, np.concatenate(counts), np.concatenate(prices)

    def _widened(self, test: Test, numbers: list[int]) -> Iterator[tuple[Test, int]]:
        """The test with one more of these letters or slots."""
        is_slot, slot_names = test.column.kind == SLOT, self._contexts.evidence.slot_names
        more = tuning.ANOTHER_SLOT if is_slot else tuning.ALTERNATIVE
        price = test.price + more
        for number in numbers:
            value = self._view.features[test.column].values[number]
            if value not in test.values and value not in (START, OUTSIDE):
                values = test.values | {value}
                if not is_slot or slot_names.can_name(values):
                    yield Test(test.column, values, price), number

    def _counts_by_value(self, context: Context, reached: int) -> Floats:
        """For each value, the examples that have it and pass the tests of all other columns."""
        table, features = self._table, self._view.features
        passing = {column: features[column].passing(test) for column, test in context.tests.items()}
        failures = sum((~each for each in passing.values()), self._out_of_reach)
        near = np.flatnonzero(failures <= 1)
        is_inside = failures[near] == 0
        # An example inside the context counts in every column; one that fails a test, in that one.
        inside, outside = near[is_inside], near[~is_inside]
        failed = np.zeros(len(outside), np.intp)
        for column, passes in passing.items():
            failed[~passes[outside]] = table.columns.index(column)
        values = np.concatenate(
            [table.codes[:reached, inside].ravel(), table.codes[failed, outside]]
        )

        def for_each_value(of_near: NDArray[Any]) -> NDArray[Any]:
            return np.concatenate([*[of_near[is_inside]] * reached, of_near[~is_inside]])

        labels, weights, is_rivals = (
            self._view.labels[near],
            self._weights[near],
            self._is_rivals[near],
        )
        present = np.bincount(labels, weights * is_inside, len(self._view.rewrites)).astype(float)
        present[self._goal.label] = np.inf
        rival_ranks = self._rival_ranks[self._rival.view.labels[near]]
        # One count by value and both ranks. An example that is not the rival's gets an extra rank.
        shape = int(table.first_value[reached]), WEIGHED + 1, WEIGHED + 2
        pairs = _ranks(context, present)[labels] * shape[2]
        pairs += np.where(is_rivals, rival_ranks, WEIGHED + 1)
        keys = values * (shape[1] * shape[2]) + for_each_value(pairs)
        joint = np.bincount(keys, for_each_value(weights), np.prod(shape)).reshape(shape)
        costs = for_each_value(self._contexts.costs[near] * ~is_rivals)
        taken, lost = np.einsum("ijk->ij", joint), np.einsum("ijk->ik", joint)[:, :-1]
        return np.column_stack([taken, lost, np.bincount(values, costs, shape[0])])

    def _savings(self, counts: Floats) -> Floats:
        """For each row of counts, how much shorter the lines and the examples would get."""
        before = self._rival_counts[None, :]
        rows = np.concatenate([before, np.maximum(before - counts[:, _LOST], 0), counts[:, _TAKEN]])
        lengths = choices_length(rows[:, :WEIGHED], rows.sum(axis=1))
        left, taken = lengths[1:].reshape(2, -1)
        return np.asarray(lengths[0] - left - taken + counts[:, _ELSEWHERE])


def _reach(column: Column) -> int:
    return column.distance if column.is_sound else -1


def _ranks(context: Context, counts: Floats) -> Integers:
    """For each label, its rank among the commonest that the context can express; else `WEIGHED`."""
    present = np.flatnonzero(counts)
    ordered = present[np.argsort(-counts[present], kind="stable")].tolist()
    ranks = np.full(len(counts), WEIGHED)
    for rank, label in zip(range(WEIGHED), filter(context.can_express, ordered), strict=False):
        ranks[label] = rank
    return ranks
