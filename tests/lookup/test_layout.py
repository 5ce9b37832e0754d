"""Archive format 1, byte by byte. Archives that users have made depend on it: do not edit.

A change to the layout needs a new format version, and the reader must still pass this test.
"""

import json
import struct
import zlib

from fstrules.lookup.morphology import Morphology

IDENTITY, UNKNOWN, TAG, FLAG = 0x110000, 0x110001, 0x110010, 0x110011
SYMBOLS = [
    (0, "<eps>"),
    (32, "@_SPACE_@"),
    (245, "õ"),
    (IDENTITY, "@_IDENTITY_SYMBOL_@"),
    (UNKNOWN, "@_UNKNOWN_SYMBOL_@"),
    (TAG, "+N"),
    (FLAG, "@P.F.V@"),
]
SOURCES = {"rules.txt": "ε -> i\n"}
PART = {"key": "analyzer", "start": 0, "backwards": False, "guessed": False, "fallback": False}


def string(text):
    return struct.pack("<i", len(text.encode())) + text.encode()


def const_fst(start, states, arcs, symbols):
    """An OpenFst header, and the symbol table that follows it twice."""
    header = b"\xd6\xfd\xb2\x7e" + string("const") + string("standard")
    table = b"\x74\xfb\xb2\x7e" + string("fstrules")
    table += struct.pack("<qq", symbols[-1][0] + 1, len(symbols))
    table += b"".join(string(name) + struct.pack("<q", label) for label, name in symbols)
    return header + struct.pack("<iiQqqq", 2, 3, 1, start, states, arcs), table


def version_1():
    data, positions = bytearray(b"\x5c\xf3\xb2\x7e\x01\0\0\0"), []

    def add(piece):
        data.extend(piece)
        return len(data) - len(piece)

    def add_plain(key, content):
        padded = struct.pack("<Q", len(content)) + content + bytes(-(len(content) + 8) % 16)
        header, table = const_fst(-1, 0, len(padded) // 16, SYMBOLS[:1])
        positions.append(add(string(key) + header + table + table))
        return add(padded) + 8

    positions.append(add(string("analyzer")))
    header, table = const_fst(0, 2, 3, SYMBOLS)
    # In a state, arcs that read nothing come first.
    arcs = [(FLAG, FLAG, 0, 1), (245, TAG, 1.5, 1), (IDENTITY, IDENTITY, 1, 1)]
    place = {"start": 0, "state_count": 2, "long_inputs": []}
    place["fst"] = add(header)
    place["symbols"] = add(table + table)
    place["states"] = add(struct.pack("<f4If4I", float("inf"), 0, 2, 0, 0, 0.25, 2, 1, 0, 0))
    place["arcs"] = add(b"".join(struct.pack("<iifi", *arc) for arc in arcs))
    place["end"] = len(data)
    packed = zlib.compress(json.dumps(SOURCES).encode(), 3)
    grammar = add_plain("~grammar", packed)
    buckets = [IDENTITY % 251, 245]
    buckets += [bucket for bucket in range(251) if bucket not in buckets]
    classes = bytes(1 + buckets.index(bucket) % 31 for bucket in range(251))
    # Bit 0 is the end, 1 any other letter, 2 õ: what comes next and after that, for each state.
    place["lookahead"] = add_plain("~lookahead", classes + struct.pack("<4I", 0b111, 3, 3, 3))
    manifest = {
        "format": 1,
        "method": "stems",
        "positions": [*positions, len(data)],
        "machines": {"analyzer": place},
        "parts": {"analyzer": [PART]},
        "slots": {"generator": [["N"]]},
        "facts": {"a": 1},
        "flags": [[FLAG, "P", 0, 1]],
        "grammar": [grammar, len(packed)],
    }
    add_plain("~manifest", json.dumps(manifest, separators=(",", ":")).encode())
    add_plain("~sums", struct.pack("<I", zlib.crc32(data)))
    return data + struct.pack("<7q", 5, *positions, 5)


def test_the_reader_reads_version_1(far):
    far.write_bytes(version_1())
    morphology = Morphology(far)
    assert morphology.search("analyzer", "õé") == [("+Né", 2.75, False)]
    assert morphology.search("analyzer", "é") == [("é", 1.25, False)]
    assert morphology.search("analyzer", " ") == []
    assert morphology.archive.sources() == SOURCES
