"""The paradigms of verbs: types 27 to 38, through their 13 principal forms.

In goes a line with one of its inflection types, and out come the slots that endings.txt builds on.
`<õppi[MA õpi[B` of type 28 gives V;Prs=õpi, ~Inf=õppid, ~Ips=õpit and so on.
"""

from typing import NamedTuple

from fstrules.formats.entry import Forms
from fstrules.formats.errors import FstrulesError
from fstrules.formats.fs_lex.notation import (
    PRINCIPAL_MARK,
    Form,
    Inflection,
    Line,
    citation,
    read_forms,
    stems_of,
    texts,
)


class _Principal(NamedTuple):
    """The principal forms, named by their usual endings."""

    ma: list[Form]
    da: list[Form]
    b: list[Form]
    tud: list[Form]
    mata: list[Form]
    v: list[Form]
    s: list[Form]
    gu: list[Form]
    me: list[Form]
    takse: list[Form]
    sin: list[Form]
    sime: list[Form]
    nud: list[Form]


# Each principal form as the position of a listed stem and an ending.
_TYPES = {
    27: "0ma 0da 0b 0tud 0mata 0v 0s 0gu 0me 0takse 0sin 0sime 0nud",
    28: "0ma 0da 1b 1tud 0mata 0v 0s 0gu 1me 1takse 0sin 0sime 0nud",
    29: "0ma 1ta 0b 1tud 0mata 0v 0s 1ku 0me 1takse 0sin 0sime 1nud",
    30: "0ma 1da 0b 1dud 0mata 0v 0s 1gu 0me 1dakse 0sin 0sime 1nud",
    31: "0ma 1da 0b 1dud 0mata 0v 0s 1gu 0me 1dakse 0sin 0sime 1nud",
    32: "0ma 0ta 1b 0tud 0mata 0ev 0is 0ku 1me 0takse 0in 0ime 0nud",
    33: "0ma 0da 1b 0dud 0mata 0ev 0is 0gu 1me 0dakse 0sin 0sime 0nud",
    34: "0ma 0a 1b 2tud 0mata 0ev 0is 0ku 1me 2takse 0sin 0sime 0nud",
    35: "0ma 3a 1b 2tud 0mata 3ev 3is 0ku 1me 2takse 0sin 0sime 0nud",
    36: "0ma 3a 0b 1dud 0mata 0v 1i 2gu 0me 4akse 1in 1ime 2nud",
    37: "0ma 0da 0b 0dud 0mata 0v 0s 1gu 1me 0dakse 0sin 0sime 1nud",
    38: "0ma 2a 0b 0dud 0mata 0v 4i 1gu 1me 3akse 4in 5ime 1nud",
}
# The persons that share the stem of the form in -me: lähme, lähte, lähvad.
_PRESENT_PLURAL = {"Ind;Prs;Pl1": "me", "Ind;Prs;Pl2": "te", "Ind;Prs;Pl3": "vad"}
_CELLS = {
    "o": "Imprt;Sg2",
    "b": "Ind;Prs;Sg3",
    "vad": "Ind;Prs;Pl3",
    "neg": "Neg",
    "neg o": "Ind;Prs;Neg",
    "neg da": "Ind;Prs;4;Neg",
    "neg nud": "PrtPrc;Neg",
    "neg tud": "PrtPrc;4;Neg",
    "neg vat": "Quo;Prs;Neg",
    "neg ks": "Cond;Prs;Neg",
    "neg nuks": "Cond;Prt;Neg",
    "neg me": "Imprt;Pl1;Neg",
    "neg gem": "Imprt;Pl1;Neg",
    "neg ge": "Imprt;Pl2;Neg",
    "neg gu": "Imprt;Sg3;Neg",
}


def conjugate(line: Line, inflection: Inflection) -> tuple[str, Forms]:
    """The lemma and the slots of one type of a verb."""
    written = line.stems.removeprefix(PRINCIPAL_MARK).split()
    cells = [read_forms(text) for text in written]
    if not line.stems.startswith(PRINCIPAL_MARK):
        cells = _regular_principal_forms(cells, inflection.type)
    if len(cells) != len(_Principal._fields):
        raise FstrulesError(f"an irregular verb needs 13 principal forms, not {len(cells)}")
    principal = _Principal(*cells)
    if not principal.ma:
        raise FstrulesError("the verb has no form in -ma")
    return citation(written[0]), _slots(principal) | exceptional_cells(line)


def exceptional_cells(line: Line) -> Forms:
    cells: Forms = {}
    for name, forms in line.exceptions.items():
        if name not in _CELLS:
            raise FstrulesError(f"no cell is called ${name}$")
        cells[_CELLS[name]] = cells.get(_CELLS[name], ()) + texts(forms)
    return cells


def _regular_principal_forms(listed: list[list[Form]], type_: int | None) -> list[list[Form]]:
    if type_ not in _TYPES:
        raise FstrulesError(f"a verb cannot be of type {type_}")
    recipes = [(int(recipe[0]), recipe[1:]) for recipe in _TYPES[type_].split()]
    if (needed := max(recipes)[0] + 1) > len(listed):
        raise FstrulesError(f"type {type_} needs at least {needed} stems")
    return [[Form(form.stem, ending) for form in listed[at]] for at, ending in recipes]


def _slots(principal: _Principal) -> Forms:
    def without(forms: list[Form], ending: str) -> tuple[str, ...]:
        return tuple(text.removesuffix(ending) for text in texts(forms))

    forms = {
        "V;Inf": stems_of(principal.da),
        "V;Prs": stems_of(principal.b),
        "V;Ips": stems_of(principal.tud),
        "~Inf": without(principal.da, "a"),
        "~Imprt": without(principal.gu, "u"),
        "~Active": without(principal.nud, "nud"),
        "~Ips": without(principal.tud, "ud"),
        "~Past": without(principal.sin, "n"),
        "Ind;Prt;Sg3": texts(principal.s),
        "PrsPrc": texts(principal.v),
    }
    if without(principal.takse, "akse") != forms["~Ips"]:
        forms["Ind;Prs;4"] = texts(principal.takse)
    if without(principal.me, "me") != forms["V;Prs"]:
        for cell, ending in _PRESENT_PLURAL.items():
            forms[cell] = tuple(stem + ending for stem in without(principal.me, "me"))
    pasts_in_i = [form for form in principal.s if form.ending == "i"]
    if pasts_in_i and principal.ma[0].stem.endswith("e"):
        forms["~Agent"] = texts(pasts_in_i)  # tegema, tegi, tegija
    return forms
