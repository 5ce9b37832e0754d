"""The ends of words that are worth knowing, each with its best cuts.

In: samples. Out: for each start, a tree of ends. `-le` is mostly an allative, so it has the cut of
two letters; `-kale` is kept beside it because there the lemma ends in `-kas`. An end that answers
as the shorter one does is left out. All samples go down the trees together, a letter at a time.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fstrules.compiler.arcs import Numbers
from fstrules.grammar.stems.frequencies import START
from fstrules.interop.suffixes.cuts import Cut, Sample

READINGS = 5
# The constants below were chosen on the sweep's tables.
LONGEST_END = 28
# An end that one sample alone has goes at most so many letters beyond that sample's cuts.
BEYOND_CUT = 2
# The shorter end's cuts count as so many samples of the longer one.
SMOOTHING = 1.0
# An end must give so many more samples their best reading. The other readings count less.
LEAST_GAIN = 0.1
OTHER_READINGS = 0.3
# These bound the size of the export. Weights are rounded so that more ends have equal answers.
MOST_ENDS = 36_000
WEIGHT_STEP = 0.5
# A reading that is less likely than this, beside the best one, is left out.
LEAST_ODDS = 0.002

_NO_CUT = -1

# The cuts of one end with their costs, best first.
Answer = tuple[tuple[Cut, float], ...]


class _Level(NamedTuple):
    """The ends of one length, a row for each."""

    samples: Numbers  # one that has the end
    parents: Numbers  # in the level before
    cuts: Numbers  # the numbers of the best, or _NO_CUT
    shares: Numbers  # of those cuts
    costs: Numbers  # the mean of its samples'
    gains: Numbers


def known_ends(samples: Sequence[Sample]) -> dict[str, dict[str, Answer]]:
    """By start, and then by end. Each end's shorter ones are there too, down to the empty one."""
    numbers: dict[Cut, int] = {}
    rows = [
        (at, numbers.setdefault(cut, len(numbers)), cut.length, share)
        for at, sample in enumerate(samples)
        for cut, share in sample.shares
        if cut.length <= len(sample.rest)
    ]
    cuts, levels = list(numbers), list(_levels(samples, np.array(rows).reshape(-1, 4)))
    gains = np.sort(np.concatenate([level.gains for level in levels]))
    least = max([LEAST_GAIN, *gains[-MOST_ENDS - 1 : -MOST_ENDS]])
    ends: dict[str, dict[str, Answer]] = {}
    needed = np.zeros(0, int)
    for length, level in reversed(list(enumerate(levels))):
        kept = np.union1d(needed, np.flatnonzero((level.gains > least) | (length == 0)))
        needed = level.parents[kept]
        for number, answer in zip(level.samples[kept], _answers(level, kept, cuts), strict=True):
            sample = samples[number]
            end = (START + sample.rest)[len(sample.rest) + 1 - length :]
            ends.setdefault(sample.start, {})[end] = answer
    # Where no cut is known to fit, the word is read as if it had no start and no known end.
    usual = ends.get("", {}).get("", ())
    return {start: {end: own or usual for end, own in tree.items()} for start, tree in ends.items()}


def _answers(level: _Level, rows: Numbers, cuts: list[Cut]) -> Iterator[Answer]:
    shares = level.shares[rows]
    counts = np.count_nonzero(shares > LEAST_ODDS * shares[:, :1], axis=1)
    costs = level.costs[rows, None] - np.log(np.maximum(shares, np.finfo(float).tiny))
    # A hundredth for each rank keeps readings that were rounded alike in their order.
    costs = WEIGHT_STEP * np.round(costs / WEIGHT_STEP) + np.arange(READINGS) / 100
    for count, numbers, own in zip(counts, level.cuts[rows].tolist(), costs.tolist(), strict=True):
        yield tuple(
            (cuts[number], cost) for number, cost in zip(numbers[:count], own, strict=False)
        )


def _levels(samples: Sequence[Sample], readings: Numbers) -> Iterator[_Level]:
    """A row of `readings` is a sample, a cut, its length and its share."""
    owners, cuts, lengths = readings[:, :3].astype(np.int64).T
    backwards = [(START + each.rest)[::-1][:LONGEST_END] for each in samples]
    letters = np.array(backwards, f"U{LONGEST_END}").view(np.uint32).reshape(len(samples), -1)
    costs = np.array([each.cost for each in samples])
    longest_cuts = np.zeros(len(samples), np.int64)
    np.maximum.at(longest_cuts, owners, lengths)
    active, parent = np.arange(len(samples)), None
    keys = np.unique([each.start for each in samples], return_inverse=True)[1]
    for length in range(LONGEST_END + 1):
        found, firsts, rows = np.unique(keys, return_index=True, return_inverse=True)
        row_of = np.full(len(samples), -1)
        row_of[active] = rows
        # A cut is known to fit only where the end shows all the letters that it takes.
        fits = (row_of[owners] >= 0) & (lengths <= length)
        own = row_of[owners[fits]] << 32 | cuts[fits], readings[fits, 3]
        sizes, parents = np.bincount(rows), found >> 32
        best, shares, gains = _best_cuts(own, sizes, parent, parents)
        mean_costs = np.bincount(rows, costs[active]) / sizes
        parent = _Level(active[firsts], parents, best, shares, mean_costs, gains)
        yield parent
        is_spent = (sizes[rows] == 1) & (longest_cuts[active] + BEYOND_CUT <= length)
        goes_on = (letters[active, length] > 0) & ~is_spent if length < LONGEST_END else False
        if not np.any(goes_on):
            return
        active = active[goes_on]
        keys = rows[goes_on].astype(np.int64) << 32 | letters[active, length]


def _best_cuts(
    own: tuple[Numbers, Numbers], sizes: Numbers, before: _Level | None, parents: Numbers
) -> tuple[Numbers, Numbers, Numbers]:
    """For each end its best cuts, their shares, and what it gains over its parent.

    `own` has the shares of the samples' readings, each with its end and its cut in one number.
    """
    pairs, counted = own
    inherited, ranks = np.zeros(len(pairs)), np.full(len(pairs), READINGS)
    if before:
        rows, parent_ranks = np.nonzero(before.cuts[parents] != _NO_CUT)
        pairs = np.append(pairs, rows << 32 | before.cuts[parents[rows], parent_ranks])
        counted = np.append(counted, np.zeros(len(rows)))
        inherited = np.append(inherited, before.shares[parents[rows], parent_ranks])
        ranks = np.append(ranks, parent_ranks)
    pairs, places = np.unique(pairs, return_inverse=True)
    rows, counts = pairs >> 32, np.bincount(places, counted, len(pairs))
    scores = counts + SMOOTHING * np.bincount(places, inherited, len(pairs))
    old_ranks, new_ranks = np.full(len(pairs), READINGS), np.empty(len(pairs), int)
    np.minimum.at(old_ranks, places, ranks)
    new_ranks[np.lexsort((-scores, rows))] = np.arange(len(rows)) - np.searchsorted(rows, rows)

    def worth(ranks: Numbers) -> Numbers:
        return np.asarray(counts * ((ranks == 0) + OTHER_READINGS * (ranks < READINGS)))

    gains = np.bincount(rows, worth(new_ranks) - worth(old_ranks), len(sizes))
    best, shares = np.full((len(sizes), READINGS), _NO_CUT), np.zeros((len(sizes), READINGS))
    top = new_ranks < READINGS
    best[rows[top], new_ranks[top]] = pairs[top] & 0xFFFFFFFF
    shares[rows[top], new_ranks[top]] = scores[top] / (sizes[rows[top]] + SMOOTHING)
    return best, shares, gains
