"""Where a form differs from its lemma: at the front, inside, and at the end."""

import unicodedata
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from fstrules.grammar.stems.patterns import NO_CHANGE, Edit

# What two letters that face each other are worth in an alignment, and a letter that faces none.
SAME, RELATED, BOTH_VOWELS, UNLIKE, GAP = 2.0, 0.6, -0.4, -1.4, -1.3
# The price of letters before the aligned part, unless they are whole words, and of each of them.
FRONT, FRONT_LETTER = 1.2, 0.1
# So many shared letters are no coincidence.
ANCHOR = 3
# The grade and secondary stages make one inner change each, and see so many letters.
INNER_CHANGES, INNER_REACH = 2, 6
LONGEST_ALIGNED = 60

# Edits to be made in turn: that of the end, then inner ones from right to left.
Changes = tuple[Edit, ...]


class Difference(NamedTuple):
    """The word has `start:end` where its variant has `variant_start:variant_end`."""

    start: int
    end: int
    variant_start: int
    variant_end: int


def applied(changes: Changes, word: str) -> str | None:
    for edit in changes:
        if not edit.fits(word):
            return None
        word = edit.apply(word)
    return word


class Comparer:
    def __init__(self, vowels: frozenset[str]) -> None:
        self._vowels = vowels
        self._score = cache(self._letter_score)
        self._rest_changes = cache(self._changes_of_rest)

    def changes(self, word: str, variant: str) -> Changes:
        shared = len(commonprefix([word, variant]))
        return self._rest_changes(word[shared:], variant[shared:])

    def fronts(self, lemma: str, form: str) -> tuple[str, str]:
        """The start of the lemma that the form changes, and what the form has in its place."""
        body = lemma[: max(len(lemma) - ANCHOR, ANCHOR)]
        if form.count(body) == 1 and (form.startswith(body) or f" {body}" in form):
            return "", form[: form.index(body)]
        front, *inner, _ = self._differences(lemma, form, may_shift=True)
        for rank, each in enumerate(reversed(inner)):
            after = len(lemma) - each.end
            is_infix = each.start == each.end and each.variant_end - each.variant_start > 1
            if rank >= INNER_CHANGES or after >= (ANCHOR if is_infix else INNER_REACH):
                front = each
                break
        return lemma[: front.end], form[: front.variant_end]

    def _changes_of_rest(self, old: str, new: str) -> Changes:
        _, *inner, end = self._differences(old, new, may_shift=False)
        if len(inner) > INNER_CHANGES:
            end = inner[INNER_CHANGES]._replace(end=len(old), variant_end=len(new))
        edits = [Edit.of(0, old[end.start :], new[end.variant_start :])]
        for each in reversed(inner[:INNER_CHANGES]):
            source, target = old[each.start : each.end], new[each.variant_start : each.variant_end]
            edits.append(Edit(len(new) - each.variant_end, source, target))
        return tuple(edits + [NO_CHANGE] * (1 + INNER_CHANGES - len(edits)))

    def _differences(self, word: str, variant: str, may_shift: bool) -> list[Difference]:
        """The first lies before the best alignment and the last after it; both may be empty."""
        (i, j), same = self._alignment(word[:LONGEST_ALIGNED], variant[:LONGEST_ALIGNED], may_shift)
        differences = [Difference(0, i, 0, j)]
        for next_i, next_j in same:
            if (next_i, next_j) != (i, j):
                differences.append(Difference(i, next_i, j, next_j))
            i, j = next_i + 1, next_j + 1
        return [*differences, Difference(i, len(word), j, len(variant))]

    def _alignment(
        self, word: str, variant: str, may_shift: bool
    ) -> tuple[tuple[int, int], list[tuple[int, int]]]:
        """Where the best local alignment starts, and the places of its equal letters."""
        # For each pair of positions: the best score, and the step that led there.
        best: dict[tuple[int, int], tuple[float, int, int]] = {}
        for i in range(len(word) + 1):
            for j in range(len(variant) + 1):
                ways = [(0.0, 0, 0)] if i == j == 0 else []
                if may_shift and (i or j):
                    skipped = (i > 0) + (variant[j - 1 : j] not in " ")
                    ways.append((-FRONT * skipped - FRONT_LETTER * (2 * i + (j > 0)), 0, 0))
                if i and j:
                    score = self._score(word[i - 1], variant[j - 1])
                    ways.append((best[i - 1, j - 1][0] + score, 1, 1))
                if i:
                    ways.append((best[i - 1, j][0] + GAP, 1, 0))
                if j:
                    ways.append((best[i, j - 1][0] + GAP, 0, 1))
                best[i, j] = max(ways)
        i, j = max(best, key=lambda place: round(best[place][0], 6))
        same = []
        while any(step := best[i, j][1:]):
            i, j = i - step[0], j - step[1]
            if all(step) and word[i] == variant[j]:
                same.append((i, j))
        return (i, j), same[::-1]

    def _letter_score(self, one: str, other: str) -> float:
        if one == other:
            return SAME
        if _family(one) == _family(other):
            return RELATED
        return BOTH_VOWELS if one in self._vowels and other in self._vowels else UNLIKE


def _family(letter: str) -> str:
    """The same for a letter with any accent, and for a syllable sign with any vowel."""
    name = unicodedata.name(unicodedata.normalize("NFD", letter)[0].lower()[0], letter)
    return name.rstrip("AEIOU").removesuffix("W") if " SYLLAB" in name else name


def front_edit(word: str, variant: str) -> Edit:
    """The one edit between two words, counted from their start as prefix rules count."""
    shared = len(commonprefix([word[::-1], variant[::-1]]))
    old, new = word[: len(word) - shared], variant[: len(variant) - shared]
    kept = len(commonprefix([old, new]))
    return Edit.of(kept, old[kept:][::-1], new[kept:][::-1])
