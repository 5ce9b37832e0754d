"""A reversible spelling of a script in Latin letters."""

import re
from collections.abc import Mapping


class Transliteration:
    """Letters that the table lacks stay as they are, so an empty table changes nothing."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self.spellings = dict(spellings)
        self._to_latin = str.maketrans(self.spellings)
        self._letters = {spelling: letter for letter, spelling in spellings.items()}
        longest_first = sorted(self._letters, key=len, reverse=True)
        self._spelling = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")

    def romanize(self, text: str) -> str:
        return text.translate(self._to_latin)

    def restore(self, text: str) -> str:
        return self._spelling.sub(lambda match: self._letters[match[0]], text)

    def covers(self, text: str) -> bool:
        """Whether any of the text is in the script."""
        return any(letter in self.spellings for letter in text)
