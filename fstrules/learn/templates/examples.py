"""The rows of a table with roots, and what the learner makes of each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import read_table
from fstrules.grammar.notation import Place
from fstrules.grammar.templates.model import Tags
from fstrules.grammar.templates.patterns import RESERVED, SLOTS, Root, fill, underlying
from fstrules.grammar.templates.roots import RootClass

MAX_LETTERS = 60
_SEPARATOR = re.compile(r"\s*[-‐–־.·,]\s*|\s+")


@dataclass(frozen=True)
class Example:
    lemma: str
    word: str
    tags: Tags
    root: str  # as the table has it
    stem: str
    place: Place


@dataclass(frozen=True)
class Change:
    """An alternation, `at` places from the stem's start. The marks at its edges take a place."""

    at: int
    source: str
    target: str


@dataclass(frozen=True)
class Parse:
    """An example taken apart: the affixes around the filled template, changed, give the word."""

    example: Example
    root: Root
    root_class: RootClass
    prefix: str
    template: str
    suffix: str
    changes: tuple[Change, ...]
    base: str  # the pattern of the stem that the table gives, if the template is an alternant of it

    @property
    def stem(self) -> str:
        return fill(self.template, self.root)

    @property
    def underlying(self) -> str:
        return underlying(self.prefix, self.stem, self.suffix)


def read_examples(paths: Sequence[Path], encoding: str | None) -> list[Example]:
    examples = []
    for path in paths:
        for row in read_table(path, encoding=encoding):
            place = Place(str(path), row.line)
            root, stem, *_ = *row.extra, "", ""
            if not split_root(root):
                raise place.error("the templates method needs the root in a fourth column")
            if max(map(len, (row.lemma, row.form, stem))) > MAX_LETTERS:
                raise place.error(f"a word is over the limit of {MAX_LETTERS} letters")
            if found := RESERVED.search("".join((row.lemma, row.form, root, stem))):
                raise place.error(f"U+{ord(found[0]):04X} is no letter")
            examples.append(Example(row.lemma, row.form, row.tags, root, stem, place))
    if not examples:
        raise FstrulesError("the table has no rows", paths[0] if paths else None)
    return examples


def split_root(text: str) -> Root:
    """The radicals of `ktb`, `k-t-b` or `√għ m l`. A mark such as `ʷ` stays with its letter."""
    text = text.lstrip("√").strip()
    if _SEPARATOR.search(text):
        return tuple(filter(None, _SEPARATOR.split(text)))
    return tuple(re.findall(".[\u0300-\u036f\u05c1\u05c2ʷʰʲˤ]*", text))


def separator_of(text: str) -> str:
    found = _SEPARATOR.search(text.lstrip("√").strip())
    return found[0] if found else ""


def check_root(root: Root, example: Example) -> Root:
    if not 0 < len(root) <= len(SLOTS):
        raise example.place.error(f"a root has 1 to {len(SLOTS)} radicals, unlike {example.root}")
    return root
