"""The cost of a part that the corpus lacks, from its lemma and tags.

A part is a sequence of tokens, and each token is predicted from the one before it, with
Witten-Bell smoothing. So a known lemma predicts its word class, and each tag the next.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from fstrules.formats.spelling import TAG_OPENERS, Spelling

_EDGE = ""
# The contexts that stand for any token of their kind. No token holds a line break.
_ANY_TAG, _ANY_RUN = "\ntag", "\nrun"
# The probability of one particular token that no context has shown.
_NEW_TOKEN = 1e-8
_STEPS_KEPT = 1 << 18


class Prefixes:
    """Tells whether a text begins any of the given ones."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = sorted(texts)

    def __contains__(self, prefix: str) -> bool:
        place = bisect_left(self._texts, prefix)
        return place < len(self._texts) and self._texts[place].startswith(prefix)


class Place(NamedTuple):
    """The token before, and the letters of this one so far; None once they are paid for as new."""

    context: str = _EDGE
    run: str | None = ""


class Backoff:
    def __init__(self, parts: Mapping[str, float], spelling: Spelling) -> None:
        self._spelling = spelling
        self._counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for part, count in parts.items():
            tokens = spelling.tokens(part)
            # What is seen in many parts is likelier in a new one than what is seen often.
            for before, token in zip([_EDGE, *tokens], [*tokens, _EDGE], strict=True):
                self._counts[before][token] += min(count, 1.0)
                self._counts[self._kind(before)][token] += min(count, 1.0)
        self._totals = {before: sum(after.values()) for before, after in self._counts.items()}
        self._known = Prefixes(self._totals)
        self.step = lru_cache(_STEPS_KEPT)(self._step)

    def _step(self, place: Place, symbol: str) -> tuple[Place, float]:
        is_long = symbol in self._spelling.long_symbols
        cost = 0.0
        if is_long or symbol in TAG_OPENERS:
            place, cost = self._close_run(place)
        if is_long:
            return Place(self._context(symbol)), cost + self._cost(place.context, symbol)
        if place.run is None:
            return place, cost
        run = place.run + symbol
        if run in self._known:
            return Place(place.context, run), cost
        cost += self._cost(place.context, run)
        return Place(self._kind(run), None), cost

    def end(self, place: Place) -> float:
        place, cost = self._close_run(place)
        return cost + self._cost(place.context, _EDGE)

    def cost(self, part: str) -> float:
        tokens = self._spelling.tokens(part)
        contexts = [_EDGE, *map(self._context, tokens)]
        return sum(map(self._cost, contexts, [*tokens, _EDGE]))

    def first_runs(self) -> list[str]:
        firsts = self._counts.get(_EDGE, {})
        return [token for token in firsts if token and not self._spelling.is_tag(token)]

    def first_token_cost(self, token: str) -> float:
        return self._cost(_EDGE, token)

    def _close_run(self, place: Place) -> tuple[Place, float]:
        if not place.run:
            return Place(place.context), 0.0
        return Place(self._context(place.run)), self._cost(place.context, place.run)

    def _kind(self, token: str) -> str:
        return _ANY_TAG if self._spelling.is_tag(token) else _ANY_RUN

    def _context(self, token: str) -> str:
        return token if token in self._totals else self._kind(token)

    def _cost(self, before: str, token: str) -> float:
        probability = _NEW_TOKEN
        wider = [] if before in (_ANY_TAG, _ANY_RUN) else [self._kind(before)]
        for context in (*wider, before):
            if context in self._totals:
                after = self._counts[context]
                probability = (after.get(token, 0.0) + len(after) * probability) / (
                    self._totals[context] + len(after)
                )
        return -math.log(probability)
