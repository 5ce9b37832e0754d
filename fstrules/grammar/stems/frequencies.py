"""The prior of analysis: how common each cell is, and what lemmas look like.

In go the counts of cells.txt and shapes.txt; out come the costs of a guessed stem's letters, read
from its end. If most nouns in *-s* end in *-us*, a `u` before a final `s` costs less than other
letters do, and so analysis prefers a lemma in *-us*.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from fstrules.grammar.notation import EDGE, Line, split_count, unescape

CELLS_FILE = "cells.txt"
SHAPES_FILE = "shapes.txt"
# In the ends of lemmas, the start of the word.
START = "\n"
# On the text of EWT, other values of the next two gain at most 0.01 of a point.
# The letter frequencies weigh as much as this many lemmas of one ending.
SHAPE_SMOOTHING = 2.0
# Taken off each count, since an end that one stem has says little about the next stem.
SHAPE_DISCOUNT = 0.8
# Each letter's count is raised by one, so their total is raised by about the size of an alphabet.
ALPHABET_SIZE = 30


class CostsBefore(NamedTuple):
    """What the letter before some end of a stem costs."""

    listed: dict[str, float]
    # The back-off cost, for any letter that is not listed.
    other: float


@dataclass
class Frequencies:
    cells: dict[str, float] = field(default_factory=dict)
    letters: dict[str, float] = field(default_factory=dict)
    # By first tag: the number of stems with each ending; "" counts them all.
    stem_ends: dict[str, dict[str, float]] = field(default_factory=dict)

    @cached_property
    def _letter_total(self) -> float:
        return sum(self.letters.values()) + ALPHABET_SIZE

    def letter_cost(self, letter: str) -> float:
        if letter == START:
            return 0.0
        return math.log(self._letter_total / (self.letters.get(letter, 0) + 1))

    def shape(self, family: str, least: float = 0) -> dict[str, CostsBefore]:
        """For each listed end of a stem: the cost of each letter listed before it, and of others.

        Both are on top of `letter_cost`, which is all that the rest of a stem pays. An end that
        fewer than `least` stems have is left out.

        This is absolute discounting, but not `smoothing.Discounted`: here a count below one loses
        the whole discount, and stored grammars must keep their costs.
        """
        ends = self.stem_ends.get(family, {})
        before: dict[str, dict[str, float]] = defaultdict(dict)
        for end, count in ends.items():
            if end and ends.get(end[1:], -1) >= least:
                before[end[1:]][end[0]] = count
        shape: dict[str, CostsBefore] = {"": CostsBefore({}, 0.0)}
        rarity = cache(lambda letter: math.exp(self.letter_cost(letter)))
        for end, counts in before.items():
            total = max(ends[end], sum(counts.values())) + SHAPE_SMOOTHING
            shares = {c: max(count - SHAPE_DISCOUNT, 0) / total for c, count in counts.items()}
            left = 1 - sum(shares.values())
            listed = {c: -math.log(left + share * rarity(c)) for c, share in shares.items()}
            shape[end] = CostsBefore(listed, -math.log(left))
        return shape


def read_frequencies(lines: Iterable[Line]) -> Frequencies:
    frequencies = Frequencies()
    for line in lines:
        fields, count = split_count(line)
        if len(fields) != 1 or count is None:
            raise line.place.error("expected a name and a count")
        text = START + unescape(fields[0][1:]) if fields[0][0] == EDGE else unescape(fields[0])
        if line.header[0] == "cells":
            frequencies.cells[fields[0]] = count
        elif line.header[0] == "letters":
            frequencies.letters[text] = count
        elif len(line.header) == 2:
            frequencies.stem_ends.setdefault(line.header[1], {})[text] = count
        else:
            raise line.header_place.error("expected one word class, as in [shapes N]")
    return frequencies
