"""A corpus as choices among candidates, and the weights that explain those choices.

In: for each word, its candidates with their patterns, and which of them the corpus allows. Out:
how often each pattern was chosen, or weights under which the allowed candidates win.

A candidate costs its own weight plus those of its patterns, and its probability is proportional to
exp(-cost). If `tee` is a noun in 9 tokens and a verb in 1, and the analyser gives both readings
the same weight, `fitted` makes the noun's patterns about log 9 cheaper than the verb's.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fstrules.weighing.patterns import Pattern, Weights

Numbers = NDArray[np.float64]

# Fitting uses Rprop (Riedmiller and Braun 1993), which looks only at the sign of each weight's
# gradient. So the same steps suit a tag seen a million times and a word seen once.
FIRST_STEP = 0.1
# Without a bound, a step that has grown for many rounds would land far past the minimum.
LARGEST_STEP = 2.0
# A step grows while its gradient keeps its sign.
STEP_GROWTH = 1.3
# It shrinks when the sign turns, since the weight has then passed the minimum.
STEP_SHRINKING = 0.5
# Enough for a weight to move by 25. Twice as many change no figure by more than 0.1 points.
ROUNDS = 25
# A smaller gradient is rounding noise, whose sign means nothing.
LEAST_GRADIENT = 1e-4


class Candidate(NamedTuple):
    weight: float  # what it costs without the corpus
    patterns: Sequence[Pattern]
    is_allowed: bool


class Choice(NamedTuple):
    frequency: float
    candidates: Sequence[Candidate]  # at least one is allowed


class Prior(NamedTuple):
    """What is believed of one weight before fitting: a Gaussian about its value, within bounds."""

    variance: float
    least: float = -np.inf
    most: float = np.inf


class Choices:
    """The choices as flat arrays, so that a pass over the corpus takes milliseconds."""

    def __init__(self, choices: Iterable[Choice]) -> None:
        numbers: dict[Pattern, int] = {}
        counts, sizes, weights, allowed, lengths = [], [], [], [], []
        used = array("i")
        for choice in choices:
            counts.append(choice.frequency)
            sizes.append(len(choice.candidates))
            for candidate in choice.candidates:
                weights.append(candidate.weight)
                allowed.append(candidate.is_allowed)
                lengths.append(len(candidate.patterns))
                used.extend([numbers.setdefault(p, len(numbers)) for p in candidate.patterns])
        self.patterns = list(numbers)
        # One entry for each candidate.
        self._choice = np.repeat(np.arange(len(sizes)), sizes)
        self._count = np.array(counts, float)[self._choice]
        self._weight = np.array(weights, float)
        self._is_allowed = np.array(allowed, bool)
        # One entry for each use of a pattern by a candidate.
        self._user = np.repeat(np.arange(len(lengths)), lengths)
        self._used = np.array(used, np.intp)
        self._firsts = np.flatnonzero(np.diff(self._choice, prepend=-1))

    def frequencies(self, weights: Weights, most: float = np.inf) -> Weights:
        """How often each pattern was chosen, if no choice counts more than `most` times.

        Where the corpus allows several candidates, they share the count by their probabilities.
        """
        costs = self._costs(self._as_array(weights))
        totals = self._totals(self._allowed_shares(costs) * np.minimum(self._count, most))
        return dict(zip(self.patterns, totals.tolist(), strict=True))

    def fitted(self, weights: Weights, prior_of: Callable[[Pattern], Prior]) -> Weights:
        """The weights moved so as to make the allowed candidates likeliest, given the priors."""
        if not self.patterns:
            return weights
        variance, least, most = np.array(list(map(prior_of, self.patterns))).T
        current = start = self._as_array(weights)
        steps, last_slope = np.full(len(start), FIRST_STEP), np.zeros(len(start))
        for _ in range(ROUNDS):
            costs = self._costs(current)
            missed = self._count * (self._allowed_shares(costs) - self._shares(costs))
            gradient = self._totals(missed) + (current - start) / variance
            slope = np.sign(gradient) * (np.abs(gradient) > LEAST_GRADIENT)
            steps[slope * last_slope > 0] *= STEP_GROWTH
            steps[slope * last_slope < 0] *= STEP_SHRINKING
            steps = np.minimum(steps, LARGEST_STEP)
            last_slope = np.where(slope * last_slope < 0, 0.0, slope)
            current = np.clip(current - last_slope * steps, least, most)
        return weights | dict(zip(self.patterns, current.tolist(), strict=True))

    def _as_array(self, weights: Weights) -> Numbers:
        return np.array([weights.get(pattern, 0.0) for pattern in self.patterns], float)

    def _costs(self, weights: Numbers) -> Numbers:
        added = np.bincount(self._user, weights[self._used], len(self._weight))
        costs: Numbers = self._weight + added
        return costs

    def _totals(self, amounts: Numbers) -> Numbers:
        """From an amount for each candidate to the sum for each pattern."""
        return np.bincount(self._used, amounts[self._user], len(self.patterns)).astype(float)

    def _shares(self, costs: Numbers) -> Numbers:
        odds = np.exp(np.minimum.reduceat(costs, self._firsts)[self._choice] - costs)
        shares: Numbers = odds / np.add.reduceat(odds, self._firsts)[self._choice]
        return shares

    def _allowed_shares(self, costs: Numbers) -> Numbers:
        return self._shares(np.where(self._is_allowed, costs, np.inf))
