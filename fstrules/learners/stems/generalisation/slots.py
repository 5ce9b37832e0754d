"""Groups of slots that a context may ask for, and how a `slot=` condition names them.

In go the counts of each slot's changes; out come nested groups of slots that change alike, such
as the Finnish cells with the weak grade.
"""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from fstrules.learners.stems.generalisation.arrays import Floats


def alike_groups(counts: Floats) -> Iterator[frozenset[int]]:
    """Join the two groups that differ least, again and again. `counts` has a row for each slot."""
    groups = [frozenset([number]) for number in range(len(counts))]
    rows = counts.copy()
    distances = np.array([_distances(row, rows) for row in rows])
    np.fill_diagonal(distances, np.inf)
    is_joined = np.zeros(len(rows), bool)
    for _ in range(len(rows) - 2):
        one, other = divmod(int(distances.argmin()), len(rows))
        groups[one] |= groups[other]
        yield groups[one]
        rows[one] += rows[other]
        is_joined[other] = True
        joined = np.where(is_joined, np.inf, _distances(rows[one], rows))
        distances[one] = distances[:, one] = joined
        distances[other] = distances[:, other] = distances[one, one] = np.inf


def _distances(row: Floats, rows: Floats) -> Floats:
    """How much a change tells about which of two groups it is from: 0 for nothing, 1 for all."""
    lost = _entropy(rows + row) - _entropy(rows) - _entropy(row)
    sizes = np.stack([rows.sum(axis=1), np.full(len(rows), row.sum())], axis=1)
    return lost / _entropy(sizes)


def _entropy(counts: Floats) -> Floats:
    """In nats, of all the counted things together."""
    shares = counts / counts.sum(axis=-1, keepdims=True)
    return np.asarray(-(counts * np.log(np.maximum(shares, 1e-12))).sum(axis=-1))


class SlotNames:
    """A name is some tags, and picks every slot that has them all. Slots go by number."""

    def __init__(self, slots: Sequence[str]) -> None:
        # In a condition, a comma separates names, so a tag with one cannot be asked for.
        tags = [[tag for tag in slot.split(";")[1:] if "," not in tag] for slot in slots]
        names = [*(tag for each in tags for tag in each), *map(";".join, tags)]
        self.picked = {
            name: frozenset(n for n, each in enumerate(tags) if set(name.split(";")) <= set(each))
            for name in names
            if name
        }
        self._named_alone = {min(picked) for picked in self.picked.values() if len(picked) == 1}

    def of(self, group: Collection[int]) -> list[str] | None:
        """Few names that together pick these slots and no other; None if there are none."""
        left, names = set(group), []
        fitting = [name for name, picked in self.picked.items() if picked <= left]
        for name in sorted(fitting, key=lambda name: -len(self.picked[name])):
            if self.picked[name] & left:
                names.append(name)
                left -= self.picked[name]
        return None if left else sorted(names)

    def can_name(self, group: Collection[int]) -> bool:
        return self._named_alone.issuperset(group) or self.of(group) is not None
