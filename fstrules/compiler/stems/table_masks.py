"""A table of rules as arrays of bits, which the compiled inflector reads.

Each answer to each test has a row with one bit for each context: 1 if the context lets the answer
pass. The rows that a word picks are ANDed, and the lowest bit left is the context that decides.
"""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from fstrules.grammar.stems.rules import OTHER, OUTSIDE, Key
from fstrules.grammar.stems.table import RuleTable, bits
from fstrules.grammar.stems.traits import MAX_SYLLABLES

# In place of the first row of a test that no context makes.
NOT_ASKED = -1


class TableMasks:
    """The row of an answer is the first row of its test plus the answer's number."""

    def __init__(self, table: RuleTable, history_answers: Sequence[Hashable]) -> None:
        self._index = table.index
        self._masks = [table.index.all]
        letters = [OUTSIDE, OTHER, *sorted(table.comparable)]
        # By code point, the number of each letter. Any beyond the array is OTHER.
        size = max(map(ord, letters[2:]), default=0) + 1
        self.letter_numbers = np.full(size, letters.index(OTHER), np.int32)
        self.letter_numbers[list(map(ord, letters[2:]))] = range(2, len(letters))
        vowels = table.sounds.vowels
        harmonic = vowels - table.sounds.neutral
        self.is_vowel = np.array([letter in vowels for letter in letters], np.int32)
        self.is_harmonic = np.array([letter in harmonic for letter in letters], np.int32)

        positions = [self._add_test(position, letters) for position in range(table.width)]
        self.position_rows = np.array(positions, np.int32)
        # How many letters each context looks at.
        self.context_widths = np.zeros(len(table.contexts), np.int32)
        for position in range(table.width):
            self.context_widths[list(bits(table.index.asking.get(position, 0)))] = position + 1
        pairs = [(*pair, self._add_test(pair, (False, True))) for pair in table.pairs]
        # For each test of whether two letters are the same: their positions, and its first row.
        self.pairs = np.array(pairs, np.int32).reshape(-1, 3)
        self.slot_row = self._add_test("slot", history_answers)
        self.end_row = self._add_test("end", history_answers)
        self.grade_row = self._add_test("grade", history_answers)
        self.syllables_row = self._add_test("syllables", range(MAX_SYLLABLES + 1))
        self.harmony_row = self._add_test("harmony", letters)

        row_bytes = 8 * (len(table.contexts) // 64 + 1)
        packed = b"".join(mask.to_bytes(row_bytes, "little") for mask in self._masks)
        # Row 0 has every context.
        self.rows = np.frombuffer(packed, "<u8").astype(np.uint64).reshape(len(self._masks), -1)

    def _add_test(self, key: Key, answers: Iterable[Hashable]) -> int:
        if key not in self._index.asking:
            return NOT_ASKED
        first_row = len(self._masks)
        self._masks += [self._index.passed(key, answer) for answer in answers]
        return first_row
