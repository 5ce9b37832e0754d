"""The input of `tag`, running text or CoNLL-U, as sentences. It is read as it arrives."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from fstrules.formats.conllu import Column, is_conllu_line, is_heading, word_cells
from fstrules.formats.decoding import CHUNK_BYTES
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import NUL_CAUSE, StrPath, whole_lines, with_plain_line_ends
from fstrules.tagging.sentences import Abbreviations, Sentence, split_sentences

# A sentence of CoNLL-U that is longer is tagged in parts, which keeps memory flat.
MAX_SENTENCE_LINES = 10_000

# Empty lines and comments, and perhaps the start of a word's line.
_MAY_BECOME_CONLLU = re.compile(r"(?:[ \t]*(?:#.*|\r)?\n)*+ *(?:#.*|[0-9.-]* *(?:\t.*)?)")
_RANGE = re.compile(r" *[0-9]+-([0-9]+) *\t")


def read_document(
    pieces: Iterable[str], abbreviations: Abbreviations, name: StrPath | None = None
) -> Iterator[list[Sentence]]:
    """For each piece of the input, the sentences that it completes."""
    remaining, head = (piece.replace("\ufeff", "") for piece in pieces), ""
    checked = _checked(remaining, name)
    for piece in checked:
        head += piece
        if len(head) > CHUNK_BYTES or not _MAY_BECOME_CONLLU.fullmatch(head):
            break
    if any(map(is_conllu_line, head.splitlines())):
        return _conllu_sentences(chain([head], checked), name or "")
    return split_sentences(chain([head], checked), abbreviations)


def _checked(pieces: Iterator[str], name: StrPath | None) -> Iterator[str]:
    """The text up to its first fault, which is raised with its line."""
    line = 1
    try:
        for piece in pieces:
            piece, nul, _ = piece.partition("\0")
            line += piece.count("\n")
            yield piece
            if nul:
                raise FstrulesError(NUL_CAUSE)
    except FstrulesError as error:
        raise FstrulesError(error.cause, name, line) from None


def _conllu_sentences(pieces: Iterator[str], name: StrPath) -> Iterator[list[Sentence]]:
    lines: list[str | list[str]] = []
    has_words = started = False
    for start, text in whole_lines(with_plain_line_ends(pieces), name):
        sentences = []
        for number, line in enumerate(text.split("\n"), start):
            if not started and is_heading(line):
                line = f"# {line}"
            cells = word_cells(line, name, number)
            # The empty line between two sentences may be lost.
            opens = line.startswith(("#", "1\t", "1-"))
            if (has_words and (opens or not line.strip())) or len(lines) >= MAX_SENTENCE_LINES:
                sentences.append(_sentence(lines))
                lines, has_words = [], False
            if cells:
                has_words = started = True
                # The checked cells are trimmed, but text keeps its no-break spaces.
                written = line.strip(" \t").split("\t")
                for column in (Column.FORM, Column.MISC) if len(written) == len(cells) else ():
                    cells[column] = written[column].strip(" ")
            if line.strip() and not line.startswith("```"):
                lines.append(cells or line)
        yield sentences
    yield [_sentence(lines)] if lines else []


def _sentence(lines: list[str | list[str]]) -> Sentence:
    words = [line for line in lines if isinstance(line, list)]
    # What follows a multiword token is said on its own line, and follows its last word.
    ranges = (_RANGE.match(line) for line in lines if isinstance(line, str))
    closing = {found[1]: found.string.strip().split("\t") for found in ranges if found}
    gaps = [_gap(closing.get(cells[Column.ID], cells)) for cells in words]
    return Sentence([cells[Column.FORM] for cells in words], gaps, lines=lines)


def written_tokens(sentence: Sentence) -> tuple[list[str], list[str]]:
    """Forms and gaps as the text has them, where a multiword token stands for its words."""
    if sentence.lines is None:
        return sentence.forms, sentence.gaps
    tokens, covered = [], 0
    for line in sentence.lines:
        if isinstance(line, list):
            if int(line[Column.ID]) > covered:
                tokens.append(line)
        elif multiword := _RANGE.match(line):
            tokens.append(line.strip().split("\t"))
            covered = int(multiword[1])
    return [cells[Column.FORM] for cells in tokens], list(map(_gap, tokens))


def _gap(cells: list[str]) -> str:
    return "" if "SpaceAfter=No" in cells[Column.MISC].split("|") else " "
