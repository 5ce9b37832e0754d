"""Where a route's stem can have a mark or an abstract letter.

Undoing the spelling rules offers these anywhere: any `a` may come from `ᴀ`, and `>` may stand
between any two letters. But only the route's own rules put them into a stem, mostly near its end.
Knowing how near, analysis drops the other mixtures before any table has to read them.
"""

import math
from collections.abc import Iterable
from functools import cache

from fstrules.compiler.stems.affix_sequences import Step
from fstrules.compiler.stems.marks import MARKS
from fstrules.compiler.stems.routes import Route
from fstrules.grammar.stems.endings import STEM, slot_of
from fstrules.grammar.stems.marks import marked_target
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.table import RuleTable, bits

# For each mark and abstract letter: the most symbols that can follow it, or -1 if no stem has it.
Reach = tuple[tuple[str, float], ...]


class Reaches:
    def __init__(self, grammar: StemGrammar, abstract_letters: frozenset[str]) -> None:
        self._grammar = grammar
        self._symbols = sorted(abstract_letters.union(MARKS)) if grammar.spelling else []
        self._known = cache(self._find)

    def of(self, route: Route) -> Reach:
        return self._known(route.root, route.steps) if self._symbols else ()

    def _find(self, root: str, steps: tuple[Step | None, ...]) -> Reach:
        reach = dict.fromkeys(self._symbols, -1.0)
        for table in self._grammar.stages.values() if root != STEM else ():
            reach = _after(reach, _edits_for(table, slot_of(root)))
        for affix in (step.affix for step in steps if step):
            edits = [Edit(0, "", affix.text)]
            if affix.is_table:
                table_edits = self._grammar.tables[affix].edits
                edits = [e._replace(target=marked_target(e, affix.is_prefix)) for e in table_edits]
            reach = _after(reach, edits, affix.is_prefix)
        return tuple(reach.items())


def _edits_for(table: RuleTable, slot: str) -> set[Edit]:
    contexts = (table.contexts[number] for number in bits(table.index.passed("slot", slot)))
    return set[Edit]().union(*(context.probabilities for context in contexts)) - {BLOCKED}


def _after(
    reach: dict[str, float], edits: Iterable[Edit], is_prefix: bool = False
) -> dict[str, float]:
    """The reach after any one of some edits. Their offsets count letters, and no marks."""
    longer = dict(reach)
    has_marks = any(reach[mark] >= 0 for mark in MARKS)
    for offset, source, target in edits:
        for symbol, before in reach.items():
            if before >= 0 and (is_prefix or offset <= before):
                longer[symbol] = max(longer[symbol], before + len(target) - len(source))
            if symbol in target:
                is_anywhere = is_prefix or (has_marks and offset)
                own = math.inf if is_anywhere else offset + len(target) - 1 - target.index(symbol)
                longer[symbol] = max(longer[symbol], own)
    return longer
