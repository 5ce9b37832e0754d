"""The alternations as two passes, each of which knows its context without guessing.

The first reads backwards and notes beside each symbol which rules fit from there on. The second
reads forwards, checks the left contexts, and makes exactly one choice. With `l -> y / _ >i`, the
first notes the rule beside the `l` of `#<gdel>i#`, and the second writes `gdeyi`.
"""

from collections.abc import Sequence, Sized

import pynini

from fstrules.compiler.machine import Builder, StateTable
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.templates.alternations import Alternation, Context, admits, changes_of
from fstrules.grammar.templates.patterns import MARKS

# Learned rules need a few dozen states. Long contexts of classes can need exponentially many.
MAX_STATES = 5000
# Stands for every letter outside the alphabet.
_OTHER = "\ufdef"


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
        # A label for each symbol together with the rules whose source and right context fit there.
        self._notes: dict[tuple[str, frozenset[int]], int] = {}
        self._backwards = self._note_rules([*letters, *MARKS, _OTHER]).arcsort("ilabel")
        self._forwards = self._choose().arcsort("ilabel")

    def apply(self, words: pynini.Fst) -> pynini.Fst:
        noted = pynini.compose(pynini.reverse(words, False), self._backwards)
        return pynini.compose(pynini.reverse(noted, False), self._forwards)

    def _note_rules(self, symbols: Sequence[str]) -> pynini.Fst:
        matcher = _Matcher([(*map(frozenset, r.source), *r.right)[::-1] for r in self._rules])
        builder = Builder()
        states = StateTable(builder, matcher.start)
        for number, state in states.breadth_first():
            self._check_size(states)
            builder.final(number)
            for symbol in symbols:
                reached = matcher.step(state, symbol)
                noted = symbol, matcher.matches(reached)
                note = self._notes.setdefault(noted, len(self._notes) + 1)
                builder.arc(number, _label(symbol), note, states.number(reached))
        return builder.fst()

    def _choose(self) -> pynini.Fst:
        matcher, builder = _Matcher([rule.left for rule in self._rules]), Builder()
        # A state also counts the letters that a longer source has already rewritten.
        states = StateTable(builder, (matcher.start, 0))
        for number, (state, rewritten) in states.breadth_first():
            self._check_size(states)
            builder.final(number)
            left = matcher.matches(state)
            for (symbol, right), note in self._notes.items():
                reached = matcher.step(state, symbol)
                if rewritten:
                    builder.arc(number, note, EPSILON, states.number((reached, rewritten - 1)))
                    continue
                for choice in changes_of(symbol, (self._rules[i] for i in sorted(left & right))):
                    target = states.number((reached, len(choice.outcome.source) - 1))
                    written = map(_label, choice.outcome.text)
                    builder.path(number, [note], written, target, choice.cost)
        return builder.fst()

    def _check_size(self, states: Sized) -> None:
        if len(states) > MAX_STATES:
            line = max(self._rules, key=lambda r: len(r.left + r.right)).outcomes[0].line
            assert line
            cause = f"the contexts need over {MAX_STATES:,} states, the limit; shorten them"
            raise line.place.error(cause)


def _label(symbol: str) -> int:
    return IDENTITY if symbol == _OTHER else ord(symbol)
