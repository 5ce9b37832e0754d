"""Compiled machines into an archive, and back. The container is described in formats/far.py."""

import json
import os
import re
import struct
import zlib
from dataclasses import asdict
from typing import Any, BinaryIO

import numpy as np
import pynini
import pywrapfst
from numpy.typing import NDArray

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.lookahead import lookahead_table
from fstrules.compiler.machine import Machine
from fstrules.formats import far, symbols
from fstrules.formats.atomic import atomic_file
from fstrules.formats.errors import FstrulesError

FLAG = re.compile(r"@([PNRDCU])\.([^.]+)(?:\.(.+))?@")
MAX_STATES = 2**28 - 1


def write_archive(compiled: Compiled, path: str | os.PathLike[str]) -> None:
    names = {label: symbols.BLANK_NAMES.get(s, s) for s, label in compiled.alphabet.labels.items()}
    table = far.symbol_table({symbols.EPSILON: symbols.EPSILON_NAME, **names})
    flags = _flags(names)
    with atomic_file(path) as draft, draft.open("wb") as file:
        writer = _Writer(file)
        machines, lookaheads = {}, {}
        for key, fst in sorted(compiled.machines.items()):
            if fst.num_states() > MAX_STATES:
                raise FstrulesError(f"{key} is over the limit of {MAX_STATES:,} states", path)
            writer.begin(key)
            machines[key], lookaheads[key] = _write_machine(writer, fst, table, flags)
        sources = zlib.compress(json.dumps(compiled.sources, sort_keys=True).encode(), 3)
        grammar = writer.plain(far.GRAMMAR, sources)
        offset = writer.plain(far.LOOKAHEAD, b"".join(lookaheads.values()))
        for key, lookahead in lookaheads.items():
            machines[key]["lookahead"] = offset
            offset += len(lookahead)
        manifest = {
            "format": far.FORMAT,
            "method": compiled.method,
            "positions": [*writer.positions, file.tell()],
            "machines": machines,
            "parts": {key: list(map(asdict, parts)) for key, parts in compiled.parts.items()},
            "slots": compiled.slots,
            "facts": compiled.facts,
            "flags": flags,
            "grammar": [grammar, len(sources)],
        }
        writer.plain(far.MANIFEST, json.dumps(manifest, separators=(",", ":")).encode())
        writer.finish()


def read_compiled(path: str | os.PathLike[str]) -> Compiled:
    archive = far.Far(path)
    archive.verify(0, archive.covered)
    manifest, alphabet = archive.manifest, Alphabet()
    machines: dict[str, pynini.Fst] = {}
    letters = {name: letter for letter, name in symbols.BLANK_NAMES.items()}
    try:
        for key, place in manifest["machines"].items():
            fst = pywrapfst.Fst.read_from_string(archive.data[place["fst"] : place["end"]])
            if not fst.verify():
                raise ValueError(key)
            if not machines:
                for label, name in fst.input_symbols():
                    if label != symbols.EPSILON:
                        alphabet.label(letters.get(name, name))
            machines[key] = pynini.Fst.from_pywrapfst(fst)
            machines[key].set_input_symbols(None).set_output_symbols(None)
        return Compiled(
            manifest["method"],
            alphabet,
            machines,
            {key: [Part(**part) for part in parts] for key, parts in manifest["parts"].items()},
            {key: list(map(tuple, slots)) for key, slots in manifest["slots"].items()},
            manifest["facts"],
            archive.sources(),
        )
    except (pywrapfst.FstError, *far.MALFORMED):
        raise far.damaged(archive.path, "a machine cannot be read") from None


def _flags(names: dict[int, str]) -> list[tuple[int, str, int, int]]:
    """Each flag diacritic's label and operation, and numbers for its feature and value."""
    features: dict[str, int] = {}
    values: dict[str | None, int] = {None: 0}
    return [
        (
            label,
            flag[1],
            features.setdefault(flag[2], len(features)),
            values.setdefault(flag[3], len(values)),
        )
        for label, name in sorted(names.items())
        if (flag := FLAG.fullmatch(name))
    ]


def _write_machine(
    writer: "_Writer", fst: pynini.Fst, table: bytes, flags: list[tuple[int, str, int, int]]
) -> tuple[dict[str, Any], bytes]:
    """Write a ConstFst. Returns where its pieces lie, and its lookahead table."""
    machine = Machine.from_fst(fst)
    inputs = machine.arcs["input"]
    silent = (inputs == symbols.EPSILON) | np.isin(inputs, [label for label, *_ in flags])
    # Within a state, lookup wants the arcs that read nothing first, and the others by label.
    rank = machine.sources.astype(np.int64) << 32 | (~silent).astype(np.int64) << 31 | inputs
    states = _states(machine)
    place = {
        "start": machine.start,
        "state_count": len(states),
        "long_inputs": np.unique(inputs[(inputs >= symbols.FIRST_LONG_LABEL) & ~silent]).tolist(),
        "fst": writer.write(far.fst_header(machine.start, len(states), len(inputs))),
        "symbols": writer.write(table + table),
        "states": writer.write(states.tobytes()),
        "arcs": writer.write(machine.arcs[np.argsort(rank, kind="stable")].tobytes()),
        "end": writer.file.tell(),
    }
    return place, lookahead_table(machine, silent)


def _states(machine: Machine) -> NDArray[np.int32]:
    """A row a state: final weight, first arc, and how many arcs, input and output epsilons."""
    chosen = [slice(None), machine.arcs["input"] == 0, machine.arcs["output"] == 0]
    counts = [np.bincount(machine.sources[arcs], minlength=len(machine.finals)) for arcs in chosen]
    firsts = np.cumsum(counts[0]) - counts[0]
    return np.column_stack([machine.finals.view("<i4"), firsts, *counts]).astype("<i4")


class _Writer:
    """Writes the entries of a FAR, and sums its blocks on the way."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.positions: list[int] = []
        self._sums: list[int] = []
        self.write(far.FAR_MAGIC)

    def write(self, data: bytes) -> int:
        offset = self.file.tell()
        self.file.write(data)
        head = -offset % far.BLOCK_BYTES
        if head:
            self._sums[-1] = zlib.crc32(data[:head], self._sums[-1])
        for start in range(head, len(data), far.BLOCK_BYTES):
            self._sums.append(zlib.crc32(data[start : start + far.BLOCK_BYTES]))
        return offset

    def begin(self, key: str) -> None:
        self.positions.append(self.write(far.sized(key.encode())))

    def plain(self, key: str, data: bytes) -> int:
        before, after = far.wrap(len(data))
        self.begin(key)
        return self.write(before + data + after) + len(before)

    def finish(self) -> None:
        self.plain(far.SUMS, struct.pack(f"<{len(self._sums)}I", *self._sums))
        self.write(far.index(self.positions))
