"""One machine from a stem to all the bases that cells are built on, read from the end."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.compact import composed, mirrored, trimmed
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.chains import Base, Step
from fstrules.compiler.stems.choices import TableStates, Way
from fstrules.compiler.stems.tails import Tails
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.stems.endings import STEM, Affix, stem_parent
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.table import History

# Markers that never reach an archive are numbered from here, above every symbol.
FIRST_MARKER = 1 << 28

# The first tag of the lemmas whose shape a stem has, and what is made of the stem.
Wanted = tuple[str, Base]


@dataclass
class Bases:
    """The arcs from the start read the marker of a shape and write that of what is made."""

    machine: Machine
    shapes: dict[str, int]
    markers: dict[Wanted, int]

    def entries(self, builder: Builder, side: str = "output") -> dict[Wanted, int]:
        """Copy the machine into a builder, with a state of entry for each base."""
        at_start = self.machine.sources == self.machine.start
        offset = builder.include(only_arcs(self.machine, ~at_start))
        states = {label: builder.state() for label in self.markers.values()}
        for label, weight, target in self.machine.arcs[at_start][
            [side, "weight", "target"]
        ].tolist():
            builder.arc(states[label], EPSILON, EPSILON, target + offset, weight)
        return {wanted: states[label] for wanted, label in self.markers.items()}


def build_bases(
    grammar: StemGrammar,
    stems: Machine,
    histories: dict[int, History],
    wanted: Iterable[Wanted],
    letters: frozenset[str],
) -> Bases:
    """`stems` reads a slot's marker, and writes that of a history in `histories`."""
    wanted = sorted(set(wanted))
    shapes = {shape: FIRST_MARKER + n for n, shape in enumerate(sorted({s for s, _ in wanted}))}
    labels: dict[tuple[Wanted, History], int] = {}

    def marker(made: Wanted, history: History = History()) -> int:  # noqa: B008
        return labels.setdefault((made, history), FIRST_MARKER + len(shapes) + len(labels))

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

    machine, reached = builder.machine(), dict(labels)
    for depth in range(max(1, *(len(base.steps) for _, base in wanted))):
        level = _Level(grammar, letters)
        following: dict[Wanted, set[Wanted]] = defaultdict(set)
        for shape, (root, steps) in wanted:
            following[shape, Base(root, steps[:depth])].add((shape, Base(root, steps[: depth + 1])))
        children = {}
        for (parent, history), label in reached.items():
            for child in sorted(following[parent]):
                children[child, History()] = marker(child)
                step = child[1].steps[-1] if child != parent else None
                for state, cost in level.ways(step, history):
                    level.builder.arc(0, label, marker(child), state, cost)
        machine, reached = composed(machine, level.builder.machine()), children
    return Bases(machine, shapes, {made: marker(made) for made in wanted})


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
        history = History() if step.letters else history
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
            states = TableStates(self.grammar.tables[affix], tails)
            for edit, state, cost in states.entries(history):
                if not removing or edit.source in removing:
                    builder.arc(0, EPSILON, EPSILON, state, cost)
        else:
            builder.path(0, (), map(ord, affix.text), tails.free)
        return mirrored(trimmed(builder.machine())) if affix.is_prefix else builder.machine()
