"""The paradigms of nouns, adjectives, numerals and pronouns: types 0 to 26.

In goes a line with one of its inflection types, and out come the slots that endings.txt builds on.
`s<epp s<eppa sepa` of type 22 gives N;Gen=sepa, Sg;Par=seppa, Pl;Gen=seppade and so on. Where the
notation leaves room, the forms are those that Vabamorf's own synthesiser makes.
"""

from typing import NamedTuple

from fstrules.formats.entry import Forms
from fstrules.formats.errors import FstrulesError
from fstrules.formats.fs_lex.notation import (
    NO_FORM,
    Form,
    Inflection,
    Line,
    citation,
    read_forms,
    stems_of,
    texts,
)

# The type whose entries list every cell.
LISTED_TYPE = 0
# Types named by their model words.
_UUS_TYPE = 14
_KASI_TYPE = 15
_HEIN_TYPE = 23
_PUU_TYPE = 26

_CASES = {
    "N": "Nom", "G": "Gen", "P": "Par", "ILL": "Ill", "IN": "Ine", "EL": "Ela", "ALL": "All",
    "AD": "Ade", "ABL": "Abl", "TR": "Tra", "TER": "Trm", "ES": "Ess", "AB": "Abe", "KOM": "Com",
}  # fmt: skip
_SINGULAR = [f"Sg;{case}" for case in _CASES.values()]
_PLURAL = [f"Pl;{case}" for case in _CASES.values()]
_CELLS = {"ADT": "~ShortIll"} | {
    f"{number.upper()}.{name}": f"{number};{case}"
    for number in ("Sg", "Pl")
    for name, case in _CASES.items()
}
# The cases that are built on a genitive. `+n` counts how many of them a short plural stem takes.
_CASE_ENDINGS = {
    "Ill": "sse", "Ine": "s", "Ela": "st", "All": "le", "Ade": "l", "Abl": "lt", "Tra": "ks",
    "Trm": "ni", "Ess": "na", "Abe": "ta", "Com": "ga",
}  # fmt: skip
# How many of them endings.txt puts on each kind of short plural stem.
_USUAL_CASES = {"~IPlural": 9, "~VowelPlural": 7}
_STEM_SLOTS = {"N;Gen": "Sg;Gen", "N;Par": "Sg;Par", "N;Ill": "~ShortIll", "N;PlGen": "Pl;Gen"}
_PLURAL_SLOTS = ("Pl;Nom", "Pl;Gen", "~IPlural", "~VowelPlural", "~StemPlPar")
_SLOTS = ("Sg;Gen", "Sg;Par", "~ShortIll", *_PLURAL_SLOTS)

Cells = dict[str, list[Form]]


class _Type(NamedTuple):
    """Recipes such as `2+de`: a stem by its position, and an ending; `-` drops a last letter.

    `V` is the entry's plural vowel. `i_plural` tells whether the genitive takes plural i.
    """

    genitive: str
    partitive: str
    plural_genitive: str
    short_illative: str = ""
    plural_partitive: str = ""
    i_plural: bool = False


