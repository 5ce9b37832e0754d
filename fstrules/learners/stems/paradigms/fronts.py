"""Divide the difference between a lemma and its form into that at the front and the rest.

In go the cells of a word class; out comes each row with the start that its form changes. Hebrew
*katav* and *yixtov* align on k, t and v. The vowel before t is best counted from the front, and
that after it from the end, so the front is `ka -> yix`.

A letter of the lemma, its pivot, divides the two. Which letter that is differs from language to
language, so each way to find it is tried, and the one that leaves the fewest kinds of change holds.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import NamedTuple

from fstrules.grammar.stems.differences import INNER_CHANGES, Comparer, Difference
from fstrules.learners.stems.paradigms.frames import Cells, Tags

# A run of so many letters that lemma and form share is no coincidence.
SHARED_RUN = 3
# The stages look for an inner change only so far from the end.
INNER_REACH = 6
# A single letter that is moved to the end is rather an ending.
SHORTEST_PARTICLE = 2
# The pivot is looked for among the last so many syllables and consonants.
DEEPEST_PIVOT = 3
# Rules for the end have more evidence, since all cells share them, so a pivot must save this share.
LEAST_SAVING = 0.03

# The place of the pivot in a lemma; -1 if it has none.
Pivot = Callable[[str], int]


class Row(NamedTuple):
    """A form with its particle put back, and the start of the lemma as it is and as it becomes."""

    lemma: str
    form: str
    particle: str
    old: str
    new: str

    @property
    def restored(self) -> str:
        """The form with the lemma's own start."""
        return self.old + self.form[len(self.new) :]


class _Aligned(NamedTuple):
    """`differences` has that before the alignment, and the inner ones."""

    lemma: str
    form: str
    particle: str
    differences: list[Difference]


def rows_with_fronts(cells: Cells, comparer: Comparer) -> dict[Tags, list[Row]]:
    aligned_pair = cache(partial(_aligned, comparer=comparer))
    aligned = {tags: [aligned_pair(*pair) for pair in pairs] for tags, pairs in cells.items()}
    pivot = _best_pivot(aligned, comparer.vowels)

    def row(each: _Aligned) -> Row:
        last = each.differences[_last_at_front(each, pivot)]
        old, new = each.lemma[: last.end], each.form[: last.variant_end]
        return Row(each.lemma, each.form, each.particle, old, new)

    return {tags: list(map(row, each)) for tags, each in aligned.items()}


def _aligned(lemma: str, form: str, comparer: Comparer) -> _Aligned:
    rest, _, particle = form.rpartition(" ")
    is_moved = lemma.startswith(particle) and SHORTEST_PARTICLE <= len(particle) < len(lemma) - 2
    if is_moved and rest and not rest.startswith(particle) and " " not in lemma:
        return _Aligned(lemma, particle + rest, particle, [Difference(0, 0, 0, 0)])
    # Most forms hold most of their lemma unchanged, which saves the alignment.
    body = lemma[: max(len(lemma) - SHARED_RUN, SHARED_RUN)]
    if form.count(body) == 1:
        return _Aligned(lemma, form, "", [Difference(0, 0, 0, form.index(body))])
    return _Aligned(lemma, form, "", comparer.differences(lemma, form, may_shift=True)[:-1])


def _last_at_front(aligned: _Aligned, pivot: Pivot) -> int:
    """The number of the last difference that is a matter of the front."""
    differences = aligned.differences
    for number in range(len(differences) - 1, 0, -1):
        each = differences[number]
        # Several letters put in far from the end are a prefix after a particle: op-ge-beld.
        is_infix = each.start == each.end and each.variant_end - each.variant_start > 1
        is_far = len(aligned.lemma) - each.end >= (SHARED_RUN if is_infix else INNER_REACH)
        is_surplus = len(differences) - number > INNER_CHANGES
        if is_far or is_surplus or each.start <= pivot(aligned.lemma):
            return number
    return 0


def _best_pivot(aligned: Mapping[Tags, list[_Aligned]], vowels: frozenset[str]) -> Pivot:
    def kinds_of_change(pivot: Pivot) -> int:
        return len(
            {
                (tags, *change)
                for tags, rows in aligned.items()
                for each in rows
                for change in _inner_changes(each, pivot)
            }
        )

    def none(lemma: str) -> int:
        return -1

    pivots = [
        cache(partial(find, vowels=vowels, rank=rank))
        for find in (_before_syllable, _consonant)
        for rank in range(1, DEEPEST_PIVOT + 1)
    ]
    best = min(pivots, key=kinds_of_change)
    return best if kinds_of_change(best) < (1 - LEAST_SAVING) * kinds_of_change(none) else none


def _inner_changes(aligned: _Aligned, pivot: Pivot) -> Iterator[tuple[int, str, str]]:
    """Each with its place: counted from the start at the front, and negative from the end."""
    last = _last_at_front(aligned, pivot)
    for number, each in enumerate(aligned.differences[1:], 1):
        place = each.start if number <= last else each.end - len(aligned.lemma) - 1
        old = aligned.lemma[each.start : each.end]
        yield place, old, aligned.form[each.variant_start : each.variant_end]


def _before_syllable(lemma: str, vowels: frozenset[str], rank: int) -> int:
    """The letter before the last run of vowels, or before the last but one, and so on."""
    places = [
        at for at in range(len(lemma) - 1) if lemma[at] not in vowels and lemma[at + 1] in vowels
    ]
    return places[-rank] if len(places) >= rank else -1


def _consonant(lemma: str, vowels: frozenset[str], rank: int) -> int:
    """The last consonant, or the last but one, and so on."""
    places = [at for at, letter in enumerate(lemma) if letter.isalpha() and letter not in vowels]
    return places[-rank] if len(places) >= rank else -1
