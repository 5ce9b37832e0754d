"""A quick model of which changes go with which ends of words, to weigh designs by.

In go words with their changes; out comes the probability of a change for another word. After
*kukka* and *lakka* have lost a k, so probably does *sukka*, since it ends in *kka* as they do.
"""

from collections.abc import Hashable, Iterable
from functools import lru_cache
from math import log
from typing import Generic, TypeVar

from fstrules.grammar.smoothing import smoothed
from fstrules.grammar.stems.differences import Changes, applied
from fstrules.learners.stems.paradigms import tuning

# Shorter ends are not asked once the longer ones leave less than this probability to them.
LEAST_LEFT = 0.02

Item = TypeVar("Item")
Change = TypeVar("Change", bound=Hashable)


class EndModel(Generic[Change]):
    """Counts for each end of a word, smoothed towards the shorter end as Witten and Bell do."""

    def __init__(self) -> None:
        self._by_word: dict[str, dict[Change, int]] = {}
        self.by_end: dict[str, dict[Change, int]] = {"": {}}
        self._totals: dict[str, int] = {"": 0}

    @property
    def seen(self) -> dict[Change, int]:
        return self.by_end[""]

    def add(self, word: str, change: Change, count: int = 1) -> None:
        """A count of -1 takes an example out. A word that repeats itself says nothing of others."""
        if _counted(self._by_word.setdefault(word, {}), change, count) == (count > 0):
            by_end, totals = self.by_end, self._totals
            for end in _ends(word):
                if end in totals:
                    totals[end] += count
                    _counted(by_end[end], change, count)
                else:
                    totals[end], by_end[end] = count, {change: count}

    def probability(self, word: str, change: Change, prior: float) -> float:
        for end in _ends(word):
            if not (counts := self.by_end.get(end)):
                return prior
            prior = smoothed(counts.get(change, 0), self._totals[end], prior, len(counts))
        if counts := self._by_word.get(word):
            doubt = tuning.DOUBT_OF_A_WORD * len(counts)
            return smoothed(counts.get(change, 0), sum(counts.values()), prior, doubt)
        return prior

    def log_likelihood(self, examples: Iterable[tuple[str, Change, float]]) -> float:
        """Of words, their changes and the priors of those, each learned from before the next."""
        total, added = 0.0, []
        for word, change, prior in examples:
            total += log(self.probability(word, change, prior))
            self.add(word, change)
            added.append((word, change))
        for word, change in added:
            self.add(word, change, -1)
        return total


def variants(model: EndModel[Changes], word: str) -> dict[str, float]:
    """What other words that end alike make of this one. The rest of 1 is for unseen changes.

    This is Witten-Bell smoothing, run from the longest end down so that it can stop early.
    """
    found: dict[str, float] = {}
    left = 1.0
    for end in reversed(_ends(word)):
        counts = model.by_end.get(end, {})
        fitting = [(new, count) for each, count in counts.items() if (new := applied(each, word))]
        total = sum(count + 1 for _, count in fitting)
        for variant, count in fitting:
            found[variant] = found.get(variant, 0.0) + left * count / total
        left *= len(fitting) / total if fitting else 1.0
        if left < LEAST_LEFT:
            break
    return found


def sample(items: list[Item], most: int) -> list[Item]:
    """At most so many of the items, evenly spaced."""
    return [items[n * len(items) // most] for n in range(most)] if len(items) > most else items


def letters_probability(changes: Changes) -> float:
    """The probability of changes that nothing has suggested. Letters to remove are half told."""
    letters = sum(len(e.target) + len(e.source) / 3 + bool(e.offset) for e in changes)
    return float(tuning.NO_MORE_LETTERS * tuning.CHANGE_LETTER ** min(letters, 100))


@lru_cache(maxsize=2**16)
def _ends(word: str) -> tuple[str, ...]:
    return tuple(word[len(word) - size :] for size in range(min(len(word), tuning.LONGEST_END) + 1))


def _counted(counts: dict[Change, int], change: Change, more: int) -> int:
    count = counts[change] = counts.get(change, 0) + more
    if not count:
        del counts[change]
    return count
