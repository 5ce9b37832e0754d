"""Align a word with its morphemes: what each letter stands for in base spelling."""

from functools import lru_cache
from typing import NamedTuple

from fstrules.formats.segmentation import Analysis
from fstrules.grammar.memory.rules import BOUNDARY

# The letter itself, so that one class serves all letters.
KEEP = "\0"

_DELETE = _INSERT = 10
# Spelling changes are commoner at the end of a morpheme than at its start.
_INSERT_FIRST = 13
_REPLACE_SURCHARGE = 5


class _Move(NamedTuple):
    cost: int
    reads: int
    writes: int


def align(word: str, analysis: Analysis) -> list[str]:
    """For each letter a piece of the analysis: `lagen`, laag+en gives `· · a· +· ·` (· is KEEP).

    What the spelling dropped goes with the next letter, or else with the last.
    """
    texts = [text for text, _ in analysis]
    if "".join(texts) == word:
        pieces = [KEEP if place else BOUNDARY + KEEP for t in texts for place in range(len(t))]
        return [KEEP, *pieces[1:]]
    return list(_align_changed(word, BOUNDARY.join(texts)))


# Evaluation aligns the same training words for every fold and system.
@lru_cache(maxsize=1 << 16)
def _align_changed(word: str, base: str) -> tuple[str, ...]:
    insertions = [
        0 if letter == BOUNDARY else _INSERT_FIRST if before == BOUNDARY else _INSERT
        for before, letter in zip(BOUNDARY + base, base, strict=False)
    ]
    # best[i][j] starts the cheapest way from word[i:] to base[j:]. A tie goes to the move that
    # reads and writes most, so that changes come as late as they can.
    best = [[_Move(0, 0, 0)] * (len(base) + 1) for _ in range(len(word) + 1)]
    for i in range(len(word), -1, -1):
        for j in range(len(base), -1, -1):
            moves = []
            if i < len(word) and j < len(base) and base[j] != BOUNDARY:
                change = 0 if word[i] == base[j] else insertions[j] + _REPLACE_SURCHARGE
                moves.append(_Move(best[i + 1][j + 1].cost + change, 1, 1))
            if i < len(word):
                moves.append(_Move(best[i + 1][j].cost + _DELETE, 1, 0))
            if j < len(base):
                moves.append(_Move(best[i][j + 1].cost + insertions[j], 0, 1))
            if moves:
                best[i][j] = min(moves, key=lambda move: move.cost)

    pieces = [""] * len(word)
    i = j = 0
    while i < len(word) or j < len(base):
        _, reads, writes = best[i][j]
        if writes:
            pieces[min(i, len(word) - 1)] += KEEP if reads and word[i] == base[j] else base[j]
        i, j = i + reads, j + writes
    return tuple(pieces)
