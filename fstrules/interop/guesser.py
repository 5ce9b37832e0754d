"""A learned grammar behind an analyser, for the words that the analyser lacks."""

from collections.abc import Callable
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compact import united
from fstrules.compiler.machine import Machine
from fstrules.interop.complement import MOST_ARCS, known_words, without_words
from fstrules.interop.explore import TooLarge
from fstrules.interop.flags import without_flags

# What each guess costs more in an export, if the guesser cannot be kept from the known words.
GUESS_COST = 1000.0


def behind(
    known: Machine, guesser: Machine, alphabet: Alphabet, warn: Callable[[str], object]
) -> Machine:
    """One machine in which the guesser answers only the words that `known` does not."""
    try:
        words = known_words(without_flags(known, alphabet, MOST_ARCS))
        guesser = without_words(without_flags(guesser, alphabet, MOST_ARCS), words)
    except TooLarge:
        warn(
            f"too large to keep guesses from known words in exports: there each guess costs "
            f"{GUESS_COST:g} more, so look up with --beam={GUESS_COST / 2:g}; analyze is exact"
        )
        guesser = replace(guesser, finals=guesser.finals + GUESS_COST)
    return united([known, guesser])
