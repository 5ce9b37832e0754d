"""Listed words as lexc has them: a few forms each, and continuations that all words share."""

import math
from collections import defaultdict
from collections.abc import Iterator
from os.path import commonprefix
from typing import NamedTuple

from fstrules.grammar.stems.endings import (
    LEMMA,
    STEM,
    WordClass,
    is_stem_parent,
    stem_parent,
)
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.interpreter import Form, Paradigm, ranked
from fstrules.grammar.stems.lexicon import plain, with_boundaries
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.traits import traits_of

# A bare lemma keeps the forms that cost at most this much more than its best.
OPEN_BEAM = 4.0
LONGEST_FRONT = 6


class Ending(NamedTuple):
    cell: str
    clitic: str | None
    letters: str
    cost: float


class Variant(NamedTuple):
    """A form after the letters that all forms share, and the number of its continuation."""

    letters: str
    continuation: int
    cost: float


class Listing(NamedTuple):
    word: Word
    # These differ from the word's own in a derived word, such as a comparative.
    lemma: str
    family: str
    # The number of letters that the lemma shares with all its forms.
    shared: int
    variants: tuple[Variant, ...]
    # The first letters of the lemma, and what these forms have instead. `shared` counts after them.
    front: tuple[str, str] = ("", "")


# For each slot whose forms the interpreter has to give: the cells that add plain letters to it.
Plan = list[tuple[str, int]]


class Lister:
    def __init__(self, grammar: StemGrammar) -> None:
        self.grammar = grammar
        self.endings = grammar.endings
        self.continuations: list[tuple[Ending, ...]] = []
        self._numbers: dict[tuple[Ending, ...], int] = {}
        self._stem_slots: dict[str, set[str]] = {}
        self._plans: dict[object, Plan] = {}
        self._with_clitics: dict[object, tuple[int, int]] = {}
        affixes = [a for each in self.endings.clitics.values() for r in each for a in r.affixes]
        tables = [grammar.tables[affix] for affix in affixes if affix.is_table]
        self._clitic_width = sum(table.width for table in tables)
        self._clitics_ask_traits = any(table.asks_traits for table in tables)
        self._derived: dict[str, list[WordClass]] = defaultdict(list)
        for word_class in self.endings.classes.values():
            if word_class.also:
                self._derived[word_class.family].append(word_class)

    def paradigm(self, word: Word) -> Paradigm:
        lemma = "" if word.is_token_kind else plain(word.lemma)
        citation = self.endings.citation(word.family)
        citation *= lemma.endswith(citation)
        stem = lemma.removesuffix(citation)
        return Paradigm(self.grammar, stem, citation, word.forms, best_only=not word.is_open)

    def listings(self, word: Word, paradigm: Paradigm) -> Iterator[Listing]:
        """The word itself, then the words derived from it."""
        given = frozenset(word.forms)
        is_whole = word.is_whole and not (word.is_token_kind and given)
        plan = self._plan(word.family, given, is_whole, None)
        lemma = "" if word.is_token_kind else word.lemma
        yield from self._listings(word, lemma, word.family, self._forms(plan, paradigm))
        for derived in self._derived[word.family] if is_whole and " " not in lemma else ():
            assert derived.also
            family, lemma_slot = derived.also
            forms = self._forms(self._plan(word.family, given, True, derived.name), paradigm)
            lemmas = [form.text for form in likely(paradigm.forms(lemma_slot))]
            for text in lemmas:
                own = [each for each in forms if _nearest(each[0].text, lemmas) == text]
                yield from self._listings(word, with_boundaries(text, lemma), family, own)

    def stem_slots(self, family: str) -> set[str]:
        """The stem slots that share their first tag with one that the family's cells use."""
        if family not in self._stem_slots:
            classes = [each for each in self.endings.classes.values() if each.family == family]
            recipes = [r for c in classes for slot in c.slots for r in self.endings.recipes[slot]]
            parents = {recipe.parent for recipe in recipes}
            every = {slot: slot.split(";")[0] for slot in self.grammar.stem_slots}
            used = {tag for slot, tag in every.items() if stem_parent(slot) in parents}
            slots = {slot for slot, tag in every.items() if tag in used}
            self._stem_slots[family] = slots
        return self._stem_slots[family]

    def stem_listing(self, word: Word, paradigm: Paradigm, slots: list[str]) -> Listing:
        """The word's bare stem variants, for the given stem slots."""
        forms = [
            (form, self._number((Ending(slot, None, "", 0.0),)))
            for slot in slots
            if word.is_whole or stem_parent(slot) in word.forms
            for form in likely(paradigm.forms(stem_parent(slot)))
        ]
        stem = word.lemma.removesuffix(self.endings.citation(word.family))
        family = slots[0].split(";")[0]
        return _shared_out(word, stem, family, [(f.text, n, f.cost) for f, n in forms])

    def _forms(self, plan: Plan, paradigm: Paradigm) -> list[tuple[Form, int]]:
        return [(form, number) for slot, number in plan for form in likely(paradigm.forms(slot))]

    def _listings(
        self, word: Word, lemma: str, family: str, forms: list[tuple[Form, int]]
    ) -> Iterator[Listing]:
        """A listing for each prefix, so that its forms too share their letters with the lemma."""
        by_front: dict[tuple[str, str], list[tuple[str, int, float]]] = {("", ""): []}
        for form, number in forms:
            taken = 0
            if self.endings.clitics and not word.is_token_kind:
                number, taken = self._cliticised(number, form.text)
            text = form.text[: len(form.text) - taken]
            front = ("", "") if text[:2] == lemma[:2] else _front(lemma, text)
            by_front.setdefault(front, []).append((text[len(front[1]) :], number, form.cost))
        for front, variants in by_front.items():
            rest = _shared_out(word, lemma[len(front[0]) :], family, variants)
            yield rest._replace(lemma=lemma, front=front) if any(front) else rest

    def _cliticised(self, number: int, text: str) -> tuple[int, int]:
        """A continuation with the clitics that suit this form, and the letters it takes over."""
        end = text[max(len(text) - self._clitic_width, 0) :]
        key = number, end, self._clitics_ask_traits and traits_of(text, self.grammar.sounds)
        if key not in self._with_clitics:
            attach, words = Paradigm(self.grammar, "").attach, []
            for bare in self.continuations[number]:
                host = Form(text + bare.letters, bare.cost)
                words.append(bare._replace(letters=host.text))
                for tag, recipes in self.endings.clitics.items():
                    forms = ranked(form for recipe in recipes for form in attach(recipe, host))
                    words += [Ending(bare.cell, tag, form.text, form.cost) for form in forms]
            kept = len(commonprefix([text, *(each.letters for each in words)]))
            endings = tuple(each._replace(letters=each.letters[kept:]) for each in words)
            self._with_clitics[key] = self._number(endings), len(text) - kept
        return self._with_clitics[key]

    def _number(self, endings: tuple[Ending, ...]) -> int:
        if endings not in self._numbers:
            self._numbers[endings] = len(self.continuations)
            self.continuations.append(endings)
        return self._numbers[endings]

    def _plan(self, family: str, given: frozenset[str], whole: bool, derived: str | None) -> Plan:
        key = family, given, whole, derived
        if key not in self._plans:
            by_anchor: dict[str, list[Ending]] = defaultdict(list)
            for slot, cell in self._cells(family, given, derived).items():
                for anchor, letters, cost in self._ways(slot, given):
                    if whole or self._depends(anchor, given):
                        by_anchor[anchor].append(Ending(cell, None, letters, cost))
            self._plans[key] = [(a, self._number(tuple(each))) for a, each in by_anchor.items()]
        return self._plans[key]

    def _cells(self, family: str, given: frozenset[str], derived: str | None) -> dict[str, str]:
        """The slots to list, and the cell that each is listed as."""
        cells = self.endings.cells(family)
        if derived:
            word_class = self.endings.classes[derived]
            assert word_class.also
            own = [slot for slot in word_class.slots if slot in cells]
            return {slot: word_class.also[0] + slot.removeprefix(derived) for slot in own}
        stems = set(map(stem_parent, self.grammar.stem_slots))
        added = sorted(given.difference(self.endings.recipes, stems))
        return {slot: slot for slot in [*(cells or [family]), *added]}

    def _ways(self, slot: str, given: frozenset[str]) -> list[tuple[str, str, float]]:
        recipes = self.endings.recipes.get(slot)
        if slot in given:
            return [(slot, "", 0.0)]
        if recipes is None:
            is_uninflected = slot not in (LEMMA, STEM) and not is_stem_parent(slot)
            return [(LEMMA if is_uninflected else slot, "", 0.0)]
        if any(a.is_table or a.is_prefix for recipe in recipes for a in recipe.affixes):
            return [(slot, "", 0.0)]
        return [
            (anchor, letters + "".join(affix.text for affix in recipe.affixes), cost + recipe.cost)
            for recipe in recipes
            for anchor, letters, cost in self._ways(recipe.parent, given)
        ]

    def _depends(self, slot: str, given: frozenset[str]) -> bool:
        parents = {recipe.parent for recipe in self.endings.recipes.get(slot, ())}
        return slot in given or any(self._depends(parent, given) for parent in parents)


