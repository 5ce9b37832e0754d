"""Tables of lemma, form and tags."""

from typing import NamedTuple

from fstrules.formats.columns import read_columns
from fstrules.formats.text import StrPath


class Row(NamedTuple):
    lemma: str
    form: str
    tags: tuple[str, ...]
    extra: tuple[str, ...] = ()
    line: int = 0


def read_table(path: StrPath, encoding: str | None = None) -> list[Row]:
    return [
        Row(lemma, form, tuple(tags.split(";")), tuple(extra), line)
        for line, (lemma, form, tags, *extra) in read_columns(path, 3, encoding)
    ]
