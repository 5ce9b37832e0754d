"""How the cells of each word class are put together from stems, affixes and tables of rules.

In go the lines of endings.txt; out come the recipes of each slot. Under `[words N]`, the line
`PL = N;PL + s` is a recipe whose parent is the stem `N;PL`, and whose one affix is *s*.
"""

import math
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import EMPTY, Line, Place, split_count, unescape
from fstrules.grammar.stems.patterns import NO_FORM
from fstrules.grammar.stems.positions import expand_positions

ENDINGS_FILE = "endings.txt"
LEMMA = "lemma"
STEM = "stem"
# Starts the name of a slot that others build on, but that is no cell.
HIDDEN = "~"
# The word class of a table that names none. Slots start with it, and analyses leave it out.
NO_CLASS = EMPTY
# In the remark of a learned line that makes cells which the table lacked.
BY_ANALOGY = "by analogy"
# Slots are made by recursion through their parents, so their nesting is limited.
MAX_DEPTH = 20

# The sections that only list names.
LISTS = ("stems", "compounds", "closed", "inherent")

_STEM_MARK = f"{STEM} "
_TABLE = re.compile(r"\{(\S+)\}")
_PARTICLE = re.compile(r"<(\S+)>")


@dataclass(frozen=True, order=True)
class Affix:
    """Plain letters, or the name of a table of rules."""

    text: str
    is_table: bool = False
    is_prefix: bool = False


@dataclass(frozen=True)
class Recipe:
    """One way to make a slot: a parent slot, and affixes in the order in which they apply."""

    parent: str
    affixes: tuple[Affix, ...]
    cost: float
    line: Line
    # The first affix is a prefix table, and what it takes off follows the form as a word.
    moves_particle: bool = False


class DerivedLemma(NamedTuple):
    """What `as N = Sg;Nom` says: the form in that slot is also a lemma of the class N."""

    word_class: str
    slot: str


@dataclass
class WordClass:
    name: str
    citation: str = ""
    # Full slot names. A parent is one of these, a stem slot, LEMMA or STEM.
    slots: list[str] = field(default_factory=list)
    # Set if one of its forms is a lemma of another class too.
    also: DerivedLemma | None = None

    @property
    def family(self) -> str:
        """The first tag of its name: A for the class A;Comp."""
        return self.name.split(";")[0]


@dataclass
class Endings:
    classes: dict[str, WordClass] = field(default_factory=dict)
    recipes: dict[str, list[Recipe]] = field(default_factory=dict)
    clitics: dict[str, list[Recipe]] = field(default_factory=dict)
    shown_stems: list[str] = field(default_factory=list)
    compounding: list[str] = field(default_factory=list)
    # First tags that only listed words have.
    closed: list[str] = field(default_factory=list)
    # Starts of cells, such as N;FEM, of which a lemma has only its own.
    inherent: list[str] = field(default_factory=list)
    # The cells that repeat the lemma: for each form, the letters around the two copies.
    reduplications: dict[str, list[list[str]]] = field(default_factory=dict)
    # The slots that own_rules.py adds, each with the one that it stands in for.
    twins: dict[str, str] = field(default_factory=dict)

    def families(self) -> list[str]:
        return list(dict.fromkeys(each.family for each in self.classes.values()))

    def cells(self, family: str) -> list[str]:
        """The slots of the classes with this first tag that are words."""
        classes = [each for each in self.classes.values() if each.family == family]
        return [slot for each in classes for slot in each.slots if HIDDEN not in slot]

    def citation(self, family: str) -> str:
        return self.classes[family].citation if family in self.classes else ""

    def first_tags(self, family: str) -> list[str]:
        """What the analyses of a family start with: its name, or else its cells' own first tags."""
        if family != NO_CLASS:
            return [family]
        return list(dict.fromkeys(tag for cell in self.cells(family) for tag in tags_of(cell)[:1]))

    def named(self, tags: str) -> str:
        """The grammar's name for the tags of an analysis, or for some first ones: ε;GEN for GEN."""
        return f"{NO_CLASS};{tags}" if tags.split(";")[0] in self._classless_tags else tags

    @cached_property
    def _classless_tags(self) -> set[str]:
        return set(self.first_tags(NO_CLASS)).difference(self.families())


