"""The lexicon to a transducer from base spelling with boundaries to an analysis.

One path takes `laag+en` to `laag[N]+en[m]`, at the cost of each morpheme after the one before it.
After each morpheme stands a trie of those that were seen to follow it. An epsilon arc backs off to
the trie of all morphemes, and is never the cheaper way to one that both have.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.memory.contexts import BOUNDARY_MARKER
from fstrules.compiler.operations import minimized
from fstrules.formats.segmentation import JOINER, Morpheme, class_symbol, quote
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.memory.lexicon import OTHER, POOL, WORD_EDGE, Lexicon
from fstrules.grammar.memory.rules import EDGE


class _Entry(NamedTuple):
    """What is left of a morpheme on its way into a trie."""

    text: str
    cost: float
    target: int


def add_letter(
    builder: Builder, alphabet: Alphabet, source: int, letter: str, target: int, cost: float
) -> None:
    """Copy a letter into an analysis."""
    if letter == OTHER:
        builder.arc(source, IDENTITY, IDENTITY, target, cost)
    else:
        builder.path(source, [ord(letter)], alphabet.spell(quote(letter)), target, cost)


class _Compiler:
    def __init__(self, lexicon: Lexicon, alphabet: Alphabet) -> None:
        self.lexicon, self.alphabet = lexicon, alphabet
        self.builder = Builder()
        self.pool = self.builder.state()
        # The state after each boundary, and the morpheme before it. Its trie is built later.
        self.waiting: list[tuple[int, Morpheme]] = [(0, WORD_EDGE)]
        self.ending = cache(self._ending)
        self.copying = cache(self._state_that_copies)

    def _ending(self, history: Morpheme) -> int:
        """The state after a morpheme's last letter."""
        state = end = self.builder.state()
        if history.label:
            end = self.builder.path(state, [], [self.alphabet.label(class_symbol(history.label))])
        self.builder.final(end, self.lexicon.cost(history, WORD_EDGE))
        following = self.builder.path(end, [BOUNDARY_MARKER], self.alphabet.spell(JOINER))
        self.waiting.append((following, history))
        return state

    def _state_that_copies(self, text: str, target: int) -> int:
        """A state that copies `text` on its way to `target`."""
        if not text:
            return target
        state = self.builder.state()
        add_letter(self.builder, self.alphabet, state, text[0], self.copying(text[1:], target), 0.0)
        return state

    def entry(self, morpheme: Morpheme, cost: float) -> _Entry:
        return _Entry(morpheme.text, cost, self.ending(self.lexicon.history(morpheme)))

    def add_trie(self, state: int, entries: Iterable[_Entry]) -> None:
        """Costs are paid as early as they can be, and unbranched ends are shared."""
        by_letter = defaultdict(list)
        for text, cost, target in entries:
            if text:
                by_letter[text[0]].append(_Entry(text[1:], cost, target))
            else:
                self.builder.arc(state, EPSILON, EPSILON, target, cost)
        for letter, rests in by_letter.items():
            least = min(rest.cost for rest in rests)
            if len(rests) == 1:
                below = self.copying(rests[0].text, rests[0].target)
            else:
                below = self.builder.state()
                self.add_trie(below, [_Entry(text, cost - least, end) for text, cost, end in rests])
            add_letter(self.builder, self.alphabet, state, letter, below, least)

    def add_units(self, state: int, history: Morpheme | None, units: Collection[Morpheme]) -> None:
        costs = {unit: self.lexicon.cost(history, unit) for unit in units if unit != WORD_EDGE}
        if POOL in costs:
            self.builder.arc(state, EPSILON, EPSILON, self.pool, costs.pop(POOL))
        self.add_trie(state, [self.entry(unit, cost) for unit, cost in costs.items()])

    def add_pool(self, letters: list[str]) -> None:
        """The morphemes that no pair names, and new ones, spelled by a letter bigram model."""
        lexicon, builder = self.lexicon, self.builder
        self.add_trie(self.pool, [self.entry(m, lexicon.cost_in_pool(m)) for m in lexicon.pooled])
        after = {letter: builder.state() for letter in letters}
        unfinished = {letter: builder.state() for letter in sorted(lexicon.never_new)}
        for letter, target in (after | unfinished).items():
            cost = lexicon.cost_in_pool(None) + lexicon.spelling.cost(EDGE, letter)
            add_letter(builder, self.alphabet, self.pool, letter, target, cost)
        for before, state in (*after.items(), *unfinished.items()):
            for letter, target in after.items():
                cost = lexicon.spelling.cost(before, letter)
                add_letter(builder, self.alphabet, state, letter, target, cost)
        for letter, state in after.items():
            for label, cost in lexicon.class_costs(letter).items():
                ending = self.ending(Morpheme("", label))
                builder.arc(
                    state, EPSILON, EPSILON, ending, cost + lexicon.spelling.cost(letter, EDGE)
                )


def compile_lexicon(lexicon: Lexicon, letters: Collection[str], alphabet: Alphabet) -> Machine:
    compiler = _Compiler(lexicon, alphabet)
    compiler.add_pool([OTHER, *sorted(letters)])
    builder = compiler.builder
    any_unit = builder.state()
    compiler.add_units(any_unit, None, [POOL])
    any_but_pool = builder.path(any_unit, [], [])
    compiler.add_units(any_but_pool, None, [unit for unit in lexicon.units if unit != POOL])
    for state, history in compiler.waiting:
        following = lexicon.bigrams.after(history)
        paired = following.kept
        compiler.add_units(state, history, paired)
        back_off = -math.log(following.spared)
        builder.arc(state, EPSILON, EPSILON, any_but_pool if POOL in paired else any_unit, back_off)
    return minimized(builder.machine())
