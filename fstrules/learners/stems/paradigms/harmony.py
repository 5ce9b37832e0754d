"""Vowel harmony as abstract vowels in endings, and the spelling rules that fill them in.

Turkish -ler and -lar are one ending, `lᴀr`, and two rules serve every cell that has `ᴀ`:

    ᴀ -> e / (e|i|ö|ü) (C|>)* _
    ᴀ -> a

A stem that takes the endings of another class than its vowels tell ends in the mark of that class.
The rules take the mark for a vowel, and then remove it: `saatᴬ>lᴀr` becomes *saatler*.
"""

import unicodedata
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import chain, count
from typing import NamedTuple

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.sounds import CONSONANTS, Sounds

# The names of the classes in sounds.txt, and their marks.
CLASS_NAMES = "ABDEGH"
_MARKS = "ᴬᴮᴰᴱᴳᴴ"
# More classes than any harmony has mean that the endings copy vowels, or that it is chance.
MOST_CLASSES = len(CLASS_NAMES)
# Spelling rules name the letters that they look past. A script with more signs than this writes
# syllables or words, in which those rules would find no vowels, and would not fit on a line.
MOST_LETTERS = 250
# Grammars write an abstract vowel as a capital, but to us a capital is a class or a letter.
_SMALL_CAPITALS = dict(zip("aeiıouy", "ᴀᴇɪɪᴏᴜʏ", strict=True))
# Where the table itself uses those letters, or is in another script.
_FIRST_SPARE = ord("①")


class Split(NamedTuple):
    """A form without its ending, and the classes that have the ending as the form had it."""

    stem: str
    classes: tuple[int, ...]


class Harmony:
    """Classes of vowels. The last also takes the words that have none of them."""

    def __init__(
        self,
        classes: Sequence[frozenset[str]] = (frozenset(),),
        neutral: frozenset[str] = frozenset(),
        instead: Sequence[dict[str, str]] = ({},),
        letters: frozenset[str] = frozenset(),
    ) -> None:
        """`instead` has, by class, the vowels that no ending has after it, and what it has then.

        `letters` are those of the table, which no abstract vowel or mark may be.
        """
        self.classes = classes
        self.neutral = neutral
        self._instead = instead
        self._letters = letters
        taken = set(letters)
        self.marks = [_free_letter(_MARKS[number], taken) for number in range(len(classes))]
        self._numbers = {
            letter: number
            for number, vowels in enumerate(classes)
            for letter in (*vowels, self.marks[number])
        }
        changing = {
            vowel: tuple(each.get(vowel, vowel) for each in instead)
            for vowel in sorted(set().union(*instead))
        }
        names = {
            shapes: _free_letter(_small_capitals(shapes), taken)
            for shapes in dict.fromkeys(changing.values())
        }
        self._abstract = {vowel: names[shapes] for vowel, shapes in changing.items()}
        # What each abstract vowel is after each class.
        self._vowels = {name: shapes for shapes, name in names.items()}
        self.shapes = cache(self._shapes)

    def class_of(self, word: str) -> int:
        if len(self.classes) > 1:
            for letter in reversed(word):
                if letter in self._numbers:
                    return self._numbers[letter]
        return len(self.classes) - 1

    def abstract(self, letters: str, number: int) -> str:
        """The ending that is `letters` after this class. A vowel that disagrees never changes."""
        ending = ""
        for letter in letters:
            agrees = letter not in self._instead[number]
            ending += self._abstract.get(letter, letter) if agrees else letter
            number = self._numbers.get(letter, number)
        return ending

    def is_harmonic(self, ending: str) -> bool:
        return len(set(self.shapes(ending))) > 1

    def split(self, form: str, ending: str) -> Split | None:
        classes = tuple(
            n for n, letters in enumerate(self.shapes(ending)) if form.endswith(letters)
        )
        stem = form[: len(form) - len(ending)]
        return Split(stem, classes) if classes and stem else None

    def spelling_rules(
        self, endings: Collection[str], marks: Collection[str], sounds: Sounds
    ) -> Iterator[str]:
        """The lines of [spelling] for the abstract vowels of these endings, and for these marks."""
        waiting = [name for name in self._vowels if any(name in ending for ending in endings)]
        consonants = sounds.letters.get(CONSONANTS, frozenset())
        others = sorted((self._letters | self.neutral) - consonants - self._numbers.keys())
        skipped = [CONSONANTS] * bool(consonants) + [">", *map(escape, others)]
        while waiting:
            # A rule looks past the vowels that are still abstract, so they must not matter to it.
            name = min(waiting, key=lambda one: sum(self._matters(each, one) for each in waiting))
            between = "|".join(skipped + waiting)
            *shapes, usual = self._vowels[name]
            for vowel in dict.fromkeys(shape for shape in shapes if shape != usual):
                numbers = [number for number, shape in enumerate(shapes) if shape == vowel]
                after = [each for n in numbers for each in self._written_class(n, sounds)]
                after += [self.marks[n] for n in numbers if self.marks[n] in marks]
                context = f"({'|'.join(after)}) ({between})* _"
                yield f"{name} -> {escape(vowel)} / {context}"
            yield f"{name} -> {escape(usual)}"
            waiting.remove(name)
        yield from (f"{mark} -> {EMPTY}" for mark in self.marks if mark in marks)

    def _written_class(self, number: int, sounds: Sounds) -> list[str]:
        """The name of a class, or its vowels if the user's sounds.txt does not have it."""
        name, vowels = CLASS_NAMES[number], self.classes[number]
        return [name] if sounds.letters.get(name) == vowels else [*map(escape, sorted(vowels))]

    def _shapes(self, ending: str) -> tuple[str, ...]:
        """The ending as each class has it."""
        shapes = []
        for number in range(len(self.classes)):
            shape = ""
            for letter in ending:
                shape += self._vowels[letter][number] if letter in self._vowels else letter
                number = self._numbers.get(shape[-1], number)
            shapes.append(shape)
        return tuple(shapes)

    def _matters(self, before: str, name: str) -> bool:
        """Whether an abstract vowel is ever another one for standing after `before`."""
        shapes = self._vowels[name]
        return any(
            shapes[self._numbers.get(vowel, number)] != shapes[number]
            for number, vowel in enumerate(self._vowels[before])
        )


def _small_capitals(vowels: Sequence[str]) -> str:
    plain = sorted(unicodedata.normalize("NFD", vowel)[0] for vowel in vowels)
    return "".join(_SMALL_CAPITALS.get(vowel, "") for vowel in plain)


def _free_letter(wanted: str, taken: set[str]) -> str:
    """The first of the wanted letters that is not taken, or else a spare one. It is taken then."""
    letter = next(
        each for each in chain(wanted, map(chr, count(_FIRST_SPARE))) if each not in taken
    )
    taken.add(letter)
    return letter
