"""Each cell as a stem, the steps that need a transducer, and plain letters around them.

In: the recipes of endings.txt, which build cells on other cells. Out: each cell built on a stem.
`Sg;Par = N;Par + {Par}` with the clitic `{Gi}` is the stem `N;Par` and two steps. With that clitic,
`Sg;All = Sg;Gen + le` is `N;Gen` and the ending `legi`, since `le` is all that `{Gi}` looks at.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fstrules.grammar.spelling.interpreter import without_marks
from fstrules.grammar.stems.endings import LEMMA, STEM, Affix, Recipe
from fstrules.grammar.stems.interpreter import particle_word
from fstrules.grammar.stems.marks import edited, written_affix
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.table import History

# Parallel forms multiply from slot to slot, and each needs a route of its own in the guesser.
MAX_PARALLEL_FORMS = 1000


class Step(NamedTuple):
    """A table of rules, or the plain letters that a later table looks at."""

    affix: Affix
    # If not empty, only the choices of a prefix table that take off one of these.
    removing: tuple[str, ...] = ()


class AffixSequence(NamedTuple):
    root: str  # the stem slot that it starts from, or STEM for the lemma's own stem
    steps: tuple[Step, ...] = ()
    # The plain letters after and before the steps, which no table has looked at.
    ending: str = ""
    prefix: str = ""
    cost: float = 0.0


class AffixSequences:
    def __init__(self, grammar: StemGrammar) -> None:
        self.grammar = grammar
        self._known: dict[str, list[AffixSequence]] = {}

    def cells(self, family: str) -> Iterator[tuple[str, str | None, AffixSequence]]:
        """Each cell of a family, bare and with each clitic, and each way to make it."""
        endings = self.grammar.endings
        for cell in endings.cells(family):
            for sequence in self._of(cell, family):
                yield cell, None, sequence
                for tag, recipes in endings.clitics.items():
                    for recipe in recipes:
                        yield from ((cell, tag, each) for each in self._extended(sequence, recipe))

    def _of(self, slot: str, family: str) -> list[AffixSequence]:
        recipes = self.grammar.endings.recipes
        if slot == LEMMA:
            return [AffixSequence(STEM, ending=self.grammar.endings.citation(family))]
        if slot not in recipes:
            return [AffixSequence(slot)]
        if slot not in self._known:
            costs: dict[AffixSequence, float] = {}
            for recipe in recipes[slot]:
                for parent in self._of(recipe.parent, family):
                    for sequence in self._extended(parent, recipe):
                        key = sequence._replace(cost=0.0)
                        costs[key] = min(sequence.cost, costs.get(key, sequence.cost))
                if len(costs) > MAX_PARALLEL_FORMS:
                    cause = f"{slot} has over {MAX_PARALLEL_FORMS} parallel forms"
                    raise recipe.line.place.error(cause)
            self._known[slot] = [key._replace(cost=cost) for key, cost in costs.items()]
        return self._known[slot]

    def _extended(self, sequence: AffixSequence, recipe: Recipe) -> list[AffixSequence]:
        sequences = [sequence._replace(cost=sequence.cost + recipe.cost)]
        if not recipe.moves_particle:
            return self._with_all(recipe.affixes, sequences)
        mover, moved = recipe.affixes[0], []
        for removed in sorted({edit.source for edit in self.grammar.tables[mover].edits}):
            bare = _stepped(sequences[0], mover, (removed,))
            # The particle is a word, not an ending, and so has no mark.
            moved += [
                each._replace(ending=each.ending + particle_word(removed))
                for each in self._with_all(recipe.affixes[1:], [bare])
            ]
        return moved

    def _with_all(
        self, affixes: tuple[Affix, ...], sequences: list[AffixSequence]
    ) -> list[AffixSequence]:
        for affix in affixes:
            sequences = [longer for each in sequences for longer in self._with(affix, each)]
        return sequences

    def _with(self, affix: Affix, sequence: AffixSequence) -> list[AffixSequence]:
        ending, prefix = sequence.ending, sequence.prefix
        if not affix.is_table:
            added = written_affix(affix, bool(self.grammar.spelling))
            if affix.is_prefix:
                return [sequence._replace(prefix=added + prefix)]
            return [sequence._replace(ending=ending + added)]
        table, letters = self.grammar.tables[affix], without_marks(ending)
        sees_history = not ending and not sequence.steps
        if affix.is_prefix or table.asks_traits or table.width > len(letters) or sees_history:
            return [_stepped(sequence, affix)]
        # The plain letters are all that the table looks at, so it can choose now.
        return [
            sequence._replace(ending=self._edited(ending, edit), cost=sequence.cost + cost)
            for edit, cost, _ in table.choices(letters, History())
            if edit != BLOCKED
        ]

    def _edited(self, ending: str, edit: Edit) -> str:
        return (
            edited(ending, edit, is_prefix=False) if self.grammar.spelling else edit.apply(ending)
        )


def _stepped(
    sequence: AffixSequence, table: Affix, removing: tuple[str, ...] = ()
) -> AffixSequence:
    """The sequence's letters, and then the table, as steps."""
    plain = [Affix(sequence.prefix, is_prefix=True), Affix(sequence.ending)]
    steps = [Step(affix) for affix in plain if affix.text]
    return AffixSequence(
        sequence.root, (*sequence.steps, *steps, Step(table, removing)), cost=sequence.cost
    )
