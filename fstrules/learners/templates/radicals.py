"""Find the radicals in a word: each is there, perhaps twice, or changed, or gone.

In go words with their roots; out comes each word as a pattern. `tgedyalex`, of the root g-d-l, is
`t1e23alex` with the third radical changed to `y`. By itself it is more like `t1e2ya3ex`, so every
likely placement is kept, and the words then vote for those that they have in common.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from fstrules.grammar.alignment import shared_end
from fstrules.grammar.templates.patterns import SLOTS, Root
from fstrules.learners.templates import tuning
from fstrules.learners.templates.voting import Part, vote

# A word keeps so many placements, those with the fewest faults. Short words have fewer anyway.
_MAX_PLACEMENTS = 40


class Word(NamedTuple):
    text: str
    root: Root
    cell: Hashable  # words of one cell share their affixes
    lemma_pattern: str  # words with one such pattern share their cores


class Placement(NamedTuple):
    """A word as a pattern, and what each radical looks like in it (empty if it is gone)."""

    pattern: str
    surfaces: Root


class Pieces(NamedTuple):
    """A pattern's core reaches from its first radical to its last."""

    before: str
    core: str
    after: str


class _Partial(NamedTuple):
    """A placement of the first few radicals."""

    faults: int  # radicals gone or changed
    end: int  # how many letters of the word it has used
    placement: Placement


def split_core(pattern: str) -> Pieces:
    places = [at for at, part in enumerate(pattern) if part in SLOTS] or [0, len(pattern) - 1]
    start, end = places[0], places[-1] + 1
    return Pieces(pattern[:start], pattern[start:end], pattern[end:])


def place_radicals(words: Sequence[Word], vowels: Collection[str]) -> list[Placement]:
    choices = _without_chance_repeats(words, [_placements(word, vowels) for word in words])
    parts = (
        [list(_parts(placement, word, vowels)) for placement in placements]
        for word, placements in zip(words, choices, strict=True)
    )
    chosen = vote(parts, [word.root for word in words])
    return [placements[index] for placements, index in zip(choices, chosen, strict=True)]


def _without_chance_repeats(
    words: Sequence[Word], choices: list[list[Placement]]
) -> list[list[Placement]]:
    """A radical that the lemma has once is repeated only if different letters show that core."""

    def repeats(placement: Placement, word: Word) -> Iterator[tuple[Hashable, str]]:
        for slot, surface in zip(SLOTS, placement.surfaces, strict=False):
            if placement.pattern.count(slot) > 1 >= word.lemma_pattern.count(slot):
                yield (word.lemma_pattern, split_core(placement.pattern).core, slot), surface

    letters = defaultdict(set)
    for word, placements in zip(words, choices, strict=True):
        for placement in placements:
            for repeat, letter in repeats(placement, word):
                letters[repeat].add(letter)
    return [
        [p for p in placements if all(len(letters[repeat]) > 1 for repeat, _ in repeats(p, word))]
        or placements
        for word, placements in zip(words, choices, strict=True)
    ]


