"""Inputs in, answers out: in order, in flat memory, and flushed whenever the input pauses.

A `Source` cuts the lines that have arrived into chunks. An `Answer` turns a chunk into the bytes
to print, and `write_answers` prints them. A file of 1,000 words is four chunks, which threads can
share; a word typed at a terminal is a chunk by itself, and is answered at once.
"""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from unicodedata import normalize

import click

from fstrules.formats.decoding import decode
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import Batch, items, stream_batches, trim

# Enough to make up for the call into the kernel, and few enough to share among threads.
CHUNK_ITEMS = 256
COLUMNS_NOTE = "note: a line with tabs is read as its first column that has letters"
_ASCII_BLANKS = " \t\r\f\v"


class Chunk:
    """Some inputs, as `given` and as `normalized` for lookup, and the messages about them."""

    def __init__(self, given: list[str], normalized: list[str], lines: Sequence[int]) -> None:
        self.given, self.normalized, self._lines = given, normalized, lines
        # Each with its line number, which an argument lacks.
        self.messages: list[tuple[int | None, str]] = []

    def notify(self, index: int, message: str) -> None:
        self.messages.append((self._lines[index] if self._lines else None, message))


Answer = Callable[[Chunk], bytes]


class Source:
    """The command's input: its arguments, a file, or standard input."""

    def __init__(self, arguments: tuple[str, ...], path: str | None, encoding: str | None) -> None:
        if arguments and path is not None:
            raise click.UsageError("give either arguments or -i FILE, not both")
        self.arguments, self._encoding = arguments, encoding
        self._path = None if path == "-" else path
        self.name = self._path or "<stdin>"

    def batches(self) -> Iterator[Batch]:
        with self._open() as stream:
            yield from stream_batches(stream, self._encoding, self.name)

    def text(self) -> Iterator[str]:
        """The text in the pieces that it arrives in, however long its lines are."""
        with self._open() as stream:
            yield from decode(stream, self._encoding, self.name)

    def items(self, as_typed: bool = False) -> Iterator[list[Chunk]]:
        """One item an argument or a line. Each list of chunks is what has arrived so far.

        Items `as_typed` keep the odd spaces that they have.
        """
        return _without_columns(self._items(as_typed))

    def _items(self, as_typed: bool) -> Iterator[list[Chunk]]:
        if not self.arguments:
            return map(_typed_items_of if as_typed else _items_of, self.batches())
        self.check_arguments(one_line=True)
        strip = _strip_blanks if as_typed else trim
        given = [argument for argument in self.arguments if strip(argument)]
        return iter(
            [chunks_of(given, [strip(normalize("NFC", argument)) for argument in given], ())]
        )

    def check_arguments(self, one_line: bool) -> None:
        for text in self.arguments:
            if (one_line and "\n" in text) or text.encode(errors="replace").decode() != text:
                expected = "one line of UTF-8" if one_line else "UTF-8"
                raise FstrulesError(f"the argument {text[:40]!a} is not {expected}")

    def _open(self) -> io.BufferedReader:
        if self._path is not None:
            return open(self._path, "rb")  # noqa: PTH123 (pathlib is slow to import)
        if sys.stdin is None:
            raise FstrulesError("standard input is closed")
        # Not sys.stdin itself, which Python cannot close while a thread waits in it.
        return open(sys.stdin.fileno(), "rb", closefd=False)


def _without_columns(arrivals: Iterator[list[Chunk]]) -> Iterator[list[Chunk]]:
    """A tab would break the columns of the output. It comes of a frequency list or the like."""
    is_noted = False
    for chunks in arrivals:
        for chunk in (chunk for chunk in chunks if "\t" in "".join(chunk.given)):
            if not is_noted:
                first = next(index for index, text in enumerate(chunk.given) if "\t" in text)
                chunk.notify(first, COLUMNS_NOTE)
                is_noted = True
            chunk.given = list(map(_first_word, chunk.given))
            chunk.normalized = list(map(_first_word, chunk.normalized))
        yield chunks


def _first_word(line: str) -> str:
    cells = [cell for cell in map(_strip_blanks, line.split("\t")) if cell] or [""]
    return next((cell for cell in cells if any(map(str.isalpha, cell))), cells[0])


def _strip_blanks(text: str) -> str:
    return text.strip(_ASCII_BLANKS)


def _typed_items_of(batch: Batch) -> list[Chunk]:
    given = [line.strip(_ASCII_BLANKS) for line in batch.given]
    normalized = [line.strip(_ASCII_BLANKS) for line in batch.lines]
    lines = [number for number, line in enumerate(given, batch.start) if line]
    return chunks_of(list(filter(None, given)), list(filter(None, normalized)), lines)


def _items_of(batch: Batch) -> list[Chunk]:
    given, normalized = items(batch)
    lines: Sequence[int] = range(batch.start, batch.start + len(given))
    if len(given) < len(batch.given):
        lines = [number for number, line in enumerate(batch.lines, batch.start) if trim(line)]
    return chunks_of(given, normalized, lines)


def chunks_of(given: list[str], normalized: list[str], lines: Sequence[int]) -> list[Chunk]:
    cuts = (slice(first, first + CHUNK_ITEMS) for first in range(0, len(given), CHUNK_ITEMS))
    return [Chunk(given[part], normalized[part], lines[part]) for part in cuts]


def write_answers(arrivals: Iterable[list[Chunk]], answer: Answer, jobs: int, name: str) -> None:
    """Each list of `arrivals` is what was read before the input paused. `name` is the input's."""
    if jobs > 1:
        from fstrules.cli.threads import in_order

        with closing(in_order(answer, chain.from_iterable(arrivals), jobs)) as answers:
            for chunk, printed in answers:
                _write_with_messages(chunk, printed, name)
                sys.stdout.buffer.flush()
        return
    for chunks in arrivals:
        for chunk in chunks:
            _write_with_messages(chunk, answer(chunk), name)
        sys.stdout.buffer.flush()


def write(printed: bytes) -> None:
    # An unbuffered stream may take only a part.
    rest = memoryview(printed)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]


def _write_with_messages(chunk: Chunk, printed: bytes, name: str) -> None:
    write(printed)
    for line, message in chunk.messages:
        click.echo(f"fstrules: {FstrulesError(message, name if line else None, line)}", err=True)
