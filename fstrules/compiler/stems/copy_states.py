"""The states that copy the start of a word, once a table of rules has dealt with its end.

In: what the table assumed about the whole word, such as "two syllables". Out: a state that copies
the rest, and accepts only if that comes true. After `ppe` of `sepp` one syllable has been read, so
the rest must hold one more. With nothing to check, it is `sigma_star`.
"""

from collections.abc import Iterable

from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import IDENTITY
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.rules import OTHER
from fstrules.grammar.stems.traits import MAX_SYLLABLES, Traits


def label_of(letter: str) -> int:
    return IDENTITY if letter == OTHER else ord(letter)


class CopyStates:
    def __init__(self, builder: Builder, letters: Iterable[str], sounds: Sounds) -> None:
        self.builder = builder
        self.letters = [*sorted(letters), OTHER]
        self.sounds = sounds
        self.sigma_star = builder.state()
        builder.final(self.sigma_star)
        for label in map(label_of, self.letters):
            builder.arc(self.sigma_star, label, label, self.sigma_star)
        self._answers: dict[object, int | None] = {}
        self._checking: dict[tuple[Traits, frozenset[int], frozenset[str]], int] = {}

    def harmonies(self, traits: Traits) -> list[str]:
        """The harmony vowels that a word can turn out to have."""
        return [traits.harmony] if traits.harmony else ["", *sorted(self.sounds.vowels)]

    def checking(
        self, traits: Traits, counts: frozenset[int], vowels: frozenset[str]
    ) -> int | None:
        """The state that accepts if the syllables and the harmony vowel end up among these.

        The vowel OTHER stands for any.
        """
        asked = traits, counts, vowels
        if asked not in self._answers:
            self._answers[asked] = self._state(*asked)
        return self._answers[asked]

    def _state(self, traits: Traits, counts: frozenset[int], vowels: frozenset[str]) -> int | None:
        if OTHER in vowels:
            traits = traits._replace(harmony=OTHER)
        counts = frozenset(count for count in counts if count >= traits.syllables)
        vowels &= frozenset(self.harmonies(traits))
        if not counts or not vowels:
            return None
        any_count = len(counts) == MAX_SYLLABLES + 1 - traits.syllables
        any_vowel = len(vowels) == len(self.harmonies(traits))
        if any_count and any_vowel:
            return self.sigma_star
        # Forget a trait that no longer matters, so that fewer states are needed.
        if any_count:
            traits, counts = Traits(harmony=traits.harmony), frozenset(range(MAX_SYLLABLES + 1))
        if any_vowel:
            traits, vowels = traits._replace(harmony=OTHER), frozenset([OTHER])
        key = traits, counts, vowels
        if key not in self._checking:
            state = self._checking[key] = self.builder.state()
            if traits.syllables in counts and traits.harmony in vowels:
                self.builder.final(state)
            for letter in self.letters:
                target = self.checking(traits.after(letter, self.sounds), counts, vowels)
                if target is not None:
                    self.builder.arc(state, label_of(letter), label_of(letter), target)
        return self._checking[key]