_TYPES = {
    1: _Type("0", "0+t", "0+te", i_plural=True),
    2: _Type("1", "1+t", "1+te", i_plural=True),
    3: _Type("1", "1+t", "1+te", i_plural=True),
    4: _Type("1", "0+t", "1+te", i_plural=True),
    5: _Type("1", "0+t", "1+te", i_plural=True),
    6: _Type("1", "0+t", "0+te", i_plural=True),
    7: _Type("1", "0+t", "0+te", i_plural=True),
    8: _Type("1", "0+t", "0+de", i_plural=True),
    9: _Type("1", "0+t", "0+te", i_plural=True),
    10: _Type("1", "2+t", "2+te", i_plural=True),
    11: _Type("1", "0+t", "0+te", "0+se", "1-+V"),
    12: _Type("1", "2+t", "2+te", "2+se", "1-+V"),
    13: _Type("1", "0+t", "2+te", "", "0+V"),
    14: _Type("1", "2+t", "3+te", "", "0+V"),
    15: _Type("1", "2+tt", "3+te", "2+tte", "0"),
    16: _Type("0", "0+t", "0+de", "1", "0-+V 0+sid"),
    17: _Type("0", "0", "0+de", "1", "0-+V 0+sid"),
    18: _Type("1", "0", "0+de", "2", "0-+V 0+sid"),
    19: _Type("1", "1", "1+de", "1", "1-+V 1+sid"),
    20: _Type("1", "1", "1+de", "2", "1+sid"),
    21: _Type("2", "1", "1+de", "3", "1+sid"),
    22: _Type("2", "1", "1+de", "1", "1-+V 1+sid"),
    23: _Type("2", "1", "3+te", "1", "1-+V 1+sid"),
    24: _Type("2", "1", "1+de", "1", "1-+V 1+sid"),
    25: _Type("2", "1", "2-+V 1+de", "1", "1-+V 1+sid"),
    26: _Type("0", "0+d", "0+de", "", "0+sid", i_plural=True),
}


def uninflected_adjective() -> Forms:
    return dict.fromkeys((*_STEM_SLOTS, *_SLOTS), ())


def decline(line: Line, inflection: Inflection) -> tuple[str, Forms]:
    """The lemma and the slots of one type of a nominal."""
    if inflection.type == LISTED_TYPE:
        return _listed(line.stems)
    if inflection.type not in _TYPES:
        raise FstrulesError(f"a nominal cannot be of type {inflection.type}")
    written = line.stems.split()
    if not written:
        raise FstrulesError("the entry has no stem")
    cells = _regular_cells(written, inflection)
    genitives = stems_of(cells["Sg;Gen"])
    lemma = citation(written[1 if written[0] == NO_FORM and written[1:] else 0])
    exceptions = dict(line.exceptions)
    no_plural = exceptions.pop("PL", None) is not None or inflection.only_number == "SG"
    _apply_exceptions(cells, exceptions, inflection)
    if nominatives := exceptions.get("SG.N"):
        # A name such as Peugeot has an apostrophe in its stem only.
        lemma = lemma if lemma.replace("#", "") in texts(nominatives) else nominatives[0].text
    forms = _slots(cells) | {"N;Gen": genitives}
    if "SG.G" in exceptions:
        forms["Sg;Gen"] = texts(cells["Sg;Gen"])
    if no_plural:
        forms = {slot: found for slot, found in forms.items() if not slot.startswith("Pl;")}
        forms |= dict.fromkeys(("N;PlGen", *_PLURAL_SLOTS), ())
    elif inflection.only_number == "PL":
        genitive = written[int(_TYPES[inflection.type].genitive)]
        lemma = citation(genitive.partition("[")[0]) + "d"
        forms |= dict.fromkeys(("Sg;Nom", "Sg;Par", "~ShortIll", "N;Ill"), ())
        forms |= {cell: () for cell in _SINGULAR if cell in forms and cell != "Sg;Gen"}
        forms.setdefault("Sg;Gen", ())
    return lemma, forms


