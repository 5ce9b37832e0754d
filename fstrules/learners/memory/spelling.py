"""What each letter of a word stands for in the base spelling of its morphemes.

In go a word and its morphemes; out comes one piece of the morphemes for each letter. With `·` for
the letter itself and `+` for a boundary, `lagen` and laag+en give

    l  a  g   e   n
    ·  ·  a·  +·  ·
"""

import math
from functools import lru_cache

from fstrules.formats.segmentation import Analysis
from fstrules.grammar.alignment import Scores, align
from fstrules.grammar.memory.rules import BOUNDARY

# The letter itself, so that one class serves all letters.
KEEP = "\0"

# The cost of a letter that only the word has, or only its morphemes. The others are set by it.
_GAP = 10
# Spelling changes are commoner at the end of a morpheme than at its start.
_GAP_AT_START = 13
# A replaced letter costs more than one gap and less than two.
_REPLACEMENT_SURCHARGE = 5


def letter_pieces(word: str, analysis: Analysis) -> list[str]:
    """What the spelling dropped goes with the next letter, or else with the last."""
    texts = [text for text, _ in analysis]
    if "".join(texts) == word:
        pieces = [KEEP if place else BOUNDARY + KEEP for t in texts for place in range(len(t))]
        return [KEEP, *pieces[1:]]
    return list(_changed_pieces(word, BOUNDARY.join(texts)))


# Evaluation aligns the same training words for every fold and system.
@lru_cache(maxsize=1 << 16)
def _changed_pieces(word: str, base: str) -> tuple[str, ...]:
    # Read from the end, the alignment puts each change as late in the word as it can.
    word, base = word[::-1], base[::-1]

    def insertion(j: int) -> float:
        if base[j] == BOUNDARY:
            return 0
        return -_GAP_AT_START if base[j + 1 : j + 2] in ("", BOUNDARY) else -_GAP

    def pair(i: int, j: int) -> float:
        if base[j] == BOUNDARY:
            return -math.inf
        return 0 if word[i] == base[j] else insertion(j) - _REPLACEMENT_SURCHARGE

    pieces, place = [""] * len(word), 0
    for i, j in reversed(align(word, base, Scores(pair, lambda _: -_GAP, insertion)).steps):
        if j is not None:
            is_kept = i is not None and word[i] == base[j]
            pieces[min(place, len(word) - 1)] += KEEP if is_kept else base[j]
        place += i is not None
    return tuple(pieces)
