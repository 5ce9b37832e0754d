"""`analyze -f conllu`: the same file out, with the best lemma filled in."""

from __future__ import annotations

from collections.abc import Iterator

from fstrules.cli.answers import Answers
from fstrules.cli.stream import Chunk, Source, chunks_of
from fstrules.formats.conllu import Column, word_cells


def lines_of(source: Source) -> Iterator[list[Chunk]]:
    """Each line as given, with the form to look up in it, if it is a word's."""
    for batch in source.batches():
        numbers = range(batch.start, batch.start + len(batch.lines))
        cells = (
            word_cells(text, source.name, n) for n, text in enumerate(batch.lines, batch.start)
        )
        yield chunks_of(batch.given, [word[Column.FORM] if word else "" for word in cells], numbers)


def with_lemmas(lemmas: Answers, chunk: Chunk) -> bytes:
    """Comments, multiword ranges and empty nodes stay as they are."""
    lines = list(chunk.given)
    words = [index for index, form in enumerate(chunk.normalized) if form]
    forms = [chunk.normalized[index] for index in words]
    found = lemmas.each(forms, forms, lambda place, message: chunk.notify(words[place], message))
    for index, lemma in zip(words, found, strict=True):
        cells = lines[index].lstrip("\t").split("\t")
        cells[Column.LEMMA] = lemma.decode()
        lines[index] = "\t".join(cells)
    return "\n".join([*lines, ""]).encode()
