"""Build a machine from a description of its states, as far as they can be reached."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from fstrules.compiler.machine import Builder, Machine

S = TypeVar("S", bound=Hashable)


class TooLarge(Exception):
    """A construction has passed the size that it was allowed."""

    def __init__(self, limit: float) -> None:
        super().__init__(f"over the limit of {limit:,.0f} arcs")


def explore(
    start: S,
    arcs_of: Callable[[S], Iterable[tuple[int, int, float, S]]],
    final_of: Callable[[S], float],
    most_arcs: float = math.inf,
) -> Machine:
    builder, numbers, waiting = Builder(), {start: 0}, [start]
    arc_count = 0
    while waiting:
        state = waiting.pop()
        source = numbers[state]
        builder.final(source, final_of(state))
        for upper, lower, weight, reached in arcs_of(state):
            target = numbers.get(reached)
            if target is None:
                target = numbers[reached] = builder.state()
                waiting.append(reached)
            builder.arc(source, upper, lower, target, weight)
            arc_count += 1
        if arc_count > most_arcs:
            raise TooLarge(most_arcs)
    return builder.machine()
