"""The factor that reads capitalised and upper-case words: `Sepale` and `SEPALE` as `sepale`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Factor, Part, Source
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY

# Small enough that a common word beats a rare name, at the start of a sentence.
LOWERING_COST = 0.5
UPPER_CASE_COST = 1.0


def capitals(letters: Iterable[str]) -> dict[int, int]:
    """The label of the capital of each letter that has one."""
    return {
        ord(letter): ord(letter.upper())
        for letter in letters
        if len(letter.upper()) == 1 and letter.upper() != letter
    }


def in_any_case(
    parts: Iterable[Part], capital: Mapping[int, int], alphabet: Alphabet
) -> list[Part]:
    if not capital:
        return list(parts)
    exact, guessing = (
        _any_case(capital, alphabet, keeps_capitals) for keeps_capitals in (True, False)
    )
    return [
        replace(part, factors=(guessing if part.source == Source.GUESS else exact, *part.factors))
        for part in parts
    ]


def _any_case(capital: Mapping[int, int], alphabet: Alphabet, keeps_capitals: bool) -> Factor:
    """A word as it is, with a small first letter, or lowered from upper case.

    With `keeps_capitals`, any letter of a word in upper case may stay a capital (MCDONALD). That is
    for a lexicon to choose from; a guesser would give every mixture.
    """
    builder = Builder()
    copying = builder.state()
    builder.final(copying)
    builder.copies(copying, [*alphabet.letters(), IDENTITY], copying)
    builder.arc(0, EPSILON, EPSILON, copying)
    for small, large in capital.items():
        builder.arc(0, large, small, copying, LOWERING_COST)
    upper = _add_upper_case(builder, capital, alphabet)
    if keeps_capitals:
        builder.copies(upper, sorted(set(capital.values())), upper)
    return Factor("case", builder.machine())


def upper_case(capital: Mapping[int, int], alphabet: Alphabet) -> Factor:
    """Only words in upper case. It has one loop, since each would make a copy of the guesser."""
    builder = Builder()
    _add_upper_case(builder, capital, alphabet)
    return Factor("uppercase", builder.machine())


def small_first(capital: Mapping[int, int], alphabet: Alphabet) -> Factor:
    """Only capitalised words, for rules that would not know the capital as one of their sounds."""
    builder = Builder()
    copying = builder.state()
    builder.final(copying)
    builder.copies(copying, [*alphabet.letters(), IDENTITY], copying)
    for small, large in capital.items():
        builder.arc(0, large, small, copying, LOWERING_COST)
    return Factor("smallfirst", builder.machine())


def _add_upper_case(builder: Builder, capital: Mapping[int, int], alphabet: Alphabet) -> int:
    """Add the state that lowers every capital, and reads no small letter."""
    state = builder.state()
    builder.arc(0, EPSILON, EPSILON, state)
    builder.final(state, UPPER_CASE_COST)
    caseless = set(alphabet.letters()) - {*capital, *capital.values()}
    builder.copies(state, [*sorted(caseless), IDENTITY], state)
    for small, large in capital.items():
        builder.arc(state, large, small, state)
    return state
