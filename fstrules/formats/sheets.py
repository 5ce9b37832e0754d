"""A text file or a workbook as a rectangle of trimmed cells, without what surrounds the data.

    My nouns
    1, sepp , sepa      gives the rows [sepp, sepa] and [õun, õuna], with their line numbers
    2,õun,õuna

What the columns mean is left to the reader of each kind of file.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from fstrules.formats.decoding import ZIP_SIGNATURE
from fstrules.formats.delimited import SAMPLE_LINES, Record, split_lines
from fstrules.formats.errors import FstrulesError, quoted
from fstrules.formats.headings import Role, names_columns, resembles, role_of
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath, open_binary, read_lines, trim

# Far above any real table. They turn a wrong file into a message, where it would fill the memory.
MAX_CELL_LENGTH = 1000
MAX_COLUMNS = 2000
MAX_CELLS = 100_000_000

# Narrow rows further down are data with cells missing.
_MAX_TITLE_ROWS = 10
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffd]")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


@dataclass
class Sheet:
    """Rows of one width. The first may be a header, and `above` is the row just over that."""

    path: StrPath
    rows: list[Record]
    separator: str = ""
    name: str = ""
    above: list[str] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.rows[0][1]) if self.rows else 0

    def sample(self) -> list[list[str]]:
        """Rows from all over the sheet, but not the first unless it is the only one."""
        body = self.rows[1:] or self.rows
        return [cells for _, cells in body[:: len(body) // SAMPLE_LINES + 1]]

    def share(self, column: int, test: Callable[[str], object]) -> float:
        """The share of a column's filled cells that pass a test."""
        filled = [cells[column] for cells in self.sample() if cells[column]]
        return sum(bool(test(cell)) for cell in filled) / max(len(filled), 1)

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether over half of a column's filled cells pass a test."""
        return self.share(column, test) > 1 / 2

    def error(self, cause: str, line: int | None = None) -> FstrulesError:
        return FstrulesError(self._within(cause), self.path, line)

    def notice(self, message: str, line: int | None = None) -> None:
        notice(self._within(message), self.path, line)

    def notice_header(self) -> None:
        """Say that the first row, in words that we do not know, is taken for a header."""
        line, cells = self.rows[0]
        self.notice(f"{quoted(' '.join(cells).strip())} is skipped as a header", line)

    def check(self, cell: str, line: int) -> str:
        """The cell, if it can be a word or a tag."""
        if len(cell) > MAX_CELL_LENGTH:
            raise self.error(f"a cell is over the limit of {MAX_CELL_LENGTH:,} characters", line)
        if found := _UNPRINTABLE.search(cell):
            names = {"\n": "a line break", "\t": "a tab", "\ufffd": "a letter that was lost"}
            what = names.get(found[0], "a control character")
            raise self.error(f"{quoted(cell)} holds {what} (U+{ord(found[0]):04X})", line)
        if cell.startswith("#") and _SPREADSHEET_ERROR.fullmatch(cell):
            raise self.error(f"{cell} is a formula that failed or was never calculated", line)
        return cell

    def _within(self, message: str) -> str:
        return f"{message} (sheet {self.name!r})" if self.name else message


def is_workbook(path: StrPath) -> bool:
    with open_binary(path) as stream:
        return stream.read(len(ZIP_SIGNATURE)) == ZIP_SIGNATURE


def read_sheets(
    path: StrPath, at_least: int, encoding: str | None = None, separator: str | None = None
) -> list[Sheet]:
    """The sheets that have rows. Data has `at_least` columns, which tells it from a title."""
    if is_workbook(path):
        from fstrules.formats.workbook import read_workbook

        with open_binary(path) as stream:
            book = read_workbook(stream.read(), path)
        sheets = [
            Sheet(path, rows, name=name if len(book) > 1 else "") for name, rows in book.items()
        ]
    else:
        separator, rows = split_lines(read_lines(path, encoding), at_least, path, separator)
        sheets = [Sheet(path, rows, separator)]
    for sheet in sheets:
        _tidy(sheet, at_least)
    return [sheet for sheet in sheets if sheet.rows]


def _tidy(sheet: Sheet, at_least: int) -> None:
    """Trim the cells, drop titles and margins, and pad the rows to one width."""
    rows = []
    for line, untrimmed in sheet.rows:
        cells = list(map(trim, untrimmed))
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise sheet.error(f"the row is over the limit of {MAX_COLUMNS:,} columns", line)
        if cells:
            rows.append((line, cells))
    sheet.rows = rows
    if not rows:
        return
    start = _first_table_row(sheet, at_least)
    title, sheet.rows = rows[:start], rows[start:]
    if title and not names_columns(sheet.rows[0][1]):
        text = " ".join(filter(None, title[0][1]))
        sheet.notice(f"{quoted(text)} is skipped as a title", title[0][0])
    if title and title[-1][0] + 1 == sheet.rows[0][0]:
        sheet.above = title[-1][1]
    width = max(len(cells) for _, cells in sheet.rows)
    if width * len(rows) > MAX_CELLS:
        raise sheet.error(f"the table is over the limit of {MAX_CELLS:,} cells")
    margin = _margin(sheet.rows, width, at_least)
    for cells in (sheet.above, *(cells for _, cells in sheet.rows)):
        cells += [""] * (width - len(cells))
        del cells[:margin]


def _filled(cells: Iterable[str]) -> int:
    return sum(map(bool, cells))


def _first_table_row(sheet: Sheet, at_least: int) -> int:
    """A title is narrower than the table under it, or stands apart from it."""
    rows = sheet.rows
    widths = Counter(_filled(cells) for _, cells in reversed(rows[:SAMPLE_LINES]))
    [(usual, _)] = widths.most_common(1)
    start = 0
    for index, (line, cells) in enumerate(rows[:-1][:_MAX_TITLE_ROWS]):
        filled, (next_line, following) = _filled(cells), rows[index + 1]
        first = next(filter(None, cells))
        stands_apart = next_line > line + 1
        if names_columns(cells):
            return index
        if usual == 1:
            heads_list = role_of(following[0]) in (Role.LEMMA, Role.WORD)
            is_title = " " in first and (heads_list or (stands_apart and not first.islower()))
        else:
            is_label = filled == 2 and first.endswith(":") and first.istitle()
            is_title = filled == 1 or is_label or first.startswith("# ")
            is_title = is_title or (names_columns(following) and not resembles(*cells[:2]))
            if filled < _filled(following) and not is_title:
                heads_table = role_of(next(filter(None, following))) in (Role.LEMMA, Role.WORD)
                is_title = heads_table or (stands_apart and filled < max(at_least, usual))
        if not is_title:
            break
        start = index + 1
    return start


def _margin(rows: list[Record], width: int, at_least: int) -> int:
    """How many columns on the left are empty or only number the rows."""
    margin = min(cells.index(next(filter(None, cells))) for _, cells in rows)
    numbers = [cells[margin] for _, cells in rows[1:]]
    if width - margin > at_least and len(numbers) > 1:
        # The second row is number 0 or 1 under a header, and number 2 without one.
        for first in (0, 1, 2):
            if all(cell.removesuffix(".") == str(n) for n, cell in enumerate(numbers, first)):
                return margin + 1
    return margin
