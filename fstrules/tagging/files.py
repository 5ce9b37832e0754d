"""The text files of a context model. docs/tagging.md shows a part of each.

All have sections under a `[heading]`, cells with tabs between them, and `;` comments. A line
of content starts with a tab, so that any token can stand in it without an escape.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from os.path import commonprefix
from typing import NamedTuple

from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.grammar.notation import EMPTY, unescape
from fstrules.weighing.credit import unmarked

# Nouns are half of the words. They are apart only to keep the files small.
NOUNS_FILE = "tagger-nouns.txt"
WORDS_FILE = "tagger-words.txt"
LEMMAS_FILE = "tagger-lemmas.txt"
WEIGHTS_FILE = "tagger-weights.txt"
SPELLINGS_FILE = "tagger-spellings.txt"

_BOUNDARY = "[boundary]"
_NOUNS = ("NOUN", "PROPN")
# Between a word and its count, as in `talule ×3`.
_TIMES = " ×"
# Short enough to read, and long enough that little is spent on starting lines.
_CELLS_IN_A_LINE = 12

# A lemma and the first of its tags.
Lexeme = tuple[str, str]


class Label(NamedTuple):
    """The columns UPOS and FEATS, as CoNLL-U writes them."""

    upos: str
    feats: str


class Entry(NamedTuple):
    """A word of the corpus: its gold lemma and label, and the analyser's tags that go with them."""

    form: str
    lemma: str
    tags: tuple[str, ...]
    label: Label


class Weight(NamedTuple):
    """The weight of one feature: a value of a clue together with a value of a trait."""

    template: int  # its place in TEMPLATES
    clue: str
    trait: str
    value: float


class Spellings(NamedTuple):
    """How a treebank writes the marks inside its lemmas."""

    boundary: str  # what it has where the analyser has #
    # Those with a mark, by their letters in lower case and their UPOS.
    lemmas: dict[tuple[str, str], str]


def word_files(entries: Mapping[Entry, int]) -> dict[str, str]:
    nouns = {entry: count for entry, count in entries.items() if entry.label.upos in _NOUNS}
    others = {entry: count for entry, count in entries.items() if entry not in nouns}
    return {NOUNS_FILE: _words_text(nouns), WORDS_FILE: _words_text(others)}


def _words_text(entries: Mapping[Entry, int]) -> str:
    """Words that turn into their lemmas in the same way share a line: `-le + sepale talule ×3`."""
    sections: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (form, lemma, tags, label), count in sorted(entries.items()):
        kept = len(commonprefix([form, lemma]))
        heading = f"[{' '.join(tags)}]\t{label.upos}\t{label.feats}"
        cell = form if count == 1 and _TIMES not in form else f"{form}{_TIMES}{count}"
        sections[heading][f"-{form[kept:]}\t+{lemma[kept:]}"].append(cell)
    about = "Words of a corpus: [tags] UPOS FEATS; then -ending, +ending of the lemma, and words."
    return _text(about, dict(sorted(sections.items())))


def read_words(sources: Mapping[str, str]) -> Counter[Entry]:
    entries: Counter[Entry] = Counter()
    for name in (NOUNS_FILE, WORDS_FILE):
        for line, heading, cells in _lines(sources, name):
            if len(heading) != 3:
                raise FstrulesError("expected a heading of [tags], UPOS and FEATS", name, line)
            if len(cells) < 2 or cells[0][:1] != "-" or cells[1][:1] != "+":
                raise FstrulesError("expected -ending and +ending before the words", name, line)
            tags, label = tuple(heading[0].split()), Label(*heading[1:])
            removed, added = cells[0][1:], cells[1][1:]
            for form in cells[2:]:
                count = 1
                if _TIMES in form:
                    form, _, times = form.rpartition(_TIMES)
                    count = max(1, int(_number(times, name, line)))
                if not form.endswith(removed):
                    raise FstrulesError(f"{form!r} does not end in {removed!r}", name, line)
                entry = Entry(form, form.removesuffix(removed) + added, tags, label)
                entries[entry] = entries.get(entry, 0) + count
    return entries


