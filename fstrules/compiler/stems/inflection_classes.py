"""Listed words as lexc has them: a few forms each, and continuations that all words share.

A word is its head, the letters that none of its forms change, and its inflection class. `sepp` is
the head `sep` and the class "p, a, pa, pade, pi, pasid", each form with its continuation. `lepp`
is `lep` and the very same class.
"""

from dataclasses import dataclass
from typing import NamedTuple

from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain

NO_FRONT = ("", "")


class Variant(NamedTuple):
    """A form after the letters that all forms share, and the number of its continuation."""

    letters: str
    continuation: int
    cost: float


class Listing(NamedTuple):
    """A lemma with its forms, as one entry of a lexc lexicon."""

    # These differ from the word's own in a derived word, such as a comparative.
    lemma: str
    family: str
    # The number of letters that the lemma shares with all its forms.
    shared: int
    variants: tuple[Variant, ...]
    # The first letters of the lemma, and what these forms have instead. `shared` counts after them.
    front: tuple[str, str] = NO_FRONT


@dataclass(frozen=True, eq=False)
class InflectionClass:
    """What follows the head, in all words that inflect alike."""

    # The word itself, then the words derived from it.
    listings: list[Listing]
    stems: Listing | None
    first_parts: list[str]


class ListedWord(NamedTuple):
    word: Word
    # The start of the lemma that no form changes: none of it, or all its boundaries and more.
    head: str
    inflection: InflectionClass

    def listings(self) -> list[Listing]:
        """The word itself, then the words derived from it."""
        return self._whole(self.inflection.listings)

    def stems(self) -> Listing | None:
        """The word's bare stem variants."""
        return self._whole([self.inflection.stems])[0] if self.inflection.stems else None

    def first_parts(self) -> list[str]:
        """The forms that can start a compound."""
        return [self.head + rest for rest in self.inflection.first_parts]

    def _whole(self, listings: list[Listing]) -> list[Listing]:
        head, size = self.head, len(plain(self.head))
        return [
            Listing(head + lemma, family, size + shared, variants, front)
            for lemma, family, shared, variants, front in listings
        ]
