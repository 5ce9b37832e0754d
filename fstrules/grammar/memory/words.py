"""The remembered words of a grammar: its instance base, and the analyses that it simply recalls."""

from typing import NoReturn

from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Segmentation, parse_segmentations
from fstrules.grammar.folder import Grammar

WORDS_FILE = "words.tsv"


def read_words(grammar: Grammar) -> list[Segmentation]:
    path = grammar.path_of(WORDS_FILE)

    def refuse(line: int) -> NoReturn:
        raise FstrulesError("expected one class for each morpheme", path, line)

    lines = enumerate(grammar.files.get(WORDS_FILE, "").split("\n"), 1)
    rows = [(n, [cell.strip() for cell in line.split("\t")]) for n, line in lines if line.strip()]
    return parse_segmentations(rows, path, refuse)
