"""The factors that read capitalised and upper-case words: `Sepale` and `SEPALE` as `sepale`.

`capitals` always maps the label of a small letter to that of its capital.
"""

from collections.abc import Iterable, Mapping

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Factor, Part, Source
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.sounds import ANY, Sounds

# The cost of reading a first capital as a small letter. It is small enough that a common word beats
# a rare name at the start of a sentence.
# On the text of EWT, any cost from 0.1 to 1 scores the same.
LOWERING_COST = 0.5
# The cost of lowering a whole word. A word that is listed in capitals pays nothing.
UPPER_CASE_COST = 1.0


def capitals_for(sounds: Sounds, alphabet: Alphabet) -> dict[int, int]:
    """The label of the capital of each letter that has one.

    Where the sounds include capitals, these are letters of their own, and the result is empty.
    """
    if any(letter.isupper() for letter in sounds.letters[ANY]):
        return {}
    return {
        ord(letter): ord(letter.upper())
        for letter in map(chr, alphabet.letters())
        if len(letter.upper()) == 1 and letter.upper() != letter
    }


def in_any_case(
    parts: Iterable[Part], capitals: Mapping[int, int], alphabet: Alphabet
) -> list[Part]:
    if not capitals:
        return list(parts)
    for_words = _any_case(capitals, alphabet, keeps_capitals=True)
    for_guesses = _any_case(capitals, alphabet, keeps_capitals=False)
    return [part.after(for_guesses if part.source == Source.GUESS else for_words) for part in parts]


def _any_case(capitals: Mapping[int, int], alphabet: Alphabet, keeps_capitals: bool) -> Factor:
    """A word as it is, with a small first letter, or lowered from upper case.

    With `keeps_capitals`, any letter of a word in upper case may stay a capital (MCDONALD). That is
    for a lexicon to choose from; a guesser would give every mixture.
    """
    builder = Builder()
    copying = _add_small_first(builder, capitals, alphabet)
    builder.arc(0, EPSILON, EPSILON, copying)
    upper = add_upper_case(builder, capitals, alphabet)
    builder.arc(0, EPSILON, EPSILON, upper)
    if keeps_capitals:
        builder.copies(upper, sorted(set(capitals.values())), upper)
    return Factor("case", builder.machine(), group="case")


def upper_case(capitals: Mapping[int, int], alphabet: Alphabet) -> Factor:
    """Only words in upper case. It has one loop, since each would make a copy of the guesser."""
    builder = Builder()
    upper = add_upper_case(builder, capitals, alphabet)
    # The word starts with a capital, or each word of a script without case would be guessed twice.
    for small, large in capitals.items():
        builder.arc(0, large, small, upper)
    return Factor("uppercase", builder.machine(), group="case")


def small_first(capitals: Mapping[int, int], alphabet: Alphabet) -> Factor:
    """Only capitalised words, for rules that would not know the capital as one of their sounds."""
    builder = Builder()
    _add_small_first(builder, capitals, alphabet)
    return Factor("smallfirst", builder.machine(), group="case")


def _add_small_first(builder: Builder, capitals: Mapping[int, int], alphabet: Alphabet) -> int:
    """Add the arcs that lower a first capital. Returns the state that copies the rest."""
    copying = builder.state()
    builder.final(copying)
    builder.copies(copying, [*alphabet.letters(), IDENTITY], copying)
    for small, large in capitals.items():
        builder.arc(0, large, small, copying, LOWERING_COST)
    return copying


def add_upper_case(builder: Builder, capitals: Mapping[int, int], alphabet: Alphabet) -> int:
    """Add the state that lowers every capital, and reads no small letter."""
    state = builder.state()
    builder.final(state, UPPER_CASE_COST)
    caseless = set(alphabet.letters()) - {*capitals, *capitals.values()}
    builder.copies(state, [*sorted(caseless), IDENTITY], state)
    for small, large in capitals.items():
        builder.arc(state, large, small, state)
    return state
