"""Rules as tables: one for each slot of each stage."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import PurePath
from xml.etree.ElementTree import Element

from fstrules.grammar.description import RuleRow
from fstrules.report.markup import count_text, tag

# The columns of a table, and how to write a rule's cell in each.
_CELLS: dict[str, Callable[[RuleRow], str]] = {
    "rule": lambda row: row.rule,
    "change": lambda row: row.change,
    "count": lambda row: "" if row.count is None else count_text(row.count),
    # Adding 0.0 turns a rounded -0.0 into 0.0.
    "cost": lambda row: "" if row.cost is None else f"{round(row.cost, 2) + 0.0:.2f}",
    "examples": lambda row: row.examples,
    "line": lambda row: (
        f"{PurePath(row.place.path).name}:{row.place.line}" if row.place.line else ""
    ),
}
_HEADINGS = {"change": "before → after"}


def by_stage_and_slot(rows: Iterable[RuleRow]) -> Iterator[Element]:
    """Stages, slots and rules keep the order in which the grammar gives them."""
    stages: dict[str, dict[str, list[RuleRow]]] = {}
    for row in rows:
        stages.setdefault(row.stage, {}).setdefault(row.slot, []).append(row)
    for stage, slots in stages.items():
        groups = [group(stage, slot, rules) for slot, rules in slots.items()]
        yield tag("div", tag("h3", stage) if len(stages) > 1 else None, *groups, class_="stage")


def group(stage: str, slot: str, rows: Sequence[RuleRow], **headings: str) -> Element:
    """A table that folds away. `headings` renames columns, and empty columns are left out."""
    texts = {name: list(map(cell, rows)) for name, cell in _CELLS.items()}
    columns = {name: cells for name, cells in texts.items() if any(cells)}
    head = tag(
        "tr", *(tag("th", (_HEADINGS | headings).get(name, name), class_=name) for name in columns)
    )
    body = tag("tbody")
    for cells in zip(*columns.values(), strict=True):
        pairs = zip(columns, cells, strict=True)
        body.append(tag("tr", *(tag("td", text, class_=name) for name, text in pairs)))
    summary = tag("summary", tag("b", slot or stage), " ", tag("span", f"{len(rows):,}"))
    table = tag("table", tag("thead", head), body)
    return tag("details", summary, table, data_stage=stage, data_slot=slot)
