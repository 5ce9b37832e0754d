"""own-rules.txt: the user's rules, whose headers may name cells where learned ones name stems.

Learning names the stems anew each time, so `[end N;DAT;SG]` says "the stem of that cell". If other
cells share this stem, the cell gets a *twin* of it, which has the same rules and the user's too:

    DAT;SG = N;NOM-SG + a        becomes        DAT;SG = N;NOM-SG;~1 + a
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import Line, Place
from fstrules.grammar.stems.endings import HIDDEN, LEMMA, STEM, Endings, is_stem_parent, slot_of
from fstrules.grammar.stems.rules import STAGES, slots_with


def stems_by_header(
    lines: Iterable[Line], endings: Endings, slots: Sequence[str]
) -> dict[Place, set[str]]:
    """The stem slots that each header of a stage means. `endings` gains the twins."""
    all_cells = [slot for slot in endings.recipes if HIDDEN not in slot]
    scopes: dict[Place, set[str]] = {}
    for number, (place, names) in enumerate(stage_headers(lines).items(), 1):
        stems, cells = named_by(names, place, all_cells, slots)
        scopes[place] = stems | _own_stems(cells, f"{HIDDEN}{number}", endings)
        if not scopes[place]:
            raise place.error(
                f"{names[0]} is made from the lemma itself, and has no stem to change"
            )
    for scope in scopes.values():
        # A twin's name is its stem's and one more tag. The user's earlier rules hold for it too.
        scope.update(
            [t for t in twin_stems(endings) if any(t.startswith(f"{s};{HIDDEN}") for s in scope)]
        )
    return scopes


def stage_headers(lines: Iterable[Line]) -> dict[Place, tuple[str, ...]]:
    return {n.header_place: n.header[1:] for n in lines if n.header[0] in STAGES and n.header[1:]}


def named_by(
    names: Iterable[str], place: Place, cells: Sequence[str], slots: Sequence[str]
) -> tuple[set[str], set[str]]:
    """The stem slots and the cells of a header. A cell's whole name wins over a stem's."""
    named_stems, named_cells = set[str](), set[str]()
    for name in names:
        whole = [c for c in slots_with(name, cells) if c.count(";") == name.count(";") > 0]
        if not whole and (stems := slots_with(name, slots)):
            named_stems.update(stems)
        elif found := whole or slots_with(name, cells):
            named_cells.update(found)
        else:
            raise place.error(f"no cell or stem has {name}{suggestion(name, [*cells, *slots])}")
    return named_stems, named_cells


def twin_stems(endings: Endings) -> list[str]:
    return [slot_of(twin) for twin in endings.twins if is_stem_parent(twin)]


def _own_stems(cells: set[str], tag: str, endings: Endings) -> set[str]:
    """Stems that only these cells, and those made from them, are built on."""
    recipes = endings.recipes

    @cache
    def stems_under(slot: str) -> frozenset[str]:
        """Those that it reaches without passing one of the cells."""
        parents = (r.parent for r in recipes.get(slot, ()) if r.parent not in cells)
        return (
            frozenset([slot])
            if is_stem_parent(slot)
            else frozenset().union(*map(stems_under, parents))
        )

    others = (slot for slot in recipes if slot not in cells and HIDDEN not in slot)
    shared = frozenset().union(*map(stems_under, others))
    own = {stem for cell in cells for stem in stems_under(cell)} - shared

    @cache
    def twin_of(slot: str) -> str:
        if slot in (LEMMA, STEM, *cells) or shared.isdisjoint(stems_under(slot)):
            return slot
        endings.twins[twin := f"{slot};{tag}"] = slot
        if is_stem_parent(slot):
            own.add(twin)
        else:
            recipes[twin] = [replace(each, parent=twin_of(each.parent)) for each in recipes[slot]]
            next(c for c in endings.classes.values() if slot in c.slots).slots.append(twin)
        return twin

    for cell in sorted(cells):
        recipes[cell] = [replace(each, parent=twin_of(each.parent)) for each in recipes[cell]]
    return set(map(slot_of, own))
