"""A reversible spelling of a script in Latin letters."""

from collections.abc import Mapping


class Transliteration:
    """Letters that the table lacks stay as they are, so an empty table changes nothing."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self.spellings = dict(spellings)
        self._to_latin = str.maketrans(self.spellings)
        self._letters = {spelling: letter for letter, spelling in spellings.items()}
        self._longest = max(map(len, self._letters), default=0)

    def romanize(self, text: str) -> str:
        return text.translate(self._to_latin)

    def restore(self, text: str) -> str:
        """The longest spelling first."""
        letters, start = [], 0
        while self._longest and start < len(text):
            end = min(start + self._longest, len(text))
            while end > start + 1 and text[start:end] not in self._letters:
                end -= 1
            letters.append(self._letters.get(text[start:end], text[start]))
            start = end
        return "".join(letters) or text

    def covers(self, text: str) -> bool:
        """Whether any of the text is in the script."""
        return any(letter in self.spellings for letter in text)
