"""Find the inflection class of each word of an exception list or a lexicon.

In goes a word, and out comes a `ListedWord`. For `sepp` the rules give the few forms that all cells
are built on (sepp, sepa, seppa, seppade, ...). Their common start `sep` is the invariant. The rest
is the key of the class, which is worked out for the first word that has it and then shared.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from fstrules.compiler.stems._inflector import Inflector, shared_length, without_start
from fstrules.compiler.stems.continuations import Branch, Continuations, Ending, Plan
from fstrules.compiler.stems.inflection_classes import (
    NO_PREFIX_CHANGE,
    InflectionClass,
    LexcEntry,
    ListedWord,
    PrefixChange,
    Variant,
)
from fstrules.compiler.stems.marked_inflector import MarkedInflector, finished, surface
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.stems.endings import Endings, stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain, with_boundaries
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.traits import traits_of

# Forms that agree with the lemma in so many first letters are taken to have no prefix.
SHORTEST_INVARIANT = 2
# How far into a lemma the letters that a prefixed form shares with it are looked for.
LONGEST_PREFIX = 6


class _Derived(NamedTuple):
    """A word that is made from another and is a lemma too, such as a comparative."""

    family: str
    lemma_slot: str
    plan: Plan


@dataclass(frozen=True, eq=False)
class _Needs:
    """What is asked of the rules for all words of one class that give the same slots."""

    slots: tuple[str, ...]  # all that the fields below need a form of
    own: Plan
    derived: list[_Derived]
    stems: Plan
    first_parts: list[str]  # the cells that can start a compound
    # The start of the lemma cannot be set aside as an invariant.
    needs_whole_forms: bool


class InflectionClassifier:
    def __init__(self, grammar: StemGrammar) -> None:
        self._grammar, self._endings = grammar, grammar.endings
        self._inflector = MarkedInflector(grammar) if grammar.spelling else Inflector(grammar)
        self._continuations = Continuations(grammar)
        self.continuations: Sequence[tuple[Ending, ...]] = self._continuations.by_number
        self._needs = cache(self._find_needs)
        self._stem_slots = cache(self._find_stem_slots)
        self._classes: dict[Hashable, InflectionClass] = {}
        vowels = "".join(map(re.escape, sorted(grammar.sounds.vowels)))
        self._syllables = re.compile(f"[{vowels}]+" if vowels else "$")
        # A cache for lemmas that give no forms. The last letters that the rules read decide how
        # many letters follow the invariant, and the class.
        self._by_ending: dict[Hashable, dict[str, tuple[int, InflectionClass]]] = defaultdict(dict)

    def classify(self, word: Word) -> ListedWord:
        lemma = "" if word.is_token_kind else plain(word.lemma)
        citation = citation_ending(self._endings, word.family, lemma)
        is_whole = word.is_whole and not (word.is_token_kind and word.forms)
        needs = self._needs(
            word.family,
            frozenset(word.forms),
            is_whole,
            is_whole and " " not in lemma,
            word.is_token_kind,
            word.starts_compound,
        )
        if word.forms or word.is_token_kind or self._continuations.clitics_ask_traits:
            return self._inflected(word, lemma, citation, needs)

        # A long list of bare lemmas has few endings that the rules tell apart.
        syllables = len(self._syllables.findall(lemma))
        known = self._by_ending[needs, word.is_open, word.cost, citation, syllables]
        for start in range(len(lemma) - 1, -1, -1):
            if found := known.get(lemma[start:]):
                changing, inflection = found
                if invariant := _invariant(word.lemma, lemma, len(lemma) - changing):
                    return ListedWord(word, invariant, inflection)
                break
        listed = self._inflected(word, lemma, citation, needs)
        changing = len(word.lemma) - len(listed.invariant)
        start = min(self._inflector.unread, len(lemma) - changing)
        if listed.invariant and start >= 0:
            known[lemma[start:]] = changing, listed.inflection
        return listed

    def spelled_out(self, entry: LexcEntry) -> list[Ending]:
        """Every form of an entry, as an ending that is the whole word."""
        start = entry.prefix.added + plain(entry.lemma)[len(entry.prefix.removed) :][: entry.shared]
        return [
            Ending(cell, clitic, start + variant.letters + letters, variant.cost + cost)
            for variant in entry.variants
            for cell, clitic, letters, cost in self.continuations[variant.continuation]
        ]

    def _inflected(self, word: Word, lemma: str, citation: str, needs: _Needs) -> ListedWord:
        stem = lemma.removesuffix(citation)
        self._inflector.start(stem, citation, word.forms, not word.is_open)
        forms = self._inflector.likely_forms(needs.slots)
        # A clitic's letters depend on the end of the form, so that end stays in the class.
        shared = shared_length(stem, forms, self._continuations.clitic_width)
        invariant = "" if needs.needs_whole_forms else _invariant(word.lemma, lemma, shared)
        key: tuple[Hashable, ...] = (
            needs,
            word.lemma[len(invariant) :],
            without_start(forms, shared if invariant else 0),
            bool(invariant),
            word.cost,
        )
        if self._continuations.clitics_ask_traits:
            key += traits_of(invariant, self._grammar.sounds), invariant[-1:]
        inflection = self._classes.get(key)
        if not inflection:
            by_slot = dict(zip(needs.slots, forms, strict=True))
            inflection = self._classes[key] = self._new_class(word, invariant, needs, by_slot)
        return ListedWord(word, invariant, inflection)

    def _new_class(
        self, word: Word, invariant: str, needs: _Needs, forms: dict[str, list[tuple[str, float]]]
    ) -> InflectionClass:
        def made(plan: Plan) -> list[Variant]:
            return [
                Variant(prefix + text, continuation, cost + word.cost)
                for prefix, base, continuation in plan
                for text, cost in forms[base]
            ]

        lemma = "" if word.is_token_kind else word.lemma
        entries = self._entries(word, invariant, lemma, word.family, made(needs.own))
        for family, lemma_slot, plan in needs.derived:
            lemmas = [surface(self._grammar, text) for text, _ in forms[lemma_slot]]
            variants = made(plan)
            for text in lemmas:
                own = [each for each in variants if _nearest(each.letters, lemmas) == text]
                entries += self._entries(word, invariant, with_boundaries(text, lemma), family, own)
        stems = None
        if slots := self._stem_slots(word.family) if not word.is_token_kind else []:
            stem = word.lemma.removesuffix(self._endings.citation(word.family))
            stems = _entry(invariant, stem, slots[0].split(";")[0], made(needs.stems))
        first_parts = [
            with_boundaries(surface(self._grammar, text), lemma)[len(invariant) :]
            for cell in needs.first_parts
            for text, _ in forms[cell]
        ]
        return InflectionClass(entries, stems, first_parts)

    def _entries(
        self, word: Word, invariant: str, lemma: str, family: str, forms: list[Variant]
    ) -> list[LexcEntry]:
        """An entry for each prefix, so that its forms too share their letters with the lemma."""
        by_prefix: dict[PrefixChange, list[Variant]] = {NO_PREFIX_CHANGE: []}
        for text, continuation, cost in forms:
            if self._endings.clitics and not word.is_token_kind:
                continuation, taken = self._continuations.with_clitics(continuation, text)
                text = text[: len(text) - taken]
            is_unprefixed = invariant or text[:SHORTEST_INVARIANT] == lemma[:SHORTEST_INVARIANT]
            prefix = NO_PREFIX_CHANGE if is_unprefixed else _prefix_change(lemma, text)
            by_prefix.setdefault(prefix, []).append(
                Variant(text[len(prefix.added) :], continuation, cost)
            )
        entries = [_entry(invariant, lemma, family, by_prefix.pop(NO_PREFIX_CHANGE))]
        for prefix, variants in by_prefix.items():
            rest = _entry(invariant, lemma[len(prefix.removed) :], family, variants)
            entries.append(rest._replace(lemma=lemma, prefix=prefix))
        return entries

    def _find_needs(
        self,
        family: str,
        given: frozenset[str],
        is_whole: bool,
        has_derived: bool,
        is_token_kind: bool,
        starts_compound: bool,
    ) -> _Needs:
        continuations = self._continuations
        own = continuations.plan(family, given, is_whole)
        derived = []
        for each in self._endings.classes.values():
            if has_derived and each.also and each.family == family:
                new_family, lemma_slot = each.also
                plan = continuations.derived_plan(each.name, given)
                derived.append(_Derived(new_family, self._finished(lemma_slot), plan))
        stems = tuple(
            Branch("", stem_parent(slot), continuations.number((Ending(slot, None, "", 0.0),)))
            for slot in ([] if is_token_kind else self._stem_slots(family))
            if is_whole or stem_parent(slot) in given
        )
        compounding = self._endings.compounding if starts_compound and not is_token_kind else []
        first_parts = [
            self._finished(cell) for cell in compounding if cell.startswith(f"{family};")
        ]
        branches = [*own, *stems, *(branch for each in derived for branch in each.plan)]
        slots = [*(b.base for b in branches), *(each.lemma_slot for each in derived), *first_parts]
        # Spelling rules may look at all of a derived lemma or a first part, and marks come between
        # a clitic and the letters that it looks at.
        is_respelled = self._grammar.spelling and (derived or first_parts or self._endings.clitics)
        whole = bool(is_respelled) or any(branch.prefix for branch in branches)
        return _Needs(tuple(dict.fromkeys(slots)), own, derived, stems, first_parts, whole)

    def _finished(self, cell: str) -> str:
        """The slot to ask for where a cell's words are needed at once, and not in a lookup."""
        return finished(cell) if self._grammar.spelling else cell

    def _find_stem_slots(self, family: str) -> list[str]:
        """The stem slots that share their first tag with one that the family's cells use."""
        classes = [each for each in self._endings.classes.values() if each.family == family]
        recipes = [r for c in classes for slot in c.slots for r in self._endings.recipes[slot]]
        parents = {recipe.parent for recipe in recipes}
        first_tags = {slot: slot.split(";")[0] for slot in self._grammar.stem_slots}
        used = {tag for slot, tag in first_tags.items() if stem_parent(slot) in parents}
        return [slot for slot, tag in first_tags.items() if tag in used]


