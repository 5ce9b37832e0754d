"""The factors in which every route takes one step: a stage, a table of affixes, or plain letters.

A step reads the word from the edge that it works on, and a marker at that edge says what to do. At
the end of the word, a second marker tells how the stem was made, while some later rule asks that:

    sepp<route>  --end-->  seppa<ε→a><route>  --grade-->  sepa<route>

A layer has one factor for each piece of its largest table, and most tables are one piece.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from fstrules.compiler.arcs import relabelled
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.marks import MARKS, passing_marks, written_with_mark
from fstrules.compiler.stems.routes import FIRST_PARTS, Markers
from fstrules.compiler.stems.table_states import PASS, Piece, TableCompiler, Use
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.patterns import Edit
from fstrules.grammar.stems.table import History, RuleTable

# For each marker that a word can come with, a history that it stands for. EPSILON is no marker.
Histories = Mapping[int, History]
NO_HISTORY: Histories = {EPSILON: History()}


@dataclass(eq=False)
class Job:
    """What a layer does for some routes. With no table and no letters, it only copies."""

    table: RuleTable | None = None
    letters: str = ""  # to add at the edge
    histories: Histories = field(default_factory=lambda: NO_HISTORY)
    # From the history and the group of an edit, the marker to write. None bars that group.
    marker_after: Callable[[History, Edit], int | None] = lambda history, group: EPSILON
    most_marks: int = 0  # the marks > and < that earlier affixes can have left in the word


@dataclass
class Layer:
    compiler: TableCompiler
    markers: Markers
    letters: frozenset[str]  # those that the grammar names
    # Maps an edit of a table to one that stands for its group: the edits that later steps treat
    # alike.
    group: Callable[[RuleTable, Edit], Edit]
    far_markers: Sequence[int] = ()  # those that may stand at the other edge of the word
    is_prefix: bool = False  # reads from the start of the word
    writes_marks: bool = False

    def machines(self, jobs: Mapping[int, Job]) -> list[Machine]:
        """`jobs` are by the marker that the layer reads first."""
        sharing: dict[Hashable, list[Job]] = defaultdict(list)
        for job in dict.fromkeys(jobs.values()):
            if job.table:
                sharing[job.table, self.is_prefix and tuple(job.histories)].append(job)
        pieces: dict[Job, list[Piece]] = {}
        for alike in sharing.values():
            pieces |= dict.fromkeys(alike, self.compiler.pieces(self._use(alike)))
        count = max(map(len, pieces.values()), default=1)
        return [_Factor(self, pieces, at, at == count - 1).machine(jobs) for at in range(count)]

    def _use(self, jobs: list[Job]) -> Use:
        table = jobs[0].table
        assert table
        histories = dict.fromkeys(history for job in jobs for history in job.histories.values())
        marked = partial(written_with_mark, is_prefix=self.is_prefix)
        return Use(
            table,
            [History()] if self.is_prefix else list(histories),
            partial(self.group, table),
            marked if self.writes_marks else lambda edit: edit.target,
            jobs[0].histories if self.is_prefix else None,
        )


class _Factor:
    """The factor for one piece of each table."""

    def __init__(
        self, layer: Layer, pieces: Mapping[Job, list[Piece]], number: int, is_last: bool
    ) -> None:
        self._layer, self._pieces, self._number, self._is_last = layer, pieces, number, is_last
        self._builder = Builder()
        self._offsets: dict[tuple[int, int], int] = {}
        self._copying = cache(self._add_copying)
        symbols = layer.letters.union(MARKS) if layer.writes_marks else layer.letters
        self._copied = [*sorted(map(ord, symbols)), IDENTITY]
        self._far_edge = self._add_far_edge()

    def machine(self, jobs: Mapping[int, Job]) -> Machine:
        builder, state_of = self._builder, cache(self._add_job)
        for marker, job in jobs.items():
            builder.arc(0, marker, marker, state_of(job))
        if self._layer.is_prefix:
            # The first parts of a compound, or a word that gets no prefix.
            builder.copies(0, [*self._copied, FIRST_PARTS], 0)
            builder.arc(0, EPSILON, EPSILON, self._far_edge)
        return builder.machine()

    def _add_far_edge(self) -> int:
        builder = self._builder
        edge, beyond = builder.state(), builder.state()
        builder.final(beyond)
        builder.copies(edge, self._layer.far_markers, beyond)
        if not self._layer.is_prefix:
            builder.final(edge)
            builder.copies(beyond, self._copied, beyond)
        return edge

    def _add_copying(self, history_markers: tuple[int, ...] = (EPSILON,)) -> int:
        """A state that copies the word, and then one of these markers."""
        state = self._builder.state()
        self._builder.copies(state, self._copied, state)
        for marker in history_markers:
            self._builder.arc(state, marker, EPSILON if self._is_last else marker, self._far_edge)
        return state

    def _add_job(self, job: Job) -> int:
        builder, layer, state = self._builder, self._layer, self._builder.state()
        # A prefix finds the marker of the history after the word, and a suffix before it.
        copying = self._copying(tuple(job.histories)) if layer.is_prefix else self._copying()
        histories = NO_HISTORY if layer.is_prefix else job.histories
        if not job.table:
            letters = job.letters if layer.is_prefix else job.letters[::-1]
            for marker in histories:
                written = [marker, *map(ord, letters * (not self._number))]
                builder.path(state, [marker], written, copying)
            return state
        chosen = set()
        for number, piece in enumerate(self._pieces[job][: self._number + 1]):
            for marker, history in histories.items():
                undecided = layer.markers[PASS, marker]
                for group, (target, cost) in piece.entries[history].items():
                    after = undecided if group == PASS else job.marker_after(history, group)
                    if after is not None and number == self._number:
                        target += self._offset(piece, job)
                        builder.arc(state, undecided if number else marker, after, target, cost)
                    elif after is not None and group != PASS:
                        chosen.add(after)
        # An earlier piece has made the choice.
        builder.copies(state, sorted(chosen), copying)
        return state

    def _offset(self, piece: Piece, job: Job) -> int:
        """What is added to the numbers of a piece's states, which are copied in once."""
        key = id(piece), job.most_marks
        if key not in self._offsets:
            machine = piece.machine
            machine = passing_marks(machine, job.most_marks) if job.most_marks else machine
            if self._layer.is_prefix and self._is_last:
                machine = relabelled(machine, dict.fromkeys(job.histories, EPSILON), "output")
            exits = np.flatnonzero(np.isfinite(machine.finals)).tolist()
            offset = self._offsets[key] = self._builder.include(machine.without_finals())
            for state in exits:
                self._builder.arc(state + offset, EPSILON, EPSILON, self._far_edge)
        return self._offsets[key]
