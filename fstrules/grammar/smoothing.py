"""Probabilities from few counts: a narrow context leans on a wider one.

In go the counts of one context and the probabilities of the wider one; out come the context's
own. Say that `e` before `n#` started a morpheme 3 times out of 3, and that any `e` does so one time
in five. If the wider context weighs as much as one example, the probability is
(3 + 0.2) / (3 + 1) = 0.8, and not 1.
"""

from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

Outcome = TypeVar("Outcome", bound=Hashable)


def smoothed(count: float, total: float, wider: float, strength: float) -> float:
    """The probability of an outcome seen `count` times in `total`.

    `wider` is its probability in the wider context, which weighs as much as `strength` examples.
    """
    return (count + strength * wider) / (total + strength)


def smoothed_shares(
    counts: Mapping[Outcome, float], wider: Mapping[Outcome, float], strength: float
) -> dict[Outcome, float]:
    """The probability of each outcome that either context has."""
    total = sum(counts.values())
    return {
        outcome: smoothed(counts.get(outcome, 0), total, wider.get(outcome, 0), strength)
        for outcome in {**wider, **counts}
    }


def witten_bell(
    counts: Mapping[Outcome, float], wider: Mapping[Outcome, float]
) -> dict[Outcome, float]:
    """Witten and Bell's strength: the more kinds of outcome seen, the likelier is another."""
    return smoothed_shares(counts, wider, strength=len(counts))


class Discounted(Generic[Outcome]):
    """Absolute discounting: each count gives up `discount`, and the wider context shares it out.

    It suits outcomes that are mostly seen once, such as morphemes. A count below one gives up
    that part of the discount. `unlisted` is a count that goes to the wider context whole.
    """

    def __init__(
        self, counts: Mapping[Outcome, float], discount: float, unlisted: float = 0.0
    ) -> None:
        total = sum(counts.values()) + unlisted
        given_up = {outcome: discount * min(count, 1) for outcome, count in counts.items()}
        # The probability that each seen outcome keeps for itself.
        self.kept = {outcome: (counts[outcome] - given_up[outcome]) / total for outcome in counts}
        # The probability that is left to the wider context: the back-off weight.
        self.spared = (sum(given_up.values()) + unlisted) / total if total else 1.0

    def probability(self, outcome: Outcome, wider: float) -> float:
        return self.kept.get(outcome, 0.0) + self.spared * wider
