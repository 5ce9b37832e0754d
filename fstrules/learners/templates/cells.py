"""Cells that the table lacks, but that its tags combine to.

In go the cells that were seen; out come further ones, and their likely affixes. If `PFV;1;SG`,
`PFV;1;PL` and `IPFV;1;SG` are cells, so is `IPFV;1;PL`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, permutations

from fstrules.grammar.templates.model import Tags
from fstrules.learners.templates import tuning

# Each cell is compiled for each class, so only so many of the best supported are added.
_MAX_NEW = 500

# For two stretches of tags, the pairs of cells that differ in just these.
Swaps = dict[Tags, dict[Tags, list[tuple[Tags, Tags]]]]


class Paradigm:
    """The cells seen, and the gaps by analogy: if A;x and A;y and B;x are cells, so is B;y."""

    def __init__(self, seen: Sequence[Tags]) -> None:
        # The stretches of tags, possibly empty, that stand between the same tags on both sides.
        fillers: dict[tuple[Tags, Tags], list[Tags]] = defaultdict(list)
        for tags in seen:
            for start, end in combinations_with_replacement(range(len(tags) + 1), 2):
                if end - start < len(tags):
                    fillers[tags[:start], tags[end:]].append(tags[start:end])
        self._swaps: Swaps = defaultdict(lambda: defaultdict(list))
        for (before, after), found in fillers.items():
            for one, other in permutations(found, 2):
                if set(one).isdisjoint(other):
                    self._swaps[one][other].append((before + one + after, before + other + after))
        # For each possible cell, the seen cells that it is one swap from, with that swap.
        self._neighbours: dict[Tags, list[tuple[Tags, Tags, Tags]]] = defaultdict(list)
        support: Counter[Tags] = Counter()
        for (before, after), found in fillers.items():
            for one in found:
                for other, pairs in self._swaps[one].items():
                    support[before + other + after] += len(pairs)
                    self._neighbours[before + other + after].append(
                        (before + one + after, one, other)
                    )

        tag_set, known = _TagSet(seen, self._swaps), set(map(frozenset, seen))
        self.unseen: list[Tags] = []
        for tags, _ in support.most_common():
            if (
                frozenset(tags) not in known
                and len(self.unseen) < _MAX_NEW
                and tag_set.allows(tags)
            ):
                known.add(frozenset(tags))
                self.unseen.append(tags)

    def analogies(self, cell: Tags, affixes: Mapping[Tags, str]) -> list[tuple[str, float]]:
        """The likely affixes of an unseen cell with their shares, from those of the seen cells.

        A neighbour's affix counts for as much as the swap that leads from it leaves affixes alone.
        """
        odds: dict[str, float] = defaultdict(float)
        for neighbour, one, other in self._neighbours[cell]:
            affix = affixes[neighbour]
            pairs = [(affixes[start], affixes[end]) for start, end in self._swaps[one][other]]
            # That a swap keeps empty positions empty says little about filled ones.
            alike = [pair for pair in pairs if bool(pair[0]) == bool(affix)] or pairs
            kept = sum(start == end for start, end in alike)
            odds[affix] = max(odds[affix], (kept + tuning.PRIOR_ODDS) / (len(alike) - kept + 1))
        best = sorted(odds, key=odds.__getitem__, reverse=True)[: tuning.MAX_ANALOGIES]
        shares = ((affix, odds[affix] / odds[best[0]]) for affix in best)
        return [(affix, share) for affix, share in shares if share > tuning.LEAST_SHARE]


class _TagSet:
    """Which tags go together. Tags that replace each other, such as MASC and FEM, are a feature."""

    def __init__(self, seen: Sequence[Tags], swaps: Swaps) -> None:
        self._in_order = {pair for tags in seen for pair in combinations(tags, 2)}
        self._firsts = {tags[0] for tags in seen}
        self._met: dict[str, set[str]] = defaultdict(set)
        cells_with = defaultdict(list)
        for tags in seen:
            for tag in tags:
                self._met[tag].update(tags)
            for pair in _pairs(tags):
                cells_with[pair].append(tags)
        features: list[set[str]] = []
        for tag in self._met:
            rivals = {tag} | {other[0] for other in swaps[tag,] if len(other) == 1} - self._met[tag]
            linked = [feature for feature in features if feature & rivals]
            features = [f for f in features if f not in linked] + [rivals.union(*linked)]
        # Each feature, with the tags and pairs of tags that never go without it.
        self._features = [
            (
                feature,
                {pair for pair, cells in cells_with.items() if _demands(pair, cells, feature)},
            )
            for feature in features
            if len(feature) > 1
        ]

    def allows(self, tags: Tags) -> bool:
        """2;SG needs a gender if it always had one, and 1;SG takes none if 1 never had one."""
        if len(set(tags)) < len(tags) or tags[0] not in self._firsts:
            return False
        strangers = set(combinations(tags, 2)) - self._in_order
        if any(pair[::-1] in self._in_order for pair in strangers):
            return False
        for feature, demanding in self._features:
            barred = any(feature.isdisjoint(self._met[tag]) for tag in tags)
            if feature.isdisjoint(tags):
                if not barred and not demanding.isdisjoint(_pairs(tags)):
                    return False
            elif (demanding and barred) or any(feature.issuperset(pair) for pair in strangers):
                return False
        return True


def _pairs(tags: Tags) -> Iterator[frozenset[str]]:
    return map(frozenset, combinations_with_replacement(tags, 2))


def _demands(pair: frozenset[str], cells: list[Tags], feature: set[str]) -> bool:
    return (
        len(cells) >= tuning.MIN_EVIDENCE
        and feature.isdisjoint(pair)
        and not any(map(feature.isdisjoint, cells))
    )
