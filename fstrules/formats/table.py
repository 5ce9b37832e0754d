"""Tables of lemma, form and tags: a form a row, or a paradigm a row.

Either kind gives rows such as `Row("sepp", "sepa", ("N", "Sg", "Gen"))`.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from fstrules.formats.conllu import is_conllu
from fstrules.formats.errors import FstrulesError, quoted
from fstrules.formats.paradigm_tests import Case, lemma_and_tags, read_paradigm_tests
from fstrules.formats.paradigms import is_paradigm_table, paradigm_cells
from fstrules.formats.sheets import Sheet, read_sheets
from fstrules.formats.table_layout import EXPECTED, form_cells
from fstrules.formats.text import StrPath

_MORPHEME_BOUNDARY = " @@"
# Many words of a segmented list are one morpheme, so a small share of boundaries gives it away.
_SHARE_SEGMENTED = 0.1


class Row(NamedTuple):
    """One form. `extra` holds the further columns, such as root and stem."""

    lemma: str
    form: str
    tags: tuple[str, ...]
    extra: tuple[str, ...] = ()
    line: int = 0


def is_table(path: StrPath, encoding: str | None = None) -> bool:
    """Whether a file has forms in it, where a list of lemmas might stand as well."""
    if read_paradigm_tests(path, encoding):
        return True
    for sheet in read_sheets(path, 1, encoding):
        # A lemma may have spaces in it, so there it takes tags to make them separators.
        full = sum(
            any(row[2:]) or (";" in " ".join(row).partition(" ")[2]) for _, row in sheet.rows
        )
        if 2 * full >= len(sheet.rows) or is_paradigm_table(sheet):
            return True
    return False


def read_table(path: StrPath, encoding: str | None = None) -> list[Row]:
    """The forms of a table, of which there is at least one."""
    if is_conllu(path, encoding):
        raise FstrulesError(f"this is CoNLL-U; {EXPECTED}", path)
    if cases := read_paradigm_tests(path, encoding):
        return _rows_of_cases(cases, path)
    sheets = read_sheets(path, 2, encoding)
    tables = [sheet for sheet in sheets if sheet.width > 2 or is_paradigm_table(sheet)] or sheets
    for sheet in sheets:
        if sheet not in tables:
            sheet.notice("skipped, as it holds no table of forms")
    rows = [row for sheet in tables for row in _rows(sheet)]
    if not rows:
        raise FstrulesError(f"no rows of data; {EXPECTED}", path)
    return rows


def _rows_of_cases(cases: list[Case], path: StrPath) -> list[Row]:
    """Forms that must not be made are no rows."""
    rows, sheet = [], Sheet(path, [])
    for analysis, forms, _, line in cases:
        lemma, tags = lemma_and_tags(sheet.check(analysis, line))
        if forms and not (tags and all(tags)):
            raise sheet.error(f"expected lemma+TAGS, not {quoted(analysis)}", line)
        rows += [Row(lemma, sheet.check(form, line), tags, (), line) for form in forms]
    if not rows:
        raise sheet.error("no case has a right form")
    return rows


def _rows(sheet: Sheet) -> Iterable[Row]:
    if (
        sheet.width > 1
        and sheet.share(1, lambda cell: _MORPHEME_BOUNDARY in cell) > _SHARE_SEGMENTED
    ):
        raise sheet.error("these are segmentations, not forms; they go with the memory method")
    records = list(paradigm_cells(sheet) if is_paradigm_table(sheet) else form_cells(sheet))
    split_tags = _tag_splitter({cells[2] for _, cells in records})
    for line, cells in records:
        lemma, form, tag_cell, *extra = (sheet.check(cell, line) for cell in cells)
        tags = split_tags(tag_cell)
        for name, value in (("lemma", lemma), ("form", form), ("tags", tags)):
            if not value:
                raise sheet.error(f"the row has no {name}; {EXPECTED}", line)
        while extra and not extra[-1]:
            extra.pop()
        yield Row(lemma, form, tags, tuple(extra), line)


def _tag_splitter(cells: set[str]) -> Callable[[str], tuple[str, ...]]:
    """Where semicolons join the tags nothing else does, since `IN+ESS` is one UniMorph tag."""
    signs = r"[;\s]" if any(";" in cell for cell in cells) else r"[+|,\s](?![^()]*\))"

    @cache
    def split(cell: str) -> tuple[str, ...]:
        return tuple(filter(None, re.split(signs, cell)))

    return split
