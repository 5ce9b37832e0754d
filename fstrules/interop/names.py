"""How other tools spell symbols."""

from unicodedata import normalize

from fstrules.compiler.alphabet import Alphabet
from fstrules.formats.symbols import BLANK_NAMES, EPSILON

HFST_EPSILON = "@_EPSILON_SYMBOL_@"
ATT_EPSILON = "@0@"
_EPSILONS = {HFST_EPSILON, ATT_EPSILON, "<eps>", "<epsilon>"}
_ESCAPES = {**{name: blank for blank, name in BLANK_NAMES.items()}, "@_COLON_@": ":"}


def read_symbol(name: str) -> str:
    """The symbol that a name in a foreign file stands for; epsilon is the empty string."""
    if name in _EPSILONS:
        return ""
    for escape, letter in _ESCAPES.items():
        name = name.replace(escape, letter)
    return normalize("NFC", name)


def without_blanks(symbol: str) -> str:
    """A symbol as the text formats need it, which split on white space."""
    return "".join(BLANK_NAMES.get(letter, letter) for letter in symbol)


def symbols_by_label(alphabet: Alphabet) -> dict[int, str]:
    return {EPSILON: "", **{label: symbol for symbol, label in alphabet.labels.items()}}
