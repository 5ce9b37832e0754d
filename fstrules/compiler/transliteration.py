"""A grammar whose rules are in Latin letters, for users who write another script.

In goes a part; out comes one with a factor more at each end. The first spells `ገደለ+V` as
`gedele+V`, and the last writes the result in the script again.
"""

from collections.abc import Sequence
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import inverted, optimized
from fstrules.compiler.product import product
from fstrules.formats.entry import Entry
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
        return part.after(self._romanize).then(self._restore)


def in_latin(entries: list[Entry], script: Transliteration) -> list[Entry]:
    if not script.spellings:
        return entries
    return [
        replace(
            entry,
            lemma=script.romanize(entry.lemma),
            like=script.romanize(entry.like),
            forms={slot: tuple(map(script.romanize, each)) for slot, each in entry.forms.items()},
        )
        for entry in entries
    ]


def in_both_scripts(compiled: Compiled, transliteration: Transliteration) -> Compiled:
    """Analysers and generators take either script. What serves the `rewriter` stays in Latin."""
    if not transliteration.spellings:
        return compiled
    script = Script(transliteration, compiled.alphabet)
    keys = {
        key: script.both(parts) if key.endswith(("analyzer", "generator")) else parts
        for key, parts in compiled.keys.items()
    }
    listed = compiled.listed
    if listed and len(listed.arcs):
        lemmas = product(script.both([Part((Factor("listed", listed),))]))
        listed = Machine.from_fst(optimized(lemmas.to_fst().project("input")))
    return replace(compiled, keys=keys, listed=listed)


def _romanizer(transliteration: Transliteration, alphabet: Alphabet) -> Machine:
    """Symbols that are neither of the script nor in its spellings pass through."""
    builder = Builder()
    builder.final(0)
    # All syllables with one vowel share the state that writes it.
    writing = builder.writer()
    for letter, spelling in transliteration.spellings.items():
        first, *rest = alphabet.spell(spelling)
        builder.arc(0, alphabet.label(letter), first, writing(rest, 0))
    in_table = {*transliteration.spellings, *"".join(transliteration.spellings.values())}
    others = (label for symbol, label in alphabet.labels.items() if symbol not in in_table)
    builder.copies(0, (label for label in others if label != UNKNOWN), 0)
    return builder.machine()
