"""Strings of letters and sound classes, and the edits that rules make."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple, cast

from fstrules.grammar.context import WORD_EDGE, Expression, Syntax, read_expression
from fstrules.grammar.context import Sound as Sound
from fstrules.grammar.expansion import MAX_EXPANSIONS, expansions
from fstrules.grammar.notation import EDGE, EMPTY, Place
from fstrules.grammar.sounds import Sounds

NO_FORM = "*"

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


class PatternReader:
    """Reads the parts of rules. Most parts recur, so each is parsed once."""

    def __init__(self, sounds: Sounds) -> None:
        self._sounds = sounds
        self._known: dict[tuple[str, int], Expression] = {}

    def read(self, texts: Sequence[str], place: Place, version: int) -> list[tuple[Pattern, ...]]:
        """Each way to read the parts of one rule as strings of single letters and classes."""
        parts = [self.expression(text, place, version) for text in texts]
        # This syntax has no sets of letters.
        return cast(list[tuple[Pattern, ...]], expansions(parts, self._sounds, place))

    def expression(self, text: str, place: Place, version: int) -> Expression:
        if (text, version) not in self._known:
            syntax = Syntax({EDGE: WORD_EDGE}, has_operators=version >= 2)
            written = "" if text == EMPTY else text
            self._known[text, version] = read_expression(written, syntax, self._sounds, place)
        return self._known[text, version]


def read_pattern(text: str, sounds: Sounds, place: Place) -> Pattern:
    """A pattern without alternatives, in which a class is one of its single letters."""
    single = Sounds(sounds.subclasses, sounds.letters)
    [(pattern,)] = PatternReader(single).read([text], place, version=1)
    refuse_edges(pattern, place)
    return pattern


def refuse_edges(pattern: Pattern, place: Place) -> None:
    if Sound(WORD_EDGE) in pattern:
        raise place.error(f"{EDGE} can only open the left context or close the right one")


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
    if prod(map(len, choices.values())) > MAX_EXPANSIONS:
        raise place.error(f"the classes left of -> stand for over {MAX_EXPANSIONS} strings")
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
