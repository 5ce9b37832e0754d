"""Acceptors for the tokens that no list can hold: numbers, capitals, punctuation."""

import string

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY

PUNCTUATION = string.punctuation + "«»‘’‚“”„–—−…·•§°€£×"
# Every archive knows these, so that it can tell them from letters.
COMMON_SYMBOLS = string.ascii_letters + string.digits + PUNCTUATION + " "
# As in 3,14 and 12:30 and 1 000.
_INSIDE_NUMBERS = ".,:/-–— "
# The longer a word in capitals, the likelier that it is an ordinary word. The last cost repeats.
_CAPITAL_COSTS = (1.5, 1.5, 2.0, 3.5)
# Each letter of a <word>, which any word matches: about what a guessed letter costs.
_LETTER_COST = 2.0


def token_acceptor(
    kind: str, builder: Builder, start: int, alphabet: Alphabet, letters: list[int]
) -> int:
    """Add the paths of a kind of token from `start`, and return the state in which they end."""
    end, inside, digits = builder.state(), builder.state(), alphabet.spell(string.digits)
    letters = [label for label in letters if chr(label).isalpha()]
    if kind == "<number>":
        builder.copies(start, alphabet.spell("+-−"), inside)
        builder.copies(end, alphabet.spell(_INSIDE_NUMBERS), inside)
        for state in (start, inside, end):
            builder.copies(state, digits, end)
        closed = builder.state()
        builder.copies(end, [EPSILON, *alphabet.spell(".%")], closed)
        return closed
    if kind == "<capitals>":
        upper = [label for label in letters if chr(label).isupper()]
        builder.copies(start, upper, inside)
        for cost in _CAPITAL_COSTS:
            longer = builder.state()
            builder.copies(inside, upper + digits, longer, cost)
            builder.arc(longer, EPSILON, EPSILON, end)
            inside = longer
        builder.copies(inside, upper + digits, inside, _CAPITAL_COSTS[-1])
    elif kind == "<punctuation>":
        for state in (start, end):
            builder.copies(state, alphabet.spell(PUNCTUATION), end)
    else:
        for state in (start, inside, end):
            builder.copies(state, [*letters, *digits, IDENTITY], end, _LETTER_COST)
        builder.copies(end, alphabet.spell("-.'’"), inside)
    return end
