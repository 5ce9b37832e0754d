"""A stems grammar, with or without a lexicon and counts, to the machines of an archive."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import widened
from fstrules.compiler.compact import merged, mirrored, united
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.machine import Machine
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.bases import build_bases
from fstrules.compiler.stems.costs import GUESS_FLATTENING, Costs, Usage
from fstrules.compiler.stems.guesser import (
    Head,
    guessing_analyser,
    guessing_generator,
    stem_heads,
    with_first_parts,
    word_heads,
)
from fstrules.compiler.stems.lexical import Forwards, Lexical
from fstrules.compiler.stems.listed import lemma_acceptor
from fstrules.compiler.stems.rewriter import public_stages, rewriter, with_listed_stems
from fstrules.compiler.stems.shapes import with_letter_costs, with_shapes
from fstrules.compiler.stems.stages import Reuse, build_anew, build_stages
from fstrules.compiler.stems.tokens import COMMON_SYMBOLS
from fstrules.formats.entry import Entry
from fstrules.formats.far import LISTED
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.endings import STEM
from fstrules.grammar.stems.frequencies import START
from fstrules.grammar.stems.lexicon import joined, words_of
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.table import LEAST_COST

# What a guess costs on top of its rules: beside a short list of words, and beside a lexicon.
GUESS_COST, GUESS_COST_WITH_LEXICON = 1.0, 15.0
GUESSED_PART_COST = 6.0
GENERATED_GUESS_COST = 10.0
NAME_COST, NAME_COST_WITH_LEXICON = 0.0, -8.0
# Beside a large lexicon little is guessed, and rare ends of stems are not worth their states.
LARGE_LEXICON, LEAST_STEMS_BESIDE_LEXICON = 20_000, 100
# A copy of the guesser reads upper case, except beside a large lexicon or from so many arcs.
LARGE_GUESSER = 1_000_000
BACKWARDS = "{}.backwards"


class StemCompiler:
    def __init__(
        self,
        source: Grammar,
        lexicons: Sequence[tuple[str, list[Entry]]] = (),
        reuse: Reuse = build_anew,
    ) -> None:
        self.reuse = reuse
        self.source = source
        self.grammar = grammar = StemGrammar.of(source)
        self.has_lexicon = bool(lexicons)
        self.guess_cost = GUESS_COST_WITH_LEXICON if self.has_lexicon else GUESS_COST
        self.alphabet = Alphabet()
        self.letters = _letters_named(grammar)
        self.heads = word_heads(grammar)
        self.stem_heads = stem_heads(grammar.stem_slots)
        self.has_stem_keys = bool(grammar.endings.shown_stems)
        extra_cells = {slot for word in grammar.exceptions for slot in word.forms}
        lexicon = [
            word
            for path, entries in lexicons
            for word in words_of(entries, path, grammar.endings, grammar.stem_slots, extra_cells)
        ]
        self.words = joined(grammar.exceptions, lexicon)
        self.alphabet.spell(sorted({*self.letters, *COMMON_SYMBOLS}))
        self.lexical = Lexical.of(grammar, self.words, grammar.stem_slots, self.alphabet)
        letters = list(map(chr, self.alphabet.letters()))
        # Where the sounds include capitals, these are letters of their own.
        has_case = not any(letter.isupper() for letter in grammar.sounds.letters["Z"])
        self.capitals = casing.capitals(letters) if has_case else {}
        self.alphabet.spell(map(chr, self.capitals.values()))

        self.stages = build_stages(grammar, self.letters, reuse)
        wanted = [head.made for head in (*self.heads, *self.stem_heads)]
        self.bases = build_bases(grammar, self.stages, wanted, self.letters, reuse)
        self.has_large_lexicon = len(lexicon) > LARGE_LEXICON
        least = LEAST_STEMS_BESIDE_LEXICON if self.has_large_lexicon else 0
        self.shaped = with_shapes(self.bases, grammar, self.letters, least, reuse)

    def analyser(self, usage: Usage | None = None) -> Compiled:
        compiled = Compiled("stems", self.alphabet, {LISTED: self._listed.to_fst()})
        self._add_analyser(compiled, Costs(self.grammar, self.words, usage))
        return compiled

    def compiled(self, usage: Usage | None = None) -> Compiled:
        compiled = self.analyser(usage)
        self._add_generators(compiled, Costs(self.grammar, self.words, usage))
        compiled.facts["lexicon"] = self.has_lexicon
        return replace(compiled, sources=dict(self.source.files))

    @cached_property
    def _listed(self) -> Machine:
        stems = self.lexical.stems if self.has_stem_keys else []
        listings = [*self.lexical.listings, *stems]
        # Beside a lexicon these lemmas get no guesses, and a common word has nothing else.
        barring = [each for each in listings if not (self.has_lexicon and each.word.is_common)]
        return merged(lemma_acceptor(barring, self.alphabet))

    def _add_analyser(self, compiled: Compiled, costs: Costs) -> None:
        name_cost = NAME_COST_WITH_LEXICON if self.has_lexicon else NAME_COST
        guesser = self._guessing_analyser(self.heads, costs)
        listed = self.lexical.analysers(
            costs, max(self.guess_cost, GUESSED_PART_COST), self.capitals
        )
        cased = self._spelled_out(casing.with_final_capital(guesser, self.capitals, name_cost))
        if self.capitals and not self.has_large_lexicon and len(guesser.arcs) < LARGE_GUESSER:
            cased = united([cased, casing.in_upper_case(guesser, self.capitals)])[0]
        self._add(compiled, "analyzer", listed, with_letter_costs(cased, self.grammar.frequencies))

    def _guessing_analyser(self, heads: list[Head], costs: Costs) -> Machine:
        def prior(head: Head) -> float:
            # The citation ending is no part of the stem, whose letters pay for themselves.
            citation = sum(map(self.grammar.frequencies.letter_cost, head.citation))
            cell = costs.guessed_cell(head.cell, head.clitic, head.made[0])
            return self.guess_cost + cell + GUESS_FLATTENING * head.cost - citation

        return guessing_analyser(self.shaped, heads, self.alphabet, prior, self.reuse)

    def _add_generators(self, compiled: Compiled, costs: Costs) -> None:
        grammar, lexical = self.grammar, self.lexical
        cost = GENERATED_GUESS_COST if any(word.is_whole for word in self.words) else 0.0
        # As the stem-end stage does for the other cells, so that an exception comes first.
        least = {True: max(cost, LEAST_COST), False: cost}
        heads = [h._replace(cost=h.cost + least[h.made[1].root == STEM]) for h in self.heads]
        compiled.facts["guess_costs"] = {"generator": cost} if cost else {}
        listed = lexical.generators(cost)
        self._add(compiled, "generator", listed, self._guessing_generator(heads))
        cells = grammar.cells()
        compiled.slots["generator"] = _tags([*cells, *lexical.added_cells()])

        stems = [lexical.simple(lexical.stems, None)]
        stem_guesser = self._guessing_generator(self.stem_heads)
        if self.has_stem_keys:
            self._add(compiled, "stem_generator", stems, stem_guesser)
            compiled.slots["stem_generator"] = _tags(grammar.endings.shown_stems)
            guesser = self._spelled_out(self._guessing_analyser(self.stem_heads, costs))
            guesser = with_letter_costs(guesser, grammar.frequencies)
            self._add(compiled, "stem_analyzer", [lexical.simple(lexical.stems, costs)], guesser)
        else:
            for key in ("analyzer", "generator"):
                compiled.machines[f"stem_{key}"] = compiled.machines[key]
                compiled.parts[f"stem_{key}"] = compiled.parts[key]
            compiled.slots["stem_generator"] = compiled.slots["generator"]
        rewritten = [stems[0].machine, mirrored(stem_guesser)]
        if not self.has_stem_keys and not set(cells) <= set(grammar.stem_slots):
            rewritten.append(Machine.from_fst(compiled.machines["generator"]))
        whole = united(rewritten)[0]
        compiled.machines["rewriter"] = rewriter(whole, grammar.stem_slots, self.alphabet).to_fst()
        backwards = public_stages(self.stages, self.alphabet)
        stages = {key: mirrored(self._spelled_out(machine)) for key, machine in backwards.items()}
        for key, machine in with_listed_stems(stages, stems[0].machine, self.alphabet).items():
            compiled.machines[key] = machine.to_fst()

    def _guessing_generator(self, heads: list[Head]) -> Machine:
        machine = guessing_generator(self.bases, heads, self.alphabet, self.reuse)
        return with_first_parts(self._spelled_out(machine, COMPOUND_BOUNDARY), self.alphabet)

    def _spelled_out(self, machine: Machine, but: str = "") -> Machine:
        """Rules copy by identity arcs every letter that they do not name, known to us or not."""
        named = set(map(ord, [*self.letters, *but]))
        return widened(machine, set(self.alphabet.letters()) - named)

    def _add(self, compiled: Compiled, key: str, listed: list[Forwards], guesser: Machine) -> None:
        """The key is the union; lookup searches each part in the direction that suits it."""
        whole, starts = united([*(each.machine for each in listed), mirrored(guesser)])
        compiled.machines[key] = whole.to_fst()
        compiled.machines[BACKWARDS.format(key)] = guesser.to_fst()
        compiled.parts[key] = [
            Part(key, start - each.machine.start + state, guessed=guessed)
            for each, start in zip(listed, starts, strict=False)
            for state, guessed in each.entries
        ] + [Part(BACKWARDS.format(key), backwards=True)]


def _letters_named(grammar: StemGrammar) -> frozenset[str]:
    """The letters that some rule, affix or shape names; to the rules, all others are alike."""
    letters = set(grammar.sounds.letters["Z"])
    for table in (*grammar.stages.values(), *grammar.tables.values()):
        letters |= table.letters
    for recipes in (*grammar.endings.recipes.values(), *grammar.endings.clitics.values()):
        letters.update(*(a.text for recipe in recipes for a in recipe.affixes if not a.is_table))
        letters.update(" " for recipe in recipes if recipe.moves_particle)
    letters.update(*(each.citation for each in grammar.endings.classes.values()))
    letters.update(
        *(end.strip(START) for ends in grammar.frequencies.stem_ends.values() for end in ends)
    )
    return frozenset(letters)


def _tags(cells: list[str]) -> list[tuple[str, ...]]:
    return [tuple(cell.split(";")) for cell in dict.fromkeys(cells)]
