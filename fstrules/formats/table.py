"""Tables of lemma, form and tags: a form a row, or a paradigm a row.

Either kind gives rows such as `Row("sepp", "sepa", ("N", "Sg", "Gen"))`.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from fstrules.formats import wiktextract
from fstrules.formats.conllu import is_conllu
from fstrules.formats.delimited import SAMPLE_LINES, Record, has_content
from fstrules.formats.errors import FstrulesError, quoted
from fstrules.formats.headings import looks_like_tags, resembles
from fstrules.formats.paradigm_tests import Case, lemma_and_tags, read_paradigm_tests
from fstrules.formats.paradigms import is_paradigm_table, paradigm_cells
from fstrules.formats.sheets import Sheet, is_workbook, read_sheets
from fstrules.formats.table_layout import BETWEEN_PLAIN_TAGS, DEFECTIVE, EXPECTED, form_cells
from fstrules.formats.text import StrPath, read_lines

_MORPHEME_BOUNDARY = " @@"
# Many words of a segmented list are one morpheme, so a small share of boundaries gives it away.
_SHARE_SEGMENTED = 0.1
# How a table with a form on each row says that it does not know one.
_UNKNOWN_FORMS = {"-", "--", "–", "—", "#MISSING#"}
# A line of so many words is a sentence if it ends as one, and a longer one in any case.
_LEAST_WORDS_OF_PROSE, _WORDS_OF_SURE_PROSE = 3, 6
_SENTENCE_END = re.compile(r"[.!?…][\"'”»)]?$")
# Running text has a space after each comma, and only one.
_SEPARATOR = re.compile(r"[\t|]|[,;][^\s\d]|[A-Z];|^\S+,\s+\S+,|\s\s\S+\s\s")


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
    return [row for row in read_table_with_gaps(path, encoding) if row.form]


def read_table_with_gaps(path: StrPath, encoding: str | None = None) -> list[Row]:
    """The same, and a row with an empty form for each cell that a lemma is said to lack."""
    if is_conllu(path, encoding):
        raise FstrulesError(f"this is CoNLL-U; {EXPECTED}", path)
    if wiktextract.is_wiktextract(path, encoding):
        rows = list(_rows(Sheet(path, []), wiktextract.form_cells(path, encoding)))
    elif cases := read_paradigm_tests(path, encoding):
        rows = _rows_of_cases(cases, path)
    else:
        refuse_running_text(path, encoding)
        rows = _rows_of_sheets(read_sheets(path, 2, encoding))
    if not any(row.form for row in rows):
        raise FstrulesError(f"no rows of data; {EXPECTED}", path)
    return rows


def refuse_running_text(path: StrPath, encoding: str | None) -> None:
    """Spaces and commas can be separators, so that sentences would pass for rows."""
    lines = () if is_workbook(path) else (line for _, line in read_lines(path, encoding))
    sample = [line.strip() for line in islice(filter(has_content, lines), SAMPLE_LINES)]
    if 2 * sum(map(_is_running_text, sample)) > len(sample):
        cause = "this is running text, and no table of right answers"
        raise FstrulesError(f"{cause}; `fstrules suggest` says how much of it is covered", path)


def _is_running_text(line: str) -> bool:
    words = line.split(" ")
    if len(words) < _LEAST_WORDS_OF_PROSE or _SEPARATOR.search(line):
        return False
    is_sentence = _SENTENCE_END.search(line) or len(words) >= _WORDS_OF_SURE_PROSE
    return bool(is_sentence) and not (resembles(*words[:2]) and looks_like_tags(words[2]))


def _rows_of_sheets(sheets: list[Sheet]) -> list[Row]:
    tables = [sheet for sheet in sheets if sheet.width > 2 or is_paradigm_table(sheet)] or sheets
    for sheet in sheets:
        if sheet not in tables:
            sheet.notice("skipped, as it holds no table of forms")
    return [row for sheet in tables for row in _rows(sheet, _records(sheet))]


def _rows_of_cases(cases: list[Case], path: StrPath) -> list[Row]:
    """Forms that must not be made are no rows."""
    rows, sheet = [], Sheet(path, [])
    for analysis, forms, _, line in cases:
        lemma, tags = lemma_and_tags(sheet.check(analysis, line))
        if forms and not (tags and all(tags)):
            raise sheet.error(f"expected lemma+TAGS, not {quoted(analysis)}", line)
        rows += [Row(lemma, sheet.check(form, line), tags, (), line) for form in forms]
    return rows


def _records(sheet: Sheet) -> Iterable[Record]:
    if (
        sheet.width > 1
        and sheet.share(1, lambda cell: _MORPHEME_BOUNDARY in cell) > _SHARE_SEGMENTED
    ):
        raise sheet.error("these are segmentations, not forms; they go with the memory method")
    return paradigm_cells(sheet) if is_paradigm_table(sheet) else form_cells(sheet)


def _rows(sheet: Sheet, found: Iterable[Record]) -> Iterable[Row]:
    records = list(found)
    split_tags = _tag_splitter(sheet, Counter(cells[2] for _, cells in records))
    for line, cells in records:
        lemma, form, tag_cell, *extra = (sheet.check(cell, line) for cell in cells)
        tags = split_tags(tag_cell)
        for name, value in (("lemma", lemma), ("form", form), ("tags", tags)):
            if not value:
                raise sheet.error(f"the row has no {name}; {EXPECTED}", line)
        while extra and not extra[-1]:
            extra.pop()
        if form == DEFECTIVE:
            yield Row(lemma, "", tags, (), line)
        elif form in _UNKNOWN_FORMS and form != lemma:
            sheet.notice(f"rows whose form is {form} are skipped")
        else:
            yield Row(lemma, form, tags, tuple(extra), line)


def _tag_splitter(sheet: Sheet, cells: Counter[str]) -> Callable[[str], tuple[str, ...]]:
    """Where semicolons join the tags nothing else does, since `IN+ESS` is one UniMorph tag."""
    has_semicolons = any(";" in cell for cell in cells)
    signs = r"[;\s]" if has_semicolons else BETWEEN_PLAIN_TAGS
    tags = {cell: tuple(filter(None, re.split(signs, cell))) for cell in cells}
    # A column that was headed in haste, `gen pl` beside `GEN.SG`, has the same tags as the others.
    upper = {tag for each in tags.values() for tag in each if tag.isupper() and len(tag) > 1}
    for cell, each in tags.items():
        if not has_semicolons and cell.islower() and upper.issuperset(map(str.upper, each)):
            sheet.notice(f"the tags {quoted(cell)} are read in capitals, as the others have them")
            tags[cell] = tuple(map(str.upper, each))
    return tags.__getitem__
