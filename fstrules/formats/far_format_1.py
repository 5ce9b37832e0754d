"""Archives of format 1, read as if they were of today's format.

There, the manifest and the checksums are the keys `~manifest` and `~sums`: empty ConstFsts with
plain bytes in arcs that no state owns. A part is one machine, and so a cascade of one factor.
"""

from __future__ import annotations

import struct
from mmap import mmap
from typing import Any

MANIFEST = "~manifest"
SUMS = "~sums"
# The FST's header and two symbol tables, which stand between a key and the size of its bytes.
_HEADER_BYTES = 65 + 2 * 49
# Values of `Source` in compiler/compiled.py, which lookup cannot import.
_LISTED = 0
_GUESS = 2


def plain_bytes(data: mmap | bytes, key: str, position: int) -> tuple[int, int]:
    """The offset and the size of what the entry at `position` carries."""
    offset = position + 4 + len(key) + _HEADER_BYTES
    (size,) = struct.unpack_from("<Q", data, offset)
    return offset + 8, size


def upgraded(manifest: dict[str, Any], covered: int) -> dict[str, Any]:
    """The manifest as format 2 has it. `covered` is where the entry of the checksums starts."""
    machines = manifest["machines"]

    def part(
        key: str, start: int | None, backwards: bool, guessed: bool, fallback: bool
    ) -> dict[str, Any]:
        start = machines[key]["start"] if start is None else start
        return {
            "factors": [{"key": key, "start": start, "backwards": backwards, "inverted": False}],
            "source": _GUESS if guessed else _LISTED,
            "guessed": guessed,
            "fallback": fallback,
        }

    declared = manifest["parts"]
    cascades = {key: [part(**each) for each in parts] for key, parts in declared.items()}
    # A machine that no part names is a key of its own, whose results are guesses.
    named = {each["key"] for parts in declared.values() for each in parts}
    for key in sorted(machines.keys() - declared.keys() - named - {"listed"}):
        cascades[key] = [part(key, None, backwards=False, guessed=True, fallback=False)]
    first = next(iter(machines.values()))
    return {
        **manifest,
        "cascades": cascades,
        "symbols": [first["symbols"], first["states"] - first["symbols"]],
        "positions": [*manifest["positions"], covered],
    }
