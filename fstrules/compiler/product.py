"""The parts of a key, multiplied out by pynini into one transducer that reads from left to right.

In: `[case, lexicon]` and `[endings, stems, prior]`. Out: one machine for
`(case @ lexicon) | reverse(endings @ stems @ prior)`, with the results and weights of lookup.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fstrules.compiler.arcs import passing_flags, with_arcs
from fstrules.compiler.compiled import Factor, Part
from fstrules.compiler.hubs import with_hubs, without_hubs
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.compiler.operations import (
    composed,
    inverted,
    minimized,
    mirrored,
    pushed,
    trimmed,
    united,
)
from fstrules.formats.symbols import EPSILON, IDENTITY

# A step of composition that adds less than this share leaves too few equal states to look for.
_SMALL_GROWTH = 1.2
# A guesser without prefixes has roughly so many times the arcs of its factors together.
_GROWTH_OF_RULES = 3
# Pushing takes a second minimisation, so a larger lexicon goes without, to bound the time.
_MOST_ARCS_TO_PUSH = 2_500_000

Cascade = tuple[Factor, ...]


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
    products: dict[Cascade, Factor] = {}
    for cascade in _cascades(parts):
        if rest := products.get(cascade[1:]):
            # As for words in upper case: one more factor before a cascade that is done.
            machine = composed(_facing(cascade[0], rest.backwards), rest.machine)
            products[cascade] = replace(rest, machine=machine)
        else:
            products[cascade] = _multiplied(cascade, flags)
    return list(products.values())


def left_to_right(factor: Factor) -> Machine:
    return _facing(factor, backwards=False)


def estimated_arcs(parts: Sequence[Part]) -> int:
    """Roughly how large the product will be, without making it."""
    estimate = 0
    for cascade in _cascades(parts):
        arcs = sum(len(factor.machine.arcs) for factor in cascade)
        if _reads_backwards(cascade):
            # The factors next to the word have a loop for each prefix.
            prefixes = max(_loops(cascade[0].machine), _loops(cascade[-1].machine), 1)
            arcs *= _GROWTH_OF_RULES * prefixes
        estimate += arcs
    return estimate


def _cascades(parts: Iterable[Part]) -> list[Cascade]:
    groups: dict[object, list[Cascade]] = {}
    for part in parts:
        if not part.lookup_only:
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


def _reads_backwards(cascade: Cascade) -> bool:
    """A factor branches least in its own direction, so the larger ones decide."""
    return sum(len(each.machine.arcs) * (1 if each.backwards else -1) for each in cascade) > 0


def _multiplied(cascade: Cascade, flags: Sequence[int]) -> Factor:
    backwards = _reads_backwards(cascade)
    machines = [_facing(factor, backwards) for factor in cascade]
    if len(machines) == 1:
        return Factor(cascade[0].name, machines[0], backwards)
    # The factor with the flags needs none, and those before it see only the other side of its arcs.
    machines = [
        machine
        if not flags or np.isin(machine.arcs["input"], flags).any()
        else passing_flags(machine, flags)
        for machine in machines
    ]
    if not backwards:
        return Factor(cascade[0].name, _composition(machines))
    # Only guessers read backwards. Most of their arcs copy letters, and hubs share those.
    guesser = _composition([without_hubs(machine) for machine in machines])
    return Factor(cascade[0].name, with_hubs(minimized(pushed(guesser))), backwards=True)


def _composition(machines: Sequence[Machine]) -> Machine:
    """From the largest outwards, so that what multiplies it most, such as prefixes, comes last."""
    middle = max(range(len(machines)), key=lambda at: len(machines[at].arcs))
    before, result, after = list(machines[:middle]), machines[middle], list(machines[:middle:-1])
    while before or after:
        size = len(result.arcs)
        if not after or (before and _loops(before[-1]) < _loops(after[-1])):
            result = composed(before.pop(), result)
        else:
            result = composed(result, after.pop())
        if (before or after) and len(result.arcs) > _SMALL_GROWTH * size:
            result = minimized(result)
    return result


def _loops(machine: Machine) -> int:
    """The states that copy any word. Each makes a copy of what the machine is composed with."""
    arcs, sources = machine.arcs, machine.sources
    copies = (arcs["input"] == arcs["output"]) & (arcs["input"] == IDENTITY)
    # The identity arc may stand in a hub, which the state enters by an epsilon arc.
    leads_to = np.full(len(machine.finals), -1)
    leads_to[sources[copies]] = arcs["target"][copies]
    by_hub = (arcs["input"] == EPSILON) & (leads_to[arcs["target"]] == sources)
    return int(np.count_nonzero(by_hub | (copies & (arcs["target"] == sources))))


def _facing(factor: Factor, backwards: bool) -> Machine:
    machine = factor.machine
    if factor.start is not None:
        machine = trimmed(replace(machine, start=factor.start))
    if factor.inverted:
        machine = inverted(machine)
    return machine if factor.backwards == backwards else mirrored(machine)
