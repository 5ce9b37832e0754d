"""A `Compiled` to the bytes of an archive. The container is described in formats/far.py.

Each distinct machine is written once, as a ConstFst under a key of its own. After them come the
lookahead tables and the manifest, which lists each part's factors by those keys (`case`, `lexicon`)
and says where each machine lies. unpack.py reads it all back.
"""

import io
import json
import os
import re
import struct
import zlib
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from fstrules.compiler.arcs import distinct
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.lookahead import lookahead_table
from fstrules.compiler.machine import ARC, Machine, make_arcs
from fstrules.formats import far, symbols
from fstrules.formats.atomic import atomic_file
from fstrules.formats.errors import FstrulesError

# A flag diacritic, as in @P.CASE.GEN@: its operation, feature and value.
FLAG = re.compile(r"@([PNRDCU])\.([^.]+)(?:\.(.+))?@")
# The kernel packs the number of a state into 28 bits.
MAX_STATES = 2**28 - 1
# The grammar's text is a small part of an archive, so speed matters more than size.
_COMPRESSION_LEVEL = 3


def write_archive(compiled: Compiled, path: str | os.PathLike[str]) -> None:
    with atomic_file(path) as draft, draft.open("wb") as file:
        _write(compiled, file)


def archive_bytes(compiled: Compiled) -> bytes:
    """The archive in memory, where `lookup.Archive` can search it."""
    file = io.BytesIO()
    _write(compiled, file)
    return file.getvalue()


def _write(compiled: Compiled, file: BinaryIO) -> None:
    names = {label: symbols.BLANK_NAMES.get(s, s) for s, label in compiled.alphabet.labels.items()}
    table = far.symbol_table({symbols.EPSILON: symbols.EPSILON_NAME, **names})
    flags = _flags(names)
    flag_labels = [label for label, *_ in flags]
    machines, cascades, groups = _named_machines(compiled)
    described = {"method": compiled.method, "slots": compiled.slots, "facts": compiled.facts}
    described |= {"groups": groups} if groups else {}
    contents = {"format": far.FORMAT, **described, "sources": compiled.sources}
    packed = zlib.compress(_json(contents), _COMPRESSION_LEVEL)
    # OpenFst's tools drop the manifest when they copy an archive, so these entries repeat it.
    entries = {
        **machines,
        far.CASCADES: _byte_string(_json(cascades)),
        far.CONTENTS: _bytes_in_arcs(packed),
    }

    writer, places = _Writer(file), {}
    for key, machine in sorted(entries.items()):
        writer.begin(key)
        own_table = table if key in machines else b""
        places[key] = _write_machine(writer, machine, own_table, flag_labels)
    contents_at = places.pop(far.CONTENTS)
    del places[far.CASCADES]
    # Lookup searches the factors, and never a key that is their product.
    searched = {f["key"] for parts in cascades.values() for part in parts for f in part["factors"]}
    for key in sorted(searched):
        lookahead = lookahead_table(machines[key], _silent(machines[key], flag_labels))
        places[key]["lookahead"] = writer.write(lookahead)
    writer.finish(
        {
            "format": far.FORMAT,
            **described,
            "cascades": cascades,
            "machines": places,
            "flags": flags,
            "symbols": [writer.write(table), len(table)],
            "contents": [contents_at["arcs"], contents_at["end"] - contents_at["arcs"]],
        }
    )


def _json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()


def _named_machines(
    compiled: Compiled,
) -> tuple[dict[str, Machine], dict[str, Any], dict[str, str]]:
    """Each machine under its key; and in terms of those, the parts of each key and the groups."""
    machines = dict(compiled.whole)
    if compiled.listed is not None:
        machines[far.LISTED] = compiled.listed
    keys = {id(machine): key for key, machine in reversed(machines.items())}
    reserved = {*compiled.keys, *far.PUBLIC_KEYS, far.LISTED, far.CASCADES, far.CONTENTS}
    for factor in compiled.factors():
        if id(factor.machine) not in keys:
            key, number = factor.name, 1
            while key in machines or key in reserved:
                number += 1
                key = f"{factor.name}{number}"
            keys[id(factor.machine)], machines[key] = key, factor.machine
    cascades = {key: [_described(p, keys) for p in parts] for key, parts in compiled.keys.items()}
    groups = {keys[id(each.machine)]: each.group for each in compiled.factors() if each.group}
    return machines, cascades, groups


