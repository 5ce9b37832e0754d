"""Paradigms by Vabamorf's synthesiser, in the tags of the built-in grammar."""

from estnltk.vabamorf.morf import synthesize

CASES = {
    "Nom": "n", "Gen": "g", "Par": "p", "Ill": "ill", "Ine": "in", "Ela": "el", "All": "all",
    "Ade": "ad", "Abl": "abl", "Tra": "tr", "Trm": "ter", "Ess": "es", "Abe": "ab", "Com": "kom",
}  # fmt: skip
# Our cells, each with Vabamorf's names for it. The short illative is a case of its own there.
NOMINAL_CELLS = {
    f"{number};{case}": [f"{number.lower()} {name}"]
    for number in ("Sg", "Pl")
    for case, name in CASES.items()
} | {"Sg;Ill": ["sg ill", "adt"]}
VERB_CELLS = {
    cell: [name]
    for cell, name in {
        "Sup;Ill": "ma", "Sup;Ine": "mas", "Sup;Ela": "mast", "Sup;Tra": "maks", "Sup;Abe": "mata",
        "Sup;4": "tama", "Inf": "da", "Ger": "des",
        "PrsPrc": "v", "PrsPrc;4": "tav", "PrtPrc": "nud", "PrtPrc;4": "tud",
        "Ind;Prs;Sg1": "n", "Ind;Prs;Sg2": "d", "Ind;Prs;Sg3": "b", "Ind;Prs;Pl1": "me",
        "Ind;Prs;Pl2": "te", "Ind;Prs;Pl3": "vad", "Ind;Prs;4": "takse", "Ind;Prs;4;ConNeg": "ta",
        "Ind;Prt;Sg1": "sin", "Ind;Prt;Sg2": "sid", "Ind;Prt;Sg3": "s", "Ind;Prt;Pl1": "sime",
        "Ind;Prt;Pl2": "site", "Ind;Prt;Pl3": "sid", "Ind;Prt;4": "ti",
        "Cond;Prs;Sg1": "ksin", "Cond;Prs;Sg2": "ksid", "Cond;Prs;Sg3": "ks",
        "Cond;Prs;Pl1": "ksime", "Cond;Prs;Pl2": "ksite", "Cond;Prs;Pl3": "ksid",
        "Cond;Prs;4": "taks", "Cond;Prt;Sg1": "nuksin", "Cond;Prt;Sg2": "nuksid",
        "Cond;Prt;Sg3": "nuks", "Cond;Prt;Pl1": "nuksime", "Cond;Prt;Pl2": "nuksite",
        "Cond;Prt;Pl3": "nuksid", "Cond;Prt;4": "tuks",
        "Imprt;Sg2": "o", "Imprt;Sg3": "gu", "Imprt;Pl1": "gem", "Imprt;Pl2": "ge",
        "Imprt;Pl3": "gu", "Imprt;4": "tagu",
        "Quo;Prs": "vat", "Quo;Prs;4": "tavat", "Quo;Prt": "nuvat",
    }.items()
}  # fmt: skip
PARTS_OF_SPEECH = {
    "N": "SH", "A": "ACU", "Num": "NO", "Pron": "P", "V": "V",
    "Adv": "DX", "Adp": "K", "Conj": "J", "Interj": "I",
}  # fmt: skip


def cells_of(family):
    is_nominal = family in ("N", "A", "Num", "Pron")
    return NOMINAL_CELLS if is_nominal else VERB_CELLS if family == "V" else {"": [""]}


def paradigm(lemma, family):
    """Each pair of a cell and a form."""
    cells, pairs = cells_of(family), set()
    # Asking for one form of each part of speech first saves most of the calls.
    probes = ["sg n", "sg g", "pl g"] if cells is NOMINAL_CELLS else next(iter(cells.values()))
    for part in PARTS_OF_SPEECH[family]:
        if any(synthesize(lemma, name, part, guess=False) for name in probes):
            pairs.update(
                (cell, form)
                for cell, names in cells.items()
                for name in names
                for form in synthesize(lemma, name, part, guess=False)
            )
    # An adjective that does not decline, such as `eesti`, has a part of speech of its own.
    if family == "A":
        forms = synthesize(lemma, "", "G", guess=False) + synthesize(lemma, "", "A", guess=False)
        pairs.update(("Sg;Nom", form) for form in forms)
    return pairs


def comparison_forms(candidates, degree):
    """Those of some words that Vabamorf has as a comparative (C) or a superlative (U)."""
    return {word for word in candidates if synthesize(word, "sg n", degree, guess=False)}


def verdict(lemma, family, ours, paradigm=paradigm):
    """How our pairs of cell and form stand to Vabamorf's."""
    *first, last = lemma.split(" ")
    theirs = {(cell, " ".join([*first, form])) for cell, form in paradigm(last, family)}
    if lemma[0].isupper():  # For a name, Vabamorf adds the forms of the same word in small letters.
        theirs = {(cell, form) for cell, form in theirs if form[0].isupper()}
    if {("Sg;Ine", lemma), ("Pl;Abe", lemma)} <= theirs:  # An uninflected word fills every cell.
        ours, theirs = (
            {(cell, form) for cell, form in pairs if form != lemma or cell == "Sg;Nom"}
            for pairs in (ours, theirs)
        )
    if not theirs:
        return "unknown"
    if first:  # Vabamorf makes no phrases, and the last word alone may have homonyms.
        return "phrase, same" if ours and ours <= theirs else "phrase, different"
    if ours == theirs:
        return "same"
    has_plural = any(cell == "Pl;Gen" for cell, _ in theirs)
    if not has_plural and ours < theirs and {cell for cell, _ in theirs - ours} == {"Pl;Par"}:
        return "stray plural"
    return "different"
