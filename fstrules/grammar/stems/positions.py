"""Affix positions, by which one line of endings.txt stands for many cells.

In go the lines of the file; out come plain lines, one for each cell. With

    [position Subject Negative]
    1;SG = ni  si
    2;SG = u   hu

the line `PST;{Subject} = {Subject} + li + stem` becomes `PST;1;SG = ni + li + stem` and
`PST;2;SG = u + li + stem`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import EMPTY, Line
from fstrules.grammar.stems.patterns import NO_FORM

POSITION = "position"
# Positions multiply, so a few lines could ask for more cells than any machine has room for.
MAX_CELLS = 200_000

# The affix for each value of a position, both as written. A value is tags, or ε for none.
Position = dict[str, str]


def expand_positions(lines: Sequence[Line]) -> list[Line]:
    """Where several lines make the same cell, those with the fewest positions hold."""
    positions = _read_positions([line for line in lines if line.header[0] == POSITION])
    others = [line for line in lines if line.header[0] != POSITION]
    if not positions:
        return others

    expanded: list[tuple[Line, int]] = []
    for line in others:
        if line.header[0] != "words":
            expanded.append((line, 0))
            continue
        named = [tag for tag in line.fields[0].split(";") if _is_reference(tag)]
        for name in named:
            if name not in positions:
                hint = suggestion(name, list(positions))
                raise line.place.error(f"there is no [{POSITION} {name[1:-1]}]{hint}")
        if len(expanded) + prod(len(positions[name]) for name in named) > MAX_CELLS:
            raise line.place.error(f"positions may make at most {MAX_CELLS:,} cells")
        for word_class in line.header[1:] or [""]:
            own = replace(line, header=("words", word_class) if word_class else line.header)
            expanded += [(each, len(named)) for each in _cells(own, positions)]

    def cell(line: Line) -> tuple[tuple[str, ...], frozenset[str]]:
        return line.header, frozenset(line.fields[0].split(";"))

    fewest: dict[tuple[tuple[str, ...], frozenset[str]], int] = {}
    for line, count in expanded:
        fewest[cell(line)] = min(count, fewest.get(cell(line), count))
    return [line for line, count in expanded if count == fewest[cell(line)]]


def _is_reference(field: str) -> bool:
    return len(field) > 2 and field[0] == "{" and field[-1] == "}"


def _read_positions(lines: Sequence[Line]) -> dict[str, Position]:
    """The positions by their names in braces, as lines refer to them."""
    positions: dict[str, Position] = {}
    for line in lines:
        names = line.header[1:]
        if not names:
            raise line.header_place.error(f"expected a name, as in [{POSITION} Subject]")
        if line.fields[1:2] != ("=",) or len(line.fields) != len(names) + 2:
            cause = f"expected tags, =, and an affix for each of {', '.join(names)}"
            raise line.place.error(f"{cause} ({EMPTY} is empty, {NO_FORM} is no such cell)")
        for name, affix in zip(names, line.fields[2:], strict=True):
            position = positions.setdefault(f"{{{name}}}", {})
            if line.fields[0] in position:
                raise line.place.error(f"{name} already has an affix for {line.fields[0]}")
            position[line.fields[0]] = affix
    return positions


def _cells(line: Line, positions: Mapping[str, Position]) -> Iterator[Line]:
    """The line for each cell. A cell that one of its positions has no affix for is left out."""
    slot, *rest = line.fields
    used = [field for field in rest if field in positions]
    values = {
        name: [(set(value.split(";")), affix) for value, affix in positions[name].items()]
        for name in used
    }
    choices = [
        [value for value, affix in positions.get(tag, {tag: EMPTY}).items() if affix != NO_FORM]
        for tag in slot.split(";")
    ]
    is_single = all(tag not in positions for tag in slot.split(";"))
    for chosen in product(*choices):
        name = ";".join(value for value in chosen if value != EMPTY) or EMPTY
        tags = set(name.split(";"))
        affixes = {}
        for position in used:
            fitting = [(len(own), affix) for own, affix in values[position] if own <= tags]
            if fitting or EMPTY in positions[position]:
                affixes[position] = max(fitting)[1] if fitting else positions[position][EMPTY]
            elif is_single:
                raise line.place.error(f"{position} has no affix for the tags {name}")
        if affixes.keys() == values.keys() and NO_FORM not in affixes.values():
            yield replace(line, fields=(name, *_without_empty([affixes.get(f, f) for f in rest])))


def _without_empty(fields: list[str]) -> list[str]:
    """An empty affix goes with its +, so that it leaves no boundary for [spelling] to see."""
    kept: list[str] = []
    for field in fields:
        if (field == EMPTY and kept[-1:] == ["+"]) or (field == "+" and kept == ["=", EMPTY]):
            kept.pop()
        else:
            kept.append(field)
    return kept
