"""Cells that the table lacks, but that its tags combine to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

from fstrules.grammar.templates.model import Tags

_MAX_NEW = 500
_MIN_EVIDENCE = 3


def unseen_cells(seen: Sequence[Tags]) -> list[Tags]:
    """Fill the gaps by analogy: if A;x and A;y and B;x are cells, then B;y is one too."""
    # The stretches of tags, possibly empty, that stand between the same tags on both sides.
    fillers: dict[tuple[Tags, Tags], list[Tags]] = defaultdict(list)
    for tags in seen:
        for start, end in combinations_with_replacement(range(len(tags) + 1), 2):
            if end - start < len(tags):
                fillers[tags[:start], tags[end:]].append(tags[start:end])
    swaps: dict[Tags, Counter[Tags]] = defaultdict(Counter)
    for found in fillers.values():
        for one, other in combinations(found, 2):
            if set(one).isdisjoint(other):
                swaps[one][other] += 1
                swaps[other][one] += 1
    support: Counter[Tags] = Counter()
    for (before, after), found in fillers.items():
        for one in found:
            for other, count in swaps[one].items():
                support[before + other + after] += count

    tag_set = _TagSet(seen, swaps)
    known, new = set(map(frozenset, seen)), []
    for tags, _ in support.most_common():
        if frozenset(tags) not in known and len(new) < _MAX_NEW and tag_set.allows(tags):
            known.add(frozenset(tags))
            new.append(tags)
    return new


class _TagSet:
    """Which tags go together. Tags that replace each other, such as MASC and FEM, are a feature."""

    def __init__(self, seen: Sequence[Tags], swaps: dict[Tags, Counter[Tags]]) -> None:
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
            if feature.isdisjoint(tags):
                if not demanding.isdisjoint(_pairs(tags)):
                    return False
            elif any(feature.issuperset(pair) for pair in strangers) or (
                demanding and any(feature.isdisjoint(self._met[tag]) for tag in tags)
            ):
                return False
        return True


def _pairs(tags: Tags) -> Iterator[frozenset[str]]:
    return map(frozenset, combinations_with_replacement(tags, 2))


def _demands(pair: frozenset[str], cells: list[Tags], feature: set[str]) -> bool:
    return (
        len(cells) >= _MIN_EVIDENCE
        and feature.isdisjoint(pair)
        and not any(map(feature.isdisjoint, cells))
    )
