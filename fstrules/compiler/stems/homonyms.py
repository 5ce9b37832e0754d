"""A grammar's own words joined with lexicons, and the entries of one lemma put in order.

In go the grammar and the entries of each lexicon. Out comes one list of words, in which the
entries of a lemma cost more the less likely they are. A dictionary has `kool` twice, with the
genitives `koola` and `kooli`. The grammar lists `kool` with `kooli`, so that entry takes over the
listed word's frequency and costs nothing. Of a lemma that the grammar does not list, the entry
comes first whose stems the rules find likeliest.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from fstrules.compiler.stems._inflector import Inflector
from fstrules.compiler.stems.classifier import InflectionClassifier, citation_ending
from fstrules.compiler.stems.inflection_classes import InflectionClass
from fstrules.formats.entry import Entry, Forms
from fstrules.grammar.stems.classes.completion import Completer
from fstrules.grammar.stems.endings import HIDDEN, LEMMA, STEM, is_stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain, words_of
from fstrules.grammar.stems.model import StemGrammar

# Each further entry of a lemma costs this much more. It is no multiple of what each further form
# of a slot costs, so that two forms do not tie and leave the order to the alphabet. It is small
# enough for a corpus to overturn.
NEXT_ENTRY_COST = 1.0
# For a stem that the rules do not find likely at all: more than any that they do.
UNLIKELY_STEM_COST = 5.0


def listed_words(grammar: StemGrammar, lexicons: Sequence[tuple[str, list[Entry]]]) -> list[Word]:
    """All words to list, given the path and the entries of each lexicon."""
    added_cells = {slot for word in grammar.exceptions for slot in word.forms}
    # A lemma without a class adds nothing to one that has a class, but makes a common word known.
    classed = {plain(e.lemma) for _, each in lexicons for e in each if e.word_class or e.like}
    classed.update(plain(word.lemma) for word in grammar.exceptions if word.is_whole)
    bare = {plain(e.lemma) for _, entries in lexicons for e in entries if not e.word_class}
    new: list[Word] = []
    for path, entries in lexicons:
        kept = (e for e in entries if e.word_class or e.like or plain(e.lemma) not in classed)
        new += words_of(kept, path, grammar.endings, grammar.stem_slots, added_cells)

    completer = Completer(grammar, [word for word in new if word.forms])
    # A line under [forms] that gives nothing only names a lemma of the training table.
    telling = (w for w in grammar.exceptions if w.is_whole or w.forms or w.like or w.per_million)
    own = _by_lemma(map(completer.completed, telling))
    words: list[Word] = []
    detailed: list[Word] = []
    for word in new:
        # A list does not say the word class, so it is that of the model.
        if word.like and not completer.is_of_models_class(word):
            continue
        is_own = (plain(word.lemma), word.family) in own
        # The grammar's own entry says more about the other slots than a class could.
        word = completer.completed(word) if word.like or not is_own else word
        (detailed if word.forms or is_own else words).append(word)
    if detailed:
        ranker = _Ranker(grammar)
        for key, homonyms in _by_lemma(detailed).items():
            words += ranker.ranked(homonyms, own.pop(key, []))
    listed = [
        replace(word, is_common=False) if lemma in bare else word
        for (lemma, _), homonyms in own.items()
        for word in _by_frequency(homonyms)
    ]
    return listed + words


def _by_lemma(words: Iterable[Word]) -> dict[tuple[str, str], list[Word]]:
    groups = defaultdict(list)
    for word in words:
        groups[plain(word.lemma), word.family].append(word)
    return dict(groups)


def _is_written_by_author(word: Word) -> bool:
    """Whether it is a whole entry of the grammar that no list of common words or learner made."""
    return word.is_whole and not (word.is_common or word.is_learned)


def _by_frequency(homonyms: list[Word]) -> list[Word]:
    """The grammar's own entries of a lemma. Of two that are equally frequent, the first wins."""
    whole = sorted((w for w in homonyms if w.is_whole), key=lambda word: -(word.per_million or 0))
    if len(whole) < 2:
        return homonyms
    ranked = [replace(word, cost=rank * NEXT_ENTRY_COST) for rank, word in enumerate(whole)]
    return ranked + [word for word in homonyms if not word.is_whole]


