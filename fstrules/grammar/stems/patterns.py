"""Strings of letters and sound classes, and the edits that rules make."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from fstrules.grammar.notation import EDGE, EMPTY, Place, escape, unescape
from fstrules.grammar.sounds import Sounds

NO_FORM = "*"
MAX_SPELLINGS = 2000

_SOUND = re.compile(r"([A-Z])([1-9]?)|\\.|.")


class Sound(NamedTuple):
    """A letter or a class. Equal indices mark equal letters, and different ones different."""

    name: str
    is_class: bool = False
    number: int = 0

    def __str__(self) -> str:
        return f"{self.name}{self.number or ''}" if self.is_class else escape(self.name)

    def letters(self, sounds: Sounds) -> frozenset[str]:
        return sounds.letters[self.name] if self.is_class else frozenset(self.name)


Pattern = tuple[Sound, ...]


class Edit(NamedTuple):
    """Replace `source`, which ends `offset` letters before the end of the word."""

    offset: int
    source: str
    target: str

    @classmethod
    def of(cls, offset: int, source: str, target: str) -> "Edit":
        return NO_CHANGE if source == target else cls(offset, source, target)

    def fits(self, word: str) -> bool:
        return self.offset <= len(word) and word.endswith(self.source, 0, len(word) - self.offset)

    def apply(self, word: str) -> str:
        end = len(word) - self.offset
        return word[: end - len(self.source)] + self.target + word[end:]


NO_CHANGE = Edit(0, "", "")
# The choice that leaves a word without a form.
BLOCKED = Edit(-1, "", "")


def read_pattern(text: str, sounds: Sounds, place: Place) -> Pattern:
    pattern = []
    for match in _SOUND.finditer("" if text == EMPTY else text):
        name, written = match[1], match[0]
        if name and name not in sounds.letters:
            raise place.error(f"no sound class {name} is defined; the letter is written \\{name}")
        if name:
            pattern.append(Sound(name, True, int(match[2] or 0)))
        elif written == EDGE:
            raise place.error(f"{EDGE} can only open the left context or close the right one")
        elif escape(unescape(written)) != written and len(written) == 1:
            raise place.error(f"unexpected {written} in {text}; the letter is written \\{written}")
        else:
            pattern.append(Sound(unescape(written)))
    return tuple(pattern)


def pattern_text(pattern: Sequence[Sound]) -> str:
    return "".join(map(str, pattern))


def spellings(
    source: Pattern, target: Pattern, sounds: Sounds, place: Place
) -> Iterator[tuple[str, str]]:
    """Each change of plain letters that `source -> target` stands for."""
    for sound in target:
        if sound.is_class and (not sound.number or sound not in source):
            raise place.error(f"{sound} on the right of -> needs an index that is on the left too")
    # Sounds with the same name and index are one variable.
    variables = [sound if sound.number else at for at, sound in enumerate(source)]
    choices = {v: sorted(s.letters(sounds)) for v, s in zip(variables, source, strict=True)}
    if prod(map(len, choices.values())) > MAX_SPELLINGS:
        raise place.error(f"the classes left of -> stand for over {MAX_SPELLINGS} strings")
    for letters in product(*choices.values()):
        value = dict(zip(choices, letters, strict=True))
        yield (
            "".join(value[variable] for variable in variables),
            "".join(value[sound] if sound.is_class else sound.name for sound in target),
        )


def index_pairs(pattern: Sequence[Sound]) -> Iterator[tuple[int, int, bool]]:
    """The positions that indices compare, and whether their letters are to be the same."""
    indexed = [(at, sound) for at, sound in enumerate(pattern) if sound.number]
    for count, (first, one) in enumerate(indexed, 1):
        for second, other in indexed[count:]:
            if one.name == other.name:
                yield first, second, one.number == other.number


def matches(pattern: Pattern, text: str, sounds: Sounds) -> bool:
    return (
        len(pattern) == len(text)
        and all(letter in s.letters(sounds) for s, letter in zip(pattern, text, strict=True))
        and all((text[i] == text[j]) == same for i, j, same in index_pairs(pattern))
    )
