"""Kuusik's decision list: phonological patterns that name the class of a stem change.

In go a stem, its variant and the place where they first differ; out comes the class of the first
pattern that covers them. `(C1C1) : (C1W)` covers kanna-kana, so that change is of class 4.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from fstrules.grammar.notation import EDGE, Line, Place, escape, split_count, unescape
from fstrules.grammar.sounds import ANY, Sounds

DECISION_LIST_FILE = "decision-list.txt"
# Classes 1 to 6 are changes of grade. This last one is what remains when no pattern covers a pair.
STEM_END = 7
CLASSES = {
    1: "deletion of one letter",
    2: "insertion of one letter",
    3: "one letter for another",
    4: "two letters become one",
    5: "one letter becomes two",
    6: "two letters for two others",
    STEM_END: "change of the stem's end",
}

_ELEMENT = re.compile(r"[A-Z][1-9]?|\\.|[^():\\0-9]")
_SIDE = rf"([A-Z#]*)\(((?:{_ELEMENT.pattern}){{1,2}})\)([A-Z#]*)"
_PATTERN = re.compile(f"{_SIDE}:{_SIDE}")
_PREAMBLE = """\
; The first pattern that covers a pair gives the class of its change.
; A pattern is stem : variant, with the changing sounds in brackets. An index tells equal
; letters (Q1Q1) from different ones (Q1 : Q2), and # is the edge of the word.
; The count is the pattern's cover among the tagged examples.
"""


class Site(NamedTuple):
    """Two stem variants, and the position of the changing sound in them."""

    stem: str
    variant: str
    position: int

    @property
    def span(self) -> tuple[int, int]:
        """The changing sound, with its twin if either variant doubles it."""
        stem, variant, at = self
        if at and stem[at - 1] == variant[at - 1] in (stem[at : at + 1], variant[at : at + 1]):
            return at - 1, at + 1
        if _is_doubled(stem, at) or _is_doubled(variant, at):
            return at, at + 2
        return at, at + 1


class Side(NamedTuple):
    """One string of a pattern, in class names. Only the core has indices or plain letters."""

    left: tuple[str, ...]
    core: tuple[str, ...]
    right: tuple[str, ...]

    def __str__(self) -> str:
        return f"{''.join(self.left)}({''.join(self.core)}){''.join(self.right)}"


class Pattern(NamedTuple):
    stem: Side
    variant: Side

    def __str__(self) -> str:
        return f"{self.stem} : {self.variant}"

    @property
    def width(self) -> int:
        return max(sum(map(len, side)) for side in self)

    def covers_core(self, letters: tuple[str, ...], sounds: Sounds) -> bool:
        elements = self.stem.core + self.variant.core
        if len(elements) != len(letters):
            return False
        bound = set()
        for element, letter in zip(elements, letters, strict=True):
            if is_letter(element):
                if unescape(element) != letter:
                    return False
            elif not _is_member(letter, element[0], sounds):
                return False
            elif element[1:]:
                bound.add((element, letter))
        # Within a class, indices and letters must pair off one to one.
        indices = {element for element, _ in bound}
        return len(bound) == len(indices) == len({(name[0], letter) for name, letter in bound})

    def covers_context(self, site: Site, span: tuple[int, int], sounds: Sounds) -> bool:
        start, end = span
        for side, word in (self.stem, site.stem), (self.variant, site.variant):
            for names, first in (side.right, end), (side.left, start - len(side.left)):
                for at, name in enumerate(names, first):
                    if not _is_member(word[at : at + 1] if at >= 0 else "", name, sounds):
                        return False
        return True


@dataclass(frozen=True)
class Clause:
    """If the pattern covers a pair, its change is of class `kind`."""

    pattern: Pattern
    kind: int
    cover: float | None = None
    examples: str = ""
    place: Place = field(default_factory=Place, compare=False)


class DecisionList:
    def __init__(self, clauses: Iterable[Clause], sounds: Sounds) -> None:
        self.clauses = tuple(clauses)
        self._sounds = sounds
        self._by_core: dict[tuple[str, ...], list[Clause]] = {}

    def classify(self, site: Site) -> int:
        span = site.span
        core = core_letters(site, span)
        if core not in self._by_core:
            self._by_core[core] = [
                clause for clause in self.clauses if clause.pattern.covers_core(core, self._sounds)
            ]
        for clause in self._by_core[core]:
            if clause.pattern.covers_context(site, span, self._sounds):
                return clause.kind
        return STEM_END

    def text(self) -> str:
        return _PREAMBLE + "".join(f"{line.rstrip()}\n" for line in self._lines())

    def _lines(self) -> Iterator[str]:
        width = max((len(str(side)) for c in self.clauses for side in c.pattern), default=0)
        kind = None
        for clause in self.clauses:
            if clause.kind != kind:
                kind = clause.kind
                yield f"\n[class {kind}]  ; {CLASSES[kind]}"
            stem, variant = (str(side).ljust(width) for side in clause.pattern)
            cover = f"{clause.cover:g}" if clause.cover else ""
            comment = f"; {clause.examples}" if clause.examples else ""
            yield f"{stem} : {variant} {cover:>4}  {comment}"
        yield f"\n; Otherwise class {STEM_END}: {CLASSES[STEM_END]}."


def read_decision_list(lines: Iterable[Line], sounds: Sounds) -> DecisionList:
    return DecisionList((_read_clause(line, sounds) for line in lines), sounds)


def core_letters(site: Site, span: tuple[int, int]) -> tuple[str, ...]:
    """The changing letters of the stem, then of the variant; past a word's end they are empty."""
    return tuple(word[at : at + 1] for word in site[:2] for at in range(*span))


def spell(letter: str) -> str:
    """The element of a pattern that stands for just this letter, or for the lack of one."""
    return escape(letter).replace(":", "\\:") or EDGE


def is_letter(element: str) -> bool:
    return element != EDGE and not "A" <= element[0] <= "Z"


def _is_doubled(word: str, at: int) -> bool:
    return at + 1 < len(word) and word[at] == word[at + 1]


def _is_member(letter: str, name: str, sounds: Sounds) -> bool:
    if not letter or name == EDGE:
        return not letter and name == EDGE
    return name == ANY or letter in sounds.letters[name]


def _read_clause(line: Line, sounds: Sounds) -> Clause:
    kind = next((kind for kind in CLASSES if line.header == ("class", str(kind))), None)
    if kind is None:
        place = line.header_place if line.header else line.place
        raise place.error("patterns stand under a header from [class 1] to [class 7]")
    fields, cover = split_count(line)
    match = _PATTERN.fullmatch("".join(fields))
    if match is None:
        raise line.place.error("expected a pattern such as 'W(Q1Q1) : W(Q1W)'")
    parts = [tuple(_ELEMENT.findall(part)) for part in match.groups()]
    pattern = Pattern(Side(*parts[:3]), Side(*parts[3:]))
    if len(pattern.stem.core) != len(pattern.variant.core):
        raise line.place.error("both brackets must hold the same number of sounds")
    for name in (element[0] for part in parts for element in part if not is_letter(element)):
        if name != EDGE and name not in sounds.letters:
            raise line.place.error(f"no sound class {name} is defined")
    return Clause(pattern, kind, cover, line.comment, line.place)
