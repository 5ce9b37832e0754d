"""Each route's stages and affix steps, as the jobs of layers.

In: the routes. Out: the machines that take `sepp<route>` through the stem-end, stem-grade and
secondary stages, and then through the tables and letters that the route adds, from the stem out.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial, reduce
from operator import and_
from typing import NamedTuple

from fstrules.compiler.machine import Machine
from fstrules.compiler.stems.affix_sequences import Step
from fstrules.compiler.stems.layers import NO_HISTORY, Histories, Job, Layer
from fstrules.compiler.stems.marks import MARKS
from fstrules.compiler.stems.routes import FIRST_PARTS, Markers, Route, prefix_marker
from fstrules.compiler.stems.table_states import TableCompiler
from fstrules.formats.progress import step as show_progress
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.stems.endings import STEM, Affix, slot_of
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.table import History, RuleTable


class _Stem(NamedTuple):
    """Routes that agree in this share their jobs in the stages."""

    root: str
    asking: Affix | None  # the table of affixes that asks how the stem was made


class StepMachine(NamedTuple):
    name: str
    machine: Machine
    is_prefix: bool = False


class Steps:
    """Builds the layers in the direction of generation. guesser.py inverts them for analysis."""

    def __init__(self, grammar: StemGrammar, markers: Markers, letters: frozenset[str]) -> None:
        self._grammar, self._markers, self._letters = grammar, markers, letters
        self._compiler = TableCompiler(letters)
        # The markers that the stages leave for each table that asks how the stem was made.
        self._histories: dict[Affix, dict[int, History]] = defaultdict(dict)

    def stages(self, routes: Sequence[Route]) -> Iterator[StepMachine]:
        """The machines of the stages, in the order in which generation applies them."""
        stems = {
            self._markers[route]: _Stem(route.root, self._table_testing_history(route))
            for route in routes
        }
        histories = {
            stem: {EPSILON: History(slot_of(stem.root))}
            for stem in stems.values()
            if stem.root != STEM
        }
        names = list(filter(self._is_needed, STAGES))
        for at, name in enumerate(names, 1):
            show_progress(f"the {name} stage")
            jobs, histories = self._stage_jobs(name, names[at:], histories)
            layer, copying = self.stage_layer(name, self._word_start_markers(routes)), Job()
            by_route = {marker: jobs.get(stem, copying) for marker, stem in stems.items()}
            yield from (StepMachine(f"stage_{name}", each) for each in layer.machines(by_route))
        for stem, after in histories.items():
            if stem.asking:
                self._histories[stem.asking] |= after

    def _stage_jobs(
        self, name: str, later_stages: Sequence[str], before: Mapping[_Stem, Histories]
    ) -> tuple[dict[_Stem, Job], dict[_Stem, dict[int, History]]]:
        """Each stem's job in a stage, and the histories that `stage_job` will fill in."""
        jobs = {}
        after: dict[_Stem, dict[int, History]] = {stem: {} for stem in before}
        for stem in before:
            later = [self._grammar.stages[each] for each in later_stages]
            later += [self._grammar.tables[stem.asking]] if stem.asking else []
            marker_of = partial(self._history_marker, name, later)
            jobs[stem] = self.stage_job(name, before[stem], after[stem], marker_of)
        return jobs, after

    def stage_layer(self, name: str, far_markers: Sequence[int] = ()) -> Layer:
        """The layer of a stage. Edits that no later rule tells apart count as one in a history."""
        tables = (*self._grammar.stages.values(), *self._grammar.tables.values())
        asking = [table.index for table in tables if name in table.index.asking]
        firsts: dict[Hashable, Edit] = {}
        groups = {
            edit: firsts.setdefault(tuple(index.passed(name, edit[1:]) for index in asking), edit)
            for edit in sorted(self._grammar.stages[name].edits)
        }
        return self._layer(lambda _, edit: groups[edit], far_markers)

    def stage_job(
        self,
        name: str,
        before: Histories,
        after: dict[int, History],
        marker_of: Callable[[History], int],
    ) -> Job:
        """One stem's job in a stage. `before` has the history of each marker that it may read.

        `after` gets the same for the markers that it writes, but only as its layer is built.
        """

        def marker_after(history: History, group: Edit) -> int:
            longer = history.after(name, group)
            after.setdefault(marker := marker_of(longer), longer)
            return marker

        return Job(self._grammar.stages[name], histories=before, marker_after=cache(marker_after))

    def affixes(self, routes: Sequence[Route]) -> Iterator[list[StepMachine]]:
        """The machines of each layer, from the stem out. It needs the histories from `stages`."""
        left, right = self._word_start_markers(routes), [self._markers[each] for each in routes]
        for depth in range(len(routes[0].steps) if routes else 0):
            show_progress(f"affixes, step {depth + 1} of {len(routes[0].steps)}")
            steps = [step for route in routes if (step := route.steps[depth])]
            is_prefix = steps[0].affix.is_prefix
            moving = {self._grammar.tables[step.affix] for step in steps if step.removing}
            layer = self._layer(partial(_by_source, moving), right if is_prefix else left)
            layer.is_prefix, layer.writes_marks = is_prefix, bool(self._grammar.spelling)
            machines = layer.machines(self._affix_jobs(routes, depth, is_prefix))
            name = "prefixes" if is_prefix else "suffixes"
            yield [StepMachine(name, each, is_prefix) for each in machines]

    def history_markers(self) -> list[int]:
        """The markers by which the stages tell the tables of affixes how a stem was made."""
        return sorted({marker for each in self._histories.values() for marker in each})

    def _affix_jobs(self, routes: Sequence[Route], depth: int, is_prefix: bool) -> dict[int, Job]:
        """The job of each route in one layer, by the marker at that edge of the word."""
        markers, job_of, jobs = self._markers, cache(self._affix_job), {}
        most_marks = 0
        if self._grammar.spelling:
            most_marks = max(_mark_count(route.steps[:depth]) for route in routes)
        for route in routes:
            if not (marker := prefix_marker(route, markers) if is_prefix else markers[route]):
                continue
            if any(route.steps[:depth]):
                jobs[marker] = job_of(route.steps[depth], most_marks, None)
            else:
                jobs[marker] = job_of(route.steps[depth], 0, self._table_testing_history(route))
        return jobs

    def _affix_job(self, step: Step | None, most_marks: int, asking: Affix | None) -> Job:
        histories = self._histories[asking] if asking else NO_HISTORY
        if not (step and step.affix.is_table):
            return Job(letters=step.affix.text if step else "", histories=histories)

        def marker_after(_: History, group: Edit) -> int | None:
            return EPSILON if not step.removing or group.source in step.removing else None

        return Job(self._grammar.tables[step.affix], "", histories, marker_after, most_marks)

    def _layer(self, group: Callable[[RuleTable, Edit], Edit], far_markers: Sequence[int]) -> Layer:
        return Layer(self._compiler, self._markers, self._letters, group, far_markers)

    def _word_start_markers(self, routes: Iterable[Route]) -> list[int]:
        return sorted({FIRST_PARTS, *(prefix_marker(r, self._markers) for r in routes)} - {EPSILON})

    def _table_testing_history(self, route: Route) -> Affix | None:
        """The table that stands right on the route's stem, if it asks how the stem was made."""
        first = next(filter(None, route.steps), None)
        if not (first and first.affix.is_table) or route.root == STEM:
            return None
        return (
            first.affix if self._grammar.tables[first.affix].index.asking.keys() & STAGES else None
        )

    def _is_needed(self, stage: str) -> bool:
        """Whether the stage has rules, or some rule tests it.

        The end stage always stays: it charges LEAST_COST, which puts a listed exception before a
        form made by rule.
        """
        if stage == "end" or self._grammar.stages[stage].rules:
            return True
        tables = (*self._grammar.stages.values(), *self._grammar.tables.values())
        return any(stage in table.index.asking for table in tables)

    def _history_marker(self, stage: str, later: list[RuleTable], history: History) -> int:
        """Histories that leave the same contexts open in the later tables share a marker."""
        done = [name for name in STAGES[: STAGES.index(stage) + 1] if name in History._fields]
        if not any(table.index.asking.keys() & done for table in later):
            return EPSILON
        answers = [(key, getattr(history, key)) for key in ("slot", *done)]
        masks = (reduce(and_, (table.index.passed(*each) for each in answers)) for table in later)
        return self._markers[tuple(zip(later, masks, strict=True))]


def _mark_count(steps: Iterable[Step | None]) -> int:
    """The most marks, < or >, that these steps write: one for a table, and any in plain letters."""
    affixes = (step.affix for step in steps if step)
    return sum(1 if each.is_table else sum(map(each.text.count, MARKS)) for each in affixes)


def _by_source(moving: set[RuleTable], table: RuleTable, edit: Edit) -> Edit:
    """A table that moves a particle tells its edits apart by what they take off."""
    return Edit(0, edit.source, "") if table in moving else NO_CHANGE
