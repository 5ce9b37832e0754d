"""Lindén and Pirinen's unigram model of readings, as a deterministic automaton."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from fstrules.formats.spelling import Spelling
from fstrules.interop.backoff import Backoff, Place, Prefixes

# At full strength the back-off splits too many unseen words into seen parts.
_BACKOFF_STRENGTH = 0.7
_SLOPE_AT_MAXIMUM = 0.2


class State(NamedTuple):
    """The part so far, or None once it is paid for as unseen, and what it then would cost."""

    part: str | None = ""
    owed: float = 0.0
    place: Place = Place()


class Unigrams:
    """A seen part costs -log((1 + frequency) / size), and an unseen one log(1 + size) or more."""

    start = State()

    def __init__(
        self,
        frequencies: Mapping[str, float],
        written: Mapping[str, float],
        size: float,
        spelling: Spelling,
        back_off: bool,
    ) -> None:
        """`frequencies` are those of parts, and `written` those of word forms as first parts."""
        # A part can occur more often than there are tokens, but no cost may be negative.
        self.costs = {
            part: max(0.0, math.log(size / (1 + frequencies.get(part, 0) + written.get(part, 0))))
            for part in {**frequencies, **written}
        }
        self._maximum = math.log(1 + size)
        self._seen = Prefixes(self.costs)
        self.spelling = spelling
        self._backoff = Backoff(frequencies, spelling) if back_off else None

    def step(self, state: State, symbol: str) -> tuple[State, float]:
        if self.spelling.ends_part(symbol):
            rest = symbol.removesuffix(self.spelling.boundary)
            state, cost = self.step(state, rest) if rest else (state, 0.0)
            return self.start, cost + self.end(state)
        place, cost = self._backoff.step(state.place, symbol) if self._backoff else (Place(), 0.0)
        owed = state.owed + _BACKOFF_STRENGTH * cost
        if state.part is None:
            return State(None, 0.0, place), owed
        if state.part + symbol in self._seen:
            return State(state.part + symbol, owed, place), 0.0
        return State(None, 0.0, place), self._unseen(owed)

    def end(self, state: State) -> float:
        if state.part in self.costs:
            return self.costs[state.part]
        cost = _BACKOFF_STRENGTH * self._backoff.end(state.place) if self._backoff else 0.0
        return cost if state.part is None else self._unseen(state.owed + cost)

    def _unseen(self, cost: float) -> float:
        """No unseen part costs less than the paper's maximum, but their order is kept."""
        return max(cost, self._maximum + _SLOPE_AT_MAXIMUM * cost)

    def lemma_cost(self, lemma: str) -> float:
        """The cost of an unseen part that starts with this lemma, without regard to its tags."""
        cost = self._backoff.first_token_cost(lemma) if self._backoff else 0.0
        return self._unseen(_BACKOFF_STRENGTH * cost)

    @property
    def lemmas(self) -> list[str]:
        """The lemmas that seen parts start with."""
        return self._backoff.first_runs() if self._backoff else []
