"""What lemmas, cells and guesses cost, by the grammar's own frequencies.

A listed reading costs its lemma and its cell: `sepale` is -log of the frequency of `sepp`, plus
-log of the share of `Sg;All` among nouns. A guess costs its rules, its cell and its stem's shape.

The costs were chosen on the text of EWT and on held-out Estonian forms: a step from any of them
gains next to nothing on one, or loses on the other. The default frequency, the smoothing of cells
and the cost of a generated guess are set by hand.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from fstrules.compiler.stems.routes import Realisation
from fstrules.grammar.stems.endings import STEM
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.table import LEAST_COST

MILLION = 1e6
# About one word in 150 has a clitic.
CLITIC_COST = 5.0
# The frequency of a listed word that gives none, where others do: that of a rare word.
DEFAULT_PER_MILLION = 2.0
# A derived word, such as a participle used as an adjective, is 1/20 as frequent as its base.
DERIVED_COST = 3.0
# Added to the count of each cell, so that one without a count is possible.
CELL_SMOOTHING = 0.2
# New words spread over the cells more evenly than common ones: their counts are raised to this.
GUESS_FLATTENING = 0.2
# A derived word that is a lemma of its own is read under its base word only after that.
UNDER_BASE_COST = 11.0
# What a guess costs on top of its rules. A short list lacks most words, so that is little.
GUESS_COST = 1.0
# A lexicon has nearly all words, so any listed reading should come first.
GUESS_COST_WITH_LEXICON = 15.0
# But it lacks most names, so a guess that keeps its capital gets much of that back.
NAME_COST_WITH_LEXICON = -8.0
# The least that a guessed first part of a compound costs, or any word would end in a listed one.
GUESSED_PART_COST = 6.0
# Keeps the guessed forms of a listed word behind all its own.
GENERATED_GUESS_COST = 10.0


@lru_cache(maxsize=4096)
def _frequency_cost(per_million: float) -> float:
    return round(math.log(MILLION / min(per_million, MILLION)), 2)


class Costs:
    def __init__(self, grammar: StemGrammar, words: Sequence[Word], *, has_lexicon: bool) -> None:
        self._endings, self._frequencies = grammar.endings, grammar.frequencies
        self._stem_counts = {
            family: ends.get("", 1.0) for family, ends in grammar.frequencies.stem_ends.items()
        }
        # A stem slot that is no cell has no count, and is as likely as the others of its class.
        slots = [slot for slot in grammar.stem_slots if slot not in grammar.endings.recipes]
        sizes = Counter(slot.split(";")[0] for slot in slots)
        self._bare_stems = {slot: math.log(sizes[slot.split(";")[0]]) for slot in slots}
        # For each word class, the sum of its cells' flattened counts.
        self._flat_totals: dict[str, float] = {}
        self._derived_cells = {
            slot
            for word_class in grammar.endings.classes.values()
            for slot in word_class.slots
            if word_class.also and slot not in grammar.frequencies.cells
        }
        self.cell = cache(self._cell)
        frequencies = [word.per_million for word in words if word.per_million]
        self._families: dict[str, float] = defaultdict(float)
        for family in grammar.endings.families():
            self._families[family] = CELL_SMOOTHING * len(grammar.endings.cells(family))
        for cell, count in grammar.frequencies.cells.items():
            self._families[cell.split(";")[0]] += count

        # Where nothing says that a listed word is rare, it costs nothing, and so beats any guess.
        self._has_frequencies = bool(frequencies) or has_lexicon
        self._guess = GUESS_COST_WITH_LEXICON if has_lexicon else GUESS_COST
        if frequencies and not self._stem_counts:
            # Without shapes, nothing says how likely a guess is: put it behind the rarest word.
            rarest = min(DEFAULT_PER_MILLION, *frequencies)
            self._guess = max(self._guess, GUESS_COST + math.log(MILLION / rarest))
        # The costs of a compound's guessed first part, of a guessed name, and of a guessed form.
        self.guessed_part = max(self._guess, GUESSED_PART_COST)
        self.name = NAME_COST_WITH_LEXICON if has_lexicon else 0.0
        self.generated_guess = GENERATED_GUESS_COST if any(w.is_whole for w in words) else 0.0

    def word(self, word: Word) -> float:
        """The cost of a listed lemma: -log of its share of running text."""
        return _frequency_cost(word.per_million or self._usual(word))

    def _usual(self, word: Word) -> float:
        """The frequency per million of a word that gives none."""
        if self._stem_counts and (word.is_learned or not word.is_whole):
            # A word that learning listed is one of the training stems, all of which are alike.
            return MILLION / (sum(self._stem_counts.values()) or 1.0)
        return DEFAULT_PER_MILLION if self._has_frequencies or word.is_token_kind else MILLION

    def _cell(self, cell: str, clitic: str | None) -> float:
        """The cost of a cell for a listed word of its class."""
        if cell in self._bare_stems:
            return self._bare_stems[cell]
        count = self._frequencies.cells.get(cell, 0.0) + CELL_SMOOTHING
        total = self._families.get(cell.split(";")[0], 0.0)
        is_only_cell = ";" not in cell and not total
        cost = 0.0 if is_only_cell else math.log(max(total, count, 1.0) / count)
        return round(cost, 3) + self._surcharge(cell, clitic)

    def guess(self, realisation: Realisation) -> float:
        """What reading a new word in this way costs, apart from the rules and the stem's shape."""
        if realisation.shape not in self._flat_totals:
            total = sum(map(self._flattened, self._endings.cells(realisation.shape)))
            self._flat_totals[realisation.shape] = total or 1.0
        stems = self._stem_counts
        share = (
            stems[realisation.shape] / sum(stems.values()) if realisation.shape in stems else 1.0
        )
        among_cells = math.log(
            self._flat_totals[realisation.shape] / self._flattened(realisation.cell)
        )
        cell = round(self._bare_stems.get(realisation.cell, among_cells) - math.log(share), 3)
        surcharge = self._surcharge(realisation.cell, realisation.clitic)
        return self._guess + cell + surcharge + GUESS_FLATTENING * realisation.cost

    def in_generation(self, realisation: Realisation) -> Realisation:
        """With the cost of a guess. It is never free, so that an exception comes first."""
        # The other routes pay as much in the stem-end stage.
        least = LEAST_COST if realisation.route.root == STEM else 0.0
        return realisation._replace(cost=realisation.cost + max(self.generated_guess, least))

    def _flattened(self, cell: str) -> float:
        return math.pow(self._frequencies.cells.get(cell, 0.0) + CELL_SMOOTHING, GUESS_FLATTENING)

    def _surcharge(self, cell: str, clitic: str | None) -> float:
        return CLITIC_COST * bool(clitic) + UNDER_BASE_COST * (cell in self._derived_cells)