def lemmas_text(lemmas: Mapping[Lexeme, int]) -> str:
    sections: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for lemma, word_class in sorted(lemmas, key=lambda lexeme: (-lemmas[lexeme], lexeme)):
        sections[f"[{word_class}]"][str(lemmas[lemma, word_class])].append(lemma)
    about = "The lemmas of untagged text: [first tag], then how many forms were seen, lemmas."
    return _text(about, sections)


def read_lemmas(sources: Mapping[str, str]) -> dict[Lexeme, int]:
    """The number of forms of each lemma and word class."""
    lemmas = {}
    for number, heading, (forms, *cells) in _lines(sources, LEMMAS_FILE):
        count = int(_number(forms, LEMMAS_FILE, number))
        lemmas.update({(lemma, heading[0]): count for lemma in cells})
    return lemmas


def spellings_text(spellings: Spellings) -> str:
    sections: dict[str, dict[str, list[str]]] = {_BOUNDARY: {spellings.boundary or EMPTY: [""]}}
    for (_, upos), lemma in sorted(spellings.lemmas.items(), key=lambda item: item[0][::-1]):
        sections.setdefault("[lemmas]", {}).setdefault(upos, []).append(lemma)
    about = "The treebank's sign between the parts of a compound; its lemmas with marks, by UPOS."
    return _text(about, sections)


def read_spellings(sources: Mapping[str, str]) -> Spellings:
    boundary, lemmas = "", {}
    for _, heading, (first, *cells) in _lines(sources, SPELLINGS_FILE):
        if f"[{heading[0]}]" == _BOUNDARY:
            boundary = unescape(first)
        lemmas.update({(unmarked(lemma).lower(), first): lemma for lemma in cells})
    return Spellings(boundary, lemmas)


def weights_text(weights: Iterable[Weight], templates: list[str]) -> str:
    sections: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for template, clue, trait, value in sorted(weights):
        sections[f"[{templates[template]}]"][clue].append(f"{trait} {value:g}")
    about = "What speaks for a reading: [clue, trait], then a clue, and traits with their weights."
    return _text(about, sections)


def read_weights(sources: Mapping[str, str], templates: list[str]) -> Iterator[Weight]:
    numbers = {name: number for number, name in enumerate(templates)}
    for number, (name, *_), (clue, *cells) in _lines(sources, WEIGHTS_FILE):
        if name not in numbers:
            cause = f"unknown section [{name}]{suggestion(name, templates)}"
            raise FstrulesError(cause, WEIGHTS_FILE, number)
        for cell in cells:
            trait, _, value = cell.rpartition(" ")
            yield Weight(numbers[name], clue, trait, _number(value, WEIGHTS_FILE, number))


def _text(about: str, sections: Mapping[str, Mapping[str, list[str]]]) -> str:
    lines = [f"; {about}"]
    for heading, rows in sections.items():
        lines.append(heading)
        for start, cells in rows.items():
            for first in range(0, len(cells), _CELLS_IN_A_LINE):
                lines.append(
                    "\t".join(["", start, *cells[first : first + _CELLS_IN_A_LINE]]).rstrip("\t")
                )
    return "\n".join([*lines, ""])


def _lines(sources: Mapping[str, str], name: str) -> Iterator[tuple[int, list[str], list[str]]]:
    """The number of each line of content, the cells of its heading, and its own cells."""
    heading: list[str] = []
    for number, line in enumerate(sources.get(name, "").split("\n"), 1):
        first, *cells = line.rstrip("\t").split("\t")
        if first.startswith("[") and first.endswith("]"):
            heading = [first[1:-1], *cells]
        elif heading and cells and not first:
            yield number, heading, cells
        elif line.strip() and not line.startswith(";"):
            cause = "expected a [heading], or under one a line that starts with a tab"
            raise FstrulesError(cause, name, number)


def _number(text: str, name: str, line: int) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise FstrulesError(f"expected a number, not {text[:40]!r}", name, line)
    return value
