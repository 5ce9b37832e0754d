"""The ways from a lemma to a word, as the factors of the guesser follow them.

In: the grammar's endings. Out: for each cell, its routes, and a marker for each distinct route.

A route is a stem slot and what is then done to that stem. `N;Sg;All` has the route "N;Gen, then
-le". The factors pass its marker along at the end of the word, and each does its share:

    sepp+N+Sg+All  ->  sepp<route>  ->  sepa<route>  ->  sepale

A route with tables of prefixes has a marker before the word too, where those tables start reading.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.stems.affix_sequences import AffixSequence, AffixSequences, Step
from fstrules.formats.symbols import EPSILON, FIRST_MARKER
from fstrules.grammar.stems.endings import STEM, slot_of, stem_parent, tags_of
from fstrules.grammar.stems.model import StemGrammar

# The marker for the last # of a compound's lemma. What comes before it is only copied.
FIRST_PARTS = FIRST_MARKER


class Route(NamedTuple):
    root: str  # the stem slot that it starts from, or STEM for the lemma's own stem
    # One for each layer of affixes; None where that layer has nothing to do.
    steps: tuple[Step | None, ...] = ()
    # The plain letters that are added last.
    ending: str = ""
    prefix: str = ""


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
        tags = [*tags_of(self.cell), *filter(None, [self.clitic])]
        return alphabet.spell(self.citation) + alphabet.tags(tags)


class Markers:
    """Gives out a label above every symbol for each thing that one factor tells the next."""

    def __init__(self) -> None:
        self._labels: dict[object, int] = {}

    def __getitem__(self, meaning: object) -> int:
        return self._labels.setdefault(meaning, FIRST_PARTS + 1 + len(self._labels))


def prefix_marker(route: Route, markers: Markers) -> int:
    """The marker before the word, or EPSILON. Routes share it if the prefix layers do the same."""
    steps = [(at, step) for at, step in enumerate(route.steps) if step]
    prefixes = tuple((at, step) for at, step in steps if step.affix.is_prefix)
    if not prefixes:
        return EPSILON
    return markers[prefixes, prefixes[0] == steps[0], route.root == STEM]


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
    aligned = _in_layers({sequence.steps for each in cells.values() for _, _, sequence in each})

    def route(sequence: AffixSequence) -> Route:
        return Route(sequence.root, aligned[sequence.steps], sequence.ending, sequence.prefix)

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


def _in_layers(
    sequences: set[tuple[Step, ...]],
) -> dict[tuple[Step, ...], tuple[Step | None, ...]]:
    """All routes pass the same layers, each of which works on one edge of the word.

    A layer takes the next step of every route that has one at its edge. Suffixes go first.
    """
    waiting = {steps: list(steps) for steps in sequences}
    aligned: dict[tuple[Step, ...], list[Step | None]] = {steps: [] for steps in sequences}
    while edges := {rest[0].affix.is_prefix for rest in waiting.values() if rest}:
        for steps, rest in waiting.items():
            is_due = rest and rest[0].affix.is_prefix == min(edges)
            aligned[steps].append(rest.pop(0) if is_due else None)
    return {steps: tuple(layers) for steps, layers in aligned.items()}