def citation_ending(endings: Endings, family: str, lemma: str) -> str:
    """What the lemma has beyond its stem: `ma` of `elama`, but nothing if the lemma lacks that."""
    citation = endings.citation(family)
    return citation if lemma.endswith(citation) else ""


def _invariant(lemma: str, plain_lemma: str, letters: int) -> str:
    """So many first letters of a lemma, or none if they are too few or stop short of a #."""
    invariant = lemma[: letters + len(lemma) - len(plain_lemma)]
    rest = lemma[len(invariant) :]
    fits = letters >= SHORTEST_INVARIANT and COMPOUND_BOUNDARY not in invariant[-1] + rest
    return invariant if fits else ""


def _prefix_change(lemma: str, text: str) -> PrefixChange:
    """What a lemma and its form have before the first two letters that they share."""
    if lemma != plain(lemma):
        return NO_PREFIX_CHANGE
    for start in range(min(len(lemma) - 1, LONGEST_PREFIX)):
        if (found := text.find(lemma[start : start + 2])) >= 0:
            return PrefixChange(lemma[:start], text[:found])
    if text[:1] == lemma[:1] or not text:
        return NO_PREFIX_CHANGE
    return PrefixChange(lemma[:1], text[:1] if lemma else "")


def _nearest(text: str, lemmas: list[str]) -> str:
    """The lemma that a derived word's form belongs to, where the word has parallel lemmas."""
    if len(lemmas) == 1:
        return lemmas[0]
    return max(lemmas, key=lambda lemma: (len(commonprefix([text, lemma])), -len(lemma)))


def _entry(invariant: str, lemma: str, family: str, forms: list[Variant]) -> LexcEntry:
    """From whole forms, the entry for what follows the invariant."""
    shared = len(commonprefix([plain(lemma), *[form.letters for form in forms]]))
    variants = tuple([Variant(text[shared:], number, cost) for text, number, cost in forms])
    return LexcEntry(lemma[len(invariant) :], family, shared - len(plain(invariant)), variants)
