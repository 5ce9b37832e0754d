"""A quick model of which changes go with which ends of words, to weigh designs by."""

from collections.abc import Iterator

from fstrules.learn.stems.paradigms.differences import Changes, applied

LONGEST_END = 5


class EndModel:
    """Counts for each end of a word, smoothed towards the shorter end as Witten and Bell do."""

    def __init__(self) -> None:
        self._by_word: dict[str, dict[Changes, int]] = {}
        self._by_end: dict[str, dict[Changes, int]] = {}
        self._totals: dict[str, int] = {}

    @property
    def seen(self) -> dict[Changes, int]:
        return self._by_end.get("", {})

    def add(self, word: str, changes: Changes, count: int = 1) -> None:
        """A count of -1 takes an example out. A word that repeats itself says nothing of others."""
        if _counted(self._by_word.setdefault(word, {}), changes, count) == (count > 0):
            for end in _ends(word):
                _counted(self._by_end.setdefault(end, {}), changes, count)
                self._totals[end] = self._totals.get(end, 0) + count

    def probability(self, word: str, changes: Changes, prior: float) -> float:
        for end in _ends(word):
            if not (counts := self._by_end.get(end)):
                return prior
            prior = (counts.get(changes, 0) + len(counts) * prior) / (
                self._totals[end] + len(counts)
            )
        if counts := self._by_word.get(word):
            doubt = len(counts) / 4
            return (counts.get(changes, 0) + doubt * prior) / (sum(counts.values()) + doubt)
        return prior

    def variants(self, word: str, least: float = 0.02) -> dict[str, float]:
        """What other words that end alike make of this one. The rest of 1 is for unseen changes."""
        found: dict[str, float] = {}
        left = 1.0
        for end in reversed(list(_ends(word))):
            counts = self._by_end.get(end, {})
            fitting = [(new, n) for each, n in counts.items() if (new := applied(each, word))]
            total = sum(count + 1 for _, count in fitting)
            for variant, count in fitting:
                found[variant] = found.get(variant, 0.0) + left * count / total
            left *= len(fitting) / total if fitting else 1.0
            if left < least:
                break
        return found


def _ends(word: str) -> Iterator[str]:
    return (word[len(word) - size :] for size in range(min(len(word), LONGEST_END) + 1))


def _counted(counts: dict[Changes, int], changes: Changes, more: int) -> int:
    count = counts[changes] = counts.get(changes, 0) + more
    if not count:
        del counts[changes]
    return count
