"""An analyser and a guesser as one transducer, for tools that cannot ask one after the other.

This is their priority union. If the analyser knows only `sepa`, the result gives `sepa` the
analyser's readings alone, and every other word the guesser's.
"""

from collections.abc import Callable
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import united
from fstrules.interop.difference import MOST_ARCS, known_words, without_words
from fstrules.interop.flags import without_flags
from fstrules.interop.reachable import TooLarge

# What each guess costs more in an export, if the guesser cannot be kept from the known words.
# It is far above any real weight, so that a beam of half of it drops just those guesses.
GUESS_COST = 1000.0


def priority_union(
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
