"""Context rules: what a letter becomes, a boundary included, given the letters around it.

In go the lines of rules.txt; out come the outcomes of a letter in a word, with their costs.
`e -> +e / t _ n#  12` puts a boundary before the e of *katten*. The longest context that matches
decides, and is smoothed towards the next longest.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from fstrules.grammar import notation
from fstrules.grammar.context import Syntax, read_expression
from fstrules.grammar.expansion import check_size, expansions, letters_of
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.notation import Line, Place, RuleText, escape, read_rule
from fstrules.grammar.smoothing import witten_bell
from fstrules.grammar.sounds import Sounds

SECTION = "letters"
# The most letters that a context, and so the learner's window, may have to each side.
MAX_WINDOW = 10

# No word holds a control character, so these cannot be mistaken for letters.
BOUNDARY = "\t"
EDGE = "\n"

# Costs are whole ticks, so that the compiler can tell equal states by equal costs.
TICK = 0.25
# No search is on record for the next three. They are measured by the benchmark `segmentation`.
# The weight of the rules against the lexicon.
_STRENGTH = 1.25
# An outcome below this share of the likeliest in its context is ruled out.
_LEAST_SHARE = 0.01
# A spelling change that a context only inherits needs more. The public keys hold every
# morpheme in every spelling that the rules allow, so this decides their size.
_LEAST_INHERITED_CHANGE = 0.15

_NO_SOUNDS = Sounds({}, {})


class Context(NamedTuple):
    left: str
    focus: str
    right: str

    def specificity(self) -> tuple[int, int]:
        return len(self.left) + len(self.right), len(self.left)

    def generalisations(self) -> Iterator["Context"]:
        """This context and all that cover it, the most specific first."""
        for size in range(len(self.left) + len(self.right), -1, -1):
            for left in range(min(size, len(self.left)), max(size - len(self.right), 0) - 1, -1):
                yield Context(
                    self.left[len(self.left) - left :], self.focus, self.right[: size - left]
                )


class Rule(NamedTuple):
    context: Context
    outcome: str
    frequency: float | None
    comment: str = ""
    place: Place = Place()

    def __str__(self) -> str:
        left, focus, right = map(_write, self.context)
        return str(RuleText(focus, _write(self.outcome), left, right))


@dataclass
class Rules:
    """The plain interpreter. The most specific context decides; on a tie, the longer left side."""

    by_context: dict[Context, dict[str, Rule]]

    def deciding(self, context: Context) -> Context:
        """The context that decides for this one; the bare letter if no rule applies."""
        bare = Context("", context.focus, "")
        return next((c for c in context.generalisations() if c in self.by_context), bare)

    def context_at(self, word: str, place: int) -> Context:
        left = (EDGE + word[:place])[-MAX_WINDOW:]
        return self.deciding(Context(left, word[place], (word[place + 1 :] + EDGE)[:MAX_WINDOW]))

    def ticks(self, context: Context) -> dict[str, int]:
        """The cost of each outcome that a deciding context allows."""
        return self._ticks.get(context) or {context.focus: 0}

    @cached_property
    def _ticks(self) -> dict[Context, dict[str, int]]:
        shares: dict[Context, dict[str, float]] = {}
        ticks = {}
        for context in sorted(self.by_context, key=Context.specificity):
            wider = (shares[other] for other in context.generalisations() if other in shares)
            rules = self.by_context[context].values()
            counts = {rule.outcome: rule.frequency or notation.MAX_COUNT for rule in rules}
            shares[context] = witten_bell(counts, next(wider, {context.focus: 1.0}))
            most = max(shares[context].values())
            plain = {*counts, context.focus, BOUNDARY + context.focus}
            ticks[context] = {
                outcome: round(-math.log(share) * _STRENGTH / TICK)
                for outcome, share in shares[context].items()
                if share / most >= (_LEAST_SHARE if outcome in plain else _LEAST_INHERITED_CHANGE)
            }
        return ticks


def read_rules(grammar: Grammar) -> Rules:
    by_context: dict[Context, dict[str, Rule]] = defaultdict(dict)
    for line in grammar.lines(RULES_FILE):
        place = line.place
        if line.header != (SECTION,):
            raise place.error(f"the rules of a memory grammar stand under [{SECTION}]")
        text = read_rule(line)
        parts = text.left, text.source, text.right, text.target
        readings = [_readings(part, line) for part in parts]
        check_size(math.prod(map(len, readings)), place)
        for left, focus, right, outcome in product(*readings):
            if len(focus) != 1 or focus in (EDGE, BOUNDARY) or text.conditions:
                raise place.error("expected a rule for one letter, such as 'e -> +e / t _ n# 12'")
            context = Context(left, focus, right)
            _check_context(context, outcome, place)
            if same := by_context[context].get(outcome):
                raise place.error(f"this rule is already on line {same.place.line}")
            by_context[context][outcome] = Rule(context, outcome, text.count, line.comment, place)
    return Rules(dict(by_context))


def _check_context(context: Context, outcome: str, place: Place) -> None:
    left, _, right = context
    if BOUNDARY in left + right:
        raise place.error("a context holds letters only, no +; the letter is written \\+")
    if EDGE in left[1:] + outcome + right[:-1]:
        raise place.error("# stands only at the outer end of a context")
    if max(len(left), len(right)) > MAX_WINDOW:
        raise place.error(f"a context is over the limit of {MAX_WINDOW} letters to each side")


def _write(text: str) -> str:
    return "".join({BOUNDARY: "+", EDGE: notation.EDGE}.get(c) or escape(c) for c in text)


def _readings(part: str, line: Line) -> list[str]:
    """The strings that a part of a rule stands for."""
    # A learned grammar has tens of thousands of rules, and most parts are plain letters.
    if escape(part) == part and part.isprintable():
        return [part]
    if any(symbol < " " for symbol in part):
        raise line.place.error("a rule holds a control character")
    syntax = Syntax(
        {"+": BOUNDARY, notation.EDGE: EDGE, notation.EMPTY: ""},
        has_operators=line.version >= 2,
        has_classes=False,
        is_lenient=line.version < 2,
    )
    expression = read_expression(part, syntax, _NO_SOUNDS, line.place)
    return [letters_of(flat) for (flat,) in expansions([expression], _NO_SOUNDS, line.place)]
