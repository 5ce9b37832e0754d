"""The transducers of the three stages, which read and write from the end of the word.

In: `sepp<N;Gen>`. The stem-end stage makes `seppa<N;Gen|ε>a>`, the grade stage `sepa<...>`, and the
secondary stage leaves that alone. The marker tells each stage the slot and the changes before it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import composed
from fstrules.compiler.stems.copy_states import CopyStates
from fstrules.compiler.stems.routes import Markers, Route
from fstrules.compiler.stems.table_states import TableStates
from fstrules.formats.symbols import EPSILON, FIRST_MARKER
from fstrules.grammar.stems.endings import STEM, Affix, stem_parent
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import Edit
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.table import History


@dataclass
class Stage:
    machine: Machine
    # The histories that the stage takes and hands on, by their markers.
    before: dict[int, History]
    after: dict[int, History]


class _Entry(NamedTuple):
    """A way into the composed stages, for one stem."""

    history: History  # the changes that its paths make
    state: int
    cost: float


def build_stages(grammar: StemGrammar, letters: frozenset[str]) -> list[Stage]:
    stages = []
    before = dict(enumerate(map(History, grammar.stem_slots), FIRST_MARKER))
    for name in STAGES:
        stages.append(_stage(grammar, name, letters, before))
        before = stages[-1].after
    return stages


def stems_machine(
    grammar: StemGrammar, routes: Sequence[Route], markers: Markers, letters: frozenset[str]
) -> tuple[Machine, dict[Affix, dict[int, History]]]:
    """The stages as one factor, which makes the stem of each route.

    They multiply little, so they are composed in advance. If a route goes on with a table, a marker
    tells that table what it needs to know of the changes. Also returns these markers, by table.
    """
    end, grade, secondary = build_stages(grammar, letters)
    stems = composed(end.machine, composed(grade.machine, secondary.machine))

    builder, at_start = Builder(), stems.sources == stems.start
    offset = builder.include(only_arcs(stems, ~at_start))
    entries: dict[str, list[_Entry]] = defaultdict(list)
    unchanged = CopyStates(builder, letters, grammar.sounds).sigma_star
    entries[STEM].append(_Entry(History(), unchanged, 0.0))
    for _, marker, weight, target in stems.arcs[at_start].tolist():
        history = secondary.after[marker]
        entries[stem_parent(str(history.slot))].append(_Entry(history, target + offset, weight))
    histories: dict[Affix, dict[int, History]] = defaultdict(dict)

    @cache
    def state_for(root: str, table: Affix | None) -> int:
        state = builder.state()
        for history, target, weight in entries[root]:
            marker = EPSILON
            if table:
                marker = markers[table, grammar.tables[table].open_after(history)]
                histories[table].setdefault(marker, history)
            builder.arc(state, EPSILON, marker, target, weight)
        return state

    for route in routes:
        builder.arc(0, markers[route], markers[route], state_for(route.root, route.first_table))
    return builder.machine(), histories


def _stage(
    grammar: StemGrammar, name: str, letters: frozenset[str], before: dict[int, History]
) -> Stage:
    builder, representative = Builder(), _representatives(grammar, name)
    copy_states = CopyStates(builder, letters, grammar.sounds)
    states = TableStates(grammar.stages[name], copy_states, representative)
    after: dict[History, int] = {}
    for marker, history in before.items():
        for edit, state, cost in states.entries(history):
            longer = history.after(name, representative[edit])
            builder.arc(0, marker, after.setdefault(longer, FIRST_MARKER + len(after)), state, cost)
    return Stage(builder.machine(), before, {marker: history for history, marker in after.items()})


def _representatives(grammar: StemGrammar, stage: str) -> dict[Edit, Edit]:
    """Changes that no later rule tells apart share a marker, that of the first of them."""
    indexes = [table.index for table in (*grammar.stages.values(), *grammar.tables.values())]
    firsts: dict[tuple[int, ...], Edit] = {}
    return {
        edit: firsts.setdefault(
            tuple(index.passed(stage, (edit.source, edit.target)) for index in indexes), edit
        )
        for edit in sorted(grammar.stages[stage].edits)
    }