def _regular_cells(written: list[str], inflection: Inflection) -> Cells:
    assert inflection.type is not None
    type_, vowel = _TYPES[inflection.type], inflection.plural_vowel
    stems = [stems_of(read_forms(text)) for text in written]

    def make(recipes: str, optional: bool = False) -> list[Form]:
        forms = []
        for recipe in recipes.split():
            position, (cut, _, ending) = int(recipe[0]), recipe[1:].partition("+")
            if position >= len(stems) and not optional:
                raise FstrulesError(f"type {inflection.type} needs at least {position + 1} stems")
            if position >= len(stems) or (ending == "V" and not vowel):
                continue
            if optional and written[position].startswith("("):
                continue
            ending = vowel if ending == "V" else ending
            forms += [Form(stem[:-1] if cut else stem, ending) for stem in stems[position]]
        return forms

    cells = {
        "Sg;Gen": make(type_.genitive),
        "Sg;Par": make(type_.partitive),
        "~ShortIll": make(type_.short_illative, optional=True),
        "Pl;Gen": make(type_.plural_genitive),
        "~StemPlPar": make(type_.plural_partitive),
        "~IPlural": [],
        "~VowelPlural": [],
    }
    cases = inflection.short_plural_cases
    old, new = inflection.before_plural_i
    if inflection.type == _KASI_TYPE:
        cells["~VowelPlural"] = make("0")
    elif inflection.type == _PUU_TYPE and not old:
        pass  # Plural i needs a long vowel that shortens: puu, puid.
    elif type_.i_plural:
        cells["~IPlural"] = [
            Form(stem.removesuffix(old) + new if stem.endswith(old) else stem, "i")
            for stem in stems_of(cells["Sg;Gen"])
        ]
        if not cases:  # The partitive has plural i even where no other case does.
            stems_for_i = [form.stem for form in cells["~IPlural"] if not form.stem.endswith("i")]
            cells["~StemPlPar"] += [Form(stem, "id") for stem in stems_for_i]
            cells["~IPlural"] = []
    elif cases and inflection.type != _HEIN_TYPE:
        cells["~VowelPlural"] = make(
            "0+V" if inflection.type == _UUS_TYPE else f"{type_.genitive}-+V"
        )
    return cells


def _apply_exceptions(
    cells: Cells, exceptions: dict[str, list[Form]], inflection: Inflection
) -> None:
    """Put in the exceptions, and spell out each cell that endings.txt would then get wrong.

    An exception holds for its own cell, and is no stem for others: silme, but not silmes.
    """
    if unknown := [name for name in exceptions if name not in _CELLS]:
        raise FstrulesError(f"no cell is called ${unknown[0]}$")
    given = {_CELLS[name]: forms for name, forms in exceptions.items()}
    if "Pl;Par" in given:  # The vowel plural goes with the regular partitive.
        cells["~VowelPlural"] = []
    short = "~IPlural" if cells["~IPlural"] else "~VowelPlural"
    usual = _USUAL_CASES[short]
    reach = usual if inflection.type == _KASI_TYPE else inflection.short_plural_cases
    if given or (cells[short] and reach != usual):
        for number, (case, ending) in enumerate(_CASE_ENDINGS.items()):
            if "Sg;Gen" in given:
                shorter = cells["~ShortIll"] if case == "Ill" else []
                cells[f"Sg;{case}"] = shorter + _on(cells["Sg;Gen"], ending)
            cell, on_short = f"Pl;{case}", _on(cells[short], ending) if number < reach else []
            is_unusual = cells[short] and (number < reach) != (number < usual)
            if cell in given:
                given[cell] = given[cell] + on_short
            elif is_unusual or "Pl;Gen" in given:
                cells[cell] = _on(cells["Pl;Gen"], ending) + on_short
    cells.update(given)


def _on(stems: list[Form], ending: str) -> list[Form]:
    return [Form(stem, ending) for stem in texts(stems)]


def _slots(cells: Cells) -> Forms:
    stems = {slot: stems_of(cells[cell]) for slot, cell in _STEM_SLOTS.items()}
    return stems | {slot: texts(forms) for slot, forms in cells.items() if slot != "Sg;Gen"}


def _listed(text: str) -> tuple[str, Forms]:
    names = [*_SINGULAR, "~ShortIll", *_PLURAL]
    written = text.removesuffix(",").split(",")
    if len(written) != len(names):
        raise FstrulesError(f"type {LISTED_TYPE} needs {len(names)} cells, not {len(written)}")
    cells = dict(zip(names, map(read_forms, written), strict=True))
    cells["Sg;Ill"] += cells["~ShortIll"]
    first = next((cell for cell in written if read_forms(cell)), None)
    if first is None:
        raise FstrulesError("the entry has no form")
    return citation(first), uninflected_adjective() | _slots(cells) | {
        "Sg;Gen": texts(cells["Sg;Gen"])
    }
