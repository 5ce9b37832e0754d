"""What a rule can ask about a whole word: its number of syllables, and its harmony vowel."""

from functools import reduce
from typing import NamedTuple

from fstrules.grammar.sounds import Sounds

NEUTRAL = "N"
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
        neutral = letter in sounds.letters.get(NEUTRAL, ())
        return Traits(syllables, True, self.harmony or ("" if neutral else letter))


def traits_of(word: str, sounds: Sounds) -> Traits:
    return reduce(lambda traits, letter: traits.after(letter, sounds), reversed(word), Traits())
