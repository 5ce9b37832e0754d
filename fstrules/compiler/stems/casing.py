"""Capitalised and upper-case words, inside the transducer so that exports read them too."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fstrules.compiler.arcs import ArcLists, only_arcs, relabelled, with_arcs
from fstrules.compiler.machine import ARC, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY

# For a guess, keeping a capital is safer than dropping it.
GUESSED_LOWERING_COST = 0.5
LISTED_LOWERING_COST = 0.5
UPPER_CASE_COST = 1.0


def capitals(letters: Iterable[str]) -> dict[int, int]:
    """The label of the capital of each letter that has one."""
    return {
        ord(letter): ord(letter.upper())
        for letter in letters
        if len(letter.upper()) == 1 and letter.upper() != letter
    }


def with_initial_capital(
    machine: Machine, start: int, capital: dict[int, int]
) -> tuple[Machine, int]:
    """A new start for a left-to-right machine, where a capital may stand for the first letter."""
    arcs, entry = ArcLists(machine), len(machine.finals)
    twins, stack = [(EPSILON, EPSILON, 0.0, start)], [(start, LISTED_LOWERING_COST)]
    while stack:
        state, cost = stack.pop()
        for upper, lower, weight, target in arcs[state]:
            if upper == lower == EPSILON:
                stack.append((target, cost + weight))
            elif upper in capital:
                twins.append((capital[upper], lower, cost + weight, target))
    return with_arcs(machine, np.full(len(twins), entry), np.array(twins, ARC), 1), entry


def with_final_capital(machine: Machine, capital: dict[int, int], name_cost: float) -> Machine:
    """The same for a guesser, which reads from the end. The lemma may also keep the capital.

    To the rules a capital is a letter in no class: an arc for it beside each arc of its small
    letter would make the guesser three times as large.
    """
    arcs, end = machine.arcs, len(machine.finals)
    last = only_arcs(
        machine, np.isfinite(machine.finals[arcs["target"]]) & (arcs["input"] == IDENTITY)
    )
    weights = last.arcs["weight"] + machine.finals[last.arcs["target"]]
    entering = make_arcs(EPSILON, EPSILON, weights, np.full(len(weights), end + 1))
    small, large = list(capital), list(capital.values())
    kept = make_arcs(large, large, name_cost, [end] * len(large))
    lowered = make_arcs(large, small, GUESSED_LOWERING_COST, [end] * len(large))
    sources = np.append(last.sources, np.full(2 * len(large), end + 1))
    result = with_arcs(machine, sources, np.concatenate([entering, kept, lowered]), new_states=2)
    result.finals[end] = 0.0
    return result


def in_upper_case(machine: Machine, capital: dict[int, int]) -> Machine:
    # Where an arc copies both cases, keeping the capital too would give every mixture of them.
    small = relabelled(machine, {large: each for each, large in capital.items()}, "input")
    moves = np.column_stack([machine.sources, small.arcs["input"], machine.arcs["target"]])
    is_capital = small.arcs["input"] != machine.arcs["input"]
    beside = ~is_capital & np.isin(machine.sources, machine.sources[is_capital])
    lower = set(map(tuple, moves[beside].tolist()))
    kept = ~is_capital
    kept[is_capital] = [tuple(move) not in lower for move in moves[is_capital].tolist()]
    upper = relabelled(only_arcs(machine, kept), capital, "input")
    return replace(upper, finals=upper.finals + np.float32(UPPER_CASE_COST))
