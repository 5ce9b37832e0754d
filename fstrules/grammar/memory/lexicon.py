"""The morpheme lexicon: the cost of a morpheme, known or new, after the one before it.

In go the counts of morphemes.txt; out come the costs of a bigram model. With `huis/N en/m 3` under
`[pairs]`, *en* is cheaper after *huis* than its own count would make it. A morpheme that is not
listed pays for being new, and then for each of its letters (`Spelling`).
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Generic, TypeVar

from fstrules.formats.segmentation import MAX_LETTERS, Morpheme
from fstrules.grammar import notation
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.rules import EDGE
from fstrules.grammar.notation import Place, escape, split_count, unescape
from fstrules.grammar.smoothing import Discounted

LEXICON_FILE = "morphemes.txt"
# The two sections of that file.
MORPHEMES = "morphemes"
PAIRS = "pairs"

WORD_EDGE = Morpheme(EDGE)
# Morphemes that no pair names are pooled, by class, with those never seen.
POOL = Morpheme("")
# Any letter that no morpheme has.
OTHER = ""

# No search is on record for these three. They are measured by the benchmark `segmentation`.
# Taken off each count of a pair, since most pairs are seen once and will not come again.
_DISCOUNT = 0.8
# The share of the pool that is kept for morphemes never seen.
_NEW_SHARE = 0.3
# A new morpheme can have a class that this share of the pool has.
_OPEN_CLASS_SHARE = 0.03

_UNIT = re.compile(r"((?:\\.|[^\\/])+)(?:/(.+))?")


Item = TypeVar("Item")


class Bigrams(Generic[Item]):
    """Counts of neighbours, smoothed by absolute discounting."""

    def __init__(self, counts: Iterable[tuple[Item, Item, float]]) -> None:
        pairs: dict[Item, dict[Item, float]] = defaultdict(lambda: defaultdict(float))
        for first, second, count in counts:
            pairs[first][second] += count
        self._after = {first: Discounted(seconds, _DISCOUNT) for first, seconds in pairs.items()}
        self._after_unseen: Discounted[Item] = Discounted({}, _DISCOUNT)

    def after(self, first: Item) -> Discounted[Item]:
        return self._after.get(first, self._after_unseen)

    def probability(self, first: Item, second: Item, alone: float) -> float:
        return self.after(first).probability(second, alone)


class Spelling:
    """A letter bigram model of some morphemes or words."""

    def __init__(self, texts: Iterable[str]) -> None:
        neighbours = Counter(pair for text in texts for pair in pairwise(EDGE + text + EDGE))
        self._bigrams = Bigrams((*pair, n) for pair, n in neighbours.items())
        self._counts = Counter(second for _, second in neighbours)
        self._total = len(neighbours) + len(self._counts) + 2

    def cost(self, before: str, letter: str) -> float:
        """The cost of a letter, or of the edge."""
        alone = (self._counts[letter] + 1) / self._total
        return -math.log(self._bigrams.probability(before, letter, alone))


class Lexicon:
    """A bigram model over units: morphemes, the pool, and the edge of the word."""

    def __init__(
        self,
        counts: dict[Morpheme, float],
        pairs: dict[tuple[Morpheme, Morpheme], float],
        places: dict[tuple[Morpheme, ...], Place],
    ) -> None:
        self.counts, self.pairs, self.places = counts, pairs, places
        named = {unit for pair in pairs for unit in pair}
        self.pooled = {morpheme: n for morpheme, n in counts.items() if morpheme not in named}
        self.bigrams = Bigrams((a, b if b.text else POOL, n) for (a, b), n in pairs.items())
        self._pool_size = sum(self.pooled.values()) + 1
        ends = sum(n for (_, second), n in pairs.items() if second == WORD_EDGE)
        units = {morpheme: n for morpheme, n in counts.items() if morpheme in named}
        units |= {POOL: self._pool_size, WORD_EDGE: ends or sum(counts.values()) + 1}
        total = sum(units.values())
        self.units = {unit: count / total for unit, count in units.items()}

        spellings = dict.fromkeys(text for text, _ in counts)
        self.spelling = Spelling(spellings)
        # A listed single letter is never new as well, which saves a word most of its paths.
        self.never_new = {text for text in spellings if len(text) == 1}

    def history(self, morpheme: Morpheme) -> Morpheme:
        """What the next morpheme's cost depends on."""
        return morpheme if morpheme in self.units else Morpheme("", morpheme.label)

    def cost(self, history: Morpheme | None, unit: Morpheme) -> float:
        alone = self.units[unit]
        return -math.log(self.bigrams.probability(history, unit, alone) if history else alone)

    def cost_alone(self, morpheme: Morpheme) -> float:
        """The cost of a listed morpheme by its count, whatever comes before it."""
        if morpheme in self.pooled:
            return self.cost(None, POOL) + self.cost_in_pool(morpheme)
        return self.cost(None, morpheme)

    def cost_in_pool(self, morpheme: Morpheme | None) -> float:
        """The cost of a pooled morpheme, or of one being new, once the pool is chosen."""
        if morpheme is None:
            return -math.log(_NEW_SHARE)
        return -math.log((1 - _NEW_SHARE) * self.pooled[morpheme] / self._pool_size)

    def class_costs(self, last_letter: str) -> dict[str, float]:
        """The classes that a new morpheme can have."""
        shares, by_letter = self._open_classes
        return {
            label: -math.log(by_letter.probability(last_letter, label, share))
            for label, share in shares.items()
        }

    @cached_property
    def _open_classes(self) -> tuple[dict[str, float], Bigrams[str]]:
        sample = self.pooled or self.counts
        labels = Counter(label for _, label in sample) or Counter([""])
        least = min(_OPEN_CLASS_SHARE * labels.total(), max(labels.values()))
        shares = {label: n / labels.total() for label, n in labels.items() if n >= least}
        return shares, Bigrams((text[-1], label, 1) for text, label in sample)


