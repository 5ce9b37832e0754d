"""Decision lists with counts: the first rule that fits decides, and leaves a little to the next.

In go a list and the traits of a word, such as its tags; out come the outcomes with their costs.

    1 -> ku  3
    * -> e   9

For a word with the tag 1, *ku* gets 3 / 3.5 of the probability, and leaves the rest to *e*.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import Line, Place, split_count
from fstrules.grammar.templates.patterns import read_pattern, read_template, write_pattern

ALWAYS = "*"
# What a rule leaves to the rules below it, as a count beside its own.
_ESCAPE = 0.5
# Outcomes that cost this much more than the best one are dropped.
BEAM = 4.0


@dataclass(frozen=True)
class Outcome:
    """One line of a rule. Without a count it is certain."""

    text: str
    count: float | None
    line: Line | None = None
    source: str = ""  # what an alternation replaces, or the stem that a template is an alternant of


@dataclass(frozen=True)
class Choice:
    outcome: Outcome
    cost: float


@dataclass(frozen=True)
class Rule:
    conditions: frozenset[str]
    outcomes: tuple[Outcome, ...]


def weigh(rules: Iterable[Sequence[Outcome]], last: Outcome | None = None) -> list[Choice]:
    """The choices, best first, that the rules which fit give. `last` gets what they leave.

    This is what the counts of a stored grammar mean, so it stays apart from `grammar.smoothing`:
    a line without a count is certain, and unlikely outcomes are dropped.
    """
    shares: dict[tuple[str, str], float] = defaultdict(float)
    first: dict[tuple[str, str], Outcome] = {}
    left = 1.0
    for outcomes in (*rules, [last] if last else []):
        certain = [outcome for outcome in outcomes if outcome.count is None]
        escape = 0.0 if certain else _ESCAPE
        total = sum(outcome.count or 1 for outcome in certain or outcomes) + escape
        for outcome in certain or outcomes:
            first.setdefault((outcome.source, outcome.text), outcome)
            shares[outcome.source, outcome.text] += left * (outcome.count or 1) / total
        left *= escape / total
        if not left:
            break
    least = max(shares.values(), default=0) * math.exp(-BEAM)
    kept = sorted((key for key in shares if shares[key] >= least), key=lambda key: -shares[key])
    total = sum(shares[key] for key in kept)
    return [Choice(first[key], math.log(total / shares[key])) for key in kept]


class DecisionList:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        uses = Counter(condition for rule in rules for condition in rule.conditions)
        self.conditions = frozenset(uses)
        self._by_rarest_condition = defaultdict(list)
        for index, rule in enumerate(rules):
            rarest = min(rule.conditions, key=uses.__getitem__, default=ALWAYS)
            self._by_rarest_condition[rarest].append(index)

    def outcomes(self) -> list[Outcome]:
        return [outcome for rule in self.rules for outcome in rule.outcomes]

    def choices(
        self, traits: frozenset[str], usable: Callable[[str], bool] = lambda text: True
    ) -> list[Choice]:
        near = (self._by_rarest_condition.get(trait, ()) for trait in (ALWAYS, *traits))
        rules = (self.rules[index] for index in sorted(i for found in near for i in found))
        return weigh(
            [outcome for outcome in rule.outcomes if usable(outcome.text)]
            for rule in rules
            if rule.conditions <= traits
        )


def split_rule(line: Line, example: str) -> tuple[tuple[str, ...], str, float | None]:
    """The fields before a line's arrow, the one after it, and the count."""
    arrows = [index for index, field in enumerate(line.fields) if field in ("->", "→")]
    if len(arrows) != 1 or not 0 < arrows[0] < len(line.fields) - 1:
        raise line.place.error(f"expected a rule such as '{example}' (ε is empty)")
    # The count is looked for after the result, which may itself be all digits.
    (result, *extra), count = split_count(replace(line, fields=line.fields[arrows[0] + 1 :]))
    if extra:
        raise line.place.error(f"expected a count after {result}, not {extra[0]}")
    return line.fields[: arrows[0]], result, count


def read_list(lines: Iterable[Line], known: Collection[str], example: str) -> DecisionList:
    """Neighbouring lines with the same conditions are the outcomes of one rule."""
    parsed = []
    for line in lines:
        fields, result, count = split_rule(line, example)
        conditions = frozenset(
            _checked(condition, known, line.place)
            for field in fields
            if field != ALWAYS
            for condition in ([field] if field in known or "=" in field else field.split(";"))
        )
        *base, text = patterns = read_template(result) or [""]
        if len(base) > 1 or result.count(">") - result.count("\\>") >= len(patterns):
            raise line.place.error(
                f"expected a stem and its alternant, such as 1e2e3>1o3: {result}"
            )
        parsed.append((conditions, Outcome(text, count, line, "".join(base))))
    return DecisionList(
        [
            Rule(conditions, tuple(outcome for _, outcome in group))
            for conditions, group in groupby(parsed, key=lambda pair: pair[0])
        ]
    )


def _checked(condition: str, known: Collection[str], place: Place) -> str:
    if condition in known:
        return condition
    name, equals, value = condition.partition("=")
    if (respelled := f"{name}={write_pattern(read_pattern(value))}") in known:
        return respelled
    cause = "nothing in this grammar has" if equals else "no cell in affixes.txt has the tag"
    raise place.error(f"{cause} {condition}{suggestion(condition, sorted(known))}")
