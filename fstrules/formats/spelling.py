"""What can be seen in a foreign reading: its parts, and in each a lemma and tags.

`isä+N+Gen#isä+N+All` has two parts with the lemmas `isä` and `isä`, and its tags are those of the
last part, `+N` and `+All`.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import category, combining

from fstrules.formats.symbols import COMPOUND_BOUNDARY

# Tags that were never declared as symbols are still tags: each of these letters opens one.
TAG_OPENERS = "+<["
APERTIUM_JOINT = "+"
# Where an analysis shows its morphs, as emMorph's do, a slash marks the tag of a stem or of a
# derivation: ki[/Prev]olvas[/V]ott[Pst.3Sg].
_WORD_CLASS = re.compile(r"\[(?:_[^]]*)?/[^]]+\]")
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


def bare_tag(tag: str) -> str:
    """Apertium's `<n>` is `n`, as its own tools pass it on."""
    return tag[1:-1] if len(tag) > 2 and tag[0] + tag[-1] == "<>" else tag


def boundary_of(long_symbols: Iterable[str], boundary: str) -> str:
    """In Apertium's notation, + joins words, and # only opens the end of a lemma: `give# up`."""
    tags = [symbol for symbol in long_symbols if len(symbol) > 1 and symbol[0] in TAG_OPENERS]
    is_apertium = tags and all(bare_tag(tag) != tag for tag in tags)
    return APERTIUM_JOINT if is_apertium and boundary == COMPOUND_BOUNDARY else boundary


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
        parts, previous = [""], ""
        for symbol in self.symbols(text):
            # The plus signs of C++<np> come before any tag, and join nothing.
            is_letter = symbol == APERTIUM_JOINT and previous not in self.long_symbols
            if self.ends_part(symbol) and not is_letter:
                parts[-1] += symbol.removesuffix(self.boundary)
                parts.append("")
            else:
                parts[-1] += symbol
            previous = symbol
        pieces = list(map(self._pieces, parts))
        lemmas = [lemma for part in pieces for lemma in self._lemmas(part)]
        tags = tuple(text for text, is_tag in pieces[-1] if is_tag)
        return Reading(tuple(parts), tuple(lemmas), tags)

    def _pieces(self, part: str) -> list[tuple[str, bool]]:
        """Tags, and whole runs of letters. Before a declared tag, `C++` or `1+1` is a lemma."""
        tokens = self.tokens(part)
        declared = next((at for at, token in enumerate(tokens) if token in self.long_symbols), 0)
        pieces: list[tuple[str, bool]] = []
        for at, token in enumerate(tokens):
            is_tag = self.is_tag(token) and (at >= declared or token[1].isalpha())
            if pieces and not (is_tag or pieces[-1][1]):
                token = pieces.pop()[0] + token
            pieces.append((token, is_tag))
        return pieces

    def _lemmas(self, pieces: list[tuple[str, bool]]) -> list[str]:
        """The first run of letters, and any other that follows the same tag: `[WORD_ID=isä]`."""
        classes = [at for at, (text, _) in enumerate(pieces) if _WORD_CLASS.fullmatch(text)]
        if classes:
            return ["".join(text for text, is_tag in pieces[: classes[-1]] if not is_tag)]
        pairs = zip([("", False), *pieces], pieces, strict=False)
        runs = [(before, text) for (before, _), (text, is_tag) in pairs if not is_tag]
        if not runs:
            return []
        opener = runs[0][0]
        closer = _BRACKETS.get(opener[:1], "")
        closer = "" if opener.endswith(closer) else closer
        lemmas = [run.removesuffix(closer) for before, run in runs if before == opener]
        lemmas[-1] += "".join(run for _, run in runs[1:] if run.startswith(COMPOUND_BOUNDARY))
        return lemmas


@lru_cache(maxsize=8)
def _spelling(tags: tuple[str, ...], boundary: str) -> Spelling:
    return Spelling(tags, boundary_of(tags, boundary))


def details_as_written(facts: Mapping[str, Any], _word: str, analysis: str) -> dict[str, Any]:
    """The lemma and tags of a foreign archive's analysis. Tags keep any angle brackets."""
    spelling = _spelling(tuple(facts.get("tags", ())), facts.get("boundary", COMPOUND_BOUNDARY))
    reading = spelling.read(analysis)
    return {
        "lemma": COMPOUND_BOUNDARY.join(reading.lemmas),
        # A symbol such as [WORD_ID= only opens a field.
        "tags": [tag.removeprefix("+") for tag in reading.tags if not tag.endswith("=")],
    }
