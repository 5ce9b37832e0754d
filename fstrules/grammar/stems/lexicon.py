"""A user's lexicon, joined with a grammar's own listed words."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from functools import cache

from fstrules.formats.entry import Entry
from fstrules.formats.errors import suggestion
from fstrules.formats.notice import notice
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.endings import HIDDEN, Endings, full_slot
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
    entries: Iterable[Entry],
    path: str,
    endings: Endings,
    stem_slots: list[str],
    extra_cells: Container[str] = (),
) -> Iterator[Word]:
    """An entry without a word class is a word of each open class whose lemmas end as it does."""
    open_families = [family for family in endings.families() if family not in endings.closed]

    @cache
    def slot_named(word_class: str, name: str) -> str:
        known = resolve_slot(word_class, name, endings, stem_slots)
        # A table of stems gives N;Gen as the slot Gen of the class N.
        as_stem = resolve_slot(word_class, full_slot(word_class, name), endings, stem_slots)
        slot = full_slot(word_class, name)
        if not (known or as_stem) and slot not in extra_cells:
            hint = suggestion(slot, [cell for cell in endings.recipes if HIDDEN not in cell])
            notice(f"the grammar has no cell {slot}, so it is added as it is{hint}", path)
        return known or as_stem or slot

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
    # A bare lemma adds nothing to an entry with forms, and has the classes that the grammar lists.
    detailed = {plain(word.lemma) for word in lexicon if not word.is_open}
    lexicon = [word for word in lexicon if not (word.is_open and plain(word.lemma) in detailed)]
    bare = {plain(word.lemma) for word in lexicon if word.is_open}
    known = {plain(word.lemma) for word in exceptions if word.is_whole}
    given: dict[tuple[str, str], set[str]] = defaultdict(set)
    for word in lexicon:
        if not word.is_open:
            given[plain(word.lemma), word.family].update(word.forms)
    words = []
    for word in exceptions:
        if taken := given.get((plain(word.lemma), word.family)):
            forms = {slot: forms for slot, forms in word.forms.items() if slot not in taken}
            word = replace(word, forms=forms, is_whole=False, starts_compound=False)
        words.append(replace(word, is_common=False) if plain(word.lemma) in bare else word)
    return words + [word for word in lexicon if not (word.is_open and plain(word.lemma) in known)]
