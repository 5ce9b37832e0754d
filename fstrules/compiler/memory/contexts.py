"""Context rules to a transducer from a word to its letters in base spelling, with boundaries.

With the rules `a -> aa / l _ g` and `e -> +e / _ n#`, one path takes `lagen` to `laag+en`. Each
sequence of choices has one path, which costs what the deciding contexts ask.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine, StateTable
from fstrules.compiler.memory.residuals import NOTHING, Residuals, Split
from fstrules.compiler.operations import minimized, trimmed
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON, FIRST_MARKER, IDENTITY
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, TICK, Context, Rules

# The label of a boundary between this factor and the lexicon.
BOUNDARY_MARKER = FIRST_MARKER
# Each state has an arc for most letters, so this bounds the machine at some hundreds of megabytes.
MAX_STATES_TIMES_LETTERS = 20_000_000


class _State(NamedTuple):
    left: str  # the end of the text so far, as far back as some rule can look
    residual: int  # of the choices whose right context is not yet complete


class _Choice(NamedTuple):
    """One outcome of a letter.

    A boundary is written before the letter is read. The lexicon then leaves a morpheme by one arc,
    and not by one for each letter.
    """

    up_to_boundary: list[int]  # the labels that are written before the letter is read
    rest: list[int]
    ticks: Split  # its cost, in multiples of TICK


def compile_rules(rules: Rules, letters: Collection[str], path: str) -> Machine:
    compiler = _Compiler(rules)
    builder, states, residuals = compiler.builder, compiler.states, compiler.residuals
    # A letter that is in no rule with a context ends all contexts, so one state reads all such.
    in_contexts = {letter for c in rules.by_context if c.left or c.right for letter in "".join(c)}
    common = sorted(in_contexts - {EDGE})
    rare, no_context = builder.state(), _State("", NOTHING)
    builder.arc(rare, IDENTITY, IDENTITY, states.number(no_context))
    compiler.add_letters(rare, no_context, sorted(set(letters) - in_contexts))
    for number, state in states.breadth_first():
        if len(states) * len(common) > MAX_STATES_TIMES_LETTERS:
            limit = f"{MAX_STATES_TIMES_LETTERS:,} states times letters"
            raise FstrulesError(f"the rules are over the limit of {limit}; shorten contexts", path)
        compiler.add_letters(number, state, common)
        builder.final(number, residuals.read(state.residual, EDGE).now * TICK)
        # No context holds a boundary, so it stands for any rare letter.
        if (due := residuals.read(state.residual, BOUNDARY).now) < math.inf:
            builder.arc(number, EPSILON, EPSILON, rare, due * TICK)
    return with_hubs(minimized(trimmed(builder.machine())))


class _Compiler:
    def __init__(self, rules: Rules) -> None:
        self.builder, self.residuals, self._rules = Builder(), Residuals(), rules
        # For a left context with its focus, the right contexts that rules have.
        self._rights: dict[str, list[str]] = defaultdict(list)
        for left, focus, right in rules.by_context:
            self._rights[left + focus].append(right)
        self._left_starts = {c.left[:n] for c in rules.by_context for n in range(len(c.left) + 1)}
        self._shortened = cache(self._shorten)
        self._choices = cache(self._find_choices)
        self._writing = self.builder.writer()
        self.states = StateTable(self.builder, _State(self._shortened(EDGE), NOTHING))

    def add_letters(self, source: int, state: _State, letters: list[str]) -> None:
        for letter in letters:
            due, earlier = self.residuals.read(state.residual, letter)
            if due == math.inf:
                continue
            left = self._shortened(state.left + letter)
            for up_to_boundary, rest, ticks in self._choices(state.left, letter):
                more, residual = self.residuals.add(earlier, ticks.residual)
                if more < math.inf:
                    reading = self.builder.branch(source, [], up_to_boundary)
                    target = self._writing(rest[1:], self.states.number(_State(left, residual)))
                    written = rest[0] if rest else EPSILON
                    cost = (due + ticks.now + more) * TICK
                    self.builder.arc(reading, ord(letter), written, target, cost)

    def _shorten(self, text: str) -> str:
        """The longest end of a text with which some left context starts."""
        while text and text not in self._left_starts:
            text = text[1:]
        return text

    def _find_choices(self, left: str, letter: str) -> list[_Choice]:
        text, rules = left + letter, self._rules
        rights = {"", *(r for n in range(len(text)) for r in self._rights.get(text[n:], ()))}
        ticks = {
            right: rules.ticks(rules.deciding(Context(left, letter, right))) for right in rights
        }
        choices = []
        for outcome in sorted({outcome for costs in ticks.values() for outcome in costs}):
            by_right = {right: costs.get(outcome, math.inf) for right, costs in ticks.items()}
            cut = outcome.find(BOUNDARY) + 1
            labels = list(map(_label, outcome))
            choices.append(_Choice(labels[:cut], labels[cut:], self.residuals.split(by_right)))
        return choices


def _label(symbol: str) -> int:
    return BOUNDARY_MARKER if symbol == BOUNDARY else ord(symbol)