def tags_of(slot: str) -> tuple[str, ...]:
    """The tags that an analysis shows for a slot or a word class."""
    first, *rest = slot.split(";")
    return tuple(rest if first == NO_CLASS else [first, *rest])


def full_slot(word_class: str, slot: str) -> str:
    """A slot's name from that within its class; ε is the class's tags alone."""
    return word_class if slot in ("ε", "") else f"{word_class};{slot}"


def read_endings(lines: Iterable[Line], stem_slots: Collection[str]) -> Endings:
    endings = Endings()
    written: dict[tuple[str, str], list[Line]] = {}
    clitics: dict[str, list[Line]] = {}
    listed: list[tuple[Line, str]] = []
    for line in expand_positions(list(lines)):
        section, *names = line.header
        if section in LISTS:
            listed += [(line, name) for name in line.fields]
        elif section == "clitics":
            clitics.setdefault(_defined(line), []).append(line)
        elif not names:
            raise line.header_place.error("[words] needs the word classes, as in [words N A]")
        for name in names if section == "words" else ():
            word_class = endings.classes.setdefault(name, WordClass(name))
            if line.fields[0] == "as" and len(line.fields) == 4:
                word_class.also = DerivedLemma(line.fields[1], full_slot(name, line.fields[3]))
                listed += [(line, word_class.also.slot)]
            elif _defined(line) == LEMMA:
                if name != word_class.family:
                    raise line.place.error(f"the lemma is set in [words {word_class.family}]")
                word_class.citation = _citation(line)
            else:
                earlier = written.setdefault((name, line.fields[0]), [])
                earlier[:] = [e for e in earlier if e.header_place == line.header_place] + [line]

    known = {full_slot(*key) for key in written}
    for (name, slot), alternatives in written.items():
        endings.classes[name].slots.append(full_slot(name, slot))
        making = [line for line in alternatives if line.fields[2:] != (NO_FORM,)]
        if copying := [
            line for line in making if line.version >= 3 and line.fields[2:].count(LEMMA) > 1
        ]:
            endings.reduplications[full_slot(name, slot)] = list(map(_around_lemmas, copying))
            making = [line for line in making if line not in copying]
        recipes = [_recipe(line, name, slot, known, stem_slots) for line in making]
        endings.recipes[full_slot(name, slot)] = _weighed(recipes)
    for tag, alternatives in clitics.items():
        suffixes = [_affixes(_parts(line), line.place, False) for line in alternatives]
        recipes = [Recipe("", s, 0.0, line) for s, line in zip(suffixes, alternatives, strict=True)]
        endings.clitics[tag] = _weighed(recipes)
    lists: dict[str, tuple[Collection[str], list[str]]] = {
        "stems": (stem_slots, endings.shown_stems),
        "compounds": (known, endings.compounding),
        "closed": (endings.families(), endings.closed),
        "inherent": ({";".join(slot.split(";")[:2]) for slot in known}, endings.inherent),
        "words": (known, []),
    }
    for line, name in listed:
        choices, chosen = lists[line.header[0]]
        if name not in choices:
            raise line.place.error(f"{name} is not defined{suggestion(name, list(choices))}")
        chosen.append(name)
    _refuse_cycles(endings.recipes)
    return endings


def stem_parent(slot: str) -> str:
    """A stem slot as a parent; a cell of the same name is a different thing."""
    return _STEM_MARK + slot


def is_stem_parent(name: str) -> bool:
    return name.startswith(_STEM_MARK)


def slot_of(name: str) -> str:
    """The slot's own name, whether or not it is given as a stem parent."""
    return name.removeprefix(_STEM_MARK)


def _defined(line: Line) -> str:
    if len(line.fields) < 3 or line.fields[1] != "=":
        raise line.place.error("expected a line such as 'Sg;Ade = Sg;Gen + l'")
    return line.fields[0]


