"""Regular expressions as automata, so that a match takes one step for each letter.

This is Glushkov's construction: each letter or class of an expression is a state, and there are
no empty moves. For `a b* c`, the start leads to a; a and b lead to b and c; c is final.
A set of states is the state of the deterministic automaton, which is built as far as it is used.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fstrules.grammar.context import (
    ENDING_MARK,
    PREFIX_MARK,
    WORD_EDGE,
    Choice,
    Expression,
    LetterSet,
    Sound,
    Star,
)
from fstrules.grammar.sounds import ANY, Sounds

# What Z reads: any symbol but a mark. No real symbol is the empty string.
ANY_LETTER = ""
MARKS = frozenset([PREFIX_MARK, ENDING_MARK, WORD_EDGE])

States = frozenset[int]


class _Piece(NamedTuple):
    """The states at which a part of an expression may begin and end."""

    first: States
    last: States
    may_be_empty: bool


class Automaton:
    """Matches several expressions at once, and tells which of them have matched.

    A `floating` match may begin anywhere. A `backwards` one is fed the text from its end.
    """

    def __init__(
        self,
        expressions: Sequence[Expression],
        sounds: Sounds,
        *,
        floating: bool = False,
        backwards: bool = False,
    ) -> None:
        self._sounds, self._direction = sounds, -1 if backwards else 1
        # For each state: the symbols that lead into it, and the states that may come next.
        self.symbols: list[frozenset[str]] = [frozenset()]
        self.following: list[set[int]] = [set()]
        # For each final state: the numbers of the expressions that end there.
        self.ending: dict[int, set[int]] = {}
        self.start: States = frozenset([0])
        self._restart = self.start if floating else frozenset()
        self._steps: dict[tuple[States, str], States] = {}
        self._matched: dict[States, frozenset[int]] = {}
        pieces = {each: self._sequence(each) for each in dict.fromkeys(expressions)}
        for number, expression in enumerate(expressions):
            piece = pieces[expression]
            self.following[0] |= piece.first
            for state in piece.last | (self.start if piece.may_be_empty else frozenset()):
                self.ending.setdefault(state, set()).add(number)

    def step(self, states: States, symbol: str) -> States:
        if (states, symbol) not in self._steps:
            reached = set[int]().union(*(self.following[state] for state in states))
            kept = {state for state in reached if self.admits(state, symbol)}
            self._steps[states, symbol] = self._restart | kept
        return self._steps[states, symbol]

    def run(self, states: States, symbols: Iterable[str]) -> States:
        for symbol in symbols:
            states = self.step(states, symbol)
        return states

    def admits(self, state: int, symbol: str) -> bool:
        admitted = self.symbols[state]
        return symbol in admitted or (ANY_LETTER in admitted and symbol not in MARKS)

    def matched(self, states: States) -> frozenset[int]:
        """The numbers of the expressions that end here."""
        if states not in self._matched:
            self._matched[states] = frozenset().union(*(self.ending.get(s, ()) for s in states))
        return self._matched[states]

    def _sequence(self, expression: Expression) -> _Piece:
        whole = _Piece(frozenset(), frozenset(), True)
        for piece in map(self._item, expression[:: self._direction]):
            for state in whole.last:
                self.following[state] |= piece.first
            whole = _Piece(
                whole.first | piece.first if whole.may_be_empty else whole.first,
                whole.last | piece.last if piece.may_be_empty else piece.last,
                whole.may_be_empty and piece.may_be_empty,
            )
        return whole

    def _item(self, item: Sound | Choice | Star | LetterSet) -> _Piece:
        if isinstance(item, Star):
            piece = self._sequence(item.repeated)
            for state in piece.last:
                self.following[state] |= piece.first
            return piece._replace(may_be_empty=True)
        if isinstance(item, Choice):
            return _either([self._sequence(each) for each in item.alternatives])
        if isinstance(item, LetterSet):
            return self._state(item.letters)
        if item == Sound(ANY, True):
            return self._state(frozenset([ANY_LETTER]))
        long = sorted(self._sounds.long_sounds.get(item.name, ())) if item.is_class else []
        spelled = [self._sequence(tuple(map(Sound, each))) for each in long]
        return _either([self._state(item.letters(self._sounds)), *spelled])

    def _state(self, symbols: frozenset[str]) -> _Piece:
        self.symbols.append(symbols)
        self.following.append(set())
        state = frozenset([len(self.symbols) - 1])
        return _Piece(state, state, False)


def _either(pieces: list[_Piece]) -> _Piece:
    return _Piece(
        frozenset().union(*(piece.first for piece in pieces)),
        frozenset().union(*(piece.last for piece in pieces)),
        any(piece.may_be_empty for piece in pieces),
    )
