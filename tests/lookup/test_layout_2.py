"""Archive format 2, byte by byte. Archives that users have made depend on it: do not edit.

A change to the layout needs a new format version, and the reader must still pass this test.
"""

import json
import struct
import zlib

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import archive_bytes
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology
from tests.lookup.test_layout import IDENTITY, SOURCES, TAG, UNKNOWN, const_fst, string

MARKER, INFINITY = 1 << 28, float("inf")
SYMBOLS = [
    (0, "<eps>"),
    (245, "õ"),
    (IDENTITY, "@_IDENTITY_SYMBOL_@"),
    (UNKNOWN, "@_UNKNOWN_SYMBOL_@"),
    (TAG, "+N"),
]
# Each has two states. The first arc leaves state 0, and state 1 copies other letters and is final.
FIRST_ARCS = {"ending": (245, MARKER, 1.5, 1), "tags": (TAG, MARKER, 0.5, 1)}
FACTORS = [
    {"key": "ending", "start": 0, "backwards": True, "inverted": False},
    {"key": "tags", "start": 0, "backwards": True, "inverted": True},
]
PART = {"factors": FACTORS, "source": 2, "guessed": True, "fallback": False, "lookup_only": False}
DESCRIBED = {"format": 2, "method": "stems", "slots": {"generator": [["N"]]}, "facts": {"a": 1}}


def as_json(value):
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()


def version_2():
    data, positions, places = bytearray(b"\x5c\xf3\xb2\x7e\x01\0\0\0"), [], {}
    table = const_fst(0, 0, 0, SYMBOLS)[1]

    def add(piece):
        data.extend(piece)
        return len(data) - len(piece)

    def add_fst(key, states, arcs, input_table=b""):
        """A state is its final weight, its first arc, and its arcs, input and output epsilons."""
        positions.append(add(string(key)))
        numbers = struct.pack("<iiQqqq", 2, bool(input_table), 1, 0, len(states), len(arcs))
        header = b"\xd6\xfd\xb2\x7e" + string("const") + string("standard") + numbers
        return {
            "fst": add(header + input_table),
            "states": add(b"".join(struct.pack("<f4I", *state) for state in states)),
            "arcs": add(b"".join(struct.pack("<iifi", *arc) for arc in arcs)),
            "end": len(data),
        }

    text = as_json({"analyzer": [PART]})
    states = [(INFINITY, at, 1, 0, 0) for at in range(len(text))] + [(0, len(text), 0, 0, 0)]
    add_fst("cascades", states, [(byte, byte, 0, at) for at, byte in enumerate(text, 1)])

    packed = zlib.compress(as_json({**DESCRIBED, "sources": SOURCES}), 3)
    # Nine bytes an arc: the three low bytes of each label, and of a weight whose high byte is 0x3F.
    padded = packed + bytes(-len(packed) % 9)
    arcs = [
        struct.unpack("<iifi", b"%b\0%b\0%b\x3f\0\0\0\0" % threes)
        for threes in struct.iter_unpack("3s3s3s", padded)
    ]
    epsilons = [sum(arc[side] == 0 for arc in arcs) for side in (0, 1)]
    contents = add_fst("contents", [(INFINITY, 0, len(arcs), *epsilons)], arcs)

    for key, first in FIRST_ARCS.items():
        # A side with markers has no symbol table.
        states, arcs = (
            [(INFINITY, 0, 1, 0, 0), (0, 1, 1, 0, 0)],
            [first, (IDENTITY, IDENTITY, 0, 1)],
        )
        places[key] = add_fst(key, states, arcs, table) | {"start": 0, "state_count": 2}
        places[key] |= {"long_inputs": [TAG] * (first[0] == TAG), "long_outputs": []}
    for key, first in FIRST_ARCS.items():
        # The class of each bucket; then for each state, the classes next and after that.
        buckets = sorted([IDENTITY % 251, first[0] % 251])
        buckets += [bucket for bucket in range(251) if bucket not in buckets]
        classes = bytes(1 + buckets.index(bucket) % 31 for bucket in range(251))
        own, rest = 1 << classes[first[0] % 251], 1 | 1 << classes[IDENTITY % 251]
        places[key]["lookahead"] = add(classes + struct.pack("<4I", own, rest, rest, rest))
    manifest = {
        **DESCRIBED,
        "cascades": {"analyzer": [PART]},
        "machines": places,
        "flags": [],
        "symbols": [add(table), len(table)],
        "contents": [contents["arcs"], contents["end"] - contents["arcs"]],
        "positions": positions,
    }
    manifest_at = add(as_json(manifest))
    sums = [zlib.crc32(data[at : at + 4096]) for at in range(0, len(data), 4096)]
    sums_at = add(struct.pack(f"<{len(sums)}I", *sums))
    add(struct.pack("<QQ", manifest_at, sums_at) + b"fstrules")
    return bytes(data + struct.pack("<6q", 4, *positions, 4))


def test_the_reader_reads_version_2():
    morphology = Morphology(Archive(version_2()))
    assert morphology.search("analyzer", "éõ") == [("é+N", 2.0, True)]
    assert morphology.search("analyzer", "õé") == []
    assert morphology.archive.sources() == SOURCES


def test_the_writer_writes_version_2():
    alphabet, factors = Alphabet(), []
    alphabet.spell(["õ", "+N"])
    for key, (read, written, weight, _) in FIRST_ARCS.items():
        builder = Builder()
        builder.final(builder.path(0, [read], [written], weight=weight))
        builder.arc(1, IDENTITY, IDENTITY, 1)
        factors.append(Factor(key, builder.machine(), backwards=True, inverted=key == "tags"))
    keys, slots = {"analyzer": [Part(tuple(factors))]}, {"generator": [("N",)]}
    assert archive_bytes(Compiled("stems", alphabet, keys, slots, {"a": 1}, SOURCES)) == version_2()
