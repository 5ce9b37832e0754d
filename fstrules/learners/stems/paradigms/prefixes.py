"""How the forms of each cell start: with a plain prefix, with rules for the front, or both.

In go the rows of each cell, with the start that they change; out comes a start for each cell.
Finnish *ei ole* stands before any verb, and is a plain prefix. Dutch *ge-* stays away after *ver-*,
and takes rules. Hebrew *ti-* and *yi-* are plain *t* and *y* before one front that both share.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from fstrules.grammar.stems.differences import Comparer, front_edit
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.learners.stems.paradigms.frames import Tags
from fstrules.learners.stems.paradigms.fronts import Row
from fstrules.learners.stems.paradigms.harmony import Harmony
from fstrules.learners.stems.paradigms.sharing import share_stems

# Changes at the front are given rules if more than this share of the forms has one.
LEAST_CHANGED = 0.03
# A change that only one lemma has counts so much, since it is likely to be an exception.
SINGLE_CHANGE = 1 / 8
# Cells with one prefix for all their forms may still share a front with others. That is looked
# into if this share of the prefixed forms is in cells that vary.
LEAST_VARYING = 0.2
# A cell moves particles if it does so for this share of the lemmas that start like one.
LEAST_MOVED = 0.25


class Start(NamedTuple):
    prefix: str
    # The name of the rules for the front, if there are any.
    front: str | None


def starts_of(pool: str, rows: Mapping[Tags, list[Row]], comparer: Comparer) -> dict[Tags, Start]:
    plain = {tags: prefix for tags, each in rows.items() if (prefix := _plain(each)) is not None}
    varying = sum(len(each) for tags, each in rows.items() if tags not in plain)
    bound = [tags for tags, prefix in plain.items() if prefix[-1:] not in " "]
    if varying >= LEAST_VARYING * (varying + sum(len(rows[tags]) for tags in bound)):
        plain = {tags: prefix for tags, prefix in plain.items() if prefix[-1:] in " "}
    starts = {tags: Start(prefix, None) for tags, prefix in plain.items()}

    # Read backwards, a prefix is an ending and a front is a stem.
    backwards = {
        tags: [(row.lemma[::-1], (row.new + row.lemma[len(row.old) :])[::-1]) for row in each]
        for tags, each in rows.items()
        if tags not in plain
    }
    for number, endings in enumerate(share_stems(backwards, comparer, Harmony())):
        edits = {
            (lemma, front_edit(lemma[::-1], form.removesuffix(ending)[::-1]))
            for tags, ending in endings.items()
            for lemma, form in backwards[tags]
            if form.endswith(ending) and " " not in lemma
        }
        front = f"{pool}-{number}" if _are_regular(edits) else None
        starts |= {tags: Start(ending[::-1], front) for tags, ending in endings.items()}
    return starts


def _plain(rows: list[Row]) -> str | None:
    """The prefix, perhaps empty, that nearly all the forms add to an unchanged start."""
    [((old, new), count)] = Counter((row.old, row.new) for row in rows).most_common(1)
    tolerated = max(LEAST_CHANGED * len(rows), count > 2)
    return new if not old and len(rows) - count <= tolerated else None


def _are_regular(edits: set[tuple[str, Edit]]) -> bool:
    """Whether the changes to these lemmas are too many, or too alike, to be exceptions."""
    counts = Counter(edit for _, edit in edits if edit != NO_CHANGE)
    repeated = sum(count for count in counts.values() if count > 1)
    return repeated + SINGLE_CHANGE * counts.total() > LEAST_CHANGED * len(edits)


def moving_cells(rows: Mapping[Tags, list[Row]]) -> set[Tags]:
    """The cells that move particles. Where a cell has no such lemma, the nearest cell tells."""
    particles = tuple({row.particle for each in rows.values() for row in each} - {""})
    separable = {row.lemma for each in rows.values() for row in each if row.particle}
    known = {}
    for tags, each in rows.items() if particles else ():
        moved = sum(bool(row.particle) for row in each)
        likely = sum(row.lemma in separable or row.lemma.startswith(particles) for row in each)
        if moved or likely > 1 or any(row.lemma in separable for row in each):
            known[tags] = moved > LEAST_MOVED * likely
    if not any(known.values()):
        return set()

    def nearest(tags: Tags) -> Tags:
        return tags if tags in known else min(known, key=lambda other: len(set(tags) ^ set(other)))

    return {tags for tags in rows if known[nearest(tags)]}
