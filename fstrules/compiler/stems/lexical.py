"""The left-to-right machines for everything that is listed: words, compounds, kinds of token."""

from collections.abc import Sequence
from dataclasses import dataclass
from os.path import commonprefix
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import with_arcs
from fstrules.compiler.compact import merged
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.listed import BOUNDARY, ListedWords
from fstrules.compiler.stems.listings import Lister, Listing, likely
from fstrules.compiler.stems.tokens import token_acceptor
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import parts, plain, with_boundaries
from fstrules.grammar.stems.model import StemGrammar

# Shorter words would be found inside almost any other.
SHORTEST_PART = 2
SHORTEST_GUESSED_PART = 4
PART_COST = 2.0
HYPHEN = ord("-")
# The letters before a hyphen are not the word's own, and say little about its reading.
HYPHENATED_LETTER_COST = 2.0


class Forwards(NamedTuple):
    """A machine whose start leads to several states, each with whether its results are guesses."""

    machine: Machine
    entries: list[tuple[int, bool]]


@dataclass
class Lexical:
    """The listed words of a grammar and a lexicon, ready to be weighed."""

    grammar: StemGrammar
    alphabet: Alphabet
    lister: Lister
    listings: list[Listing]
    stems: list[Listing]
    tokens: list[Listing]
    first_parts: list[tuple[str, Listing]]

    @classmethod
    def of(
        cls, grammar: StemGrammar, words: Sequence[Word], stem_slots: list[str], alphabet: Alphabet
    ) -> "Lexical":
        lister = Lister(grammar)
        lexical = cls(grammar, alphabet, lister, [], [], [], [])
        for word in words:
            paradigm = lister.paradigm(word)
            listings = list(lister.listings(word, paradigm))
            (lexical.tokens if word.is_token_kind else lexical.listings).extend(listings)
            if word.is_token_kind:
                continue
            own_slots = lister.stem_slots(word.family)
            if slots := [slot for slot in stem_slots if slot in own_slots]:
                lexical.stems.append(lister.stem_listing(word, paradigm, slots))
            for cell in grammar.endings.compounding if word.starts_compound else ():
                if cell.startswith(f"{word.family};"):
                    forms = [
                        with_boundaries(f.text, word.lemma) for f in likely(paradigm.forms(cell))
                    ]
                    lexical.first_parts += [(form, listings[0]) for form in forms]
        used = {
            letter
            for listing in (*lexical.listings, *lexical.tokens)
            for text in (listing.lemma, *listing.front, *(v.letters for v in listing.variants))
            for letter in text
        }
        used.update(*(ending.letters for each in lister.continuations for ending in each))
        alphabet.spell(sorted(used))
        return lexical

    def simple(self, listings: list[Listing], costs: Costs | None) -> Forwards:
        """An analyser of these listings, or without costs their generator."""
        builder = Builder()
        words, listed, new = self._words(builder, costs), builder.state(), builder.state()
        for listing in listings:
            words.add(new if listing.word.is_common else listed, [listing])
        return _with_entries(builder, listed, new)

    def generators(self, guess_cost: float) -> list[Forwards]:
        builder = Builder()
        listed, new, inside = (builder.state() for _ in range(3))
        words = self._words(builder, None)
        roots = self._add_words(words, listed, new)
        if self.first_parts:
            self._add_unmarked_compounds(words, new, roots[2], guess_cost / 2)
        # Any word matches <word>, and most are not written with its endings.
        self._add_tokens(words, new, [t for t in self.tokens if t.word.lemma != "<word>"])
        letters = [label for label in self.alphabet.letters() if label != BOUNDARY]
        for state in (new, inside):
            builder.copies(state, [*letters, IDENTITY], inside)
        builder.arc(inside, BOUNDARY, EPSILON, inside)
        for root in roots[0]:
            builder.arc(inside, BOUNDARY, EPSILON, root, guess_cost / 2)
            builder.arc(inside, HYPHEN, HYPHEN, root, guess_cost / 2)
        return [_with_entries(builder, listed, new)]

    def analysers(self, costs: Costs, guess_cost: float, capital: dict[int, int]) -> list[Forwards]:
        builder = Builder()
        words = self._words(builder, costs)
        listed, new = builder.state(), builder.state()
        heads = self._add_words(words, listed, new)
        self._add_hyphenated(builder, new, heads[0])
        if self.first_parts:
            self._add_compounds(words, new, heads[1], costs)
            self._add_guessed_part(builder, new, heads[2], guess_cost)
        self._add_seen(builder, listed, new, costs)
        machine, entries = _with_entries(builder, listed, new)

        builder = Builder()
        self._add_tokens(self._words(builder, costs), 0, self.tokens)
        tokens = merged(builder.machine())
        analysers = [Forwards(tokens, [(tokens.start, True)])]
        if capital:
            analysers.append(Forwards(casing.in_upper_case(machine, capital), entries.copy()))
            for at, (state, guessed) in enumerate(entries):
                machine, state = casing.with_initial_capital(machine, state, capital)
                machine = with_arcs(machine, np.array([machine.start]), make_arcs(0, 0, 0, [state]))
                entries[at] = state, guessed
        return [Forwards(machine, entries), *analysers]

    def added_cells(self) -> list[str]:
        """The cells that listed words have, in the order of their continuations."""
        return [ending.cell for each in self.lister.continuations for ending in each]

    def _words(self, builder: Builder, costs: Costs | None) -> ListedWords:
        return ListedWords(builder, self.lister.continuations, self.alphabet, costs)

    def _add_words(self, words: ListedWords, listed: int, new: int) -> list[list[int]]:
        """Returns where words start: all, those that may end a compound, and long ones of those."""
        builder = words.builder
        # By whether the words are only common ones, and by how freely they end a compound.
        roots = {(common, size): builder.state() for common in (False, True) for size in range(3)}
        for listing in self.listings:
            length = len(plain(listing.lemma)) * listing.word.ends_compound
            size = (length >= SHORTEST_PART) + (length >= SHORTEST_GUESSED_PART)
            words.add(roots[listing.word.is_common, size], [listing])
        for (common, _), root in roots.items():
            builder.arc(new if common else listed, EPSILON, EPSILON, root)
        return [[root for (_, size), root in roots.items() if size >= n] for n in range(3)]

    def _add_unmarked_compounds(
        self, words: ListedWords, start: int, heads: list[int], cost: float
    ) -> None:
        """Generate a lemma that is listed words without a # as its last part goes."""
        builder = words.builder
        root, joint = builder.state(), builder.state()
        for form in sorted({plain(form) for form, _ in self.first_parts}):
            if len(form) >= SHORTEST_GUESSED_PART:
                builder.arc(words.spell(root, [form]), EPSILON, EPSILON, joint)
        builder.arc(start, EPSILON, EPSILON, root, cost)
        builder.arc(joint, EPSILON, EPSILON, root, PART_COST)
        for head in heads:
            builder.arc(joint, EPSILON, EPSILON, head)

    def _add_tokens(self, words: ListedWords, start: int, tokens: list[Listing]) -> None:
        for listing in tokens:
            end = token_acceptor(listing.word.lemma, words.builder, start, self.alphabet)
            root = words.builder.state()
            words.builder.arc(end, EPSILON, EPSILON, root)
            words.add(root, [listing])

    def _add_seen(self, builder: Builder, listed: int, new: int, costs: Costs) -> None:
        """A reading that the corpus has costs its own frequency, if that is less."""
        known = {(each.lemma, each.family) for each in self.listings if not each.word.is_common}
        end, spell = builder.state(), self.alphabet.spell
        builder.final(end)
        for (form, lemma, tags), count in costs.usage.readings.items() if costs.usage else ():
            if all(letter in self.alphabet.labels for letter in form + lemma):
                shared = spell(commonprefix([form, lemma]))
                root = listed if (lemma, tags[0]) in known else new
                state = builder.branch(root, shared, shared)
                state = builder.branch(state, spell(form[len(shared) :]), ())
                written = spell(lemma[len(shared) :]) + self.alphabet.tags(tags)
                builder.path(state, (), written, end, costs.counted(count))

    def _add_compounds(
        self, words: ListedWords, start: int, heads: list[int], costs: Costs
    ) -> None:
        builder = words.builder
        root, joint = builder.state(), builder.state()
        prices: dict[str, float] = {}
        for form, listing in self.first_parts:
            if len(plain(form)) >= SHORTEST_PART:
                cost = costs.first_part(form, listing) + PART_COST
                prices[form] = min(cost, prices.get(form, cost))
        for form, cost in prices.items():
            builder.arc(words.spell(root, parts(form)), EPSILON, BOUNDARY, joint, cost)
        builder.arc(start, EPSILON, EPSILON, root)
        for following in (root, *heads):
            builder.arc(joint, EPSILON, EPSILON, following)

    def _add_hyphenated(self, builder: Builder, start: int, heads: list[int]) -> None:
        inside, letters = builder.state(), [*self.alphabet.letters(), IDENTITY]
        for state in (start, inside):
            builder.copies(state, letters, inside, HYPHENATED_LETTER_COST)
        for root in heads:
            builder.arc(inside, HYPHEN, HYPHEN, root)

    def _add_guessed_part(
        self, builder: Builder, start: int, heads: list[int], cost: float
    ) -> None:
        states = [start, *(builder.state() for _ in range(SHORTEST_GUESSED_PART))]
        letters = [chr(label) for label in self.alphabet.letters() if chr(label).isalpha()]
        for state, target in zip(states, [*states[1:], states[-1]], strict=True):
            for label, letter in [*zip(map(ord, letters), letters, strict=True), (IDENTITY, "")]:
                price = self.grammar.frequencies.letter_cost(letter.lower())
                builder.arc(state, label, label, target, price)
        for root in heads:
            builder.arc(states[-1], EPSILON, BOUNDARY, root, cost)


def _with_entries(builder: Builder, listed: int, new: int) -> Forwards:
    """Merging renumbers states, so the two arcs from the start are told apart by their weight."""
    builder.arc(0, EPSILON, EPSILON, listed, 0.0)
    builder.arc(0, EPSILON, EPSILON, new, 1.0)
    machine = merged(builder.machine())
    at_start = machine.sources == machine.start
    entries = [(target, bool(weight)) for *_, weight, target in machine.arcs[at_start].tolist()]
    machine.arcs["weight"][at_start] = 0.0
    return Forwards(machine, entries)
