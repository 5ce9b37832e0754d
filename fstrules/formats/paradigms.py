"""Paradigm tables as spreadsheets hold them: a lemma a row, a slot a column.

lemma  N;Gen  N;Par          gives    sepp  sepa   N;Gen
sepp   sepa   seppa                   sepp  seppa  N;Par
"""

import re
from collections.abc import Iterator

from fstrules.formats.delimited import Record
from fstrules.formats.errors import quoted
from fstrules.formats.headings import Role, looks_like_tags, resembles, role_of
from fstrules.formats.sheets import Sheet
from fstrules.formats.table_layout import (
    DEFECTIVE,
    NO_VALUE,
    SHARE_OF_FORMS,
    column_resemblance,
    cut_at_stops,
    with_inherent,
)
from fstrules.formats.text import trim

# The cells that dictionaries cite their words in.
_CITED = ("singular", "sg", "nominative", "nom", "infinitive", "inf", "present", "positive")
_BETWEEN_FORMS = ",;/|~\n"
# Where fewer cells than this resemble their lemma, the column holds glosses or notes.
_LEAST_SHARE_OF_FORMS = 0.2


def is_paradigm_table(sheet: Sheet) -> bool:
    """Whether the first row names slots, and forms of each row's lemma stand under them."""
    header, lemma = sheet.rows[0][1], _lemma_column(sheet)
    roles = list(map(role_of, header))
    is_named = roles[lemma] in (Role.LEMMA, Role.WORD) or not header[lemma]
    if len(sheet.rows) == 1:
        return is_named and len(header) > 1 and sum(map(looks_like_tags, header)) >= len(header) - 1
    if {Role.LEMMA, Role.WORD} <= set(roles):
        return False
    if Role.TAGS in roles or (Role.FORM in roles and is_named):
        return False
    free = [c for c, role in enumerate(roles) if role is None and c != lemma]
    of_tags = {c for c in free if sheet.mostly(c, looks_like_tags)}
    of_forms = {c for c in free if column_resemblance(sheet, lemma, c) > SHARE_OF_FORMS} - of_tags
    slots = {c for c in free if looks_like_tags(header[c])} - of_tags
    if any(";" in header[c] for c in (slots if is_named else slots & of_forms)):
        return True
    if of_tags or sheet.mostly(lemma, looks_like_tags) or not free:
        return False
    if is_named:
        return set(free[:2]) <= of_forms | slots
    if len(free) == 1:
        # Under `singular,plural`. Without a header, the first row is a pair like the others.
        is_pair = sheet.width == 2 and all(header) and bool(of_forms)
        return is_pair and (header[0].lower() in _CITED or not resembles(*header))
    return set(free[:2]) <= of_forms | slots


def paradigm_cells(sheet: Sheet) -> Iterator[Record]:
    """Lemma, form, tags and any root and stem, for each form of the table."""
    (header_line, header), *body = sheet.rows
    lemma_column = _lemma_column(sheet)
    roles = list(map(role_of, header))
    names, groups = header, sheet.above
    if len(body) > 1 and not body[0][1][lemma_column] and "" in header:
        groups, (_, names) = header, body.pop(0)
    slots = _slots(sheet, names, groups, lemma_column, header_line)
    extra = [roles.index(role) for role in (Role.ROOT, Role.STEM) if role in roles]
    for line, cells in body:
        if cells == header:
            continue
        lemma = cells[lemma_column]
        word_class = cells[roles.index(Role.CLASS)] if Role.CLASS in roles else ""
        rest = [cells[column] for column in extra] if Role.ROOT in roles else []
        inherent = [cell for cell, role in zip(cells, roles, strict=False) if role is Role.INHERENT]
        if Role.CLASS not in roles and NO_VALUE.intersection(inherent):
            name = header[roles.index(Role.INHERENT)]
            sheet.notice(f"{quoted(lemma)} has no {name}, so its cells stand apart", line)
        found = False
        for column, slot in slots.items():
            if word_class and slot.split(";")[0] != word_class:
                slot = f"{word_class};{slot}"
            for form in _parallel_forms(sheet, cells[column], lemma, line):
                found = True
                for tags in with_inherent(slot, inherent):
                    yield line, [lemma, form, tags, *rest]
        if not found:
            sheet.notice(f"{quoted(lemma)} has no forms", line)


def _lemma_column(sheet: Sheet) -> int:
    roles = list(map(role_of, sheet.rows[0][1]))
    return next((roles.index(role) for role in (Role.LEMMA, Role.WORD) if role in roles), 0)


def _slots(
    sheet: Sheet, names: list[str], groups: list[str], lemma: int, line: int
) -> dict[int, str]:
    """The tags of each column of forms; a row of groups above adds its names to those under it."""
    columns = [c for c, name in enumerate(names) if c != lemma and role_of(name) is None]
    if role_of(names[lemma]) is None and all(
        names[c][:2] == names[lemma][:2] and names[c].islower() for c in columns[:2]
    ):
        raise sheet.error("a paradigm table needs a header with the tags of each column", line)
    is_split = sheet.separator == ";" and ";" not in "".join(names) and any(map(str.isupper, names))
    if is_split and not any(cells[-1] for _, cells in sheet.rows[1:]):
        raise sheet.error("the header is wider than the rows; put its tags in quotes", line)
    if _names_a_slot(sheet, names, lemma):
        sheet.notice(f"no column is named lemma, so {quoted(names[lemma])} is taken for it", line)
        columns.insert(0, lemma)
    has_stops = ";" not in "".join(names)
    has_groups = sum(bool(groups[c]) for c in columns if c < len(groups)) > 1
    slots: dict[int, str] = {}
    for column in columns:
        name = names[column]
        if not sheet.share(column, lambda cell: cell not in NO_VALUE):
            continue
        if not name:
            raise sheet.error(f"column {column + 1} has no tags in the header", line)
        is_tags = looks_like_tags(name) and (";" in name or ";" not in "".join(names))
        if (
            not is_tags
            and len(columns) > 1
            and column_resemblance(sheet, lemma, column) < _LEAST_SHARE_OF_FORMS
        ):
            sheet.notice(f"column {quoted(name)} is skipped, as it holds no forms", line)
            continue
        group = next(filter(None, groups[column::-1]), "") if has_groups else ""
        name = cut_at_stops(name) if has_stops else name
        slot = f"{group};{name}" if group else name
        if slot in slots.values() and slots.get(column - 1) != slot:
            raise sheet.error(f"two columns are named {quoted(slot)}; give each all its tags", line)
        slots[column] = slot
    return slots


def _names_a_slot(sheet: Sheet, names: list[str], lemma: int) -> bool:
    """Whether the lemmas stand under tags, as the other forms do, and not under a plain name."""
    name = names[lemma]
    is_tags = looks_like_tags(name) and any(sign in name for sign in ";.+")
    is_pair = sheet.width == 2 and not looks_like_tags(names[1 - lemma])
    return bool(name) and role_of(name) is None and (is_tags or is_pair or name.lower() in _CITED)


def _parallel_forms(sheet: Sheet, cell: str, lemma: str, line: int) -> list[str]:
    if cell == DEFECTIVE:
        return [cell]
    if cell in NO_VALUE or (cell.startswith("#") and sheet.check(cell, line) in NO_VALUE):
        return []
    if "(" in cell and "(" not in lemma:
        raise sheet.error(f"write the forms of {quoted(cell)} in full, with commas between", line)
    signs = "".join(sign for sign in _BETWEEN_FORMS if sign not in lemma or sign == "\n")
    return [form for form in map(trim, re.split(f"[{signs}]", cell)) if form not in NO_VALUE]
