"""The cells of an xlsx workbook, as text."""

import io
import warnings
import zipfile
from itertools import islice
from typing import Any
from unicodedata import normalize

from fstrules.formats.delimited import Record
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath

# A small zip file can unpack to more than the memory holds.
MAX_UNPACKED_BYTES = 500_000_000

# The most rows that Excel allows. A damaged file may number a row far beyond that.
_EXCEL_ROWS = 1_048_576
# Stands for a formula that has no saved value, so that it is refused like one that failed.
_NEVER_CALCULATED = "#VALUE!"


def read_workbook(data: bytes, path: StrPath) -> dict[str, list[Record]]:
    """The rows of each visible sheet. A formula gives the value that was saved with it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            size = sum(member.file_size for member in package.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise FstrulesError(f"unpacks to over the limit of {MAX_UNPACKED_BYTES:,} bytes", path)
        written = shown = _values(data, data_only=False)
        if any(_is_formula(cell) for rows in written.values() for row in rows for cell in row):
            shown = _values(data, data_only=True)
    except FstrulesError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file provokes.
        cause = "not an xlsx workbook, or a damaged one; save it again as xlsx or CSV"
        raise FstrulesError(cause, path) from error
    return {
        name: [
            (number, list(map(_text, cells, values)))
            for number, (cells, values) in enumerate(zip(rows, shown[name], strict=True), 1)
        ]
        for name, rows in written.items()
    }


def _values(data: bytes, data_only: bool) -> dict[str, list[tuple[Any, ...]]]:
    import openpyxl

    sheets = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and other things that we skip.
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # Some programs state a wrong size.
                sheets[sheet.title] = list(islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS))
    return sheets


def _is_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")


def _text(cell: Any, value: Any) -> str:
    if value is None:
        return _NEVER_CALCULATED if _is_formula(cell) else ""
    return normalize("NFC", str(value))
