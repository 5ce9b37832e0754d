"""The cascades that inflect and analyse any word by the rules alone.

In: the grammar. Out: factors, each of which reads from the edge of the word where its rules are
anchored. `<route>` is the marker of routes.py, here that of "the stem N;Gen, then -le". Analysis is

    sepale  --starts, endings-->  sepa<route>  --affixes-->  sepa<route>  --stages-->  sepp<route>

and prior.py makes `sepp+N+Sg+All` of that. `starts` takes off plain prefixes, and the affixes are
those that tables of rules choose. Generation runs the same stages and affixes the other way:

    sepp+N+Sg+All  --cells-->  sepp<route>  --stages, affixes-->  sepa<route>  --forms-->  sepale
"""

from collections.abc import Sequence
from functools import cache

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import widened
from fstrules.compiler.compiled import RULES_GROUP, Factor
from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import inverted, mirrored
from fstrules.compiler.stems.affixes import PlainAffixes
from fstrules.compiler.stems.marks import MARKS, with_mark_labels
from fstrules.compiler.stems.reach import Reaches
from fstrules.compiler.stems.routes import (
    FIRST_PARTS,
    Markers,
    Realisation,
    Route,
    prefix_marker,
    routes_of,
)
from fstrules.compiler.stems.spelling_factors import SPELLING_GROUP
from fstrules.compiler.stems.steps import StepMachine, Steps
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON, IDENTITY
from fstrules.grammar.stems.model import StemGrammar

# Lookup searches the neighbours of one group together. The plain affixes are kept apart from the
# rules: many routes share their stem, and the rules then meet each stem once.
ENDINGS_GROUP = "endings"


class Guesser:
    """The factors that analysis and generation share are stored as analysis reads them."""

    def __init__(
        self,
        grammar: StemGrammar,
        words: Sequence[Realisation],
        bare_stems: Sequence[Realisation],
        letters: frozenset[str],
        alphabet: Alphabet,
    ) -> None:
        """`letters` are those that the grammar names; to the rules, all others are alike."""
        self.markers = Markers()
        self._alphabet, self._letters = alphabet, letters
        copied = letters.union(MARKS) if grammar.spelling else letters
        self._copied = [*sorted(map(ord, copied)), IDENTITY]
        steps = Steps(grammar, self.markers, letters)
        self._stages = list(map(self._undoing, steps.stages(routes_of([*words, *bare_stems]))))
        self._affixes = [list(map(self._undoing, each)) for each in steps.affixes(routes_of(words))]
        self._has_spelling = bool(grammar.spelling)
        self._history_markers = steps.history_markers()

    def analysers(
        self, realisations: Sequence[Realisation], reaches: Reaches
    ) -> list[tuple[Factor, ...]]:
        """From a word to its stem and route.

        Routes with tables of prefixes get a cascade of their own. Those tables read from the start
        of the word, so lookup must reverse the strings for them, which the other routes are spared.
        """
        routes = routes_of(realisations)
        without = [route for route in routes if not prefix_marker(route, self.markers)]
        with_tables = [route for route in routes if prefix_marker(route, self.markers)]
        return [
            (*self._to_stems(each, reaches), *reversed(self._stages))
            for each in (without, with_tables)
            if each
        ]

    def _to_stems(self, routes: Sequence[Route], reaches: Reaches) -> list[Factor]:
        plain = PlainAffixes(routes, self.markers, self._copied)
        factors = [
            self._factor("starts", mirrored(inverted(each)), ENDINGS_GROUP, backwards=False)
            for each in reversed(plain.starts(with_first_parts=False))
        ]
        if self._has_spelling:
            factors.insert(
                0, self._factor("markedwords", plain.marked_words(reaches), SPELLING_GROUP)
            )
        factors.append(self._factor("endings", plain.endings(reaches), ENDINGS_GROUP))
        affixes = self._affixes_of(routes)[::-1]
        if prefix_tables := [at for at, factor in enumerate(affixes, 1) if not factor.backwards]:
            affixes.insert(prefix_tables[-1], self._unmarked(routes))
        return factors + affixes

    def generator(self, realisations: Sequence[Realisation]) -> tuple[Factor, ...]:
        """From an analysis to a word."""
        routes = routes_of(realisations)
        plain = PlainAffixes(routes, self.markers, self._copied)
        rules = [factor.inverse() for factor in (*self._stages, *self._affixes_of(routes))]
        forms = self._factor("forms", plain.forms(), ENDINGS_GROUP)
        starts = [
            self._factor("startforms", machine, ENDINGS_GROUP)
            for machine in plain.starts(with_first_parts=True)
        ]
        return self._cells(realisations), *rules, forms, *starts

    def _affixes_of(self, routes: Sequence[Route]) -> list[Factor]:
        """Those of the layers in which some of these routes take a step."""
        depths = {depth for route in routes for depth, step in enumerate(route.steps) if step}
        return [factor for depth in sorted(depths) for factor in self._affixes[depth]]

    def _cells(self, realisations: Sequence[Realisation]) -> Factor:
        """From tags to the markers of a route. Only what follows the last # of a lemma inflects."""
        builder, boundary = Builder(), ord(COMPOUND_BOUNDARY)
        copied = [*(label for label in self._alphabet.letters() if label != boundary), IDENTITY]
        first_parts = builder.state()
        builder.final(first_parts)
        builder.copies(first_parts, copied, first_parts)
        builder.arc(first_parts, boundary, EPSILON, first_parts)

        @cache
        def stem_state(left_marker: int) -> int:
            state = builder.state()
            builder.copies(state, copied, state)
            builder.final(builder.path(state, (), [left_marker]) if left_marker else state)
            builder.arc(state, boundary, left_marker or FIRST_PARTS, first_parts)
            return state

        for each in realisations:
            state = builder.branch(0, reversed(each.analysis(self._alphabet)), ())
            stem = stem_state(prefix_marker(each.route, self.markers))
            builder.arc(state, EPSILON, self.markers[each.route], stem, each.cost)
        return Factor("cells", builder.machine(), backwards=True, group="cells")

    def _unmarked(self, routes: Sequence[Route]) -> Factor:
        """Drops the marker before the word, after which the stems of different prefixes merge."""
        builder = Builder()
        word, end = builder.state(), builder.state()
        for marker in sorted({prefix_marker(route, self.markers) for route in routes}):
            builder.arc(0, marker, EPSILON, word)
        builder.copies(word, self._copied, word)
        for state in (word, end):
            builder.copies(
                state, [*self._history_markers, *map(self.markers.__getitem__, routes)], end
            )
        builder.final(end)
        return self._factor("unmarked", builder.machine(), RULES_GROUP, backwards=False)

    def _undoing(self, step: StepMachine) -> Factor:
        machine = with_hubs(inverted(step.machine))
        return self._factor(step.name, machine, RULES_GROUP, backwards=not step.is_prefix)

    def _factor(
        self,
        name: str,
        machine: Machine,
        group: str,
        backwards: bool = True,
    ) -> Factor:
        """A machine fitted to the archive's alphabet.

        Its identity arcs were built for every letter that the grammar does not name. In the archive
        they stand only for those outside the alphabet, so the letters in between get their own.
        """
        unnamed = set(self._alphabet.letters()) - set(map(ord, self._letters))
        return Factor(name, widened(with_mark_labels(machine), unnamed), backwards, group=group)
