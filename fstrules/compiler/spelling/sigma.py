"""The symbols that spelling rules tell apart, and acceptors over them."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import pynini

from fstrules.compiler.machine import Builder
from fstrules.compiler.operations import optimized
from fstrules.formats.symbols import IDENTITY
from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK, WORD_EDGE, Expression
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.spelling.automaton import Automaton
from fstrules.grammar.stems.rules import OTHER

# Past so many states, determinising a transducer costs more than it saves.
MAX_DETERMINISED_STATES = 5000


def label_of(symbol: str) -> int:
    return IDENTITY if symbol == OTHER else ord(symbol)


class Sigma:
    """The letters that some rule names, the two marks, and one symbol for all other letters."""

    def __init__(self, letters: Iterable[str]) -> None:
        self.letters = sorted(letters)
        self.symbols = [*self.letters, OTHER, PREFIX_MARK, ENDING_MARK]
        self.labels = list(map(label_of, self.symbols))

    @cached_property
    def star(self) -> pynini.Fst:
        return any_string(self.labels)

    def acceptor(self, expressions: Sequence[Expression], sounds: Sounds, edge: int) -> pynini.Fst:
        """The union of the expressions, with the label `edge` for #."""
        automaton, builder = Automaton(expressions, sounds), Builder()
        entering: list[list[int]] = [[]]
        for state in range(1, len(automaton.symbols)):
            builder.state()
            admitted = [label_of(s) for s in self.symbols if automaton.admits(state, s)]
            entering.append(admitted + [edge] * automaton.admits(state, WORD_EDGE))
        for state, following in enumerate(automaton.following):
            for target in sorted(following):
                builder.copies(state, entering[target], target)
        for state in automaton.ending:
            builder.final(state)
        return builder.fst()


def any_string(labels: Iterable[int]) -> pynini.Fst:
    builder = Builder()
    builder.copies(0, labels, 0)
    builder.final(0)
    return builder.fst()


def string(upper: Iterable[int], lower: Iterable[int], weight: float = 0.0) -> pynini.Fst:
    """The transducer with one path."""
    builder = Builder()
    builder.final(builder.path(0, upper, lower, weight=weight))
    return builder.fst().rmepsilon()


def reduced(fst: pynini.Fst) -> pynini.Fst:
    """Optimised, but within a limit, since a product of rules can explode when determinised."""
    return optimized(fst, MAX_DETERMINISED_STATES)
