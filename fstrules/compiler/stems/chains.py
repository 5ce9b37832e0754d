"""Each cell as a chain: a stem, the steps that take a transducer, and plain letters around them.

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

MAX_CHAINS = 1000


class Step(NamedTuple):
    """A table of rules, or the plain letters that a later table looks at."""

    affix: Affix
    # If not empty, only the choices of a prefix table that take off one of these.
    removing: tuple[str, ...] = ()


class Chain(NamedTuple):
    root: str  # a stem slot as a parent, or STEM
    steps: tuple[Step, ...] = ()
    # The plain letters after and before the steps, which no table has looked at.
    ending: str = ""
    prefix: str = ""
    cost: float = 0.0


class Chains:
    def __init__(self, grammar: StemGrammar) -> None:
        self.grammar = grammar
        self._known: dict[str, list[Chain]] = {}

    def cells(self, family: str) -> Iterator[tuple[str, str | None, Chain]]:
        """Each cell of a family, bare and with each clitic, and each way to make it."""
        endings = self.grammar.endings
        for cell in endings.cells(family):
            for chain in self._of(cell, family):
                yield cell, None, chain
                for tag, recipes in endings.clitics.items():
                    for recipe in recipes:
                        yield from ((cell, tag, each) for each in self._extended(chain, recipe))

    def _of(self, slot: str, family: str) -> list[Chain]:
        recipes = self.grammar.endings.recipes
        if slot == LEMMA:
            return [Chain(STEM, ending=self.grammar.endings.citation(family))]
        if slot not in recipes:
            return [Chain(slot)]
        if slot not in self._known:
            costs: dict[Chain, float] = {}
            for recipe in recipes[slot]:
                for parent in self._of(recipe.parent, family):
                    for chain in self._extended(parent, recipe):
                        way = chain._replace(cost=0.0)
                        costs[way] = min(chain.cost, costs.get(way, chain.cost))
                if len(costs) > MAX_CHAINS:
                    raise recipe.line.place.error(f"{slot} has over {MAX_CHAINS} parallel forms")
            self._known[slot] = [way._replace(cost=cost) for way, cost in costs.items()]
        return self._known[slot]

    def _extended(self, chain: Chain, recipe: Recipe) -> list[Chain]:
        chains = [chain._replace(cost=chain.cost + recipe.cost)]
        if not recipe.moves_particle:
            return self._with_all(recipe.affixes, chains)
        mover, moved = recipe.affixes[0], []
        for removed in sorted({edit.source for edit in self.grammar.tables[mover].edits}):
            bare = _stepped(chains[0], mover, (removed,))
            # The particle is a word, not an ending, and so has no mark.
            moved += [
                each._replace(ending=each.ending + particle_word(removed))
                for each in self._with_all(recipe.affixes[1:], [bare])
            ]
        return moved

    def _with_all(self, affixes: tuple[Affix, ...], chains: list[Chain]) -> list[Chain]:
        for affix in affixes:
            chains = [longer for each in chains for longer in self._with(affix, each)]
        return chains

    def _with(self, affix: Affix, chain: Chain) -> list[Chain]:
        ending, prefix = chain.ending, chain.prefix
        if not affix.is_table:
            added = written_affix(affix, bool(self.grammar.spelling))
            if affix.is_prefix:
                return [chain._replace(prefix=added + prefix)]
            return [chain._replace(ending=ending + added)]
        table, letters = self.grammar.tables[affix], without_marks(ending)
        sees_history = not ending and not chain.steps
        if affix.is_prefix or table.asks_traits or table.width > len(letters) or sees_history:
            return [_stepped(chain, affix)]
        # The plain letters are all that the table looks at, so it can choose now.
        choices = [each for each in table.choices(letters, History()) if each[0] != BLOCKED]
        return [
            chain._replace(ending=self._edited(ending, edit), cost=chain.cost + cost)
            for edit, cost, _ in choices
        ]

    def _edited(self, ending: str, edit: Edit) -> str:
        return (
            edited(ending, edit, is_prefix=False) if self.grammar.spelling else edit.apply(ending)
        )


def _stepped(chain: Chain, table: Affix, removing: tuple[str, ...] = ()) -> Chain:
    """The chain's letters, and then the table, as steps."""
    plain = [Affix(chain.prefix, False, True), Affix(chain.ending)]
    steps = [Step(affix) for affix in plain if affix.text]
    return Chain(chain.root, (*chain.steps, *steps, Step(table, removing)), cost=chain.cost)
