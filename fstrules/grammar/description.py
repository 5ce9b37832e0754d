"""How a grammar of any method describes itself, for traces and reports."""

from dataclasses import dataclass

from fstrules.grammar.notation import Place


@dataclass(frozen=True)
class Step:
    """A line of the grammar that took part in a result."""

    stage: str
    rule: str
    result: str
    place: Place


@dataclass(frozen=True)
class RuleRow:
    """A rule, an ending or an exception, as a report lists it."""

    stage: str
    slot: str
    rule: str
    count: float | None
    cost: float | None
    examples: str
    place: Place
