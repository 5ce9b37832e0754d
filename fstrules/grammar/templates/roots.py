"""roots.txt: the classes of roots, how often each radical occurs, and the listed lemmas.

A class links roots to lemmas: by `1-2-3 -> 1e2e3e`, the root s-b-r has the lemma *sebere*. In go
the lines of the file; out come the classes, and what each radical costs in a guessed root.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import Line, split_count, unescape
from fstrules.grammar.smoothing import smoothed
from fstrules.grammar.templates.decision_list import split_rule
from fstrules.grammar.templates.patterns import (
    SLOTS,
    Root,
    fill,
    read_pattern,
    read_root,
    slots_of,
    vowel_pattern,
    write_letters,
    write_pattern,
)

ROOTS_FILE = "roots.txt"
POSITIONS = ("first", "middle", "last")
# Each radical that a transducer must remember multiplies its states by the number of letters.
MAX_REMEMBERED = 2
# Unless [smoothing] says otherwise, the wider counts weigh as much as so many roots.
_DEFAULT_SMOOTHING = 15.0
# The chance of a letter before any count, as in an alphabet of some thirty consonants.
_UNSEEN_RADICAL = 0.03


@dataclass(frozen=True)
class RootClass:
    """Roots such as `1-2-?`, some radicals fixed and some free, and the pattern of their lemmas."""

    root: Root
    lemma: str
    count: float = field(default=1, compare=False)
    line: Line | None = field(default=None, compare=False)

    def fixed(self) -> tuple[str, ...]:
        """The radicals that are not free, as conditions: `3=y`, or `3=2` for a repeated one."""
        return tuple(
            f"{place + 1}={write_pattern(radical)}"
            for place, radical in enumerate(self.root)
            if radical != SLOTS[place]
        )

    def name(self) -> str:
        return f"class={write_pattern(self.lemma)}"

    def traits(self, vowels: Collection[str]) -> tuple[str, ...]:
        """The conditions that rules can put on this class."""
        pattern = write_letters(vowel_pattern(self.lemma, vowels))
        lacking = (
            f"lacks={place}"
            for place, radical in enumerate(self.root, 1)
            if self.lemma.count(radical) < self.root[:place].count(radical)
        )
        return (
            *lacking,
            *self.fixed(),
            self.name(),
            f"vowels={pattern}",
            f"radicals={len(self.root)}",
        )

    def takes(self, template: str) -> bool:
        """Whether a template shows each free radical, and names none that the root lacks."""
        stem = fill(template, self.root)
        return slots_of(stem) == slots_of(self.root) and slots_of(template) <= set(
            SLOTS[: len(self.root)]
        )

    def position(self, slot: str) -> int:
        """The index into POSITIONS of a free radical."""
        return 0 if slot == SLOTS[0] else 2 if slot == SLOTS[len(self.root) - 1] else 1

    def holds(self, lemma: str, root: Root) -> bool:
        return (
            len(root) == len(self.root)
            and tuple(fill(radical, root) for radical in self.root) == root
            and fill(self.lemma, root) == lemma
        )


@dataclass(frozen=True)
class Lemma:
    text: str
    root: Root
    root_class: RootClass
    line: Line | None = None


def lemma_trait(lemma: str) -> str:
    return f"lemma={write_letters(lemma)}"


class Roots:
    """`counts` has, for the roots with each fixed radical (or none), their other radicals."""

    def __init__(
        self,
        classes: list[RootClass],
        counts: dict[str, list[Counter[str]]],
        lemmas: list[Lemma],
        smoothing: float,
    ) -> None:
        self._smoothing = smoothing
        self.classes, self.lemmas, self._counts = classes, lemmas, counts
        self._by_position = [_pooled(counts, counts, at) for at in range(len(POSITIONS))]
        self._anywhere = sum(self._by_position, Counter[str]())
        self.radicals = frozenset(r for table in counts.values() for row in table for r in row)

    def unlike(self, found: RootClass) -> dict[str, str]:
        """Slots that may not repeat an earlier one, because another class takes such lemmas."""
        return {
            later: earlier
            for earlier, later in pairwise(sorted(slots_of(found.root)))
            if RootClass(
                tuple(radical.replace(later, earlier) for radical in found.root),
                found.lemma.replace(later, earlier),
            )
            in self.classes
        }

    def radical_costs(
        self, found: RootClass, slot: str, radicals: Iterable[str]
    ) -> dict[str, float]:
        """From the counts in like roots, smoothed towards all roots, and then all positions."""
        position = found.position(slot)
        alike = _pooled(self._counts, found.fixed() or [""], position)
        chances = dict.fromkeys(radicals, _UNSEEN_RADICAL)
        for counts in (self._anywhere, self._by_position[position], alike):
            total = counts.total()
            for radical, wider in chances.items():
                chances[radical] = smoothed(counts[radical], total, wider, self._smoothing)
        return {radical: -math.log(chance) for radical, chance in chances.items()}


def _pooled(counts: dict[str, list[Counter[str]]], kinds: Iterable[str], at: int) -> Counter[str]:
    return sum((counts[kind][at] for kind in kinds if kind in counts), Counter[str]())


def class_of(lemma: str, root: Root, classes: Iterable[RootClass]) -> RootClass | None:
    """Of the classes that hold a lemma, the one with the fewest free radicals."""
    holding = (found for found in classes if found.holds(lemma, root))
    return min(holding, key=lambda found: len(slots_of(found.root)), default=None)


def remembered(pattern: str) -> int:
    """The most radicals that must be kept in mind at once to spell a pattern in slot order."""
    slots = [part for part in pattern if part in SLOTS]
    return max(
        (
            len({s for s in slots[at + 1 :] if s <= max(slots[: at + 1])})
            for at in range(len(slots))
        ),
        default=0,
    )


def check_repeats(pattern: str, line: Line) -> None:
    if remembered(pattern) > MAX_REMEMBERED:
        cause = f"repeats or reorders more than {MAX_REMEMBERED} radicals at once, the limit"
        raise line.place.error(f"{write_pattern(pattern)} {cause}")


def read_roots(sections: dict[str, list[Line]]) -> Roots:
    classes = [_read_class(line) for line in sections["classes"]]
    kinds = ["", *(kind for found in classes for kind in found.fixed())]
    counts = {}
    for header, lines in sections.items():
        name, _, kind = header.partition(" ")
        if name == "radicals":
            if kind not in kinds:
                raise lines[0].header_place.error(f"no class has {kind}{suggestion(kind, kinds)}")
            counts[kind] = _read_radicals(lines)
    lemmas = [_read_lemma(line, classes) for line in sections["lemmas"]]
    return Roots(classes, counts, lemmas, _read_smoothing(sections["smoothing"]))


def _read_smoothing(lines: list[Line]) -> float:
    smoothing = _DEFAULT_SMOOTHING
    for line in lines:
        fields, count = split_count(line)
        if tuple(fields) != ("roots",) or not count:
            raise line.place.error("expected 'roots' and a count, such as 'roots 60'")
        smoothing = count
    return smoothing


def _read_radicals(lines: list[Line]) -> list[Counter[str]]:
    table = [Counter[str]() for _ in POSITIONS]
    for line in lines:
        radical, *counts = line.fields
        if len(counts) != len(table) or not all(re.fullmatch("[0-9]{1,15}", n) for n in counts):
            raise line.place.error("expected a radical and three whole counts, such as 'b 4 0 2'")
        if not unescape(radical) or unescape(radical) in table[0]:
            raise line.place.error(f"the radical {radical} is empty or listed twice")
        for column, count in zip(table, counts, strict=True):
            column[unescape(radical)] = int(count)
    return table


def _read_class(line: Line) -> RootClass:
    example = "1-2-3 -> 1e2e3e 12"
    before, pattern, count = split_rule(line, example)
    root, lemma = read_root(before[0]), read_pattern(pattern)
    if len(before) != 1 or not lemma or len(root) > len(SLOTS):
        raise line.place.error(f"expected a root of 1 to 9 radicals and a lemma, as in '{example}'")
    for place, radical in enumerate(root):
        free = radical in tuple(SLOTS[: place + 1]) and root[SLOTS.index(radical)] == radical
        if not radical or (slots_of(radical) and not free):
            cause = f"radical {place + 1} must be a letter, {place + 1}, or an earlier free radical"
            raise line.place.error(f"{cause}; put - between radicals")
    if slots_of(lemma) != slots_of(root):
        raise line.place.error(f"{pattern} must have the same digits as the root {before[0]}")
    check_repeats(lemma, line)
    return RootClass(root, lemma, count or 1, line)


def _read_lemma(line: Line, classes: list[RootClass]) -> Lemma:
    if len(line.fields) != 2:
        raise line.place.error("expected a lemma and its root, such as 'sebere s-b-r'")
    lemma, root = unescape(line.fields[0]), tuple(map(unescape, line.fields[1].split("-")))
    root_class = class_of(lemma, root, classes) if all(root) else None
    if root_class is None:
        raise line.place.error(f"no line under [classes] makes {lemma} from {line.fields[1]}")
    return Lemma(lemma, root, root_class, line)