def likely(forms: list[Form]) -> list[Form]:
    """The forms within the beam, with the best at no cost."""
    if len(forms) == 1 and not forms[0].cost:
        return forms
    forms = ranked(forms)
    least = forms[0].cost if forms else math.inf
    kept = [form for form in forms if form.cost <= least + OPEN_BEAM]
    return [form._replace(cost=round(form.cost - least, 2)) for form in kept]


def _front(lemma: str, text: str) -> tuple[str, str]:
    """What the two have before the first letters that they share."""
    if lemma != plain(lemma):
        return "", ""
    for start in range(min(len(lemma) - 1, LONGEST_FRONT)):
        if (found := text.find(lemma[start : start + 2])) >= 0:
            return lemma[:start], text[:found]
    return ("", "") if text[:1] == lemma[:1] or not text else (lemma[:1], text[: bool(lemma)])


def _nearest(text: str, lemmas: list[str]) -> str:
    if len(lemmas) == 1:
        return lemmas[0]
    return max(lemmas, key=lambda lemma: (len(commonprefix([text, lemma])), -len(lemma)))


def _shared_out(
    word: Word, lemma: str, family: str, forms: list[tuple[str, int, float]]
) -> Listing:
    shared = len(commonprefix([plain(lemma), *(text for text, _, _ in forms)]))
    variants = tuple(Variant(text[shared:], number, cost) for text, number, cost in forms)
    return Listing(word, lemma, family, shared, variants)
