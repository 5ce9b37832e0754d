"""The hierarchy of sound classes."""

import re
from dataclasses import dataclass
from functools import cached_property

from fstrules.grammar.notation import Line, escape, read_lines, unescape

SOUNDS_FILE = "sounds.txt"
ANY = "Z"
VOWELS = "W"
CONSONANTS = "C"

_CLASS_NAME = re.compile("[A-Z]")


@dataclass(frozen=True)
class Sounds:
    """Classes by name. `Z` is the root, and also covers every letter that no class lists."""

    subclasses: dict[str, tuple[str, ...]]
    letters: dict[str, frozenset[str]]

    @cached_property
    def vowels(self) -> frozenset[str]:
        return self.letters.get(VOWELS, frozenset())

    def lineage(self, letter: str) -> tuple[str, ...]:
        """The classes of a letter from the root down; where they overlap, the first listed."""
        names = [ANY]
        while below := [n for n in self.subclasses[names[-1]] if letter in self.letters[n]]:
            names.append(below[0])
        return tuple(names)

    def parent(self, name: str) -> str | None:
        return next((above for above, below in self.subclasses.items() if name in below), None)

    def text(self) -> str:
        lines = []
        for name, below in self.subclasses.items():
            own = self.letters[name].difference(*(self.letters[other] for other in below))
            if below or own:
                lines.append(" ".join([name, "=", *below, *map(escape, sorted(own))]) + "\n")
        return "".join(lines)


def read_sounds(text: str, path: str) -> Sounds:
    lines: dict[str, Line] = {}
    for line in read_lines(text, path):
        name = line.fields[0]
        if len(line.fields) < 3 or line.fields[1] != "=" or not _CLASS_NAME.fullmatch(name):
            raise line.place.error("expected a class such as 'W = a e i', named by one of A-Z")
        if name in lines:
            raise line.place.error(f"class {name} is already on line {lines[name].place.line}")
        lines[name] = line

    subclasses: dict[str, tuple[str, ...]] = {}
    letters: dict[str, frozenset[str]] = {}

    def expand(name: str, above: tuple[str, ...]) -> frozenset[str]:
        if name in letters:
            return letters[name]
        place, members = lines[name].place, lines[name].fields[2:]
        subclasses[name] = tuple(member for member in members if _CLASS_NAME.fullmatch(member))
        found: set[str] = set()
        for member in members:
            if member not in subclasses[name]:
                if len(unescape(member)) != 1:
                    raise place.error(f"{member} is not one letter; put spaces between letters")
                found.add(unescape(member))
            elif member in (*above, name, ANY):
                raise place.error(f"class {member} would contain itself")
            elif member not in lines:
                raise place.error(f"no class {member} is defined; the letter is written \\{member}")
            else:
                found |= expand(member, (*above, name))
        letters[name] = frozenset(found)
        return letters[name]

    for name in lines:
        expand(name, ())
    placed = {ANY}.union(*subclasses.values())
    roots = subclasses.pop(ANY, ()) + tuple(name for name in lines if name not in placed)
    letters[ANY] = frozenset().union(*letters.values())
    return Sounds({ANY: roots, **subclasses}, letters)
