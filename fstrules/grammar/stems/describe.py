"""A stems grammar's account of itself: the lines behind a result, and all its lines.

A transducer does not keep the lines that it was made of. So a trace runs the plain interpreter on
the analysis `sepp+N+Sg+All`, and reports the steps of the form that is the word `sepale`.
"""

from collections.abc import Iterator
from functools import lru_cache

from fstrules.grammar.description import RuleRow, Step
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.notation import Line, split_count
from fstrules.grammar.spelling.interpreter import Respelled, show_marks, spell, with_marks
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.classes.completion import Completer
from fstrules.grammar.stems.endings import Recipe, is_stem_parent, slot_of, stem_parent, tags_of
from fstrules.grammar.stems.exceptions import COMMON_WORDS_FILE, EXCEPTIONS_FILE, Word
from fstrules.grammar.stems.interpreter import Applied, Form, Paradigm, ranked
from fstrules.grammar.stems.lexicon import parts, plain
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, StemGrammar
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.table import RuleTable


def trace(grammar: Grammar, word: str, analysis: str) -> list[Step]:
    """Empty if no line of the grammar links the two, as for a form that a lexicon gave."""
    model = _model(tuple(grammar.files.items()), grammar.folder)
    word, analysis = model.script.romanize(word), model.script.romanize(analysis)
    for lemma, slot, clitic in _readings(model, analysis):
        *first, head = parts(lemma)
        family = slot_of(slot).split(";")[0]
        citation = "" if is_stem_parent(slot) else model.endings.citation(family)
        for listed in [*_listed(model, head), None]:
            forms = listed.forms if listed else {}
            paradigm = Paradigm(model, head.removesuffix(citation), citation, forms)
            is_made = slot in model.endings.recipes or is_stem_parent(slot)
            if listed and not is_made and slot == listed.word_class:
                # An uninflected word is its own form.
                paradigm = Paradigm(model, head, "", {slot: (head,), **forms})
            elif not is_made and slot not in forms:
                continue
            for form in ranked(paradigm.words(slot, clitic, "".join(first))):
                if form.text.lower() == word.lower():
                    return list(_steps(form, listed))
    # Without cells, the spelling rules take the analysis itself for the marked word.
    spellings = [] if model.endings.recipes else spell(model.spelling, with_marks(analysis))
    return [_respelled(step) for each in spellings if each.text == word for step in each.steps]


def rule_rows(grammar: Grammar) -> list[RuleRow]:
    model = StemGrammar.of(grammar)
    rows: dict[object, RuleRow] = {}
    for table in (*model.stages.values(), *model.tables.values()):
        for row in _table_rows(table):
            rows.setdefault(row.place, row)
    for recipes in (*model.endings.recipes.values(), *model.endings.clitics.values()):
        for recipe in recipes:
            if recipe.line.fields:
                rows.setdefault(recipe.line.place, _row("cell", recipe.line, recipe.cost))
    for rule in model.spelling:
        line = rule.line
        rows[line.place] = RuleRow(
            SPELLING, "", str(rule), None, rule.cost, line.comment, line.place
        )
    exceptional = {word.place for word in model.exceptions if _is_exception(word)}
    for name in (EXCEPTIONS_FILE, COMMON_WORDS_FILE, LEARNED_EXCEPTIONS_FILE):
        for line in grammar.lines(name):
            stage = "exception" if line.place in exceptional else "listed word"
            rows[line.place] = _row(stage, line, None)
    return list(rows.values())


def _is_exception(word: Word) -> bool:
    """Other words are listed only to be known, or to steer the guesser. `<number>` is no word."""
    return bool(word.forms) and not (word.is_common or word.is_token_kind)


def stage_combinations(grammar: Grammar) -> dict[tuple[str, ...], float]:
    """How many training pairs each combination of stages links."""
    return {
        tuple(stage for stage in STAGES if stage in line.fields): split_count(line)[1] or 0.0
        for line in grammar.lines(RULES_FILE)
        if line.header == ("combinations",)
    }


@lru_cache(maxsize=1)
def _model(files: tuple[tuple[str, str], ...], folder: str) -> StemGrammar:
    return StemGrammar.of(Grammar(dict(files), folder))


def _readings(model: StemGrammar, analysis: str) -> Iterator[tuple[str, str, str | None]]:
    """Each way to read an analysis as lemma, slot and clitic."""
    added = {slot for word in model.exceptions for slot in (*word.forms, word.word_class)}
    slots = {slot: slot for slot in sorted(added)} | {slot: slot for slot in model.endings.recipes}
    named = [*slots.items(), *((slot, stem_parent(slot)) for slot in model.stem_slots)]
    for clitic in (None, *model.endings.clitics):
        for name, slot in named:
            tags = "+".join(["", *tags_of(name), *filter(None, [clitic])])
            if analysis.endswith(tags):
                yield analysis.removesuffix(tags), slot, clitic


def _listed(model: StemGrammar, head: str) -> list[Word]:
    citation, completer = model.endings.citation, Completer(model)
    return [
        completer.completed(word)
        for word in model.exceptions
        if head in (plain(word.lemma), word.lemma.removesuffix(citation(word.family)))
    ]


def _steps(form: Form, listed: Word | None) -> Iterator[Step]:
    for step in form.steps:
        if isinstance(step, Applied):
            if rule := step.context.rule_for(step.edit):
                yield Step(step.stage, str(rule.text), step.result, rule.line.place)
            continue
        if isinstance(step, Respelled):
            yield _respelled(step)
            continue
        source, result = step
        if isinstance(source, Recipe):
            if source.line.fields:
                yield Step("cell", _text(source.line), result, source.line.place)
        elif listed:
            slot = slot_of(source)
            yield Step("exception", f"{listed.lemma} {slot}", result, listed.place)


def _respelled(step: Respelled) -> Step:
    return Step(SPELLING, str(step.rule), show_marks(step.result), step.rule.line.place)


def _table_rows(table: RuleTable) -> Iterator[RuleRow]:
    for context in table.contexts:
        for rule in context.rules:
            stage, *scope = rule.line.header
            slots = [c.removeprefix("slot=") for c in rule.text.conditions if c.startswith("slot=")]
            cost = table.costs(context)[rule.edits[0]]
            slot, line = " ".join(slots or scope), rule.line
            yield RuleRow(
                stage, slot, str(rule.text), rule.text.count, cost, line.comment, line.place
            )


def _row(stage: str, line: Line, cost: float | None) -> RuleRow:
    slot, count = " ".join(line.header[1:]), split_count(line)[1]
    return RuleRow(stage, slot, _text(line), count, cost, line.comment, line.place)


def _text(line: Line) -> str:
    return " ".join(split_count(line)[0])
