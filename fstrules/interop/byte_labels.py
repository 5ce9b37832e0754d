"""A transducer in pynini's default labels: the bytes of UTF-8, with tags as plain text.

In: the arc `õ:+N`. Out: the path `0xC3:+ 0xB5:N`. An identity arc becomes the paths that copy the
bytes of any letter outside the alphabet, so that such letters still pass through.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.arc_trees import pair_keys
from fstrules.interop.names import symbols_by_label

# The first bytes of UTF-8, by how many bytes follow them.
_LEAD_BYTES = (range(0x01, 0x80), range(0xC2, 0xE0), range(0xE0, 0xF0), range(0xF0, 0xF5))
# The bytes that may follow the first.
_CONTINUATION_BYTES = range(0x80, 0xC0)


def in_bytes(machine: Machine, alphabet: Alphabet) -> Machine:
    spellings = {label: symbol.encode() for label, symbol in symbols_by_label(alphabet).items()}
    letters = [spellings[label] for label in alphabet.letters()]
    arcs = machine.arcs
    # All arcs of one pair of labels are replaced at once, by copies of one small machine.
    pairs = pair_keys(arcs["input"], arcs["output"])
    order = np.argsort(pairs, kind="stable")
    _, firsts = np.unique(pairs[order], return_index=True)
    replacements = _Replacements(len(machine.finals))
    for chosen in np.split(order, firsts[1:]) if len(arcs) else []:
        read, written = int(arcs["input"][chosen[0]]), int(arcs["output"][chosen[0]])
        if read not in (IDENTITY, UNKNOWN):
            path = _spelled(spellings[read], spellings[written])
        elif written in (IDENTITY, UNKNOWN):
            path = _any_other_letter(letters, None)
        else:
            path = _any_other_letter(letters, spellings[written])
        replacements.add(path, machine.sources[chosen], arcs[chosen])
    empty = only_arcs(machine, np.zeros(len(arcs), np.bool_))
    sources, made = (np.concatenate([*each]) for each in (replacements.sources, replacements.arcs))
    return with_arcs(empty, sources, made, replacements.states - len(machine.finals))


class _Replacements:
    """Collects the arcs of the small machines that stand in for arcs."""

    def __init__(self, states: int) -> None:
        self.states = states
        self.sources = [np.zeros(0, np.int32)]
        self.arcs = [make_arcs(EPSILON, EPSILON, 0.0, [])]

    def add(self, path: Machine, sources: np.ndarray, arcs: np.ndarray) -> None:
        """`path` has one arc from its state 0, and ends in state 1. Each target gets one copy."""
        targets, copy_of = np.unique(arcs["target"], return_inverse=True)
        inner = len(path.finals) - 2
        states = np.empty((len(targets), len(path.finals)), np.int32)
        states[:, 1] = targets
        states[:, 2:] = self.states + np.arange(len(targets) * inner).reshape(len(targets), inner)
        self.states += len(targets) * inner
        (first,), rest = path.arcs[path.sources == 0], only_arcs(path, path.sources != 0)
        entered = states[copy_of, first["target"]]
        copies = np.tile(rest.arcs, len(targets))
        copies["target"] = states[:, rest.arcs["target"]].ravel()
        self.sources += [sources, states[:, rest.sources].ravel()]
        self.arcs += [make_arcs(first["input"], first["output"], arcs["weight"], entered), copies]


def _spelled(read: bytes, written: bytes) -> Machine:
    builder = Builder()
    builder.path(0, read, written, builder.state())
    return builder.machine()


def _any_other_letter(letters: Iterable[bytes], written: bytes | None) -> Machine:
    """Reads a letter that is none of these, and writes `written`, or else that letter."""
    builder = Builder()
    end, root = builder.state(), builder.state()
    builder.path(0, (), written or b"", root)
    # For each prefix of a known letter's bytes, the bytes that go on to a known letter.
    known_after: dict[bytes, set[int]] = defaultdict(set)
    for letter in letters:
        for size in range(len(letter)):
            known_after[letter[:size]].add(letter[size])

    def add_arc(state: int, byte: int, target: int) -> None:
        builder.arc(state, byte, byte if written is None else EPSILON, target)

    # For each number of bytes still to come, the state that reads any.
    any_bytes = [end, *(builder.state() for _ in _LEAD_BYTES[1:])]
    for state, target in zip(any_bytes[1:], any_bytes, strict=False):
        for byte in _CONTINUATION_BYTES:
            add_arc(state, byte, target)

    def add_byte(state: int, before: bytes, byte: int, to_come: int) -> None:
        if byte not in known_after[before]:
            add_arc(state, byte, any_bytes[to_come])
        elif to_come:
            add_arc(state, byte, within := builder.state())
            for following in _CONTINUATION_BYTES:
                add_byte(within, before + bytes([byte]), following, to_come - 1)

    for to_come, leads in enumerate(_LEAD_BYTES):
        for byte in leads:
            add_byte(root, b"", byte, to_come)
    return builder.machine()
