"""A transducer over Latin letters, in the users' script."""

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import FIRST_LONG_LABEL
from fstrules.formats.transliteration import Transliteration


def in_script(fst: pynini.Fst, script: Transliteration, alphabet: Alphabet) -> pynini.Fst:
    """Rewrite both sides. Read backwards, a vowel comes first, so nothing need be guessed."""
    builder = Builder()
    builder.final(0)
    states = {"": 0}
    for letter, spelling in script.spellings.items():
        for start in reversed(range(1, len(spelling))):
            if spelling[start:] not in states:
                source = states[spelling[start + 1 :]]
                states[spelling[start:]] = builder.path(source, [ord(spelling[start])], [])
        builder.arc(states[spelling[1:]], ord(spelling[0]), ord(letter), 0)
    in_table = set("".join([*script.spellings, *script.spellings.values()]))
    for symbol, label in alphabet.labels.items():
        if label >= FIRST_LONG_LABEL or (len(symbol) == 1 and symbol not in in_table):
            builder.arc(0, label, label, 0)
    restore = builder.fst().arcsort("ilabel")

    fst = pynini.reverse(fst, False)
    for _ in range(2):
        fst = pynini.compose(fst, restore).invert()
    return pynini.reverse(fst, False)
