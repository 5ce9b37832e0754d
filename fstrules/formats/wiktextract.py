"""Wiktextract's JSON lines, as kaikki.org gives them: a word of Wiktionary on each line.

    {"word": "talo", "pos": "noun", "forms": [{"form": "talon", "tags": ["genitive", "singular"]}]}

gives the row `talo talon noun;genitive;singular`.
"""

import json
from collections.abc import Iterator
from typing import Any

from fstrules.formats.delimited import Record
from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.formats.sheets import is_workbook
from fstrules.formats.table_layout import NO_VALUE
from fstrules.formats.text import StrPath, read_lines, trim

# With one of these tags, a row of `forms` describes the table or the headword, or is another word.
_NO_INFLECTION = frozenset(
    [
        *("table-tags", "inflection-template", "class", "auxiliary", "classifier", "counter"),
        *("canonical", "romanization", "transliteration", "hyphenation"),
        *("alternative", "abbreviation", "initialism", "acronym", "misspelling"),
    ]
)


def is_wiktextract(path: StrPath, encoding: str | None = None) -> bool:
    if is_workbook(path):
        return False
    first = next((line.strip() for _, line in read_lines(path, encoding) if line.strip()), "")
    return first.startswith("{") and first[1:].lstrip().startswith('"')


def form_cells(path: StrPath, encoding: str | None = None) -> Iterator[Record]:
    """Lemma, form and tags. An entry without `forms`, as that of an inflected word, gives none."""
    skipped = 0
    for number, line in read_lines(path, encoding):
        if not line.strip():
            continue
        try:
            rows = list(_rows(json.loads(line)))
        except (ValueError, RecursionError) as error:
            cause = f"expected Wiktextract's JSON, an object a line: {getattr(error, 'msg', error)}"
            raise FstrulesError(cause, path, number) from None
        except (TypeError, KeyError, AttributeError):
            cause = "expected Wiktextract's word, pos and forms, each form with its tags"
            raise FstrulesError(cause, path, number) from None
        skipped += rows.count(None)
        yield from ((number, cells) for cells in rows if cells)
    if skipped:
        notice(f"rows of `forms` that are no inflected forms, and are skipped: {skipped:,}", path)


def _rows(entry: Any) -> Iterator[list[str] | None]:
    for row in entry.get("forms", ()):
        form, tags = trim(row.get("form", "")), row.get("tags", [])
        is_unclear = any(tag.startswith("error-") for tag in tags)
        if form in NO_VALUE or not tags or is_unclear or not _NO_INFLECTION.isdisjoint(tags):
            yield None
        else:
            joined = ";".join("-".join(tag.split()) for tag in [entry["pos"], *tags])
            yield [trim(entry["word"]), form, joined]
