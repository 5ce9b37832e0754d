"""For each state, which symbols can be read next, and which after that.

In: a machine. Out: two sets of symbols for each state. If a state reads only `le` and `st`, they
are {l, s} and {e, t}. Lookup tests them before it follows an arc, and so avoids most dead ends.

A set is 32 bits. Labels fall into buckets and buckets into 31 classes, each a bit; bit 0 is the end
of the input. So a set may hold too much, but never too little.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstrules.compiler.arcs import Index, distinct
from fstrules.compiler.machine import Machine
from fstrules.formats.symbols import IDENTITY, UNKNOWN

# Part of the archive's format: lookup/kernel/machine.hpp has the same number.
BUCKETS = 251
# The bits of a set, less the one for the end of the input.
CLASSES = 31


def lookahead_table(machine: Machine, silent: NDArray[np.bool_]) -> bytes:
    """The class of each bucket, then two bit sets a state. `silent` arcs read no input."""
    sources, arcs = machine.sources[~silent], machine.arcs.compress(~silent)
    buckets = np.where(arcs["input"] == UNKNOWN, IDENTITY, arcs["input"]) % BUCKETS
    # Dealt out by frequency, so that the commonest symbols do not share a class.
    by_frequency = np.argsort(-np.bincount(buckets, minlength=BUCKETS), kind="stable")
    classes = np.empty(BUCKETS, np.uint8)
    classes[by_frequency] = 1 + np.arange(BUCKETS) % CLASSES

    silent_ends = machine.sources[silent], machine.arcs["target"][silent]
    table = np.empty((len(machine.finals), 2), "<u4")
    bits = np.uint32(1) << classes.astype(np.uint32)[buckets]
    for distance in range(2):
        ahead = np.isfinite(machine.finals).astype(np.uint32)
        np.bitwise_or.at(ahead, sources, bits)
        _spread_back(ahead, *silent_ends)
        table[:, distance] = ahead
        bits = ahead[arcs["target"]]
    return classes.tobytes() + table.tobytes()


def _spread_back(ahead: NDArray[np.uint32], sources: NDArray[Any], targets: NDArray[Any]) -> None:
    """Give the source of each silent arc the bits of its target, until nothing changes."""
    entering, arcs = Index(targets), np.arange(len(targets))
    while len(arcs):
        arcs = arcs[ahead[targets[arcs]] & ~ahead[sources[arcs]] != 0]
        np.bitwise_or.at(ahead, sources[arcs], ahead[targets[arcs]])
        arcs = entering.find(distinct(sources[arcs])).rows
