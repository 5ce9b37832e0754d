"""What lemmas, cells and the parts of compounds cost in analysis."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from fstrules.compiler.stems.listings import Listing
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar

CLITIC_COST = 5.0
# The frequency of a listed word that gives none.
DEFAULT_PER_MILLION = 2.0
# A derived word, such as a participle used as an adjective, is this much rarer than its base.
DERIVED_SHARE = 0.05
# A lemma that a corpus lacks counts as between this and 1, so as less than any that it has.
LEAST_UNSEEN = 0.1
# The grammar's own cell counts weigh as much as so many tokens of a corpus.
CELL_PRIOR_TOKENS = 2000
CELL_SMOOTHING = 0.2
# New words spread over the cells more evenly than common ones: their counts are raised to this.
GUESS_FLATTENING = 0.2
# A derived word that is a lemma of its own is read under its base word only after that.
UNDER_BASE_COST = 11.0


@dataclass
class Usage:
    """How often a corpus has what an analyser can say."""

    size: float = 0.0
    # By lemma without boundaries, and first tag.
    lemmas: dict[tuple[str, str], float] = field(default_factory=lambda: defaultdict(float))
    cells: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    # By form, lemma and tags.
    readings: dict[tuple[str, str, tuple[str, ...]], float] = field(
        default_factory=lambda: defaultdict(float)
    )
    # Words as written, and first parts of compounds.
    forms: dict[str, float] = field(default_factory=lambda: defaultdict(float))


class Costs:
    def __init__(self, grammar: StemGrammar, words: Iterable[Word], usage: Usage | None) -> None:
        self.usage = usage
        self._endings, self._stem_ends = grammar.endings, grammar.frequencies.stem_ends
        self._stem_count = sum(ends.get("", 0.0) for ends in self._stem_ends.values())
        # A stem slot that is no cell has no count, and is as likely as the others of its class.
        slots = [slot for slot in grammar.stem_slots if slot not in grammar.endings.recipes]
        sizes = Counter(slot.split(";")[0] for slot in slots)
        self._bare_stems = {slot: math.log(sizes[slot.split(";")[0]]) for slot in slots}
        self._flat_totals: dict[str, float] = {}
        self._derived_cells = {
            slot
            for word_class in grammar.endings.classes.values()
            for slot in word_class.slots
            if word_class.also and slot not in grammar.frequencies.cells
        }
        self._per_million: dict[tuple[str, str], float] = defaultdict(float)
        for word in words:
            if word.per_million:
                key = plain(word.lemma), word.family
                self._per_million[key] = max(self._per_million[key], word.per_million)
        self._cells: dict[str, float] = defaultdict(float, grammar.frequencies.cells)
        if usage:
            scale = CELL_PRIOR_TOKENS / (sum(self._cells.values()) or 1)
            for cell in {*self._cells, *usage.cells}:
                self._cells[cell] = self._cells[cell] * min(scale, 1) + usage.cells.get(cell, 0)
        self._families: dict[str, float] = defaultdict(float)
        for family in grammar.endings.families():
            self._families[family] = CELL_SMOOTHING * len(grammar.endings.cells(family))
        for cell, count in self._cells.items():
            self._families[cell.split(";")[0]] += count

    def cell(self, cell: str, clitic: str | None) -> float:
        """The cost of a cell for a listed word of its class."""
        if cell in self._bare_stems:
            return self._bare_stems[cell]
        count = self._cells.get(cell, 0.0) + CELL_SMOOTHING
        total = self._families.get(cell.split(";")[0], 0.0)
        is_only_cell = ";" not in cell and not total
        cost = 0.0 if is_only_cell else math.log(max(total, count, 1.0) / count)
        return round(cost, 3) + self._surcharge(cell, clitic)

    def guessed_cell(self, cell: str, clitic: str | None, shape: str) -> float:
        """The cost of a cell and its class, for a new word with the shape of class `shape`."""
        if shape not in self._flat_totals:
            self._flat_totals[shape] = sum(map(self._flat, self._endings.cells(shape))) or 1.0
        stems = {family: ends.get("", 1.0) for family, ends in self._stem_ends.items()}
        share = stems[shape] / sum(stems.values()) if shape in stems else 1.0
        cost = self._bare_stems.get(cell, math.log(self._flat_totals[shape] / self._flat(cell)))
        return round(cost - math.log(share), 3) + self._surcharge(cell, clitic)

    def _flat(self, cell: str) -> float:
        return math.pow(self._cells.get(cell, 0.0) + CELL_SMOOTHING, GUESS_FLATTENING)

    def _surcharge(self, cell: str, clitic: str | None) -> float:
        return CLITIC_COST * bool(clitic) + UNDER_BASE_COST * (cell in self._derived_cells)

    def lemma(self, listing: Listing) -> float:
        word, key = listing.word, (plain(listing.lemma or listing.word.lemma), listing.family)
        base = plain(word.lemma), word.family
        # A word that learning listed is one of the training stems, all of which are alike.
        is_trained = self._stem_count and (word.is_learned or not word.is_whole)
        usual = 1e6 / self._stem_count if is_trained else DEFAULT_PER_MILLION
        per_million = self._per_million.get(key) or self._per_million.get(base, usual)
        share = 1.0 if key == base or key in self._per_million else DERIVED_SHARE
        if not self.usage or word.is_token_kind:
            return round(math.log(1e6 / min(per_million * share, 1e6)), 2)
        expected = max(self.usage.lemmas.get(base, 0), per_million * self.usage.size / 1e6) * share
        return self.counted(self.usage.lemmas.get(key, 0.0), expected, share)

    def first_part(self, form: str, listing: Listing) -> float:
        if not self.usage:
            return self.lemma(listing)
        expected = self.usage.lemmas.get((plain(listing.lemma), listing.family), 0.0)
        return self.counted(self.usage.forms.get(plain(form), 0.0), expected)

    def counted(self, count: float, expected: float = 0.0, share: float = 1.0) -> float:
        """-log of the add-one frequency. What is unseen ranks by how often it was expected."""
        assert self.usage
        least = LEAST_UNSEEN * math.sqrt(share)
        smoothed = count + 1 if count else 1 - (1 - least) * math.exp(-expected)
        return round(math.log((self.usage.size + len(self.usage.lemmas) + 1) / smoothed), 2)
