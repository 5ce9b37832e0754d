"""The alternations as two passes, each of which knows its context without guessing.

The first reads backwards and notes beside each symbol which rules fit from there on. The second
reads forwards, checks the left contexts, and makes exactly one choice. With `l -> y / _ >i`, the
first notes the rule beside the `l` of `#<gdel>i#`, and the second writes `gdeyi`.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Generic, TypeVar

import pynini

from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.templates.alternations import Alternation, Context, admits, changes_of
from fstrules.grammar.templates.patterns import MARKS

# Learned rules need a few dozen states. Long contexts of classes can need exponentially many.
MAX_STATES = 5000
# Stands for every letter outside the alphabet.
_OTHER = "\ufdef"

Key = TypeVar("Key", bound=Hashable)


class _States(Generic[Key]):
    """Numbers states as they are found; iterating reaches those found on the way too."""

    def __init__(self, start: Key, rules: Sequence[Alternation]) -> None:
        self.builder, self._keys, self._numbers = Builder(), [start], {start: 0}
        self._rules = rules

    def __iter__(self) -> Iterator[tuple[int, Key]]:
        return ((self._numbers[key], key) for key in self._keys)

    def number(self, key: Key) -> int:
        if key not in self._numbers:
            if len(self._keys) == MAX_STATES:
                line = max(self._rules, key=lambda r: len(r.left + r.right)).outcomes[0].line
                assert line
                cause = f"the contexts need over {MAX_STATES:,} states, the limit; shorten them"
                raise line.place.error(cause)
            self._numbers[key] = self.builder.state()
            self._keys.append(key)
        return self._numbers[key]


class _Matcher:
    """Which of some patterns end at each symbol read. A state is the set of begun patterns."""

    def __init__(self, patterns: Sequence[Context]) -> None:
        self._patterns = patterns
        self._starts = frozenset(p[:end] for p in patterns for end in range(len(p) + 1))
        self.start: frozenset[Context] = frozenset({()})

    def step(self, state: frozenset[Context], symbol: str) -> frozenset[Context]:
        longer = (p for p in self._starts if p and p[:-1] in state and admits(p[-1], symbol))
        return self.start.union(longer)

    def matches(self, state: frozenset[Context]) -> frozenset[int]:
        return frozenset(index for index, p in enumerate(self._patterns) if p in state)


class Alternations:
    def __init__(self, rules: Sequence[Alternation], letters: Sequence[str]) -> None:
        self._rules = rules
        self._notes: dict[tuple[str, frozenset[int]], int] = {}
        self._backwards = self._note_rules([*letters, *MARKS, _OTHER]).arcsort("ilabel")
        self._forwards = self._choose().arcsort("ilabel")

    def apply(self, words: pynini.Fst) -> pynini.Fst:
        noted = pynini.compose(pynini.reverse(words, False), self._backwards)
        return pynini.compose(pynini.reverse(noted, False), self._forwards)

    def _note_rules(self, symbols: Sequence[str]) -> pynini.Fst:
        matcher = _Matcher([(*map(frozenset, r.source), *r.right)[::-1] for r in self._rules])
        states = _States(matcher.start, self._rules)
        for number, state in states:
            states.builder.final(number)
            for symbol in symbols:
                reached = matcher.step(state, symbol)
                note = self._notes.setdefault(
                    (symbol, matcher.matches(reached)), len(self._notes) + 1
                )
                states.builder.arc(number, _label(symbol), note, states.number(reached))
        return states.builder.fst()

    def _choose(self) -> pynini.Fst:
        matcher = _Matcher([rule.left for rule in self._rules])
        # A state also counts the letters that a longer source has already rewritten.
        states = _States((matcher.start, 0), self._rules)
        for number, (state, rewritten) in states:
            states.builder.final(number)
            left = matcher.matches(state)
            for (symbol, right), note in self._notes.items():
                reached = matcher.step(state, symbol)
                if rewritten:
                    states.builder.arc(
                        number, note, EPSILON, states.number((reached, rewritten - 1))
                    )
                    continue
                for choice in changes_of(symbol, (self._rules[i] for i in sorted(left & right))):
                    target = states.number((reached, len(choice.outcome.source) - 1))
                    written = map(_label, choice.outcome.text)
                    states.builder.path(number, [note], written, target, choice.cost)
        return states.builder.fst()


def _label(symbol: str) -> int:
    return IDENTITY if symbol == _OTHER else ord(symbol)
