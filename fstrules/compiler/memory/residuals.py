"""Residual weights: the part of a choice's cost that depends on letters not yet read.

Say that a boundary costs 1 before `en`, and 9 before anything else. The arc that writes it pays 1,
and its target state keeps the residual `{"": 8, "en": 0}`. Reading `e` pays nothing and leaves
`{"": 8, "n": 0}`; reading `a` then pays 8. Weighted determinisation does the same.

A factor that marks each letter with its right context would need no residuals, but then every left
context needs an arc for every mark, which is ten times as many arcs or more.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

# The residual that costs nothing, whatever follows.
NOTHING = 0

# A cost for each start of the remaining input. The longest start that fits decides.
Costs = Mapping[str, float]


class Split(NamedTuple):
    """A cost in two parts."""

    now: float  # infinite if nothing can follow
    residual: int


class Residuals:
    """Numbers the residuals. The least cost is paid at once, so that more of them are equal."""

    def __init__(self) -> None:
        self._costs: list[Costs] = []
        self._numbers: dict[tuple[tuple[str, float], ...], int] = {}
        self._steps: dict[tuple[int, str], Split] = {}
        self._sums: dict[tuple[int, int], Split] = {}
        self.split({"": 0})

    def split(self, costs: Costs) -> Split:
        least = min(costs.values())
        if least == math.inf:
            return Split(least, NOTHING)
        rest: dict[str, float] = {}
        for start, cost in sorted(costs.items()):
            if not start or cost - least != _cost(rest, start):
                rest[start] = cost - least
        number = self._numbers.setdefault(tuple(rest.items()), len(self._costs))
        if number == len(self._costs):
            self._costs.append(rest)
        return Split(least, number)

    def read(self, residual: int, letter: str) -> Split:
        if (residual, letter) not in self._steps:
            costs = self._costs[residual]
            rest = {start[1:]: cost for start, cost in costs.items() if start[:1] == letter}
            self._steps[residual, letter] = self.split({"": costs[""], **rest})
        return self._steps[residual, letter]

    def add(self, one: int, other: int) -> Split:
        if (one, other) not in self._sums:
            a, b = self._costs[one], self._costs[other]
            self._sums[one, other] = self.split({s: _cost(a, s) + _cost(b, s) for s in {*a, *b}})
        return self._sums[one, other]


def _cost(costs: Costs, following: str) -> float:
    while following not in costs:
        following = following[:-1]
    return costs[following]
