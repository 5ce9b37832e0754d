"""States with very many arcs, as a guesser has where the end of a word may begin."""

import numpy as np

from fstrules.compiler.arcs import Numbers, only_arcs, with_arcs
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON

_MOST_ALIKE, _WIDEST_STATE, _FAN_OUT = 2, 32, 8


def key(states: Numbers, labels: Numbers) -> Numbers:
    keys: Numbers = states.astype(np.int64) << 32 | labels
    return keys


def narrowed(machine: Machine) -> tuple[Machine, Numbers]:
    """An equal machine in which each crowd is a tree, so that one branch can be copied alone.

    The states keep their numbers. Also gives, for each new state, the input at its tree's root.
    """
    last_read = np.full(len(machine.finals), EPSILON)
    chosen = ~_is_silent(machine.arcs) & _in_crowd(_bundles(machine), _MOST_ALIKE)
    group_size = len(chosen) + 1
    while True:
        bundles = _bundles(only_arcs(machine, chosen))
        order = np.argsort(bundles, kind="stable")
        bundles, arcs = bundles[order], machine.arcs[chosen][order]
        opens = (np.arange(len(arcs)) - np.searchsorted(bundles, bundles)) % group_size == 0
        groups, sources = len(machine.finals) + np.cumsum(opens) - 1, machine.sources[chosen][order]
        doors = make_arcs(arcs["input"][opens], arcs["output"][opens], 0.0, groups[opens])
        read = np.where(doors["input"] == EPSILON, last_read[sources[opens]], doors["input"])
        last_read = np.append(last_read, read)
        arcs["input"] = arcs["output"] = EPSILON
        machine = with_arcs(only_arcs(machine, ~chosen), sources[opens], doors, len(doors))
        machine = with_arcs(machine, groups, arcs)
        silent = _is_silent(machine.arcs)
        widths = np.bincount(machine.sources[silent], minlength=len(machine.finals))
        chosen, group_size = silent & (widths[machine.sources] > _WIDEST_STATE), _FAN_OUT
        if not chosen.any():
            return machine, last_read


def _is_silent(arcs: Numbers) -> Numbers:
    silent: Numbers = (arcs["input"] == EPSILON) & (arcs["output"] == EPSILON)
    return silent


def _bundles(machine: Machine) -> Numbers:
    """One number for the arcs that share their source and labels."""
    _, pairs = np.unique(key(machine.arcs["input"], machine.arcs["output"]), return_inverse=True)
    return key(machine.sources, pairs)


def _in_crowd(keys: Numbers, most: int) -> Numbers:
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[places] > most
