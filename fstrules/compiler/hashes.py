"""64-bit hashes of whole columns at once, by which equal states and bundles of arcs are found."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]


def rounded(weights: NDArray[np.float32]) -> Any:
    return np.round(np.minimum(weights.astype(float), 1e9) * 1e5).astype(np.int64)


def mixed(values: Hashes) -> Hashes:
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return values ^ (values >> np.uint64(29))


def hashed(*columns: NDArray[Any]) -> Hashes:
    hashes = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        hashes = mixed(mixed(hashes + column.astype(np.uint64)) + np.uint64(1))
    return hashes


def sums(values: Hashes, groups: NDArray[Any], size: int) -> Hashes:
    totals = np.zeros(size, np.uint64)
    np.add.at(totals, groups, values)
    return totals
