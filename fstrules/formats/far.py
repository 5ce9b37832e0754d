"""The container of an archive: an OpenFst FAR, with an appendix that lets lookup map it.

    entries    a ConstFst for each key, in the order of the keys
    appendix   lookahead tables, the symbol table, the manifest (JSON:
               the format version, and where all else lies), a CRC-32 for each block so far,
               and the footer
    index      where each entry starts, as in any FAR

OpenFst's tools pass over the appendix, so a copy that they make has none. It can be made again
from the entries, since the keys `cascades` and `contents` hold all that the machines do not.
"""

from __future__ import annotations

import json
import mmap
import os
import struct
import zlib
from typing import Any

from fstrules.formats import far_format_1
from fstrules.formats.errors import FstrulesError

FORMAT = 2
# One checksum covers this much. It is a page of memory, which the system reads whole anyway.
BLOCK_BYTES = 4096
# What OpenFst writes first in a FAR of the type sttable, version 1, and in any transducer.
FAR_MAGIC = struct.pack("<ii", 2125656924, 1)
FST_MAGIC = struct.pack("<i", 2125659606)
# Where the manifest starts, where the checksums start, and FOOTER_MAGIC.
FOOTER = struct.Struct("<QQ8s")
FOOTER_MAGIC = b"fstrules"

# The keys of the three stages, in the order in which they compose.
STAGE_KEYS = ("stem_end", "stem_grade", "secondary")
# The keys that other tools may rely on. Each is one transducer, which reads from left to right.
PUBLIC_KEYS = (
    *("analyzer", "generator", "stem_analyzer", "stem_generator"),
    *(*STAGE_KEYS, "rewriter", "spelling"),
)
# JSON that names, for each key, the factors that lookup composes.
CASCADES = "cascades"
# Compressed JSON with the method, the slots and the grammar's files.
CONTENTS = "contents"
# An acceptor of the listed lemmas, for generation.
LISTED = "listed"
# The analyser as it was before a corpus weighed it, for `tag`.
UNWEIGHED = "unweighed"

# Before the names of the files of a grammar that `weigh --guesser` has added.
GUESSER_SOURCES = "guesser/"
# Among the sources: the listed words of an archive that was compiled with a lexicon.
LEXICON_WORDS = "lexicon/words"
# The method of an archive that holds another program's analyser.
FOREIGN_METHOD = "weighed"
# Unpacking stops here, so that a forged archive cannot fill the memory.
MAX_SOURCE_BYTES = 1_000_000_000
# What reading a forged or broken manifest can raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)

# A symbol table opens with OpenFst's magic number, and the length and text of its name.
_TABLE_HEAD = struct.pack("<ii8s", 2125658996, 8, b"fstrules")
# Then come its next free label and its number of symbols.
_TABLE_SIZES = struct.Struct("<qq")
# The openings of OpenFst's files: a FAR of the type sttable or stlist, and a single transducer.
_OPENFST_MAGICS = (FAR_MAGIC[:4], struct.pack("<i", 5656924), FST_MAGIC)
# Input, output, weight and target. With these high bytes, labels are positive and weights finite.
_EMPTY_ARC = struct.pack("<iifi", 0, 0, 0.5, 0)
# The bytes of an arc that can carry data: the three low ones of each label and of the weight.
_DATA_IN_ARC = (0, 1, 2, 4, 5, 6, 8, 9, 10)
# A smaller archive takes a millisecond to check whole.
_CHECKED_AT_ONCE_BYTES = 2_000_000
# Longer than any key of ours, so that a damaged length cannot make a huge string.
_LONGEST_KEY_BYTES = 256


def sized(data: bytes) -> bytes:
    """A string as OpenFst writes it."""
    return struct.pack("<i", len(data)) + data


def symbol_table(names: dict[int, str]) -> bytes:
    """The name of each label, as OpenFst writes it."""
    rows = (sized(names[label].encode()) + struct.pack("<q", label) for label in sorted(names))
    return _TABLE_HEAD + _TABLE_SIZES.pack(max(names) + 1, len(names)) + b"".join(rows)


