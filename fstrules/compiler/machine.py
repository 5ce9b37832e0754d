"""Transducers as arrays: the quick way into and out of pynini for millions of arcs.

A `Builder` collects arcs, and a `Machine` holds them. `builder.path(0, "ab", "x")`, with labels for
the letters, adds the arcs `a:x` and `b:ε`. `upper` is an arc's input and `lower` its output.
Machines pass to and from pynini as the bytes of a ConstFst, with no Python call for each arc.
"""

import struct
from array import array
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from math import inf
from typing import Any, Generic, TypeVar

import numpy as np
import pynini
import pywrapfst
from numpy.typing import NDArray

from fstrules.formats.far import fst_header
from fstrules.formats.symbols import EPSILON

# An arc and a state as a ConstFst stores them.
ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("target", "<i4")])
_ARC_BYTES = np.dtype((np.void, ARC.itemsize))
_pack_arc = struct.Struct("iifi").pack
_STATE = np.dtype(
    [
        ("final", "<f4"),
        ("first", "<u4"),
        ("count", "<u4"),
        ("no_input", "<u4"),
        ("no_output", "<u4"),
    ]
)
_HEADER_BYTES = len(fst_header(0, 0, 0, input_table=False, output_table=False))
# The end of that header: the start state, the number of states, and the number of arcs.
_COUNTS = struct.Struct("<qqq")

Key = TypeVar("Key", bound=Hashable)


@dataclass
class Machine:
    """A tropical transducer. `sources[i]` is the state that `arcs[i]` leaves."""

    start: int
    finals: NDArray[np.float32]  # each state's final weight; infinite if it is not final
    sources: NDArray[np.int32]
    arcs: NDArray[Any]  # of type ARC, in any order

    @classmethod
    def from_fst(cls, fst: pynini.Fst) -> "Machine":
        if fst.input_symbols() or fst.output_symbols():
            fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
        data = pywrapfst.convert(fst, "const").write_to_string()
        start, state_count, arc_count = _COUNTS.unpack_from(data, _HEADER_BYTES - _COUNTS.size)
        states = np.frombuffer(data, _STATE, state_count, _HEADER_BYTES)
        arcs = np.frombuffer(data, ARC, arc_count, _HEADER_BYTES + states.nbytes)
        sources = np.repeat(np.arange(state_count, dtype=np.int32), states["count"])
        return cls(start, states["final"].copy(), sources, joined(arcs))

    def without_finals(self) -> "Machine":
        return Machine(self.start, np.full_like(self.finals, np.inf), self.sources, self.arcs)

    def state_table(self) -> NDArray[Any]:
        """The states as a ConstFst has them, for arcs that are sorted by their source."""
        size = len(self.finals)
        states = np.zeros(size, _STATE)
        states["final"] = self.finals
        states["count"] = np.bincount(self.sources, minlength=size)
        states["first"] = np.cumsum(states["count"]) - states["count"]
        for count, side in (("no_input", "input"), ("no_output", "output")):
            states[count] = np.bincount(self.sources[self.arcs[side] == EPSILON], minlength=size)
        return states

    def to_fst(self) -> pynini.Fst:
        size, states = len(self.finals), self.state_table()
        arcs = self.arcs.take(np.argsort(self.sources, kind="stable"))
        header = fst_header(self.start, size, len(arcs), input_table=False, output_table=False)
        const = pywrapfst.Fst.read_from_string(header + states.tobytes() + arcs.tobytes())
        return pynini.Fst.from_pywrapfst(const)


def make_arcs(inputs: Any, outputs: Any, weights: Any, targets: Any) -> NDArray[Any]:
    """An arc array from columns; all but `targets` may be single values."""
    arcs = np.empty(len(targets), ARC)
    arcs["input"], arcs["output"] = inputs, outputs
    arcs["weight"], arcs["target"] = weights, targets
    return arcs


def joined(*arrays: NDArray[Any]) -> NDArray[Any]:
    """Arc arrays end to end. As plain bytes, NumPy copies them many times faster than by field."""
    return np.concatenate([each.view(_ARC_BYTES) for each in arrays]).view(ARC)


