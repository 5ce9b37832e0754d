"""The factors for everything that is listed: words, compounds, and kinds of token.

In: the words of the grammar's lists and of a lexicon. Out: parts that share one machine, which
reads from left to right. Each part starts in a state of its own, so that a result tells its source:
`sepale` is a listed word, `kullasepale` a compound, and `xyzzysepale` has a guessed first part.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import labels_of, with_arcs
from fstrules.compiler.compiled import Factor, Part, Source
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.operations import minimized_from, mirrored
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.classifier import InflectionClassifier
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.inflection_classes import InflectionClass, ListedWord
from fstrules.compiler.stems.lexicon_builder import BOUNDARY, LexiconBuilder, lemma_acceptor
from fstrules.compiler.stems.stem_lexicon import stem_analysers, stem_generators
from fstrules.compiler.stems.tokens import token_acceptor
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON, FIRST_MARKER, IDENTITY
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar

# Shorter words would be found inside almost any other.
SHORTEST_PART = 2
# Next to letters that no list vouches for, a word must be longer still.
SHORTEST_GUESSED_PART = 4
# Each further part of a compound, on top of its frequency, so that fewer parts win.
# On the text of EWT, any cost from 1 to 3 scores within 0.02 of a point.
PART_COST = 2.0
HYPHEN = ord("-")
# The letters before a hyphen are not the word's own, and say little about its reading.
HYPHENATED_LETTER_COST = 2.0
# After a hyphen a pronoun is rare, and its homonym of an open class is meant: Mari-taoline.
CLOSED_AFTER_HYPHEN_COST = 3.0
# With more prefixes than this, generation reads from the end. On the sweep's tables that is a
# little slower with 1,500 prefixes, and 25 times as fast with 18,000.
MOST_PREFIXES_TO_TRY = 3000

# The kinds of token that are told by their letters alone. The others may be ordinary words.
CERTAIN_TOKENS = ("<number>", "<punctuation>")


class Starts(NamedTuple):
    """The states of a builder in which the parts start."""

    listed: int
    common: int  # the words of common-words.txt, whose results are marked as guessed
    compounds: int
    guesses: int  # unlisted letters before a listed word

    @classmethod
    def of(cls, builder: Builder) -> "Starts":
        return cls(*(builder.state() for _ in cls._fields))

    def parts(self, name: str, machine: Machine) -> list[Part]:
        """One part for each start that leads anywhere. All share the minimised machine."""
        machine, starts = minimized_from(machine, self)
        sources = Source.LISTED, Source.LISTED, Source.COMPOUND, Source.GUESS
        return [
            Part((Factor(name, machine, start=start),), source, guessed=field != "listed")
            for field, source, start in zip(self._fields, sources, starts, strict=True)
            if start is not None
        ]


class Roots(NamedTuple):
    """The states in which listed words start, by what may come before the words."""

    every: list[int]
    closed: list[int]  # those of `every` whose words are of closed classes, such as pronouns
    last_parts: list[int]  # after the first parts of a compound
    long_last_parts: list[int]  # after parts that are guessed, or not marked by a boundary


@dataclass
class Lexicon:
    """The listed words of a grammar and a lexicon, ready to be weighed."""

    grammar: StemGrammar
    alphabet: Alphabet
    classifier: InflectionClassifier
    words: list[ListedWord]
    tokens: list[ListedWord]  # kinds of token, such as <number>, with their endings
    has_compounds: bool
    # The label of the capital of each letter that has one.
    capitals: Mapping[int, int]
    abstract_letters: frozenset[str]  # those that the spelling rules always remove

    @classmethod
    def of(
        cls,
        grammar: StemGrammar,
        words: Sequence[Word],
        alphabet: Alphabet,
        abstract_letters: frozenset[str],
    ) -> "Lexicon":
        classifier = InflectionClassifier(grammar)
        listed = [classifier.classify(word) for word in words if not word.is_token_kind]
        tokens = [classifier.classify(word) for word in words if word.is_token_kind]
        classes = {each.inflection for each in (*listed, *tokens)}
        used = set("".join(each.invariant for each in listed))
        used.update(*(ending.letters for each in classifier.continuations for ending in each))
        for inflection in classes:
            used.update(*inflection.first_parts)
            for entry in (*inflection.entries, *filter(None, [inflection.stems])):
                used.update(entry.lemma, *entry.prefix, *(v.letters for v in entry.variants))
        alphabet.spell(sorted(used))
        capitals = casing.capitals_for(grammar.sounds, alphabet)
        has_compounds = any(inflection.first_parts for inflection in classes)
        return cls(
            grammar, alphabet, classifier, listed, tokens, has_compounds, capitals, abstract_letters
        )

    def stem_analysers(self, costs: Costs) -> list[Part]:
        slots = self.grammar.stem_slots
        return stem_analysers(self._stem_forms, self.words, self.alphabet, slots, costs)

    def stem_generators(self) -> list[Part]:
        return stem_generators(self._stem_forms, self.alphabet, self.grammar.stem_slots)

    @cached_property
    def _stem_forms(self) -> list[Part]:
        lexicon = LexiconBuilder(
            self.classifier.continuations, self.alphabet, None, needs_boundaries=True
        )
        starts = Starts.of(lexicon.builder)
        for each in self.words:
            if each.inflection.stems:
                start = starts.common if each.word.is_common else starts.listed
                lexicon.add(start, each, [each.inflection.stems])
        return starts.parts("stemforms", lexicon.machine())

    def generators(self, costs: Costs) -> list[Part]:
        """From `sepp+N+Sg+All` to `sepale`. A compound or a name goes as a listed word does."""
        lexicon = self._builder(costs=None)
        # The form of an unlisted compound or name ranks after a listed word's, and before a guess.
        compound_cost = costs.generated_guess / 2
        builder = lexicon.builder
        starts, inside = Starts.of(builder), builder.state()
        roots = self._add_words(lexicon, starts)
        if self.has_compounds:
            self._add_unmarked_compounds(lexicon, starts.compounds, roots, compound_cost)
        # Any word matches <word>, and most are not written with its endings.
        self._add_tokens(lexicon, starts, [t for t in self.tokens if t.word.lemma != "<word>"])
        letters = [label for label in self.alphabet.letters() if label != BOUNDARY]
        for state in (starts.compounds, inside):
            builder.copies(state, [*letters, IDENTITY], inside)
        builder.arc(inside, BOUNDARY, EPSILON, inside)
        for root in roots.every:
            builder.arc(inside, BOUNDARY, EPSILON, root, compound_cost)
            builder.arc(inside, HYPHEN, HYPHEN, root, compound_cost)
        open_roots = [root for root in roots.every if root not in roots.closed]
        machine = _with_names(
            lexicon.machine(), starts.compounds, open_roots, self.capitals, compound_cost
        )
        parts = starts.parts("lexiconforms", machine)
        prefixes = {e.prefix for each in {w.inflection for w in self.words} for e in each.entries}
        return _from_the_end(parts) if len(prefixes) > MOST_PREFIXES_TO_TRY else parts

    def analysers(self, costs: Costs) -> list[Part]:
        """From `sepale` to `sepp+N+Sg+All`, alone or as the last part of a compound."""
        lexicon = self._builder(costs)
        starts = Starts.of(lexicon.builder)
        roots = self._add_words(lexicon, starts)
        self._add_hyphenated(lexicon.builder, starts.guesses, roots)
        if self.has_compounds:
            self._add_compounds(lexicon, starts.compounds, roots.last_parts, costs)
            self._add_guessed_part(
                lexicon.builder, starts.guesses, roots.long_last_parts, costs.guessed_part
            )
        return starts.parts("lexicon", lexicon.machine())

    def token_analysers(self, costs: Costs) -> list[Part]:
        lexicon = self._builder(costs)
        starts = Starts.of(lexicon.builder)
        self._add_tokens(lexicon, starts, self.tokens)
        return starts.parts("tokens", lexicon.machine())

    def lemmas(self, *, with_common_words: bool) -> Machine:
        """The acceptor of the lemmas that are never guessed.

        Beside a lexicon, a common word has only guesses.
        """
        wanted = (
            (invariant, inflection)
            for word, invariant, inflection in self.words
            if word.is_whole and not word.is_learned and (with_common_words or not word.is_common)
        )
        return lemma_acceptor(wanted, self.alphabet, self.grammar.endings)

    def added_cells(self) -> list[str]:
        """The cells that listed words have, in the order of their continuations."""
        return [ending.cell for each in self.classifier.continuations for ending in each]

    def _real_letters(self) -> list[int]:
        """Those that a part of a word can have if no list has that part."""
        return [n for n in self.alphabet.letters() if chr(n) not in self.abstract_letters]

    def _builder(self, costs: Costs | None) -> LexiconBuilder:
        return LexiconBuilder(self.classifier.continuations, self.alphabet, costs)

    def _add_words(self, lexicon: LexiconBuilder, starts: Starts) -> Roots:
        """Words that may stand in the same places share a root state."""
        builder, roots = lexicon.builder, Roots([], [], [], [])

        @cache
        def root_of(is_common: bool, word_class: str, length: int) -> int:
            is_closed = word_class.split(";")[0] in self.grammar.endings.closed
            return shared_root(
                is_common, is_closed, length >= SHORTEST_PART, length >= SHORTEST_GUESSED_PART
            )

        @cache
        def shared_root(is_common: bool, is_closed: bool, ends: bool, is_long: bool) -> int:
            root = builder.state()
            builder.arc(starts.common if is_common else starts.listed, EPSILON, EPSILON, root)
            for states, belongs in zip(roots, (True, is_closed, ends, is_long), strict=True):
                if belongs:
                    states.append(root)
            return root

        for each in self.words:
            word = each.word
            # The length decides which compounds the word may end; 0 is none. It is capped, since
            # all longer words behave alike, and `root_of` caches by it.
            length = min(len(plain(word.lemma)), SHORTEST_GUESSED_PART) if word.ends_compound else 0
            lexicon.add(
                root_of(word.is_common, word.word_class, length), each, each.inflection.entries
            )
        return roots

    def _add_first_parts(
        self, lexicon: LexiconBuilder, start: int, end: int, shortest: int, costs: Costs | None
    ) -> None:
        """The forms that can start a compound, if they have so many letters."""

        @cache
        def suffixes(inflection: InflectionClass, shortest: int) -> tuple[str, ...]:
            return tuple(sorted({t for t in inflection.first_parts if len(plain(t)) >= shortest}))

        for word, invariant, inflection in self.words:
            # Generation only needs to find the last part, and gets past a compound part by part.
            is_needed = costs or word.per_million or COMPOUND_BOUNDARY not in invariant
            if inflection.first_parts and is_needed:
                cost = costs.word(word) + PART_COST if costs else 0.0
                long_enough = suffixes(inflection, max(shortest - len(plain(invariant)), 0))
                lexicon.add_first_parts(start, invariant, long_enough, end, cost)

    def _add_unmarked_compounds(
        self, lexicon: LexiconBuilder, start: int, roots: Roots, cost: float
    ) -> None:
        """Inflect a lemma made of listed words, but written without #, as its last part."""
        builder = lexicon.builder
        root, between_parts = builder.state(), builder.state()
        self._add_first_parts(lexicon, root, between_parts, SHORTEST_GUESSED_PART, None)
        builder.arc(start, EPSILON, EPSILON, root, cost)
        builder.arc(between_parts, EPSILON, EPSILON, root, PART_COST)
        for last_part in roots.long_last_parts:
            builder.arc(between_parts, EPSILON, EPSILON, last_part)

    def _add_tokens(
        self, lexicon: LexiconBuilder, starts: Starts, tokens: list[ListedWord]
    ) -> None:
        for each in tokens:
            start = starts.compounds if each.word.lemma in CERTAIN_TOKENS else starts.guesses
            end = token_acceptor(
                each.word.lemma, lexicon.builder, start, self.alphabet, self._real_letters()
            )
            root = lexicon.builder.state()
            lexicon.builder.arc(end, EPSILON, EPSILON, root)
            lexicon.add(root, each, each.inflection.entries)

    def _add_compounds(
        self, lexicon: LexiconBuilder, start: int, last_parts: list[int], costs: Costs
    ) -> None:
        builder = lexicon.builder
        root, part_end, between_parts = builder.state(), builder.state(), builder.state()
        self._add_first_parts(lexicon, root, part_end, SHORTEST_PART, costs)
        builder.arc(start, EPSILON, EPSILON, root)
        builder.arc(part_end, EPSILON, BOUNDARY, between_parts)
        for following in (root, *last_parts):
            builder.arc(between_parts, EPSILON, EPSILON, following)

    def _add_hyphenated(self, builder: Builder, start: int, roots: Roots) -> None:
        """Any letters, a hyphen, and a listed word."""
        inside, letters = builder.state(), [*self._real_letters(), IDENTITY]
        for state in (start, inside):
            builder.copies(state, letters, inside, HYPHENATED_LETTER_COST)
        for root in roots.every:
            builder.arc(
                inside, HYPHEN, HYPHEN, root, CLOSED_AFTER_HYPHEN_COST * (root in roots.closed)
            )

    def _add_guessed_part(
        self, builder: Builder, start: int, last_parts: list[int], cost: float
    ) -> None:
        """Enough letters, each at its own cost, as the first part before a listed word."""
        states = [start, *(builder.state() for _ in range(SHORTEST_GUESSED_PART))]
        letters = [chr(label) for label in self._real_letters() if chr(label).isalpha()]
        for state, target in zip(states, [*states[1:], states[-1]], strict=True):
            for label, letter in [*zip(map(ord, letters), letters, strict=True), (IDENTITY, "")]:
                price = self.grammar.frequencies.letter_cost(letter.lower())
                builder.arc(state, label, label, target, price)
        for root in last_parts:
            builder.arc(states[-1], EPSILON, BOUNDARY, root, cost)


