"""Cut each cell into a stem and an ending, so that cells share stems where that pays.

A cell takes the stem and the ending under which its forms are likeliest, each form predicted from
those before it. The same search, on words read backwards, finds prefixes.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from math import log
from os.path import commonprefix
from typing import NamedTuple

from fstrules.learn.stems.paradigms.differences import Changes, Comparer
from fstrules.learn.stems.paradigms.harmony import Ending, Harmony
from fstrules.learn.stems.paradigms.memory import EndModel

# The probability of one more letter in a change or an ending that nothing has suggested.
# An ending is the cheaper, so that a cell on its own takes the longest.
LETTER, ENDING_LETTER = 0.04, 0.2
# In nats: a stem that takes the endings of another harmony class, and a form without the ending.
DISHARMONY, UNCOVERED = 3.0, 4.0
LEAST_COVERED = 0.66
NEW_STEM = 0.02
# A cell leaves the likeliest stem for a sibling of it if that gains so many nats.
OWN_STEM, OWN_STEM_A_FORM, SIBLING_SHARE = 4.5, 0.02, 0.7
# A cell suggests its stem to another this much less for each tag that only one of them has.
TAG_DECAY = 0.4
ROUNDS, TRIED, MOST_EXAMPLES, PROPOSERS = 3, 4, 300, 12

Tags = tuple[str, ...]


class Split(NamedTuple):
    """A form without its ending, and the harmony classes that have the ending as it had."""

    stem: str
    classes: tuple[int, ...]


class Cut(NamedTuple):
    """An ending, the changes that it leaves to the stem, and the cost of what it does not fit."""

    ending: Ending
    examples: list[tuple[str, Changes]]
    misfit: float
    counts: Counter[Changes]


@dataclass(eq=False)
class Group:
    """The cells that share a stem."""

    model: EndModel = field(default_factory=EndModel)
    cuts: dict[Tags, Cut] = field(default_factory=dict)


def split(form: str, ending: Ending, harmony: Harmony) -> Split | None:
    classes = tuple(n for n, letters in enumerate(ending) if form.endswith(letters))
    stem = form[: len(form) - len(ending[0])]
    return Split(stem, classes) if classes and stem else None


def share(
    cells: Mapping[Tags, Sequence[tuple[str, str]]], comparer: Comparer, harmony: Harmony
) -> list[dict[Tags, Ending]]:
    """For each stem, its cells with their endings. `cells` has pairs of lemma and form."""
    search = _Search(comparer, harmony)
    order = sorted(cells, key=lambda tags: (-len(cells[tags]), tags))
    cuts = {tags: list(search.cuts(cells[tags])) for tags in order}
    for _ in range(ROUNDS):
        if not sum(search.place(tags, cuts[tags]) for tags in order):
            break
    groups = sorted(search.groups, key=lambda group: (-len(group.cuts), min(group.cuts)))
    return [{tags: group.cuts[tags].ending for tags in sorted(group.cuts)} for group in groups]


@cache
def _spelling(changes: Changes) -> float:
    letters = sum(len(e.target) + len(e.source) / 3 + bool(e.offset) for e in changes)
    return float(0.3 * LETTER ** min(letters, 100))


class _Search:
    def __init__(self, comparer: Comparer, harmony: Harmony) -> None:
        self.comparer = comparer
        self.harmony = harmony
        self.groups: list[Group] = []
        self._placed: dict[Tags, Group] = {}
        # In how many groups each change has been seen, which makes it cheaper for another.
        self._usual: Counter[Changes] = Counter()

    def cuts(self, pairs: Sequence[tuple[str, str]]) -> Iterator[Cut]:
        """For each length, the ending that fits the forms best, while one fits most of them."""
        pairs = sorted(pairs, key=lambda pair: pair[0][::-1])[:: len(pairs) // MOST_EXAMPLES + 1]
        longest = max(len(form) - len(commonprefix([lemma, form])) for lemma, form in pairs)
        for size in range(longest + 1):
            ends: dict[tuple[str, int], list[str]] = {}
            for _, form in pairs:
                if len(form) > size:
                    stem, letters = form[: len(form) - size], form[len(form) - size :]
                    ends.setdefault((letters, self.harmony.class_of(stem)), []).append(stem)
            commonest = sorted(ends.items(), key=lambda item: -len(item[1]))[:PROPOSERS]
            endings = [self.harmony.ending(stems[0], end) for (end, _), stems in commonest]

            def fit(ending: Ending, ends: dict[tuple[str, int], list[str]] = ends) -> float:
                return sum(
                    len(stems) * (1.0 if ending[n] == end else 0.6 * (end in ending))
                    for (end, n), stems in ends.items()
                )

            best = max(endings, key=fit, default=None)
            if best is None or fit(best) < LEAST_COVERED * len(pairs):
                return
            yield self._cut(pairs, best)

    def _cut(self, pairs: Sequence[tuple[str, str]], ending: Ending) -> Cut:
        examples, misfit = [], 0.0
        for lemma, form in pairs:
            if found := split(form, ending, self.harmony):
                examples.append((lemma, self.comparer.changes(lemma, found.stem)))
                misfit += DISHARMONY * (self.harmony.class_of(found.stem) not in found.classes)
            else:
                misfit += UNCOVERED - log(_spelling(self.comparer.changes(lemma, form)))
        return Cut(ending, examples, misfit, Counter(changes for _, changes in examples))

    def place(self, tags: Tags, cuts: list[Cut]) -> bool:
        """Move a cell to where it is likeliest, and tell whether that is somewhere new."""
        before = self._remove(tags)
        fresh = Group()
        priors = {group: self._priors(tags, group, cuts) for group in (*self.groups, fresh)}

        def roughly(way: tuple[Group, int]) -> float:
            seen, cut = way[0].model.seen, cuts[way[1]]
            new = sum(log(self._base(each)) for each in cut.counts if each not in seen)
            return priors[way[0]][way[1]] + new - cut.misfit

        def exactly(way: tuple[Group, int]) -> float:
            return priors[way[0]][way[1]] + self._likelihood(way[0].model, cuts[way[1]])

        joining = [(group, n) for group in self.groups for n in range(len(cuts))]
        ways = sorted(joining, key=roughly, reverse=True)[:TRIED]
        ways += sorted(((fresh, n) for n in range(len(cuts))), key=roughly, reverse=True)[:2]
        group, number = max(ways, key=exactly)
        if group is not fresh:
            apart = self._likelihood(fresh.model, cuts[number], group.model)
            needed = OWN_STEM + OWN_STEM_A_FORM * len(cuts[number].examples)
            if apart + priors[group][number] - needed > exactly((group, number)):
                group = fresh
        if group is fresh:
            self.groups.append(group)
        after = set(group.cuts), cuts[number].ending
        self._placed[tags], group.cuts[tags] = group, cuts[number]
        self._count(group, cuts[number], 1)
        return after != before

    def _remove(self, tags: Tags) -> tuple[set[Tags], Ending] | None:
        if not (group := self._placed.get(tags)):
            return None
        cut = group.cuts.pop(tags)
        self._count(group, cut, -1)
        if not group.cuts:
            self.groups.remove(group)
        return set(group.cuts), cut.ending

    def _count(self, group: Group, cut: Cut, count: int) -> None:
        self._usual.subtract(each for each in cut.counts if each in group.model.seen)
        for lemma, changes in cut.examples:
            group.model.add(lemma, changes, count)
        self._usual.update(each for each in cut.counts if each in group.model.seen)

    def _base(self, changes: Changes) -> float:
        return _spelling(changes) + 0.002 * self._usual.get(changes, 0)

    def _priors(self, tags: Tags, group: Group, cuts: list[Cut]) -> list[float]:
        """Cells with like tags suggest their stem, and their ending with it."""
        suggested: dict[Ending, float] = {}
        own = set(tags)
        for other, cut in group.cuts.items():
            weight = TAG_DECAY ** len(own.symmetric_difference(other))
            suggested[cut.ending] = suggested.get(cut.ending, 0.0) + weight
        total = sum(suggested.values()) or NEW_STEM
        spelled = [LETTER * ENDING_LETTER ** min(len(cut.ending[0]), 100) for cut in cuts]
        return [
            log(suggested.get(cut.ending, 0.0) + total * spelling)
            for cut, spelling in zip(cuts, spelled, strict=True)
        ]

    def _likelihood(self, model: EndModel, cut: Cut, sibling: EndModel | None = None) -> float:
        """A stem of its own still learns from its sibling, since the two share their rules."""
        total = -cut.misfit
        for lemma, changes in cut.examples:
            probability = model.probability(lemma, changes, self._base(changes))
            if sibling:
                shared = sibling.probability(lemma, changes, self._base(changes))
                probability += SIBLING_SHARE * (shared - probability)
            total += log(probability)
            model.add(lemma, changes)
        for lemma, changes in cut.examples:
            model.add(lemma, changes, -1)
        return total
