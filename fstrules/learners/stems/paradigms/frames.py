"""The records that the design of a grammar is made of."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

Tags = tuple[str, ...]
# Pairs of lemma and form, by cell.
Cells = Mapping[Tags, Sequence[tuple[str, str]]]


class Frame(NamedTuple):
    """How a cell is made: `prefix + {front} + stem + ending`."""

    prefix: str
    # The name of the rules that change the start of the stem, if any do.
    front: str | None
    # A stem slot, such as `V;PST`.
    stem: str
    # It may have abstract vowels, which harmony fills in.
    ending: str
    # Whether a particle leaves the start of the lemma for the end of the form (opbellen, bel op).
    moves_particle: bool = False

    @property
    def pool(self) -> str:
        """The first of the word classes that share this stem."""
        return self.stem.split(";")[0]

    @property
    def base(self) -> "Base":
        return Base(self.front, self.stem)


class Base(NamedTuple):
    """What the prefix and the ending of a cell are added to."""

    front: str | None
    stem: str


class Parts(NamedTuple):
    """One form, taken apart along the frame of its cell."""

    lemma: str
    tags: Tags
    # The stem as it is before the change at its front, and after it.
    stem: str
    base: str
    # The harmony classes that have the ending as this form has it.
    classes: tuple[int, ...]
    # What left the start of the lemma for the end of the form; mostly empty.
    particle: str
