"""Sounds of several letters, which rule learning sees as one letter each.

With `C = s z sz` in sounds.txt, *busz* ends in one consonant, and that is not the z of *rajz*. Each
such sound is given a private letter while rules are learned, and is spelled out in their text.
"""

import re
from itertools import count

from fstrules.grammar.notation import escape
from fstrules.grammar.sounds import Sounds

# The last plane of Unicode is for private use.
_FIRST_PRIVATE = 0x100000


class Units:
    def __init__(self, sounds: Sounds) -> None:
        long = sorted(set().union(*sounds.long_sounds.values()), key=lambda s: (-len(s), s))
        self._letters = dict(zip(long, map(chr, count(_FIRST_PRIVATE)), strict=False))
        self._long = re.compile("|".join(map(re.escape, long)) or "(?!)")
        # For each private letter, its sound.
        self.spellings = {letter: sound for sound, letter in self._letters.items()}
        self._spelling = str.maketrans(self.spellings)
        self._writing = str.maketrans({c: escape(sound) for c, sound in self.spellings.items()})
        letters = {
            name: frozenset(map(self.joined, sounds.members(name))) for name in sounds.letters
        }
        self.sounds = Sounds(sounds.subclasses, letters, {}, sounds.version)

    def joined(self, word: str) -> str:
        return self._long.sub(lambda match: self._letters[match[0]], word)

    def spelled(self, word: str) -> str:
        return word.translate(self._spelling)

    def written(self, rule: str) -> str:
        return rule.translate(self._writing)
