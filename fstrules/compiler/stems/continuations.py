"""Continuations, as in lexc: the lists of endings that follow the forms of listed words.

Most cells only add plain letters to another slot, their base: sepa+le, sepa+st. So a word is
listed with the forms of its bases alone, each with the number of a continuation that all words
share. A `Plan` says which bases a word needs, and which continuation follows each.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from fstrules.compiler.stems.marked_inflector import FINISHED, finished, form_of, text_of
from fstrules.grammar.context import AS_WRITTEN
from fstrules.grammar.stems.endings import HIDDEN, LEMMA, STEM, is_stem_parent
from fstrules.grammar.stems.interpreter import Form, Paradigm, ranked
from fstrules.grammar.stems.marks import written_affix
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.traits import Traits, traits_of


class Ending(NamedTuple):
    cell: str
    clitic: str | None
    letters: str
    cost: float


class Branch(NamedTuple):
    """The cells that are a prefix, a form of one base, and an ending of one continuation."""

    prefix: str
    base: str
    continuation: int


Plan = tuple[Branch, ...]


class _Path(NamedTuple):
    """One way from a base to a cell."""

    prefix: str
    base: str
    suffix: str = ""
    cost: float = 0.0


class _Clitic(NamedTuple):
    """A clitic on some host: it replaces the host's last `removed` letters."""

    tag: str
    removed: int
    letters: str
    cost: float


