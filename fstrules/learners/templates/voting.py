"""Choose one reading of each example, so that the examples share as many parts as they can.

In go the possible readings of each example, as lists of parts; out comes the best of each. Alone,
`ttekel` could have the prefix `t` or none. Beside `tsebr` and `tgedl` in its cell, it has `t`.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# The shares hardly move after so many rounds.
_ROUNDS = 12


class Part(NamedTuple):
    """One claim of a reading, such as that the prefix of this cell (context) is `t` (value)."""

    context: Hashable
    value: Hashable
    chance: float  # of that value, before any evidence


def vote(
    examples: Iterable[Sequence[Sequence[Part]]], sources: Sequence[Hashable] = ()
) -> list[int]:
    """The index of each example's best reading, by expectation maximisation.

    A reading is judged by the other examples alone. Otherwise a part that occurs once, such as a
    whole word taken for an affix, would be its own evidence. Examples from one of
    `sources`, such as the forms of one root, are no evidence for each other either.
    """
    # Each part of each reading becomes a row of numbers, so that a round is a few array sums.
    contexts: dict[Hashable, int] = {}
    values: dict[tuple[int, Hashable], int] = {}
    rows, chances, starts = [], [], [0]
    for number, readings in enumerate(examples):
        for reading, parts in enumerate(readings, starts[-1]):
            for context, value, chance in parts:
                known = contexts.setdefault(context, len(contexts))
                rows.append(
                    (number, reading, known, values.setdefault((known, value), len(values)))
                )
                chances.append(chance)
        starts.append(starts[-1] + len(readings))
    if not rows:
        return [0] * (len(starts) - 1)
    example_of, reading_of, context_of, value_of = np.array(rows).T
    prior, sizes, first = np.array(chances), np.diff(starts), starts[:-1]
    if sources:
        numbers = {source: number for number, source in enumerate(sources)}
        example_of = np.array([numbers[source] for source in sources])[example_of]
    own_value, own_context = (
        np.unique(example_of * len(values) + ids, return_inverse=True)[1]
        for ids in (value_of, context_of)
    )

    def normalised(chance: NDArray[Any]) -> NDArray[Any]:
        """From the chance of each part to each reading's share of its example."""
        scores = np.bincount(reading_of, np.log(chance), starts[-1])
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, first), sizes))
        shares: NDArray[Any] = odds / np.repeat(np.add.reduceat(odds, first), sizes)
        return shares

    def by_others(ids: NDArray[Any], own: NDArray[Any], mass: NDArray[Any]) -> NDArray[Any]:
        """For each part, the mass of all parts with its id, less that of its own source."""
        others: NDArray[Any] = np.bincount(ids, mass)[ids] - np.bincount(own, mass)[own]
        return others.clip(0)

    # A flattened start lets readings that are unlikely alone find each other.
    shares = normalised(np.sqrt(prior))
    for _ in range(_ROUNDS):
        mass = shares[reading_of]
        agreeing = by_others(value_of, own_value, mass)
        voting = by_others(context_of, own_context, mass)
        shares = normalised((agreeing + prior) / (voting + 1))
    return [
        int(shares[start : start + size].argmax()) for start, size in zip(first, sizes, strict=True)
    ]
