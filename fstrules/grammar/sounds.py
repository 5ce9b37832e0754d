"""The hierarchy of sound classes, as sounds.txt gives it."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import FORMAT, Line, escape, read_lines, unescape

SOUNDS_FILE = "sounds.txt"
ANY = "Z"
VOWELS = "W"
CONSONANTS = "C"
# The vowels that harmony skips. Before format 3, only the short name means them.
NEUTRAL, SHORT_NEUTRAL = "Neutral", "N"

# Room for a letter with several diacritics; more is likely to be letters without their spaces.
MAX_SOUND_LENGTH = 8
# Classes within classes; far below Python's limit on recursion.
MAX_DEPTH = 50

_CLASS_NAME = re.compile(r"[A-Z]|[^\W\d_][\w-]+")


@dataclass(frozen=True)
class Sounds:
    """Classes by name. `Z` is the root, and also covers every letter that no class lists."""

    subclasses: dict[str, tuple[str, ...]]
    # The sounds of one letter, in every class.
    letters: dict[str, frozenset[str]]
    # The sounds of several letters, such as sh, in the classes that have some. Z has none.
    long_sounds: dict[str, frozenset[str]] = field(default_factory=dict)
    version: int = FORMAT

    @cached_property
    def neutral_class(self) -> str:
        return NEUTRAL if NEUTRAL in self.letters and self.version >= 3 else SHORT_NEUTRAL

    @cached_property
    def neutral(self) -> frozenset[str]:
        return self.letters.get(self.neutral_class, frozenset())

    @cached_property
    def vowels(self) -> frozenset[str]:
        return self.letters.get(VOWELS, frozenset())

    @cached_property
    def long_names(self) -> list[str]:
        return [name for name in self.letters if len(name) > 1]

    def members(self, name: str) -> frozenset[str]:
        return self.letters[name].union(self.long_sounds.get(name, ()))

    def lineage(self, letter: str) -> tuple[str, ...]:
        """The one-letter classes of a letter from the root down; of two, the first listed."""
        names = [ANY]
        while below := [n for n in self._short_below(names[-1]) if letter in self.letters[n]]:
            names.append(below[0])
        return tuple(names)

    def parent(self, name: str) -> str | None:
        """The one-letter class above a class."""
        short = (above for above in self.subclasses if len(above) == 1)
        return next((above for above in short if name in self._short_below(above)), None)

    def text(self) -> str:
        lines = []
        for name, below in self.subclasses.items():
            own = self.members(name).difference(*map(self.members, below))
            if below or own:
                lines.append(" ".join([name, "=", *below, *map(escape, sorted(own))]) + "\n")
        return "".join(lines)

    def _short_below(self, name: str) -> list[str]:
        """The nearest subclasses that have one-letter names, as Kuusik's patterns need."""
        below, found, seen = list(self.subclasses[name]), [], set()
        while below:
            each = below.pop(0)
            if len(each) == 1:
                found.append(each)
            elif each not in seen:
                seen.add(each)
                below[:0] = self.subclasses[each]
        return found


def is_class_name(text: str) -> bool:
    return bool(_CLASS_NAME.fullmatch(text)) and text[0].isupper()


def written_class(name: str) -> str:
    """A class as a rule names it."""
    return name if len(name) == 1 else f"{{{name}}}"


def read_sounds(text: str, path: str, version: int = FORMAT) -> Sounds:
    lines = _definitions(text, path, version)
    subclasses: dict[str, tuple[str, ...]] = {}
    members: dict[str, frozenset[str]] = {}

    def expand(name: str, above: tuple[str, ...]) -> frozenset[str]:
        if name in members:
            return members[name]
        line, found = lines[name], set()
        if len(above) > MAX_DEPTH:
            raise line.place.error(f"classes nest more than {MAX_DEPTH} deep")
        fields = [re.sub(r"^\{(.+)\}$", r"\1", each) for each in line.fields[2:]]
        subclasses[name] = tuple(filter(is_class_name, fields))
        for member, written in zip(fields, line.fields[2:], strict=True):
            if member not in subclasses[name]:
                found.add(_sound(written, line))
            elif member in (*above, name, ANY):
                raise line.place.error(f"class {member} would contain itself")
            elif member not in lines:
                hint = suggestion(member, list(lines)) if len(member) > 1 else ""
                advice = hint or f"; as a sound, it is written \\{member}"
                raise line.place.error(f"no class {member} is defined{advice}")
            else:
                found |= expand(member, (*above, name))
        members[name] = frozenset(found)
        return members[name]

    for name in lines:
        expand(name, ())
    placed = {ANY}.union(*subclasses.values())
    roots = subclasses.pop(ANY, ()) + tuple(name for name in lines if name not in placed)
    letters = {name: frozenset(s for s in each if len(s) == 1) for name, each in members.items()}
    letters[ANY] = frozenset().union(*letters.values())
    long_sounds = {name: each - letters[name] for name, each in members.items() if name != ANY}
    long_sounds = {name: each for name, each in long_sounds.items() if each}
    return Sounds({ANY: roots, **subclasses}, letters, long_sounds, version)


def _definitions(text: str, path: str, version: int) -> dict[str, Line]:
    lines: dict[str, Line] = {}
    for line in read_lines(text, path, version):
        name = line.fields[0]
        if version >= 3 and line.fields[1:2] == ("+=",) and name in lines:
            lines[name] = replace(lines[name], fields=lines[name].fields + line.fields[2:])
            continue
        if len(line.fields) < 3 or line.fields[1] != "=" or not is_class_name(name):
            raise line.place.error("expected a class such as 'W = a e i', named with a capital")
        if len(name) > 1 and version < 2:
            raise line.place.error("a longer name than A-Z needs 'format = 2' in grammar.toml")
        if name in lines:
            raise line.place.error(f"class {name} is already on line {lines[name].place.line}")
        lines[name] = line
    return lines


def _sound(written: str, line: Line) -> str:
    sound = unescape(written)
    if not sound or len(sound) > MAX_SOUND_LENGTH:
        raise line.place.error(f"{written} is not one sound; put spaces between sounds")
    if len(sound) > 1 and line.version < 2:
        advice = "put spaces between letters, or set 'format = 2' in grammar.toml"
        raise line.place.error(f"{written} is not one letter; {advice}")
    return sound
