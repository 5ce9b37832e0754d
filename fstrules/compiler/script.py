"""A cascade over Latin letters, in the users' script.

In goes a part; out comes one with a factor more at each end. The first spells `ገደለ+V` as
`gedele+V`, and the last writes the result in the script again.
"""

from collections.abc import Sequence
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compact import inverted
from fstrules.compiler.compiled import Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.formats.symbols import UNKNOWN
from fstrules.formats.transliteration import Transliteration


class Script:
    """Make it last, when the alphabet has all tags and all letters that the rules know.

    The script's letters join the alphabet here, so no wildcard of the rules will take them.
    """

    def __init__(self, transliteration: Transliteration, alphabet: Alphabet) -> None:
        self._is_latin = not transliteration.spellings
        romanizer = _romanizer(transliteration, alphabet)
        self._romanize = Factor("romanize", romanizer)
        self._restore = Factor("restore", inverted(romanizer))

    def both(self, parts: Sequence[Part]) -> list[Part]:
        """Each part as it is, and in the script. A word is answered in the script that it has."""
        return [*parts] if self._is_latin else [*parts, *map(self._around, parts)]

    def _around(self, part: Part) -> Part:
        return replace(part, factors=(self._romanize, *part.factors, self._restore))


def _romanizer(transliteration: Transliteration, alphabet: Alphabet) -> Machine:
    """Symbols that are neither of the script nor in its spellings pass through."""
    builder = Builder()
    builder.final(0)
    # The state that still has this text to write. All syllables with one vowel share it.
    owing = {"": 0}
    for letter, spelling in transliteration.spellings.items():
        labels = alphabet.spell(spelling)
        for start in reversed(range(1, len(spelling))):
            if spelling[start:] not in owing:
                state = owing[spelling[start:]] = builder.state()
                builder.path(state, [], [labels[start]], owing[spelling[start + 1 :]])
        builder.arc(0, alphabet.label(letter), labels[0], owing[spelling[1:]])
    in_table = {*transliteration.spellings, *"".join(transliteration.spellings.values())}
    others = (label for symbol, label in alphabet.labels.items() if symbol not in in_table)
    builder.copies(0, (label for label in others if label != UNKNOWN), 0)
    return builder.machine()
