"""Apply a stems grammar to one lemma, rule by rule, with no transducer.

A stem and a cell go in, and the cell's forms come out with their costs and the steps behind them.
For `sepp` and `N;Sg;All`, the stages give `seppa` and `sepa`, and the endings `sepa>le`. Spelling
rules, if there are any, see that marked word; the result is `sepale`.
"""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from fstrules.grammar.spelling.interpreter import Respelled, spell
from fstrules.grammar.stems.endings import LEMMA, STEM, Affix, Recipe, is_stem_parent, slot_of
from fstrules.grammar.stems.marks import edited, with_single_marks, written_affix
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.rules import STAGES, Change
from fstrules.grammar.stems.table import Context, History, RuleTable

# Each further form that a list gives for a slot is taken to be half as likely.
RANK_COST = 0.7


class Applied(NamedTuple):
    """A choice that a table made, and what it gave."""

    stage: str
    context: Context
    edit: Edit
    result: str


class Form(NamedTuple):
    text: str
    cost: float = 0.0
    history: History = History()
    # What made it, in order: choices, recipes with their result, slots that were given, spelling.
    steps: tuple[Applied | tuple[Recipe, str] | tuple[str, str] | Respelled, ...] = ()
    is_blocked: bool = False
    # The text with its marks. None until it has an affix, and in a grammar without spelling rules.
    marked: str | None = None
    # A form that is listed for a cell is already spelled. One with a further affix is not.
    is_spelled: bool = False

    @property
    def marked_text(self) -> str:
        return self.text if self.marked is None else self.marked


def choose(stage: str, table: RuleTable, form: Form, backwards: bool = False) -> list[Form]:
    """Every form that one table makes of a form."""
    direction = -1 if backwards else 1
    text, forms = form.text[::direction], []
    for edit, cost, context in table.choices(text, form.history):
        result = edit.apply(text)[::direction] if edit != BLOCKED else ""
        history = form.history.after(stage, edit)
        steps = (*form.steps, Applied(stage, context, edit, result))
        forms.append(Form(result, form.cost + cost, history, steps, edit == BLOCKED))
    return forms


def particle_word(removed: str) -> str:
    """What follows a form for the letters that a prefix rule, reading backwards, took off."""
    return f" {removed[::-1]}" if removed else ""


def _with_particle(form: Form, step: object) -> Form:
    assert isinstance(step, Applied)
    particle = particle_word(step.edit.source)
    marked = None if form.marked is None else form.marked + particle
    return form._replace(text=form.text + particle, marked=marked)


def _with_marks(form: Form, parent: Form, affix: Affix) -> Form:
    """A form that an affix has just made of its parent, with the marks of both."""
    marked = parent.marked_text
    if not affix.is_table:
        added = written_affix(affix, with_mark=True)
        marked = added + marked if affix.is_prefix else marked + added
    elif not form.is_blocked:
        choice = form.steps[-1]
        assert isinstance(choice, Applied)
        marked = edited(marked, choice.edit, affix.is_prefix)
    is_spelled = parent.is_spelled and marked == parent.marked_text
    return form._replace(marked=marked, is_spelled=is_spelled)


def ranked(forms: Iterable[Form]) -> list[Form]:
    """The cheapest way to each form, best first."""
    best: dict[str, Form] = {}
    for form in sorted(forms, key=lambda form: (round(form.cost, 5), form.text)):
        if not form.is_blocked:
            best.setdefault(form.text, form)
    return list(best.values())


def _best_end(stems: list[Form]) -> Change | None:
    return next((form.history.end for form in ranked(stems)), None)


