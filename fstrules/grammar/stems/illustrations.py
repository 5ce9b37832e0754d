"""For each line of a grammar, a word before and after it: `sepp → seppa`.

A learned rule names its lemmas in its remark. Other lines are looked for in the paradigms of listed
words, and a rule that none of those meets gets a word made up of its context: `…p → …b`.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

from fstrules.grammar.notation import Place
from fstrules.grammar.spelling.interpreter import Respelled, show_marks, spell, with_marks
from fstrules.grammar.stems.classes.choices import Chooser
from fstrules.grammar.stems.endings import STEM, Affix, stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.interpreter import Applied, Form, Paradigm, choose, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import BLOCKED
from fstrules.grammar.stems.rules import OTHER, OUTSIDE, PREFIX, Rule
from fstrules.grammar.stems.table import RuleTable

# A line's place, and the text that the line got and the one that it made.
Change = tuple[Place, tuple[str, str]]


def illustrations(chooser: Chooser, words: Iterable[Word]) -> dict[Place, str]:
    """`words` should differ in their inflection, as the typical members of classes do."""
    grammar, shown = chooser.grammar, {}
    for place, (old, new) in (*_by_remarks(grammar), *_in_paradigms(chooser, words)):
        if place not in shown:
            shown[place] = f"{grammar.script.restore(old)} → {grammar.script.restore(new) or '*'}"
    for table in (*grammar.stages.values(), *grammar.tables.values()):
        for rule in table.rules:
            if rule.line.place not in shown:
                shown[rule.line.place] = _made_up(rule)
    return shown


def _by_remarks(grammar: StemGrammar) -> Iterator[Change]:
    """For each rule, the cheapest way in which a lemma of its remark meets it."""
    tables: list[tuple[str | Affix, RuleTable]] = [*grammar.stages.items(), *grammar.tables.items()]
    for name, table in tables:
        for place, rule in {rule.line.place: rule for rule in reversed(table.rules)}.items():
            lemmas = filter(None, rule.line.comment.partition(";")[0].split(", "))
            paradigms = (Paradigm(grammar, grammar.script.romanize(lemma)) for lemma in lemmas)
            changes = (
                change
                for paradigm in paradigms
                for form in _forms_after(name, rule, paradigm)
                for change in _changes(paradigm, form)
            )
            yield from islice((each for each in changes if each[0] == place), 1)
    for each in grammar.spelling:
        steps = spell([each], with_marks(each.line.comment.partition(" ")[0]))[0].steps
        yield from map(_respelled, steps)


def _forms_after(table: str | Affix, rule: Rule, paradigm: Paradigm) -> Iterator[Form]:
    """Slot by slot and cheapest first, and also those that the table leaves without a form."""
    grammar = paradigm.grammar
    if not isinstance(table, Affix):
        for slot in sorted(map(str, rule.tests.get("slot", grammar.stem_slots))):
            yield from sorted(paradigm.forms(stem_parent(slot)), key=lambda form: form.cost)
        return
    for slot, recipes in grammar.endings.recipes.items():
        for recipe in (each for each in recipes if table in each.affixes):
            yield from sorted(paradigm.forms(slot), key=lambda form: form.cost)
            for parent in ranked(paradigm.forms(recipe.parent)) * (recipe.affixes[0] == table):
                yield from choose(table.text, grammar.tables[table], parent, table.is_prefix)


def _in_paradigms(chooser: Chooser, words: Iterable[Word]) -> Iterator[Change]:
    endings = chooser.grammar.endings
    for word in words:
        paradigm, cells = chooser.paradigm(word), endings.cells(word.family)
        asked = [*((cell, None) for cell in cells), *((cells[0], tag) for tag in endings.clitics)]
        for cell, clitic in asked:
            for form in paradigm.words(cell, clitic):
                yield from _changes(paradigm, form)


def _changes(paradigm: Paradigm, form: Form) -> Iterator[Change]:
    text = parent = paradigm.forms(STEM)[0].text
    for step in form.steps:
        if isinstance(step, Respelled):
            yield _respelled(step)
        elif isinstance(step, Applied):
            if rule := step.context.rule_for(step.edit):
                yield rule.line.place, (text, step.result)
            text = step.result
            parent = text if step.stage in paradigm.grammar.stages else parent
        else:
            source, text = step
            if not isinstance(source, str):
                yield source.line.place, (parent, text)
            parent = text


def _respelled(step: Respelled) -> Change:
    return step.rule.line.place, (show_marks(step.before), show_marks(step.result))


def _made_up(rule: Rule) -> str:
    """The rule's first change, among the first letters that its context allows."""
    edit, width = rule.edits[0], max((k + 1 for k in rule.tests if isinstance(k, int)), default=0)
    allowed = (rule.tests.get(at, frozenset([OTHER])) for at in range(width))
    backwards = ["a" if OTHER in each else str(min(each, default="", key=str)) for each in allowed]
    if edit != BLOCKED:
        backwards[edit.offset : edit.offset + len(edit.source)] = edit.source[::-1]
    before = "…" * (backwards[-1:] != [OUTSIDE]) + "".join(reversed(backwards))
    after = "*" if edit == BLOCKED else edit.apply(before)
    direction = -1 if rule.line.header[0] == PREFIX else 1
    return f"{before[::direction]} → {after[::direction]}"
