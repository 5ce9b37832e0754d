"""A rule's transducer as the product of its two context automata: a bimachine, left to right.

This serves the rules that one call of cdrewrite cannot express. In `C1 -> ε / C1 _`, the left
context differs with the letter that is deleted. In `aa -> b 20%`, declining the first match of
`aaa` must leave the second open.

A state holds the left automaton's state after what has been written, and a guess of the state in
which the right automaton, reading from the end of the word, arrives here. Each symbol that is read
checks the guess, so that only one sequence of guesses reaches the end.
"""

from collections import defaultdict
from typing import NamedTuple

import pynini

from fstrules.compiler.machine import Builder, StateTable
from fstrules.compiler.spelling.context_automata import Contexts
from fstrules.compiler.spelling.sigma import Sigma, label_of
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.spelling.automaton import States
from fstrules.grammar.spelling.rules import SpellingRule

# About a second of work.
MAX_ARCS = 500_000


class _State(NamedTuple):
    behind: int  # the left automaton's state
    ahead: int  # the guess of the right automaton's state
    # The rule has had its turn at this place, so the next symbol is copied.
    has_chosen: bool = False
    # While a source is read: its instance, and how far the sources' automaton is.
    instance: int | None = None
    source: States = frozenset()


def bimachine(rule: SpellingRule, contexts: Contexts, sigma: Sigma) -> pynini.Fst:
    return _Product(rule, contexts, sigma).build()


class _Product:
    def __init__(self, rule: SpellingRule, contexts: Contexts, sigma: Sigma) -> None:
        self.rule, self.behind, self.ahead = rule, contexts.behind, contexts.ahead
        self.builder = Builder()
        self.states = StateTable[_State](self.builder)
        self.arc_count = 0
        # For each guess: the next symbols that agree with it, each with the guess after it.
        self.agreeing: dict[int, list[tuple[str, int]]] = defaultdict(list)
        for later, steps in enumerate(self.ahead.steps):
            for symbol in sigma.symbols:
                self.agreeing[steps[symbol]].append((symbol, later))

    def build(self) -> pynini.Fst:
        for guess in range(len(self.ahead.steps)):
            self._arc(0, EPSILON, EPSILON, _State(0, guess))
        for here, state in self.states.depth_first():
            if state.instance is not None:
                self._read_source(here, state, state.instance)
            elif state.has_chosen:
                self._copy(here, state)
            else:
                self._choose(here, state)
            if self.arc_count > MAX_ARCS:
                cause = f"this rule is over the limit of {MAX_ARCS:,} arcs"
                raise self.rule.line.place.error(f"{cause}; give it fewer indices, or split it")
        return self.builder.fst()

    def _choose(self, here: int, state: _State) -> None:
        rule = self.rule
        fitting = self.behind.matched[state.behind] & self.ahead.matched[state.ahead]
        if not fitting or rule.is_optional:
            cost = rule.cost_of_declining if fitting else 0.0
            self._arc(here, EPSILON, EPSILON, state._replace(has_chosen=True), cost)
        for number in sorted(fitting):
            target, behind = rule.instances[number].target, state.behind
            for letter in target:
                behind = self.behind.steps[behind][letter]
            after = _State(behind, state.ahead, instance=number, source=rule.sources.start)
            self.builder.path(here, (), map(ord, target), self.states.number(after), rule.cost)

    def _read_source(self, here: int, state: _State, instance: int) -> None:
        sources = self.rule.sources
        right_holds = len(self.rule.instances) + instance in self.ahead.matched[state.ahead]
        if right_holds and instance in sources.matched(state.source):
            self._arc(here, EPSILON, EPSILON, _State(state.behind, state.ahead, self.rule.inserts))
        for symbol, later in self.agreeing[state.ahead]:
            if source := sources.step(state.source, symbol):
                self._arc(here, ord(symbol), EPSILON, state._replace(ahead=later, source=source))

    def _copy(self, here: int, state: _State) -> None:
        if state.ahead == 0:
            self.builder.final(here)
        for symbol, later in self.agreeing[state.ahead]:
            label = label_of(symbol)
            self._arc(here, label, label, _State(self.behind.steps[state.behind][symbol], later))

    def _arc(self, source: int, upper: int, lower: int, target: _State, cost: float = 0.0) -> None:
        self.arc_count += 1
        self.builder.arc(source, upper, lower, self.states.number(target), cost)
