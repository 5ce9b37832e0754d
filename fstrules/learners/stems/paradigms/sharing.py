"""Cut each cell into a stem and an ending, so that cells share stems where that pays.

In go pairs of lemma and form by cell; out come groups of cells, each cell with its ending. With
*kukka: kukan* and *katu: kadun* in one cell and *kukka: kukassa* in another, the two share the
stem *kuka-*, and have the endings -n and -ssa.

A cell takes the stem and the ending under which its forms are likeliest, each form predicted from
those before it. *cities* and *days* may be cut before the `s` or after it. The first cut pays for
the `s` once, and the second in each kind of change, so the first wins. The same search, on words
read backwards, finds prefixes.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import log
from random import Random
from typing import NamedTuple

import numpy as np

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.stems.differences import Changes, Comparer
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.end_model import EndModel, letters_probability, sample
from fstrules.learners.stems.paradigms.frames import Cells, Tags
from fstrules.learners.stems.paradigms.harmony import Harmony

# These only bound the work; more of any changed no figure. The tuned constants are in `tuning`.

# How often each cell is placed.
ROUNDS = 3
# So many stems and endings that look best at a glance are weighed in full.
TRIED = 4
# The same for endings with a new stem.
TRIED_NEW = 2
# The forms of a cell that are looked at.
MOST_EXAMPLES = 120
# The commonest ends of a cell's forms that are tried as its ending, for each length.
PROPOSED_ENDINGS = 12
# The cells that suggest their stem to a cell.
NEIGHBOURS = 150
# A cell with one form has little to weigh, but a table may have thousands of them.
MOST_SUGGESTIONS = 200_000


@dataclass(eq=False)
class _Cut:
    """An ending, the changes that it leaves to the stem, and the cost of what it does not fit."""

    # Random bits, which tell this cut from all others.
    signature: int
    ending: str
    # Lemmas, with the numbers of their changes.
    examples: list[tuple[str, int]]
    misfit_cost: float
    # The distinct changes among the examples.
    kinds: frozenset[int]


@dataclass(eq=False)
class _SharedStem:
    """The cells that share a stem."""

    model: EndModel[int] = field(default_factory=EndModel)
    cuts: dict[Tags, _Cut] = field(default_factory=dict)
    # Those of its cuts, combined. While it is the same, what was worked out for the group holds.
    signature: int = 0


class _Placement(NamedTuple):
    """A stem and an ending that a cell might take, and the log of their prior probability."""

    group: _SharedStem
    cut: _Cut
    prior: float


def share_stems(cells: Cells, comparer: Comparer, harmony: Harmony) -> list[dict[Tags, str]]:
    """For each stem, its cells with their endings; the stem with the most cells first."""
    order = sorted(cells, key=lambda tags: (-len(cells[tags]), tags))
    search = _Search(comparer, harmony)
    cuts = {tags: list(search.cuts(cells[tags])) for tags in order}
    neighbours = _neighbours(order)
    for _ in range(ROUNDS):
        moved = sum(search.place(tags, cuts[tags], neighbours[tags]) for tags in order)
        if not search.merge() and not moved:
            break
    groups = sorted(search.groups, key=lambda group: (-len(group.cuts), min(group.cuts)))
    return [{tags: group.cuts[tags].ending for tags in sorted(group.cuts)} for group in groups]


def _neighbours(cells: list[Tags]) -> dict[Tags, list[tuple[Tags, float]]]:
    """For each cell, those with the most like tags, and how strongly each suggests its stem."""
    numbers = {tag: n for n, tag in enumerate(sorted({tag for tags in cells for tag in tags}))}
    has = np.zeros((len(numbers), len(cells)), np.int16)
    for column, tags in enumerate(cells):
        has[[numbers[tag] for tag in tags], column] = 1
    sizes, most = has.sum(axis=0), min(NEIGHBOURS, MOST_SUGGESTIONS // max(len(cells), 1))
    neighbours = {}
    for column, tags in enumerate(cells):
        distances = sizes + sizes[column] - 2 * has[[numbers[tag] for tag in set(tags)]].sum(axis=0)
        nearest = np.argsort(distances.astype(np.int16), kind="stable")[: most + 1]
        weights = (tuning.TAG_DECAY ** distances[nearest]).tolist()
        neighbours[tags] = [(cells[n], w) for n, w in zip(nearest.tolist(), weights, strict=True)]
    return neighbours


class _Search:
    def __init__(self, comparer: Comparer, harmony: Harmony) -> None:
        self.comparer = comparer
        self.harmony = harmony
        self.groups: list[_SharedStem] = []
        self._placed: dict[Tags, _SharedStem] = {}
        self._numbers: dict[Changes, int] = {}
        # By the number of a change: its probability by its letters, and how many stems have it.
        self._by_letters: list[float] = []
        self._stems_with: Counter[int] = Counter()
        self._random = Random(0)
        self._likelihoods: dict[tuple[_Cut, int, bool], float] = {}

    def cuts(self, pairs: Sequence[tuple[str, str]]) -> Iterator[_Cut]:
        """For each length, the ending that fits the forms best, while one fits most of them."""
        pairs = sample(sorted(pairs, key=lambda pair: pair[0][::-1]), MOST_EXAMPLES)
        longest = max(len(form) - shared_start(lemma, form) for lemma, form in pairs)
        if len(pairs) >= tuning.LEAST_FOR_SHARED:
            longest += tuning.MOST_SHARED
        for size in range(longest + 1):
            ending = self._likeliest_ending([form for _, form in pairs], size)
            if ending is None:
                return
            yield self._cut(pairs, ending)

    def _likeliest_ending(self, forms: list[str], size: int) -> str | None:
        harmony = self.harmony
        ends = Counter(
            (form[len(form) - size :], harmony.class_of(form[: len(form) - size]))
            for form in forms
            if len(form) > size
        )

        def fit(ending: str) -> float:
            shapes = harmony.shapes(ending)
            return sum(
                count * (1.0 if shapes[number] == end else tuning.DISHARMONIC_FIT * (end in shapes))
                for (end, number), count in ends.items()
            )

        proposed = dict.fromkeys(
            harmony.abstract(*end) for end, _ in ends.most_common(PROPOSED_ENDINGS)
        )
        best = max(proposed, key=fit, default=None)
        return best if best is not None and fit(best) >= tuning.LEAST_COVERED * len(forms) else None

    def _cut(self, pairs: Sequence[tuple[str, str]], ending: str) -> _Cut:
        examples, misfit_cost = [], 0.0
        for lemma, form in pairs:
            if found := self.harmony.split(form, ending):
                examples.append((lemma, self._number(self.comparer.changes(lemma, found.stem))))
                misfit_cost += tuning.DISHARMONY * (
                    self.harmony.class_of(found.stem) not in found.classes
                )
            else:
                misfit_cost += tuning.UNCOVERED - log(
                    letters_probability(self.comparer.changes(lemma, form))
                )
        return self._new_cut(ending, examples, misfit_cost)

    def _new_cut(self, ending: str, examples: list[tuple[str, int]], misfit_cost: float) -> _Cut:
        kinds = frozenset(change for _, change in examples)
        return _Cut(self._random.getrandbits(64), ending, examples, misfit_cost, kinds)

    def _number(self, changes: Changes) -> int:
        number = self._numbers.setdefault(changes, len(self._numbers))
        if number == len(self._by_letters):
            self._by_letters.append(letters_probability(changes))
        return number

    def _prior(self, change: int) -> float:
        """The probability of a change in a stem that has not had it yet."""
        return self._by_letters[change] + tuning.USUAL_CHANGE * self._stems_with.get(change, 0)

    def place(self, tags: Tags, cuts: list[_Cut], neighbours: list[tuple[Tags, float]]) -> bool:
        """Move a cell to where it is likeliest, and tell whether that is somewhere new."""
        before = self._placed.pop(tags, None)
        old_cut = before and self._leave(before, tags)
        fresh = _SharedStem()
        placements = self._promising(cuts, neighbours, fresh)
        best = max(
            placements,
            key=lambda placement: (
                placement.prior + self._likelihood(placement.group, placement.cut)
            ),
        )
        group, cut = best.group, best.cut
        needed = tuning.OWN_STEM + tuning.OWN_STEM_A_FORM * len(cut.examples)
        if group is not fresh and self._gain_apart(group, cut) > needed:
            group = fresh
        stays = group is before or (group is fresh and before is not None and not before.cuts)
        if group is fresh:
            self.groups.append(group)
        self._join(group, tags, cut)
        return not stays or cut is not old_cut

    def merge(self) -> bool:
        """Join stems that are the same. No single cell would leave its neighbours for the other."""
        count = len(self.groups)
        for group in sorted(self.groups, key=lambda group: len(group.cuts)):
            examples = list(dict.fromkeys(e for cut in group.cuts.values() for e in cut.examples))
            if len(examples) < tuning.LEAST_MERGED:
                continue
            whole = self._new_cut("", sample(sorted(examples), 2 * MOST_EXAMPLES), 0.0)
            uses = Counter(change for _, change in whole.examples)
            overlaps = {
                other: sum(uses[change] for change in other.model.seen.keys() & whole.kinds)
                for other in self.groups
                if other is not group and len(other.cuts) >= len(group.cuts)
            }
            alike = [other for other in overlaps if 2 * overlaps[other] > len(whole.examples)]
            alike.sort(key=lambda other: -overlaps[other])
            best = max(alike[:TRIED], key=lambda each: self._likelihood(each, whole), default=None)
            if best and self._gain_apart(best, whole) < 0:
                for tags in list(group.cuts):
                    self._join(best, tags, self._leave(group, tags))
        return len(self.groups) < count

    def _gain_apart(self, group: _SharedStem, cut: _Cut) -> float:
        return self._likelihood(group, cut, as_sibling=True) - self._likelihood(group, cut)

    def _promising(
        self, cuts: list[_Cut], neighbours: list[tuple[Tags, float]], fresh: _SharedStem
    ) -> list[_Placement]:
        """The placements that look best by their prior, and by the changes new to the stem."""
        # Cells with like tags suggest their stem, and their ending with it.
        suggested: dict[_SharedStem, dict[str, float]] = {}
        for other, weight in neighbours:
            if group := self._placed.get(other):
                endings, ending = suggested.setdefault(group, {}), group.cuts[other].ending
                endings[ending] = endings.get(ending, 0.0) + weight
        totals = {group: sum(endings.values()) for group, endings in suggested.items()}

        joining: list[tuple[float, _Placement]] = []
        founding: list[tuple[float, _Placement]] = []
        for cut in cuts:
            spelling = tuning.CHANGE_LETTER * tuning.ENDING_LETTER ** min(len(cut.ending), 100)
            if_new = {change: log(self._prior(change)) for change in cut.kinds}
            if_all_new = sum(if_new.values()) - cut.misfit_cost
            placement = _Placement(fresh, cut, log(tuning.NEW_STEM * spelling))
            founding.append((placement.prior + if_all_new, placement))
            for group, endings in suggested.items():
                prior = log(endings.get(cut.ending, 0.0) + totals[group] * spelling)
                known = sum(map(if_new.__getitem__, group.model.seen.keys() & if_new.keys()))
                joining.append((prior + if_all_new - known, _Placement(group, cut, prior)))
        for placements in (joining, founding):
            placements.sort(key=lambda scored: -scored[0])
        return [placement for _, placement in joining[:TRIED] + founding[:TRIED_NEW]]

    def _join(self, group: _SharedStem, tags: Tags, cut: _Cut) -> None:
        self._placed[tags], group.cuts[tags] = group, cut
        self._count(group, cut, 1)

    def _leave(self, group: _SharedStem, tags: Tags) -> _Cut:
        cut = group.cuts.pop(tags)
        self._count(group, cut, -1)
        if not group.cuts:
            self.groups.remove(group)
        return cut

    def _count(self, group: _SharedStem, cut: _Cut, count: int) -> None:
        had = cut.kinds & group.model.seen.keys()
        for lemma, change in cut.examples:
            group.model.add(lemma, change, count)
        for change in had ^ (cut.kinds & group.model.seen.keys()):
            self._stems_with[change] += count
        group.signature ^= cut.signature

    def _likelihood(self, group: _SharedStem, cut: _Cut, as_sibling: bool = False) -> float:
        """Of a cut in a group, or in a stem of its own that still learns from that group."""
        key = cut, group.signature, as_sibling
        if key not in self._likelihoods:
            examples = [(lemma, change, self._prior(change)) for lemma, change in cut.examples]
            if as_sibling:
                found = _likelihood_as_sibling(group.model, examples)
            else:
                found = group.model.log_likelihood(examples)
            self._likelihoods[key] = found - cut.misfit_cost
        return self._likelihoods[key]


def _likelihood_as_sibling(sibling: EndModel[int], examples: list[tuple[str, int, float]]) -> float:
    own, total = EndModel[int](), 0.0
    for example in examples:
        mine, theirs = own.probability(*example), sibling.probability(*example)
        total += log(mine + tuning.SIBLING_SHARE * (theirs - mine))
        own.add(*example[:2])
    return total
