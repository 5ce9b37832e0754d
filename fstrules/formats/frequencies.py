"""Frequency lists: a word and its count on each row, in either order."""

import re
from collections.abc import Iterator
from itertools import pairwise
from unicodedata import normalize

from fstrules.formats.columns import largest_sheet
from fstrules.formats.headings import Role, role_of
from fstrules.formats.sheets import Sheet, read_sheets
from fstrules.formats.text import StrPath

MAX_COUNT = 10**15

_NUMBER = r"-?\d[\d.,'\xa0\u202f]{0,30}(?:[ ]\d{3}){0,4}(?:[eE][-+]?\d{1,3})?"
_WORD_AND_COUNT = re.compile(
    rf"""(?: (?:\d+[\s,;]+)? (?:"[^"]*"|[^\s,;]+) \s*[\s,;]\s* "?{_NUMBER}"?
           | "?{_NUMBER}"? \s*[\s,;]\s* \S+ ) [,;]*""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*")
_WHOLE = re.compile(r"[0-9]{1,30}(?:[.,][0-9]{1,30})?(?:[eE]\+?[0-9]{1,2})?")
_NOT_COUNTS = {"nan", "inf", "infinity", "na", "n/a", "null", "none"}
_MAX_WORDS_IN_CELL = 4
_MAX_ROW_LENGTH = 200


def is_frequency_list(lines: list[str]) -> bool:
    """Whether most of these lines have columns or a count, as running text does not."""

    def is_row(line: str) -> bool:
        line = " ".join(filter(None, line.strip().split(" ")))
        if len(line) > _MAX_ROW_LENGTH:
            return False
        if "\t" in line:
            return all(cell.count(" ") < _MAX_WORDS_IN_CELL for cell in line.split("\t"))
        return _WORD_AND_COUNT.fullmatch(line) is not None

    return bool(lines) and 2 * sum(map(is_row, lines)) >= len(lines)


def read_frequencies(path: StrPath, encoding: str | None) -> Iterator[tuple[str, str | None, int]]:
    """Word, lemma if a header names such a column, and count."""
    sheets = read_sheets(path, 2, encoding)
    if not sheets:
        return
    sheet = largest_sheet(sheets, 2)
    (first_line, first), rows = sheet.rows[0], sheet.rows
    count = _count_column(sheet)
    roles: list[Role | None] = []
    if re.fullmatch(r"\D*[^\W\d]\D*", first[count]) and first[count].lower() not in _NOT_COUNTS:
        roles, rows = list(map(role_of, first)), [row for row in rows if row[1] != first]
        if Role.COUNT not in roles:
            sheet.notice(f"{' '.join(first).strip()[:60]!r} is skipped as a header", first_line)
    named = [roles.index(role) for role in (Role.WORD, Role.FORM, Role.LEMMA) if role in roles]
    others = [column for column in range(sheet.width) if column != count]
    word = (named or [c for c in others if sheet.share(c, _is_numeric) <= 0.5] or others)[0]
    lemma = roles.index(Role.LEMMA) if Role.LEMMA in roles else None

    # 1.234 is over a thousand where the same column has a bare 12, and a decimal beside 12.000.
    groups_digits = any(cells[count].isdigit() for _, cells in rows)
    counts = [_count(sheet, cells[count], line, groups_digits) for line, cells in rows]
    if len(rows) > 2 and 2 * counts[-1] == sum(counts):
        line, cells = rows[-1]
        if len(rows) > 5 or cells[word].lower().startswith(("total", "sum")):
            sheet.notice("the last row is skipped as a total", line)
            counts[-1] = 0
    for (line, cells), frequency in zip(rows, counts, strict=True):
        if frequency and not cells[word]:
            raise sheet.error("the row has a count but no word", line)
        if frequency:
            known = None if lemma is None else sheet.check(cells[lemma], line)
            yield sheet.check(cells[word], line), known or None, frequency


def _is_numeric(cell: str) -> bool:
    return re.fullmatch(_NUMBER, cell.replace(" ", "")) is not None


def _count_column(sheet: Sheet) -> int:
    first_line, first = sheet.rows[0]
    numeric = [c for c in range(sheet.width) if sheet.share(c, _is_numeric) > 0.5]
    if sheet.width < 2 or not numeric:
        cause = "columns but no counts; a corpus is CoNLL-U, words with counts, or running text"
        raise sheet.error(cause, first_line)
    for column in numeric:
        if role_of(first[column]) is Role.COUNT:
            return column
    ranks = [int(cells[0]) for cells in sheet.sample() if re.fullmatch("[0-9]{1,15}", cells[0])]
    has_ranks = numeric[0] == 0 and all(a < b for a, b in pairwise(ranks))
    return numeric[1] if has_ranks and len(numeric) > 1 else numeric[0]


def _count(sheet: Sheet, cell: str, line: int, groups_digits: bool) -> int:
    text = normalize("NFKC", cell)
    value = -1.0
    if grouped := _GROUPED.fullmatch(text):
        if grouped[1] in ".," and text.count(grouped[1]) == 1 and not groups_digits:
            cause = f"{cell} may be a decimal or a thousands count; write counts in plain digits"
            raise sheet.error(cause, line)
        value = float(text.replace(grouped[1], "")[:30])
    elif _WHOLE.fullmatch(text):
        value = float(text.replace(",", "."))
    if not value.is_integer() or not 0 <= value <= MAX_COUNT:
        raise sheet.error(f"a count must be a whole number such as 12, not {cell[:60]!r}", line)
    return int(value)
