"""Split the affixes of one side into positions, where that shortens their inventory.

In go the parses; out comes what each has in each position. `iyalex`, `aleh` and `ex` become

    iy  al  ex
        al  eh
            ex

Positions are peeled off one at a time, from whichever end of the affixes saves more letters.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from fstrules.grammar.templates.model import Tags
from fstrules.learners.templates import tuning
from fstrules.learners.templates.examples import Parse

# A grammar numbers its positions with one digit, and one peeling may add two.
_MAX_POSITIONS = 8


class CellAffix(NamedTuple):
    """A cell, and one of its affixes as read from the stem outwards."""

    cell: Tags
    text: str

    @classmethod
    def of(cls, parse: Parse, side: str) -> "CellAffix":
        return cls(parse.example.tags, parse.prefix[::-1] if side == "prefix" else parse.suffix)


# What each affix has in one position.
Position = dict[CellAffix, str]


class _Candidate(NamedTuple):
    """A part that could be split off some affixes, and the tags that it would stand for."""

    part: str
    affixes: list[CellAffix]
    tags: Tags


class _Peeling(NamedTuple):
    saving: int  # in letters
    # What a few affixes have before the new position, and that position; neither is empty.
    positions: list[Position]
    rest: Position


def split_positions(parses: Sequence[Parse], side: str) -> list[list[str]]:
    """For each position from the stem outwards, what each parse has there."""
    affixes = [CellAffix.of(parse, side) for parse in parses]
    counts = Counter(affixes)
    rest = {affix: affix.text for affix in counts}
    inner: list[Position] = []
    outer: list[Position] = []
    while len(inner) + len(outer) + 2 < _MAX_POSITIONS:
        near, far = _peel(rest, counts), _peel(_reversed(rest), counts)
        if not near.saving and not far.saving:
            break
        if near.saving > far.saving:
            inner += near.positions
            rest = near.rest
        else:
            outer[:0] = map(_reversed, reversed(far.positions))
            rest = _reversed(far.rest)
    positions = [position for position in (*inner, rest, *outer) if any(position.values())]
    if side == "prefix":
        positions = list(map(_reversed, positions))
    return [[position.get(affix, "") for affix in affixes] for position in positions]


def _reversed(position: Position) -> Position:
    return {affix: text[::-1] for affix, text in position.items()}


def _peel(texts: Position, counts: Counter[CellAffix]) -> _Peeling:
    """Split one position off the start of the texts, taking the part that saves most first."""
    with_tags = defaultdict(list)
    for affix in texts:
        for tags in (*combinations(affix.cell, 1), *combinations(affix.cell, 2)):
            with_tags[tags].append(affix)
    candidates = _candidates(texts, counts, with_tags)

    peeled: Position = {}
    before: Position = {}
    rest, total = dict(texts), 0
    while candidates := [c for c in candidates if peeled.keys().isdisjoint(c.affixes)]:
        cells_with = defaultdict(list)
        for affix, text in rest.items():
            cells_with[text].append(frozenset(affix.cell))
        savings = [_saving(candidate, rest, cells_with) for candidate in candidates]
        if max(savings) < tuning.MIN_SAVING:
            break
        total += max(savings)
        part, affixes, tags = candidates[savings.index(max(savings))]
        for affix in affixes:
            peeled[affix], rest[affix] = part, rest[affix].removeprefix(part)
        # Once `al` is known to go with these tags, it is found inside `iyalex` too.
        for affix in with_tags[tags] if len(part) > 1 else ():
            if affix not in peeled and part in rest[affix]:
                before[affix], peeled[affix], rest[affix] = rest[affix].partition(part)
    return _Peeling(total, [position for position in (before, peeled) if position], rest)


def _candidates(
    texts: Position, counts: Counter[CellAffix], with_tags: dict[Tags, list[CellAffix]]
) -> list[_Candidate]:
    """The starts that most of the cells with some one or two tags have."""
    in_cell: Counter[Tags] = Counter()
    for affix in texts:
        in_cell[affix.cell] += counts[affix]
    candidates = []
    for tags, affixes in with_tags.items():
        # How many cells start so. A cell with several affixes is divided among them.
        cells_starting: dict[str, float] = defaultdict(float)
        for affix in affixes:
            for end in range(1, len(texts[affix]) + 1):
                cells_starting[texts[affix][:end]] += counts[affix] / in_cell[affix.cell]
        needed = tuning.COVERAGE * len({affix.cell for affix in affixes})
        candidates += [
            _Candidate(part, [affix for affix in affixes if texts[affix].startswith(part)], tags)
            for part, cells in cells_starting.items()
            if cells >= needed
        ]
    return candidates


def _saving(
    candidate: _Candidate, texts: Position, cells_with: dict[str, list[frozenset[str]]]
) -> int:
    """By how many letters the list of distinct affixes shrinks if the part is split off.

    What remains of an affix is free if a cell with the same other tags has it already.
    """
    losing = Counter(texts[affix] for affix in candidate.affixes)
    gone = {text for text, count in losing.items() if count == len(cells_with[text])}
    rests, known = set(), set()
    for affix in candidate.affixes:
        rest = texts[affix].removeprefix(candidate.part)
        other_tags = set(affix.cell).difference(candidate.tags)
        rests.add(rest)
        if any(other_tags <= cell for cell in cells_with.get(rest, ())):
            known.add(rest)
    added = [*(rests - (known - gone)), candidate.part]
    return sum(len(text) + 1 for text in gone) - sum(len(text) + 1 for text in added if text)
