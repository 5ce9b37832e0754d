"""Where a form differs from its lemma: at the front, inside, and at the end.

In go two words; out come the stretches between the letters that they share. For *Baum* and
*Bäume* these are nothing at the front, `a -> ä` inside, and `ε -> e` at the end.
"""

import unicodedata
from functools import cache
from typing import NamedTuple

from fstrules.grammar.alignment import Scores, align, shared_end, shared_start
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit

# The scores of an alignment, chosen on the SIGMORPHON tables of the sweep.
# What two equal letters that face each other are worth in an alignment.
SAME_LETTER = 2.0
# A letter and its accented twin are more likely one letter changed than two that meet by chance.
RELATED_LETTERS = 0.6
# Vowels alternate more readily than consonants do.
BOTH_VOWELS = -0.4
# Any other two letters.
UNLIKE_LETTERS = -1.4
# A letter that faces none. Two gaps cost more than one unlike pair.
GAP = -1.3
# The price of letters before the aligned part, unless they are whole words.
FRONT = 1.2
# The price of each such letter, which makes the earlier of two like alignments win.
FRONT_LETTER = 0.1

# The grade and secondary stages make one inner change each.
INNER_CHANGES = 2
# Inner changes make a word at most so much longer, so letters further on are the ending.
MOST_INSERTED = 3
# Aligning takes time by the square of the length.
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
        if edit is not NO_CHANGE:
            if not edit.fits(word):
                return None
            word = edit.apply(word)
    return word


class Comparer:
    """Compares words, and remembers what it found: most pairs end like others."""

    def __init__(self, vowels: frozenset[str]) -> None:
        self.vowels = vowels
        self._score = cache(self._letter_score)
        self._rest_changes = cache(self._changes_of_rest)
        self._rest_differences = cache(self.differences)

    def changes(self, word: str, variant: str) -> Changes:
        """The edits from a word to a variant that starts alike."""
        shared = shared_start(word, variant)
        return self._rest_changes(word[shared:], variant[shared:])

    def differences(self, word: str, variant: str, may_shift: bool = False) -> list[Difference]:
        """The first lies before the best alignment and the last after it; both may be empty.

        With `may_shift`, the alignment need not start where the words do.
        """
        if set(word).isdisjoint(variant):
            return [Difference(0, 0, 0, 0), Difference(0, len(word), 0, len(variant))]

        def skipped(i: int, j: int) -> float:
            broken = (i > 0) + (variant[j - 1 : j] not in " ")
            return -FRONT * broken - FRONT_LETTER * (2 * i + (j > 0))

        score = self._score
        scores = Scores(
            pair=lambda i, j: score(word[i], variant[j]),
            deletion=lambda i: GAP,
            insertion=lambda j: GAP,
            skipped_start=skipped if may_shift else None,
            open_end=True,
        )
        i, j, steps = align(word[:LONGEST_ALIGNED], variant[:LONGEST_ALIGNED], scores)
        differences = [Difference(0, i, 0, j)]
        for next_i, next_j in steps:
            if next_i is not None and next_j is not None and word[next_i] == variant[next_j]:
                if (next_i, next_j) != (i, j):
                    differences.append(Difference(i, next_i, j, next_j))
                i, j = next_i + 1, next_j + 1
        return [*differences, Difference(i, len(word), j, len(variant))]

    def _changes_of_rest(self, old: str, new: str) -> Changes:
        _, *inner, end = self._rest_differences(old, new[: len(old) + MOST_INSERTED])
        if len(inner) > INNER_CHANGES:
            end = inner[INNER_CHANGES]
        edits = [Edit.of(0, old[end.start :], new[end.variant_start :])]
        for each in reversed(inner[:INNER_CHANGES]):
            source, target = old[each.start : each.end], new[each.variant_start : each.variant_end]
            edits.append(Edit(len(new) - each.variant_end, source, target))
        return tuple(edits + [NO_CHANGE] * (1 + INNER_CHANGES - len(edits)))

    def _letter_score(self, one: str, other: str) -> float:
        if one == other:
            return SAME_LETTER
        if _family(one) == _family(other):
            return RELATED_LETTERS
        return BOTH_VOWELS if one in self.vowels and other in self.vowels else UNLIKE_LETTERS


def _family(letter: str) -> str:
    """The same for a letter with any accent, and for a syllable sign with any vowel."""
    name = unicodedata.name(unicodedata.normalize("NFD", letter)[0].lower()[0], letter)
    return name.rstrip("AEIOU").removesuffix("W") if " SYLLAB" in name else name


def front_edit(word: str, variant: str) -> Edit:
    """The one edit between two words, counted from their start as prefix rules count."""
    shared = shared_end(word, variant)
    old, new = word[: len(word) - shared], variant[: len(variant) - shared]
    kept = shared_start(old, new)
    return Edit.of(kept, old[kept:][::-1], new[kept:][::-1])
