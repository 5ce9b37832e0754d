"""The one reader of text: a file as it was saved goes in, and NFC lines come out.

Lookup starts through this module, so it imports little.
"""

from __future__ import annotations

import io
import os
import stat
from collections.abc import Iterator
from unicodedata import combining, normalize

from fstrules.formats.decoding import CHUNK_BYTES, decode
from fstrules.formats.errors import FstrulesError

StrPath = str | os.PathLike[str]

# A longer line is no word or row, and would have to be held in memory whole.
MAX_LINE_LENGTH = 1_000_000
# Normalisation sorts a run of accents in quadratic time.
MAX_ACCENTS_IN_A_ROW = 1000

_ZERO_WIDTH_SPACE = "\u200b"
_BYTE_ORDER_MARK = "\ufeff"
# What each pipe gave, by its device and inode.
_drained_pipes: dict[tuple[int, int], bytes] = {}


class Batch:
    """Lines that arrived together, from line `start` on: as `given`, and in NFC as `lines`."""

    __slots__ = ("given", "lines", "start")

    def __init__(self, start: int, text: str) -> None:
        self.start = start
        self.given = text.split("\n")
        # Line by line, only the few lines that need it pay for normalisation.
        self.lines = self.given if text.isascii() else [normalize("NFC", s) for s in self.given]


NUL_CAUSE = "a NUL character: this is not text, or it needs an --encoding such as utf-16"


def trim(text: str) -> str:
    """Text without stray spaces: none around it, and one plain space between words."""
    text = text.strip()
    if "  " in text or "\xa0" in text or _ZERO_WIDTH_SPACE in text:
        words = text.replace("\xa0", " ").split(" ")
        return " ".join(filter(None, (word.strip(_ZERO_WIDTH_SPACE) for word in words))).strip()
    return text


def items(batch: Batch) -> tuple[list[str], list[str]]:
    """The lines that hold something, in two parallel lists: as given, and in NFC and trimmed."""
    given = list(filter(None, map(str.strip, batch.given)))
    text = "\n".join(batch.lines)
    if "  " in text or "\xa0" in text or _ZERO_WIDTH_SPACE in text:
        clean = list(map(trim, batch.lines))
        given = [line.strip() for line, kept in zip(batch.given, clean, strict=True) if kept]
        return given, list(filter(None, clean))
    if batch.lines == batch.given:
        return given, given
    return given, list(filter(None, map(str.strip, batch.lines)))


def stream_batches(
    stream: io.BufferedIOBase, encoding: str | None = None, name: StrPath = "<stdin>"
) -> Iterator[Batch]:
    """The whole lines that have arrived, without waiting for more, in flat memory."""
    # Files that were joined with cat have byte-order marks in the middle too.
    pieces = with_plain_line_ends(decode(stream, encoding, name))
    unmarked = (piece.replace(_BYTE_ORDER_MARK, "") for piece in pieces)
    return (Batch(start, text) for start, text in whole_lines(unmarked, name))


def read_verbatim(
    stream: io.BufferedIOBase, encoding: str | None, name: StrPath
) -> Iterator[tuple[int, str]]:
    """Numbered lines that keep their code points, for files in which each of them is a symbol."""
    for start, text in whole_lines(with_plain_line_ends(decode(stream, encoding, name)), name):
        for number, line in enumerate(text.split("\n"), start):
            yield number, line.removeprefix(_BYTE_ORDER_MARK)


def whole_lines(pieces: Iterator[str], name: StrPath) -> Iterator[tuple[int, str]]:
    """Runs of lines, each with the number of its first line and without its last line feed."""
    number, unfinished = 1, ""
    try:
        for piece in pieces:
            piece, nul, _ = piece.partition("\0")
            if len(unfinished) + len(piece) > CHUNK_BYTES:
                _check_length(unfinished + piece.partition("\n")[0])
            text, line_end, unfinished = (unfinished + piece).rpartition("\n")
            if line_end:
                yield number, text
                number += text.count("\n") + 1
            if nul:
                raise FstrulesError(NUL_CAUSE)
    except FstrulesError as error:
        raise FstrulesError(error.cause, name, number) from None
    if unfinished:
        yield number, unfinished


def open_binary(path: StrPath) -> io.BufferedIOBase:
    """Open a file that may be read again: what a pipe such as `<(zcat a.gz)` gave is kept."""
    status = os.stat(path)  # noqa: PTH116
    if not stat.S_ISFIFO(status.st_mode):
        return open(path, "rb")  # noqa: PTH123
    pipe = (status.st_dev, status.st_ino)
    if pipe not in _drained_pipes:
        with open(path, "rb") as stream:  # noqa: PTH123
            _drained_pipes[pipe] = stream.read()
    return io.BytesIO(_drained_pipes[pipe])


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """Every line with its number, empty ones too."""
    with open_binary(path) as stream:
        for batch in stream_batches(stream, encoding, path):
            yield from enumerate(batch.lines, batch.start)


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """The whole text, each line closed by a line feed."""
    with open_binary(path) as stream:
        batches = stream_batches(stream, encoding, path)
        return "".join("\n".join(batch.lines) + "\n" for batch in batches)


def with_plain_line_ends(pieces: Iterator[str]) -> Iterator[str]:
    """A carriage return ends its line at once, since the line feed may never come."""
    after_return = False
    for piece in filter(None, pieces):
        if after_return:
            piece = piece.removeprefix("\n")
        after_return = piece.endswith("\r")
        if "\r" in piece:
            piece = piece.replace("\r\n", "\n").replace("\r", "\n")
        yield piece


def _check_length(line: str) -> None:
    if len(line) > MAX_LINE_LENGTH:
        raise FstrulesError(f"the line is over the limit of {MAX_LINE_LENGTH:,} characters")
    step = MAX_ACCENTS_IN_A_ROW
    if any(all(map(combining, line[i : i + step])) for i in range(0, len(line) - step, step)):
        raise FstrulesError(f"over the limit of {MAX_ACCENTS_IN_A_ROW:,} accents in a row")
