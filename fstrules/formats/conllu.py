"""CoNLL-U, the format of Universal Dependencies."""

from collections.abc import Iterator
from typing import NamedTuple

from fstrules.formats.text import StrPath, read_lines


class Token(NamedTuple):
    form: str
    lemma: str
    upos: str
    features: dict[str, str]
    line: int


def is_conllu(path: StrPath, encoding: str | None = None) -> bool:
    for _, line in read_lines(path, encoding):
        if line.strip() and not line.startswith("#"):
            return line.count("\t") == 9
    return False


def read_tokens(path: StrPath, encoding: str | None = None) -> Iterator[Token]:
    for number, line in read_lines(path, encoding):
        cells = line.split("\t")
        if cells[0].isdigit():
            features = dict(pair.split("=", 1) for pair in cells[5].split("|") if "=" in pair)
            yield Token(cells[1], cells[2], cells[3], features, number)
