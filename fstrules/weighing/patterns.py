"""The stretches of a reading that can have a weight.

In: a reading as text. Out: its patterns, each a sequence of tokens (tags, and runs of letters).
With `|` for the edge of a compound's part, `sepp+N+Gen` has these:

    the lemma       | sepp +N
    the whole part  | sepp +N +Gen |
    the tags        +N    +Gen    |    +N +Gen    +Gen |

A model is a weight for some patterns, and a reading costs the sum over the patterns in it.
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise

from fstrules.formats.spelling import TAG_OPENERS, Spelling

Pattern = tuple[str, ...]
Weights = dict[Pattern, float]

# Stands for a compound boundary, and for both ends of the text.
EDGE = ""
# Occurs once in each part, so its weight is the cost of a part.
ANY_PART: Pattern = (EDGE,)
# Occurs once for each tag, so its weight is the cost of a tag that the corpus lacks.
ANY_TAG: Pattern = ("\nany tag",)
# A corpus has a few thousand sequences of tags, each in many parts.
TAG_SEQUENCES_KEPT = 1 << 14


def is_lexical(pattern: Pattern) -> bool:
    """Whether it is a lemma or a whole part, which few readings have, and not tags."""
    return len(pattern) > 2


def is_whole_part(pattern: Pattern) -> bool:
    return is_lexical(pattern) and pattern[-1] == EDGE


class Notation:
    """How one analyser writes its readings. `symbols` are all that it can write."""

    def __init__(self, symbols: Iterable[str], boundary: str) -> None:
        longest_first = sorted(symbols, key=lambda symbol: (-len(symbol), symbol))
        self.spelling = Spelling(longest_first, boundary)
        self.boundaries = list(filter(self.spelling.ends_part, longest_first))
        self.tags = [
            symbol
            for symbol in longest_first
            if symbol in self.spelling.long_symbols and symbol not in self.boundaries
        ]
        self._boundary = re.compile(_one_of(self.boundaries))
        self._symbol = re.compile(_one_of(s for s in longest_first if len(s) > 1) + "|.", re.DOTALL)
        self._patterns_of_part = cache(lambda part: self.patterns_in(self.whole(part)))
        # The token itself, or None for a run of letters.
        self._unless_run = cache(lambda t: t if t == EDGE or self.spelling.is_tag(t) else None)

    def parts(self, reading: str) -> list[str]:
        return self._boundary.split(reading)

    def patterns(self, reading: str) -> list[Pattern]:
        return [p for part in self.parts(reading) for p in self._patterns_of_part(part)]

    def whole(self, part: str) -> Pattern:
        return (EDGE, *self.spelling.tokens(part), EDGE)

    def patterns_in(self, whole: Pattern) -> list[Pattern]:
        tags = _tag_patterns(tuple(map(self._unless_run, whole)))
        return [*tags, *filter(is_lexical, dict.fromkeys([self.lemma(whole), whole]))]

    def lemma(self, pattern: Pattern) -> Pattern:
        """The start of a part, up to the token after its first letters: mostly the word class."""
        for place, token in enumerate(pattern):
            if self._unless_run(token) is None:
                return pattern[: place + 2]
        return pattern

    def has_tags(self, part: str) -> bool:
        return any(map(self.spelling.is_tag, self.spelling.tokens(part)))

    def spelled(self, weights: Weights) -> Weights:
        """The same weights for patterns that have one symbol of the analyser in each place.

        A tag that is spelled in letters then also matches the start of a longer one.
        """
        any_tag = weights.get(ANY_TAG, 0.0)
        result: Weights = {(symbol,): any_tag for symbol in (*self.tags, *TAG_OPENERS) if any_tag}
        for pattern, weight in weights.items():
            if pattern != ANY_TAG:
                symbols = tuple(s for t in pattern for s in self._symbol.findall(t) or [EDGE])
                result[symbols] = result.get(symbols, 0.0) + weight
        return result


@lru_cache(maxsize=TAG_SEQUENCES_KEPT)
def _tag_patterns(tokens: tuple[str | None, ...]) -> list[Pattern]:
    """For a part between its edges, with None in place of each run of letters."""
    singles: list[Pattern] = [(tag,) for tag in tokens if tag]
    pairs = [(a, b) for a, b in pairwise(tokens) if a is not None and b is not None and (a or b)]
    return [ANY_PART, *[ANY_TAG] * len(singles), *singles, *pairs]


def _one_of(symbols: Iterable[str]) -> str:
    return "|".join(map(re.escape, symbols)) or "(?!)"
