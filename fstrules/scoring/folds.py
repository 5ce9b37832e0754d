"""Cross-validation: learn from all folds but one, measure on that one, and do so for each.

Rows go in, and pairs of training rows and held-out rows come out. Rows that share a key stay
together: with the lemma as the key, `sepp sepa` is never learned while `sepp seppa` is held out.
"""

import random
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath
from fstrules.scoring.figures import Figures, combine

Item = TypeVar("Item")

# The folds are the same in every run, so that the figures of two runs can be compared.
_SEED = 0


class Fold(NamedTuple, Generic[Item]):
    training: list[Item]
    held_out: list[Item]


def split(
    items: Sequence[Item],
    count: int,
    keys: Callable[[Item], Iterable[str]],
    unit: str = "lemmas",
    path: StrPath | None = None,
) -> list[Fold[Item]]:
    """Items that share a key, such as a lemma, are held out together.

    `unit` and `path` name the groups and their file, should they be too few.
    """
    group_of = _connected_components(list(keys(item)) for item in items)
    groups = sorted(set(group_of.values()))
    if not 2 <= count <= len(groups):
        named = unit if len(groups) > 1 else unit.removesuffix("s")
        raise FstrulesError(f"{len(groups):,} {named} cannot be cut into {count} folds", path)
    random.Random(_SEED).shuffle(groups)
    fold_of = {group: place % count for place, group in enumerate(groups)}
    numbered = [(fold_of[group_of[min(keys(item))]], item) for item in items]
    return [
        Fold(
            training=[item for number, item in numbered if number != fold],
            held_out=[item for number, item in numbered if number == fold],
        )
        for fold in range(count)
    ]


def summary(runs: Sequence[Figures]) -> Figures:
    """The mean of each percentage, with its standard deviation, and the sum of each count."""
    return {
        "folds": len(runs),
        **combine(runs, statistics.fmean, sum),
        "standard_deviation": combine(runs, statistics.stdev),
    }


def _connected_components(keys_of_items: Iterable[list[str]]) -> dict[str, str]:
    """For each key, the first in alphabetical order of those that items link it with."""
    linked = defaultdict(set)
    for keys in keys_of_items:
        for key in keys:
            linked[key].update(keys)
    group_of: dict[str, str] = {}
    for first in sorted(linked):
        waiting = [first]
        while waiting:
            if (key := waiting.pop()) not in group_of:
                group_of[key] = first
                waiting += linked[key]
    return group_of
