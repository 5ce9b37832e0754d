"""The questions that a context may ask about a word, and how they add up to a context."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.sounds import ANY, CONSONANTS, VOWELS, Sounds
from fstrules.grammar.stems.patterns import Sound
from fstrules.grammar.stems.table import History
from fstrules.grammar.stems.traits import NEUTRAL, Traits, traits_of

DEPTH = 7
LONGEST_SPELLED = 5
SYLLABLES = 5


class Question(NamedTuple):
    """Tests that must all pass. Positions count from the end of the word."""

    sounds: tuple[tuple[int, Sound], ...] = ()
    # Positions whose letter is the same as the one before it in the word.
    doubles: tuple[int, ...] = ()
    length: int | None = None
    conditions: tuple[tuple[str, str], ...] = ()

    @property
    def nearest(self) -> int:
        return self.sounds[0][0] if self.sounds else self.length or 0

    @property
    def size(self) -> int:
        return len(self.sounds) + len(self.conditions) + (self.length is not None)


@dataclass(frozen=True)
class Description:
    """The questions that the words of a context answered with yes, merged."""

    sounds: dict[int, Sound] = field(default_factory=dict)
    doubles: frozenset[int] = frozenset()
    length: int | None = None
    conditions: dict[str, str] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return self.length or max(self.sounds, default=-1) + 1

    def narrowed(self, question: Question, classes: Sounds) -> "Description":
        sounds = dict(self.sounds)
        for position, sound in question.sounds:
            sounds[position] = _narrower(sounds.get(position, sound), sound, classes)
        doubles = self.doubles | set(question.doubles)
        for position in [*sorted(doubles), *sorted(doubles, reverse=True)]:
            both = _narrower(sounds[position], sounds[position + 1], classes)
            sounds[position] = sounds[position + 1] = both
        return replace(
            self,
            sounds=sounds,
            doubles=doubles,
            length=question.length or self.length,
            conditions=self.conditions | dict(question.conditions),
        )

    def can_take(self, question: Question, classes: Sounds) -> bool:
        """Whether the notation can say both: classes that only overlap have no name."""
        for position, sound in question.sounds:
            new, old = sound.letters(classes), self.sounds.get(position, sound).letters(classes)
            if not (new <= old or old <= new):
                return False
        return True


def _narrower(one: Sound, other: Sound, classes: Sounds) -> Sound:
    return min(one, other, key=lambda sound: (sound.is_class, len(sound.letters(classes))))


class Questioner:
    """Lists the questions to which a word, or its history, answers yes."""

    def __init__(self, sounds: Sounds) -> None:
        self.sounds = sounds
        self._classes: dict[str, list[Sound]] = {}
        for name, letters in sounds.letters.items():
            for letter in letters if name != ANY else ():
                self._classes.setdefault(letter, []).append(Sound(name, True))
        self.questions: dict[Question, int] = {}
        self._by_word: dict[str, list[int]] = {}
        self._by_end: dict[str, list[int]] = {"": []}
        self._by_shape: dict[object, list[int]] = {}
        self._by_traits: dict[tuple[int, Traits], list[int]] = {}
        self._broad = {
            letter: sound
            for letter, classes in self._classes.items()
            for sound in classes
            if sound.name in (VOWELS, CONSONANTS)
        }
        kinds = sounds.subclasses.get(VOWELS, ())
        self._harmonies = [name for name in kinds if name != NEUTRAL]

    def broad(self, letter: str) -> Sound:
        """A letter as vowel or consonant."""
        return self._broad.get(letter) or Sound(letter)

    def about_word(self, word: str, asks_traits: bool) -> list[int]:
        """The numbers of the questions, as in `questions`."""
        if not asks_traits:
            return self._about_end(word[-DEPTH:])
        if word not in self._by_word:
            whole = min(len(word), DEPTH + 1), traits_of(word, self.sounds)
            if whole not in self._by_traits:
                self._by_traits[whole] = self.numbered(self._about_traits(*whole))
            self._by_word[word] = self._about_end(word[-DEPTH:]) + self._by_traits[whole]
        return self._by_word[word]

    def numbered(self, questions: Iterable[Question]) -> list[int]:
        return [self.questions.setdefault(q, len(self.questions)) for q in dict.fromkeys(questions)]

    def _about_end(self, end: str) -> list[int]:
        if end not in self._by_end:
            # What the nearer letters answer is shared with every word that ends so.
            position, backwards = len(end) - 1, end[::-1]
            key = end[:2], tuple(map(self.broad, backwards))
            if key not in self._by_shape:
                self._by_shape[key] = self.numbered(self._about_first(backwards))
            whole = (
                [Question(tuple(enumerate(map(Sound, backwards))))]
                if 0 < position < LONGEST_SPELLED
                else []
            )
            self._by_end[end] = (
                self._about_end(end[1:]) + self._by_shape[key] + self.numbered(whole)
            )
        return self._by_end[end]

    def _about_first(self, backwards: str) -> Iterator[Question]:
        """The questions that reach as far as the last of these letters, but for all of them."""
        position, letter = len(backwards) - 1, backwards[-1]
        letters = tuple(enumerate(map(Sound, backwards)))
        shape = tuple(enumerate(map(self.broad, backwards)))
        yield Question(letters[-1:])
        for sound in self._classes.get(letter, ()):
            yield Question(((position, sound),))
        if any(sound.is_class for _, sound in shape):
            yield Question(shape)
        if position and backwards[-2] == letter:
            yield Question(shape[-2:], (position - 1,))
        if position > 1:
            yield Question(letters[-2:])
            yield Question(shape[-2:])

    def _about_traits(self, length: int, traits: Traits) -> Iterator[Question]:
        if 0 < length <= DEPTH:
            yield Question(length=length)
        if traits.syllables < SYLLABLES:
            yield Question(conditions=(("syllables", str(traits.syllables)),))
        for least in range(3, min(traits.syllables, SYLLABLES) + 1):
            yield Question(conditions=(("syllables", f"{least}+"),))
        for name in self._harmonies:
            if traits.harmony in self.sounds.letters[name]:
                yield Question(conditions=(("harmony", name),))

    def about_history(self, history: History, slots: list[str]) -> Iterator[Question]:
        # In a condition, a comma separates slots.
        if history.slot in slots and len(slots) > 1 and "," not in history.slot:
            tags = set(history.slot.split(";"))
            # A slot's name would also pick the slots that have more tags than it.
            if not any(tags < set(slot.split(";")) for slot in slots):
                yield Question(conditions=(("slot", history.slot),))
            for tag in history.slot.split(";")[1:]:
                if 1 < sum(tag in slot.split(";") for slot in slots) < len(slots):
                    yield Question(conditions=(("slot", tag),))
        for stage, change in (("end", history.end), ("grade", history.grade)):
            if change is not None:
                source, target = (escape(side) or EMPTY for side in change)
                yield Question(conditions=((stage, f"{source}>{target}"),))
                if not change[0] and change[1] in self.sounds.vowels:
                    yield Question(conditions=((stage, f"{EMPTY}>{VOWELS}"),))
