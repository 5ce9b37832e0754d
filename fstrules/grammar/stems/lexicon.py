"""The entries of a lexicon as words of a grammar, and the boundaries in compound lemmas.

A compound lemma has a boundary sign between its parts. Rules are learned from the `plain` lemma,
and `with_boundaries` puts the sign back into a form.
"""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from functools import cache
from os.path import commonprefix

from fstrules.formats.entry import Entry
from fstrules.formats.errors import suggestion
from fstrules.formats.notice import notice
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.endings import HIDDEN, NO_CLASS, Endings, full_slot
from fstrules.grammar.stems.exceptions import Word, resolve_slot, with_implied_forms

# At either end of a lemma, the boundary sign is a letter.
_BOUNDARY = re.compile(f"(?<=.){COMPOUND_BOUNDARY}(?=.)")


def parts(lemma: str) -> list[str]:
    return _BOUNDARY.split(lemma) if COMPOUND_BOUNDARY in lemma else [lemma]


def plain(lemma: str) -> str:
    """A lemma without the boundaries between its parts."""
    return "".join(parts(lemma)) if COMPOUND_BOUNDARY in lemma else lemma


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

    for entry in _joined(entries, endings) if NO_CLASS in endings.classes else entries:
        fitting = [name for name in open_families if entry.lemma.endswith(endings.citation(name))]
        if entry.like:
            # The word's model will settle which of these it is.
            fitting = endings.families()
        for word_class in [entry.word_class] if entry.word_class else fitting:
            word = Word(
                entry.lemma,
                word_class,
                {slot_named(word_class, name): forms for name, forms in entry.forms.items()},
                Place(path, entry.line),
                is_open=not (entry.forms or entry.like),
                starts_compound=entry.starts_compound,
                ends_compound=entry.ends_compound,
                like=entry.like,
            )
            yield with_implied_forms(word, endings)


def _joined(entries: Iterable[Entry], endings: Endings) -> Iterator[Entry]:
    """A table without word classes is read as an entry for each first tag. These are one word."""
    words: dict[str, Entry] = {}
    for entry in entries:
        if not (first := entry.word_class) or endings.named(first) == first:
            yield entry
            continue
        word = words.setdefault(entry.lemma, replace(entry, word_class=NO_CLASS, forms={}))
        word.forms.update({full_slot(first, name): each for name, each in entry.forms.items()})
    yield from words.values()


def unchanging_letters(word: Word) -> int:
    """The length of the start that a word's lemma shares with all its given forms."""
    forms = (text for each in word.forms.values() for text in each)
    return len(commonprefix([plain(word.lemma), *forms]))


def tails(word: Word, start: int) -> tuple[tuple[str, ...], ...]:
    """Each given slot, followed by its forms from a place on."""
    return tuple([(slot, *[text[start:] for text in each]) for slot, each in word.forms.items()])
