"""Put the affixes around a stem.

In goes a stem with a marker for its prefix and one for its suffix; out comes the underlying word.

    gedl ⟨t-⟩ ⟨-iyalex⟩   to   #t<gedl>iyalex#

Because the prefix is named after the stem, the machine that spells stems need not remember it. That
machine would otherwise be copied for each prefix.
"""

from collections.abc import Iterable

from fstrules.compiler.machine import Builder, Machine
from fstrules.formats.symbols import FIRST_MARKER, IDENTITY
from fstrules.grammar.context import WORD_EDGE
from fstrules.grammar.templates.patterns import STEM_END, STEM_START


class Affixes:
    """Gives each affix a marker when it is first asked for."""

    def __init__(self) -> None:
        self._prefixes: dict[str, int] = {}
        self._suffixes: dict[str, int] = {}

    def markers(self, prefix: str, suffix: str) -> tuple[int, int]:
        return self._marker(self._prefixes, prefix), self._marker(self._suffixes, suffix)

    def machine(self, letters: Iterable[int]) -> Machine:
        """For the affixes asked for so far, around a stem of any letters."""
        builder, copied = Builder(), [*letters, IDENTITY]
        after_stem, end = builder.state(), builder.state()
        builder.final(end)
        for prefix, marker in self._prefixes.items():
            in_stem = builder.branch(0, [], map(ord, WORD_EDGE + prefix + STEM_START))
            builder.copies(in_stem, copied, in_stem)
            builder.arc(in_stem, marker, ord(STEM_END), after_stem)
        for suffix, marker in self._suffixes.items():
            after_suffix = builder.branch(after_stem, [], map(ord, suffix))
            builder.arc(after_suffix, marker, ord(WORD_EDGE), end)
        return builder.machine()

    def _marker(self, markers: dict[str, int], affix: str) -> int:
        return markers.setdefault(affix, FIRST_MARKER + len(self._prefixes) + len(self._suffixes))
