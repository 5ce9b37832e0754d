"""Foreign transducers in any format, told apart by content."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.machine import Machine
from fstrules.formats.decoding import ZIP_SIGNATURE
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import open_binary, read_lines
from fstrules.interop import hfst_files, openfst
from fstrules.interop.att import is_state, read_att, split_fields

_LINES_LOOKED_AT = 200
_LEXC_OPENING = re.compile(r"\s*(Multichar_Symbols|Definitions|LEXICON\s+\S+)(\s|$)")


def transducer_format(path: Path, encoding: str | None = None) -> str | None:
    """`hfst`, `openfst`, `lexc` or `att`; None for any other file."""
    with open_binary(path) as file:
        head = file.read(8)
    if head.startswith(hfst_files.MAGIC):
        return "hfst"
    if head.startswith(openfst.MAGIC):
        return "openfst"
    if head.startswith(ZIP_SIGNATURE):
        return None
    try:
        return _text_format(line for _, line in read_lines(path, encoding=encoding))
    except FstrulesError:
        if encoding is not None:
            return None
    # Both formats show in their ASCII. The reader will say what is wrong with the encoding.
    with open_binary(path) as file:
        return _text_format(line.decode("latin-1").rstrip("\r\n") for line in file)


def _text_format(lines: Iterable[str]) -> str | None:
    content = (line for line in lines if line.strip() and not line.lstrip().startswith("!"))
    opening = list(islice(content, _LINES_LOOKED_AT))
    if opening and _LEXC_OPENING.match(opening[0]):
        return "lexc"
    rows = [split_fields(line) for line in opening]
    # A table of numerals also starts with two numbers, but has no line without a third field.
    arcs = [row for row in rows if len(row) >= 3 and is_state(row[0]) and is_state(row[1])]
    finals = [row for row in rows if 0 < len(row) <= 2 and is_state(row[0])]
    if len(arcs) + len(finals) <= len(rows) / 2:
        return None
    only_finals_so_far = len(finals) == _LINES_LOOKED_AT and any(
        len(split_fields(line)) >= 4 for line in content
    )
    looks_like_arcs = any(len(row) >= 4 for row in arcs) or (arcs and finals)
    return "att" if looks_like_arcs or only_finals_so_far else None


def read_transducer(path: Path, encoding: str | None = None) -> tuple[Machine, Alphabet]:
    """The useful part of a foreign transducer, and its own alphabet."""
    alphabet = Alphabet()
    match transducer_format(path, encoding):
        case "hfst":
            machine = hfst_files.read_hfst(path, alphabet)
        case "openfst":
            with open_binary(path) as file:
                machine = openfst.read_openfst(file.read(), alphabet, path)
        case "lexc":
            machine = hfst_files.read_lexc(path, alphabet, encoding)
        case "att":
            machine = read_att(path, alphabet, encoding)
        case _:
            raise FstrulesError("not a transducer in AT&T, HFST, lexc or OpenFst format", path)
    fst = only_arcs(machine, np.isfinite(machine.arcs["weight"])).to_fst().connect()
    if not fst.num_states():
        raise FstrulesError("the transducer accepts nothing", path)
    return Machine.from_fst(fst), alphabet
