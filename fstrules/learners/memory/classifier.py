"""IB1-IG: the majority class of the nearest instances, by overlap weighted by information gain.

In go training words and new words; out comes a class for each letter of the new ones. The `e` of
`doeken` that follows `k` is nearest to that of `boeken`, and so starts a morpheme too.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fstrules.formats.segmentation import Segmentation
from fstrules.learners.memory._nearest import classify
from fstrules.learners.memory.instances import LetterClass, encode, windows

# Distances are sums of whole numbers, so that equal ones compare equal.
_WEIGHT_SCALE = 2**40


def _entropy(values: NDArray[Any]) -> float:
    shares = np.unique(values, return_counts=True)[1] / len(values)
    return float(-(shares * np.log2(shares)).sum())


def information_gains(features: NDArray[np.int32], classes: NDArray[np.int32]) -> list[float]:
    prior = _entropy(classes)
    return [
        max(prior + _entropy(column) - _entropy(column.astype(np.int64) << 32 | classes), 0.0)
        for column in features.T
    ]


class InstanceBase:
    """Instances sorted by their weightiest features, which makes the rows an implicit trie."""

    def __init__(self, features: NDArray[np.int32], classes: NDArray[np.int32]) -> None:
        weights = np.round(np.array(information_gains(features, classes)) * _WEIGHT_SCALE)
        self._order = np.argsort(-weights, kind="stable")
        self._weights = weights[self._order].astype(np.int64)
        ordered = features[:, self._order]
        rows = np.lexsort(ordered.T[::-1])
        self._rows = np.ascontiguousarray(ordered[rows])
        self._classes = classes[rows]

    def classify(self, features: NDArray[np.int32]) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
        """The class of each row, and whether its vote was tied; the lowest class wins a tie."""
        queries = np.ascontiguousarray(features[:, self._order])
        found, tied = np.empty(len(queries), np.int32), np.empty(len(queries), np.uint8)
        classify(self._rows, self._classes, self._weights, queries, found, tied)
        return found, tied.astype(np.bool_)


class Mbma:
    """The analyser as published: each letter is classified on its own."""

    def __init__(self, words: Sequence[Segmentation], window: int) -> None:
        self._window = window
        classes = [found for entry in words for found in encode(entry.word, entry.analysis)]
        # Numbered by frequency, so that a tie goes to the commoner class.
        self._classes = [found for found, _ in Counter(classes).most_common()]
        numbers = {found: number for number, found in enumerate(self._classes)}
        self._base = InstanceBase(
            windows([entry.word for entry in words], window),
            np.array([numbers[found] for found in classes], np.int32),
        )

    def classify(self, words: Sequence[str]) -> list[list[LetterClass]]:
        numbers, _ = self._base.classify(windows(words, self._window))
        classes = (self._classes[number] for number in numbers.tolist())
        return [list(islice(classes, len(word))) for word in words]
