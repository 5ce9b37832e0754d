"""HFST's binaries and lexc. HFST does the work, and hands machines over as OpenFst binaries."""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from shutil import copyfile, disk_usage, which
from tempfile import TemporaryDirectory

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import labels_of, relabelled, starting_at_zero
from fstrules.compiler.machine import Machine
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.formats.text import open_binary, read_text
from fstrules.interop.names import HFST_EPSILON, symbols_by_label
from fstrules.interop.openfst import read_openfst, write_openfst

MAGIC = b"HFST\0"
_TOOLS = {
    "lexc": ("hfst-lexc", "--format=openfst-tropical"),
    "openfst": ("hfst-fst2fst", "--openfst-tropical", "--use-backend-format"),
    "hfst": ("hfst-fst2fst", "--openfst-tropical"),
    "hfstol": ("hfst-fst2fst", "--optimized-lookup-weighted"),
}


def read_hfst(path: Path, alphabet: Alphabet) -> Machine:
    with TemporaryDirectory() as folder, open_binary(path) as file:
        # The file may be a pipe, which HFST could not read again.
        (binary := Path(folder, "source.hfst")).write_bytes(file.read())
        return _read(binary, alphabet, Path(folder), path)


def read_lexc(path: Path, alphabet: Alphabet, encoding: str | None = None) -> Machine:
    with TemporaryDirectory() as folder:
        source, binary = Path(folder, "source.lexc"), Path(folder, "lexicon.hfst")
        source.write_text(read_text(path, encoding=encoding), "utf-8")
        _run("lexc", source, binary, path)
        return _read(binary, alphabet, Path(folder), path)


def _read(binary: Path, alphabet: Alphabet, folder: Path, shown: Path) -> Machine:
    plain = folder / "plain.fst"
    _run("openfst", binary, plain, shown)
    return read_openfst(plain.read_bytes(), alphabet, shown)


def write_hfst(machine: Machine, alphabet: Alphabet, kind: str, path: Path, shown: Path) -> None:
    """Write an `hfst` or `hfstol` file to `path`, which messages call `shown`."""
    # HFST numbers its symbols densely, and these three first.
    labels = [EPSILON, UNKNOWN, IDENTITY, *sorted(labels_of(machine))]
    symbols = symbols_by_label(alphabet)
    names = {number: symbols[label] or HFST_EPSILON for number, label in enumerate(labels)}
    numbers = {label: number for number, label in enumerate(labels)}
    with TemporaryDirectory() as folder:
        plain, converted = Path(folder, "plain.fst"), Path(folder, "converted")
        write_openfst(relabelled(starting_at_zero(machine), numbers), names, names, plain)
        _run(kind, plain, converted, shown)
        # HFST ignores a failed write, so the disk of the output is ours to write to.
        copyfile(converted, path)


def _run(job: str, source: Path, target: Path, shown: Path) -> None:
    tool, *options = _TOOLS[job]
    files = [str(source.absolute()), str(target)]
    if which(tool):
        command = [tool, *options, files[0], "-o", files[1]]
    elif find_spec("hfst"):
        # -P keeps this folder's modules from shadowing others.
        command = [
            sys.executable,
            "-P",
            str(Path(__file__).with_name("hfst_child.py")),
            job,
            *files,
        ]
    else:
        raise FstrulesError(
            f'needs HFST: pip install ".[hfst]" in a checkout (or pip install hfst), '
            f"or put {tool} on the PATH",
            shown,
        )
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONUTF8": "1"},
    )
    if done.returncode or not target.is_file() or not target.stat().st_size:
        raise _failure(job, done.stderr, source, shown)
    if not _has_room(target.parent):
        raise FstrulesError("no space left in the temporary folder", target.parent.parent)


def _has_room(folder: Path) -> bool:
    return disk_usage(folder).free > 0


def _failure(job: str, log: str, source: Path, shown: Path) -> FstrulesError:
    log = re.sub(r"\x1b\[[0-9;]*m", "", log)
    if job != "lexc":
        verb = "read" if job == "openfst" else "write"
        last_words = log.replace(str(source), str(shown)).strip().splitlines()[-1:]
        return FstrulesError(": ".join([f"HFST cannot {verb} it", *last_words]), shown)
    lines = [line for line in log.splitlines() if re.search(r"error|warning", line, re.IGNORECASE)]
    errors = [line for line in lines if "error" in line.lower()] or lines or ["no reason given"]
    place = re.match(r"[^:]*:(\d+)[\d.:-]*:? *", errors[0])
    cause = errors[0][place.end() :] if place else errors[0]
    return FstrulesError(
        f"HFST cannot compile it: {cause}", shown, int(place[1]) if place else None
    )
