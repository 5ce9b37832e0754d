"""64-bit hashes of whole columns at once, by which equal states and bundles of arcs are found."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]

# One decimal more than the costs of rules have.
_STEPS_PER_UNIT = 1e5
# For the weight of a state that is not final: above any cost, and in steps it still fits 64 bits.
_INFINITY = 1e9
# The multiplier of Fibonacci hashing: 2**64 divided by the golden ratio.
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def rounded(weights: NDArray[np.float32]) -> Any:
    """Weights as integers, so that those which differ only by rounding get one hash."""
    return np.round(np.minimum(weights.astype(float), _INFINITY) * _STEPS_PER_UNIT).astype(np.int64)


def mixed(values: Hashes) -> Hashes:
    """Scramble the bits, so that sums of different values do not come out equal."""
    values = (values ^ (values >> np.uint64(31))) * _MULTIPLIER
    return values ^ (values >> np.uint64(29))


def hashed(*columns: NDArray[Any]) -> Hashes:
    """One hash for each row."""
    hashes = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        hashes = mixed(mixed(hashes + column.astype(np.uint64)) + np.uint64(1))
    return hashes


def sums(values: Hashes, groups: NDArray[Any], size: int) -> Hashes:
    """A hash for each of `size` groups, which does not depend on the order of its values."""
    totals = np.zeros(size, np.uint64)
    np.add.at(totals, groups, values)
    return totals
