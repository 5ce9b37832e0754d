"""Whether a table lacks a cell by chance, or because the language does.

A table of a few forms for each of many lemmas misses cells as any sample does. One that gives each
lemma the same cells is complete: its author chose those cells, and no others are added.
"""

from collections import defaultdict
from collections.abc import Collection
from math import ceil

from fstrules.learners.stems.paradigms.frames import Cells, Tags

# Where like cells have this many forms on average, a sample misses one cell in 400 (e to the -6).
MOST_FORMS = 6
# A complete table may still have blanks, for words that lack a plural and the like.
LEAST_FILLED = 0.8


def is_chance(counts: Collection[int]) -> bool:
    """Whether a cell may be missing by chance, beside cells with these numbers of forms."""
    return sum(counts) <= MOST_FORMS * len(counts)


def unseen_cells(counts: Collection[int]) -> int:
    """How many cells a sample lacks, from those that it has once and twice (Chao's estimate)."""
    once, twice = (sum(count == times for count in counts) for times in (1, 2))
    return ceil(once * once / (2 * (twice + 1)))


def is_complete(cells: Cells) -> bool:
    """Whether the lemmas of a word class have nearly all its cells, or most of them have all."""
    by_lemma: dict[str, set[Tags]] = defaultdict(set)
    for tags, pairs in cells.items():
        for lemma, _ in pairs:
            by_lemma[lemma].add(tags)
    sizes = [len(each) for each in by_lemma.values()]
    is_filled = sum(sizes) >= LEAST_FILLED * len(sizes) * len(cells)
    return is_filled or 2 * sizes.count(len(cells)) > len(sizes)
