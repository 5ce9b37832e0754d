"""Lines of text to cells: tabs, commas, semicolons or spaces, with or without quotes.

The separator is found from the lines themselves: `sepp,sepa,N;Gen` gives three cells, since the
sign after the first word is a comma.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterable

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath

NumberedLine = tuple[int, str]
# The number of a row's first line, and its cells.
Record = tuple[int, list[str]]

# Enough lines to judge a file by, and few enough to take no time.
SAMPLE_LINES = 500

# A comma is surely the separator if this share of the lines has equally many.
_SHARE_OF_EVEN_LINES = 0.9
# Excel's first line `sep=;`.
_DECLARED = re.compile(r'"?sep=([\t,;|])"?[\t,; ]*')
# A comment, or the fence of a Markdown code block. `# 7` is a row of a frequency list.
_REMARK = re.compile(r' *(?:"?# +[^\s0-9]|```)')
QUOTED = re.compile(r'"[^"]*"')
# Tags after a space, as in `sepp sepa N;Gen`.
_SPACED_TAGS = re.compile(r"^[^,;]* [A-Z][\w.]*;[A-Z0-9]")
_WIDE_GAP = re.compile(r" {2,}")


def has_content(line: str) -> bool:
    """Whether a line is more than separators, a `# comment` or a code fence."""
    return bool(line.strip("\t,; \xa0")) and not _REMARK.match(line)


def split_lines(
    numbered: Iterable[NumberedLine], at_least: int, path: StrPath, separator: str | None = None
) -> tuple[str, list[Record]]:
    """The separator, found here unless it is given, and the untrimmed cells of every row."""
    lines = [(number, line) for number, line in numbered if not _REMARK.match(line)]
    if lines and (declared := _DECLARED.fullmatch(lines[0][1])):
        separator, lines = declared[1], lines[1:]
    elif separator is None:
        sample = [line for _, line in lines[: 2 * SAMPLE_LINES] if has_content(line)]
        separator = _find_separator(sample, at_least)
    if separator == " ":
        return separator, _split_at_spaces(lines, path)
    if any('"' in line for _, line in lines):
        try:
            return separator, _split_with_quotes(lines, separator, path)
        except FstrulesError:
            # Between tabs, a quotation mark that pairs with nothing is a letter like any other.
            if separator != "\t":
                raise
    return separator, [(number, line.split(separator)) for number, line in lines]


def _find_separator(sample: list[str], at_least: int) -> str:
    """Counting signs will not do: tags hold semicolons, and forms may hold commas and spaces."""
    bare = [QUOTED.sub("x", line).strip() for line in sample]
    if 3 * sum("\t" in line for line in bare) >= len(bare):
        return "\t"
    commas = Counter(line.count(",") for line in bare if "," in line or ";" in line)
    for count, lines in commas.most_common(1):
        if count >= 2 and lines >= _SHARE_OF_EVEN_LINES * commas.total() and 2 * lines >= len(bare):
            return ","
    if at_least > 1 and 2 * sum(_SPACED_TAGS.search(line) is not None for line in bare) > len(bare):
        return " "
    # The first cell is a word, so the sign that ends it is the separator.
    firsts = Counter(found[0] for line in bare if (found := re.search("[,;]", line)) is not None)
    for sign in sorted(",;" if at_least == 1 else ",; ", key=lambda sign: -firsts[sign]):
        if 2 * sum(sign in line for line in bare) >= len(bare) + (at_least == 1):
            return sign
    return "\t"


def _split_at_spaces(lines: list[NumberedLine], path: StrPath) -> list[Record]:
    filled = [line.strip() for _, line in lines if line.strip()]
    if 2 * sum("  " in line for line in filled) > len(filled):
        aligned = [(number, _WIDE_GAP.split(line.strip())) for number, line in lines]
        if len({len(cells) for _, cells in aligned if cells != [""]}) == 1:
            return aligned
    records = [(number, line.split()) for number, line in lines]
    [(width, _)] = Counter(len(cells) for _, cells in records if cells).most_common(1)
    for number, cells in records:
        if len(cells) > width:
            raise FstrulesError("spaces do not show where the columns end; use tabs", path, number)
    return records


def _split_with_quotes(lines: list[NumberedLine], separator: str, path: StrPath) -> list[Record]:
    after_quote = re.compile(f'" +(?={re.escape(separator)}|$)')
    reader = csv.reader(
        (after_quote.sub('"', line) + "\n" for _, line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    records: list[Record] = []
    done = 0
    try:
        for cells in reader:
            if any("\n" in cell and "\t" in cell for cell in cells):
                raise csv.Error
            records.append((lines[done][0], cells))
            done = reader.line_num
    except csv.Error:
        cause = 'a quotation mark is not closed at the end of its cell; inside quotes, write ""'
        raise FstrulesError(cause, path, lines[done][0]) from None
    return records
