"""The inflection classes, each as the paradigm of its typical member."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from fstrules.formats.grid import paradigm_grid
from fstrules.grammar.stems.classes.choices import Chooser, texts
from fstrules.grammar.stems.classes.listing import InflectionClass
from fstrules.grammar.stems.endings import tags_of
from fstrules.report.markup import Content, tag

# So many of the largest classes start unfolded.
UNFOLDED = 3

_EXPLANATION = (
    "A class is the set of choices that a lemma makes, and is named after a typical member. "
    "In a list of words, like= and that name put a word into it."
)


def class_tables(chooser: Chooser, classes: Sequence[InflectionClass]) -> list[Content]:
    slots = [tags_of(cell) for cell in chooser.grammar.cells()]
    tables = [_table(chooser, each, slots, at < UNFOLDED) for at, each in enumerate(classes)]
    return [tag("p", _EXPLANATION), *tables] if tables else []


def _table(
    chooser: Chooser, inflection: InflectionClass, slots: list[tuple[str, ...]], is_open: bool
) -> Element:
    endings, restore = chooser.grammar.endings, chooser.grammar.script.restore
    typical, tags, size = inflection.members[0], inflection.choices.tags, len(inflection.members)
    paradigm = chooser.paradigm(typical)
    # Derived words, such as participles that decline, would bury the word's own forms.
    derived = {slot for each in endings.classes.values() if each.also for slot in each.slots}
    cells = {
        tuple(tag for tag in tags_of(cell) if tag not in tags): list(map(restore, forms))
        for cell in endings.cells(typical.family)
        if cell not in derived and (forms := texts(paradigm.words(cell)))
    }
    heading, *rows = paradigm_grid("", cells, slots)
    head = tag("thead", tag("tr", *(tag("th", text) for text in heading)))
    body = [_row(row, len(heading) - 1) for row in rows]
    name = tag("b", restore(inflection.name))
    examples = ", ".join(map(restore, inflection.examples)) + ", ..." * (
        size > len(inflection.examples)
    )
    return tag(
        "details",
        tag(
            "summary", name, f" {';'.join(tags)} ", tag("span", f"{size:,} lemma{'s' * (size > 1)}")
        ),
        tag("p", examples),
        tag("table", head if len(heading) > 1 else None, tag("tbody", *body)),
        tag("ul", *(tag("li", rule) for rule in inflection.choices.rules())),
        class_="class",
        **{"open": ""} if is_open else {},
    )


def _row(row: list[str], columns: int) -> Element:
    """A form without a number, such as an infinitive, stands across the columns."""
    span = {"colspan": str(columns)} if len(row) - 1 < columns else {}
    return tag("tr", tag("th", row[0]), *(tag("td", text, **span) for text in row[1:]))
