"""The container of an archive: an OpenFst FAR whose private keys hold plain bytes.

After the machines come, in this order, the keys `~grammar` (the sources, as compressed JSON),
`~lookahead`, `~manifest` (JSON: the format version, and where everything else lies) and `~sums`
(a CRC-32 for each block of the file before it). Each is a valid, empty ConstFst, with its bytes
in arcs that no state owns, so that OpenFst's tools pass over them.
"""

from __future__ import annotations

import json
import mmap
import os
import struct
import zlib
from typing import Any

from fstrules.formats.errors import FstrulesError

FORMAT = 1
BLOCK_BYTES = 4096
FAR_MAGIC = struct.pack("<ii", 2125656924, 1)
GRAMMAR, LOOKAHEAD, MANIFEST, SUMS = "~grammar", "~lookahead", "~manifest", "~sums"
LISTED = "listed"
ARC_BYTES = 16
MAX_SOURCE_BYTES = 1_000_000_000
# What reading a forged or broken manifest can raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)

_FST_MAGIC = struct.pack("<i", 2125659606)
_TABLE_HEAD = struct.pack("<ii8s", 2125658996, 8, b"fstrules")
_ANY_FAR = (FAR_MAGIC[:4], struct.pack("<i", 5656924), _FST_MAGIC)
_CHECKED_AT_ONCE_BYTES = 2_000_000


def sized(data: bytes) -> bytes:
    """A string as OpenFst writes it."""
    return struct.pack("<i", len(data)) + data


def symbol_table(names: dict[int, str]) -> bytes:
    rows = (sized(names[label].encode()) + struct.pack("<q", label) for label in sorted(names))
    return _TABLE_HEAD + struct.pack("<qq", max(names) + 1, len(names)) + b"".join(rows)


def fst_header(start: int, states: int, arcs: int) -> bytes:
    """What precedes the two symbol tables, the states and the arcs of a tropical ConstFst."""
    version, has_both_tables, expanded = 2, 3, 1
    numbers = struct.pack("<iiQqqq", version, has_both_tables, expanded, start, states, arcs)
    return _FST_MAGIC + sized(b"const") + sized(b"standard") + numbers


def wrap(size: int) -> tuple[bytes, bytes]:
    """What stands before and after `size` plain bytes, to make an FST of them."""
    arcs, padding = -(-(size + 8) // ARC_BYTES), -(size + 8) % ARC_BYTES
    tables = 2 * symbol_table({0: "<eps>"})
    return fst_header(-1, 0, arcs) + tables + struct.pack("<Q", size), bytes(padding)


def index(positions: list[int]) -> bytes:
    """The end of a FAR."""
    return struct.pack(f"<{len(positions) + 2}q", len(positions), *positions, len(positions))


class Damaged(FstrulesError):
    """An archive is not as it was written."""


def damaged(path: str, cause: object) -> Damaged:
    return Damaged(f"the archive is damaged ({cause}); compile or copy it again", path)


class Far:
    """A mapped archive. Blocks are checked as they are read, so opening costs next to nothing."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        with open(path, "rb") as file:  # noqa: PTH123
            magic = file.read(len(FAR_MAGIC))
            if magic != FAR_MAGIC:
                raise self._not_ours(len(magic) == len(FAR_MAGIC) and magic[:4] in _ANY_FAR)
            if not file.seekable():
                raise FstrulesError("an archive must be a file, not a pipe", self.path)
            self.data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        try:
            self._open()
        except struct.error:
            raise damaged(self.path, "it is cut short") from None
        except MALFORMED:
            raise damaged(self.path, "its index or manifest cannot be read") from None

    def _open(self) -> None:
        (count,) = struct.unpack_from("<Q", self.data, len(self.data) - 8)
        start = len(self.data) - 8 * (count + 2)
        listed, *positions = struct.unpack_from(f"<{count + 1}Q", self.data, max(start, 0))
        if (
            listed != count
            or positions[:1] != [len(FAR_MAGIC)]
            or positions[-1] >= start
            or positions != sorted(set(positions))
        ):
            raise damaged(self.path, "it is cut short")
        keys = [self._key(position) for position in positions]
        if MANIFEST not in keys and SUMS not in keys:
            raise self._not_ours(True)
        offset, size = self._unwrap(MANIFEST, positions[keys.index(MANIFEST)])
        self.manifest: dict[str, Any] = json.loads(self.data[offset : offset + size])
        # Before the checksums, which a later format may lay out differently.
        if self.manifest["format"] > FORMAT:
            cause = f"archive format version {self.manifest['format']} is newer than this fstrules"
            raise FstrulesError(f"{cause} reads ({FORMAT}); upgrade fstrules", self.path)
        self.covered = positions[-1]
        self.sums, _ = self._unwrap(SUMS, self.covered)
        self.verify(offset, size)
        if self.data[start:] != index([*self.manifest["positions"], self.covered]):
            raise damaged(self.path, "its index is wrong")
        if self.covered <= _CHECKED_AT_ONCE_BYTES:
            self.verify(0, self.covered)

    def _not_ours(self, is_openfst: bool) -> FstrulesError:
        if is_openfst:
            cause = "an OpenFst file that fstrules did not write; `fstrules weigh` converts it"
        else:
            cause = "not a .far archive, or a damaged one; `fstrules compile` and `weigh` make them"
        return FstrulesError(cause, self.path)

    def _key(self, position: int) -> str:
        (size,) = struct.unpack_from("<I", self.data, position)
        return self.data[position + 4 : position + 4 + min(size, 256)].decode()

    def _unwrap(self, key: str, position: int) -> tuple[int, int]:
        name = sized(key.encode())
        offset = position + len(name) + len(wrap(0)[0])
        (size,) = struct.unpack_from("<Q", self.data, offset - 8)
        if self.data[position:offset] != name + wrap(size)[0]:
            raise ValueError(key)
        return offset, size

    def verify(self, offset: int, size: int) -> None:
        if not 0 <= offset <= offset + size <= self.covered:
            raise damaged(self.path, "it points past its end")
        for block in range(offset // BLOCK_BYTES, -(-(offset + size) // BLOCK_BYTES)):
            start, place = block * BLOCK_BYTES, self.sums + 4 * block
            found = zlib.crc32(self.data[start : min(start + BLOCK_BYTES, self.covered)])
            if struct.pack("<I", found) != self.data[place : place + 4]:
                raise damaged(self.path, "a checksum is wrong")

    def read(self, offset: int, size: int) -> bytes:
        self.verify(offset, size)
        return self.data[offset : offset + size]

    def symbols(self, offset: int, end: int) -> dict[int, str]:
        """The symbol table at `offset`, which ends before `end`."""
        table, names = self.read(offset, end - offset), {}
        at = len(_TABLE_HEAD) + 16
        for _ in range(min(len(table), int.from_bytes(table[at - 8 : at], "little"))):
            name_end = at + 4 + int.from_bytes(table[at : at + 4], "little")
            label = int.from_bytes(table[name_end : name_end + 8], "little")
            names[label], at = table[at + 4 : name_end].decode(), name_end + 8
        return names

    def sources(self) -> dict[str, str]:
        """The files of the grammar that the archive was compiled from."""
        try:
            packed = self.read(*self.manifest["grammar"])
            files = json.loads(zlib.decompressobj().decompress(packed, MAX_SOURCE_BYTES))
            return {name: "" + text for name, text in files.items()}
        except (zlib.error, *MALFORMED):
            raise damaged(self.path, "its grammar cannot be read") from None
