"""The factors for everything that is listed: words, compounds, and kinds of token.

In: the words of the grammar's lists and of a lexicon. Out: parts that share one machine, which
reads from left to right. Each part starts in a state of its own, so that a result tells its source:
`sepale` is a listed word, `kullasepale` a compound, and `xyzzysepale` has a guessed first part.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compact import minimized_from
from fstrules.compiler.compiled import Factor, Part, Source
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.listings import Lister, Listing
from fstrules.compiler.stems.tokens import token_acceptor
from fstrules.compiler.stems.word_trie import BOUNDARY, WordTrie, lemma_acceptor
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import parts, plain
from fstrules.grammar.stems.model import StemGrammar

# Shorter words would be found inside almost any other.
SHORTEST_PART = 2
SHORTEST_GUESSED_PART = 4
PART_COST = 2.0
HYPHEN = ord("-")
# The letters before a hyphen are not the word's own, and say little about its reading.
HYPHENATED_LETTER_COST = 2.0


# The kinds of token that are told by their letters alone. The others may be ordinary words.
CERTAIN_TOKENS = ("<number>", "<punctuation>")


class Starts(NamedTuple):
    """The states of a builder in which the parts start."""

    listed: int
    common: int  # the words of common-words.txt, whose results are marked as guessed
    compounds: int
    guesses: int

    @classmethod
    def of(cls, builder: Builder) -> "Starts":
        return cls(*(builder.state() for _ in cls._fields))

    def parts(self, name: str, builder: Builder) -> list[Part]:
        machine, starts = minimized_from(builder.machine(), self)
        sources = Source.LISTED, Source.LISTED, Source.COMPOUND, Source.GUESS
        return [
            Part((Factor(name, machine, start=start),), source, guessed=field != "listed")
            for field, source, start in zip(self._fields, sources, starts, strict=True)
            if start is not None
        ]


@dataclass
class Lexicon:
    """The listed words of a grammar and a lexicon, ready to be weighed."""

    grammar: StemGrammar
    alphabet: Alphabet
    lister: Lister
    listings: list[Listing]
    stems: list[Listing]
    tokens: list[Listing]
    first_parts: list[tuple[str, Listing]]

    @classmethod
    def of(cls, grammar: StemGrammar, words: Sequence[Word], alphabet: Alphabet) -> "Lexicon":
        lister = Lister(grammar)
        lexicon = cls(grammar, alphabet, lister, [], [], [], [])
        for word in words:
            listed = lister.listed(word)
            listings = listed.listings()
            (lexicon.tokens if word.is_token_kind else lexicon.listings).extend(listings)
            lexicon.stems += filter(None, [listed.stems()])
            lexicon.first_parts += [(form, listings[0]) for form in listed.first_parts()]
        used = {
            letter
            for listing in (*lexicon.listings, *lexicon.tokens)
            for text in (listing.lemma, *listing.front, *(v.letters for v in listing.variants))
            for letter in text
        }
        used.update(*(ending.letters for each in lister.continuations for ending in each))
        alphabet.spell(sorted(used))
        return lexicon

    def stem_parts(self, costs: Costs | None) -> list[Part]:
        """The analysers of bare stems, or without costs their generators."""
        builder = Builder()
        words, starts = self._words(builder, costs), Starts.of(builder)
        for listing in self.stems:
            words.add(starts.common if listing.word.is_common else starts.listed, [listing])
        return starts.parts("stemlexicon" if costs else "stemforms", builder)

    def generators(self, costs: Costs) -> list[Part]:
        builder, compound_cost = Builder(), costs.generated_guess / 2
        words, starts, inside = self._words(builder, None), Starts.of(builder), builder.state()
        roots = self._add_words(words, starts)
        if self.first_parts:
            self._add_unmarked_compounds(words, starts.compounds, roots[2], compound_cost)
        # Any word matches <word>, and most are not written with its endings.
        self._add_tokens(words, starts, [t for t in self.tokens if t.word.lemma != "<word>"])
        letters = [label for label in self.alphabet.letters() if label != BOUNDARY]
        for state in (starts.compounds, inside):
            builder.copies(state, [*letters, IDENTITY], inside)
        builder.arc(inside, BOUNDARY, EPSILON, inside)
        for root in roots[0]:
            builder.arc(inside, BOUNDARY, EPSILON, root, compound_cost)
            builder.arc(inside, HYPHEN, HYPHEN, root, compound_cost)
        return starts.parts("lexiconforms", builder)

    def analysers(self, costs: Costs) -> list[Part]:
        builder = Builder()
        words, starts = self._words(builder, costs), Starts.of(builder)
        heads = self._add_words(words, starts)
        self._add_hyphenated(builder, starts.guesses, heads[0])
        if self.first_parts:
            self._add_compounds(words, starts.compounds, heads[1], costs)
            self._add_guessed_part(builder, starts.guesses, heads[2], costs.guessed_part)
        return starts.parts("lexicon", builder)

    def token_analysers(self, costs: Costs) -> list[Part]:
        builder = Builder()
        starts = Starts.of(builder)
        self._add_tokens(self._words(builder, costs), starts, self.tokens)
        return starts.parts("tokens", builder)

    def lemmas(self, *, with_common_words: bool) -> Machine:
        """The acceptor of the listed lemmas. Beside a lexicon, a common word has only guesses."""
        stems = self.stems if self.grammar.endings.shown_stems else []
        listings = [*self.listings, *stems]
        wanted = [each for each in listings if with_common_words or not each.word.is_common]
        return lemma_acceptor(wanted, self.alphabet)

    def added_cells(self) -> list[str]:
        """The cells that listed words have, in the order of their continuations."""
        return [ending.cell for each in self.lister.continuations for ending in each]

    def _words(self, builder: Builder, costs: Costs | None) -> WordTrie:
        return WordTrie(builder, self.lister.continuations, self.alphabet, costs)

    def _add_words(self, words: WordTrie, starts: Starts) -> list[list[int]]:
        """Returns where words start: all, those that may end a compound, and long ones of those."""
        builder = words.builder
        # By whether the words are only common ones, and by how freely they end a compound.
        roots = {(common, size): builder.state() for common in (False, True) for size in range(3)}
        for listing in self.listings:
            length = len(plain(listing.lemma)) * listing.word.ends_compound
            size = (length >= SHORTEST_PART) + (length >= SHORTEST_GUESSED_PART)
            words.add(roots[listing.word.is_common, size], [listing])
        for (common, _), root in roots.items():
            builder.arc(starts.common if common else starts.listed, EPSILON, EPSILON, root)
        return [[root for (_, size), root in roots.items() if size >= n] for n in range(3)]

    def _add_unmarked_compounds(
        self, words: WordTrie, start: int, heads: list[int], cost: float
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

    def _add_tokens(self, words: WordTrie, starts: Starts, tokens: list[Listing]) -> None:
        for listing in tokens:
            start = starts.compounds if listing.word.lemma in CERTAIN_TOKENS else starts.guesses
            end = token_acceptor(listing.word.lemma, words.builder, start, self.alphabet)
            root = words.builder.state()
            words.builder.arc(end, EPSILON, EPSILON, root)
            words.add(root, [listing])

    def _add_compounds(self, words: WordTrie, start: int, heads: list[int], costs: Costs) -> None:
        builder = words.builder
        root, joint = builder.state(), builder.state()
        prices: dict[str, float] = {}
        for form, listing in self.first_parts:
            if len(plain(form)) >= SHORTEST_PART:
                cost = costs.lemma(listing) + PART_COST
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
