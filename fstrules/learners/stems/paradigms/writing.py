"""Write a design as endings.txt.

In goes the frame of each cell; out comes a line for each. A plural with the stem `N;PL` and the
ending *s* is written `PL = N;PL + s`, with its shortest example as a remark.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.stems.endings import BY_ANALOGY, HIDDEN, LEMMA, STEM
from fstrules.grammar.stems.patterns import NO_FORM
from fstrules.grammar.stems.positions import POSITION
from fstrules.learners.stems.paradigms.design import Design
from fstrules.learners.stems.paradigms.frames import Base, Cells, Frame, Tags
from fstrules.learners.stems.paradigms.names import first_free, names_after_cells, words_of
from fstrules.learners.stems.paradigms.positions import Positions, Template
from fstrules.learners.stems.paradigms.rules import PARTICLE_TABLE, Tables

# So many series stand side by side in one section, which keeps its lines short.
COLUMNS = 6
# Where the remarks of the lines start.
REMARK_COLUMN = 56

_PREAMBLE = """\
; How each cell is made: prefix + stem + ending. A stem is named after a cell that uses it, and is
; made by rules.txt. So is a {table}, unless it is a [position] here. A slot with ~ is no cell.
"""


def cell_slot(tags: Tags) -> str:
    return ";".join(tags[1:]) or EMPTY


def base_slots(design: Design, tables: Tables, cells: Cells) -> dict[Base, str]:
    """The name of each base: its stem, or a hidden slot if tables stand on that."""
    slots = {frame.base: frame.stem for frame in design.frames.values()}
    counts = {tags: len(pairs) for tags, pairs in cells.items()}
    for pool in design.pools:
        own = {tags: frame for tags, frame in design.frames.items() if frame.pool == pool}
        hidden = {
            tags: each.base for tags, each in own.items() if each.front or tables.marking[pool]
        }
        names = names_after_cells(hidden, own, counts)
        slots |= {base: HIDDEN + name for base, name in names.items()}
    return slots


def endings_text(design: Design, tables: Tables, cells: Cells) -> str:
    positions, bases = design.positions, base_slots(design, tables, cells)
    names = _series_names(positions, {name for each in tables.by_front.values() for name in each})
    # An affix that is spelled like a slot would be taken for it.
    slots = {LEMMA, STEM, *map(cell_slot, design.frames)}
    lines = [_PREAMBLE, *_position_lines(positions, names, slots)]
    if design.inherent:
        lines += [
            "; A lemma has the cells of its own tag only.",
            "[inherent]",
            *design.inherent,
            "",
        ]
    for word_class in sorted(name for pool in design.pools.values() for name in pool):
        own = [line for line in positions.templates if line.tags[0] == word_class]
        lines.append(f"[words {word_class}]")
        for base in sorted({line.frame.base for line in own}, key=bases.__getitem__):
            if bases[base] != base.stem:
                lines.append(f"{bases[base]} = {_base_recipe(base, tables)}")
        for line in sorted(own, key=lambda line: (not line.weight, line.tags)):
            parts = _parts(line.frame, bases[line.frame.base], names, slots)
            text = f"{_slot(line, positions, names)} = {' + '.join(parts)}"
            lines.append(f"{text:<{REMARK_COLUMN}} ; {_remark(line, design, cells)}")
        for tags, around in design.reduplications.items():
            if tags[0] == word_class:
                fields = [field for letters in around for field in (LEMMA, _affix(letters, slots))]
                text = f"{cell_slot(tags)} = {' + '.join(filter(None, fields[1:]))}"
                lines.append(f"{text:<{REMARK_COLUMN}} ; only listed words have this form")
        lines.append("")
    return "\n".join(lines)


def _series_names(positions: Positions, tables: Collection[str]) -> dict[str, str]:
    """A series is named after what the tags of its feature start with: NOM, NOM-2, and so on."""
    uses = Counter(each for line in positions.templates for each in positions.series_in(line.frame))
    names: dict[str, str] = {}
    for series, _ in uses.most_common():
        tags = filter(None, positions.features[positions.feature_of[series]])
        starts = Counter(word for tag in tags for word in words_of(tag)[:1])
        name = "/".join(word for word, _ in starts.most_common(2)) or "Affix"
        names[series] = first_free([name], {PARTICLE_TABLE, *tables, *names.values()})
    return names


def _position_lines(
    positions: Positions, names: Mapping[str, str], slots: Collection[str]
) -> Iterator[str]:
    for feature, values in positions.features.items():
        own = [series for series in names if positions.feature_of[series] == feature]
        values = [value for value in values if any(value in positions.series[s] for s in own)]
        for start in range(0, len(own), COLUMNS):
            shown = own[start : start + COLUMNS]
            columns = [[value or EMPTY for value in values], ["="] * len(values)]
            for affixes in (positions.series[series] for series in shown):
                columns.append(
                    [
                        _affix(affixes[v], slots) or EMPTY if v in affixes else NO_FORM
                        for v in values
                    ]
                )
            padded = [[field.ljust(max(map(len, each))) for field in each] for each in columns]
            yield f"[{POSITION} {' '.join(names[series] for series in shown)}]"
            yield from ("  ".join(row).rstrip() for row in zip(*padded, strict=True))
            yield ""


def _base_recipe(base: Base, tables: Tables) -> str:
    before = reversed(tables.by_front[base.front]) if base.front else ()
    after = tables.marking[base.stem.split(";")[0]]
    return " + ".join([*map(_braced, before), base.stem, *map(_braced, after)])


def _slot(line: Template, positions: Positions, names: Mapping[str, str]) -> str:
    """A feature among the tags is written as the first of its series that the line has."""
    first = {
        positions.feature_of[series]: _braced(names[series])
        for series in reversed(positions.series_in(line.frame))
    }
    return cell_slot(tuple(first.get(tag, tag) for tag in line.tags))


def _parts(frame: Frame, base: str, names: Mapping[str, str], slots: Collection[str]) -> list[str]:
    def pieces(affix: str) -> list[str]:
        found = re.split(f"([{''.join(names)}])", affix) if names else [affix]
        return [_braced(names[p]) if p in names else _affix(p, slots) for p in found if p]

    particle = [f"<{PARTICLE_TABLE}>"] * frame.moves_particle
    return [*pieces(frame.prefix), base, *pieces(frame.ending), *particle]


def _remark(line: Template, design: Design, cells: Cells) -> str:
    """The shortest example, and how many cells the line makes that the table lacks."""
    made = [
        tags for tags, frame in design.positions.cells(line) if design.frames.get(tags) == frame
    ]
    pairs = [pair for tags in made for pair in cells.get(tags, ())]
    if not pairs:
        return BY_ANALOGY
    example = ": ".join(min(pairs, key=lambda pair: len(pair[0])))
    added = sum(tags not in cells for tags in made)
    return f"{example} ({added} of {len(made)} cells {BY_ANALOGY})" if added else example


def _affix(letters: str, slots: Collection[str]) -> str:
    return "\\" * (bool(letters) and escape(letters) in slots) + escape(letters)


def _braced(name: str) -> str:
    return f"{{{name}}}"
