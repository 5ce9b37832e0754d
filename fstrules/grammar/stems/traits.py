"""What a rule can ask about a whole word: its number of syllables, and its harmony vowel."""

from itertools import groupby
from typing import NamedTuple

from fstrules.grammar.sounds import Sounds

# Counting stops here, so that an automaton needs few states for it. Longer words count as this.
MAX_SYLLABLES = 6


class Traits(NamedTuple):
    """The traits of the part of a word that has been read, from its end."""

    syllables: int = 0
    in_vowels: bool = False
    harmony: str = ""

    def after(self, letter: str, sounds: Sounds) -> "Traits":
        if letter not in sounds.vowels:
            return Traits(self.syllables, False, self.harmony)
        syllables = min(self.syllables + (not self.in_vowels), MAX_SYLLABLES)
        neutral = letter in sounds.neutral
        return Traits(syllables, True, self.harmony or ("" if neutral else letter))


def traits_of(word: str, sounds: Sounds) -> Traits:
    vowels, neutral = sounds.vowels, sounds.neutral
    syllables = sum(is_vowel for is_vowel, _ in groupby(word, vowels.__contains__))
    harmony = next((c for c in reversed(word) if c in vowels and c not in neutral), "")
    return Traits(min(syllables, MAX_SYLLABLES), word[:1] in vowels, harmony)
