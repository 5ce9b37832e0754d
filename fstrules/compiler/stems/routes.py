"""The ways from a lemma to a word, as the factors of the guesser follow them.

In: the grammar's endings. Out: for each cell, its routes, and a marker for each distinct route.

A route is a stem slot and what is then done to that stem. `N;Sg;All` has the route "N;Gen, then
-le". The factors pass its marker along at the end of the word, and each does its share:

    sepp+N+Sg+All  ->  sepp<route>  ->  sepa<route>  ->  sepale
"""

from collections.abc import Iterable
from itertools import count, pairwise
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.stems.affix_sequences import AffixSequence, AffixSequences, Step
from fstrules.formats.symbols import FIRST_MARKER
from fstrules.grammar.stems.endings import STEM, Affix, slot_of, stem_parent
from fstrules.grammar.stems.model import StemGrammar

# The marker for the last # of a compound's lemma. What comes before it is only copied.
FIRST_PARTS = FIRST_MARKER
# A prefix is the last thing that a factor writes, so the factor needs a state for each prefix to
# remember it by. Where there are more than this, several factors each write a piece.
MOST_PREFIXES = 64


class Route(NamedTuple):
    root: str  # the stem slot that it starts from, or STEM for the lemma's own stem
    # One for each factor of affixes; None where that factor has nothing to do.
    steps: tuple[Step | None, ...] = ()
    # The plain letters that the last factor adds.
    ending: str = ""
    prefix: str = ""

    @property
    def first_table(self) -> Affix | None:
        """The table that stands right on the stem, and so may ask how the stem was made."""
        first = self.steps[0] if self.steps else None
        return first.affix if first and first.affix.is_table else None


class Realisation(NamedTuple):
    """One way to make one cell. A noun's and an adjective's can have the same route."""

    cell: str
    clitic: str | None
    citation: str  # what the lemma has beyond the stem, as `ma` of `elama`
    shape: str  # the word class by whose stems the prior weighs this one
    route: Route
    cost: float  # among the cell's parallel forms

    def analysis(self, alphabet: Alphabet) -> list[int]:
        """What follows the stem in an analysis."""
        tags = [*self.cell.split(";"), *filter(None, [self.clitic])]
        return alphabet.spell(self.citation) + alphabet.tags(tags)


class Markers:
    """Gives out a label above every symbol for each thing that one factor tells the next."""

    def __init__(self) -> None:
        self._labels: dict[object, int] = {}

    def __getitem__(self, meaning: object) -> int:
        return self._labels.setdefault(meaning, FIRST_PARTS + 1 + len(self._labels))


def routes_of(realisations: Iterable[Realisation]) -> list[Route]:
    return list(dict.fromkeys(each.route for each in realisations))


def stem_realisations(slots: Iterable[str]) -> list[Realisation]:
    return [
        Realisation(slot, None, "", slot.split(";")[0], Route(stem_parent(slot)), 0.0)
        for slot in slots
    ]


def word_realisations(grammar: StemGrammar) -> list[Realisation]:
    sequences, endings = AffixSequences(grammar), grammar.endings
    open_families = [family for family in endings.families() if family not in endings.closed]
    cells = {family: list(sequences.cells(family)) for family in open_families}
    every_sequence = [sequence for each in cells.values() for _, _, sequence in each]
    depth = max((len(sequence.steps) for sequence in every_sequence), default=0)
    pieces = _prefix_pieces({sequence.prefix for sequence in every_sequence})

    def route(sequence: AffixSequence) -> Route:
        """All routes pass the same factors, so each is padded to the same number of steps."""
        *inner, outermost = pieces[sequence.prefix]
        idle = [None] * (depth - len(sequence.steps))
        prefixes = [Step(Affix(piece, is_prefix=True)) if piece else None for piece in inner]
        return Route(sequence.root, (*sequence.steps, *idle, *prefixes), sequence.ending, outermost)

    realisations = []
    for family, own in cells.items():
        citation, shape = endings.citation(family), _shape(grammar, family, (c for *_, c in own))
        realisations += [
            Realisation(cell, clitic, citation, shape, route(sequence), sequence.cost)
            for cell, clitic, sequence in own
        ]
    return realisations


def _shape(grammar: StemGrammar, family: str, sequences: Iterable[AffixSequence]) -> str:
    """A class without shapes of its own has those of the class whose stems it uses."""
    roots = [sequence.root for sequence in sequences if sequence.root != STEM]
    if roots and family not in grammar.frequencies.stem_ends:
        return slot_of(roots[0]).split(";")[0]
    return family


def _prefix_pieces(prefixes: set[str]) -> dict[str, list[str]]:
    """Cut all prefixes at the same places. The piece next to the stem comes first."""
    longest, cuts = max(map(len, prefixes), default=0), [0]
    while cuts[-1] < longest or len(cuts) == 1:
        start = cuts[-1]
        for end in count(start + 1):
            if end >= longest or len({p[start : end + 1] for p in prefixes}) > MOST_PREFIXES:
                cuts.append(end)
                break
    spans = list(pairwise(cuts))[::-1]
    return {prefix: [prefix[start:end] for start, end in spans] for prefix in prefixes}
