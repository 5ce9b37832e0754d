"""What the label columns of AT&T text mean, which depends on the tool that printed them.

The distinct labels of a file go in, and the symbols and weight of each come out:

    0 1 ε <n>    lt-print             reads nothing; in a Greek analyser from HFST, reads ε
    0 1 a 0.5    fstprint --acceptor  reads and writes a, at a weight of 0.5
    0 1 97 98    fstprint             refused: without the symbol tables, numbers mean nothing
"""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fstrules.formats.errors import FstrulesError, quoted
from fstrules.formats.notice import notice
from fstrules.interop.names import read_symbol

_LARGEST_WEIGHT = float(np.finfo(np.float32).max)
_LTTOOLBOX_EPSILON = "ε"
_GREEK_LETTER = re.compile("[\u0386-\u03ce\u1f00-\u1fff]")
# Half of the alphabet. Dictionaries of other languages have a few Greek letters, as in α-particle.
_LETTERS_OF_GREEK = 12
_INTEGER = re.compile("[0-9]+")
_WEIGHT = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?|Infinity")
# HFST and lttoolbox give every weight six decimals, and never print a label as a number.
_FIXED_POINT_END = ".000000"


class Label(NamedTuple):
    input: str
    output: str
    weight: float = 0.0


class Labels:
    """The distinct third and fourth fields of a file's arcs, and the marks of its printer."""

    def __init__(self) -> None:
        self.numbers: dict[tuple[str, ...], int] = {}
        self.has_fifth_field = False
        self.has_fixed_point = False
        self.has_closing_tab = False  # only lt-print ends its arcs so

    def number(self, fields: list[str], line: str) -> int:
        if len(fields) > 4:
            self.has_fifth_field = True
            self.has_fixed_point = self.has_fixed_point or fields[4].endswith(_FIXED_POINT_END)
        self.has_closing_tab = self.has_closing_tab or line[-1] == "\t"
        return self.numbers.setdefault(tuple(fields[2:4]), len(self.numbers))


def read_weight(field: str) -> float:
    try:
        weight = float(field)
    except ValueError:
        weight = math.nan
    if not (abs(weight) <= _LARGEST_WEIGHT or weight == math.inf):
        raise ValueError(f"{quoted(field)} is not a weight")
    return weight


def meanings(labels: Labels, path: Path, hfst_names: bool) -> list[Label]:
    """What each of the labels stands for, in the order of their numbers."""
    if not hfst_names and _is_weighted_acceptor(labels, path):
        named = [Label(name, name, _acceptor_weight(rest, path)) for name, *rest in labels.numbers]
    else:
        named = [Label(fields[0], fields[-1]) for fields in labels.numbers]
    names = {name for label in named for name in (label.input, label.output)}
    symbols = {name: read_symbol(name) for name in names}
    if not hfst_names:
        if not labels.has_fixed_point:
            _refuse_numbers(named, path)
        if _LTTOOLBOX_EPSILON in names and _writes_epsilon_so(symbols, labels, path):
            symbols[_LTTOOLBOX_EPSILON] = ""
    return [Label(symbols[label.input], symbols[label.output], label.weight) for label in named]


def _acceptor_weight(fields: list[str], path: Path) -> float:
    try:
        return read_weight(fields[0]) if fields else 0.0
    except ValueError as error:
        raise FstrulesError(str(error), path) from None


def _is_weighted_acceptor(labels: Labels, path: Path) -> bool:
    """Whether the fourth field is a weight. fstprint leaves out a weight of 0."""
    fourths = {fields[1] for fields in labels.numbers if len(fields) == 2}
    if labels.has_fifth_field or not fourths or not all(map(_WEIGHT.fullmatch, fourths)):
        return False
    has_three_fields = any(len(fields) == 1 for fields in labels.numbers)
    if has_three_fields or not all(map(_INTEGER.fullmatch, fourths)):
        return True
    if "0" in fourths or all(_INTEGER.fullmatch(fields[0]) for fields in labels.numbers):
        return False
    if all(len(fourth) == 1 for fourth in fourths):
        notice("the fourth column is read as digits to write; for weights, write 2 as 2.0", path)
        return False
    notice("the fourth column is read as the weights of an acceptor, not as numeric labels", path)
    return True


def _refuse_numbers(named: list[Label], path: Path) -> None:
    """Digits are letters too, but no analyser has only digits, or symbols such as 97."""
    sides = [{label.input for label in named}, {label.output for label in named}]
    numeric = [side for side in sides if side and all(map(_INTEGER.fullmatch, side))]
    if len(numeric) == len(sides) or any(len(name) > 1 for side in numeric for name in side):
        cause = (
            "the labels are numbers, so the symbol tables are missing; "
            "print it with fstprint --isymbols=FILE --osymbols=FILE"
        )
        raise FstrulesError(cause, path)


def _writes_epsilon_so(symbols: dict[str, str], labels: Labels, path: Path) -> bool:
    """Whether the file writes epsilon as `ε`. If not, that is the Greek letter."""
    if "" in symbols.values():
        return False
    greek = {s for s in symbols.values() if _GREEK_LETTER.fullmatch(s)} - {_LTTOOLBOX_EPSILON}
    if not labels.has_closing_tab:
        if not greek:
            notice("ε is read as the empty symbol, since the file has no other name for that", path)
        return not greek
    advice = "give the binary itself, or print it with lt-print -H"
    if len(greek) >= _LETTERS_OF_GREEK:
        raise FstrulesError(f"ε is both the empty symbol and a Greek letter here; {advice}", path)
    if greek:
        notice(f"ε is read as the empty symbol; if it is also a Greek letter, {advice}", path)
    return True
