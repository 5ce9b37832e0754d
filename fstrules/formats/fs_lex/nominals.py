"""The paradigms of nouns, adjectives, numerals and pronouns: types 0 to 26."""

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

LISTED_TYPE = 0
_KASI_TYPE = 15
_LONG_VOWEL_TYPE = 26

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
# `+n` counts how many of these a short plural stem takes.
_SHORT_PLURAL_ENDINGS = {
    "Pl;Ill": "sse", "Pl;Ine": "s", "Pl;Ela": "st", "Pl;All": "le", "Pl;Ade": "l", "Pl;Abl": "lt",
    "Pl;Tra": "ks", "Pl;Trm": "ni", "Pl;Ess": "na", "Pl;Abe": "ta", "Pl;Com": "ga",
}  # fmt: skip
# How many of them endings.txt puts on each kind of short plural stem.
_I_PLURAL_CASES, _VOWEL_PLURAL_CASES = 9, 7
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
    lemma = citation(written[1 if written[0] == NO_FORM and written[1:] else 0])
    exceptions = dict(line.exceptions)
    no_plural = exceptions.pop("PL", None) is not None or inflection.only_number == "SG"
    _apply_exceptions(cells, exceptions)
    if nominatives := exceptions.get("SG.N"):
        # A name such as Peugeot has an apostrophe in its stem only.
        lemma = lemma if lemma.replace("#", "") in texts(nominatives) else nominatives[0].text
    forms = _slots(cells)
    if no_plural:
        forms = {slot: found for slot, found in forms.items() if not slot.startswith("Pl;")}
        forms |= dict.fromkeys(("N;PlGen", *_PLURAL_SLOTS), ())
    elif inflection.only_number == "PL":
        genitive = written[int(_TYPES[inflection.type].genitive)]
        lemma = citation(genitive.partition("[")[0]) + "d"
        forms |= dict.fromkeys(("Sg;Nom", "Sg;Par", "~ShortIll", "N;Ill"), ())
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
    elif inflection.type == _LONG_VOWEL_TYPE and not old:
        pass  # Plural i needs a long vowel that shortens: puu, puid.
    elif type_.i_plural and cases:
        cells["~IPlural"] = [
            Form(stem.removesuffix(old) + new if stem.endswith(old) else stem, "i")
            for stem in stems_of(cells["Sg;Gen"])
        ]
        _limit_short_plural(cells, "~IPlural", cases, _I_PLURAL_CASES)
    elif cases:
        cells["~VowelPlural"] = make(f"{type_.genitive}-+V")
        _limit_short_plural(cells, "~VowelPlural", cases, _VOWEL_PLURAL_CASES)
    return cells


def _limit_short_plural(cells: Cells, slot: str, cases: int, usual_cases: int) -> None:
    """Spell out the cells where a word's short plural reaches more or less far than usual."""
    endings = list(_SHORT_PLURAL_ENDINGS.items())
    for cell, ending in endings[min(cases, usual_cases) : max(cases, usual_cases)]:
        stems = cells["Pl;Gen"] + (cells[slot] if cases > usual_cases else [])
        cells[cell] = [Form(stem, ending) for stem in texts(stems)]


def _apply_exceptions(cells: Cells, exceptions: dict[str, list[Form]]) -> None:
    for name, forms in exceptions.items():
        if name not in _CELLS:
            raise FstrulesError(f"no cell is called ${name}$")
        cells[_CELLS[name]] = forms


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
