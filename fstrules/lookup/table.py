"""A lemma's forms, laid out as a grammar book has them.

In: the forms of a lemma with their tags. Out: for each word class a grid with a column for each
number, and under it the words derived from the lemma, each by its first form alone:

    maja N   Sg              Pl
    Nom      maja            majad
    Ill      majja, majasse  majadesse
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from unicodedata import category, east_asian_width

from fstrules.formats.grid import paradigm_grid
from fstrules.lookup.paradigm import Slot, spell
from fstrules.lookup.result import Result


def format_table(lemma: str, asked: Slot, forms: Iterable[Result], slots: Sequence[Slot]) -> str:
    """`asked` are the tags that all the forms begin with; `slots` are the whole grammar's."""
    classes: dict[Slot, dict[Slot, list[str]]] = defaultdict(lambda: defaultdict(list))
    for form in forms:
        tags = tuple(form.tags)
        classes[asked or tags[:1]][tags].append(form.output)
    return "".join(_class_table(lemma, head, cells, slots) for head, cells in classes.items())


def _class_table(
    lemma: str, head: Slot, cells: dict[Slot, list[str]], slots: Sequence[Slot]
) -> str:
    derivations = _derivations(head, list(cells), slots)
    own = {tags[len(head) :]: forms for tags, forms in cells.items() if tags not in derivations}
    text = _aligned(paradigm_grid(" ".join((lemma, *head)), own, slots))
    derived: dict[Slot, list[str]] = {}
    for tags, word in derivations.items():
        derived.setdefault(word, cells[tags])
    if derived:
        rows = [[spell(lemma, word), ", ".join(forms)] for word, forms in derived.items()]
        text += "\nderived words\n" + _aligned(rows)
    return text + "\n"


def _derivations(head: Slot, cells: list[Slot], slots: Sequence[Slot]) -> dict[Slot, Slot]:
    """For each cell of a derived word, the tags of that word: `V Mine` for `V Mine Sg Gen`.

    Tags make a derived word if most cells of another word class follow them, or its name does.
    """
    others: dict[str, set[Slot]] = defaultdict(set)
    for slot in slots:
        if slot[:1] != head[:1]:
            others[slot[0]].add(slot[1:])
    endings: dict[Slot, set[Slot]] = defaultdict(set)
    for tags in cells:
        for size in range(len(head) + 1, len(tags)):
            endings[tags[:size]].add(tags[size:])
    words = {
        word
        for word, own in endings.items()
        if any(2 * len(own & theirs) > max(len(theirs), 2) for theirs in others.values())
    }
    foreign = set().union(*others.values())
    found = {tags: tags for tags in cells if len(tags) > len(head) and tags[-1] in others}
    for tags in cells:
        starts = (tags[:size] for size in reversed(range(len(tags))))
        declined = (word for word in starts if word in words and tags[len(word) :] in foreign)
        if word := next(declined, None):
            found.setdefault(tags, word)
    return {tags: found[tags] for tags in cells if tags in found}


def _aligned(rows: list[list[str]]) -> str:
    widths: dict[int, int] = defaultdict(int)
    for row in rows:
        for column, cell in enumerate(row[:-1]):
            widths[column] = max(widths[column], _width(cell))
    padded = (
        [cell + " " * (widths[column] - _width(cell)) for column, cell in enumerate(row)]
        for row in rows
    )
    return "".join("  ".join(row).rstrip() + "\n" for row in padded)


def _width(text: str) -> int:
    """How many places of a terminal the text takes."""
    letters = (letter for letter in text if category(letter) not in ("Mn", "Cf"))
    return sum(2 if east_asian_width(letter) in "WF" else 1 for letter in letters)
