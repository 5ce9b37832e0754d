"""Small operations on the arc arrays of a machine."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fstrules.compiler.machine import Machine, joined, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN

Arc = tuple[int, int, float, int]
Numbers = NDArray[Any]


class ArcLists:
    """A machine's arcs by state, as tuples of input, output, weight and target."""

    def __init__(self, machine: Machine) -> None:
        self._arcs = machine.arcs[np.argsort(machine.sources, kind="stable")]
        counts = np.bincount(machine.sources, minlength=len(machine.finals))
        self._firsts: list[int] = [0, *np.cumsum(counts).tolist()]

    def __getitem__(self, state: int) -> list[Arc]:
        arcs: list[Arc] = self._arcs[self._firsts[state] : self._firsts[state + 1]].tolist()
        return arcs


class Matches(NamedTuple):
    """Two columns with one entry for each match."""

    places: Numbers  # in the values that were asked for
    rows: Numbers  # in the indexed column


class Index:
    """Finds the rows of a column that hold given values."""

    def __init__(self, column: Numbers) -> None:
        self._rows = np.argsort(column, kind="stable")
        self._sorted = column[self._rows].astype(np.int64)

    def counts(self, values: Numbers) -> Numbers:
        ends = np.searchsorted(self._sorted, values, "right")
        return ends - np.searchsorted(self._sorted, values)

    def find(self, values: Numbers) -> Matches:
        firsts, counts = np.searchsorted(self._sorted, values), self.counts(values)
        owners = np.repeat(np.arange(len(values)), counts)
        within = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        return Matches(owners, self._rows[firsts[owners] + within])


def distinct(values: Numbers) -> Numbers:
    """Sorted, and each once. `np.unique` is slower, and on its first call imports `numpy.ma`."""
    values = np.sort(values)
    return np.append(values[:1], values[1:][values[1:] != values[:-1]])


def labels_of(machine: Machine, *sides: str) -> set[int]:
    """The labels on the given sides (by default both), without epsilon and the wildcards."""
    found = (distinct(machine.arcs[side]).tolist() for side in sides or ("input", "output"))
    return set().union(*found) - {EPSILON, IDENTITY, UNKNOWN}


def has_wildcard(arcs: Numbers) -> Numbers:
    wildcards = (IDENTITY, UNKNOWN)
    return np.isin(arcs["input"], wildcards) | np.isin(arcs["output"], wildcards)


def after_cycles(machine: Machine) -> Numbers:
    """Which states lie on a cycle or beyond one: those that a topological sort leaves over."""
    waiting = np.bincount(machine.arcs["target"], minlength=len(machine.finals))
    leaving, ready = Index(machine.sources), np.flatnonzero(waiting == 0)
    while len(ready):
        targets = machine.arcs["target"][leaving.find(ready).rows]
        np.subtract.at(waiting, targets, 1)
        ready = distinct(targets[waiting[targets] == 0])
    looping: Numbers = waiting > 0
    return looping


def with_arcs(machine: Machine, sources: Numbers, arcs: Numbers, new_states: int = 0) -> Machine:
    """With more arcs, and with more states, which are numbered last and are not final."""
    return Machine(
        machine.start,
        np.append(machine.finals, np.full(new_states, np.inf, np.float32)),
        np.append(machine.sources, sources).astype(np.int32),
        joined(machine.arcs, arcs),
    )


def only_arcs(machine: Machine, kept: Numbers) -> Machine:
    """`kept` is a mask. On records, `compress` and `take` are many times faster than indexing."""
    return replace(machine, sources=machine.sources[kept], arcs=machine.arcs.compress(kept))


def relabelled(machine: Machine, labels: dict[int, int], *sides: str) -> Machine:
    """Each label on the given sides (by default both) replaced, if `labels` has it."""
    arcs = joined(machine.arcs)
    for side in sides or ("input", "output"):
        places = np.flatnonzero(np.isin(arcs[side], list(labels), kind="sort"))
        old, which = np.unique(arcs[side][places], return_inverse=True)
        arcs[side][places] = np.array([labels[label] for label in old.tolist()], int)[which]
    return replace(machine, arcs=arcs)


