"""The one reader of text: any saved form in, NFC lines out."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from unicodedata import normalize

from fstrules.formats.errors import FstrulesError

StrPath = str | os.PathLike[str]
STDIN_NAME = "<stdin>"


class Batch:
    def __init__(self, start: int, given: list[str], lines: list[str]) -> None:
        self.start, self.given, self.lines = start, given, lines


def stream_batches(
    stream: io.BufferedIOBase, encoding: str | None = None, name: StrPath = STDIN_NAME
) -> Iterator[Batch]:
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding or "utf-8-sig")(), translate=True
    )
    start, rest = 1, ""
    while True:
        data = stream.read1(1 << 16)
        try:
            given = (rest + decoder.decode(data, not data)).split("\n")
        except UnicodeError:
            raise FstrulesError("not UTF-8; name the encoding with --encoding", name) from None
        rest = given.pop() if data or not given[-1] else ""
        if given:
            yield Batch(start, given, [normalize("NFC", line) for line in given])
            start += len(given)
        if not data:
            return


def read_batches(path: StrPath, encoding: str | None = None) -> Iterator[Batch]:
    with open(path, "rb") as stream:  # noqa: PTH123
        yield from stream_batches(stream, encoding, path)


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    for batch in read_batches(path, encoding):
        yield from enumerate(batch.lines, batch.start)


def read_text(path: StrPath, encoding: str | None = None) -> str:
    return "".join("\n".join(batch.lines) + "\n" for batch in read_batches(path, encoding))
