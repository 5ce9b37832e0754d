"""Feed the reader and the kernel archives that are wrong but have the right checksums.

`python -m tests.lookup.fuzz CASES` does so with the kernel built under the address and
undefined-behaviour sanitizers.
"""

import json
import os
import struct
import subprocess
import sys
import sysconfig
import tempfile
import zlib
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

from fstrules.formats import far
from fstrules.formats.errors import FstrulesError

NUMBERS = [0, 1, 2, 3, 5, 43, 97, 2**28, 2**31, 2**32 - 1, 0x7FC00000, 0xFF800000, 0x7F7FFFFF]
NUMBERS += [0x110000 + offset for offset in (0, 1, 2, 16, 17, 22, 23, 24, 25, 26, 27, 900)]
VALUES = [*NUMBERS, -1, 2**64, 1.5, None, True, "", "P", "guess", [], {}, [[]], [1, 2], {"a": 1}]
SAMPLES = ["flags.far", "many.far"]
INPUTS = ["sepale", "öö", "", "z😀" * 20, "sepp+N+Sg+All", "sepp", "x+All+N+Sg", "x+Al"]


def write_samples(folder):
    """One with flags, and one with a state of many arcs; each also in a cascade."""
    from fstrules.compiler.archive import write_archive
    from fstrules.compiler.compiled import Part
    from tests.lookup.machines import factor, machine, toy_grammar

    flags = [(0, 0, flag, flag, 0) for flag in ("@U.F.A@", "@N.G.B@", "@C.F@")]
    many = [(0, state % 3, "ö" * (state % 2), "a", state) for state in range(26)]
    for name, arcs in zip(SAMPLES, [flags, many], strict=True):
        compiled = toy_grammar()
        more = factor(machine(compiled.alphabet, [*arcs, (0, 0, "ö", "+N", 1)], {0: 0}))
        guess = compiled.keys["analyzer"][-1].factors[0]
        compiled.keys["analyzer"] += [Part((more,)), Part((more, guess, more.inverse()))]
        grouped = [
            replace(each, machine=replace(each.machine), group="g") for each in (guess, more)
        ]
        compiled.keys["analyzer"].append(Part((grouped[0], grouped[0].inverse(), grouped[1])))
        write_archive(compiled, folder / name)


def sealed(body, manifest, positions):
    """An archive of all that precedes the manifest, and the manifest, with fresh checksums."""
    manifest_at, body = len(body), bytes(body) + json.dumps(manifest).encode()
    blocks = (body[at : at + far.BLOCK_BYTES] for at in range(0, len(body), far.BLOCK_BYTES))
    sums = b"".join(struct.pack("<I", zlib.crc32(block)) for block in blocks)
    footer = far.FOOTER.pack(manifest_at, len(body), far.FOOTER_MAGIC)
    return body + sums + footer + far.index(positions)


def forged(sample, random):
    manifest = json.loads(json.dumps(sample.manifest))
    positions = sample.manifest["positions"]
    body = bytearray(sample.data[: sum(sample.manifest["symbols"])])
    for _ in range(random.choice([1, 1, 2, 8])):
        place = random.choice(list(sample.manifest["machines"].values()))
        kind = random.random()
        if kind < 0.6:
            at = random.randrange(place["states"], place["end"], 4)
            body[at : at + 4] = struct.pack("<I", random.choice(NUMBERS))
        elif kind < 0.8:
            body[random.randrange(len(far.FAR_MAGIC), len(body))] = random.randrange(256)
        else:
            _replace_a_value(manifest, random)
    return sealed(body, manifest, positions)


def _replace_a_value(holder, random):
    key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    if holder[key] and isinstance(holder[key], dict | list) and random.random() < 0.85:
        _replace_a_value(holder[key], random)
    else:
        holder[key] = json.loads(json.dumps(random.choice(VALUES)))


def ignore(_index, _message):
    """A forged machine may well meet a limit."""


def exercise(path):
    """Every way of reading an archive. Returns what was read."""
    from fstrules.lookup.morphology import Morphology, make_query

    morphology = Morphology(path)
    analyzer, generator = (
        make_query(morphology, k, False, 20, None) for k in ("analyzer", "generator")
    )
    paradigm = morphology.archive.paradigm("generator")
    return [
        analyzer.print(INPUTS, INPUTS, ignore),
        analyzer.analyses(INPUTS, ignore),
        generator.forms(INPUTS, ignore),
        list(map(paradigm.complaint, INPUTS)),
        morphology.archive.sources(),
    ]


def run(folder, seeds):
    """Each case must be answered or refused. Returns how many were which."""
    samples, outcomes = [far.Far(folder / name) for name in SAMPLES], Counter()
    case = folder / "case.far"
    for seed in seeds:
        case.unlink(missing_ok=True)
        case.write_bytes(forged(samples[seed % 2], Random(seed)))
        try:
            exercise(case)
            outcomes["answered"] += 1
        except FstrulesError:
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return outcomes


def run_sanitized(cases):
    with tempfile.TemporaryDirectory() as name:
        folder, lookup = Path(name), Path(far.__file__).parent.parent / "lookup"
        write_samples(folder)
        source = folder / "_kernel.cpp"
        subprocess.run(
            [sys.executable, "-m", "cython", "-3", "--cplus", lookup / "_kernel.pyx", "-o", source],
            check=True,
        )
        checks = [
            "-fsanitize=address,undefined,float-cast-overflow",
            "-fno-sanitize-recover=all",
            "-D_GLIBCXX_ASSERTIONS",
        ]
        includes = [f"-I{lookup}", f"-I{sysconfig.get_path('include')}"]
        build = ["g++", "-std=c++17", "-O1", "-g", "-shared", "-fPIC", *checks, *includes]
        subprocess.run([*build, source, "-o", folder / "_kernel.so"], check=True)
        runtimes = [
            subprocess.getoutput(f"g++ -print-file-name=lib{name}.so")
            for name in ("asan", "stdc++")
        ]
        settings = {
            "LD_PRELOAD": " ".join(runtimes),
            "ASAN_OPTIONS": "detect_leaks=0",
            "PYTHONMALLOC": "malloc",
        }
        script = (
            f"import pathlib, fstrules.lookup; fstrules.lookup.__path__.insert(0, {name!r});"
            "from fstrules.lookup import _kernel; from tests.lookup.fuzz import run;"
            f"print(_kernel.__file__, run(pathlib.Path({name!r}), range({cases})))"
        )
        return subprocess.run([sys.executable, "-c", script], env=os.environ | settings).returncode


if __name__ == "__main__":
    sys.exit(run_sanitized(int(sys.argv[1])))
