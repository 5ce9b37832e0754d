"""One instance for each letter: its window, and a class for boundary, label and spelling change.

With laag[N]+en[m], the `e` of `lagen` has the window `#lag e n###` (at width 4) and the class
"a morpheme of class m starts here, and the letter is kept".
"""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fstrules.formats.segmentation import Analysis, Morpheme
from fstrules.grammar.memory.rules import BOUNDARY, EDGE
from fstrules.learners.memory.spelling import KEEP, letter_pieces


class LetterClass(NamedTuple):
    """What a letter stands for, and the label of each morpheme that starts there."""

    piece: str
    labels: tuple[str, ...]

    @property
    def spelling(self) -> str:
        return self.piece.replace(BOUNDARY, "")


def encode(word: str, analysis: Analysis) -> list[LetterClass]:
    first, *others = letter_pieces(word, analysis)
    labels = (label for _, label in analysis)
    return [
        LetterClass(piece, tuple(islice(labels, piece.count(BOUNDARY))))
        for piece in (BOUNDARY + first, *others)
    ]


def decode(word: str, classes: Sequence[LetterClass]) -> Analysis:
    """The morphemes, with their spelling restored."""
    base = "".join(c.piece.replace(KEEP, letter) for letter, c in zip(word, classes, strict=True))
    labels = ["", *(label for letter_class in classes for label in letter_class.labels)]
    morphemes = map(Morpheme, base.split(BOUNDARY), labels)
    return tuple(morpheme for morpheme in morphemes if morpheme.text) or (Morpheme(word),)


def windows(words: Sequence[str], width: int) -> NDArray[np.int32]:
    """A row of code points for each letter, with `width` neighbours to each side."""
    gap = EDGE * width
    codes = np.frombuffer(f"{gap}{gap.join(words)}{gap}".encode("utf-32-le"), "<i4")
    places = np.flatnonzero(codes != ord(EDGE))[:, None] + np.arange(-width, width + 1)
    return np.asarray(codes[places], np.int32)
