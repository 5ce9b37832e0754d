"""The change from one text to another, in a shape that can be made in other words.

*sepp: sepa* is `Z1Z1 -> Z1a` at the end, where Z1 is any letter, and so makes *lata* of *latt*.
*Hut: Hüte* is `u -> ü` at the last *u*, wherever that stands, and `ε -> e` at the end.
"""

from functools import cache
from typing import NamedTuple

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.notation import EDGE, EMPTY, escape
from fstrules.grammar.sounds import ANY
from fstrules.grammar.stems.differences import Comparer

# At the start of a source or a target: the letter before it, once more. No text has this character.
DITTO = "\0"
# Texts that agree in so many first letters are taken to have no prefix.
UNPREFIXED = 2


class Replacement(NamedTuple):
    source: str = ""
    target: str = ""
    # Inside a word: at how many places nearer to the end the source also fits.
    skipped: int = 0

    def fits(self, text: str, end: int) -> bool:
        """Whether `text[:end]` closes with the source."""
        start = end - len(self.source)
        if DITTO not in self.source + self.target:
            return start >= 0 and text[start:end] == self.source
        return start > 0 and text[start:end] == self.source.replace(DITTO, text[start - 1])

    def made(self, text: str, end: int) -> tuple[int, str]:
        """Where its source starts, and the letters that it writes."""
        start = end - len(self.source)
        return start, self.target.replace(DITTO, text[start - 1 : start])

    def __str__(self) -> str:
        same = f"{ANY}1"
        before = same * (DITTO in self.source + self.target)
        sides = (before + escape(side).replace(DITTO, same) or EMPTY for side in self[:2])
        return " -> ".join(sides)


NOTHING = Replacement()


class Change(NamedTuple):
    end: Replacement = NOTHING
    inner: tuple[Replacement, ...] = ()  # from right to left
    front: Replacement = NOTHING

    def applied(self, text: str) -> str | None:
        """None if the text lacks a source."""
        if not (self.end.fits(text, len(text)) and text.startswith(self.front.source)):
            return None
        limit, made = self.end.made(text, len(text))
        for each in self.inner:
            places = [end for end in range(limit, -1, -1) if each.fits(text, end)]
            if len(places) <= each.skipped:
                return None
            start, written = each.made(text, places[each.skipped])
            limit, made = start, written + text[places[each.skipped] : limit] + made
        kept = len(self.front.source)
        return self.front.target + text[kept:limit] + made if kept <= limit else None

    def __str__(self) -> str:
        front = [f"{self.front} / {EDGE} _"] * (self.front != NOTHING)
        end = [f"{self.end} / _ {EDGE}"] * (self.end != NOTHING)
        return ", ".join([*front, *map(str, reversed(self.inner)), *end]) or "no change"


class ChangeFinder:
    def __init__(self, vowels: frozenset[str]) -> None:
        self._comparer = Comparer(vowels)
        # Most words change as others do, so only what follows their shared start is compared.
        self._of_rest = cache(self._find)

    def between(self, text: str, variant: str) -> Change:
        shared = shared_start(text, variant)
        if shared < min(UNPREFIXED, len(text)):
            return self._of_rest(text, variant, 0)
        start = max(shared - 1, 0)
        return self._of_rest(text[start:], variant[start:], shared - start)

    def _find(self, text: str, variant: str, shared: int) -> Change:
        front, *inner, end = self._comparer.differences(text[shared:], variant[shared:], not shared)
        replacements: list[Replacement] = []
        limit = len(text)
        for difference in (end, *reversed(inner)):
            start, stop, variant_start, variant_stop = (shared + at for at in difference)
            before = text[start - 1 : start]
            source, target = text[start:stop], variant[variant_start:variant_stop]
            found = Replacement(_with_ditto(source, before), _with_ditto(target, before))
            skipped = sum(found.fits(text, at) for at in range(limit, stop, -1))
            replacements.append(Replacement(found.source, found.target, skipped))
            limit = start
        prefix = Replacement(text[: front.end], variant[: front.variant_end])
        return Change(replacements[0], tuple(replacements[1:]), prefix)


def _with_ditto(side: str, before: str) -> str:
    return DITTO + side[1:] if before and side.startswith(before) else side
