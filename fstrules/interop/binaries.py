"""The binaries of foma and lttoolbox, which their own tools print as AT&T text."""

import gzip
import re
import subprocess
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import read_verbatim
from fstrules.interop.att import read_att
from fstrules.interop.names import read_symbol
from fstrules.interop.transducer import Transducer

FOMA_MAGIC = b"##foma-net"
_LTTOOLBOX_MAGIC = b"LTTB"
# Before version 3.5, lttoolbox wrote no magic number. Its first section is named, for instance,
# main@standard, with the byte @ before each letter.
_LTTOOLBOX_SECTION = re.compile(
    b"|".join(
        re.sub(b".", rb"@\g<0>", kind)
        for kind in (b"@standard", b"@inconditional", b"@postblank", b"@preblank")
    )
)
_FOMA_ALPHABET = re.compile(rb"##sigma##\n(.*?)##states##", re.DOTALL)


def is_lttoolbox(head: bytes) -> bool:
    return head.startswith(_LTTOOLBOX_MAGIC) or _LTTOOLBOX_SECTION.search(head) is not None


def read_lttoolbox(data: bytes, path: Path) -> Transducer:
    if not which("lt-print"):
        advice = f"install lttoolbox, or give the output of: lt-print -H {path}"
        raise FstrulesError(f"an lttoolbox binary; {advice}", path)
    return _printed(["lt-print", "-H", "binary", "text"], data, path)


def read_foma(data: bytes, path: Path) -> Transducer:
    """`data` is unpacked. As in foma, the analysis is on the input side."""
    if not which("foma"):
        command = f'foma -e "load stack {path}" -e "invert net" -e "write att analyser.att" -s'
        advice = f"install foma, or convert it (a lexicon without invert net) with: {command}"
        raise FstrulesError(f"a foma binary; {advice}", path)
    alphabets = _FOMA_ALPHABET.findall(data)
    if len(alphabets) > 1:
        cause = "holds several of foma's networks; save one, after compose net or union net"
        raise FstrulesError(cause, path)
    if not alphabets or b"##end##" not in data:
        raise FstrulesError("a foma binary that is cut short", path)
    command_line = ["foma", "-q", "-e", "load stack binary", "-e", "write att text", "-s"]
    transducer = _printed(command_line, gzip.compress(data, compresslevel=1), path)
    # AT&T text lacks the symbols that are on no arc, which a wildcard must not match: `? - a`.
    lines = alphabets[0].decode(errors="replace").split("\n")
    transducer.alphabet.spell(read_symbol(line.partition(" ")[2]) for line in lines)
    return transducer


def _printed(command: list[str], data: bytes, path: Path) -> Transducer:
    """Run a command that turns the file `binary` into the file `text`, and read that."""
    with TemporaryDirectory() as folder:
        Path(folder, "binary").write_bytes(data)
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
        text = Path(folder, "text")
        if not done.returncode and text.is_file():
            with text.open("rb") as stream:
                try:
                    return read_att(read_verbatim(stream, "utf-8", path), path, hfst_names=True)
                except FstrulesError as error:
                    cause = f"{command[0]} prints no usable transducer from it: {error.cause}"
                    raise FstrulesError(cause, path) from None
    last_words = done.stderr.decode(errors="replace").strip().splitlines()[-1:]
    raise FstrulesError(": ".join([f"{command[0]} cannot read it", *last_words]), path)
