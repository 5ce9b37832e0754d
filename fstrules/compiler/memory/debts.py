"""The part of a choice's cost that depends on letters not yet read."""

import math
from collections.abc import Mapping

# A debt of nothing, whatever follows.
SETTLED = 0


class Debts:
    """Numbers each debt: a cost for each start of the remaining input, the longest deciding.

    The least cost of a debt is paid at once, so that debts which differ by a constant are one.
    Every method returns that payment (infinite if nothing can follow) and the debt left.
    """

    def __init__(self) -> None:
        self._tables: list[dict[str, float]] = []
        self._numbers: dict[tuple[tuple[str, float], ...], int] = {}
        self._steps: dict[tuple[int, str], tuple[float, int]] = {}
        self._sums: dict[tuple[int, int], tuple[float, int]] = {}
        self.incur({"": 0})

    def incur(self, table: Mapping[str, float]) -> tuple[float, int]:
        payment = min(table.values())
        if payment == math.inf:
            return payment, SETTLED
        rest: dict[str, float] = {}
        for start, cost in sorted(table.items()):
            if not start or cost - payment != _cost(rest, start):
                rest[start] = cost - payment
        number = self._numbers.setdefault(tuple(rest.items()), len(self._tables))
        if number == len(self._tables):
            self._tables.append(rest)
        return payment, number

    def read(self, debt: int, letter: str) -> tuple[float, int]:
        if (debt, letter) not in self._steps:
            table = self._tables[debt]
            rest = {start[1:]: cost for start, cost in table.items() if start[:1] == letter}
            self._steps[debt, letter] = self.incur({"": table[""], **rest})
        return self._steps[debt, letter]

    def add(self, one: int, other: int) -> tuple[float, int]:
        if SETTLED in (one, other):
            return 0, one or other
        if (one, other) not in self._sums:
            a, b = self._tables[one], self._tables[other]
            self._sums[one, other] = self.incur({s: _cost(a, s) + _cost(b, s) for s in {*a, *b}})
        return self._sums[one, other]


def _cost(table: Mapping[str, float], following: str) -> float:
    while following not in table:
        following = following[:-1]
    return table[following]