class Paradigm:
    """The forms of one lemma. With `best_only`, each table makes only its best choice."""

    def __init__(
        self,
        grammar: StemGrammar,
        stem: str,
        citation: str = "",
        given: Mapping[str, tuple[str, ...]] | None = None,
        best_only: bool = False,
    ) -> None:
        self.grammar = grammar
        self.given = given or {}
        self.best_only = best_only
        self._stem = stem
        self._is_complete = grammar.is_settled_by(frozenset(self.given))
        self._forms = {STEM: [Form(stem)], LEMMA: [Form(stem + citation)]}
        self._citation = citation
        # What the stages make of the stem, which no given slot changes.
        self._by_stages: dict[str, list[Form]] = {}

    def narrowed(self, given: Mapping[str, tuple[str, ...]]) -> "Paradigm":
        """The lemma with these slots given, and `best_only`. Its stems are not worked out again."""
        other = Paradigm(self.grammar, self._stem, self._citation, given, best_only=True)
        other._by_stages = self._by_stages
        return other

    def words(self, cell: str, clitic: str | None = None, first_parts: str = "") -> list[Form]:
        """Every way to the finished words of a cell: `forms`, a clitic, and the spelling rules.

        `first_parts` are the letters of a compound before the part that is inflected.
        """
        forms = self.forms(cell)
        if clitic:
            recipes = self.grammar.endings.clitics[clitic]
            forms = [new for form in forms for r in recipes for new in self.attach(r, form)]
        if first_parts:
            forms = [
                form._replace(text=first_parts + form.text, marked=first_parts + form.marked_text)
                for form in forms
            ]
        return forms if is_stem_parent(cell) else self.spelled(forms)

    def spelled(self, forms: list[Form]) -> list[Form]:
        if not self.grammar.spelling:
            return forms
        return [new for form in forms for new in self._spelled(form)]

    def forms(self, slot: str) -> list[Form]:
        """Every way to the forms of a cell, a hidden slot or a `stem_parent`, before spelling."""
        if slot not in self._forms:
            self._forms[slot] = self._given(slot) if slot in self.given else self.made(slot)
        return self._forms[slot]

    def attach(self, recipe: Recipe, parent: Form) -> list[Form]:
        forms = [parent._replace(cost=parent.cost + recipe.cost)]
        for affix in recipe.affixes:
            forms = [new for form in forms for new in self._narrow(self._add(affix, form))]
        if recipe.moves_particle:
            forms = [_with_particle(form, form.steps[len(parent.steps)]) for form in forms]
        return [form._replace(steps=(*form.steps, (recipe, form.text))) for form in forms]

    def _given(self, slot: str) -> list[Form]:
        # Endings may ask how a stem was made, which the rules know if they can make it too.
        asked = is_stem_parent(slot) and not self._is_complete
        by_rule = ranked(self._stems(slot)) if asked else []
        histories = {form.text: form.history for form in by_rule}
        forms = [
            Form(text, RANK_COST * rank, histories.get(text, History()), ((slot, text),))
            for rank, text in enumerate(self.given[slot])
        ]
        if self.grammar.spelling and self.grammar.is_cell(slot):
            return [form._replace(is_spelled=True) for form in forms]
        return forms

    def _spelled(self, form: Form) -> list[Form]:
        if form.is_spelled:
            return [form]
        return [
            Form(text, form.cost + cost, steps=(*form.steps, *steps), is_spelled=True)
            for text, cost, steps in spell(
                self.grammar.spelling, with_single_marks(form.marked_text)
            )
        ]

    def made(self, slot: str) -> list[Form]:
        """As `forms`, but what the slot would be if it were not given."""
        if is_stem_parent(slot):
            stems = self._stems(slot)
            return self._narrow(self._like_the_given(stems) if self.best_only else stems)
        return [
            form
            for recipe in self.grammar.endings.recipes[slot]
            for parent in self.forms(recipe.parent)
            for form in self.attach(recipe, parent)
        ]

    def _like_the_given(self, stems: list[Form]) -> list[Form]:
        """Where a given stem shows that the rules change the end wrongly, do as it does."""
        for ends in self._given_ends.get(_best_end(stems), ()):
            if alike := [form for form in stems if form.history.end in ends]:
                return alike
        return stems

    @cached_property
    def _given_ends(self) -> dict[Change | None, list[set[Change | None]]]:
        """By the change of the end that the rules expect: those that each given stem has."""
        found: dict[Change | None, list[set[Change | None]]] = {}
        for slot in filter(is_stem_parent, self.given):
            ends = {form.history.end for form in self.forms(slot)}
            found.setdefault(_best_end(self._stems(slot)), []).append(ends)
        return found

    def _stems(self, parent: str) -> list[Form]:
        if parent not in self._by_stages:
            forms = [Form(self._stem, history=History(slot_of(parent)))]
            for stage in STAGES:
                table = self.grammar.stages[stage]
                forms = [
                    new
                    for form in forms
                    for new in ([form] if form.is_blocked else choose(stage, table, form))
                ]
            self._by_stages[parent] = forms
        return self._by_stages[parent]

    def _add(self, affix: Affix, form: Form) -> list[Form]:
        if not affix.text:
            return [form]
        if affix.is_table:
            table = self.grammar.tables[affix]
            forms = choose(f"{{{affix.text}}}", table, form, affix.is_prefix)
        else:
            text = affix.text + form.text if affix.is_prefix else form.text + affix.text
            forms = [form._replace(text=text)]
        if self.grammar.spelling:
            forms = [_with_marks(new, form, affix) for new in forms]
        # Only a table that stands right on a stem can ask how the stem was made.
        return [form._replace(history=History()) for form in forms]

    def _narrow(self, forms: list[Form]) -> list[Form]:
        if self.best_only and forms:
            forms = [min(forms, key=lambda form: (round(form.cost, 5), form.text))]
        return [form for form in forms if not form.is_blocked]
