"""States with very many arcs, as a guesser has where the end of a word may begin."""

import numpy as np

from fstrules.compiler.arcs import Numbers, only_arcs, with_arcs
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN

_WIDEST_STATE, _FAN_OUT = 32, 8


def key(states: Numbers, labels: Numbers) -> Numbers:
    keys: Numbers = states.astype(np.int64) << 32 | labels
    return keys


class Index:
    """Finds the rows of a column that hold given values."""

    def __init__(self, column: Numbers) -> None:
        self._rows = np.argsort(column, kind="stable")
        self._sorted = column[self._rows].astype(np.int64)

    def counts(self, values: Numbers) -> Numbers:
        ends = np.searchsorted(self._sorted, values, "right")
        return ends - np.searchsorted(self._sorted, values)

    def find(self, values: Numbers) -> tuple[Numbers, Numbers]:
        """For each match, the place in `values` and the row."""
        firsts, counts = np.searchsorted(self._sorted, values), self.counts(values)
        owners = np.repeat(np.arange(len(values)), counts)
        within = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        return owners, self._rows[firsts[owners] + within]


def narrowed(machine: Machine) -> tuple[Machine, Numbers]:
    """An equal machine in which each crowd is a tree, so that one branch can be copied alone.

    Also gives, for the states of each tree, the letter that was read at its root.
    """
    inputs = machine.arcs["input"]
    is_letter = (inputs != EPSILON) & (inputs != IDENTITY) & (inputs != UNKNOWN)
    chosen, group_size = is_letter & _in_crowd(key(machine.sources, inputs), 2), len(inputs)
    last_read = np.full(len(machine.finals), EPSILON)
    while True:
        keys = key(machine.sources[chosen], machine.arcs["input"][chosen])
        order = np.argsort(keys, kind="stable")
        keys, arcs = keys[order], machine.arcs[chosen][order]
        opens = (np.arange(len(keys)) - np.searchsorted(keys, keys)) % group_size == 0
        groups, sources = len(machine.finals) + np.cumsum(opens) - 1, keys[opens] >> 32
        doors = make_arcs(arcs["input"][opens], EPSILON, 0.0, groups[opens])
        last_read = np.append(
            last_read, np.where(doors["input"], doors["input"], last_read[sources])
        )
        arcs["input"] = EPSILON
        machine = with_arcs(only_arcs(machine, ~chosen), sources, doors, len(doors))
        machine = with_arcs(machine, groups, arcs)
        silent = machine.arcs["input"] == EPSILON
        chosen = silent & _in_crowd(key(machine.sources, silent), _WIDEST_STATE)
        group_size = _FAN_OUT
        if not chosen.any():
            return machine, last_read


def _in_crowd(keys: Numbers, most: int) -> Numbers:
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[places] > most
