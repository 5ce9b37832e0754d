"""The choices that a word makes, and the forms that the same choices give another word.

A slot is *open* if rules choose its forms: it is a stem, or has a table of affixes. Each form of an
open slot is a change of the stem, or of a form of the slot's parent. All other slots follow from
the open ones, unless the word gives them; such a form is a choice too, as a change of the stem.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from fstrules.formats.entry import Forms
from fstrules.grammar.alignment import shared_start
from fstrules.grammar.context import ENDING_MARK
from fstrules.grammar.stems.classes.changes import Change, ChangeFinder
from fstrules.grammar.stems.endings import LEMMA, STEM, is_stem_parent, slot_of, stem_parent
from fstrules.grammar.stems.exceptions import Word, with_implied_forms
from fstrules.grammar.stems.interpreter import Form, Paradigm, ranked
from fstrules.grammar.stems.lexicon import plain, tails, unchanging_letters
from fstrules.grammar.stems.model import StemGrammar

Texts = tuple[str, ...]
# For each form of a slot: the number of the parent form that it is made from, and the change.
Choice = tuple[tuple[int, Change], ...]


class Choices(NamedTuple):
    """All that the words of one inflection class share."""

    tags: tuple[str, ...]  # the word class, and any inherent tags such as a gender
    slots: tuple[tuple[str, Choice], ...]  # parents come before their children

    def rules(self) -> list[str]:
        """For a reader: a line for each slot in which something happens."""
        return [
            f"{slot_of(slot)}: {' or '.join(str(change) for _, change in choice) or 'no form'}"
            for slot, choice in self.slots
            if [change for _, change in choice] != [Change()]
        ]


class Chooser:
    def __init__(self, grammar: StemGrammar) -> None:
        self.grammar, self._endings = grammar, grammar.endings
        self._finder = ChangeFinder(grammar.sounds.vowels)
        self.open_slots = cache(self._find_open_slots)
        self.ancestors = cache(self._find_ancestors)
        self.has_table = cache(self._find_has_table)
        self._by_tails: dict[Hashable, Choices] = {}

    @cached_property
    def has_written_rules(self) -> bool:
        """Whether the user has rules: in own-rules.txt, or without a count in a stage."""
        tables = self.grammar.stages.values()
        return any(
            t.own_contexts or any(r.text.count is None for r in t.rules) for t in tables
        ) or any(table.own_contexts for table in self.grammar.tables.values())

    def paradigm(self, word: Word, *, best_only: bool = True) -> Paradigm:
        lemma, citation = plain(word.lemma), self._endings.citation(word.family)
        citation *= lemma.endswith(citation)
        return Paradigm(self.grammar, lemma.removesuffix(citation), citation, word.forms, best_only)

    def tags(self, word: Word) -> tuple[str, ...]:
        """The word class, and the genders or the like whose cells the word has."""
        starts = [each for each in self._endings.inherent if each.split(";")[0] == word.family]
        cells = self._endings.cells(word.family) if starts else []
        had = {";".join(cell.split(";")[:2]) for cell in cells if word.forms.get(cell) != ()}
        own = [start.split(";")[1] for start in starts if start in had]
        return (word.family, *own) if len(own) < len(starts) else (word.family,)

    def choices(self, word: Word) -> Choices:
        tags = self.tags(word)
        if self.grammar.spelling or not all(slot in word.forms for slot in self.open_slots(tags)):
            return self._choices(word, tags)
        # A dictionary gives every slot, and thousands of its words differ only in their start.
        start = max(unchanging_letters(word) - 2, 0)
        key = tags, plain(word.lemma)[start:], tails(word, start)
        if key not in self._by_tails:
            self._by_tails[key] = self._choices(word, tags)
        return self._by_tails[key]

    def open_forms(self, word: Word) -> Forms:
        """The forms of each open slot, whether the word gives them or the rules do."""
        paradigm = self.paradigm(word)
        return {slot: texts(paradigm.forms(slot)) for slot in self.open_slots(self.tags(word))}

    def parents(self, slot: str, paradigm: Paradigm) -> Texts:
        """The texts that the forms of a slot are changes of."""
        recipes = self._endings.recipes[slot] if self.has_table(slot) else []
        found = tuple(text for each in recipes for text in texts(paradigm.forms(each.parent)))
        return found or texts(paradigm.forms(STEM))

    def with_tags(self, word: Word, tags: tuple[str, ...]) -> Word:
        """The word without the cells of the genders that these tags lack."""
        own = [f"{tags[0]};{tag}" for tag in tags[1:]]
        # Naming a slot of a gender is what gives a word that gender.
        named = replace(word, forms={**dict.fromkeys(own, ()), **word.forms})
        forms = with_implied_forms(named, self._endings).forms
        return replace(
            word, forms={s: f for s, f in forms.items() if s not in own or s in word.forms}
        )

    def as_given(self, slot: str, wanted: Texts, paradigm: Paradigm) -> Texts:
        """A cell that a word gives is not respelled, so one that a table makes is spelled here."""
        if not (self.grammar.spelling and self.grammar.is_cell(slot) and self.has_table(slot)):
            return wanted
        parent = self.parents(slot, paradigm)[0]
        cuts = ((text, shared_start(parent, text)) for text in wanted)
        forms = [Form(t, marked=t[:at] + ENDING_MARK * bool(t[at:]) + t[at:]) for t, at in cuts]
        return tuple(text for form in forms for text in texts(paradigm.spelled([form]))[:1])

    def _choices(self, word: Word, tags: tuple[str, ...]) -> Choices:
        paradigm, open_slots = self.paradigm(word), self.open_slots(tags)
        slots = [*open_slots, *sorted(self._irregular_slots(word, tags, paradigm))]
        return Choices(tags, tuple((slot, self._choice(slot, paradigm)) for slot in slots))

    def _choice(self, slot: str, paradigm: Paradigm) -> Choice:
        parents = self.parents(slot, paradigm)
        found = []
        for text in texts(paradigm.forms(slot)):
            nearest = max(parents, key=lambda parent: (shared_start(parent, text), -len(parent)))
            found.append((parents.index(nearest), self._finder.between(nearest, text)))
        return tuple(found)

    def _irregular_slots(
        self, word: Word, tags: tuple[str, ...], paradigm: Paradigm
    ) -> Iterator[str]:
        """Those that the word gives otherwise than its open slots would."""
        endings, lacking = self._endings, self._lacking(tags)
        for slot in word.forms.keys() - self.open_slots(tags):
            if slot in endings.twins or slot in endings.reduplications or is_stem_parent(slot):
                continue
            if slot not in endings.recipes:
                yield slot
            elif not f"{slot};".startswith(lacking):
                made = paradigm.made(slot)
                regular = paradigm.spelled(made) if self.grammar.is_cell(slot) else made
                if set(texts(regular)) != set(word.forms[slot]):
                    yield slot

    def _lacking(self, tags: tuple[str, ...]) -> tuple[str, ...]:
        """The starts of the cells that words with these tags do not have."""
        own = [f"{tags[0]};{tag}" for tag in tags[1:]]
        return tuple(f"{start};" for start in self._endings.inherent if own and start not in own)

    def is_open(self, slot: str) -> bool:
        return is_stem_parent(slot) or self.has_table(slot)

    def _find_has_table(self, slot: str) -> bool:
        recipes = self._endings.recipes.get(slot, ())
        return any(affix.is_table for recipe in recipes for affix in recipe.affixes)

    def _find_open_slots(self, tags: tuple[str, ...]) -> tuple[str, ...]:
        lacking = self._lacking(tags)
        cells = (c for c in self._endings.cells(tags[0]) if not f"{c};".startswith(lacking))
        slots = dict.fromkeys(slot for cell in cells for slot in self.ancestors(cell))
        found = [slot for slot in slots if self.is_open(slot)]
        stems = [slot for slot in found if is_stem_parent(slot)]
        # `--stems` may show a stem that no cell is built on.
        first_tags = {slot_of(stem).split(";")[0] for stem in stems}
        shown = [stem_parent(s) for s in self._endings.shown_stems if s.split(";")[0] in first_tags]
        return tuple(dict.fromkeys([*shown, *stems, *found]))

    def _find_ancestors(self, slot: str) -> tuple[str, ...]:
        """All that a slot is made from, parents before children, and last the slot itself."""
        if slot in (LEMMA, STEM):
            return ()
        parents = (recipe.parent for recipe in self._endings.recipes.get(slot, ()))
        found = [*(above for parent in parents for above in self.ancestors(parent)), slot]
        # A twin differs from its slot by the user's rules alone, and has no choice of its own.
        return tuple(dict.fromkeys(self._endings.twins.get(each, each) for each in found))


def texts(forms: Iterable[Form]) -> Texts:
    return tuple([form.text for form in ranked(forms)])


def forms_by(choice: Choice, parents: Texts) -> Texts | None:
    """None if a change does not fit."""
    made = [change.applied(parents[min(number, len(parents) - 1)]) for number, change in choice]
    return None if None in made else tuple(dict.fromkeys(filter(None, made)))
