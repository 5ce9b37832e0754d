"""One machine from a stem to all the bases that cells are built on, read from the end."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.compact import composed, inverted, mirrored, trimmed
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.stems.chains import Base, Step
from fstrules.compiler.stems.choices import TableStates, Way
from fstrules.compiler.stems.stages import FIRST_MARKER, Reuse, Stage
from fstrules.compiler.stems.tails import Tails
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.stems.endings import STEM, Affix, stem_parent
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.table import History

NO_HISTORY = History()

# The first tag of the lemmas whose shape a stem has, and what is made of the stem.
Wanted = tuple[str, Base]


@dataclass
class Bases:
    """The arcs from the start read the marker of a shape and write that of what is made."""

    machine: Machine
    shapes: dict[str, int]
    markers: dict[Wanted, int]

    def entries(
        self, builder: Builder, prefixed: Iterable[tuple[Wanted, str]], inverse: bool = False
    ) -> dict[tuple[Wanted, str], int]:
        """Copy the machine into a builder, with a state of entry for each base and prefix.

        A prefix comes last when a word is read from its end, so each needs a copy of its own.
        """
        states: dict[str, dict[int, int]] = defaultdict(dict)
        entries = {key: builder.state() for key in dict.fromkeys(prefixed)}
        for (made, prefix), state in entries.items():
            states[prefix][self.markers[made]] = state
        for prefix, by_marker in states.items():
            machine = self._with_prefix(list(by_marker), prefix)
            at_start = machine.sources == machine.start
            rest = only_arcs(machine, ~at_start)
            offset = builder.include(inverted(rest) if inverse else rest)
            for _, marker, weight, target in machine.arcs[at_start].tolist():
                builder.arc(by_marker[marker], EPSILON, EPSILON, target + offset, weight)
        return entries

    def _with_prefix(self, markers: list[int], prefix: str) -> Machine:
        machine = self.machine
        is_used = (machine.sources != machine.start) | np.isin(machine.arcs["output"], markers)
        machine = only_arcs(machine, is_used)
        if not prefix:
            return machine
        machine = trimmed(machine)
        ends, size = np.flatnonzero(np.isfinite(machine.finals)), len(machine.finals)
        spelling = np.arange(size, size + len(prefix))
        arcs = np.append(
            make_arcs(EPSILON, EPSILON, machine.finals[ends], np.full(len(ends), size)),
            make_arcs(EPSILON, list(map(ord, prefix[::-1])), 0.0, spelling + 1),
        )
        machine = with_arcs(machine, np.append(ends, spelling), arcs, len(prefix) + 1)
        machine.finals[:] = np.inf
        machine.finals[-1] = 0.0
        return machine


def build_bases(
    grammar: StemGrammar,
    stages: list[Stage],
    wanted: Iterable[Wanted],
    letters: frozenset[str],
    reuse: Reuse,
) -> Bases:
    markers = {made: n for n, made in enumerate(sorted(set(wanted)), FIRST_MARKER)}
    shapes = {shape: n for n, shape in enumerate(sorted({s for s, _ in markers}), FIRST_MARKER)}
    machines, histories = [stage.machine for stage in stages], stages[-1].after
    stems = reuse(machines, lambda: reduce(composed, machines))
    tables = {affix: table.fingerprint() for affix, table in grammar.tables.items()}
    inputs = [stems, histories, markers, tables, grammar.sounds.text(), sorted(letters)]
    build = partial(_machine, grammar, stems, histories, shapes, markers, letters)
    return Bases(reuse(inputs, build), shapes, markers)


def _machine(
    grammar: StemGrammar,
    stems: Machine,
    histories: dict[int, History],
    shapes: dict[str, int],
    wanted: dict[Wanted, int],
    letters: frozenset[str],
) -> Machine:
    """`stems` reads a slot's marker, and writes that of a history in `histories`."""
    labels = {(made, NO_HISTORY): label for made, label in wanted.items()}
    reached = {}

    def marker(made: Wanted, history: History = NO_HISTORY) -> int:
        label = labels.setdefault((made, history), FIRST_MARKER + len(labels))
        reached[made, history] = label
        return label

    builder = Builder()
    offset = builder.include(only_arcs(stems, stems.sources != stems.start))
    free = Tails(builder, letters, grammar.sounds).free
    roots = sorted({(shape, base.root) for shape, base in wanted})
    for shape, root in roots:
        if root == STEM:
            builder.arc(0, shapes[shape], marker((shape, Base(root))), free)
    for _, lower, weight, target in stems.arcs[stems.sources == stems.start].tolist():
        for shape, root in roots:
            if root == stem_parent(str(histories[lower].slot)):
                label = marker((shape, Base(root)), histories[lower])
                builder.arc(0, shapes[shape], label, target + offset, weight)

    machine = builder.machine()
    for depth in range(max([1, *(len(base.steps) for _, base in wanted)])):
        level = _Level(grammar, letters)
        following: dict[Wanted, set[Wanted]] = defaultdict(set)
        for shape, (root, steps) in wanted:
            following[shape, Base(root, steps[:depth])].add((shape, Base(root, steps[: depth + 1])))
        parents = reached.copy()
        reached.clear()
        for (parent, history), label in parents.items():
            for child in sorted(following[parent]):
                step = child[1].steps[-1] if child != parent else None
                for state, cost in level.ways(step, history):
                    level.builder.arc(0, label, marker(child), state, cost)
        machine = composed(machine, level.builder.machine())
    return machine


class _Level:
    """The transducer that takes each base one step further."""

    def __init__(self, grammar: StemGrammar, letters: frozenset[str]) -> None:
        self.grammar = grammar
        self.letters = letters
        self.builder = Builder()
        self.tails = Tails(self.builder, letters, grammar.sounds)
        self._tables: dict[Affix, TableStates] = {}
        self._known: dict[tuple[Step, int], list[Way]] = {}

    def ways(self, step: Step | None, history: History) -> list[Way]:
        if step is None:
            return [(self.tails.free, 0.0)]
        history = NO_HISTORY if step.letters else history
        table = self.grammar.tables.get(step.affix)
        key = step, table.open_after(history) if table else 0
        if key not in self._known:
            self._known[key] = self._made(step, history)
        return self._known[key]

    def _made(self, step: Step, history: History) -> list[Way]:
        affix = step.affix
        if affix.is_table and not affix.is_prefix and not step.letters:
            if affix not in self._tables:
                self._tables[affix] = TableStates(self.grammar.tables[affix], self.tails)
            return [(state, cost) for _, state, cost in self._tables[affix].entries(history)]
        machine = self._alone(affix, history, step.removing)
        if step.letters:
            adding = Builder()
            free = Tails(adding, self.letters, self.grammar.sounds).free
            adding.path(0, (), map(ord, reversed(step.letters)), free)
            machine = composed(adding.machine(), machine)
        return [(self.builder.include(machine) + machine.start, 0.0)]

    def _alone(self, affix: Affix, history: History, removing: tuple[str, ...]) -> Machine:
        builder = Builder()
        tails = Tails(builder, self.letters, self.grammar.sounds)
        if affix.is_table:
            table = self.grammar.tables[affix]
            states = TableStates(table, tails, {e: e for e in table.edits} if removing else None)
            for edit, state, cost in states.entries(history):
                if not removing or edit.source in removing:
                    builder.arc(0, EPSILON, EPSILON, state, cost)
        else:
            builder.path(0, (), map(ord, affix.text), tails.free)
        return mirrored(trimmed(builder.machine())) if affix.is_prefix else builder.machine()
