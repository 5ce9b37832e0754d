"""From the lines of fs_lex to entries."""

from collections.abc import Iterator
from itertools import islice

from fstrules.formats.entry import Entry, Forms, Lexicon
from fstrules.formats.errors import FstrulesError
from fstrules.formats.fs_lex.nominals import LISTED_TYPE, decline, uninflected_adjective
from fstrules.formats.fs_lex.notation import (
    LINE_START,
    NO_FORM,
    PRINCIPAL_MARK,
    Inflection,
    Line,
    citation,
    read_line,
)
from fstrules.formats.fs_lex.verbs import conjugate, exceptional_cells
from fstrules.formats.sheets import is_workbook
from fstrules.formats.text import StrPath, read_lines

# Enough to get past a damaged start.
_LINES_TO_SNIFF = 20
_WORD_CLASSES = {
    "S": "N", "H": "N", "A": "A", "B": "A", "C": "A", "U": "A", "G": "A", "N": "Num", "O": "Num",
    "P": "Pron", "V": "V", "D": "Adv", "X": "Adv", "K": "Adp", "J": "Conj", "I": "Interj",
}  # fmt: skip
_NOMINALS = ("N", "A", "Num", "Pron")
# Short words of these classes would turn up inside others: jalg#ega.
_NO_LAST_PARTS = ("Conj", "Interj")
# Rules are learned from nouns, adjectives and verbs, but not from names or pronouns.
_EXEMPLARY_CLASSES = frozenset("SABV")
# Lower-case marks among the classes.
_NEVER_IN_COMPOUND = "m"
_NEVER_LAST_PART = "n"
# Such entries are inflected forms (aukudega) that the thesaurus needs. Vabamorf leaves them out.
_THESAURUS_ONLY = "e"
_NO_COMPARISON: Forms = {"~Comp": (), "~Superl": ()}


def is_fs_lex(path: StrPath, encoding: str | None = None) -> bool:
    if is_workbook(path):
        return False
    lines = (text.strip() for _, text in read_lines(path, encoding=encoding) if text.strip())
    return any(LINE_START.match(text) for text in islice(lines, _LINES_TO_SNIFF))


def read_fs_lex(path: StrPath, encoding: str | None = None) -> Lexicon:
    lexicon = Lexicon([], [])
    for number, text in read_lines(path, encoding=encoding):
        if text.strip():
            try:
                lexicon.entries.extend(list(_entries(read_line(text.strip()), number)))
            except FstrulesError as error:
                lexicon.skipped.append(FstrulesError(error.cause, path, number))
    return lexicon


def _entries(line: Line, number: int) -> Iterator[Entry]:
    if _is_negative_verb(line):
        yield _negative_verb(line, number)
        return
    for inflection in line.inflections:
        marks = inflection.classes
        if _THESAURUS_ONLY in marks:
            continue
        word_classes = dict.fromkeys(_WORD_CLASSES[mark] for mark in marks if mark in _WORD_CLASSES)
        if not word_classes:
            raise FstrulesError(f"no word class is called {marks}")
        if "V" in word_classes and inflection.type is None:
            word_classes = {"Adv": None}  # A frozen verb form: kuulukse.
        for word_class in word_classes:
            lemma, forms = _paradigm(line, inflection, word_class)
            if not lemma.strip("# "):
                raise FstrulesError("the entry has no stem")
            yield Entry(
                lemma,
                word_class,
                forms,
                number,
                starts_compound=_NEVER_IN_COMPOUND not in marks and " " not in lemma,
                ends_compound=_NEVER_IN_COMPOUND not in marks
                and _NEVER_LAST_PART not in marks
                and word_class not in _NO_LAST_PARTS
                and " " not in lemma,
                exemplary=_is_exemplary(lemma, line, inflection),
            )


def _paradigm(line: Line, inflection: Inflection, word_class: str) -> tuple[str, Forms]:
    if word_class == "V":
        return conjugate(line, inflection)
    if word_class not in _NOMINALS or inflection.type is None:
        # An interjection may share its line with a noun, whose first stem it is.
        lemma = citation(line.stems.partition(" ")[0])
        if word_class not in _NOMINALS:
            return lemma, {}
        return lemma, uninflected_adjective() | (_NO_COMPARISON if word_class == "A" else {})
    lemma, forms = decline(line, inflection)
    if word_class == "A":
        forms |= _comparison(inflection.classes, forms["N;Gen"])
    return lemma, forms


def _comparison(marks: str, genitives: tuple[str, ...]) -> Forms:
    """Mark B is on adjectives that change their stem vowel: vana, vanem, vanim."""
    if any(stem.endswith("hea") for stem in genitives):
        return (
            {"~Comp": ("pare",), "~Superl": ("pari",)} if genitives == ("hea",) else _NO_COMPARISON
        )
    if "B" in marks:
        return {
            "~Comp": tuple(stem[:-1] + "e" for stem in genitives),
            "~Superl": tuple(stem[:-1] + "i" for stem in genitives),
        }
    return {} if "A" in marks else _NO_COMPARISON


def _is_negative_verb(line: Line) -> bool:
    return bool(line.exceptions) and set(line.stems.split()) == {PRINCIPAL_MARK + NO_FORM, NO_FORM}


def _negative_verb(line: Line, number: int) -> Entry:
    """Ei and ära have no verb paradigm: each is a particle, with its other forms as cells."""
    cells = [(slot, forms) for slot, forms in exceptional_cells(line).items() if forms]
    if not cells:
        raise FstrulesError("the entry has no form")
    (_, (lemma, *_)), *others = cells
    return Entry(lemma, "Adv", dict(others), number, False, False, exemplary=False)


def _is_exemplary(lemma: str, line: Line, inflection: Inflection) -> bool:
    return (
        lemma.isalpha()
        and lemma.islower()
        and not _EXEMPLARY_CLASSES.isdisjoint(inflection.classes)
        and inflection.type not in (None, LISTED_TYPE)
        and not inflection.only_number
        and not line.stems.startswith(NO_FORM)
        # Only olema and minema have such cells, and no other verb follows them.
        and not ("V" in inflection.classes and line.exceptions)
    )
