"""CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import groupby, islice
from typing import NamedTuple

from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.formats.sheets import is_workbook
from fstrules.formats.text import StrPath, read_lines, trim

# The format prescribes this many fields in the line of a token.
COLUMNS = 10
UNSPECIFIED = "_"

# Enough to get past the comments that open a treebank.
_LINES_TO_JUDGE_BY = 200
_ID = re.compile(r"[0-9]+(?:[-.][0-9]+)?")
_WORD_LINE = re.compile(r" *[0-9]+ *\t(?:[^\t]*\t){5} *(?:[0-9]+|_) *(?:\t|$)")
_SENTENCE_COMMENT = re.compile(r"# *(?:sent_id|text) *=")


class Column(IntEnum):
    ID = 0
    FORM = 1
    LEMMA = 2
    HEAD = 6
    MISC = 9


class Token(NamedTuple):
    """A word line. Lemma and part of speech are as written, `_` too."""

    form: str
    lemma: str
    upos: str
    features: dict[str, str]
    line: int


def is_conllu(path: StrPath, encoding: str | None = None) -> bool:
    """Also true of damaged CoNLL-U, which is then refused and not taken for something else."""
    if is_workbook(path):
        return False
    lines = islice(read_lines(path, encoding), _LINES_TO_JUDGE_BY)
    return any(is_conllu_line(line) for _, line in lines)


def is_conllu_line(line: str) -> bool:
    """Whether no other kind of text would have this line."""
    return bool(_SENTENCE_COMMENT.match(line) or _WORD_LINE.match(line))


def word_cells(text: str, path: StrPath, line: int) -> list[str] | None:
    """The ten cells of a word line; None for a comment, a gap, a multiword range or a node."""
    text = text.strip()
    if not text or text.startswith(("#", "```")):
        return None
    cells = text.split("\t")
    if len(cells) != COLUMNS:
        cause = f"CoNLL-U has {COLUMNS} columns with tabs between them, but here are {len(cells)}"
        raise FstrulesError(cause, path, line)
    if not text.isascii() or " " in text:
        cells = list(map(trim, cells))
    if not _ID.fullmatch(cells[0]):
        raise FstrulesError(f"expected a word's number, not {cells[0][:60]!r}", path, line)
    if not cells[1]:
        raise FstrulesError("the word has no form", path, line)
    return cells if cells[0].isdigit() else None


def read_tokens(path: StrPath, encoding: str | None = None) -> Iterator[Token]:
    """The words of a file, as it is read."""
    return filter(None, _tokens_and_gaps(path, encoding))


def read_sentences(path: StrPath, encoding: str | None = None) -> Iterator[list[Token]]:
    """The words of a file, a sentence at a time."""
    for is_word, tokens in groupby(_tokens_and_gaps(path, encoding), key=bool):
        if is_word:
            yield list(filter(None, tokens))


def _tokens_and_gaps(path: StrPath, encoding: str | None) -> Iterator[Token | None]:
    """None stands before the first word of each sentence, even if its empty line is lost."""
    started = False
    for line, text in read_lines(path, encoding):
        if not started and is_heading(text):
            notice(f"{text.strip()[:60]!r} is skipped as a title or header", path, line)
        elif cells := word_cells(text, path, line):
            started = True
            if cells[0] == "1":
                yield None
            _, form, lemma, upos, _, features = (cell or UNSPECIFIED for cell in cells[:6])
            yield Token(form, lemma, upos, _features(features, path, line), line)


def is_heading(text: str) -> bool:
    """Whether a line before the first word is a title, or the names of the columns."""
    first, tab, _ = text.strip().partition("\t")
    return first.upper() == "ID" if tab else first[:1].isalpha()


def _features(cell: str, path: StrPath, line: int) -> dict[str, str]:
    features = {}
    for feature in () if cell == UNSPECIFIED else cell.split("|"):
        name, _, value = feature.partition("=")
        if not name or not value:
            cause = f"expected features such as Case=Nom|Number=Sing, not {cell[:60]!r}"
            raise FstrulesError(cause, path, line)
        features[name.strip()] = value.strip()
    return features
