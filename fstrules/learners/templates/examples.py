"""The rows of a table with roots, and what the learner makes of each."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from fstrules.formats.table import Row
from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.context import RESERVED
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import Place
from fstrules.grammar.sounds import SOUNDS_FILE
from fstrules.grammar.templates.model import Tags
from fstrules.grammar.templates.patterns import SLOTS, Root, fill, underlying
from fstrules.grammar.templates.roots import RootClass
from fstrules.learners.scripts import choose_script
from fstrules.learners.sounds import sounds_text

# No word form is longer, and the ways to find a root in a word grow quickly with its length.
MAX_LETTERS = 60
# In romanised words of root-and-template languages these are consonants, wherever they stand.
GLIDES = "wy"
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

    def stem_edge(self, side: str) -> str:
        """The letter or slot of the template that the prefix, or the suffix, touches."""
        return self.template[:1] if side == "prefix" else self.template[-1:]

    @property
    def underlying(self) -> str:
        return underlying(self.prefix, self.stem, self.suffix)


def root_column(row: Row) -> str:
    return row.extra[0] if row.extra else ""


def has_roots(rows: Sequence[Row], seed: Grammar | None) -> bool:
    """Whether the fourth column holds roots, and not counts, glosses or whole stems.

    A root has no vowels, and most of its radicals stand in the lemma in their order.
    """
    _, script = choose_script(seed, [row.form for row in rows])
    pairs = {(script.romanize(row.lemma), root_column(row)) for row in rows}
    words = [script.romanize(row.form) for row in rows]
    vowels = Grammar({SOUNDS_FILE: sounds_text(seed, words)}).sounds().vowels

    def is_root(lemma: str, root: str) -> bool:
        letters = "".join(radicals_of(root, script, vowels))
        unread = iter(lemma)
        shown = sum(letter in unread for letter in letters if letter in lemma)
        return 2 * shown > len(letters) and vowels.isdisjoint(set(letters) - set(GLIDES))

    return 2 * sum(is_root(*pair) for pair in pairs) > len(pairs)


def examples_of(rows: Sequence[Row], path: Path) -> list[Example]:
    examples = []
    for row in rows:
        place = Place(str(path), row.line)
        root, stem, *_ = *row.extra, "", ""
        if not split_root(root):
            raise place.error("the templates method needs the root in a fourth column")
        if max(map(len, (row.lemma, row.form, stem))) > MAX_LETTERS:
            raise place.error(f"a word is over the limit of {MAX_LETTERS} letters")
        if found := RESERVED.search("".join((row.lemma, row.form, root, stem))):
            raise place.error(f"U+{ord(found[0]):04X} is no letter")
        examples.append(Example(row.lemma, row.form, row.tags, root, stem, place))
    return examples


def radicals_of(root: str, script: Transliteration, vowels: Collection[str]) -> Root:
    """A syllabic script cannot write a radical without a vowel, so the vowel is dropped."""
    radicals = (
        "".join(letter for letter in script.romanize(radical) if letter not in vowels)
        if script.covers(radical)
        else radical
        for radical in split_root(root)
    )
    return tuple(filter(None, radicals))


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
