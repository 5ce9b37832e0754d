"""Hubs: states that hold a bundle of arcs for the many states that would each have had it.

In: 5,000 states of a guesser that each copy the 20 consonants to the same state. Out: one hub with
those 20 arcs, and 5,000 epsilon arcs into it.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstrules.compiler.arcs import Index, only_arcs, with_arcs
from fstrules.compiler.hashes import (
    Hashes,
    equal_runs,
    equal_to_twins,
    grouped_order,
    hashed,
    rounded,
    sums,
)
from fstrules.compiler.machine import Machine, joined, make_arcs
from fstrules.compiler.operations import trimmed
from fstrules.formats.symbols import EPSILON, IDENTITY

# Fewer arcs than this are not worth the epsilon step into a hub.
LEAST_HUB_ARCS = 4
# A hub can lead to a smaller one, or to the far edge of a word. Each round halves such a row of
# epsilon arcs, and the bound ends a cycle.
MOST_ROUNDS = 3


def with_hubs(machine: Machine) -> Machine:
    """Share the arcs that copy letters.

    Most states of a guesser copy most letters to the same places at one cost. Each such bundle
    moves to a hub state, which the states that had it enter by an epsilon arc. Of a bundle that no
    other state has, the letters that lead to one place may still be shared, and of those, the
    letters that always lead there together.
    """
    machine = _with_shared_bundles(_with_shared_bundles(machine, by_target=False), by_target=True)
    return _with_shared_bundles(machine, by_target=True, by_class=True)


def without_hubs(machine: Machine, *, but_identity: bool = True) -> Machine:
    """Give states their own arcs again, since a product of hubs would hardly be shared.

    Those of identity arcs stay by default: they also hold every letter that the rules do not name.
    """
    stays = np.zeros(len(machine.finals), bool)
    stays[machine.sources[machine.arcs["input"] == IDENTITY]] = but_identity
    for _ in range(MOST_ROUNDS):
        arcs, finals = machine.arcs, machine.finals.copy()
        enters = (arcs["input"] == EPSILON) & (arcs["output"] == EPSILON) & ~stays[arcs["target"]]
        if not enters.any():
            break
        sources, entering = machine.sources[enters], arcs[enters]
        np.minimum.at(finals, sources, entering["weight"] + machine.finals[entering["target"]])
        owners, inside = Index(machine.sources).find(entering["target"])
        moved = arcs[inside]
        moved["weight"] += entering["weight"][owners]
        machine = with_arcs(
            only_arcs(replace(machine, finals=finals), ~enters), sources[owners], moved
        )
    return trimmed(machine)


def _with_shared_bundles(machine: Machine, by_target: bool, by_class: bool = False) -> Machine:
    """A bundle is the copying arcs of one state with one cost, and with one target or class too.

    Bundles are found by hashes, and then checked. Should two have collided, nothing is shared.
    """
    arcs = machine.arcs
    copying = np.flatnonzero((arcs["input"] == arcs["output"]) & (arcs["input"] != EPSILON))
    sources, copies = machine.sources[copying], arcs.take(copying)
    letter_costs = _letter_costs(sources, copies)
    copies["weight"] -= letter_costs
    # An identity arc gets a hub of its own, since it will be spelled out for many symbols.
    is_identity = copies["input"] == IDENTITY
    costs = rounded(copies["weight"])
    keys = hashed(
        sources,
        costs,
        (is_identity | by_target) * (copies["target"] + 1),
        _letter_classes(sources, copies) + is_identity if by_class else is_identity,
    )
    firsts, bundles, sizes = equal_runs(keys)
    # Bundles with the same letters and targets can share a hub. The first of them is its model.
    arc_hashes = hashed(copies["input"], copies["target"])
    contents = sums(arc_hashes, bundles, len(firsts))
    models, hubs, users = equal_runs(contents)
    order = grouped_order(arc_hashes, bundles)
    columns = copies["input"][order], copies["target"][order]
    is_mixed = any((column != column[firsts][bundles]).any() for column in (sources, costs))
    if is_mixed or not equal_to_twins(models[hubs], bundles[order], columns):
        return machine
    is_hub = (users > 1) & ((sizes[models] >= LEAST_HUB_ARCS) | is_identity[firsts[models]])
    states = len(machine.finals) + np.cumsum(is_hub) - 1
    # Which bundles leave their states, and which arcs stand for them inside the hubs.
    moves = is_hub[hubs]
    inside = moves[bundles] & (models[hubs[bundles]] == bundles)
    hub_arcs = copies.compress(inside)
    hub_arcs["weight"] = letter_costs[inside]
    entering = make_arcs(EPSILON, EPSILON, copies["weight"][firsts[moves]], states[hubs[moves]])
    kept = np.ones(len(arcs), bool)
    kept[copying[moves[bundles]]] = False
    return with_arcs(
        only_arcs(machine, kept),
        np.append(sources[firsts[moves]], states[hubs[bundles[inside]]]),
        joined(entering, hub_arcs),
        int(is_hub.sum()),
    )


def _letter_classes(sources: NDArray[np.int32], copies: NDArray[Any]) -> Hashes:
    """For each arc, a hash shared by the letters that the same states copy to its target."""
    firsts, places, _ = equal_runs(copies["target"].astype(np.int64) << 32 | copies["input"])
    classes: Hashes = sums(hashed(sources), places, len(firsts))[places]
    return classes


def _letter_costs(sources: NDArray[np.int32], copies: NDArray[Any]) -> NDArray[np.float32]:
    """What each arc's letter costs everywhere, as a guesser's widest loop shows it."""
    is_loop = copies["target"] == sources
    if not is_loop.any():
        return np.zeros(len(copies), np.float32)
    loop = copies[is_loop & (sources == np.bincount(sources[is_loop]).argmax())]
    loop = loop[np.argsort(loop["input"])]
    places = np.minimum(np.searchsorted(loop["input"], copies["input"]), len(loop) - 1)
    costs: NDArray[np.float32] = loop["weight"][places] * (loop["input"][places] == copies["input"])
    return costs
