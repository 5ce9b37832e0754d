"""What people type for a letter: the letter without its diacritic, or a line of variants.txt.

2 -> ä
sh -> š
"""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations
from unicodedata import combining, lookup, name, normalize

from fstrules.formats.errors import FstrulesError

VARIANTS_FILE = "variants.txt"
# What is typed, and what is meant. If nothing is typed, a mark is missing.
Variant = tuple[str, str]

_LINE = re.compile(r"\s*(?:(\S+)\s+(?:->|→)\s+(\S+))?\s*(?:(?<!\S);.*)?")
# Letters such as ø and ı have no decomposition, but Unicode's names tell their plain letters.
_MODIFIED = re.compile(r" WITH .*|DOTLESS ")


def read_variants(text: str, path: str) -> list[Variant]:
    variants = []
    for number, line in enumerate(text.split("\n"), 1):
        if not (found := _LINE.fullmatch(line)):
            raise FstrulesError("expected what is typed and what is meant: 2 -> ä", path, number)
        if found[1]:
            typed, meant = (re.sub(r"\\(.)", r"\1", side) for side in found.groups())
            variants += [
                (typed, meant),
                (typed.title(), meant.title()),
                (typed.upper(), meant.upper()),
            ]
    return list(dict.fromkeys(variants))


def without_diacritics(letters: Iterable[str]) -> Iterator[Variant]:
    """Each letter as it is typed with some of its marks missing, or with all."""
    for letter in letters:
        base, *marks = list(normalize("NFD", letter))
        if combining(base) and not marks:
            yield "", letter
        elif all(map(combining, marks)):
            for size in range(len(marks)):
                for kept in combinations(marks, size):
                    yield normalize("NFC", "".join([base, *kept])), letter
            if plain := _plain_letter(base):
                yield plain, letter


def _plain_letter(letter: str) -> str | None:
    plain, changes = _MODIFIED.subn("", name(letter, ""))
    try:
        return lookup(plain) if changes and letter.isalpha() else None
    except KeyError:
        return None
