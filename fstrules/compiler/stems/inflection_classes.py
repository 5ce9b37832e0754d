"""Listed words as lexc has them: a few forms each, and continuations that all words share.

A word is its invariant, the first letters that none of its forms change, and its inflection class.
`sepp` is the invariant `sep` and the class "p, a, pa, pade, pi, pasid", each form with its
continuation. `lepp` is `lep` and the very same class.
"""

from dataclasses import dataclass
from typing import NamedTuple

from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain


class PrefixChange(NamedTuple):
    """The first letters of a lemma, and what some of its forms have instead."""

    removed: str = ""
    added: str = ""


NO_PREFIX_CHANGE = PrefixChange()


class Variant(NamedTuple):
    """A form after the letters that all forms share, and the number of its continuation."""

    letters: str
    continuation: int
    cost: float


class LexcEntry(NamedTuple):
    """A lemma with its forms, as one entry of a lexc lexicon."""

    # These differ from the word's own in a derived word, such as a comparative.
    lemma: str
    family: str  # the first tag
    # The number of letters, after the prefix change, that the lemma shares with all its forms.
    shared: int
    variants: tuple[Variant, ...]
    prefix: PrefixChange = NO_PREFIX_CHANGE


@dataclass(frozen=True, eq=False)
class InflectionClass:
    """What follows the invariant, in all words that inflect alike."""

    entries: list[LexcEntry]  # the word itself, then the words derived from it
    stems: LexcEntry | None  # its bare stem variants
    first_parts: list[str]  # its forms that can start a compound


class ListedWord(NamedTuple):
    """Its methods give the fields of its class, with the invariant put back in front."""

    word: Word
    # The start of the lemma that no form changes. Unless it is empty, it has every # of the lemma.
    invariant: str
    inflection: InflectionClass

    def entries(self) -> list[LexcEntry]:
        return list(map(self._whole, self.inflection.entries))

    def stems(self) -> LexcEntry | None:
        return self._whole(self.inflection.stems) if self.inflection.stems else None

    def first_parts(self) -> list[str]:
        return [self.invariant + rest for rest in self.inflection.first_parts]

    def _whole(self, entry: LexcEntry) -> LexcEntry:
        shared = len(plain(self.invariant)) + entry.shared
        return entry._replace(lemma=self.invariant + entry.lemma, shared=shared)