def _from_the_end(parts: list[Part]) -> list[Part]:
    """Generation from the left writes every prefix before the tags have said which is wanted.

    These parts read the tags first. A mirrored machine has one start, so a small factor puts a
    marker before the lemma, which tells what part is asked for.
    """
    lexicon, markers = parts[0].factors[0], FIRST_MARKER + np.arange(len(parts))
    root, starts = len(lexicon.machine.finals), [part.factors[0].start for part in parts]
    entering = make_arcs(markers, EPSILON, 0.0, starts)
    marked = with_arcs(lexicon.machine, np.full(len(parts), root), entering, new_states=1)
    turned = Factor(lexicon.name, mirrored(replace(marked, start=root)), backwards=True)

    builder = Builder()
    builder.final(0)
    builder.copies(0, sorted({*labels_of(lexicon.machine, "input"), IDENTITY} - {EPSILON}), 0)
    asking = [builder.state() for _ in parts]
    for state, marker in zip(asking, markers.tolist(), strict=True):
        builder.arc(state, EPSILON, marker, 0)
    machine = builder.machine()
    return [
        replace(part, factors=(Factor("part", machine, start=state), turned))
        for part, state in zip(parts, asking, strict=True)
    ]


def _with_names(
    machine: Machine, start: int, roots: list[int], capitals: Mapping[int, int], cost: float
) -> Machine:
    """Let each listed word begin with a capital too: the name `Kask` inflects as `kask` does."""
    arcs = machine.arcs[np.isin(machine.sources, roots)]
    arcs = arcs[(arcs["input"] == arcs["output"]) & np.isin(arcs["input"], list(capitals))]
    labels = [capitals[label] for label in arcs["input"].tolist()]
    names = make_arcs(labels, labels, arcs["weight"] + cost, arcs["target"])
    return with_arcs(machine, np.full(len(names), start), names)
