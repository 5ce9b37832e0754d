"""A user's lexicon, joined with a grammar's own listed words."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from fstrules.formats.entry import Entry
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.endings import Endings, full_slot
from fstrules.grammar.stems.exceptions import Word, resolve_slot

# At either end of a lemma, the boundary sign is a letter.
_BOUNDARY = re.compile(f"(?<=.){COMPOUND_BOUNDARY}(?=.)")


def parts(lemma: str) -> list[str]:
    return _BOUNDARY.split(lemma) if COMPOUND_BOUNDARY in lemma else [lemma]


def plain(lemma: str) -> str:
    """A lemma without the boundaries between its parts."""
    return "".join(parts(lemma))


def with_boundaries(form: str, lemma: str) -> str:
    """A form with the boundaries of its compound lemma, if the two have the same first parts."""
    *first, _ = parts(lemma)
    rest = form.removeprefix("".join(first))
    return COMPOUND_BOUNDARY.join([*first, rest]) if rest and rest != form else form


def words_of(
    entries: Iterable[Entry], path: str, endings: Endings, stem_slots: list[str]
) -> Iterator[Word]:
    """An entry without a word class is a word of each open class whose lemmas end as it does."""
    open_families = [family for family in endings.families() if family not in endings.closed]

    @cache
    def slot_named(word_class: str, name: str) -> str:
        known = resolve_slot(word_class, name, endings, stem_slots)
        # A table of stems gives N;Gen as the slot Gen of the class N.
        as_stem = resolve_slot(word_class, full_slot(word_class, name), endings, stem_slots)
        return known or as_stem or full_slot(word_class, name)

    for entry in entries:
        fitting = [name for name in open_families if entry.lemma.endswith(endings.citation(name))]
        for word_class in [entry.word_class] if entry.word_class else fitting:
            yield Word(
                entry.lemma,
                word_class,
                {slot_named(word_class, name): forms for name, forms in entry.forms.items()},
                Place(path, entry.line),
                is_open=not entry.forms,
                starts_compound=entry.starts_compound,
                ends_compound=entry.ends_compound,
            )


def joined(exceptions: list[Word], lexicon: list[Word]) -> list[Word]:
    """Of a word in both, the lexicon's forms hold, and the exception list fills in the rest."""
    given: dict[tuple[str, str], set[str]] = defaultdict(set)
    for word in lexicon:
        if not word.is_open:
            given[plain(word.lemma), word.family].update(word.forms)
    words, whole = [], set()
    named = {(plain(word.lemma), word.family) for word in lexicon}
    for word in exceptions:
        if taken := given.get((plain(word.lemma), word.family)):
            forms = {slot: forms for slot, forms in word.forms.items() if slot not in taken}
            word = replace(word, forms=forms, is_whole=False, starts_compound=False)
        elif word.is_whole:
            whole.add((plain(word.lemma), word.family))
            if (plain(word.lemma), word.family) in named:
                word = replace(word, is_common=False)
        words.append(word)
    return words + [word for word in lexicon if (plain(word.lemma), word.family) not in whole]
