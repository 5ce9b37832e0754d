"""Inputs in, answers out: in order, in flat memory, and flushed whenever the input pauses."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from unicodedata import normalize

import click

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import Batch, items, read_batches, stream_batches, trim

PIECE_ITEMS = 256


class Piece:
    """Some inputs, as `given` and as they are looked up, and the messages about them."""

    def __init__(self, given: list[str], clean: list[str], lines: Sequence[int]) -> None:
        self.given, self.clean, self._lines = given, clean, lines
        self.messages: list[tuple[int | None, str]] = []

    def notify(self, index: int, message: str) -> None:
        self.messages.append((self._lines[index] if self._lines else None, message))


Answer = Callable[[Piece], bytes]


class Source:
    """The command's input: its arguments, a file, or standard input."""

    def __init__(self, arguments: tuple[str, ...], path: str | None, encoding: str | None) -> None:
        if arguments and path is not None:
            raise click.UsageError("give either arguments or -i FILE, not both")
        self.arguments, self._encoding = arguments, encoding
        self._path = None if path == "-" else path
        self.name = self._path or "<stdin>"

    def batches(self) -> Iterator[Batch]:
        if self._path is not None:
            return read_batches(self._path, self._encoding)
        if sys.stdin is None:
            raise FstrulesError("standard input is closed")
        # Not sys.stdin itself, which Python cannot close while a thread waits in it.
        stream = open(sys.stdin.fileno(), "rb", closefd=False)  # noqa: SIM115
        return stream_batches(stream, self._encoding)

    def items(self) -> Iterator[list[Piece]]:
        """One item an argument or a line. Each list of pieces is what has arrived so far."""
        if not self.arguments:
            return map(_items_of, self.batches())
        for argument in self.arguments:
            if "\n" in argument or argument.encode(errors="replace").decode() != argument:
                raise FstrulesError(f"the argument {argument[:40]!a} is not one line of UTF-8")
        given = [argument for argument in self.arguments if trim(argument)]
        return iter([cut(given, [trim(normalize("NFC", argument)) for argument in given], ())])


def _items_of(batch: Batch) -> list[Piece]:
    given, clean = items(batch)
    lines: Sequence[int] = range(batch.start, batch.start + len(given))
    if len(given) < len(batch.given):
        lines = [number for number, line in enumerate(batch.lines, batch.start) if trim(line)]
    return cut(given, clean, lines)


def cut(given: list[str], clean: list[str], lines: Sequence[int]) -> list[Piece]:
    cuts = (slice(first, first + PIECE_ITEMS) for first in range(0, len(given), PIECE_ITEMS))
    return [Piece(given[part], clean[part], lines[part]) for part in cuts]


def serve(arrivals: Iterable[list[Piece]], answer: Answer, jobs: int, name: str) -> None:
    if jobs > 1:
        from fstrules.cli.threads import in_order

        with closing(in_order(answer, chain.from_iterable(arrivals), jobs)) as answers:
            for piece, printed in answers:
                _write(piece, printed, name)
                sys.stdout.buffer.flush()
        return
    for pieces in arrivals:
        for piece in pieces:
            _write(piece, answer(piece), name)
        sys.stdout.buffer.flush()


def _write(piece: Piece, printed: bytes, name: str) -> None:
    # An unbuffered stream may take only a part.
    rest = memoryview(printed)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]
    for line, message in piece.messages:
        click.echo(f"fstrules: {FstrulesError(message, name if line else None, line)}", err=True)
