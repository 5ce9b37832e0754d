"""The transducers of the three stages, which read and write from the end of the word.

A marker at the end of the stem tells each stage the slot and the changes made before it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.choices import TableStates
from fstrules.compiler.stems.tails import Tails
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import Edit
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.table import History

# Markers are numbered from here, above every symbol.
FIRST_MARKER = 1 << 28

# Gives the machine that was built from the same inputs before, or else builds it.
Reuse = Callable[[Sequence[object], Callable[[], Machine]], Machine]


def build_anew(_inputs: Sequence[object], build: Callable[[], Machine]) -> Machine:
    return build()


@dataclass
class Stage:
    machine: Machine
    # The histories that the stage takes and hands on, by their markers.
    before: dict[int, History]
    after: dict[int, History]


def build_stages(
    grammar: StemGrammar, letters: frozenset[str], reuse: Reuse = build_anew
) -> list[Stage]:
    stages = []
    before = dict(enumerate(map(History, grammar.stem_slots), FIRST_MARKER))
    for name in STAGES:
        standing_for = _representatives(grammar, name)
        results = (h.after(name, edit) for h in before.values() for edit in standing_for.values())
        markers = {history: n for n, history in enumerate(dict.fromkeys(results), FIRST_MARKER)}
        inputs = [name, grammar.stages[name].fingerprint(), grammar.sounds.text(), sorted(letters)]
        build = partial(_machine, grammar, name, letters, before, standing_for, markers)
        machine = reuse([*inputs, before, standing_for], build)
        used = set(machine.arcs["output"][machine.sources == machine.start].tolist())
        after = {marker: history for history, marker in markers.items() if marker in used}
        stages.append(Stage(machine, before, after))
        before = after
    return stages


def _machine(
    grammar: StemGrammar,
    name: str,
    letters: frozenset[str],
    before: dict[int, History],
    standing_for: dict[Edit, Edit],
    markers: dict[History, int],
) -> Machine:
    builder = Builder()
    states = TableStates(
        grammar.stages[name], Tails(builder, letters, grammar.sounds), standing_for
    )
    for marker, history in before.items():
        for edit, state, cost in states.entries(history):
            builder.arc(0, marker, markers[history.after(name, standing_for[edit])], state, cost)
    return builder.machine()


def _representatives(grammar: StemGrammar, stage: str) -> dict[Edit, Edit]:
    """Changes that no later rule tells apart share a marker."""
    sieves = [table.sieve for table in (*grammar.stages.values(), *grammar.tables.values())]
    firsts: dict[tuple[int, ...], Edit] = {}
    return {
        edit: firsts.setdefault(tuple(sieve.passed(stage, edit[1:]) for sieve in sieves), edit)
        for edit in sorted(grammar.stages[stage].edits)
    }
