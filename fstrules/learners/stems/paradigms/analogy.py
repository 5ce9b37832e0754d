"""Frames for combinations of tags that the table lacks: b is to b' as a is to the new cell.

In go the frames of a word class; out come frames for new cells. If NOM, LOC and DAT each have a
plural beside their singular and ABL has not, those three pairs vote on ABL;PL.

A cell is added only if the table may lack it by chance, or if it is a lone gap in a full grid.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.design import Design
from fstrules.learners.stems.paradigms.frames import Frame, Tags
from fstrules.learners.stems.paradigms.gaps import is_chance, unseen_cells
from fstrules.learners.stems.paradigms.positions import Template
from fstrules.learners.stems.paradigms.proportions import Proportions

# A cell may be two or three swaps of tags away from those of a small table.
ROUNDS = 3
# The pairs of cells that vote for each swap; those with more unlike tags would count for nothing.
NEAREST = 6
# Comparing cells takes time by the square of their number. So many cells have affix positions,
# which have filled their gaps already.
MOST_CELLS = 1500

# A cell's tags, without its word class.
Cell = frozenset[str]


class Swap(NamedTuple):
    """A tag, and the one that takes its place. Either may be "", for one added or dropped."""

    old: str
    new: str

    def applied(self, cell: Cell) -> Cell:
        return (cell - {self.old} | {self.new}) - {""}


class Source(NamedTuple):
    """A cell from which a swap leads to a new one."""

    cell: Cell
    swap: Swap


def add_analogies(design: Design, counts: Mapping[Tags, int]) -> None:
    """`counts` has the number of forms in each cell of the table."""
    proportions = Proportions(design)
    for name in design.open_classes:
        own = {tags: frame for tags, frame in design.frames.items() if tags[0] == name}
        if len(own) <= MOST_CELLS:
            for tags, frame in _Analogies(own, counts, proportions).inferred().items():
                design.frames[tags] = frame
                design.positions.templates.append(Template(tags, frame, 0))


class _Analogies:
    def __init__(
        self, frames: Mapping[Tags, Frame], counts: Mapping[Tags, int], proportions: Proportions
    ) -> None:
        self.proportions = proportions
        self.frames = {frozenset(tags[1:]): frame for tags, frame in frames.items()}
        seen = [tags for tags in frames if tags in counts]
        self.counts = {frozenset(tags[1:]): counts[tags] for tags in seen}
        self.room = tuning.ADDED_PER_MISSING_CELL * unseen_cells(self.counts.values()) - (
            len(frames) - len(seen)
        )
        self.name = seen[0][0]
        self.before = Counter(pair for tags in seen for pair in combinations(tags[1:], 2))
        self.uses = Counter(tag for tags in seen for tag in tags[1:])
        self.swaps = self._minimal_pairs()
        # Tags that can take each other's place, and never meet, are values of one feature.
        self.rivals: dict[str, list[str]] = defaultdict(list)
        for old, new in self.swaps:
            if not self._meet(old, new):
                self.rivals[old].append(new)

    def inferred(self) -> dict[Tags, Frame]:
        inferred: dict[Tags, Frame] = {}
        for _ in range(ROUNDS):
            sources = {
                c: each for c, each in self._candidates().items() if self._is_borne_out(each)
            }
            gaps = sorted((c for c in sources if self._is_lone_gap(c, sources[c])), key=sorted)
            missed = [c for c in sources if c not in gaps and self._may_be_missed(c, sources[c])]
            missed.sort(key=lambda cell: (self._oddness(cell), -len(sources[cell]), sorted(cell)))
            chosen = gaps + missed[: max(self.room - len(inferred), 0)]
            for cell in chosen:
                self.frames[cell] = inferred[self._ordered(cell)] = self._voted(sources[cell])
            if not chosen or len(inferred) >= self.room:
                break
        return inferred

    def _minimal_pairs(self) -> dict[Swap, list[Cell]]:
        """For each swap, the cells of the table that it turns into another."""
        rests: dict[Cell, list[str]] = defaultdict(list)
        for cell in self.counts:
            for tag in ("", *sorted(cell)):
                rests[cell - {tag}].append(tag)
        swaps = defaultdict(list)
        for rest, tags in rests.items():
            for one, other in combinations(tags, 2):
                swaps[Swap(one, other)].append((rest | {one}) - {""})
                swaps[Swap(other, one)].append((rest | {other}) - {""})
        return dict(swaps)

    def _candidates(self) -> dict[Cell, list[Source]]:
        sources = defaultdict(list)
        for swap in self.swaps:
            for cell in self.frames:
                if (not swap.old or swap.old in cell) and swap.new not in cell:
                    made = swap.applied(cell)
                    is_sound = not swap.new or made.isdisjoint(self.rivals[swap.new])
                    if is_sound and made not in self.frames:
                        sources[made].append(Source(cell, swap))
        return sources

    def _is_borne_out(self, sources: list[Source]) -> bool:
        # The same three cells make a proportion both ways round, and count once.
        proportions = {
            frozenset([source, model, swap.applied(model)])
            for source, swap in sources
            for model in self.swaps[swap][: tuning.LEAST_PROPORTIONS]
        }
        return len(proportions) >= tuning.LEAST_PROPORTIONS

    def _may_be_missed(self, cell: Cell, sources: list[Source]) -> bool:
        beside = [self.counts[each.cell] for each in sources if each.cell in self.counts]
        return (
            is_chance(beside or self.counts.values())
            and self._oddness(cell) < tuning.LEAST_EXPECTED
        )

    def _is_lone_gap(self, cell: Cell, sources: list[Source]) -> bool:
        seen = (swap for source, swap in sources if source in self.counts)
        return bool(cell) and cell <= {swap.new for swap in seen if self._is_regular(swap)}

    def _is_regular(self, swap: Swap) -> bool:
        """Whether it leads from most cells with the old tag to another, but for one gap."""
        having = self.uses[swap.old] if swap.old else len(self.counts) - self.uses[swap.new]
        return len(self.swaps[swap]) >= tuning.LEAST_REGULAR * (having - 1)

    def _meet(self, one: str, other: str) -> bool:
        return bool(self.before[one, other] + self.before[other, one])

    def _oddness(self, cell: Cell) -> float:
        """How often its tags would have met by chance, for those that never do."""
        apart = [pair for pair in combinations(sorted(cell), 2) if not self._meet(*pair)]
        return sum(self.uses[one] * self.uses[other] for one, other in apart) / len(self.counts)

    def _ordered(self, cell: Cell) -> Tags:
        def precedes(one: str, other: str) -> float:
            if self._meet(one, other):
                return self.before[one, other] - self.before[other, one]
            ones, others = ([tag, *self.rivals[tag]] for tag in (one, other))
            return sum(self.before[a, b] - self.before[b, a] for a in ones for b in others)

        def place(tag: str) -> tuple[int, str]:
            return sum(precedes(other, tag) > 0 for other in cell - {tag}), tag

        return self.name, *sorted(cell, key=place)

    def _voted(self, sources: list[Source]) -> Frame:
        votes: dict[Frame, float] = defaultdict(float)
        for frame, weight in self._proposals(sources):
            votes[frame] += weight
        return max(votes, key=votes.__getitem__)

    def _proposals(self, sources: list[Source]) -> Iterator[tuple[Frame, float]]:
        for cell, swap in sources:
            # Where nothing else tells, the outer affix is that of the feature with more values,
            # and not that of number (Greenberg's universal 39).
            outer = 1 + 0.01 * (len(self.rivals[swap.new]) - 0.5 * (swap.new.upper() == "PL"))
            for model in sorted(self.swaps[swap], key=lambda each: len(each ^ cell))[:NEAREST]:
                cells = model, swap.applied(model), cell
                frame, weight = self.proportions.solved(*(self.frames[each] for each in cells))
                for each in cells:
                    count = self.counts.get(each)
                    weight *= count / (count + 1) if count else tuning.INFERRED_TRUST
                yield frame, outer * weight * tuning.TAG_DECAY ** len(model ^ cell)
