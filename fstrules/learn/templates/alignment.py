"""Find the radicals in a word: each is there, perhaps twice, or changed, or gone."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass

from fstrules.grammar.templates.patterns import SLOTS, Root
from fstrules.learn.alignment import shared_end
from fstrules.learn.templates.voting import Part, chance_of, vote

_MAX_READINGS = 40
_KEPT, _GONE, _CHANGED = 0.9, 0.05, 0.02


@dataclass(frozen=True)
class Alignment:
    """A word as a pattern, and what each radical looks like in it (empty if it is gone)."""

    pattern: str
    surfaces: Root


def split_core(pattern: str) -> tuple[str, str, str]:
    """What comes before the first radical, the stretch to the last one, and the rest."""
    places = [at for at, part in enumerate(pattern) if part in SLOTS] or [0, len(pattern) - 1]
    return pattern[: places[0]], pattern[places[0] : places[-1] + 1], pattern[places[-1] + 1 :]


def align(
    words: Sequence[tuple[str, Root, Hashable, str]], vowels: Collection[str]
) -> list[Alignment]:
    """Align each (word, root, cell, lemma pattern). Cells share affixes, and patterns cores."""
    readings = [_readings(word, root, vowels) for word, root, _, _ in words]
    readings = _without_chance_repeats(readings, [kind for *_, kind in words])
    parts = (
        [list(_parts(reading, *word[1:], vowels)) for reading in found]
        for word, found in zip(words, readings, strict=True)
    )
    chosen = vote(parts, [root for _, root, _, _ in words])
    return [found[index] for found, index in zip(readings, chosen, strict=True)]


def _without_chance_repeats(
    readings: list[list[Alignment]], kinds: list[str]
) -> list[list[Alignment]]:
    """A radical that the lemma has once is repeated only if different letters show that core."""

    def repeats(reading: Alignment, kind: str) -> Iterator[tuple[Hashable, str]]:
        for slot, surface in zip(SLOTS, reading.surfaces, strict=False):
            if reading.pattern.count(slot) > 1 >= kind.count(slot):
                yield (kind, split_core(reading.pattern)[1], slot), surface

    letters = defaultdict(set)
    for found, kind in zip(readings, kinds, strict=True):
        for reading in found:
            for core, letter in repeats(reading, kind):
                letters[core].add(letter)
    return [
        [r for r in found if all(len(letters[core]) > 1 for core, _ in repeats(r, kind))] or found
        for found, kind in zip(readings, kinds, strict=True)
    ]


def _parts(
    reading: Alignment, root: Root, cell: Hashable, kind: str, vowels: Collection[str]
) -> Iterator[Part]:
    head, core, tail = split_core(reading.pattern)
    # What the lemma too has before its radicals, as in a derived stem, says nothing of the cell.
    head = head[: len(head) - shared_end(head, split_core(kind)[0])]
    yield ("head", cell), head, chance_of(head)
    yield ("tail", cell), tail, chance_of(tail)
    # Where stems differ in their edges, the outermost letters of a cell still agree.
    yield ("first", cell), head[:1], 0.02
    yield ("last", cell), tail[-1:], 0.02
    gone = tuple(r for r, surface in zip(root, reading.surfaces, strict=True) if not surface)
    yield (
        ("core", kind),
        (core, gone),
        math.prod(0.3 if p in SLOTS else 0.1 if p in vowels or p in kind else 0.003 for p in core),
    )
    for place, (radical, surface) in enumerate(zip(root, reading.surfaces, strict=True)):
        chance = _KEPT if surface == radical else _CHANGED if surface else _GONE
        yield ("fate", radical, place), chance, chance
        if chance == _CHANGED:
            yield ("change", radical), surface, 0.1


def _readings(word: str, root: Root, vowels: Collection[str]) -> list[Alignment]:
    """The alignments that lose or change at most one radical more than they must."""
    # least[place][at]: how many of the radicals from `place` on are missing from word[at:].
    least = [[0] * (len(word) + 1) for _ in range(len(root) + 1)]
    for place in reversed(range(len(root))):
        for at in range(len(word) + 1):
            found = word.find(root[place], at)
            least[place][at] = least[place + 1][at] + 1
            if found >= 0:
                least[place][at] = min(least[place][at], least[place + 1][found + len(root[place])])

    # Each partial reading: its faults, the letters used, the pattern, and the surfaces.
    begun: list[tuple[int, int, str, Root]] = [(0, 0, "", ())]
    for place, radical in enumerate(root):
        grown = [
            (faults + (surface != radical), end, pattern + more, (*surfaces, surface))
            for faults, at, pattern, surfaces in begun
            for surface, end, more in _placings(word, at, radical, SLOTS[place], vowels)
            # Of two like radicals, it is the second that is taken to be gone.
            if not (surface and root[place - 1 : place] == (radical,) and not surfaces[-1])
            if faults + (surface != radical) + least[place + 1][end] <= least[0][0] + 1
        ]
        grown.sort(key=lambda reading: reading[0] + least[place + 1][reading[1]])
        begun = grown[:_MAX_READINGS]
    return [Alignment(pattern + word[at:], surfaces) for _, at, pattern, surfaces in begun]


def _placings(
    word: str, at: int, radical: str, slot: str, vowels: Collection[str]
) -> Iterator[tuple[str, int, str]]:
    """A radical's surface, the end of its last occurrence, and the pattern from `at` to there."""
    yield "", at, ""
    for start in range(at, len(word)):
        if word.startswith(radical, start):
            surface = radical
        elif word[start] not in vowels and not word[start].isspace():
            surface = word[start]
        else:
            continue
        end, pattern = start + len(surface), word[at:start] + slot
        yield surface, end, pattern
        # Gemination and reduplication repeat a radical, with at most vowels between.
        while (again := word.find(surface, end)) >= 0 and all(v in vowels for v in word[end:again]):
            end, pattern = again + len(surface), pattern + word[end:again] + slot
            yield surface, end, pattern
