"""Frequency lists: a word and its count on each row, in either order, among any other columns.

rank,word,POS,count
1,kadun,N,1200        gives kadun 1,200 times
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple
from unicodedata import normalize

from fstrules.formats.columns import largest_sheet
from fstrules.formats.delimited import QUOTED, SAMPLE_LINES, Record, has_content
from fstrules.formats.errors import quoted
from fstrules.formats.headings import Role, looks_like_tags, role_of
from fstrules.formats.sheets import Sheet, is_workbook, read_sheets
from fstrules.formats.text import StrPath, read_lines

# Counts pass through floats, which are exact below 2 ** 53.
MAX_COUNT = 10**15

_NUMBER = r"-?\d[\d.,'\xa0\u202f]{0,30}(?:[ ]\d{3}){0,4}(?:[eE][-+]?\d{1,3})?"
_WORD_AND_COUNT = re.compile(
    rf"""(?: (?:\d+[\s,;]+)? (?:"[^"]*"|[^\s,;]+) \s*[\s,;]\s* "?{_NUMBER}"?
           | "?{_NUMBER}"? \s*[\s,;]\s* \S+
           | "?{_NUMBER}"? ) [,;]*""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*")
_WHOLE = re.compile(r"[0-9]{1,30}(?:[.,][0-9]{1,30})?(?:[eE]\+?[0-9]{1,2})?")
_LETTER = re.compile(r"[^\W\d_]")
_SENTENCE_END = re.compile(r"[^\W\d_][.!?]$")
# How programs write a missing number. In the first row, it must not pass for a header.
_NOT_COUNTS = {"nan", "inf", "infinity", "na", "n/a", "null", "none"}
# A cell or a row that is longer than these is running text.
_MAX_WORDS_IN_CELL = 4
_MAX_ROW_LENGTH = 200
# A sentence may have a number where another has one, but hardly in nine lines out of ten.
_SHARE_OF_REGULAR_ROWS = 0.9
# Even among four words, two tend to have the same word class.
_SHARE_OF_DISTINCT_TAGS = 0.75
# A title and a header, which have no count.
_HEADING_ROWS = 2
# In a list of up to this many rows, the last count may be the sum of the others by chance.
_ROWS_OF_CHANCE_TOTAL = 5


class Frequency(NamedTuple):
    word: str
    lemma: str | None  # if a header names such a column
    times: int


def is_frequency_list(path: StrPath, encoding: str | None) -> bool:
    """Whether most lines have columns or a count, as running text does not."""
    if is_workbook(path):
        return True
    lines = _first_lines(path, encoding)
    if lines and 2 * sum(map(_is_plain_row, lines)) >= len(lines):
        return True
    return any(_has_count_column(lines, separator) for separator in ",;| ")


def read_frequencies(path: StrPath, encoding: str | None) -> Iterator[Frequency]:
    separator = None if is_workbook(path) else _separator(_first_lines(path, encoding))
    sheets = read_sheets(path, 2, encoding, separator)
    if not sheets:
        return
    sheet = largest_sheet(sheets, 2)
    count = _count_column(sheet)
    roles, rows = _header_and_body(sheet, count)
    word = _word_column(sheet, roles, count)
    lemma = roles.index(Role.LEMMA) if Role.LEMMA in roles else None

    # 1.234 is over a thousand where the same column has a bare 12, and a decimal beside 12.000.
    groups_digits = any(cells[count].isdigit() for _, cells in rows)
    counts = [_count(sheet, cells[count], line, groups_digits) for line, cells in rows]
    if len(rows) > 2 and 2 * counts[-1] == sum(counts):
        line, cells = rows[-1]
        if len(rows) > _ROWS_OF_CHANCE_TOTAL or cells[word].lower().startswith(("total", "sum")):
            sheet.notice("the last row is skipped as a total", line)
            counts[-1] = 0
    for (line, cells), times in zip(rows, counts, strict=True):
        if times and not cells[word]:
            raise sheet.error("the row has a count but no word", line)
        if times:
            known = None if lemma is None else sheet.check(cells[lemma], line)
            yield Frequency(sheet.check(cells[word], line), known or None, times)


def _first_lines(path: StrPath, encoding: str | None) -> list[str]:
    lines = (line for _, line in read_lines(path, encoding) if has_content(line))
    return [" ".join(filter(None, line.strip().split(" "))) for line in islice(lines, SAMPLE_LINES)]


def _is_plain_row(line: str) -> bool:
    """Short cells between tabs, or a count with at most a rank and a word."""
    if len(line) > _MAX_ROW_LENGTH:
        return False
    if "\t" in line:
        return all(cell.count(" ") < _MAX_WORDS_IN_CELL for cell in line.split("\t"))
    return _WORD_AND_COUNT.fullmatch(line) is not None


