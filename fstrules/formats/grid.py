"""A paradigm as a grid: a column for each number, and a row for each set of other tags."""

import re
from collections import defaultdict
from collections.abc import Sequence

Slot = tuple[str, ...]

# Tag sets agree on these abbreviations. Some join the person to them, as in Sg1 or 3Pl.
_NUMBER = re.compile(r"([1-4]?)(sg|du|pl)([1-4]?)", re.IGNORECASE)
_COLUMN_ORDER = ["sg", "du", "pl"]
# Negative, so that persons come before the rows that have a place in the grammar's order.
_PERSON_ORDER = {"1": -3, "2": -2, "3": -1}
_NO_FORM = "-"


def paradigm_grid(
    title: str, cells: dict[Slot, list[str]], slots: Sequence[Slot]
) -> list[list[str]]:
    """`cells` have the tags after the word class, and `slots` are the whole grammar's."""
    rows: dict[Slot, dict[str, str]] = defaultdict(dict)
    for tags, forms in cells.items():
        row, number = _row_and_number(tags)
        rows[row][number] = ", ".join(forms)
    numbers = sorted(
        dict.fromkeys(number for row in rows.values() for number in row if number),
        key=lambda number: _COLUMN_ORDER.index(number.lower()),
    )
    # Rows that begin alike stand together, in the grammar's order, but persons by their numbers.
    all_rows = [*(_row_and_number(slot[1:])[0] for slot in slots), *rows]
    starts = dict.fromkeys(row[: size + 1] for row in all_rows for size in range(len(row)))
    order = {start: _PERSON_ORDER.get(start[-1], place) for place, start in enumerate(starts)}
    grid = [[title, *numbers]]
    for row in sorted(rows, key=lambda row: [order[row[: size + 1]] for size in range(len(row))]):
        if "" in rows[row]:
            grid.append([" ".join(row), rows[row].pop("")])
        if rows[row]:
            grid.append([" ".join(row), *(rows[row].get(number, _NO_FORM) for number in numbers)])
    return grid


def _row_and_number(tags: Slot) -> tuple[Slot, str]:
    for place, tag in enumerate(tags):
        if match := _NUMBER.fullmatch(tag):
            person = filter(None, [match[1] + match[3]])
            return (*tags[:place], *person, *tags[place + 1 :]), match[2]
    return tags, ""
