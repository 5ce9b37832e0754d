"""The last factor of a guess: it writes the tags, and weighs the cell and the shape of the stem.

In, read from the end: `sepp<route>`. Out: `sepp+N+Sg+All`, at the cost of the cell `Sg;All`, of a
noun's ending in `-sepp`, and of its letters. Without this prior, `sepa` would be best read as a
lemma `sepa`, to which nothing has happened.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.compiled import Factor
from fstrules.compiler.machine import Builder
from fstrules.compiler.operations import WEIGHT_DECIMALS
from fstrules.compiler.stems.casing import LOWERING_COST
from fstrules.compiler.stems.routes import Markers, Realisation
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.frequencies import START, Frequencies


@dataclass
class Prior:
    """What the priors of one grammar have in common."""

    frequencies: Frequencies
    alphabet: Alphabet
    markers: Markers
    letters: frozenset[str]  # those that the grammar names
    capitals: Mapping[int, int]  # by their small letters; empty if case is no concern
    name_cost: float  # of a lemma that keeps its capital
    abstract_letters: frozenset[str]  # those that the spelling rules always remove

    def factors(
        self,
        cost: Callable[[Realisation], float],
        cell_sets: Iterable[Sequence[Realisation]],
        least_stems: float,
    ) -> list[Factor]:
        """A prior for each set of cells, as start states of one machine.

        `cost` weighs a cell. An end that fewer than `least_stems` stems have is left out.
        """
        builder, starts = Builder(), []
        shapes, writing = _Shapes(self, builder), builder.writer()
        for realisations in cell_sets:
            starts.append(builder.state())
            for each in realisations:
                first, *rest = reversed(each.analysis(self.alphabet))
                target = writing(rest, shapes.root(each.shape, least_stems))
                builder.arc(
                    starts[-1],
                    self.markers[each.route],
                    first,
                    target,
                    round(cost(each), WEIGHT_DECIMALS),
                )
        machine = replace(builder.machine(), start=starts[0])
        # Spelling rules remove every abstract letter, so a guessed lemma must not have one.
        is_abstract = np.isin(machine.arcs["output"], list(map(ord, self.abstract_letters)))
        machine = only_arcs(machine, ~is_abstract)
        return [
            Factor("prior", machine, backwards=True, start=start, group="prior") for start in starts
        ]


class _Shapes:
    """For each word class, a trie of the ends of its stems, which leads to a loop for the rest.

    It is a letter n-gram model, read backwards. An epsilon arc backs off to the letters that an
    end does not list.
    """

    def __init__(self, prior: Prior, builder: Builder) -> None:
        self._prior = prior
        self._builder = builder
        self._costs = {
            letter: round(prior.frequencies.letter_cost(letter.lower()), 3)
            for letter in (*sorted(prior.letters), *map(chr, prior.alphabet.letters()))
        }
        self.root = cache(self._trie)
        self._backoff_states: dict[frozenset[str], int] = {}
        self._rest = builder.state()
        self._unnamed = self._unnamed_letters()
        builder.final(self._rest)
        self._add_letters(self._rest, but=frozenset())

    def _trie(self, family: str, least_stems: float) -> int:
        builder, shape = self._builder, self._prior.frequencies.shape(family, least_stems)
        states = {end: builder.state() for end in shape}
        for end, (listed, otherwise) in shape.items():
            state, letters = states[end], frozenset(listed) - {START}
            # No stem is empty.
            if end:
                builder.final(state, round(listed.get(START, otherwise), 3))
            for letter in sorted(letters):
                target = states.get(letter + end, self._rest)
                cost = round(listed[letter] + self._costs[letter], 3)
                builder.arc(state, ord(letter), ord(letter), target, cost)
            builder.arc(state, EPSILON, EPSILON, self._backoff_state(letters), round(otherwise, 3))
        return states[""]

    def _backoff_state(self, but: frozenset[str]) -> int:
        """The arcs for all other letters. Most ends list one letter or two, so many share these."""
        if but not in self._backoff_states:
            self._backoff_states[but] = self._builder.state()
            self._add_letters(self._backoff_states[but], but)
        return self._backoff_states[but]

    def _add_letters(self, state: int, but: frozenset[str]) -> None:
        for letter in sorted(self._prior.letters - but):
            self._builder.arc(state, ord(letter), ord(letter), self._rest, self._costs[letter])
        self._builder.arc(state, EPSILON, EPSILON, self._unnamed)

    def _unnamed_letters(self) -> int:
        """The state that reads a letter which the grammar does not name.

        Capitals are such letters: the rules copy a first capital, and it is lowered only here.
        """
        builder, prior = self._builder, self._prior
        state, word_start = builder.state(), builder.state()
        builder.final(word_start)
        for letter in sorted(self._costs.keys() - prior.letters):
            builder.arc(state, ord(letter), ord(letter), self._rest, self._costs[letter])
        unknown_cost = round(prior.frequencies.letter_cost(""), 3)
        builder.arc(state, IDENTITY, IDENTITY, self._rest, unknown_cost)
        for small, capital in prior.capitals.items():
            cost = self._costs[chr(small)]
            builder.arc(state, capital, small, word_start, cost + LOWERING_COST)
            if prior.name_cost:
                builder.arc(state, capital, capital, word_start, cost + prior.name_cost)
        return state
