"""Figures: nested tables of percentages (floats) and counts (whole numbers), by name.

A *verdict* says what went right for one item, and `percentages` sums verdicts up:
`[{"best_right": True}, {"best_right": False}]` gives `{"best_right": 50.0}`.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

Figures = dict[str, Any]


def percentages(verdicts: Sequence[Mapping[str, bool]]) -> Figures:
    """For each name, the share of the verdicts in which it holds, of those that have it."""
    names = dict.fromkeys(name for verdict in verdicts for name in verdict)
    columns = {name: [verdict[name] for verdict in verdicts if name in verdict] for name in names}
    return {name: 100 * sum(column) / len(column) for name, column in columns.items()}


def combine(
    runs: Sequence[Figures],
    merge: Callable[[list[float]], float],
    merge_counts: Callable[[list[int]], int] | None = None,
) -> Figures:
    """Merge each figure that all runs have. Counts are left out without `merge_counts`."""
    merged: Figures = {}
    for name, first in runs[0].items():
        if not all(name in run for run in runs):
            continue
        values = [run[name] for run in runs]
        if isinstance(first, dict):
            merged[name] = combine(values, merge, merge_counts)
        elif isinstance(first, float):
            merged[name] = merge(values)
        elif merge_counts:
            merged[name] = merge_counts(values)
    return merged
