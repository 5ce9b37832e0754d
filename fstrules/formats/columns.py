"""Files of a few columns: pair lists, segmentations and word lists."""

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath, read_lines


def read_columns(
    path: StrPath, at_least: int = 1, encoding: str | None = None
) -> list[tuple[int, list[str]]]:
    rows = []
    for number, line in read_lines(path, encoding):
        if line.strip():
            cells = [cell.strip() for cell in line.split("\t")]
            if len(cells) < at_least:
                raise FstrulesError(f"expected {at_least} columns", path, number)
            rows.append((number, cells))
    return rows