class Builder:
    """Collects states and arcs. State 0 exists from the outset and is the start."""

    def __init__(self) -> None:
        self._finals = array("f", [inf])
        self._branches: dict[tuple[int, int, int], int] = {}
        # The source of each arc, and its bytes as an ARC.
        self._sources, self._arcs = array("i"), bytearray()
        # For each call of `copies`: its source, target and number of labels; and its weight.
        self._bundles, self._bundle_weights, self._copied = array("i"), array("f"), array("i")

    def state(self) -> int:
        self._finals.append(inf)
        return len(self._finals) - 1

    def final(self, state: int, weight: float = 0.0) -> None:
        self._finals[state] = min(weight, self._finals[state])

    def arc(self, source: int, upper: int, lower: int, target: int, weight: float = 0.0) -> None:
        self._sources.append(source)
        self._arcs += _pack_arc(upper, lower, weight, target)

    def copies(self, source: int, labels: Iterable[int], target: int, weight: float = 0.0) -> None:
        """An arc that copies each label. These are most arcs, so arrays make them later."""
        before = len(self._copied)
        self._copied.fromlist(list(labels))
        self._bundles.extend((source, target, len(self._copied) - before))
        self._bundle_weights.append(weight)

    def path(
        self,
        source: int,
        upper: Iterable[int],
        lower: Iterable[int],
        target: int | None = None,
        weight: float = 0.0,
    ) -> int:
        """Spell `upper:lower` from `source` to `target` (or a new state), and return that state."""
        pairs = list(zip_longest(upper, lower, fillvalue=EPSILON)) or [(EPSILON, EPSILON)]
        for place, (above, below) in enumerate(pairs, 1):
            reached = target if place == len(pairs) and target is not None else self.state()
            self.arc(source, above, below, reached, weight)
            source, weight = reached, 0.0
        return source

    def branch(self, source: int, upper: Iterable[int], lower: Iterable[int]) -> int:
        """Like `path`, but along the arcs of earlier branches as far as they go: a trie."""
        for above, below in zip_longest(upper, lower, fillvalue=EPSILON):
            target = self._branches.get((source, above, below))
            if target is None:
                target = self._branches[source, above, below] = self.state()
                self.arc(source, above, below, target)
            source = target
        return source

    def writer(self) -> Callable[[Sequence[int], int], int]:
        """Gives a state that writes labels and then reaches a target. Equal ends are shared."""
        before: dict[tuple[int, int], int] = {}

        def writing(labels: Sequence[int], target: int) -> int:
            for label in reversed(labels):
                state = before.get((label, target))
                if state is None:
                    state = before[label, target] = self.state()
                    self.arc(state, EPSILON, label, target)
                target = state
            return target

        return writing

    def include(self, machine: Machine) -> int:
        """Copy a machine in. Returns what is added to the numbers of its states."""
        offset, arcs = len(self._finals), joined(machine.arcs)
        arcs["target"] += offset
        self._finals.frombytes(machine.finals.tobytes())
        self._sources.frombytes((machine.sources + offset).astype(np.int32).tobytes())
        self._arcs += arcs.tobytes()
        return offset

    def machine(self) -> Machine:
        starts, arcs = np.array(self._sources, np.int32), np.frombuffer(self._arcs, ARC)
        sources, targets, sizes = np.array(self._bundles, np.int32).reshape(-1, 3).T
        weights = np.repeat(self._bundle_weights, sizes)
        copies = make_arcs(self._copied, self._copied, weights, np.repeat(targets, sizes))
        sources = np.append(starts, np.repeat(sources, sizes))
        return Machine(0, np.array(self._finals, np.float32), sources, joined(arcs, copies))

    def fst(self) -> pynini.Fst:
        return self.machine().to_fst()


class StateTable(Generic[Key]):
    """Gives a builder one state for each key, and queues the states that have no arcs yet.

    `start`, if given, is the key of state 0. Both walks reach the states that are found on the way.
    """

    def __init__(self, builder: Builder, start: Key | None = None) -> None:
        self._builder = builder
        self._numbers: dict[Key, int] = {} if start is None else {start: 0}
        self._queue = deque((state, key) for key, state in self._numbers.items())

    def __len__(self) -> int:
        return len(self._numbers)

    def number(self, key: Key) -> int:
        state = self._numbers.get(key)
        if state is None:
            state = self._numbers[key] = self._builder.state()
            self._queue.append((state, key))
        return state

    def breadth_first(self) -> Iterator[tuple[int, Key]]:
        while self._queue:
            yield self._queue.popleft()

    def depth_first(self) -> Iterator[tuple[int, Key]]:
        while self._queue:
            yield self._queue.pop()
