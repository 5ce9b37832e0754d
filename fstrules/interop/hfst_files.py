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
from fstrules.interop.names import HFST_EPSILON, symbols_by_label
from fstrules.interop.openfst import read_binary, write_openfst
from fstrules.interop.transducer import Transducer

MAGIC = b"HFST\0"
LEXC_NAME = "source.lexc"
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
# The command for each job: to compile lexc, or to convert to the format of that name.
_TOOLS = {
    "lexc": ("hfst-lexc", "--format=openfst-tropical"),
    "openfst": ("hfst-fst2fst", "--openfst-tropical", "--use-backend-format"),
    "hfst": ("hfst-fst2fst", "--openfst-tropical"),
    "hfstol": ("hfst-fst2fst", "--optimized-lookup-weighted"),
}


def read_hfst(data: bytes, path: Path) -> Transducer:
    """`path` is the user's file that the bytes came from."""
    with TemporaryDirectory() as folder:
        Path(folder, "binary").write_bytes(data)
        return _read_file(Path(folder, "binary"), path)


def compile_lexc(text: str, path: Path) -> tuple[Transducer | None, str]:
    """The transducer, if HFST can make one, and its log. That calls the text `LEXC_NAME`."""
    with TemporaryDirectory() as folder:
        source = Path(folder, LEXC_NAME)
        source.write_bytes(text.encode())
        binary, log = _run("lexc", source, path)
        return None if binary is None else _read_file(binary, path), log


def write_hfst(machine: Machine, alphabet: Alphabet, kind: str, path: Path, shown: Path) -> None:
    """Write an `hfst` or `hfstol` file to `path`, which messages call `shown`."""
    # HFST numbers its symbols densely, and these three first.
    labels = [EPSILON, UNKNOWN, IDENTITY, *sorted(labels_of(machine))]
    symbols = symbols_by_label(alphabet)
    names = {number: symbols[label] or HFST_EPSILON for number, label in enumerate(labels)}
    numbers = {label: number for number, label in enumerate(labels)}
    with TemporaryDirectory() as folder:
        plain = Path(folder, "plain.fst")
        write_openfst(relabelled(starting_at_zero(machine), numbers), names, names, plain)
        # HFST ignores a failed write, so the disk of the output is ours to write to.
        copyfile(_converted(kind, plain, shown), path)


def _read_file(binary: Path, shown: Path) -> Transducer:
    return read_binary(_converted("openfst", binary, shown).read_bytes(), shown)


def _converted(job: str, source: Path, shown: Path) -> Path:
    target, log = _run(job, source, shown)
    if target is None:
        verb = "read" if job == "openfst" else "write"
        last_words = log.strip().splitlines()[-1:]
        raise FstrulesError(": ".join([f"HFST cannot {verb} it", *last_words]), shown)
    return target


def _run(job: str, source: Path, shown: Path) -> tuple[Path | None, str]:
    """The file that HFST wrote beside `source`, if it succeeded, and its log."""
    target = source.with_name(f"converted.{job}")
    done = subprocess.run(
        _command(job, source.name, target.name, shown),
        cwd=source.parent,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONUTF8": "1"},
    )
    log = _COLOUR.sub("", done.stderr)
    if done.returncode or not target.is_file() or not target.stat().st_size:
        return None, log
    if not _has_room(target.parent):
        raise FstrulesError("no space left in the temporary folder", target.parent.parent)
    return target, log


def _command(job: str, source: str, target: str, shown: Path) -> list[str]:
    tool, *options = _TOOLS[job]
    if found := which(tool):
        return [str(Path(found).absolute()), *options, source, "-o", target]
    if find_spec("hfst"):
        # -P keeps this folder's modules from shadowing others.
        child = Path(__file__).with_name("hfst_child.py")
        return [sys.executable, "-P", str(child), job, source, target]
    advice = f'pip install ".[hfst]" in a checkout (or pip install hfst), or put {tool} on the PATH'
    raise FstrulesError(f"needs HFST: {advice}", shown)


def _has_room(folder: Path) -> bool:
    return disk_usage(folder).free > 0