class _Ranker:
    def __init__(self, grammar: StemGrammar) -> None:
        self._endings, self._has_spelling = grammar.endings, bool(grammar.spelling)
        self._inflector, self._classifier = Inflector(grammar), InflectionClassifier(grammar)
        self._suffixes = cache(self._find_suffixes)
        self._is_settled = cache(self._find_is_settled)
        self._deciding_cells = cache(self._find_deciding_cells)

    def ranked(self, entries: list[Word], own: list[Word]) -> list[Word]:
        """The lexicons' entries of one lemma and class, with the grammar's own merged in."""
        if len(entries) == 1 and not own:
            return entries
        rest = self._by_rules(entries)
        merged: list[Word] = []
        for word in _by_frequency(own):
            entry = max(rest + merged, key=lambda entry: self._agreement(word, entry))
            if entry in merged:
                merged[merged.index(entry)] = self._merged(word, entry, entries)
            else:
                rest.remove(entry)
                merged.append(self._merged(word, entry, entries))
        # The parallel inflection types of a word share its line, and its frequency.
        frequencies = {word.place: word.per_million for word in merged}
        rest.sort(key=lambda entry: entry.place not in frequencies)
        rest = [replace(entry, per_million=frequencies.get(entry.place)) for entry in rest]
        return [replace(w, cost=rank * NEXT_ENTRY_COST) for rank, w in enumerate(merged + rest)]

    def _by_rules(self, entries: list[Word]) -> list[Word]:
        """Likeliest stems first; else as the lexicons have them."""
        slots = [s for s in entries[0].forms if all(entry.forms.get(s) for entry in entries)]
        stems = [slot for slot in slots if is_stem_parent(slot)] or slots
        by_rule = self._inflect(replace(entries[0], forms={}, is_open=True), stems)

        def cost(entry: Word) -> float:
            return sum(
                min(costs.get(form, UNLIKELY_STEM_COST) for form in entry.forms[slot])
                for slot, costs in by_rule.items()
            )

        return sorted(entries, key=cost)

    def _agreement(self, own: Word, entry: Word) -> tuple[int, int]:
        """How many of the slots that `own` gives, then of all, begin with a form of the entry."""
        slots = list({**own.forms, **entry.forms})
        ours, theirs = self._inflect(own, slots), self._inflect(entry, slots)
        agreeing = {slot for slot in ours if any(f in theirs[slot] for f in list(ours[slot])[:1])}
        return len(agreeing.intersection(own.forms)), len(agreeing)

    def _merged(self, own: Word, entry: Word, entries: list[Word]) -> Word:
        """The entry, with the listed word's frequency, order of forms, and further forms."""
        entry_slots, own_slots = frozenset(entry.forms), frozenset(own.forms)
        # A step that the list spells out, such as the stem lühe of lühem, beats a regular one.
        gaps = {
            slot: forms
            for slot, forms in own.forms.items()
            if (forms and HIDDEN in slot) or not self._is_settled(slot, entry_slots)
        }
        merged = replace(
            entry,
            forms={**gaps, **entry.forms},
            per_million=max(own.per_million or 0, entry.per_million or 0) or None,
            starts_compound=entry.starts_compound or own.starts_compound,
            ends_compound=entry.ends_compound or own.ends_compound,
        )
        # With spelling rules, the listed forms are not yet words that could be compared.
        if merged.is_open or self._has_spelling:
            return merged
        named = [slot for slot in {**own.forms, **entry.forms} if self._is_cell(slot)]
        cells = list(dict.fromkeys([*self._deciding_cells(own.family), *named]))
        ours, theirs = self._cell_forms(own, cells), self._cell_forms(merged, cells)
        others = [self._cell_forms(each, cells) for each in entries if each is not entry]
        reordered: Forms = {}
        for cell in cells:
            listed, known = ours[cell], theirs[cell]
            if not listed or listed == known:
                continue
            admitted = set(known).union(*(each[cell] for each in others))
            # Rules made the forms that the grammar does not spell out, and may have made too many.
            is_written = self._is_settled(cell, own_slots)
            is_corrected = admitted and admitted.isdisjoint(listed)
            if is_corrected or not (is_written or (not admitted and _is_written_by_author(own))):
                listed = [form for form in listed if form in admitted]
            if listed and (listed[:1] != known[:1] or not admitted.issuperset(listed)):
                reordered[cell] = tuple(dict.fromkeys([*listed, *known]))
        return replace(merged, forms={**merged.forms, **reordered})

    def _cell_forms(self, word: Word, cells: list[str]) -> dict[str, list[str]]:
        """The forms of some cells as the archive will have them, best first."""
        listed = self._classifier.classify(word)
        invariant, suffixes = plain(listed.invariant), self._suffixes(listed.inflection)
        return {cell: [invariant + each for each in suffixes.get(cell, ())] for cell in cells}

    def _find_suffixes(self, inflection: InflectionClass) -> dict[str, list[str]]:
        """What follows the invariant in each cell, best first."""
        own = inflection.entries[0]
        forms = [
            form
            for entry in inflection.entries
            if (entry.lemma, entry.family) == (own.lemma, own.family)
            for form in self._classifier.spelled_out(entry)
            if not form.clitic
        ]
        suffixes: dict[str, list[str]] = defaultdict(list)
        for form in sorted(forms, key=lambda form: (form.cost, form.letters)):
            if form.letters not in suffixes[form.cell]:
                suffixes[form.cell].append(form.letters)
        return suffixes

    def _is_cell(self, slot: str) -> bool:
        return HIDDEN not in slot and not is_stem_parent(slot) and slot not in (LEMMA, STEM)

    def _find_deciding_cells(self, family: str) -> list[str]:
        """The cells that do not just follow another cell, form for form."""
        recipes = self._endings.recipes
        return [
            cell
            for cell in self._endings.cells(family)
            if len(recipes[cell]) != 1 or not self._is_cell(recipes[cell][0].parent)
        ]

    def _inflect(self, word: Word, slots: list[str]) -> Mapping[str, dict[str, float]]:
        """The likely forms, with their costs, of each of these slots."""
        lemma = plain(word.lemma)
        citation = citation_ending(self._endings, word.family, lemma)
        self._inflector.start(lemma.removesuffix(citation), citation, word.forms, not word.is_open)
        recipes = self._endings.recipes
        made = tuple(s for s in slots if s in word.forms or s in recipes or is_stem_parent(s))
        forms = zip(made, self._inflector.likely_forms(made), strict=True)
        return {slot: {} for slot in slots} | {slot: dict(found) for slot, found in forms}

    def _find_is_settled(self, slot: str, given: frozenset[str]) -> bool:
        """Whether a slot follows from the given ones, with no choice left to a rule."""
        if slot in given or slot in (LEMMA, STEM):
            return True
        return slot in self._endings.recipes and all(
            self._is_settled(recipe.parent, given) and not any(a.is_table for a in recipe.affixes)
            for recipe in self._endings.recipes[slot]
        )
