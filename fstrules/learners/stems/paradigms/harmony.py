"""Vowel harmony as abstract vowels in endings, and the spelling rules that fill them in.

Turkish -ler and -lar are one ending, `lᴀr`, and two rules serve every cell that has `ᴀ`:

    ᴀ -> e / (e|i|ö|ü) (C|>)* _
    ᴀ -> a

A stem that takes the endings of another class than its vowels tell ends in the mark of that class.
The rules take the mark for a vowel, and then remove it: `saatᶠ>lᴀr` becomes *saatler*.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.sounds import CONSONANTS, Sounds, written_class
from fstrules.learners.letters import sound_name

# The mark of a class by its name, and those for any other.
_MARKS = {"Front": "ᶠ", "FrontUnrounded": "ᶠ", "FrontRounded": "ʳ", "Back": "ᵇ"}
_MARKS |= {"BackUnrounded": "ᵇ", "BackRounded": "ᵒ"}
_SPARE_MARKS = "ᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹ"
# More classes than any harmony has mean that the endings copy vowels, or that it is chance.
MOST_CLASSES = 6
# Spelling rules name the letters that they look past. A script with more signs than this writes
# syllables or words, in which those rules would find no vowels, and would not fit on a line.
MOST_LETTERS = 250
# Grammars write an abstract vowel as a capital, but to us a capital is a class or a letter.
_SMALL_CAPITALS = dict(zip("AEIOUY", "ᴀᴇɪᴏᴜʏ", strict=True))
# Where those are taken. Turkologists write H for a high vowel, and V stands for any.
_SPARE_VOWELS = "ʜᴠᴁɶᴐᴡᴊʀʟɴᴍʙᴅɢᴋᴘᴛᴢᴄ"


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
        names: Sequence[str] = ("",),
        hidden: frozenset[int] = frozenset(),
    ) -> None:
        """`instead` has, by class, the vowels that no ending has after it, and what it has then.

        `letters` are those of the table, which no abstract vowel or mark may be. After a neutral
        vowel, a `hidden` class counts as the last one.
        """
        self.classes = classes
        self.names = names
        self.neutral = neutral
        self._hidden = hidden
        self._instead = instead
        self._letters = letters
        taken = set(letters)
        self.marks = [_free_letter(_MARKS.get(name, "") + _SPARE_MARKS, taken) for name in names]
        self._numbers = {
            letter: number
            for number, vowels in enumerate(classes)
            for letter in (*vowels, self.marks[number])
        }
        changing = {
            vowel: tuple(each.get(vowel, vowel) for each in instead)
            for vowel in sorted(set().union(*instead))
        }
        written = {
            shapes: _free_letter(_small_capitals(shapes) + _SPARE_VOWELS, taken)
            for shapes in dict.fromkeys(changing.values())
        }
        self._abstract = {vowel: written[shapes] for vowel, shapes in changing.items()}
        # What each abstract vowel is after each class.
        self._vowels = {name: shapes for shapes, name in written.items()}
        self.shapes = cache(self._shapes)

    def class_of(self, word: str) -> int:
        last, is_behind_neutral = len(self.classes) - 1, False
        for letter in reversed(word) if last else ():
            if (number := self._numbers.get(letter)) is not None:
                return last if is_behind_neutral and number in self._hidden else number
            is_behind_neutral |= letter in self.neutral
        return last

    def rule_count(self) -> int:
        return sum(len(set(shapes)) for shapes in self._vowels.values())

    def _class_after(self, number: int, letter: str) -> int:
        if letter in self.neutral and number in self._hidden:
            return len(self.classes) - 1
        return self._numbers.get(letter, number)

    def abstract(self, letters: str, number: int) -> str:
        """The ending that is `letters` after this class. A vowel that disagrees never changes."""
        ending = ""
        for letter in letters:
            agrees = letter not in self._instead[number]
            ending += self._abstract.get(letter, letter) if agrees else letter
            number = self._class_after(number, letter)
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
        others = sorted(self._letters - consonants - self.neutral - self._numbers.keys())
        skipped = [CONSONANTS] * bool(consonants) + [">", *map(escape, others)]
        neutral = _written_class(sounds.neutral_class, self.neutral, sounds)
        while waiting:
            # A rule looks past the vowels that are still abstract, so they must not matter to it.
            name = min(waiting, key=lambda one: sum(self._matters(each, one) for each in waiting))
            *shapes, usual = self._vowels[name]
            alike: dict[tuple[str, bool], list[str]] = defaultdict(list)
            for n in (n for n, shape in enumerate(shapes) if shape != usual):
                after = alike[shapes[n], n in self._hidden]
                after += _written_class(self.names[n], self.classes[n], sounds)
                after += [self.marks[n]] * (self.marks[n] in marks)
            for (vowel, is_hidden), after in alike.items():
                between = either(skipped + neutral * (not is_hidden) + waiting)
                yield f"{name} -> {escape(vowel)} / {either(after)} {between}* _"
            yield f"{name} -> {escape(usual)}"
            waiting.remove(name)
        yield from (f"{mark} -> {EMPTY}" for mark in self.marks if mark in marks)

    def _shapes(self, ending: str) -> tuple[str, ...]:
        """The ending as each class has it."""
        shapes = []
        for number in range(len(self.classes)):
            shape = ""
            for letter in ending:
                shape += self._vowels[letter][number] if letter in self._vowels else letter
                number = self._class_after(number, shape[-1])
            shapes.append(shape)
        return tuple(shapes)

    def _matters(self, before: str, name: str) -> bool:
        """Whether an abstract vowel is ever another one for standing after `before`."""
        shapes = self._vowels[name]
        return any(
            shapes[self._class_after(number, vowel)] != shapes[number]
            for number, vowel in enumerate(self._vowels[before])
        )


def either(choices: Sequence[str]) -> str:
    return choices[0] if len(choices) == 1 else f"({'|'.join(choices)})"


def _written_class(name: str, vowels: frozenset[str], sounds: Sounds) -> list[str]:
    """The name of a class, or its vowels if the user's sounds.txt does not have it."""
    names = [n for n in (name, *sounds.letters) if vowels and sounds.letters.get(n) == vowels]
    return [written_class(names[0])] if names else [*map(escape, sorted(vowels))]


def _small_capitals(vowels: Sequence[str]) -> str:
    sounds = sorted(sound_name(vowel).lstrip("Y")[:1] or "Y" for vowel in vowels)
    return "".join(_SMALL_CAPITALS.get(sound, "") for sound in sounds)


def _free_letter(wanted: str, taken: set[str]) -> str:
    """The first of the wanted letters that is not taken. It is taken then."""
    letter = next(each for each in wanted + _SPARE_VOWELS + _SPARE_MARKS if each not in taken)
    taken.add(letter)
    return letter
