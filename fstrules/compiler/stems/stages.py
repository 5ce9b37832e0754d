"""The transducers of the three stages, which read and write from the end of the word.

A marker at the end of the stem tells each stage the slot and the changes made before it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.choices import TableStates
from fstrules.compiler.stems.tails import Tails
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import Edit
from fstrules.grammar.stems.rules import STAGES, Change
from fstrules.grammar.stems.table import History


@dataclass
class Stage:
    machine: Machine
    # The histories that the stage hands on, by their markers.
    histories: dict[int, History]


def build_stages(grammar: StemGrammar, letters: frozenset[str], alphabet: Alphabet) -> list[Stage]:
    stages = []
    histories = {marker(History(slot), alphabet): History(slot) for slot in grammar.stem_slots}
    for name in STAGES:
        stages.append(_stage(grammar, name, histories, letters, alphabet))
        histories = stages[-1].histories
    return stages


def marker(history: History, alphabet: Alphabet) -> int:
    changes = [">".join(change).replace(" ", "_") for change in history[1:] if change]
    return alphabet.label(f"<{'|'.join([str(history.slot), *changes])}>")


def _stage(
    grammar: StemGrammar,
    name: str,
    histories: dict[int, History],
    letters: frozenset[str],
    alphabet: Alphabet,
) -> Stage:
    builder, table, handed_on = Builder(), grammar.stages[name], {}
    states = TableStates(table, Tails(builder, letters, grammar.sounds))
    standing_for = _representatives(grammar, name, (edit[1:] for edit in table.edits))
    for label, before in histories.items():
        for edit, state, cost in states.entries(before):
            history = before.after(name, Edit(0, *standing_for[edit[1:]]))
            handed_on[marker(history, alphabet)] = history
            builder.arc(0, label, marker(history, alphabet), state, cost)
    return Stage(builder.machine(), handed_on)


def _representatives(
    grammar: StemGrammar, stage: str, changes: Iterable[Change]
) -> dict[Change, Change]:
    """Changes that no later rule tells apart share a marker."""
    sieves = [table.sieve for table in (*grammar.stages.values(), *grammar.tables.values())]
    firsts: dict[tuple[int, ...], Change] = {}
    return {
        change: firsts.setdefault(tuple(sieve.passed(stage, change) for sieve in sieves), change)
        for change in sorted(set(changes))
    }
