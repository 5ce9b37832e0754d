"""Divide the difference between a lemma and its stem among the three stages.

In go pairs of lemma and stem; out come three edits for each, any of which may be no change:

    end        what happens to the last letters         giella -> giellii
    grade      a change inside the stem                 giellii -> gielii
    secondary  a change that accompanies other changes  gielii -> gilii

Letters alone leave the division open: is werken, werkte the loss of n with a new t inside, or
en -> te? Each pair takes the division whose changes are commonest among the other pairs, as found
by expectation maximisation. A grammar's tagged examples have a say too: Kuusik's recogniser adds
its own division to the candidates, with a head start.

The counts need every division of a pair, so `grammar.alignment.align`, which finds only the best,
cannot serve here.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from math import prod
from typing import NamedTuple

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.smoothing import smoothed
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit

# These were chosen on the same data as those of generalisation/tuning.py.

# The letters that an inner change may take away or put in, as in Sami kt -> vtt.
LONGEST_INNER = 3
# Only so many letters after the first difference are searched for inner changes.
INNER_WINDOW = 7
# Few divisions change after these rounds.
ROUNDS = 4
# The probability of each letter of a change that no pair has shown.
UNSEEN_LETTER = 0.2
# Smoothing: in one slot's estimate of a change, its share in all slots counts as so many stems.
BACKOFF_STEMS = 10
# An inner change is this much likelier than its share, since few stems have the letters for it.
INNER_BOOST = 3
# But it is never likelier than this, so that two changes are less likely than one.
LIKELIEST_INNER = 0.5
# A division with less of a pair's probability than this adds nothing to the counts.
NEGLIGIBLE = 0.01
# The recogniser's division is so many times likelier than the counts alone make it.
RECOGNISER_BOOST = 1000
# A change that is the second inner one in this share of its pairs is secondary in all of them.
SECONDARY_SHARE = 0.25

ALL_SLOTS = ""


class Variant(NamedTuple):
    """The stem that a lemma has in a slot. The slot's first tag is the word class."""

    lemma: str
    slot: str
    stem: str


class Division(NamedTuple):
    """The edit of each stage. Each applies to the result of the one before."""

    end: Edit = NO_CHANGE
    grade: Edit = NO_CHANGE
    secondary: Edit = NO_CHANGE


class _Change(NamedTuple):
    """A change wherever it is made. Doubling is one change whatever the letter: 1 -> 11."""

    is_inner: bool
    source: str
    target: str


class _Case(NamedTuple):
    """A pair less its shared start, but for one letter: city, citie is ty, tie.

    Pairs of one slot with the same case are divided once, and counted together.
    """

    slot: str
    old: str
    new: str
    recognised: Division | None


class _InnerEdit(NamedTuple):
    """A change that starts at `position` of the old letters."""

    position: int
    source: str
    target: str

    @property
    def end(self) -> int:
        return self.position + len(self.source)


def staged(
    variants: Iterable[Variant],
    vowels: frozenset[str] = frozenset(),
    recognise: Callable[[str, str], Division | None] | None = None,
) -> dict[Variant, Division]:
    """The division of each variant. They should be of one word class, since they share counts."""
    cases = {}
    for variant in variants:
        lemma, slot, stem = variant
        # A doubling would repeat the last shared letter.
        start = max(shared_start(lemma, stem) - 1, 0)
        recognised = recognise(lemma, stem) if recognise else None
        cases[variant] = _Case(slot, lemma[start:], stem[start:], recognised)
    chosen = _likeliest(Counter(cases.values()), vowels)
    secondary = _secondary_changes({(v.lemma, chosen[case]) for v, case in cases.items()})
    for case, (end, grade, second) in chosen.items():
        is_alone = second == NO_CHANGE and chosen[case] != case.recognised
        if is_alone and _inner_change(grade) in secondary:
            chosen[case] = Division(end, NO_CHANGE, grade)
    return {variant: chosen[case] for variant, case in cases.items()}


def _likeliest(cases: Counter[_Case], vowels: frozenset[str]) -> dict[_Case, Division]:
    """Leave-one-out expectation maximisation: no case counts as evidence for its own division."""
    candidates = cache(lambda old, new: {d: _changes(d) for d in _divisions(old, new, vowels)})
    counts = _Counts(cases)
    chosen: dict[_Case, Division] = {}
    for _ in range(ROUNDS):
        for case in sorted(cases, key=lambda case: (len(case.old), case.slot, case.old, case.new)):
            counts.replace(case, {})
            divisions = candidates(case.old, case.new)
            if case.recognised:
                divisions = {**divisions, case.recognised: _changes(case.recognised)}
            probability = cache(partial(counts.probability, case.slot))
            weights = {each: prod(map(probability, changes)) for each, changes in divisions.items()}
            if case.recognised:
                weights[case.recognised] *= RECOGNISER_BOOST
            chosen[case], total = max(weights, key=weights.__getitem__), sum(weights.values())
            expected: dict[_Change, float] = defaultdict(float)
            for each, weight in weights.items():
                for change in divisions[each] if weight > NEGLIGIBLE * total else ():
                    expected[change] += cases[case] * weight / total
            counts.replace(case, expected)
    return chosen


