"""The parts of a key, multiplied out by pynini into one transducer that reads from left to right.

In: `[case, lexicon]` and `[endings, stems, prior]`. Out: one machine for
`(case @ lexicon) | reverse(endings @ stems @ prior)`, with the results and weights of lookup.
Here the cascades are chosen and united; multiplication.py composes each one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fstrules.compiler.arcs import with_arcs
from fstrules.compiler.compiled import Factor, Part
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.compiler.multiplication import Cascade, estimated_size, facing, multiplied
from fstrules.compiler.operations import composed, minimized, pushed, trimmed, united
from fstrules.formats.symbols import EPSILON

# Pushing takes a second minimisation, so a larger lexicon goes without, to bound the time.
_MOST_ARCS_TO_PUSH = 2_500_000
# A part that may be left to lookup repeats a guesser, and does so only for one of up to this size.
MOST_ARCS_TO_REPEAT = 300_000


def product(parts: Sequence[Part], flags: Sequence[int] = ()) -> Machine:
    """`flags` are the labels of the flag diacritics."""
    # A part that is one whole machine is as its compiler optimised it.
    ready = [p for p in parts if len(p.factors) == 1 and p.factors[0].start is None]
    products = part_products([part for part in parts if part not in ready], flags)
    machines = [left_to_right(part.factors[0]) for part in ready]
    if forwards := [each.machine for each in products if not each.backwards]:
        # Together, since parts often have one lexicon behind different first factors.
        machines.append(_optimized(united(forwards)))
    machines += [left_to_right(each) for each in products if each.backwards]
    return machines[0] if len(machines) == 1 else united(machines)


def _optimized(machine: Machine) -> Machine:
    machine = minimized(trimmed(machine))
    return minimized(pushed(machine)) if len(machine.arcs) < _MOST_ARCS_TO_PUSH else machine


def part_products(parts: Sequence[Part], flags: Sequence[int] = ()) -> list[Factor]:
    """A factor for each part, or for several if they differ only in where one machine starts."""
    needed = _cascades(part for part in parts if not part.lookup_only)
    optional = _cascades(part for part in parts if part.lookup_only)
    products: dict[Cascade, Factor] = {}

    def add(cascade: Cascade) -> None:
        rest = next((products[each] for each in products if repeats(cascade, each)), None)
        if rest is None:
            products[cascade] = multiplied(cascade, flags)
        else:
            machine = composed(facing(cascade[0], rest.backwards), rest.machine)
            products[cascade] = replace(rest, machine=machine)

    for cascade in needed:
        add(cascade)
    repeated = (products[each] for cascade in optional for each in needed if repeats(cascade, each))
    if sum(len(each.machine.arcs) for each in repeated) <= MOST_ARCS_TO_REPEAT:
        for cascade in optional:
            add(cascade)
    return list(products.values())


def repeats(cascade: Cascade, other: Cascade) -> bool:
    """Whether the cascade is the other one behind one more factor.

    Parts that were read from an archive share their machines, but not their `Factor` objects.
    """

    def uses(factors: Cascade) -> list[object]:
        return [(id(f.machine), f.backwards, f.inverted, f.start) for f in factors]

    return uses(cascade[1:]) == uses(other)


def left_to_right(factor: Factor) -> Machine:
    return facing(factor, backwards=False)


def estimated_arcs(parts: Sequence[Part]) -> int:
    """Roughly how large the product will be, without making it."""
    return sum(map(estimated_size, _cascades(part for part in parts if not part.lookup_only)))


def _cascades(parts: Iterable[Part]) -> list[Cascade]:
    groups: dict[object, list[Cascade]] = {}
    for part in parts:
        alike = tuple((id(f.machine), f.backwards, f.inverted) for f in part.factors)
        groups.setdefault(alike, []).append(part.factors)
    cascades = []
    for group in groups.values():
        columns = list(zip(*group, strict=True))
        if sum(len({each.start for each in column}) > 1 for column in columns) > 1:
            cascades += group
        else:
            cascades.append(tuple(map(_from_every_start, columns)))
    return cascades


def _from_every_start(uses: Sequence[Factor]) -> Factor:
    machine = uses[0].machine
    starts = sorted({machine.start if each.start is None else each.start for each in uses})
    if len(starts) == 1:
        return uses[0]
    start, arcs = len(machine.finals), make_arcs(EPSILON, EPSILON, 0.0, starts)
    machine = with_arcs(machine, np.full(len(arcs), start), arcs, new_states=1)
    return replace(uses[0], machine=machine, start=start)
