"""64-bit hashes of whole columns at once, by which equal states are found.

Equal hashes only suggest that two things are equal. `equal_to_twins` makes sure of it.
"""

from collections.abc import Iterable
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
# To sort rows in one pass, a group and so many bits of a row's hash make one number.
_RANK_BITS = 36


def rounded(weights: NDArray[np.float32]) -> Any:
    """Weights as integers, so that those which differ only by rounding get one hash."""
    return np.round(np.minimum(weights.astype(float), _INFINITY) * _STEPS_PER_UNIT).astype(np.int64)


def mixed(values: Hashes) -> Hashes:
    """Scramble the bits, so that sums of different values do not come out equal."""
    values = values ^ (values >> np.uint64(31))
    values *= _MULTIPLIER
    values ^= values >> np.uint64(29)
    return values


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


def grouped_order(values: Hashes, groups: NDArray[Any]) -> NDArray[np.intp]:
    """Sorts rows by group and then by hash, so that equal groups have their rows in one order."""
    return np.argsort(groups.astype(np.uint64) << _RANK_BITS | values >> 64 - _RANK_BITS)


def equal_to_twins(
    twins: NDArray[Any], groups: NDArray[Any], columns: Iterable[NDArray[Any]]
) -> bool:
    """Whether each group has the very rows of the group `twins[group]`, in the same order.

    `groups` has the group of each row, and is sorted.
    """
    counts = np.bincount(groups, minlength=len(twins))
    if (counts != counts[twins]).any():
        return False
    starts = np.cumsum(counts) - counts
    twin_rows = np.arange(len(groups)) + (starts[twins] - starts)[groups]
    return all((column == column[twin_rows]).all() for column in columns)
