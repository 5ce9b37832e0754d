"""Segmented words: the files that list them, and the notation `huis[N]+en[m]` of analyses."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fstrules.formats.columns import read_columns
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath

JOINER = "+"
RESERVED = "+[\\"
# Aligning a word with its morphemes takes quadratic time, and no real word is longer.
MAX_LETTERS = 200

_SEPARATOR = re.compile(r"\s+@@")
_RESERVED = re.compile(f"[{re.escape(RESERVED)}]")
_PLAIN = rf"(?:\\.|[^{re.escape(RESERVED)}])+"
_MORPHEME = re.compile(rf"({_PLAIN})(?:\[({_PLAIN})\])?")
_CONTROL = re.compile(r"[\x00-\x1f]")


class Morpheme(NamedTuple):
    """A morpheme in base spelling, and its class: empty for none, `N/V` if ambiguous."""

    text: str
    label: str = ""


Analysis = tuple[Morpheme, ...]


class Segmentation(NamedTuple):
    word: str
    analysis: Analysis
    line: int = 0

    def __str__(self) -> str:
        texts, labels = zip(*self.analysis, strict=True)
        return "\t".join((self.word, " @@".join(texts), " ".join(labels))).rstrip()


def read_segmentations(
    path: StrPath, encoding: str | None = None, warn: Callable[[str], None] = lambda message: None
) -> list[Segmentation]:
    rows = read_columns(path, 2, encoding=encoding)
    if not any(_SEPARATOR.search(cells[1]) for _, cells in rows):
        cause = "no segmented word; expected a word, a tab, and morphemes such as 'walk @@ed'"
        raise FstrulesError(cause, path, rows[0][0] if rows else None)
    cause = "not one class for each morpheme, so the third column is ignored throughout"
    return parse_segmentations(rows, path, lambda line: warn(str(FstrulesError(cause, path, line))))


def parse_segmentations(
    rows: Iterable[tuple[int, list[str]]], path: StrPath, on_misfit: Callable[[int], None]
) -> list[Segmentation]:
    """A third column is classes if it has one label for each morpheme in every row.

    Where it only looks like classes, `on_misfit` is told the first line that does not fit.
    """
    split = []
    for line, cells in rows:
        word, morphemes, labels, *_ = (*cells, "", "")
        texts = [text for part in _SEPARATOR.split(f" {morphemes}") if (text := part.strip())]
        if not word or not texts:
            raise FstrulesError("expected a word, a tab, and its morphemes", path, line)
        if max(len(word), len("".join(texts))) > MAX_LETTERS:
            raise FstrulesError(f"a word is over the limit of {MAX_LETTERS} letters", path, line)
        if _CONTROL.search(word + morphemes + labels):
            raise FstrulesError("a cell holds a control character", path, line)
        split.append((line, word, texts, labels.split()))
    misfits = [line for line, _, texts, labels in split if len(labels) != len(texts)]
    if misfits and any(len(labels) == len(texts) > 1 for _, _, texts, labels in split):
        on_misfit(misfits[0])
    return [
        Segmentation(
            word, tuple(map(Morpheme, texts) if misfits else map(Morpheme, texts, labels)), line
        )
        for line, word, texts, labels in split
    ]


def quote(text: str) -> str:
    """Put a backslash before each letter that would read as part of the notation."""
    return _RESERVED.sub(r"\\\g<0>", text)


def class_symbol(label: str) -> str:
    return f"[{quote(label)}]" if label else ""


def write_analysis(analysis: Analysis) -> str:
    return JOINER.join(quote(text) + class_symbol(label) for text, label in analysis)


def read_analysis(text: str) -> Analysis:
    return tuple(
        Morpheme(*(re.sub(r"\\(.)", r"\1", part) for part in parts))
        for parts in _MORPHEME.findall(text)
    )


def alternatives(label: str) -> list[str]:
    """The classes that an ambiguous one stands for."""
    return [part for part in label.split("/") if part] or [label]


def word_class(analysis: Analysis, inflections: Iterable[str]) -> str:
    """The class of the head: the last morpheme that is no inflection.

    In CELEX's notation the affix `N_A*` makes an N of an A before it, and `V_*A` a V of one after.
    """
    skipped = set(inflections)
    labels = [label for _, label in analysis if not skipped.issuperset(alternatives(label))]
    if not labels:
        return ""
    head = labels.pop()
    if labels and labels[-1].endswith(f"_*{head}"):
        head = labels[-1]
    made = {part.split("_")[0] or part for part in alternatives(head) if part not in skipped}
    return "/".join(sorted(made))