def widened(machine: Machine, new_labels: Iterable[int], *, writing: bool = True) -> Machine:
    """Spell out what the wildcard arcs do with symbols that are about to join the alphabet.

    Without `writing`, an arc that writes "any letter" stays one arc. Lookup lets it copy the letter
    that was read, as hfst-optimized-lookup does, so an arc for each new letter would add results.
    """
    labels = np.array(sorted(new_labels), np.int32)
    sources, arcs = [machine.sources], [machine.arcs]
    for chosen, inputs, outputs in _instances(machine.arcs, labels, writing):
        count = len(inputs if inputs is not None else outputs)
        copies = np.repeat(machine.arcs.compress(chosen), count)
        for side, values in (("input", inputs), ("output", outputs)):
            if values is not None:
                copies[side] = np.tile(values, np.count_nonzero(chosen))
        sources.append(np.repeat(machine.sources[chosen], count))
        arcs.append(copies)
    return replace(machine, sources=np.concatenate(sources), arcs=joined(*arcs))


def like_identity(machine: Machine) -> set[int]:
    """The labels that are on arcs only where `widened` would put them: beside each identity arc."""
    arcs = machine.arcs
    is_copy = arcs["input"] == arcs["output"]
    others = labels_of(only_arcs(machine, ~is_copy))
    rows = np.column_stack([machine.sources, arcs["target"], arcs["weight"].view(np.int32)])[
        is_copy
    ]
    labels = arcs["input"][is_copy]
    order = np.lexsort((*rows.T, labels))
    found, firsts = np.unique(labels[order], return_index=True)
    by_label = dict(zip(found.tolist(), np.split(rows[order], firsts[1:]), strict=False))
    if IDENTITY not in by_label:
        return set()
    alike = {label for label, own in by_label.items() if np.array_equal(own, by_label[IDENTITY])}
    return alike - others - {EPSILON, IDENTITY}


def _instances(arcs: Numbers, labels: Numbers, writing: bool) -> Iterator[tuple[Numbers, Any, Any]]:
    """Each kind of wildcard arc, with the inputs and outputs of its copies (None: as it was)."""
    reads_any, writes_any = arcs["input"] == UNKNOWN, arcs["output"] == UNKNOWN
    yield arcs["input"] == IDENTITY, labels, labels
    yield reads_any, labels, None
    if not writing:
        return
    yield writes_any, None, labels
    if (reads_any & writes_any).any():
        above, below = np.repeat(labels, len(labels)), np.tile(labels, len(labels))
        yield reads_any & writes_any, above[above != below], below[above != below]


def with_dead_ends(machine: Machine, labels: Iterable[int]) -> Machine:
    """Put each label on an arc that leads nowhere.

    HFST and foma take the symbols on a machine's arcs for its alphabet, and would let the
    wildcards match any other.
    """
    known = sorted(labels)
    if not known:
        return machine
    arcs = make_arcs(known, known, 0.0, [len(machine.finals)] * len(known))
    return with_arcs(machine, np.full(len(known), machine.start), arcs, new_states=1)


def passing_flags(machine: Machine, flags: Sequence[int]) -> Machine:
    """Copy flags before and after each symbol, so that they are no part of a rule's context."""
    reads = np.zeros(len(machine.finals), np.bool_)
    reads[machine.arcs["target"][machine.arcs["input"] != EPSILON]] = True
    reads[machine.start] = True
    states = np.repeat(np.flatnonzero(reads), len(flags))
    labels = np.tile(flags, np.count_nonzero(reads))
    return with_arcs(machine, states, make_arcs(labels, labels, 0.0, states))


def starting_at_zero(machine: Machine) -> Machine:
    """The same machine with state 0 as its start, as HFST and foma assume."""
    if machine.start < 0:
        return Machine(0, np.full(1, np.inf, np.float32), machine.sources[:0], machine.arcs[:0])
    swap = np.arange(len(machine.finals), dtype=np.int32)
    swap[[0, machine.start]] = machine.start, 0
    arcs = machine.arcs.copy()
    arcs["target"] = swap[arcs["target"]]
    return Machine(0, machine.finals[swap], swap[machine.sources], arcs)
