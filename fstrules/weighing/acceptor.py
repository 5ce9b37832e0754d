"""Weights of patterns as a weighted acceptor, which can follow any transducer.

In: weights for sequences of symbols, such as `| s e p p +N` at -2 and `+N +Gen` at 1. Out: an
acceptor of every string, whose weight is the sum over the patterns in it: -1 for `sepp+N+Gen`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fstrules.compiler.machine import Builder, Machine, StateTable
from fstrules.compiler.operations import composed, minimized
from fstrules.formats.symbols import EPSILON
from fstrules.weighing.patterns import EDGE, Pattern, Weights

# The labels that each symbol stands for. Those of EDGE are the compound boundaries.
Labels = Mapping[str, Sequence[int]]

# The empty context has an arc for every symbol. Its copies that lack a few symbols repeat only the
# blocks of this size which those are in, and share the rest. 8 and 32 give more arcs.
BLOCK_SYMBOLS = 16


def exact_acceptor(weights: Weights, labels: Labels) -> Machine:
    """An acceptor with one path for each string, so that other tools print no reading twice."""
    return minimized(_AhoCorasick(weights, labels).machine())


def shortcut_acceptor(tags: Weights, bonuses: Weights, labels: Labels) -> Machine:
    """An acceptor for a guesser, in which a part with a bonus has a cheaper path of its own.

    A guesser can write any letter anywhere. In the exact acceptor it could leave each known lemma
    at each letter, and their product would have millions of arcs. A shortcut is left only at its
    end. A part takes one shortcut at most, so each bonus must include those inside its pattern.
    """
    builder = Builder()
    part_start, inside, part_end = 0, builder.state(), builder.state()
    builder.arc(part_start, EPSILON, EPSILON, inside)
    builder.copies(
        inside, [n for symbol in labels if symbol != EDGE for n in labels[symbol]], inside
    )
    builder.arc(inside, EPSILON, EPSILON, part_end)
    builder.copies(part_end, labels[EDGE], part_start)
    builder.final(part_end)
    for pattern, bonus in bonuses.items():
        spelled = [labels[symbol][0] for symbol in pattern if symbol != EDGE]
        state = builder.branch(part_start if pattern[0] == EDGE else inside, spelled, spelled)
        builder.arc(state, EPSILON, EPSILON, part_end if pattern[-1] == EDGE else inside, bonus)
    return minimized(composed(builder.machine(), exact_acceptor(tags, labels)))


class _State(NamedTuple):
    context: Pattern
    # The symbols that a longer context has arcs for, and this copy therefore lacks.
    tried: frozenset[str] = frozenset()


class _AhoCorasick:
    """The automaton of Aho and Corasick (1975), which finds all patterns in one pass.

    A context is the longest end of the text so far that begins a pattern. Where a context has no
    arc for a symbol, they go on from its longest shorter context. A standard acceptor has no such
    failure arcs, so an epsilon arc leads to a copy of the shorter context without the symbols that
    were already tried. Most contexts have one symbol, and so share these copies.
    """

    def __init__(self, weights: Weights, labels: Labels) -> None:
        self._weights, self._labels = weights, labels
        self._following: dict[Pattern, dict[str, None]] = {}
        for pattern in weights:
            for length in range(1, len(pattern)):
                self._following.setdefault(pattern[:length], {})[pattern[length]] = None
        uses = Counter(symbol for symbols in self._following.values() for symbol in symbols)
        letters = sorted((s for s in labels if len(s) == 1), key=lambda symbol: -uses[symbol])
        others = sorted((s for s in labels if len(s) != 1), key=lambda symbol: -uses[symbol])
        self._blocks = [
            symbols[first : first + BLOCK_SYMBOLS]
            for symbols in (letters, others)
            for first in range(0, len(symbols), BLOCK_SYMBOLS)
        ]
        self._block_of = {s: number for number, block in enumerate(self._blocks) for s in block}
        self._builder = Builder()
        # The text starts at an edge, for which nothing is charged.
        self._states = StateTable(self._builder, _State(self._context((EDGE,))))
        self._arrival = cache(self._arrive)

    def machine(self) -> Machine:
        for state, (context, tried) in self._states.depth_first():
            self._fill(state, context, tried)
        return self._builder.machine()

    def _context(self, text: Pattern) -> Pattern:
        while text and text not in self._following:
            text = text[1:]
        return text

    def _arrive(self, text: Pattern) -> tuple[int, float]:
        """The state after a text, and the weight of the patterns that end with it."""
        weight = sum(self._weights.get(text[first:], 0.0) for first in range(len(text)))
        return self._states.number(_State(self._context(text))), weight

    def _fill(self, state: int, context: Pattern, tried: frozenset[str]) -> None:
        builder = self._builder
        symbols = list(self._following[context]) if context else self._symbols_here(tried)
        for symbol in symbols:
            if symbol not in tried:
                target, weight = self._arrival((*context, symbol))
                builder.copies(state, self._labels[symbol], target, weight)
                if symbol == EDGE:
                    builder.final(state, weight)
        tried = tried.union(symbols)
        if len(tried) < len(self._labels):
            shorter = _State(self._context(context[1:]), tried)
            builder.arc(state, EPSILON, EPSILON, self._states.number(shorter))

    def _symbols_here(self, tried: frozenset[str]) -> list[str]:
        """For the empty context: the blocks that are partly tried, or if there are none, all."""
        touched = [self._blocks[n] for n in sorted({self._block_of[symbol] for symbol in tried})]
        partly_tried = [block for block in touched if not tried.issuperset(block)]
        return [symbol for block in partly_tried or self._blocks for symbol in block]
