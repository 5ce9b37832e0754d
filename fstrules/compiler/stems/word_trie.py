"""The machines for listed words and their compounds, which read from left to right."""

from collections.abc import Iterable, Sequence

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.listings import Ending, Listing, Variant
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON
from fstrules.grammar.stems.lexicon import parts, plain

BOUNDARY = ord(COMPOUND_BOUNDARY)


class WordTrie:
    """Puts listings into a builder: for analysis if it has costs, else for generation."""

    def __init__(
        self,
        builder: Builder,
        continuations: Sequence[tuple[Ending, ...]],
        alphabet: Alphabet,
        costs: Costs | None,
    ) -> None:
        self.builder = builder
        self.continuations = continuations
        self.alphabet = alphabet
        self.costs = costs
        self.end = builder.state()
        builder.final(self.end)
        self._states: dict[object, int] = {}

    def add(self, start: int, listings: Iterable[Listing]) -> None:
        for listing in listings:
            if listing.variants:
                shared, rest = _split(listing.lemma[len(listing.front[0]) :], listing.shared)
                sides = map(self.alphabet.spell, listing.front[:: -1 if self.costs else 1])
                state = self.spell(self.builder.branch(start, *sides), shared)
                cost = self.costs.lemma(listing) if self.costs else 0.0
                self.builder.arc(state, EPSILON, EPSILON, self._fork(rest, listing.variants), cost)

    def spell(self, state: int, pieces: list[str]) -> int:
        """Copy letters along a trie. Analysis writes boundaries; generation needs none."""
        first, *later = pieces
        labels = self.alphabet.spell(first)
        state = self.builder.branch(state, labels, labels)
        for part in later:
            labels = self.alphabet.spell(part)
            state = self.builder.branch(self._boundary(state), labels, labels)
        return state

    def _boundary(self, state: int) -> int:
        if ("boundary", state) not in self._states:
            after = self._states["boundary", state] = self.builder.state()
            if self.costs:
                self.builder.arc(state, EPSILON, BOUNDARY, after)
            else:
                self.builder.arc(state, BOUNDARY, EPSILON, after)
                self.builder.arc(state, EPSILON, EPSILON, after)
        return self._states["boundary", state]

    def _fork(self, rest: str, variants: tuple[Variant, ...]) -> int:
        """From the shared letters, through the rest of the lemma, to each form."""
        if (rest, variants) not in self._states:
            fork = self._states[rest, variants] = self.builder.state()
            builder, spell = self.builder, self.alphabet.spell
            if self.costs:
                for letters, number, cost in variants:
                    state = builder.branch(fork, spell(letters), ())
                    builder.path(state, (), spell(rest), self._continuation(number), cost)
            else:
                for written in sorted({rest, rest.replace(COMPOUND_BOUNDARY, "")}):
                    state = builder.branch(fork, spell(written), ())
                    for letters, number, cost in variants:
                        builder.path(state, (), spell(letters), self._continuation(number), cost)
        return self._states[rest, variants]

    def _continuation(self, number: int) -> int:
        if number not in self._states:
            start = self._states[number] = self.builder.state()
            for cell, clitic, letters, cost in self.continuations[number]:
                tags = self.alphabet.tags([*cell.split(";"), *filter(None, [clitic])])
                read, written = self.alphabet.spell(letters), tags
                if self.costs:
                    cost += self.costs.cell(cell, clitic)
                else:
                    read, written = written, read
                state = self.builder.branch(start, read, ())
                self.builder.path(state, (), written[:1], self._writing(tuple(written[1:])), cost)
        return self._states[number]

    def _writing(self, labels: tuple[int, ...]) -> int:
        """The state that writes these symbols and ends."""
        if not labels:
            return self.end
        if labels not in self._states:
            self._states[labels] = self.builder.state()
            self.builder.arc(self._states[labels], EPSILON, labels[0], self._writing(labels[1:]))
        return self._states[labels]


def lemma_acceptor(listings: Iterable[Listing], alphabet: Alphabet) -> Machine:
    """Each lemma that is never guessed, with and without boundaries, and its first tag."""
    builder = Builder()
    whole = [each for each in listings if each.word.is_whole and not each.word.is_learned]
    for lemma, family in sorted({(each.lemma, each.family) for each in whole}):
        for text in sorted({lemma, plain(lemma)}):
            labels = alphabet.spell(text) + alphabet.tags([family])
            builder.final(builder.branch(0, labels, labels))
    return builder.machine()


def _split(lemma: str, letters: int) -> tuple[list[str], str]:
    """Cut a lemma after so many letters: the parts before the cut, and the text after it."""
    before = []
    for part in parts(lemma):
        before.append(part[:letters])
        letters -= len(part)
        if letters <= 0:
            break
    return before, lemma[len(COMPOUND_BOUNDARY.join(before)) :]
