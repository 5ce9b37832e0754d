"""The factors that put affixes on a stem. They read from the end of the word.

In: `sepa<route>`. Out: `sepale`. Each factor of `affix_machines` takes one step of every route: a
table of rules, or plain letters. The last factor adds the plain ending and drops the marker.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import minimized, mirrored, trimmed
from fstrules.compiler.stems.affix_sequences import Step
from fstrules.compiler.stems.copy_states import CopyStates, label_of
from fstrules.compiler.stems.marks import MARKS, passing_marks, written_with_mark
from fstrules.compiler.stems.routes import Markers, Route
from fstrules.compiler.stems.table_states import TableStates
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.stems.endings import Affix
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.rules import OTHER
from fstrules.grammar.stems.table import History

# For each table, the markers that tell it how a stem was made, each with one such history.
Histories = Mapping[Affix, Mapping[int, History]]


def affix_machines(
    grammar: StemGrammar,
    routes: Sequence[Route],
    markers: Markers,
    histories: Histories,
    letters: frozenset[str],
) -> list[Machine]:
    """From the stem outwards."""
    machines = []
    for depth in range(len(routes[0].steps) if routes else 0):
        steps = _StepStates(grammar, letters, histories if depth == 0 else {})
        for route in routes:
            steps.builder.arc(0, markers[route], markers[route], steps[route.steps[depth]])
        machines.append(steps.builder.machine())
    return machines


def copied_symbols(grammar: StemGrammar, letters: frozenset[str]) -> frozenset[str]:
    """What an affix passes on unchanged: letters, and the marks of the affixes before it."""
    return letters.union(MARKS) if grammar.spelling else letters


def ending_machine(
    routes: Sequence[Route], markers: Markers, symbols: frozenset[str], *, for_analysis: bool
) -> Machine:
    """The last factor of generation, or the first of analysis. Each reads before it writes."""
    builder = Builder()
    prefixes = _PrefixStates(builder, symbols, for_analysis)
    for route in routes:
        ending, stem = map(ord, reversed(route.ending)), prefixes[route.prefix]
        if for_analysis:
            builder.arc(builder.branch(0, ending, ()), EPSILON, markers[route], stem)
        else:
            builder.path(0, [markers[route]], ending, stem)
    return builder.machine()


class _PrefixStates:
    """For each plain prefix, a state that copies a word and then adds or removes the prefix."""

    def __init__(self, builder: Builder, symbols: frozenset[str], removes: bool = False) -> None:
        self._builder = builder
        self._labels = [label_of(symbol) for symbol in (*sorted(symbols), OTHER)]
        self._removes = removes
        self._states: dict[str, int] = {}

    def __getitem__(self, prefix: str) -> int:
        if prefix not in self._states:
            builder, spelled = self._builder, [ord(letter) for letter in reversed(prefix)]
            state = self._states[prefix] = builder.state()
            builder.copies(state, self._labels, state)
            upper, lower = (spelled, []) if self._removes else ([], spelled)
            builder.final(builder.path(state, upper, lower) if prefix else state)
        return self._states[prefix]


class _StepStates:
    """For each step, the state from which one factor takes it."""

    def __init__(self, grammar: StemGrammar, letters: frozenset[str], histories: Histories) -> None:
        self.builder = Builder()
        self._grammar = grammar
        self._letters = letters
        self._histories = histories
        self._copy_states = CopyStates(self.builder, letters, grammar.sounds)
        self._prefixes = _PrefixStates(self.builder, copied_symbols(grammar, letters))
        self._states: dict[Step | None, int] = {None: self._prefixes[""]}

    def __getitem__(self, step: Step | None) -> int:
        if step and step not in self._states:
            self._states[step] = self._table(step) if step.affix.is_table else self._plain(step)
        return self._states[step]

    def _plain(self, step: Step) -> int:
        if step.affix.is_prefix:
            return self._prefixes[step.affix.text]
        state = self.builder.state()
        self.builder.path(state, (), map(ord, reversed(step.affix.text)), self[None])
        return state

    def _table(self, step: Step) -> int:
        builder, state = self.builder, self.builder.state()
        histories = self._histories.get(step.affix, {EPSILON: History()})
        if step.affix.is_prefix or self._grammar.spelling:
            for marker, history in histories.items():
                machine = self._table_alone(step, history)
                builder.arc(state, marker, EPSILON, builder.include(machine) + machine.start)
            return state
        table = TableStates(self._grammar.tables[step.affix], self._copy_states)
        for marker, history in histories.items():
            for _, target, cost in table.entries(history):
                builder.arc(state, marker, EPSILON, target, cost)
        return state

    def _table_alone(self, step: Step, history: History) -> Machine:
        """A table as a machine of its own, which can be mirrored or made to pass marks.

        Prefix rules are anchored at the start, so their table is built from there and mirrored.
        """
        builder, table = Builder(), self._grammar.tables[step.affix]
        is_prefix, has_marks = step.affix.is_prefix, bool(self._grammar.spelling)
        copy_states = CopyStates(builder, self._letters, self._grammar.sounds)
        apart = {edit: edit for edit in table.edits} if step.removing else None
        if has_marks:
            written = partial(written_with_mark, is_prefix=is_prefix)
            states = TableStates(table, copy_states, apart, written)
        else:
            states = TableStates(table, copy_states, apart)
        for edit, state, cost in states.entries(history):
            if not step.removing or edit.source in step.removing:
                builder.arc(0, EPSILON, EPSILON, state, cost)
        machine = trimmed(passing_marks(builder.machine()) if has_marks else builder.machine())
        # Hubs come before mirroring: they share arcs that leave states, and after it those enter.
        return mirrored(with_hubs(minimized(machine))) if is_prefix else machine
