"""The lines of a templates grammar that an earlier line hides.

Its lists are read from the top, and a line without a count leaves nothing to those below it.
"""

from collections.abc import Iterator, Sequence

from fstrules.grammar.description import Problem, lines_text
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import Place
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.templates.alternations import ALTERNATIONS_FILE, Alternation, Context, admits
from fstrules.grammar.templates.decision_list import DecisionList, Outcome
from fstrules.grammar.templates.model import Model
from fstrules.grammar.templates.patterns import slots_of


def problems(grammar: Grammar, model: Model) -> Iterator[Problem]:
    for rules in (model.templates, *model.affixes.values()):
        yield from _hidden_in_list(rules)
    yield from _hidden_alternations(model.alternations)
    for line in grammar.lines("rules.txt"):
        if line.header[:1] == (SPELLING,):
            cause = f"a templates grammar does not read [{SPELLING}]; use {ALTERNATIONS_FILE}"
            yield Problem(line.header_place, cause)


def _hidden_in_list(rules: DecisionList) -> Iterator[Problem]:
    certain: list[tuple[frozenset[str], Outcome]] = []
    for rule in rules.rules:
        for outcome in rule.outcomes:
            # A template with other radicals may serve a class that the earlier one does not fit.
            hiding = [
                earlier
                for conditions, earlier in certain
                if conditions <= rule.conditions
                and slots_of(earlier.text) == slots_of(outcome.text)
            ]
            if hiding and outcome.line:
                yield _hidden(outcome.line.place, hiding[:1])
        certain += [(rule.conditions, each) for each in rule.outcomes if each.count is None]


def _hidden_alternations(alternations: Sequence[Alternation]) -> Iterator[Problem]:
    certain: list[tuple[Alternation, Outcome]] = []
    # A line with alternatives is several alternations, and is hidden only if all of them are.
    hiding: dict[Place, list[Outcome | None]] = {}
    for later in alternations:
        first = next((outcome for earlier, outcome in certain if _covers(earlier, later)), None)
        for outcome in later.outcomes:
            if outcome.line:
                hiding.setdefault(outcome.line.place, []).append(first)
        certain += [(later, each) for each in later.outcomes if each.count is None]
    for place, outcomes in hiding.items():
        if all(outcomes):
            yield _hidden(place, [each for each in outcomes if each])


def _covers(earlier: Alternation, later: Alternation) -> bool:
    """Whether the earlier rule fits wherever the later one does."""

    def ahead(rule: Alternation) -> Context:
        return (*map(frozenset, rule.source), *rule.right)

    def is_wider(wide: Context, narrow: Context) -> bool:
        return len(wide) <= len(narrow) and all(
            all(admits(one, symbol) for symbol in other) if other else not one
            for one, other in zip(wide, narrow, strict=False)
        )

    return is_wider(ahead(earlier), ahead(later)) and is_wider(earlier.left[::-1], later.left[::-1])


def _hidden(place: Place, hiding: Sequence[Outcome]) -> Problem:
    lines = lines_text(outcome.line.place for outcome in hiding if outcome.line)
    return Problem(place, f"this rule never applies: it is hidden by {lines}; move it above")
