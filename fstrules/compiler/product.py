"""The parts of a key, multiplied out by pynini into one transducer that reads from left to right.

In: `[case, lexicon]` and `[endings, stems, prior]`. Out: one machine for
`(case @ lexicon) | reverse(endings @ stems @ prior)`, with the results and weights of lookup.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fstrules.compiler.arcs import passing_flags, with_arcs
from fstrules.compiler.compact import (
    composed,
    inverted,
    minimized,
    mirrored,
    trimmed,
    united,
    with_hubs,
)
from fstrules.compiler.compiled import Factor, Part
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY

# With more arcs than this, a key does without its expendable parts.
LARGE_KEY_ARCS = 1_000_000


def product(parts: Sequence[Part], flags: Sequence[int] = ()) -> Machine:
    """`flags` are the labels of the flag diacritics."""
    machines = list(
        map(left_to_right, part_products([p for p in parts if not p.expendable], flags))
    )
    if max((len(machine.arcs) for machine in machines), default=0) < LARGE_KEY_ARCS:
        machines += map(left_to_right, part_products([p for p in parts if p.expendable], flags))
    return machines[0] if len(machines) == 1 else united(machines)


def estimated_arcs(parts: Sequence[Part]) -> int:
    """Roughly how large the product will be, without making it."""
    estimate = 0
    for factors in _joined(part for part in parts if not part.expendable):
        loops = sorted(_loops(factor.machine) for factor in factors)
        estimate += sum(len(factor.machine.arcs) for factor in factors) * max(1, loops[-1])
    return estimate


def left_to_right(factor: Factor) -> Machine:
    return _facing(factor, backwards=False)


def part_products(parts: Sequence[Part], flags: Sequence[int] = ()) -> list[Factor]:
    """A factor for each part, or for several if they differ only in where one machine starts."""
    return [_cascade_product(factors, flags) for factors in _joined(parts)]


def _joined(parts: Iterable[Part]) -> list[list[Factor]]:
    groups: dict[object, list[Part]] = {}
    for part in parts:
        alike = tuple((id(each.machine), each.backwards, each.inverted) for each in part.factors)
        has_one_start = sum(each.start is not None for each in part.factors) <= 1
        groups.setdefault(alike if has_one_start else id(part), []).append(part)
    cascades = []
    for group in groups.values():
        columns = list(zip(*(part.factors for part in group), strict=True))
        if sum(len({each.start for each in column}) > 1 for column in columns) > 1:
            cascades += [list(part.factors) for part in group]
        else:
            cascades.append([_from_every_start(column) for column in columns])
    return cascades


def _from_every_start(uses: Sequence[Factor]) -> Factor:
    machine = uses[0].machine
    starts = sorted({machine.start if each.start is None else each.start for each in uses})
    if len(starts) == 1:
        return uses[0]
    start, arcs = len(machine.finals), make_arcs(EPSILON, EPSILON, 0.0, starts)
    return replace(
        uses[0], machine=with_arcs(machine, np.full(len(arcs), start), arcs, 1), start=start
    )


def _cascade_product(factors: Sequence[Factor], flags: Sequence[int]) -> Factor:
    # A factor branches least in its own direction, so the largest ones decide.
    backwards = 2 * sum(len(each.machine.arcs) for each in factors if each.backwards) > sum(
        len(each.machine.arcs) for each in factors
    )
    machines = [_facing(factor, backwards) for factor in factors]
    if len(machines) == 1:
        return Factor(factors[0].name, machines[0], backwards)
    machines[1:] = [_passing(machine, flags) for machine in machines[1:]]
    # From the largest outwards, so that what multiplies it, such as a prefix, comes last.
    first = last = max(range(len(machines)), key=lambda at: len(machines[at].arcs))
    result = machines[first]
    while first > 0 or last + 1 < len(machines):
        before = _loops(machines[first - 1]) if first > 0 else np.inf
        after = _loops(machines[last + 1]) if last + 1 < len(machines) else np.inf
        if before < after:
            result = composed(machines[first := first - 1], result)
        else:
            result = composed(result, machines[last := last + 1])
        result = minimized(result)
    return Factor(factors[0].name, with_hubs(result), backwards)


def _loops(machine: Machine) -> int:
    """The states that copy any letters. Each makes a copy of what the machine is composed with."""
    arcs = machine.arcs
    return int(np.count_nonzero((arcs["input"] == IDENTITY) & (arcs["target"] == machine.sources)))


def _facing(factor: Factor, backwards: bool) -> Machine:
    machine = factor.machine
    if factor.start is not None:
        machine = trimmed(replace(machine, start=factor.start))
    if factor.inverted:
        machine = inverted(machine)
    return machine if factor.backwards == backwards else mirrored(machine)


def _passing(machine: Machine, flags: Sequence[int]) -> Machine:
    """A later factor lets the flag diacritics of the earlier ones through."""
    return (
        passing_flags(machine, flags)
        if flags and not np.isin(machine.arcs["input"], flags).any()
        else machine
    )