def write_unit(unit: Morpheme) -> str:
    text = notation.EDGE if unit == WORD_EDGE else escape(unit.text) or "*"
    label = re.sub(r"[\\ε␣]", r"\\\g<0>", unit.label)
    return f"{text}/{label}" if label else text


def _read_unit(field: str, place: Place) -> Morpheme:
    if field == notation.EDGE:
        return WORD_EDGE
    match = _UNIT.fullmatch(field)
    if not match or match[1] == notation.EMPTY or min(field) < " " or len(field) > 4 * MAX_LETTERS:
        raise place.error("expected a morpheme such as huis or, with its class, huis/N")
    return Morpheme("" if match[1] == "*" else unescape(match[1]), unescape(match[2] or ""))


def read_lexicon(grammar: Grammar) -> Lexicon:
    counts: dict[Morpheme, float] = {}
    pairs: dict[tuple[Morpheme, Morpheme], float] = {}
    places: dict[tuple[Morpheme, ...], Place] = {}
    for line in grammar.lines(LEXICON_FILE):
        place = line.place
        fields, count = split_count(line)
        units = tuple(_read_unit(field, place) for field in fields)
        if units in places:
            raise place.error(f"this entry is already on line {places[units].line}")
        places[units] = place
        if line.header == (MORPHEMES,):
            if len(units) != 1 or units[0].text in ("", EDGE):
                raise place.error("expected one morpheme and its count, such as 'huis/N 12'")
            counts[units[0]] = count or 1
        elif line.header == (PAIRS,):
            if len(units) != 2:
                raise place.error("expected two morphemes and a count, such as 'huis/N en/m 3'")
            pairs[units[0], units[1]] = count or 1
        else:
            raise place.error(f"an entry stands under [{MORPHEMES}] or [{PAIRS}]")
    # To strike a morpheme out takes one edit: its pairs then count for nothing.
    listed = {pair: n for pair, n in pairs.items() if all(_is_listed(u, counts) for u in pair)}
    return Lexicon(counts, listed, places)


def _is_listed(unit: Morpheme, counts: dict[Morpheme, float]) -> bool:
    return unit in counts or unit.text in ("", EDGE)
