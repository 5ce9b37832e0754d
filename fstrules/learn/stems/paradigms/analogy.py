"""Frames for combinations of tags that the table lacks: b is to b' as a is to the new cell."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations

from fstrules.learn.stems.paradigms.design import Design, Frame
from fstrules.learn.stems.paradigms.proportions import Proportions
from fstrules.learn.stems.paradigms.sharing import TAG_DECAY, Tags

# A word class gains at most so many cells, and more for each that the table only just has.
MOST_NEW, NEW_FOR_RARE, RARE = 60, 3, 2
# A transducer has a copy of a stem's rules for each of its prefixes.
MOST_NEW_PREFIXED = 20
ROUNDS = 3
NEAREST = 6
# How far a cell is trusted that was itself inferred.
INFERRED_TRUST = 0.05

# A tag, and the one that takes its place. Either may be "", for a tag that is added or dropped.
Swap = tuple[str, str]


def inferred_frames(design: Design, counts: Mapping[Tags, int]) -> dict[Tags, Frame]:
    """`counts` has the number of forms behind each frame."""
    inferred: dict[Tags, Frame] = {}
    frames, proportions = design.frames, Proportions(design)
    for name in sorted({tags[0] for tags in frames}):
        own = {tags: frame for tags, frame in frames.items() if tags[0] == name}
        inferred |= _Analogies(own, counts, proportions).inferred()
    return inferred


class _Analogies:
    def __init__(
        self, frames: Mapping[Tags, Frame], counts: Mapping[Tags, int], proportions: Proportions
    ) -> None:
        self.proportions = proportions
        self.frames = {frozenset(tags[1:]): frame for tags, frame in frames.items()}
        self.trust = {frozenset(tags[1:]): counts[tags] / (counts[tags] + 1) for tags in frames}
        self.room = MOST_NEW + NEW_FOR_RARE * sum(counts[tags] <= RARE for tags in frames)
        self.name = next(iter(frames))[0]
        self.before = Counter(pair for tags in frames for pair in combinations(tags[1:], 2))
        self.uses = Counter(tag for tags in frames for tag in tags[1:])
        self.swaps = self._minimal_pairs()
        # Tags that can take each other's place, and never meet, are values of one feature.
        self.rivals: dict[str, list[str]] = defaultdict(list)
        for old, new in self.swaps:
            if not self._meet(old, new):
                self.rivals[old].append(new)

    def inferred(self) -> dict[Tags, Frame]:
        inferred: dict[Tags, Frame] = {}
        starts = {frame[:3] for frame in self.frames.values()}
        most_starts = len(starts) + MOST_NEW_PREFIXED
        for _ in range(ROUNDS):
            sources = self._candidates()
            ranked = sorted(sources, key=lambda c: (self._oddness(c), -len(sources[c]), sorted(c)))
            for cell in ranked[: self.room - len(inferred)]:
                frame = self._voted(sources[cell])
                if len(starts) < most_starts or not frame.prefix or frame[:3] in starts:
                    starts.add(frame[:3])
                    self.frames[cell] = inferred[self._ordered(cell)] = frame
                    self.trust[cell] = INFERRED_TRUST
        return inferred

    def _minimal_pairs(self) -> dict[Swap, list[frozenset[str]]]:
        """For each swap, the cells that it turns into another cell."""
        rests: dict[frozenset[str], list[str]] = defaultdict(list)
        for cell in self.frames:
            for tag in ("", *sorted(cell)):
                rests[cell - {tag}].append(tag)
        swaps = defaultdict(list)
        for rest, tags in rests.items():
            for one, other in combinations(tags, 2):
                swaps[one, other].append((rest | {one}) - {""})
                swaps[other, one].append((rest | {other}) - {""})
        return dict(swaps)

    def _candidates(self) -> dict[frozenset[str], list[tuple[frozenset[str], Swap]]]:
        sources = defaultdict(list)
        for old, new in self.swaps:
            for cell in self.frames:
                if (not old or old in cell) and new not in cell:
                    made = _swapped(cell, (old, new))
                    is_sound = not new or made.isdisjoint(self.rivals[new])
                    if is_sound and made not in self.frames:
                        sources[made].append((cell, (old, new)))
        return sources

    def _meet(self, one: str, other: str) -> bool:
        return bool(self.before[one, other] + self.before[other, one])

    def _oddness(self, cell: frozenset[str]) -> float:
        """How often its tags would have met by chance, for those that never do."""
        apart = [pair for pair in combinations(sorted(cell), 2) if not self._meet(*pair)]
        return sum(self.uses[one] * self.uses[other] for one, other in apart)

    def _ordered(self, cell: frozenset[str]) -> Tags:
        def precedes(one: str, other: str) -> float:
            if self._meet(one, other):
                return self.before[one, other] - self.before[other, one]
            ones, others = ([tag, *self.rivals[tag]] for tag in (one, other))
            return sum(self.before[a, b] - self.before[b, a] for a in ones for b in others)

        def place(tag: str) -> tuple[int, str]:
            return sum(precedes(other, tag) > 0 for other in cell - {tag}), tag

        return self.name, *sorted(cell, key=place)

    def _voted(self, sources: list[tuple[frozenset[str], Swap]]) -> Frame:
        votes: dict[Frame, float] = defaultdict(float)
        for frame, weight in self._proposals(sources):
            votes[frame] += weight
        return max(votes, key=votes.__getitem__)

    def _proposals(
        self, sources: list[tuple[frozenset[str], Swap]]
    ) -> Iterator[tuple[Frame, float]]:
        for cell, swap in sources:
            # Where nothing else tells, the outer affix is that of the feature with more values,
            # and not that of number (Greenberg's universal 39).
            outer = 1 + 0.01 * (len(self.rivals[swap[1]]) - 0.5 * (swap[1].upper() == "PL"))
            for model in sorted(self.swaps[swap], key=lambda each: len(each ^ cell))[:NEAREST]:
                cells = model, _swapped(model, swap), cell
                frame, weight = self.proportions.solved(*(self.frames[each] for each in cells))
                for each in cells:
                    weight *= self.trust[each]
                yield frame, outer * weight * TAG_DECAY ** len(model ^ cell)


def _swapped(cell: frozenset[str], swap: Swap) -> frozenset[str]:
    return (cell - {swap[0]} | {swap[1]}) - {""}
