"""The operations of STLearn on phonological patterns: making, extending and generalising.

In goes a pair with the place of its change; out come its patterns, of any width. For *kanna, kana*
the narrowest has only `nn` and `na`, in classes: `(C1C1) : (C1W)`.
"""

from fstrules.grammar.notation import EDGE
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import Pattern, Side, Site, core_letters, is_letter, spell


class Shape:
    """A pair in the alphabet of sound classes, from which its patterns are cut.

    Changing sounds take their narrowest class, or stay letters if `spelled`. Context takes its
    widest class below the root.
    """

    def __init__(self, site: Site, sounds: Sounds, *, spelled: bool = False) -> None:
        start, end = span = site.span
        self.letters = core_letters(site, span)
        core = tuple(map(spell, self.letters)) if spelled else _mark_equal(self.letters, sounds)
        self._sides = []
        for word, own_core in (site.stem, core[: end - start]), (site.variant, core[end - start :]):
            names = (*(sounds.lineage(letter)[:2][-1] for letter in word), EDGE)
            self._sides.append(Side((EDGE, *names[:start]), own_core, names[end:]))
        self.left_room = start + 1
        self.right_room = max(len(side.right) for side in self._sides)

    def pattern(self, left: int, right: int) -> Pattern:
        """The pattern extended by so many sounds to each side, as far as the words reach."""
        first = max(self.left_room - left, 0)
        return Pattern(*(Side(s.left[first:], s.core, s.right[:right]) for s in self._sides))


def generalise(one: Pattern, other: Pattern, sounds: Sounds) -> Pattern | None:
    """The common pattern of two complement patterns; None if they are not complement."""
    parts, other_parts = (*one.stem, *one.variant), (*other.stem, *other.variant)
    if list(map(len, parts)) != list(map(len, other_parts)):
        return None
    rows = [list(zip(*pair, strict=True)) for pair in zip(parts, other_parts, strict=True)]
    differences = [(mine, theirs) for row in rows for mine, theirs in row if mine != theirs]
    if len(set(differences)) != 1:
        return None
    mine, theirs = differences[0]
    if is_letter(mine) or is_letter(theirs):
        return None
    # An indexed element is one element however often it stands, and changes everywhere at once.
    occurrences = sum(part.count(mine) for part in parts) if mine[1:] else 1
    parent = sounds.parent(mine[0])
    if len(differences) != occurrences or mine[1:] != theirs[1:]:
        return None
    if parent is None or parent != sounds.parent(theirs[0]):
        return None
    merged = [tuple(a if a == b else parent + a[1:] for a, b in row) for row in rows]
    return Pattern(Side(*merged[:3]), Side(*merged[3:]))


def _mark_equal(letters: tuple[str, ...], sounds: Sounds) -> tuple[str, ...]:
    names = [sounds.lineage(letter)[-1] if letter else EDGE for letter in letters]
    elements = []
    for letter, name in zip(letters, names, strict=True):
        kin = [other for other, its_name in zip(letters, names, strict=True) if its_name == name]
        index = list(dict.fromkeys(kin)).index(letter) + 1
        elements.append(f"{name}{index}" if letter and len(kin) > 1 else name)
    return tuple(elements)
