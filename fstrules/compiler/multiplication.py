"""The factors of one cascade, composed in an order that keeps each step small.

In: `[endings, suffixes, stages, prior]`. Out: one factor for their composition, which reads in the
direction in which they branch least.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby

import numpy as np

from fstrules.compiler.arcs import like_identity, only_arcs, passing_flags, widened
from fstrules.compiler.compiled import RULES_GROUP, Factor
from fstrules.compiler.hubs import with_hubs, without_hubs
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import composed, inverted, minimized, mirrored, pushed, trimmed
from fstrules.formats.symbols import EPSILON, FIRST_MARKER, IDENTITY

# A step of composition that adds less than this share leaves too few equal states to look for.
_SMALL_GROWTH = 1.2
# A guesser without prefixes has roughly so many times the arcs of its factors together.
_GROWTH_OF_RULES = 3

Cascade = tuple[Factor, ...]


def multiplied(cascade: Cascade, flags: Sequence[int]) -> Factor:
    """`flags` are the labels of the flag diacritics."""
    backwards = _reads_backwards(cascade)
    if len(cascade) == 1:
        return Factor(cascade[0].name, facing(cascade[0], backwards), backwards)
    # The flags may all be another part's, and passing them takes arcs at every state.
    sides = (each.machine.arcs[side] for each in cascade for side in ("input", "output"))
    if flags and not any(np.isin(labels, flags).any() for labels in sides):
        flags = ()

    def prepared(factor: Factor) -> Machine:
        machine = facing(factor, factor.backwards if factor.group else backwards)
        # The factor with the flags needs none, and those before it see only its other side.
        if flags and not np.isin(machine.arcs["input"], flags).any():
            machine = passing_flags(machine, flags)
        return machine

    # The factors of a group refute each other's guesses, so they meet first, in their direction.
    machines: list[Machine] = []
    turned: list[tuple[int, bool]] = []
    for _, alike in groupby(cascade, lambda f: (f.group, f.backwards) if f.group else id(f)):
        first, *others = alike
        run = list(map(prepared, (first, *others)))
        is_turned = bool(first.group) and first.backwards != backwards
        # Only guessers read backwards. Most of their arcs copy letters, and hubs share those.
        machine = _of_rules(run, keeps_hubs=is_turned) if backwards else _composition(run)
        if is_turned:
            machine = mirrored(machine)
            turned += [(len(machines), first.inverted)] if _passes_markers(machine) else []
        machines.append(machine)
    machine = _composition(_tied(machines, turned))
    if backwards:
        machine = with_hubs(minimized(pushed(machine)))
    return Factor(cascade[0].name, machine, backwards)


def estimated_size(cascade: Cascade) -> int:
    """Roughly how many arcs `multiplied` will give."""
    arcs = sum(len(factor.machine.arcs) for factor in cascade)
    if not _reads_backwards(cascade):
        return arcs
    # The factors around the rules have a loop for each prefix, and each repeats the rules.
    around = (each.machine for each in cascade if each.group != RULES_GROUP)
    return arcs * _GROWTH_OF_RULES * max([1, *map(_loops, around)])


def facing(factor: Factor, backwards: bool) -> Machine:
    """The machine as the factor uses it, turned to read in the given direction."""
    machine = factor.machine
    if factor.start is not None:
        machine = trimmed(replace(machine, start=factor.start))
    if factor.inverted:
        machine = inverted(machine)
    return machine if factor.backwards == backwards else mirrored(machine)


def _reads_backwards(cascade: Cascade) -> bool:
    """A guesser reads from the end, but for its prefix tables. Else the larger factors decide."""
    if any(each.backwards and each.group for each in cascade):
        return True
    return sum(len(each.machine.arcs) * (1 if each.backwards else -1) for each in cascade) > 0


def _of_rules(machines: list[Machine], keeps_hubs: bool) -> Machine:
    """Their composition, made without hubs and without the letters that none of them names.

    Hubs share the arcs that leave states. So a machine that is to be mirrored gets them before.
    """
    if len(machines) == 1 and not keeps_hubs:
        return without_hubs(machines[0])
    unnamed = sorted(set.intersection(*map(like_identity, machines)))
    narrow = (only_arcs(each, ~np.isin(each.arcs["input"], unnamed)) for each in machines)
    machine = _composition([without_hubs(each, but_identity=False) for each in narrow])
    machine = widened(with_hubs(minimized(machine)), unnamed)
    return machine if keeps_hubs else without_hubs(machine)


def _passes_markers(machine: Machine) -> bool:
    copied = machine.arcs["input"][machine.arcs["input"] == machine.arcs["output"]]
    return bool(((copied >= FIRST_MARKER) & (copied < 2 * FIRST_MARKER)).any())


def _tied(machines: list[Machine], turned: list[tuple[int, bool]]) -> list[Machine]:
    """Read from the wrong end, prefix tables fit any route until their own marker comes.

    So they first meet the factors on the side of the word, which know both markers. `turned` has
    the place of each such run of tables, and whether it is read inverted, as in generation.
    """
    if not turned:
        return machines
    (first, generates), (last, _) = turned[0], turned[-1]
    if generates:
        tied = reduce(lambda b, a: minimized(composed(a, b)), reversed(machines[first:]))
        return [*machines[:first], tied]
    tied = reduce(lambda a, b: minimized(composed(a, b)), machines[: last + 1])
    return [tied, *machines[last + 1 :]]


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