def _described(part: Part, keys: Mapping[int, str]) -> dict[str, Any]:
    factors = [
        {
            "key": keys[id(factor.machine)],
            "start": factor.machine.start if factor.start is None else factor.start,
            "backwards": factor.backwards,
            "inverted": factor.inverted,
        }
        for factor in part.factors
    ]
    return {**vars(part), "factors": factors}


def _flags(names: dict[int, str]) -> list[tuple[int, str, int, int]]:
    """Each flag diacritic's label and operation, and numbers for its feature and value."""
    features: dict[str, int] = {}
    values: dict[str | None, int] = {None: 0}
    flags = []
    for label, name in sorted(names.items()):
        if match := FLAG.fullmatch(name):
            operation, feature, value = match.groups()
            feature_number = features.setdefault(feature, len(features))
            flags.append((label, operation, feature_number, values.setdefault(value, len(values))))
    return flags


def _byte_string(data: bytes) -> Machine:
    """An acceptor whose `string()` in pynini is the text."""
    labels, finals = np.frombuffer(data, np.uint8), np.full(len(data) + 1, np.inf, np.float32)
    finals[-1] = 0.0
    sources = np.arange(len(data), dtype=np.int32)
    return Machine(0, finals, sources, make_arcs(labels, labels, 0.0, sources + 1))


def _bytes_in_arcs(data: bytes) -> Machine:
    """One state, whose arcs hold the bytes. Every OpenFst tool keeps these."""
    arcs = np.frombuffer(far.into_arcs(data), ARC)
    return Machine(0, np.full(1, np.inf, np.float32), np.zeros(len(arcs), np.int32), arcs)


def _silent(machine: Machine, flags: list[int]) -> NDArray[np.bool_]:
    """Which arcs read no input."""
    inputs = machine.arcs["input"]
    silent: NDArray[np.bool_] = (inputs == symbols.EPSILON) | np.isin(inputs, flags)
    return silent


def _write_machine(
    writer: "_Writer", machine: Machine, table: bytes, flags: list[int]
) -> dict[str, Any]:
    """Write a ConstFst, and return where its pieces lie. Without a table, it is only data."""
    if len(machine.finals) > MAX_STATES:
        raise FstrulesError(f"a transducer is over the limit of {MAX_STATES:,} states")
    arcs, sides = machine.arcs, ("input", "output")
    if table:
        # Within a state, lookup wants the arcs that read nothing first, and the others by label.
        reads = (~_silent(machine, flags)).astype(np.int64)
        rank = machine.sources.astype(np.int64) << 32 | reads << 31 | arcs["input"]
        arcs = arcs.take(np.argsort(rank, kind="stable"))
    # OpenFst demands a name for every label on a side that has a table, and markers have none.
    tables = [b"" if (arcs[side] >= symbols.FIRST_MARKER).any() else table for side in sides]
    header = far.fst_header(machine.start, len(machine.finals), len(arcs), *map(bool, tables))
    return {
        "start": machine.start,
        "state_count": len(machine.finals),
        **{f"long_{side}s": _long_symbols(arcs[side], flags) for side in sides},
        "fst": writer.write(header + b"".join(tables)),
        "states": writer.write(machine.state_table().tobytes()),
        "arcs": writer.write(arcs.tobytes()),
        "end": writer.file.tell(),
    }


def _long_symbols(labels: NDArray[np.int32], flags: list[int]) -> list[int]:
    found = distinct(labels[labels >= symbols.FIRST_LONG_LABEL])
    return sorted(set(found[found < symbols.FIRST_MARKER].tolist()) - set(flags))


class _Writer:
    """Writes the entries of a FAR, and sums its blocks on the way."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self._positions: list[int] = []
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
        self._positions.append(self.write(far.sized(key.encode())))

    def finish(self, manifest: dict[str, Any]) -> None:
        manifest_at = self.write(_json({**manifest, "positions": self._positions}))
        sums_at = self.file.tell()
        self.file.write(struct.pack(f"<{len(self._sums)}I", *self._sums))
        self.file.write(far.FOOTER.pack(manifest_at, sums_at, far.FOOTER_MAGIC))
        self.file.write(far.index(self._positions))