def _parts(placement: Placement, word: Word, vowels: Collection[str]) -> Iterator[Part]:
    """What a placement claims about the word's cell, its class and its radicals."""

    def chance_in_core(symbol: str) -> float:
        if symbol in SLOTS:
            return tuning.SLOT_CHANCE
        return (
            tuning.LETTER_CHANCE
            if symbol in vowels or symbol in word.lemma_pattern
            else tuning.INFIX_CHANCE
        )

    before, core, after = split_core(placement.pattern)
    # What the lemma too has before its radicals, as in a derived stem, says nothing of the cell.
    before = before[: len(before) - shared_end(before, split_core(word.lemma_pattern).before)]
    yield Part(
        ("before", word.cell), before, tuning.AFFIX_END_CHANCE * tuning.LETTER_CHANCE ** len(before)
    )
    yield Part(
        ("after", word.cell), after, tuning.AFFIX_END_CHANCE * tuning.LETTER_CHANCE ** len(after)
    )
    # Where stems differ in their edges, the outermost letters of a cell still agree.
    yield Part(("first", word.cell), before[:1], tuning.OUTERMOST_CHANCE)
    yield Part(("last", word.cell), after[-1:], tuning.OUTERMOST_CHANCE)
    fates = list(zip(word.root, placement.surfaces, strict=True))
    gone = tuple(radical for radical, surface in fates if not surface)
    yield Part(("core", word.lemma_pattern), (core, gone), math.prod(map(chance_in_core, core)))
    for place, (radical, surface) in enumerate(fates):
        if surface == radical:
            yield Part(("fate", radical, place), "kept", tuning.KEPT_CHANCE)
        elif surface:
            yield Part(("fate", radical, place), "changed", tuning.CHANGED_CHANCE)
            yield Part(("change", radical), surface, tuning.LETTER_CHANCE)
        else:
            yield Part(("fate", radical, place), "gone", tuning.GONE_CHANCE)


def _placements(word: Word, vowels: Collection[str]) -> list[Placement]:
    """Those that lose or change at most one radical more than they must."""
    text, root = word.text, word.root
    missing = _least_missing(text, root)
    partials = [_Partial(0, 0, Placement("", ()))]
    for place, radical in enumerate(root):
        longer = [
            _Partial(
                faults + (surface != radical), end, Placement(pattern + more, (*surfaces, surface))
            )
            for faults, at, (pattern, surfaces) in partials
            for surface, end, more in _occurrences(text, at, radical, SLOTS[place], vowels)
            if _can_follow(surfaces, surface, root)
            if faults + (surface != radical) + missing[place + 1][end] <= missing[0][0] + 1
        ]
        longer.sort(key=lambda partial: partial.faults + missing[place + 1][partial.end])
        partials = longer[:_MAX_PLACEMENTS]
    return [Placement(pattern + text[end:], surfaces) for _, end, (pattern, surfaces) in partials]


def _can_follow(earlier: Root, surface: str, root: Root) -> bool:
    """Whether the next radical may look like `surface`, given how the earlier ones look."""
    radical = root[len(earlier)]
    # Of two like radicals, it is the second that is taken to be gone.
    if surface and earlier and not earlier[-1] and root[len(earlier) - 1] == radical:
        return False
    # No radical changes into one that was just taken to be gone: that letter is the other's.
    return surface == radical or (surface, "") not in zip(root, earlier, strict=False)


def _least_missing(text: str, root: Root) -> list[list[int]]:
    """At `[place][at]`: how many of the radicals from `place` on are missing from `text[at:]`."""
    missing = [[0] * (len(text) + 1) for _ in range(len(root) + 1)]
    for place in reversed(range(len(root))):
        later = missing[place + 1]
        for at in range(len(text) + 1):
            missing[place][at] = later[at] + 1
            if (found := text.find(root[place], at)) >= 0:
                missing[place][at] = min(later[at] + 1, later[found + len(root[place])])
    return missing


def _occurrences(
    text: str, at: int, radical: str, slot: str, vowels: Collection[str]
) -> Iterator[tuple[str, int, str]]:
    """A radical's surface, the end of its last occurrence, and the pattern from `at` to there."""
    yield "", at, ""
    for start in range(at, len(text)):
        if text.startswith(radical, start):
            surface = radical
        elif text[start] not in vowels and not text[start].isspace():
            surface = text[start]
        else:
            continue
        end, pattern = start + len(surface), text[at:start] + slot
        yield surface, end, pattern
        # Gemination and reduplication repeat a radical, with at most vowels between.
        while (again := text.find(surface, end)) >= 0 and all(v in vowels for v in text[end:again]):
            end, pattern = again + len(surface), pattern + text[end:again] + slot
            yield surface, end, pattern
