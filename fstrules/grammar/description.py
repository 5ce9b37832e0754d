"""How a grammar of any method describes itself, for traces, reports and warnings."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.notation import ARROWS, Line, Place

# More lines than this would bury the rest of a warning.
MAX_LINES_NAMED = 5

_RULE_FILES = {
    "stems": [RULES_FILE, "endings.txt"],
    "templates": ["templates.txt", "affixes.txt", "alternations.txt"],
    "memory": [RULES_FILE],
}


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
    # A word before and after the line.
    change: str = ""


class Problem(NamedTuple):
    """A line that is probably a mistake, although the grammar compiles."""

    place: Place
    cause: str


def rule_count(grammar: Grammar) -> int:
    """The lines with an arrow, but for those of own-rules.txt."""
    return sum(
        map(is_rule, (n for name in _RULE_FILES[grammar.method] for n in grammar.lines(name)))
    )


def is_rule(line: Line) -> bool:
    return any(arrow in line.fields for arrow in ARROWS)


def lines_text(places: Iterable[Place]) -> str:
    """Lines as a warning names them."""
    ordered = sorted(set(places), key=lambda place: (place.path, place.line))
    named = ", ".join(map(str, ordered[:MAX_LINES_NAMED]))
    more = len(ordered) - MAX_LINES_NAMED
    return f"line{'s' * (len(ordered) > 1)} {named}" + (f" and {more} more" if more > 0 else "")