class Continuations:
    def __init__(self, grammar: StemGrammar) -> None:
        self._grammar, self._endings = grammar, grammar.endings
        self.by_number: list[tuple[Ending, ...]] = []
        self._numbers: dict[tuple[Ending, ...], int] = {}
        recipes = [recipe for each in self._endings.clitics.values() for recipe in each]
        tables = [grammar.tables[a] for recipe in recipes for a in recipe.affixes if a.is_table]
        # How many of a form's last letters the choice of a clitic can depend on.
        self.clitic_width = sum(table.width for table in tables)
        self.clitics_ask_traits = any(table.asks_traits for table in tables)
        self._with_clitics: dict[tuple[int, str, Traits | None], tuple[int, int]] = {}
        self._clitics: dict[tuple[str, Traits | None], list[_Clitic]] = {}
        self._cells = cache(self._endings.cells)
        self._ancestors = cache(self._find_ancestors)
        self._descendants = cache(self._find_descendants)
        self._paths = cache(self._find_paths)
        self._cell_endings = cache(self._find_cell_endings)

    def number(self, endings: tuple[Ending, ...]) -> int:
        """The number of the continuation that has these endings."""
        number = self._numbers.setdefault(endings, len(self.by_number))
        if number == len(self.by_number):
            self.by_number.append(endings)
        return number

    def plan(self, family: str, given: frozenset[str], is_whole: bool) -> Plan:
        """For a word that gives these slots: all its cells, or those that depend on the slots."""
        cells = self._cells(family) or [family]
        if not is_whole and self._cells(family):
            below = self._descendants(family)
            cells = [cells[at] for at in sorted({at for slot in given for at in below[slot]})]
        added = sorted(s for s in given if s not in self._endings.recipes and not is_stem_parent(s))
        return self._plan(((cell, cell) for cell in dict.fromkeys(cells + added)), given, is_whole)

    def derived_plan(self, word_class: str, given: frozenset[str]) -> Plan:
        """For a derived word as a lemma of its own: A;Comp;Sg;Gen is listed as A;Sg;Gen."""
        derived = self._endings.classes[word_class]
        assert derived.also
        family, lemma_slot = derived.also
        cells = [slot for slot in derived.slots if HIDDEN not in slot]
        renamed = ((cell, family + cell.removeprefix(word_class)) for cell in cells)
        # Parallel lemmas are words of their own, so each needs a form of its own to be listed by.
        if len(self._endings.recipes[lemma_slot]) > 1:
            given |= {lemma_slot}
        return self._plan(renamed, given, whole=True)

    def with_clitics(self, number: int, form: str) -> tuple[int, int]:
        """A continuation with the clitics that suit this form.

        Also returns how many of the form's last letters it now holds, since a clitic changes them.
        """
        key = number, *self._host_key(form)
        if key not in self._with_clitics:
            words: list[tuple[str, str | None, str, float]] = []
            for cell, _, letters, cost in self.by_number[number]:
                host = form + letters
                words.append((cell, None, host, cost))
                words += [
                    (cell, tag, host[: len(host) - removed] + added, cost + extra)
                    for tag, removed, added, extra in self._clitics_on(host)
                ]
            kept = len(commonprefix([form, *(text for _, _, text, _ in words)]))
            endings = tuple(Ending(c, tag, text[kept:], cost) for c, tag, text, cost in words)
            self._with_clitics[key] = self.number(endings), len(form) - kept
        return self._with_clitics[key]

    def _host_key(self, host: str) -> tuple[str, Traits | None]:
        """All that the choice of a clitic depends on."""
        if self._grammar.spelling:
            letters = form_of(host).text
            end = host[max(len(letters) - self.clitic_width, 0) :]
        else:
            letters, end = host, host[-self.clitic_width :] if self.clitic_width else ""
        return end, traits_of(letters, self._grammar.sounds) if self.clitics_ask_traits else None

    def _clitics_on(self, host: str) -> list[_Clitic]:
        key = self._host_key(host)
        if key not in self._clitics:
            attach, clitics = Paradigm(self._grammar, "").attach, []
            bare = form_of(host) if self._grammar.spelling else Form(host)
            for tag, recipes in self._endings.clitics.items():
                made = (form for recipe in recipes for form in attach(recipe, bare))
                for form in ranked(form._replace(text=text_of(form)) for form in made):
                    kept = len(commonprefix([host, form.text]))
                    clitics.append(_Clitic(tag, len(host) - kept, form.text[kept:], form.cost))
            self._clitics[key] = clitics
        return self._clitics[key]

    def _plan(self, cells: Iterable[tuple[str, str]], given: frozenset[str], whole: bool) -> Plan:
        """`cells` are pairs of a slot and the cell that it is listed as."""
        by_base: dict[tuple[str, str], list[Ending]] = defaultdict(list)
        for slot, cell in cells:
            # Only the given slots that a cell is made from matter to it, so plans share this work.
            relevant = given & self._ancestors(slot)
            for (prefix, base), ending in self._cell_endings(slot, cell, relevant):
                if whole or not given.isdisjoint(self._ancestors(base)):
                    by_base[prefix, base].append(ending)
        return tuple(Branch(*key, self.number(tuple(each))) for key, each in by_base.items())

    def _find_cell_endings(
        self, slot: str, cell: str, given: frozenset[str]
    ) -> list[tuple[tuple[str, str], Ending]]:
        if self._grammar.spelling and any(map(self._grammar.is_cell, given)):
            # Whether this cell is a listed form as it stands is for the interpreter to say.
            return [(("", finished(slot)), Ending(cell, None, "", 0.0))]
        return [
            ((prefix, base), Ending(cell, None, suffix, cost))
            for prefix, base, suffix, cost in self._paths(slot, given)
        ]

    def _find_paths(self, slot: str, given: frozenset[str]) -> list[_Path]:
        recipes = self._endings.recipes.get(slot)
        if slot in given:
            return [_Path("", slot)]
        if recipes is None:
            is_uninflected = slot not in (LEMMA, STEM) and not is_stem_parent(slot)
            if is_uninflected:
                return [_Path("", LEMMA, AS_WRITTEN if self._grammar.spelling else "")]
            return [_Path("", slot)]
        if any(affix.is_table for recipe in recipes for affix in recipe.affixes):
            return [_Path("", slot)]
        paths, marks = [], bool(self._grammar.spelling)
        for recipe in recipes:
            before = "".join(
                written_affix(a, marks) for a in reversed(recipe.affixes) if a.is_prefix
            )
            after = "".join(written_affix(a, marks) for a in recipe.affixes if not a.is_prefix)
            inner = self._paths(recipe.parent, given & self._ancestors(recipe.parent))
            paths += [
                _Path(before + prefix, base, suffix + after, cost + recipe.cost)
                for prefix, base, suffix, cost in inner
            ]
        return paths

    def _find_ancestors(self, slot: str) -> frozenset[str]:
        """The slot, and all that it is made from."""
        slot = slot.removeprefix(FINISHED)
        parents = {recipe.parent for recipe in self._endings.recipes.get(slot, ())}
        return frozenset([slot]).union(*map(self._ancestors, parents))

    def _find_descendants(self, family: str) -> dict[str, list[int]]:
        """For each slot, the places of the cells that are made from it."""
        places = defaultdict(list)
        for at, cell in enumerate(self._cells(family)):
            for slot in self._ancestors(cell):
                places[slot].append(at)
        return places
