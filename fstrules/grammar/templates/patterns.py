"""Patterns such as `1e2e3`: letters, and slots for the radicals of a root."""

import re
from collections.abc import Collection, Sequence

from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK, WORD_EDGE
from fstrules.grammar.notation import EMPTY, SPACE, escape

# Slots and marks are Unicode noncharacters, so a pattern is a string and no word holds one.
SLOTS = "".join(map(chr, range(0xFDD1, 0xFDDA)))
STEM_START = PREFIX_MARK
STEM_END = ENDING_MARK
MARKS = (STEM_START, STEM_END, WORD_EDGE)

Root = tuple[str, ...]


def fill(pattern: str, root: Sequence[str]) -> str:
    return pattern.translate(dict(zip(map(ord, SLOTS), root, strict=False)))


def slots_of(pattern: Collection[str]) -> set[str]:
    return set(pattern).intersection(SLOTS)


def underlying(prefix: str, stem: str, suffix: str) -> str:
    """A word before the alternations, with the marks that their contexts can name."""
    return f"{WORD_EDGE}{prefix}{STEM_START}{stem}{STEM_END}{suffix}{WORD_EDGE}"


def cv_template(pattern: str, vowels: Collection[str]) -> str:
    return "".join("V" if letter in vowels else "C" for letter in pattern)


def vowel_pattern(pattern: str, vowels: Collection[str]) -> str:
    return "".join(letter for letter in pattern if letter in vowels)


def write_letters(text: str) -> str:
    """Capitals and ? need no escape here, since a pattern has no classes and no operators."""
    written = (letter if letter.isupper() or letter == "?" else escape(letter) for letter in text)
    return "".join(written) or EMPTY


def write_pattern(pattern: str) -> str:
    parts = (
        str(SLOTS.index(part) + 1) if part in SLOTS else write_letters(part) for part in pattern
    )
    return "".join(parts) or EMPTY


def read_pattern(field: str) -> str:
    def symbol(match: re.Match[str]) -> str:
        return match[1] or (SLOTS[int(match[2]) - 1] if match[2] else " ")

    return "" if field == EMPTY else re.sub(rf"\\(.)|([1-9])|{SPACE}", symbol, field)


def write_template(base: str, template: str) -> str:
    """`1e2e3>1o3` is a stem with the alternant that the word has."""
    return ">".join(
        map(write_pattern, [base, template] if base not in ("", template) else [template])
    )


def read_template(field: str) -> list[str]:
    return list(map(read_pattern, re.findall(r"(?:\\.?|[^\\>])+", field)))


def write_root(root: Root) -> str:
    return "-".join(map(write_pattern, root))


def read_root(field: str) -> Root:
    return tuple(map(read_pattern, field.split("-")))
