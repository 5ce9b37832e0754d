"""Foreign transducers in any format, told apart by content.

Paths go in, and transducers in NFC come out. lexc files are compiled together.
"""

import gzip
import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum, auto
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from fstrules.formats.decoding import CHUNK_BYTES, GZIP_SIGNATURE, ZIP_SIGNATURE, ascii_encoding
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import FAR_MAGIC, FST_MAGIC
from fstrules.formats.text import open_binary, read_verbatim
from fstrules.interop import binaries, hfst_files, lexc, openfst
from fstrules.interop.att import is_state, read_att, split_fields
from fstrules.interop.equality_flags import without_equality_flags
from fstrules.interop.letters import digraphs_of, in_nfc
from fstrules.interop.source_code import refuse_source_code
from fstrules.interop.transducer import Transducer, union

# Enough lines to tell AT&T text from a table that starts with numbers.
_LINES_LOOKED_AT = 200


class Format(StrEnum):
    ATT = auto()
    LEXC = auto()
    HFST = auto()
    OPENFST = auto()
    FAR = auto()
    FOMA = auto()
    LTTOOLBOX = auto()


_MAGIC_NUMBERS = {
    hfst_files.MAGIC: Format.HFST,
    FST_MAGIC: Format.OPENFST,
    FAR_MAGIC: Format.FAR,
    binaries.FOMA_MAGIC: Format.FOMA,
}
# These follow Xerox, whose lookup reads the lower (output) side.
_ANALYSIS_ON_INPUT = (Format.LEXC, Format.FOMA)


class Source(NamedTuple):
    """A transducer as its file has it. For lexc in several files, `path` is the first."""

    path: Path
    format: Format
    transducer: Transducer


def read_analyzers(paths: Sequence[Path], encoding: str | None = None) -> Transducer:
    """The union of the files, as a transducer that reads words and writes analyses."""
    analyzers = []
    for _, kind, transducer in _read_sources(paths, encoding):
        analyzer = transducer.inverted() if kind in _ANALYSIS_ON_INPUT else transducer
        analyzers.append(in_nfc(analyzer, digraphs_of(analyzer)))
    return union(analyzers)


def read_lexicons(paths: Sequence[Path], encoding: str | None = None) -> list[Source]:
    """The files as they are, which for a lexicon is with the analysis on the input side."""
    sources = _read_sources(paths, encoding)
    return [source._replace(transducer=in_nfc(source.transducer)) for source in sources]


def is_own_archive(path: Path) -> bool:
    """Whether it is an archive of fstrules. A damaged FAR counts, so that its reader says so."""
    with open_binary(path) as file:
        is_far = file.read(len(FAR_MAGIC)) == FAR_MAGIC
    return is_far and openfst.foreign_analyzer(path) is None


def transducer_format(path: Path, encoding: str | None = None) -> Format | None:
    """None for a file that is no transducer."""
    with _unpacked(path) as file:
        head = file.read(CHUNK_BYTES)
    for magic, kind in _MAGIC_NUMBERS.items():
        if head.startswith(magic):
            return kind
    if binaries.is_lttoolbox(head):
        return Format.LTTOOLBOX
    if head.startswith(ZIP_SIGNATURE):
        return None
    with _unpacked(path) as file:
        try:
            lines = read_verbatim(file, ascii_encoding(head, encoding), path)
            return _text_format(line for _, line in lines)
        except FstrulesError:
            return None


def _text_format(lines: Iterable[str]) -> Format | None:
    content = (line for line in lines if line.strip() and not line.lstrip().startswith("!"))
    opening = list(islice(content, _LINES_LOOKED_AT))
    if lexc.is_lexc(chain(opening, content)):
        return Format.LEXC
    rows = [split_fields(line) for line in opening]
    # A table of numerals also starts with two numbers, but has no line without a third field.
    arcs = [row for row in rows if len(row) >= 3 and is_state(row[0]) and is_state(row[1])]
    finals = [row for row in rows if 0 < len(row) <= 2 and is_state(row[0])]
    if len(arcs) + len(finals) <= len(rows) / 2:
        return None
    # foma prints the final states last, HFST with their arcs, and a script may print them first.
    arcs_follow = len(finals) == _LINES_LOOKED_AT and any(
        len(split_fields(line)) >= 4 for line in content
    )
    finals_follow = len(arcs) == _LINES_LOOKED_AT and any(
        len(split_fields(line)) != 3 for line in content
    )
    looks_like_arcs = any(len(row) >= 4 for row in arcs) or (arcs and finals)
    return Format.ATT if looks_like_arcs or arcs_follow or finals_follow else None


@contextmanager
def _unpacked(path: Path) -> Iterator[io.BufferedIOBase]:
    """The content of a file. Apertium ships its AT&T text in gzip, and foma saves in it."""
    with open_binary(path) as file:
        is_gzip = file.read(len(GZIP_SIGNATURE)) == GZIP_SIGNATURE
        file.seek(0)
        try:
            yield gzip.GzipFile(fileobj=file) if is_gzip else file
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise FstrulesError("a gzip file that is damaged or cut short", path) from None


def _read_sources(paths: Sequence[Path], encoding: str | None) -> list[Source]:
    sources, lexc_files = [], []
    for path in dict.fromkeys(paths):
        kind = transducer_format(path, encoding)
        if kind in (None, Format.LEXC):
            refuse_source_code(path, encoding)
        if kind is None:
            formats = "AT&T, lexc, HFST, OpenFst, foma or lttoolbox"
            raise FstrulesError(f"not a transducer in {formats} format", path)
        with _unpacked(path) as file:
            if kind is Format.LEXC:
                lines = read_verbatim(file, encoding, path)
                lexc_files.append([lexc.Line(path, number, text) for number, text in lines])
            else:
                sources.append(Source(path, kind, _read(file, kind, path, encoding)))
    if lexc_files:
        compiled = zip(lexc_files, lexc.read_lexc(lexc_files), strict=False)
        sources += [Source(lines[0].path, Format.LEXC, each) for lines, each in compiled]
    return [source._replace(transducer=_usable(source)) for source in sources]


def _read(file: io.BufferedIOBase, kind: Format, path: Path, encoding: str | None) -> Transducer:
    match kind:
        case Format.ATT:
            return read_att(read_verbatim(file, encoding, path), path)
        case Format.HFST:
            return hfst_files.read_hfst(file.read(), path)
        case Format.FOMA:
            return binaries.read_foma(file.read(), path)
        case Format.LTTOOLBOX:
            return binaries.read_lttoolbox(file.read(), path)
        case Format.FAR:
            if (data := openfst.foreign_analyzer(path)) is None:
                cause = "an archive of fstrules, or a damaged one, is no transducer to join"
                raise FstrulesError(f"{cause}; give it alone, or export one from it", path)
            return openfst.read_binary(data, path)
    return openfst.read_binary(file.read(), path)


def _usable(source: Source) -> Transducer:
    transducer = without_equality_flags(source.transducer, source.path).connected()
    if not len(transducer.machine.finals):
        raise FstrulesError("the transducer accepts nothing", source.path)
    return transducer
