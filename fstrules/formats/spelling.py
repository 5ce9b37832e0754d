"""What can be seen in a foreign reading: its parts, and in each a lemma and tags.

`isä+N+Gen#isä+N+All` has two parts with the lemmas `isä` and `isä`, and its tags are those of the
last part, `+N` and `+All`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import category, combining

# Tags that were never declared as symbols are still tags: each of these letters opens one.
TAG_OPENERS = "+<["
_BRACKETS = {"[": "]", "<": ">"}
# Matched against the kinds of a symbol's characters: letter, mark, or mark that joins two letters.
_MARKED_LETTER = re.compile(r"a?(?:m|ja?)+")
_JOINERS = "\u200c\u200d"
# Unicode's combining classes for the virama of Indic scripts, and for ties below and above.
_JOINING_CLASSES = (9, 233, 234)


def is_marked_letter(symbol: str) -> bool:
    """Whether a multi-character symbol is a letter with marks, such as `t́`, `kʷ`, `t͡s` or `कि`."""
    kinds = "".join(map(_kind, symbol))
    return len(symbol) > 1 and _MARKED_LETTER.fullmatch(kinds) is not None


def _kind(character: str) -> str:
    if character in _JOINERS or combining(character) in _JOINING_CLASSES:
        return "j"
    if category(character) == "Lm" or category(character)[0] == "M":
        return "m"
    return "a" if character.isalpha() else " "


class Reading(NamedTuple):
    parts: tuple[str, ...]
    lemmas: tuple[str, ...]  # one for each part that has one
    tags: tuple[str, ...]  # of the last part


class Spelling:
    """Cuts the output of one analyser into tokens: long symbols, and runs of letters."""

    def __init__(self, long_symbols: Iterable[str], boundary: str) -> None:
        self.boundary = boundary
        given = set(long_symbols)
        self.long_symbols = given | {s[: -len(boundary)] for s in given if s.endswith(boundary)}
        self.long_symbols = {
            symbol
            for symbol in self.long_symbols
            if len(symbol) > 1 and not is_marked_letter(symbol)
        }
        longest_first = sorted(self.long_symbols, key=lambda symbol: (-len(symbol), symbol))
        long = "|".join(map(re.escape, longest_first)) or "(?!)"
        self._symbol = re.compile(f"{long}|.", re.DOTALL)
        self._token = re.compile(f"{long}|.(?:(?!{long})[^{re.escape(TAG_OPENERS)}])*", re.DOTALL)

    def symbols(self, text: str) -> list[str]:
        return self._symbol.findall(text)

    def tokens(self, part: str) -> list[str]:
        return self._token.findall(part)

    def ends_part(self, symbol: str) -> bool:
        """The boundary may be the end of a longer symbol, as in `+Cmp#`."""
        return symbol.endswith(self.boundary)

    def is_tag(self, token: str) -> bool:
        return token in self.long_symbols or (len(token) > 1 and token[0] in TAG_OPENERS)

    def read(self, text: str) -> Reading:
        parts = [""]
        for symbol in self.symbols(text):
            parts[-1] += symbol.removesuffix(self.boundary)
            if self.ends_part(symbol):
                parts.append("")
        tokens = [self.tokens(part) for part in parts]
        lemmas = [lemma for part in tokens for lemma in self._lemmas(part)]
        return Reading(tuple(parts), tuple(lemmas), tuple(filter(self.is_tag, tokens[-1])))

    def _lemmas(self, tokens: list[str]) -> list[str]:
        """The first run of letters, and any other that follows the same tag: `[WORD_ID=isä]`."""
        pairs = zip(["", *tokens], tokens, strict=False)
        runs = [(before, token) for before, token in pairs if not self.is_tag(token)]
        if not runs:
            return []
        opener = runs[0][0]
        closer = _BRACKETS.get(opener[:1], "")
        closer = "" if opener.endswith(closer) else closer
        return [run.removesuffix(closer) for before, run in runs if before == opener]
