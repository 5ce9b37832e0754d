"""The symbols of one archive, and their labels.

A letter's label is its code point. Longer symbols, such as `+N`, are numbered as they come.
"""

from collections.abc import Iterable

import pynini

from fstrules.formats import symbols
from fstrules.grammar.context import AS_WRITTEN, ENDING_MARK, PREFIX_MARK

# The labels of the marks that spelling rules see, such as > before an ending. They pass only
# between factors, as markers do, and are numbered past any marker.
MARK_LABELS = {
    mark: 2 * symbols.FIRST_MARKER + number
    for number, mark in enumerate((PREFIX_MARK, ENDING_MARK, AS_WRITTEN))
}


class Alphabet:
    """Gives out labels and remembers them. An identity arc stands for any letter not given out."""

    def __init__(self) -> None:
        self.labels: dict[str, int] = {
            symbols.IDENTITY_NAME: symbols.IDENTITY,
            symbols.UNKNOWN_NAME: symbols.UNKNOWN,
        }
        self._next_long_label = symbols.FIRST_LONG_LABEL

    def label(self, symbol: str) -> int:
        """The label of a letter or of a longer symbol; the empty string is epsilon."""
        if not symbol:
            return symbols.EPSILON
        if symbol not in self.labels:
            if symbol in MARK_LABELS:
                return MARK_LABELS[symbol]
            if len(symbol) == 1:
                self.labels[symbol] = ord(symbol)
            else:
                self.labels[symbol] = self._next_long_label
                self._next_long_label += 1
        return self.labels[symbol]

    def spell(self, text: Iterable[str]) -> list[int]:
        return [self.labels.get(symbol) or self.label(symbol) for symbol in text]

    def tags(self, tags: Iterable[str]) -> list[int]:
        """The labels of `+N`, `+Sg` for the tags `N`, `Sg`."""
        return self.spell([f"+{tag}" for tag in tags])

    def letters(self) -> list[int]:
        return sorted(label for label in self.labels.values() if label < symbols.IDENTITY)

    def table(self) -> pynini.SymbolTable:
        table = pynini.SymbolTable("fstrules")
        table.add_symbol(symbols.EPSILON_NAME, symbols.EPSILON)
        for symbol, label in sorted(self.labels.items(), key=lambda item: item[1]):
            table.add_symbol(symbols.BLANK_NAMES.get(symbol, symbol), label)
        return table