def _parts(line: Line) -> list[str]:
    fields = split_count(line)[0][2:]
    if len(fields) % 2 == 0 or set(fields[1::2]) - {"+"}:
        raise line.place.error("the parts right of = are joined by +, with spaces around it")
    return fields[::2]


def _citation(line: Line) -> str:
    parts = _parts(line)
    if parts[0] != STEM or len(parts) > 2:
        raise line.place.error("expected 'lemma = stem + ending'")
    return "".join(map(unescape, parts[1:]))


def _around_lemmas(line: Line) -> list[str]:
    """`lemma + - + lemma + nya` gives nothing, a hyphen and nya."""
    letters = [""]
    for part in _parts(line):
        if part == LEMMA:
            letters.append("")
        elif (affix := _affixes([part], line.place, False)[0]).is_table:
            raise line.place.error("a line that repeats the lemma can only add plain letters")
        else:
            letters[-1] += affix.text
    return letters


def _affixes(parts: list[str], place: Place, is_prefix: bool) -> tuple[Affix, ...]:
    affixes = []
    for part in parts:
        if table := _TABLE.fullmatch(part):
            affixes.append(Affix(table[1], True, is_prefix))
        elif re.search(r"(?<!\\)[A-Z;{}]", part):
            raise place.error(f"{part} is no slot, and in an affix a capital is written \\A")
        else:
            affixes.append(Affix(unescape(part), False, is_prefix))
    return tuple(affixes)


def _recipe(
    line: Line, word_class: str, slot: str, known: set[str], stem_slots: Collection[str]
) -> Recipe:
    def resolve(part: str) -> str | None:
        if part in (LEMMA, STEM):
            return part
        if part != slot and part != "ε" and full_slot(word_class, part) in known:
            return full_slot(word_class, part)
        if part in stem_slots:
            return stem_parent(part)
        same_family = part.split(";")[0] == word_class.split(";")[0]
        return part if part in known and same_family else None

    parts = _parts(line)
    moved: tuple[Affix, ...] = ()
    if len(parts) > 1 and (particle := _PARTICLE.fullmatch(parts[-1])):
        parts, moved = parts[:-1], (Affix(particle[1], True, True),)
    for at, part in enumerate(parts):
        if parent := resolve(part):
            suffixes = _affixes(parts[at + 1 :], line.place, False)
            prefixes = _affixes(parts[:at][::-1], line.place, True)
            tables = max((n for n, affix in enumerate(suffixes, 1) if affix.is_table), default=0)
            affixes = moved + suffixes[:tables] + prefixes + suffixes[tables:]
            return Recipe(parent, affixes, 0.0, line, bool(moved))
    own = [name.removeprefix(f"{word_class};") for name in sorted(known)]
    hint = suggestion(parts[0], [*own, *stem_slots, LEMMA, STEM])
    raise line.place.error(f"{parts[0]} is no slot of {word_class}{hint}")


def _weighed(recipes: list[Recipe]) -> list[Recipe]:
    counts = [split_count(recipe.line)[1] or 1.0 for recipe in recipes]
    costs = [math.log(sum(counts) / count) for count in counts]
    return [replace(recipe, cost=cost) for recipe, cost in zip(recipes, costs, strict=True)]


def _refuse_cycles(recipes: dict[str, list[Recipe]]) -> None:
    depths: dict[str, int] = {}

    def depth(slot: str, above: tuple[str, ...]) -> int:
        if slot not in depths:
            deepest = 0
            for recipe in recipes.get(slot, ()):
                if recipe.parent in (*above, slot):
                    raise recipe.line.place.error(f"{slot} would be made from itself")
                if len(above) <= MAX_DEPTH:
                    deepest = max(deepest, depth(recipe.parent, (*above, slot)) + 1)
                if max(deepest, len(above)) > MAX_DEPTH:
                    raise recipe.line.place.error(f"slots nest more than {MAX_DEPTH} deep")
            depths[slot] = deepest
        return depths[slot]

    for slot in recipes:
        depth(slot, ())
