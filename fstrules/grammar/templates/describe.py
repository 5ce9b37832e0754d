"""The lines of a templates grammar, for traces and the report."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from fstrules.grammar.description import RuleRow, Step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import Line
from fstrules.grammar.templates.alternations import show_marks
from fstrules.grammar.templates.decision_list import Choice, Outcome
from fstrules.grammar.templates.interpreter import Derivation, derive
from fstrules.grammar.templates.model import Model
from fstrules.grammar.templates.patterns import fill, underlying


def trace(grammar: Grammar, word: str, analysis: str) -> list[Step]:
    """The lines behind the best derivation of a word, from the lemma to the surface."""
    model = _model(tuple(grammar.files.items()), grammar.folder)
    romanize = model.transliteration.romanize
    for tags in model.cells:
        lemma = analysis.removesuffix("+" + "+".join(tags))
        for derivation in derive(model, romanize(lemma), tags) if lemma != analysis else ():
            if derivation.word == romanize(word):
                return list(_steps(derivation))
    return []


@lru_cache(maxsize=1)
def _model(files: tuple[tuple[str, str], ...], folder: str) -> Model:
    return Model(Grammar(dict(files), folder))


def _steps(derivation: Derivation) -> Iterator[Step]:
    lemma, frame = derivation.lemma, derivation.frame
    for line in filter(None, (lemma.line, lemma.root_class.line)):
        count = lemma.root_class.count if line is lemma.root_class.line else None
        yield Step("root", _rule(line, count), "-".join(lemma.root), line.place)
    stem = fill(frame.template.outcome.text, lemma.root)
    yield from _step("template", frame.template, stem)
    prefix = suffix = ""
    for choice in reversed(frame.prefixes):
        if choice.outcome.text:
            prefix = choice.outcome.text + prefix
            yield from _step("prefix", choice, show_marks(underlying(prefix, stem, suffix)))
    for choice in frame.suffixes:
        if choice.outcome.text:
            suffix += choice.outcome.text
            yield from _step("suffix", choice, show_marks(underlying(prefix, stem, suffix)))
    outcomes = [change.outcome for change in derivation.changes]
    for at, change in enumerate(derivation.changes):
        if change.outcome.text != change.outcome.source:
            parts = (o.text if o.line and i <= at else o.source for i, o in enumerate(outcomes))
            yield from _step("alternation", change, show_marks("".join(parts)))


def _step(stage: str, choice: Choice, result: str) -> Iterator[Step]:
    if line := choice.outcome.line:
        yield Step(stage, _rule(line, choice.outcome.count), result, line.place)


def _rule(line: Line, count: float | None) -> str:
    counted = count is not None and line.fields[-2] not in ("->", "→")
    return " ".join(line.fields[:-1] if counted else line.fields)


def rule_rows(grammar: Grammar) -> list[RuleRow]:
    model = Model(grammar)
    classes = [Outcome("", found.count, found.line) for found in model.roots.classes]
    rows = list(_rows("root", "", classes))
    for stage, rules in {"template": model.templates, **model.affixes}.items():
        for rule in rules.rules:
            tags = [name for name in sorted(rule.conditions) if "=" not in name]
            rows += _rows(stage, ";".join(tags), rule.outcomes)
    for alternation in model.alternations:
        rows += _rows("alternation", "", alternation.outcomes)
    return rows


def _rows(stage: str, slot: str, outcomes: Sequence[Outcome]) -> Iterator[RuleRow]:
    """A row's cost is among the alternatives of its own rule."""
    total = sum(outcome.count or 0 for outcome in outcomes)
    for outcome in outcomes:
        if line := outcome.line:
            cost = math.log(total / outcome.count) if outcome.count else 0.0
            rule = _rule(line, outcome.count)
            yield RuleRow(stage, slot, rule, outcome.count, cost, line.comment, line.place)
