"""Listed words: the exception list of a grammar, in the shape that lexicon entries share."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

from fstrules.formats.entry import LIKE
from fstrules.formats.errors import suggestion
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.notation import EMPTY, Line, Place, escape, split_count, unescape
from fstrules.grammar.stems.endings import Endings, full_slot, stem_parent
from fstrules.grammar.stems.patterns import NO_FORM

EXCEPTIONS_FILE = "exceptions.txt"
COMMON_WORDS_FILE = "common-words.txt"
CLASSES_FILE = "classes.txt"
TOKEN_KINDS = ("<number>", "<capitals>", "<punctuation>", "<word>")

# A tag may hold = itself, as Case=Nom does; in a form it is escaped.
_ASSIGNMENT = re.compile(r"(.+)(?<!\\)=(.+)")
_BETWEEN_COMMAS = re.compile(r"(?:\\.|[^,])+")


# Not frozen, which would make a lexicon's words four times as slow to build.
@dataclass(eq=False, slots=True)
class Word:
    """A lemma with the forms that override the rules, by full slot name.

    A whole word takes its other forms from the rules' best choice.
    """

    lemma: str
    word_class: str
    forms: Mapping[str, tuple[str, ...]]
    place: Place
    is_whole: bool = True
    per_million: float | None = None
    # A bare lemma says nothing about its inflection, so it takes every likely choice of the rules.
    is_open: bool = False
    starts_compound: bool = False
    ends_compound: bool = False
    is_token_kind: bool = False
    # The guesses follow the forms of such a whole word, since those are guesses themselves.
    is_learned: bool = False
    # A common word only steers the guesser, and its results are marked as guesses.
    is_common: bool = False
    # What all its forms cost beside those of the likeliest entry of the same lemma and class.
    cost: float = 0.0
    # The lemma whose choices it makes, until `classes.completion` has turned those into forms.
    like: str = ""

    @property
    def family(self) -> str:
        return self.word_class.split(";")[0]


def resolve_slot(
    word_class: str, name: str, endings: Endings, stem_slots: Collection[str]
) -> str | None:
    """The slot that a word of this class means by `name`, if the grammar has it."""
    slot = full_slot(word_class, name)
    if slot in endings.recipes:
        # A cell that is just the stem of its name: the rewriter should know of the exception too.
        made = [(recipe.parent, recipe.affixes) for recipe in endings.recipes[slot]]
        return stem_parent(slot) if made == [(stem_parent(slot), ())] else slot
    if name in stem_slots:
        return stem_parent(name)
    same_family = name.split(";")[0] == word_class.split(";")[0]
    return name if same_family and name in endings.recipes else None


def with_implied_forms(word: Word, endings: Endings) -> Word:
    """With the forms that no rule makes: reduplications, and the gaps of the other genders.

    A word that is listed under `N;FEM` is then a word of the class N.
    """
    if not (endings.inherent or endings.reduplications or endings.twins) or word.is_token_kind:
        return word
    family, forms = word.family, dict(word.forms)
    lemma = word.lemma.replace(COMPOUND_BOUNDARY, "")
    starts = {";".join(slot.split(";")[:2]) for slot in (word.word_class, *forms)}
    if not starts.isdisjoint(endings.inherent):
        others = tuple(f"{start};" for start in endings.inherent if start not in starts)
        forms |= {cell: () for cell in endings.cells(family) if f"{cell};".startswith(others)}
    for cell, ways in endings.reduplications.items():
        if cell.split(";")[0] == family:
            forms.setdefault(cell, tuple(lemma.join(letters) for letters in ways))
    for twin, slot in endings.twins.items():
        if slot in forms:
            forms[twin] = forms[slot]
    word_class = family if word.word_class in endings.inherent else word.word_class
    return replace(word, word_class=word_class, forms=forms)


def read_exceptions(
    lines: Iterable[Line], endings: Endings, stem_slots: Collection[str]
) -> list[Word]:
    words, compounding = [], {cell.split(";")[0] for cell in endings.compounding}

    @cache
    def slot_named(word_class: str, name: str) -> str | None:
        if name.startswith("+"):
            return full_slot(word_class, name[1:])
        found = resolve_slot(word_class, name, endings, stem_slots)
        if not found and word_class in endings.inherent:
            return resolve_slot(word_class.split(";")[0], name, endings, stem_slots)
        return found

    @cache
    def forms_in(values: str) -> tuple[str, ...]:
        forms = _BETWEEN_COMMAS.findall(values) if "," in values else [values]
        return tuple([unescape(form) for form in forms if form != NO_FORM])

    for line in lines:
        if len(line.header) != 2:
            raise line.header_place.error("expected one word class, as in [words N]")
        section, word_class = line.header[0], endings.named(line.header[1])
        (lemma, *assignments), per_million = split_count(line)
        forms, like = {}, ""
        for assignment in assignments:
            if not (match := _ASSIGNMENT.fullmatch(assignment)):
                raise line.place.error(f"expected slot=form, not {assignment}")
            name, values = match.groups()
            if not (slot := slot_named(word_class, name)):
                if name == LIKE and line.version < 3:
                    raise line.place.error(f"{LIKE}= needs 'format = 3' in grammar.toml")
                if name == LIKE:
                    like = unescape(values)
                    continue
                own = [each.removeprefix(f"{word_class};") for each in endings.recipes]
                hint = suggestion(name, [*own, *stem_slots, LIKE])
                raise line.place.error(f"{word_class} has no slot {name} (+{name} adds it){hint}")
            forms[slot] = forms_in(values)
        is_whole, is_token_kind = section != "forms", lemma in TOKEN_KINDS
        compounds = section in ("words", "common") and word_class in compounding
        words.append(
            Word(
                lemma if is_token_kind else unescape(lemma),
                word_class,
                forms,
                line.place,
                is_whole,
                per_million,
                starts_compound=compounds,
                ends_compound=compounds,
                is_token_kind=is_token_kind,
                is_learned=section == "lemmas",
                is_common=section == "common",
                like=like,
            )
        )
    return [with_implied_forms(word, endings) for word in words]


def exception_line(lemma: str, forms: Mapping[str, Iterable[str]]) -> str:
    def written(form: str) -> str:
        return escape(form).replace(",", "\\,") or EMPTY

    cells = [f"{slot}={','.join(map(written, each)) or NO_FORM}" for slot, each in forms.items()]
    return "  ".join([escape(lemma), *cells])