def fst_header(start: int, states: int, arcs: int, input_table: bool, output_table: bool) -> bytes:
    """What precedes the symbol tables, the states and the arcs of a tropical ConstFst."""
    version = 2
    tables = input_table | output_table << 1
    expanded = 1  # The one property that is claimed: all states are there.
    numbers = struct.pack("<iiQqqq", version, tables, expanded, start, states, arcs)
    return FST_MAGIC + sized(b"const") + sized(b"standard") + numbers


def index(positions: list[int]) -> bytes:
    """The end of a FAR."""
    return struct.pack(f"<{len(positions) + 2}q", len(positions), *positions, len(positions))


class Damaged(FstrulesError):
    """An archive is not as it was written."""


class Copied(FstrulesError):
    """An archive has been through OpenFst's tools, and has lost its appendix."""


def damaged(path: str, cause: object) -> Damaged:
    return Damaged(f"the archive is damaged ({cause}); compile or copy it again", path)


def require_known_format(version: int, path: str) -> None:
    if version > FORMAT:
        cause = f"archive format version {version} is newer than this fstrules reads ({FORMAT})"
        raise FstrulesError(f"{cause}; upgrade fstrules", path)


def into_arcs(data: bytes) -> bytes:
    """Valid arcs that hold any bytes: three in each label, and three in the weight."""
    size = len(_DATA_IN_ARC)
    data += bytes(-len(data) % size)
    arcs = bytearray(_EMPTY_ARC * (len(data) // size))
    for number, place in enumerate(_DATA_IN_ARC):
        arcs[place :: len(_EMPTY_ARC)] = data[number::size]
    return bytes(arcs)


def out_of_arcs(arcs: bytes) -> bytes:
    """What `into_arcs` was given, and the zeros that filled the last arc."""
    size = len(_DATA_IN_ARC)
    data = bytearray(len(arcs) // len(_EMPTY_ARC) * size)
    for number, place in enumerate(_DATA_IN_ARC):
        data[number::size] = arcs[place :: len(_EMPTY_ARC)]
    return bytes(data)


def unpacked(packed: bytes) -> Any:
    """The value of compressed JSON."""
    return json.loads(zlib.decompressobj().decompress(packed, MAX_SOURCE_BYTES))


class Far:
    """A mapped archive. Blocks are checked as they are read, so opening costs next to nothing."""

    def __init__(self, source: str | os.PathLike[str] | bytes) -> None:
        """`source` is a path, or the archive itself."""
        self.path = "" if isinstance(source, bytes) else os.fspath(source)
        self.data = source if isinstance(source, bytes) else self._mapped()
        try:
            self._open()
        except struct.error:
            raise damaged(self.path, "it is cut short") from None
        except MALFORMED:
            raise damaged(self.path, "its index or manifest cannot be read") from None

    def _mapped(self) -> mmap.mmap:
        with open(self.path, "rb") as file:  # noqa: PTH123
            magic = file.read(len(FAR_MAGIC))
            if magic != FAR_MAGIC:
                raise self._not_ours(len(magic) == len(FAR_MAGIC) and magic[:4] in _OPENFST_MAGICS)
            if not file.seekable():
                raise FstrulesError("an archive must be a file, not a pipe", self.path)
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    def _open(self) -> None:
        # The index is the number of entries, their positions, and that number again.
        (count,) = struct.unpack_from("<Q", self.data, len(self.data) - 8)
        index_at = len(self.data) - 8 * (count + 2)
        first_count, *positions = struct.unpack_from(f"<{count + 1}Q", self.data, max(index_at, 0))
        if (
            first_count != count
            or positions[:1] != [len(FAR_MAGIC)]
            or positions[-1] >= index_at
            or positions != sorted(set(positions))
        ):
            raise damaged(self.path, "it is cut short")
        offset, size = self._find_manifest(positions, index_at)
        self.manifest: dict[str, Any] = json.loads(self.data[offset : offset + size])
        # Before the checksums, which a later format may lay out differently.
        require_known_format(self.manifest["format"], self.path)
        self.verify(offset, size)
        if self.manifest["format"] == 1:
            self.manifest = far_format_1.upgraded(self.manifest, self.covered)
        if positions != self.manifest["positions"]:
            raise damaged(self.path, "its index is wrong")
        if self.covered <= _CHECKED_AT_ONCE_BYTES:
            self.verify(0, self.covered)

    def _find_manifest(self, positions: list[int], index_at: int) -> tuple[int, int]:
        """Its offset and size. Also sets where the `sums` are, and the bytes `covered` by them."""
        offset, sums, magic = FOOTER.unpack_from(self.data, max(index_at - FOOTER.size, 0))
        if magic == FOOTER_MAGIC:
            self.sums: int = sums
            self.covered: int = sums
            return offset, sums - offset
        # Without the footer it is of format 1, or a copy, or not ours. The keys tell which.
        keys = {self._key(position): position for position in positions}
        if far_format_1.MANIFEST in keys or far_format_1.SUMS in keys:
            self.covered = keys[far_format_1.SUMS]
            self.sums, _ = far_format_1.plain_bytes(self.data, far_format_1.SUMS, self.covered)
            key = far_format_1.MANIFEST
            return far_format_1.plain_bytes(self.data, key, keys[key])
        if CONTENTS in keys and CASCADES in keys:
            raise Copied("a copy of an archive; `fstrules.load` opens it", self.path)
        raise self._not_ours(is_openfst=True)

    def _not_ours(self, is_openfst: bool) -> FstrulesError:
        if is_openfst:
            cause = "an OpenFst file that fstrules did not write; `fstrules weigh` converts it"
        else:
            cause = "not a .far archive, or a damaged one; `fstrules compile` and `weigh` make them"
        return FstrulesError(cause, self.path)

    def _key(self, position: int) -> str:
        (size,) = struct.unpack_from("<I", self.data, position)
        return self.data[position + 4 : position + 4 + min(size, _LONGEST_KEY_BYTES)].decode()

    def verify(self, offset: int, size: int) -> None:
        """Check the blocks that these bytes lie in."""
        if not 0 <= offset <= offset + size <= self.covered:
            raise damaged(self.path, "it points past its end")
        end_block = (offset + size + BLOCK_BYTES - 1) // BLOCK_BYTES
        for block in range(offset // BLOCK_BYTES, end_block):
            start, place = block * BLOCK_BYTES, self.sums + 4 * block
            found = zlib.crc32(self.data[start : min(start + BLOCK_BYTES, self.covered)])
            if struct.pack("<I", found) != self.data[place : place + 4]:
                raise damaged(self.path, "a checksum is wrong")

    def read(self, offset: int, size: int) -> bytes:
        self.verify(offset, size)
        return self.data[offset : offset + size]

    def symbols(self) -> dict[int, str]:
        """The name of each label."""
        table, names = self.read(*self.manifest["symbols"]), {}
        at = len(_TABLE_HEAD) + _TABLE_SIZES.size
        count = int.from_bytes(table[at - 8 : at], "little")
        # Each row is the length of a name in 4 bytes, the name, and its label in 8 bytes.
        for _ in range(min(len(table), count)):
            name_end = at + 4 + int.from_bytes(table[at : at + 4], "little")
            label = int.from_bytes(table[name_end : name_end + 8], "little")
            names[label], at = table[at + 4 : name_end].decode(), name_end + 8
        return names

    def sources(self) -> dict[str, str]:
        """The files of the grammar that the archive was compiled from."""
        try:
            if self.manifest["format"] == 1:
                files = unpacked(self.read(*self.manifest["grammar"]))
            else:
                files = unpacked(out_of_arcs(self.read(*self.manifest["contents"])))["sources"]
            # Adding to a string raises TypeError for a forged value that is no text.
            return {name: "" + text for name, text in files.items()}
        except (zlib.error, *MALFORMED):
            raise damaged(self.path, "its grammar cannot be read") from None
