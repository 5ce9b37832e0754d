"""Files of a few columns: pair lists, segmentations and word lists.

A header is dropped, and puts the columns in their usual order: under `form,lemma`, the row
`sepa,sepp` comes out as `[sepp, sepa]`.
"""

from fstrules.formats.delimited import Record
from fstrules.formats.headings import Role, names_columns, resembles, role_of
from fstrules.formats.sheets import Sheet, read_sheets
from fstrules.formats.text import StrPath

# Under a header, columns are put in the first of these orders whose first two it names.
_ORDERS = (
    (Role.WORD, Role.MORPHEMES, Role.CLASS),
    (Role.FORM, Role.MORPHEMES, Role.CLASS),
    (Role.STEM, Role.FORM),
    (Role.LEMMA, Role.FORM),
    (Role.LEMMA, Role.WORD),
    (Role.WORD, Role.FORM),
    (Role.LEMMA,),
    (Role.WORD,),
)


def read_columns(path: StrPath, at_least: int = 1, encoding: str | None = None) -> list[Record]:
    """The line and cells of each row of data, whose first `at_least` cells are filled."""
    sheets = read_sheets(path, at_least, encoding)
    if not sheets:
        return []
    sheet = largest_sheet(sheets, at_least)
    rows = sheet.rows
    _, first = rows[0]
    if _has_header(sheet):
        if not names_columns(first):
            sheet.notice_header()
        order = _column_order(first, at_least)
        rows = [(line, [cells[c] for c in order]) for line, cells in rows if cells != first]
    for line, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) < at_least:
            cause = f"expected {at_least} columns with tabs between them, but found {len(cells)}"
            raise sheet.error(cause, line)
        if "" in cells[:at_least]:
            raise sheet.error(f"column {cells.index('') + 1} is empty", line)
        for cell in cells:
            sheet.check(cell, line)
    return rows


def largest_sheet(sheets: list[Sheet], at_least: int) -> Sheet:
    largest = max(sheets, key=lambda sheet: (sheet.width >= at_least, len(sheet.rows)))
    if len(sheets) > 1:
        largest.notice("only the largest sheet is read")
    return largest


def _has_header(sheet: Sheet) -> bool:
    first, sample = sheet.rows[0][1], sheet.sample()
    if sheet.width == 1:
        return role_of(first[0]) in (Role.LEMMA, Role.WORD, Role.FORM) and len(sheet.rows) > 1
    if names_columns(first):
        return True
    if len(sheet.rows) == 1 or first[0][:1].lower() == first[1][:1].lower():
        return False
    if first[1][:1].isupper() and not any(cells[1][:1].isupper() for cells in sample):
        return True
    # The first row is no pair of related words, which minema and läks are not either.
    return not resembles(first[0], first[1]) and (
        any(role_of(cell) not in (None, Role.NOTE) for cell in first[:2])
        or any(
            cell.isalpha() and sheet.share(column, str.isdigit) == 1
            for column, cell in enumerate(first)
        )
    )


def _column_order(header: list[str], at_least: int) -> list[int]:
    roles = list(map(role_of, header))
    order = next((order for order in _ORDERS if set(order[:2]) <= set(roles)), ())
    if len(order) < at_least and roles[0] is None:
        order = ()
    named = [roles.index(role) for role in order if role in roles]
    return named + [
        column
        for column, role in enumerate(roles)
        if column not in named and (role is not Role.NOTE or not named)
    ]
