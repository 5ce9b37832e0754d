"""Find series of affixes: what each value of a feature adds, wherever the feature occurs.

In go columns, each with a string for some values of one feature; out comes, for each column, a
series and the letters around it. The columns `1: nili, 2: uli, 3: ali` and `1: nita, 3: ata` share
the series `1: ni, 2: u, 3: a`, before *li* in one and before *ta* in the other.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# The share of its strings in which a column must agree with a series to tell it further affixes.
LEAST_AGREEING = 0.7
# A letter at the edge of this share of a column's strings is no affix; the others may be slips.
COMMON_LETTER = 0.8
# A new series grows from one of so many columns that fit worst so far.
SEEDS = 4
# In each pass, the affixes that one pass has added let more columns agree.
PASSES = 2

# An affix by the tag that it stands for; "" is for the cells that have no tag of the feature.
Series = dict[str, str]


class Column(NamedTuple):
    strings: dict[str, str]
    # The values that a series may have: those that the table has here, or lacks only by chance.
    allowed: frozenset[str]


class Fit(NamedTuple):
    """The strings of `values` are `left + affix + right`. Without a series, they are all `left`."""

    series: Series | None
    left: str
    right: str
    values: frozenset[str]


def fits_of(columns: Sequence[Column]) -> list[Fit]:
    """Series are added one by one, while each explains more strings than it has affixes."""
    fits = [_constant(column) for column in columns]
    tried: set[int] = set()
    while True:
        missed = {n: len(c.strings) - len(fits[n].values) for n, c in enumerate(columns)}
        open_ = [n for n in missed if missed[n]]
        seeds = sorted(set(open_) - tried, key=lambda n: (-missed[n], n))[:SEEDS]
        best: dict[int, Fit] = {}
        best_gain = 0
        for seed in _distinct(each for n in seeds for each in _seeds(columns[n].strings)):
            series = _grown(seed, [columns[n] for n in open_])
            found = {
                n: _fit(columns[n], series) for n in open_ if series.keys() <= columns[n].allowed
            }
            better = {n: fit for n, fit in found.items() if len(fit.values) > len(fits[n].values)}
            gain = sum(len(better[n].values) - len(fits[n].values) for n in better) - len(series)
            if gain > best_gain:
                best, best_gain = better, gain
        if not best:
            # The worst columns may be beyond help, so as many others get their turn.
            if not seeds or len(tried) >= 2 * SEEDS:
                return fits
            tried.update(seeds)
        for number, fit in best.items():
            fits[number] = fit


def _distinct(candidates: Iterator[Series]) -> list[Series]:
    return list({tuple(sorted(each.items())): each for each in candidates}.values())


def _constant(column: Column) -> Fit:
    [(commonest, _)] = Counter(column.strings.values()).most_common(1)
    same = frozenset(value for value, string in column.strings.items() if string == commonest)
    return Fit(None, commonest, "", same)


def _seeds(strings: dict[str, str]) -> Iterator[Series]:
    """The strings less the letters at their edges that all of them share, or nearly all."""
    for share in (1.0, COMMON_LETTER):
        rest = strings
        for _ in ("left", "right"):
            while True:
                [(letter, count)] = Counter(each[:1] for each in rest.values()).most_common(1)
                if not letter or count < share * len(strings):
                    break
                rest = {value: each[1:] for value, each in rest.items() if each[:1] == letter}
            rest = {value: each[::-1] for value, each in rest.items()}
        yield rest


def _fit(column: Column, series: Series) -> Fit:
    around: dict[tuple[str, str], list[str]] = defaultdict(list)
    for value, string in column.strings.items():
        if (affix := series.get(value)) is not None:
            at = string.find(affix)
            while at >= 0:
                around[string[:at], string[at + len(affix) :]].append(value)
                at = string.find(affix, at + 1)
    left, right = max(around, key=lambda sides: len(around[sides]), default=("", ""))
    values = around[left, right]
    # Strings with one and the same affix would fit any series that has it twice.
    is_telling = len({series[value] for value in values}) > 1
    return Fit(series, left, right, frozenset(values if is_telling else ()))


def _grown(series: Series, columns: Sequence[Column]) -> Series:
    """The affixes that the columns which agree with a series vote for."""
    for _ in range(PASSES):
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        agreeing = []
        for column in columns:
            fit, shared = _fit(column, series), len(series.keys() & column.strings.keys())
            if fit.values and len(fit.values) >= LEAST_AGREEING * shared:
                agreeing.append(column)
                for value, string in column.strings.items():
                    rest = string.removeprefix(fit.left)
                    if string.startswith(fit.left) and rest.endswith(fit.right):
                        affix = rest.removesuffix(fit.right)
                        votes[value][affix] += 1
        series = {
            value: votes[value].most_common(1)[0][0]
            for value in sorted(votes)
            if 2 * sum(value in column.allowed for column in agreeing) > len(agreeing)
        }
    return series