def _cells(line: str, separator: str) -> list[str]:
    """Enough of a split to see where the numbers are."""
    bare = QUOTED.sub(lambda cell: "0" if _is_numeric(cell[0][1:-1]) else "x", line)
    return [cell.strip() for cell in bare.split(separator)]


def _has_count_column(lines: list[str], separator: str) -> bool:
    """Whether, under any heading, the lines have a number in one and the same column."""
    rows = [_cells(line, separator) for line in lines]
    headings = [not any(map(_is_numeric, cells)) for cells in rows[:_HEADING_ROWS]]
    names_count = any(Role.COUNT in map(role_of, cells) for cells in rows[: sum(headings)])
    body = rows[[*headings, False].index(False) :]
    if not body:
        return names_count and separator != " " and len(rows[-1]) > 1
    if separator == " " and not names_count:
        # Any sentence splits at spaces, so here the rows must also be alike in length.
        widths = Counter(len(cells) for cells in body if not _SENTENCE_END.search(cells[-1]))
        if max(widths.values(), default=0) < max(2, _SHARE_OF_REGULAR_ROWS * len(body)):
            return False
    elif len(body) == 1 and not names_count and " " in lines[-1]:
        return False
    columns = Counter(
        column
        for cells in body
        if len(cells) > 1
        for column, cell in enumerate(cells)
        if _is_numeric(cell) and (names_count or cells[0].count(" ") < _MAX_WORDS_IN_CELL)
    )
    share = 1 / 2 if names_count or separator != " " else _SHARE_OF_REGULAR_ROWS
    return max(columns.values(), default=0) > share * len(body)


def _separator(lines: list[str]) -> str | None:
    """The sign that sets most numbers apart, if one does: in `kadun 1200 0,5` it is no comma."""
    if any("\t" in line for line in lines):
        return None
    numbers = Counter(
        {
            sign: sum(_is_numeric(cell) for line in lines for cell in _cells(line, sign))
            for sign in ",;| "
        }
    )
    (best, most), (_, second_most) = numbers.most_common(2)
    return best if most > second_most else None


def _is_numeric(cell: str) -> bool:
    return re.fullmatch(_NUMBER, cell.replace(" ", "")) is not None


def _header_and_body(sheet: Sheet, count: int) -> tuple[list[Role | None], list[Record]]:
    _, first = sheet.rows[0]
    if not re.fullmatch(r"\D*[^\W\d]\D*", first[count]) or first[count].lower() in _NOT_COUNTS:
        return [], sheet.rows
    roles = list(map(role_of, first))
    if Role.COUNT not in roles:
        sheet.notice_header()
    return roles, [(line, cells) for line, cells in sheet.rows if cells != first]


def _count_column(sheet: Sheet) -> int:
    first_line, first = sheet.rows[0]
    numeric = [c for c in range(sheet.width) if sheet.mostly(c, _is_numeric)]
    if not numeric:
        cause = "columns but no counts; a corpus is CoNLL-U, words with counts, or running text"
        raise sheet.error(cause, first_line)
    for column in numeric:
        if role_of(first[column]) is Role.COUNT:
            return column
    ranks = [int(cells[0]) for cells in sheet.sample() if re.fullmatch("[0-9]{1,15}", cells[0])]
    has_ranks = numeric[0] == 0 and all(a < b for a, b in pairwise(ranks))
    return numeric[1] if has_ranks and len(numeric) > 1 else numeric[0]


def _word_column(sheet: Sheet, roles: list[Role | None], count: int) -> int:
    """The column that the header names, else the first with letters that are no tags."""
    for role in (Role.WORD, Role.FORM, Role.LEMMA):
        if role in roles:
            return roles.index(role)
    unnamed = [c for c in range(sheet.width) if not roles or roles[c] is not Role.CLASS]
    lettered = [c for c in unnamed if c != count and sheet.share(c, _LETTER.search)]
    untagged = [column for column in lettered if not _holds_tags(sheet, column)]
    if not untagged:
        cause = "counts but no words; a frequency list has a word and its count on each row"
        raise sheet.error(cause, sheet.rows[0][0])
    return min(untagged, key=lambda column: sheet.mostly(column, _is_numeric))


def _holds_tags(sheet: Sheet, column: int) -> bool:
    """Words in capitals look like tags, but do not recur as tags do."""
    distinct = {cells[column] for _, cells in sheet.rows}
    recur = len(distinct) <= _SHARE_OF_DISTINCT_TAGS * len(sheet.rows)
    return recur and sheet.mostly(column, looks_like_tags)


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
        raise sheet.error(f"a count must be a whole number such as 12, not {quoted(cell)}", line)
    return int(value)
