"""Make a machine smaller without determinising it, and turn it round.

OpenFst minimises only deterministic machines, and determinising a guesser makes it explode.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pynini
from numpy.typing import NDArray

from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, FIRST_MARKER, IDENTITY

# Fewer arcs than this are not worth the epsilon step into a hub.
LEAST_HUB_ARCS = 4

Hashes = NDArray[np.uint64]


def minimized(machine: Machine) -> Machine:
    """One state for all that have the same final weight and arcs, to states that are the same."""
    arcs, size = machine.arcs, len(machine.finals)
    labels = _hashed(arcs["input"], arcs["output"], _rounded(arcs["weight"]))
    targets = arcs["target"].astype(np.intp)
    sources = machine.sources.astype(np.intp)
    classes, count = _hashed(_rounded(machine.finals)), 0
    while count < (count := len(np.unique(classes))):
        classes = _mixed(classes + _sums(_mixed(classes[targets] ^ labels), sources, size))
    _, firsts, numbers = np.unique(classes, return_index=True, return_inverse=True)
    kept = np.flatnonzero(firsts[numbers[sources]] == sources)
    distinct = _hashed(labels[kept], sources[kept], numbers[targets[kept]])
    kept = kept[np.sort(np.unique(distinct, return_index=True)[1])]
    # States keep their order, and with it their neighbours in memory.
    renamed = np.argsort(np.argsort(firsts)).astype(np.int32)[numbers]
    arcs = arcs[kept]
    arcs["target"] = renamed[arcs["target"]]
    finals = machine.finals[np.sort(firsts)]
    return Machine(int(renamed[machine.start]), finals, renamed[sources[kept]], arcs)


def with_hubs(machine: Machine) -> Machine:
    """Share the arcs that copy letters.

    Most states of a guesser copy most letters to the same places at one cost. Each such bundle
    moves to a hub state, which the states that had it enter by an epsilon arc.
    """
    arcs = machine.arcs
    copying = np.flatnonzero((arcs["input"] == arcs["output"]) & (arcs["input"] != EPSILON))
    sources, copies = machine.sources[copying], arcs[copying]
    # An identity arc gets a hub of its own, since it will be spelled out for many symbols.
    is_identity = copies["input"] == IDENTITY
    keys = _hashed(sources, _rounded(copies["weight"]), is_identity * (copies["target"] + 1))
    _, firsts, bundles, sizes = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    contents = _sums(_hashed(copies["input"], copies["target"]), bundles, len(firsts))
    _, models, hubs, users = np.unique(
        contents, return_index=True, return_inverse=True, return_counts=True
    )
    is_hub = (users > 1) & ((sizes[models] >= LEAST_HUB_ARCS) | is_identity[firsts[models]])
    states = len(machine.finals) + np.cumsum(is_hub) - 1
    moves = is_hub[hubs]
    inside = moves[bundles] & (models[hubs[bundles]] == bundles)
    hub_arcs = copies[inside]
    hub_arcs["weight"] = 0.0
    entering = make_arcs(EPSILON, EPSILON, copies["weight"][firsts[moves]], states[hubs[moves]])
    kept = np.ones(len(arcs), bool)
    kept[copying[moves[bundles]]] = False
    return with_arcs(
        only_arcs(machine, kept),
        np.append(sources[firsts[moves]], states[hubs[bundles[inside]]]),
        np.append(entering, hub_arcs),
        int(is_hub.sum()),
    )


def mirrored(machine: Machine) -> Machine:
    """The machine that reads and writes in the other direction."""
    arcs, size = machine.arcs.copy(), len(machine.finals)
    arcs["target"] = machine.sources
    finals = np.full(size, np.inf, np.float32)
    finals[machine.start] = 0.0
    ends = np.flatnonzero(np.isfinite(machine.finals))
    entering = make_arcs(EPSILON, EPSILON, machine.finals[ends], ends)
    turned = Machine(size, finals, machine.arcs["target"].copy(), arcs)
    return with_arcs(turned, np.full(len(ends), size), entering, new_states=1)


def inverted(machine: Machine) -> Machine:
    arcs = machine.arcs.copy()
    arcs["input"], arcs["output"] = machine.arcs["output"], machine.arcs["input"]
    return replace(machine, arcs=arcs)


def united(machines: Iterable[Machine]) -> Machine:
    builder = Builder()
    for machine in machines:
        if machine.start >= 0:
            builder.arc(0, EPSILON, EPSILON, builder.include(machine) + machine.start)
    return builder.machine()


def minimized_from(machine: Machine, starts: Sequence[int]) -> tuple[Machine, list[int | None]]:
    """Minimise a machine with several start states, and give their new numbers.

    A start from which no path leads to an end becomes None.
    """
    root, markers = len(machine.finals), FIRST_MARKER + np.arange(len(starts))
    marked = with_arcs(
        machine, np.full(len(starts), root), make_arcs(markers, markers, 0, starts), 1
    )
    machine = minimized(trimmed(replace(marked, start=root)))
    at_root = machine.sources == machine.start
    found = {marker: target for marker, _, _, target in machine.arcs[at_root].tolist()}
    first = next(iter(found.values()), machine.start)
    rest = replace(only_arcs(machine, ~at_root), start=first)
    return rest, [found.get(marker) for marker in markers.tolist()]


def composed(first: Machine, second: Machine) -> Machine:
    fst = pynini.compose(first.to_fst().arcsort("olabel"), second.to_fst().arcsort("ilabel"))
    return Machine.from_fst(fst) if fst.num_states() else Builder().machine()


def trimmed(machine: Machine) -> Machine:
    """Without the states that lie on no path."""
    fst = machine.to_fst().connect()
    return Machine.from_fst(fst) if fst.num_states() else Builder().machine()


def _rounded(weights: NDArray[np.float32]) -> Any:
    return np.round(np.minimum(weights.astype(float), 1e9) * 1e5).astype(np.int64)


def _mixed(values: Hashes) -> Hashes:
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return values ^ (values >> np.uint64(29))


def _hashed(*columns: NDArray[Any]) -> Hashes:
    hashes = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        hashes = _mixed(_mixed(hashes + column.astype(np.uint64)) + np.uint64(1))
    return hashes


def _sums(values: Hashes, groups: NDArray[Any], size: int) -> Hashes:
    sums = np.zeros(size, np.uint64)
    np.add.at(sums, groups, values)
    return sums
