"""Telling Windows-1257, Windows-1252 and ISO-8859-15 apart.

Every byte string decodes in some code page, so a reading counts only if its letters are those of
one alphabet. That also turns away the code pages that are not on the list.

The bytes F0 and F5 are `ð` and `õ` in cp1252, which no alphabet has together. In cp1257 they are
Estonian `š` and `õ`, so that is the answer.
"""

import re
from collections import Counter

from fstrules.formats.errors import FstrulesError

CODE_PAGES = ("cp1252", "cp1257", "iso-8859-15")

# The letters beyond ASCII of the orthographies that these code pages were made for.
_ALPHABETS = (
    "äöõüšžé",
    "äöåšžüé",
    "äöüßé",
    "æøåéóòô",
    "áéíóúýþæöð",
    "áíóúýæøð",
    "áéíóúèëïöüêç",
    "àâæçéèêëîïôœùûüÿ",
    "áéíóúñü",
    "áàâãçéêíóôõúü",
    "àçéèíïóòúü",
    "àéèìòóù",
    "āčēģīķļņšūž",
    "ąčęėįšųūž",
)
# Signs that are usual in text, and so speak neither for nor against a code page.
_INSIDE_WORDS = "’´–—…·\xa0\xad"
_BETWEEN_WORDS = "‘‚“”„«»•€£§°©®™×½¿¡"
# Names and loans bring a few letters of other alphabets.
_FOREIGN_SHARE = 0.02

_ASCII = bytes(range(128))
_INNER_BYTE = re.compile(rb"(?<=[a-z])[\x80-\xff](?=[a-z])")
_BESIDE_ASCII = re.compile(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]")


class CodePageEvidence:
    """The bytes beyond ASCII that a text has shown so far."""

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()
        self._inner: Counter[int] = Counter()
        self._is_latin = False
        self._last = b""
        self._settled: dict[int, str] = {}

    def add(self, data: bytes) -> None:
        self._counts.update(data.translate(None, _ASCII))
        self._inner.update(b"".join(_INNER_BYTE.findall(data)))
        self._is_latin = self._is_latin or _BESIDE_ASCII.search(self._last + data) is not None
        self._last = data[-1:]

    def code_page(self) -> str:
        """The one reading of all the bytes, which may not go back on an earlier answer."""
        misfits = {name: self._misfits(name) for name in CODE_PAGES}
        fewest = min(misfits.values())
        best, *rivals = (name for name in CODE_PAGES if misfits[name] == fewest)
        reading = self._reading(best)
        other_script = not self._is_latin and sum(map(str.isalpha, reading.values())) > 1
        if (
            fewest > _FOREIGN_SHARE * self._counts.total()
            or other_script
            or not self._settled.items() <= reading.items()
        ):
            raise FstrulesError(
                "not UTF-8, and its code page cannot be told; save it as UTF-8, "
                "or name the code page, as in --encoding cp1250"
            )
        for rival in rivals:
            for byte, other in self._reading(rival).items():
                if other != reading[byte]:
                    raise FstrulesError(
                        f"not UTF-8, and byte 0x{byte:02X} is {reading[byte]} in {best} but "
                        f"{other} in {rival}; name the code page with --encoding"
                    )
        self._settled = reading
        return best

    def _reading(self, name: str) -> dict[int, str]:
        return {byte: bytes([byte]).decode(name, "replace") for byte in self._counts}

    def _misfits(self, name: str) -> float:
        """How many bytes would be odd signs, or letters outside the alphabet that fits best."""
        letters: Counter[str] = Counter()
        misplaced = 0
        for byte, sign in self._reading(name).items():
            if sign in _INSIDE_WORDS:
                continue
            if sign.isalpha():
                letters[sign.lower()] += self._counts[byte]
            elif not sign.isprintable() or sign == "\ufffd":
                return float("inf")
            elif sign not in _BETWEEN_WORDS:
                misplaced += self._counts[byte]
            if not sign.islower():
                misplaced += self._inner[byte]
        return misplaced + min(
            sum(count for letter, count in letters.items() if letter not in alphabet)
            for alphabet in _ALPHABETS
        )
