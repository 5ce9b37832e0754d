"""The design of a grammar for a table: what each cell is made of, and each form taken apart.

In go pairs of lemma and form by cell; out comes a frame for each cell. From Dutch *werken: gewerkt*
and its like, the participle is `{front} + stem + t`: the stem is *werk*, and rules for the front
add *ge*. The stems and fronts are then what the rules are learned from.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fstrules.grammar.stems.differences import Comparer
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.paradigms.frames import Cells as Cells
from fstrules.learners.stems.paradigms.frames import Frame, Parts, Tags
from fstrules.learners.stems.paradigms.fronts import Row, rows_with_fronts
from fstrules.learners.stems.paradigms.gaps import is_complete
from fstrules.learners.stems.paradigms.harmony import Harmony
from fstrules.learners.stems.paradigms.harmony_search import find_harmony
from fstrules.learners.stems.paradigms.inherent import inherent_tags
from fstrules.learners.stems.paradigms.names import names_after_cells
from fstrules.learners.stems.paradigms.positions import Positions, add_positions
from fstrules.learners.stems.paradigms.prefixes import Start, moving_cells, starts_of
from fstrules.learners.stems.paradigms.reduplication import reduplications
from fstrules.learners.stems.paradigms.sharing import share_stems


@dataclass
class Design:
    harmony: Harmony
    # A pool is the word classes that share stems. It goes by the name of the first of them.
    pools: dict[str, list[str]]
    # The word classes that may gain cells which the table lacks.
    open_classes: list[str]
    # The lines of endings.txt, and the frames of all the cells that they make.
    positions: Positions = field(default_factory=Positions)
    frames: dict[Tags, Frame] = field(default_factory=dict)
    # The forms that fit their frames.
    parts: list[Parts] = field(default_factory=list)
    # (lemma, the harmony class that its stem's vowels predict) -> the class that its endings show.
    # The two differ in a disharmonic word, such as Turkish saat, saatler.
    classes: dict[tuple[str, int], int] = field(default_factory=dict)
    # The cells that repeat the lemma have no frames, but the letters around the two copies.
    reduplications: dict[Tags, tuple[str, ...]] = field(default_factory=dict)
    # Word classes with a tag that belongs to the lemma, such as N;FEM.
    inherent: list[str] = field(default_factory=list)

    def mark(self, lemma: str, stem: str) -> str:
        """The raised letter that puts a disharmonic stem in its harmony class; else nothing."""
        expected = self.harmony.class_of(stem)
        found = self.classes.get((lemma, expected), expected)
        return "" if found == expected else self.harmony.marks[found]


def design_for(
    cells: Cells, vowels: frozenset[str], neutral: frozenset[str] | None, options: LearnOptions
) -> Design:
    """`neutral` has the vowels that harmony skips; None if they are to be found."""
    repeating, inherent = reduplications(cells), inherent_tags(cells)
    cells = {tags: pairs for tags, pairs in cells.items() if tags not in repeating}
    comparer, pools = Comparer(vowels), _pools(cells)
    options.progress("prefixes")
    rows = {
        pool: rows_with_fronts({t: each for t, each in cells.items() if t[0] in names}, comparer)
        for pool, names in pools.items()
    }
    options.progress("vowel harmony")
    pairs = [
        [(r.lemma, r.restored) for r in each] for own in rows.values() for each in own.values()
    ]
    by_class = {name: {t: cells[t] for t in cells if t[0] == name} for name in _word_classes(pools)}
    open_classes = [
        name for name in by_class if options.analogy and not is_complete(by_class[name])
    ]
    design = Design(find_harmony(pairs, comparer, neutral), pools, open_classes)

    counts = {tags: len(each) for tags, each in cells.items()}
    for pool, names in pools.items():
        options.progress(f"stems and endings of {pool}")
        frames = _frames(pool, rows[pool], comparer, design.harmony)
        options.progress(f"affix positions of {pool}")
        for name in names:
            own = {tags: frame for tags, frame in frames.items() if tags[0] == name}
            add_positions(design.positions, own, counts, may_add=name in open_classes)
    _name_stems_and_fronts(design, counts)
    for own_rows in rows.values():
        design.parts += _parts(own_rows, design)
    design.classes = _harmony_classes(design)
    design.reduplications, design.inherent = repeating, inherent
    pools |= {name: [name] for name, *_ in repeating if name not in by_class}
    return design


def _word_classes(pools: Mapping[str, list[str]]) -> list[str]:
    return [name for names in pools.values() for name in names]


def _pools(cells: Cells) -> dict[str, list[str]]:
    """Word classes share stems if they share a name (V, V.PTCP), most lemmas or most slots."""
    lemmas: dict[str, set[str]] = defaultdict(set)
    slots: dict[str, set[Tags]] = defaultdict(set)
    for tags, pairs in cells.items():
        lemmas[tags[0]].update(lemma for lemma, _ in pairs)
        slots[tags[0]].add(tags[1:])

    def belongs(name: str, first: str) -> bool:
        return (
            name.split(".")[0] == first.split(".")[0]
            or 2 * len(lemmas[name] & lemmas[first]) > len(lemmas[name])
            or 2 * len(slots[name] & slots[first] - {()}) > len(slots[name])
        )

    pools: dict[str, list[str]] = {}
    for name in sorted(lemmas, key=lambda name: (-len(lemmas[name]), name)):
        pools.setdefault(next((p for p in pools if belongs(name, p)), name), []).append(name)
    return pools


def _frames(
    pool: str, rows: Mapping[Tags, list[Row]], comparer: Comparer, harmony: Harmony
) -> dict[Tags, Frame]:
    """The frame of each cell. Stems and fronts go by numbers until `_name_stems_and_fronts`."""
    starts, moving = starts_of(pool, rows, comparer), moving_cells(rows)
    pairs = {}
    for tags, each in rows.items():
        found = [
            (row.lemma, rest)
            for row in each
            if (rest := _without_prefix_or_front(row, starts[tags]))
        ]
        if not found:
            starts[tags], found = Start("", None), [(row.lemma, row.form) for row in each]
        pairs[tags] = found
    return {
        tags: Frame(*starts[tags], f"{pool};{number}", ending, tags in moving)
        for number, endings in enumerate(share_stems(pairs, comparer, harmony))
        for tags, ending in endings.items()
    }


def _without_prefix_or_front(row: Row, start: Start) -> str:
    """The form less its prefix and what the front did to it; nothing if it lacks the prefix."""
    if not row.form.startswith(start.prefix) or row.form == start.prefix:
        return ""
    is_changed = start.front and len(row.new) >= len(start.prefix)
    return row.restored if is_changed else row.form.removeprefix(start.prefix)


def _name_stems_and_fronts(design: Design, counts: Mapping[Tags, int]) -> None:
    """Name each numbered stem and front after a cell that uses it: N;0 becomes N;PL."""
    frames = design.positions.frames()
    names: dict[str, str] = {}
    for pool in design.pools:
        own = {tags: each for tags, each in frames.items() if each.pool == pool}
        stems = names_after_cells({tags: each.stem for tags, each in own.items()}, own, counts)
        names |= {number: f"{pool};{name}" for number, name in stems.items()}
        with_front = {tags: each.front for tags, each in own.items() if each.front}
        fronts = names_after_cells(with_front, own, counts)
        names |= {number: f"{pool}-{name}" for number, name in fronts.items()}

    def named(frame: Frame) -> Frame:
        return frame._replace(front=frame.front and names[frame.front], stem=names[frame.stem])

    # Drop a line whose stem no cell uses: other lines override it everywhere, so it has no name.
    bases = {frame.base for frame in frames.values()}
    design.positions.templates = [
        line._replace(frame=named(line.frame))
        for line in design.positions.templates
        if line.frame.base in bases
    ]
    design.frames = design.positions.frames()


def _parts(rows: Mapping[Tags, list[Row]], design: Design) -> Iterator[Parts]:
    """Each form that has the affixes of its cell, less those: cities less s is citie."""
    for tags, each in rows.items():
        frame = design.frames[tags]
        for row in each:
            rest = _without_prefix_or_front(row, Start(frame.prefix, frame.front))
            stem = design.harmony.split(rest, frame.ending)
            base = design.harmony.split(row.form.removeprefix(frame.prefix), frame.ending)
            if stem and base:
                yield Parts(row.lemma, tags, stem.stem, base.stem, base.classes, row.particle)


def _harmony_classes(design: Design) -> dict[tuple[str, int], int]:
    """The forms of a lemma vote, since one ending seldom tells a single class."""
    harmony = design.harmony
    votes: dict[tuple[str, int], Counter[int]] = defaultdict(Counter)
    for parts in design.parts:
        if len(parts.classes) < len(harmony.classes):
            votes[parts.lemma, harmony.class_of(parts.base)].update(parts.classes)
    return {
        (lemma, expected): max(sorted(own), key=lambda number: (own[number], number == expected))
        for (lemma, expected), own in votes.items()
    }
