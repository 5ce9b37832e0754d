"""The best alignment of two strings, by dynamic programming. Each user brings its own scores.

In go two strings and what each kind of step is worth; out come the steps. If equal letters score
best, `lagen` and `laagen` align so, with one insertion:

    l  -  a  g  e  n
    l  a  a  g  e  n
"""

from collections.abc import Callable
from math import inf
from os.path import commonprefix
from typing import NamedTuple

# Scores that differ only past this many decimals are a tie, and differ by rounding alone.
_DECIMALS = 6


class Scores(NamedTuple):
    """What each step is worth, by the places of its letters. The highest sum wins."""

    # A letter of the source that faces one of the target, equal or not.
    pair: Callable[[int, int], float]
    # A letter of the source, or of the target, that faces nothing.
    deletion: Callable[[int], float]
    insertion: Callable[[int], float]
    # Leaving out so many letters at the start of each string; None if that is not allowed.
    skipped_start: Callable[[int, int], float] | None = None
    # Whether the alignment may stop before the strings do, at no cost.
    open_end: bool = False


class Step(NamedTuple):
    """The places of two letters that face each other. None is a gap."""

    source: int | None
    target: int | None


class Alignment(NamedTuple):
    """The steps from left to right, and the place in each string where they start."""

    source_start: int
    target_start: int
    steps: list[Step]


def align(source: str, target: str, scores: Scores) -> Alignment:
    """Of equally good alignments, the one whose gaps stand furthest to the left."""
    pair, deletion, insertion, skipped_start, open_end = scores
    inserting = list(map(insertion, range(len(target))))
    # For source[:i] and target[:j]: the best score, and how many letters of each the last step
    # took. On a tie the later test wins, which prefers a pair to a deletion, and that to the rest.
    best: list[list[float]] = []
    taken: list[list[tuple[int, int]]] = []
    for i in range(len(source) + 1):
        above, deleting = (best[-1], deletion(i - 1)) if i else ([], 0.0)
        best.append([])
        taken.append([])
        row, moves = best[-1], taken[-1]
        for j in range(len(target) + 1):
            score = 0.0 if i == j == 0 else skipped_start(i, j) if skipped_start else -inf
            move = 0, 0
            if j and (offer := row[-1] + inserting[j - 1]) >= score:
                score, move = offer, (0, 1)
            if i and (offer := above[j] + deleting) >= score:
                score, move = offer, (1, 0)
            if i and j and (offer := above[j - 1] + pair(i - 1, j - 1)) >= score:
                score, move = offer, (1, 1)
            row.append(score)
            moves.append(move)

    i, j = len(source), len(target)
    if open_end:
        highest = [round(max(row), _DECIMALS) for row in best]
        i = highest.index(max(highest))
        j = [round(score, _DECIMALS) for score in best[i]].index(highest[i])
    steps: list[Step] = []
    while True:
        from_source, from_target = taken[i][j]
        if not from_source and not from_target:
            return Alignment(i, j, steps[::-1])
        i, j = i - from_source, j - from_target
        steps.append(Step(i if from_source else None, j if from_target else None))


def shared_start(one: str, other: str) -> int:
    """The length of the start that two strings have in common."""
    return len(commonprefix([one, other]))


def shared_end(one: str, other: str) -> int:
    """The length of the end that two strings have in common."""
    return shared_start(one[::-1], other[::-1])
