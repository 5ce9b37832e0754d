"""Divide the difference between a lemma and its stem among the stages.

Letters alone leave it open: is werken, werkte the loss of n with a new t inside, or en -> te?
Each pair takes the division whose parts are commonest among the other pairs.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from math import prod
from os.path import commonprefix
from typing import NamedTuple

from fstrules.grammar.stems.patterns import NO_CHANGE, Edit

LONGEST_INNER = 2
# Only so many letters after the first difference are searched for inner changes.
REACH = 7
ROUNDS = 4
# The probability of each letter of a change that no pair has shown.
UNSEEN_LETTER = 0.2
# What all slots say about a change weighs as much as so many stems of one slot.
WIDER_SCOPE = 10
ALL_SLOTS = ""
# An inner change is likelier than its share, since few stems have the letters for it.
INNER_CHANCES, LIKELIEST_INNER = 3, 0.5

Changes = tuple[Edit, ...]
Change = tuple[str, str]
# A slot, and the ends of a lemma and its stem.
Case = tuple[str, str, str]
# A slot, whether a change is of the end, and that change.
Part = tuple[str, bool, Change]
DOUBLING, UNDOUBLING = ("1", "11"), ("11", "1")


class Variant(NamedTuple):
    lemma: str
    slot: str
    stem: str


class _Inner(NamedTuple):
    """A change at a position in the old letters. Doubling is of one kind whatever the letter."""

    position: int
    source: str
    target: str

    @property
    def kind(self) -> Change:
        if self.target == 2 * self.source and len(self.source) == 1:
            return DOUBLING
        return UNDOUBLING if self.source == 2 * self.target and self.target[1:] == "" else self[1:]


class _Division(NamedTuple):
    end: Change
    inner: tuple[_Inner, ...]

    @property
    def parts(self) -> list[tuple[bool, Change]]:
        return [(True, self.end), *((False, each.kind) for each in self.inner)]


def staged(variants: Iterable[Variant]) -> dict[Variant, Changes]:
    """The edits of the end, grade and secondary stages. Inner changes go from right to left."""
    rests = {variant: _rest(variant) for variant in variants}
    cases = Counter((variant.slot, *rest) for variant, rest in rests.items())
    chosen = _chosen(cases)
    return {
        variant: _edits(len(rest[0]), chosen[variant.slot, *rest])
        for variant, rest in rests.items()
    }


def _rest(variant: Variant) -> Change:
    """From the last letter that the two words share, which a doubling would repeat."""
    start = max(len(commonprefix([variant.lemma, variant.stem])) - 1, 0)
    return variant.lemma[start:], variant.stem[start:]


def _chosen(cases: Counter[Case]) -> dict[Case, _Division]:
    """Expectation maximisation, in which a case gives little support to itself."""
    divisions = cache(_divisions)
    sizes: Counter[str] = Counter()
    for (slot, _, _), count in cases.items():
        sizes.update({slot: count, ALL_SLOTS: count})
    shares: dict[Case, dict[Part, float]] = {case: {} for case in cases}
    counts: dict[Part, float] = defaultdict(float)
    chosen = {}

    def probability(slot: str, is_end: bool, change: Change) -> float:
        letters = 1 if change in (DOUBLING, UNDOUBLING) else len(change[0]) + len(change[1])
        prior = UNSEEN_LETTER ** min(letters + (not is_end), 100)
        for scope in (ALL_SLOTS, slot):
            seen = max(counts.get((scope, is_end, change), 0.0), 0.0)
            prior = (seen + WIDER_SCOPE * prior) / (sizes[scope] + WIDER_SCOPE)
        return float(prior if is_end else min(prior * INNER_CHANCES, LIKELIEST_INNER))

    for _ in range(ROUNDS):
        for case in sorted(cases, key=lambda case: (len(case[1]), case)):
            for part, share in shares[case].items():
                counts[part] -= share
            weights = {
                each: prod(probability(case[0], *part) for part in each.parts)
                for each in divisions(*case[1:])
            }
            chosen[case], total = max(weights, key=weights.__getitem__), sum(weights.values())
            shares[case] = defaultdict(float)
            for each, weight in weights.items():
                for is_end, change in each.parts if weight > 0.01 * total else ():
                    for scope in (ALL_SLOTS, case[0]):
                        shares[case][scope, is_end, change] += cases[case] * weight / total
            for part, share in shares[case].items():
                counts[part] += share
    return chosen


def _divisions(old: str, new: str) -> list[_Division]:
    """Every way from `old` to `new` by a change of the end and at most two inside."""
    found = []

    def search(i: int, j: int, inner: tuple[_Inner, ...]) -> None:
        while True:
            is_same = i < len(old) and old[i] == new[j : j + 1]
            if not is_same or inner:
                found.append(_Division((old[i:], new[j:]), inner))
            if not is_same:
                break
            i, j = i + 1, j + 1
        may_change = len(inner) < 2 and i <= REACH and (not inner or i > _end(inner[-1]))
        for change, taken, put in _inner_changes(old, new, i, j) if may_change else ():
            if not inner or change.position >= _end(inner[-1]):
                search(i + taken, j + put, (*inner, change))

    search(0, 0, ())
    return found


def _end(change: _Inner) -> int:
    return change.position + len(change.source)


def _inner_changes(old: str, new: str, i: int, j: int) -> Iterator[tuple[_Inner, int, int]]:
    for taken, put in product(range(LONGEST_INNER + 1), repeat=2):
        source, target = old[i : i + taken], new[j : j + put]
        is_whole = (len(source), len(target)) == (taken, put)
        if is_whole and source[-1:] != target[-1:] and (i + taken < len(old) or j + put < len(new)):
            if i and source + target == old[i - 1]:
                yield _Inner(i - 1, old[i - 1] + source, old[i - 1] + target), taken, put
            else:
                yield _Inner(i, source, target), taken, put


def _edits(length: int, division: _Division) -> Changes:
    source, target = division.end
    edits, length = [Edit.of(0, source, target)], length + len(target) - len(source)
    for each in reversed(division.inner):
        edits.append(Edit(length - _end(each), each.source, each.target))
        length += len(each.target) - len(each.source)
    return (*edits, NO_CHANGE, NO_CHANGE)[:3]