class _Counts:
    """How often each change is expected in each slot, and in all slots together."""

    def __init__(self, cases: Counter[_Case]) -> None:
        self._sizes: Counter[str] = Counter()
        for case, count in cases.items():
            self._sizes.update({case.slot: count, ALL_SLOTS: count})
        self._counts: dict[tuple[str, _Change], float] = defaultdict(float)
        self._by_case: dict[_Case, dict[_Change, float]] = {}

    def replace(self, case: _Case, expected: dict[_Change, float]) -> None:
        """Put these counts in the place of what the case added before."""
        for sign, changes in ((-1, self._by_case.get(case, {})), (1, expected)):
            for (change, count), scope in product(changes.items(), (ALL_SLOTS, case.slot)):
                self._counts[scope, change] += sign * count
        self._by_case[case] = expected

    def probability(self, slot: str, change: _Change) -> float:
        # An inner change also pays for its place. The limit keeps the power above zero.
        letters = 1 if change in (_DOUBLING, _UNDOUBLING) else len(change.source + change.target)
        share = float(UNSEEN_LETTER ** min(letters + change.is_inner, 100))
        for scope in (ALL_SLOTS, slot):
            seen = max(self._counts.get((scope, change), 0.0), 0.0)
            share = smoothed(seen, self._sizes[scope], share, BACKOFF_STEMS)
        return min(share * INNER_BOOST, LIKELIEST_INNER) if change.is_inner else share


_DOUBLING = _Change(True, "1", "11")
_UNDOUBLING = _Change(True, "11", "1")


def _inner_change(edit: Edit) -> _Change:
    if len({*edit.source, *edit.target}) == 1 and {len(edit.source), len(edit.target)} == {1, 2}:
        return _DOUBLING if len(edit.source) == 1 else _UNDOUBLING
    return _Change(True, edit.source, edit.target)


def _changes(division: Division) -> list[_Change]:
    end, *inner = division
    made = [_inner_change(edit) for edit in inner if edit != NO_CHANGE]
    return [_Change(False, end.source, end.target), *made]


def _secondary_changes(divisions: set[tuple[str, Division]]) -> set[_Change]:
    """The changes that often accompany a change of grade, counted in lemmas."""
    grades = {(lemma, _inner_change(each.grade)) for lemma, each in divisions}
    seconds = {(lemma, _inner_change(each.secondary)) for lemma, each in divisions}
    as_grade, as_secondary = (Counter(change for _, change in each) for each in (grades, seconds))
    return {
        change
        for change, count in as_secondary.items()
        if count > 1 and count >= SECONDARY_SHARE * (count + as_grade[change])
    }


def _divisions(old: str, new: str, vowels: frozenset[str]) -> Iterator[Division]:
    """Every way from `old` to `new` by a change of the end and at most two inside."""

    def search(i: int, j: int, inner: tuple[_InnerEdit, ...]) -> Iterator[Division]:
        while True:
            is_same = i < len(old) and old[i] == new[j : j + 1]
            if not is_same or inner:
                yield _division(len(old), Edit.of(0, old[i:], new[j:]), inner)
            if not is_same:
                break
            i, j = i + 1, j + 1
        # Two changes that touch are one change.
        if len(inner) < 2 and i <= INNER_WINDOW and (not inner or i > inner[-1].end):
            for change, next_i, next_j in _inner_edits(old, new, i, j, vowels):
                if not inner or change.position >= inner[-1].end:
                    yield from search(next_i, next_j, (*inner, change))

    return search(0, 0, ())


def _inner_edits(
    old: str, new: str, i: int, j: int, vowels: frozenset[str]
) -> Iterator[tuple[_InnerEdit, int, int]]:
    """The changes that start where `old[i:]` and `new[j:]` differ, and where each ends."""
    for next_i, next_j in product(
        range(i, min(i + LONGEST_INNER, len(old)) + 1),
        range(j, min(j + LONGEST_INNER, len(new)) + 1),
    ):
        source, target = old[i:next_i], new[j:next_j]
        if i and source + target == old[i - 1]:
            yield _InnerEdit(i - 1, old[i - 1] + source, old[i - 1] + target), next_i, next_j
        elif source[-1:] != target[-1:] and _is_inside(
            source, target, old[next_i:], new[next_j:], vowels
        ):
            yield _InnerEdit(i, source, target), next_i, next_j


def _is_inside(source: str, target: str, rest: str, new_rest: str, vowels: frozenset[str]) -> bool:
    """Whether a change can be told from one of the end, by what follows it in the two words."""
    is_long = LONGEST_INNER in (len(source), len(target))
    if rest and rest[0] == new_rest[:1]:
        return not is_long or bool(source and target)
    # Without a shared letter after it, only a short change of consonants: katu, kadoi.
    return bool(rest or new_rest) and not is_long and vowels.isdisjoint(source + target)


def _division(length: int, end: Edit, inner: tuple[_InnerEdit, ...]) -> Division:
    """Of two inner changes, the one nearer the end is the change of grade."""
    edits, length = [end], length + len(end.target) - len(end.source)
    for each in reversed(inner):
        edits.append(Edit(length - each.end, each.source, each.target))
        length += len(each.target) - len(each.source)
    return Division(*edits)
