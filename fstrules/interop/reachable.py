"""Build a machine from a description of its states, as far as they can be reached.

A state may be any hashable value. In go the start, and functions that give a state's arcs and its
final weight. Out comes a machine with a number for each state that the arcs lead to. To remove
flags, for example, a state is a state of the old machine together with the flags' settings.
"""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from fstrules.compiler.machine import Builder, Machine

State = TypeVar("State", bound=Hashable)


class TooLarge(Exception):
    """A construction has passed the size that it was allowed."""

    def __init__(self, limit: float) -> None:
        super().__init__(f"over the limit of {limit:,.0f} arcs")


def reachable_machine(
    start: State,
    arcs_of: Callable[[State], Iterable[tuple[int, int, float, State]]],
    final_of: Callable[[State], float],
    most_arcs: float = math.inf,
) -> Machine:
    """An arc is its input, output, weight and target. Raises TooLarge past `most_arcs`."""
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
