"""Context rules to a transducer from a word to its letters in base spelling, with boundaries.

A state is the left context that can still matter, and the debt of the choices whose right context
is not yet complete. Each sequence of choices has one path.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import cache

import pynini

from fstrules.compiler.machine import Builder
from fstrules.compiler.memory.debts import SETTLED, Debts
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, TICK, Context, Rules

# Each state has an arc for most letters.
MAX_STATES_TIMES_LETTERS = 20_000_000


class _Compiler:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.debts = Debts()
        self.builder = Builder()
        self.rights: dict[str, list[str]] = defaultdict(list)
        for left, focus, right in rules.by_context:
            self.rights[left + focus].append(right)
        self.lefts = {left[:n] for left, _, _ in rules.by_context for n in range(len(left) + 1)}
        self.queue = [(self.remembered(EDGE), SETTLED)]
        self.states = {self.queue[0]: 0}
        self.tails: dict[tuple[str, int], int] = {}
        self.choices = cache(self._choices)

    def remembered(self, text: str) -> str:
        while text and text not in self.lefts:
            text = text[1:]
        return text

    def _choices(self, left: str, letter: str) -> tuple[str, list[tuple[str, str, float, int]]]:
        """The next left context; and each outcome, in two parts, with its payment and debt."""
        text = left + letter
        rights = {"", *(r for n in range(len(text)) for r in self.rights.get(text[n:], ()))}
        ticks = {r: self.rules.ticks(self.rules.deciding(Context(left, letter, r))) for r in rights}
        choices = []
        for outcome in sorted({outcome for costs in ticks.values() for outcome in costs}):
            table = {right: costs.get(outcome, math.inf) for right, costs in ticks.items()}
            # A boundary is written before the letter is read. The lexicon then leaves a morpheme
            # by one arc, and not by one for each letter.
            cut = outcome.find(BOUNDARY) + 1
            choices.append((outcome[:cut], outcome[cut:], *self.debts.incur(table)))
        return self.remembered(text), choices

    def state(self, left: str, debt: int) -> int:
        if (left, debt) not in self.states:
            self.states[left, debt] = self.builder.state()
            self.queue.append((left, debt))
        return self.states[left, debt]

    def tail(self, text: str, target: int) -> int:
        """A state that writes `text` on its way to `target`."""
        if text and (text, target) not in self.tails:
            self.tails[text, target] = state = self.builder.state()
            self.builder.arc(state, EPSILON, ord(text[0]), self.tail(text[1:], target))
        return self.tails[text, target] if text else target

    def add_letters(self, state: int, left: str, debt: int, letters: list[str]) -> None:
        heads = {"": state}

        def head(text: str) -> int:
            if text not in heads:
                heads[text] = self.builder.state()
                self.builder.arc(head(text[:-1]), EPSILON, ord(text[-1]), heads[text])
            return heads[text]

        for letter in letters:
            due, old_debt = self.debts.read(debt, letter)
            if due == math.inf:
                continue
            next_left, choices = self.choices(left, letter)
            for before, after, payment, new_debt in choices:
                more, next_debt = self.debts.add(old_debt, new_debt)
                if more < math.inf:
                    target = self.tail(after[1:], self.state(next_left, next_debt))
                    written = ord(after[0]) if after else EPSILON
                    cost = (due + payment + more) * TICK
                    self.builder.arc(head(before), ord(letter), written, target, cost)


def compile_rules(rules: Rules, letters: Collection[str], path: str) -> pynini.Fst:
    compiler = _Compiler(rules)
    builder, debts = compiler.builder, compiler.debts
    # A letter that is in no rule with a context ends all contexts, so one state reads all such.
    common = {letter for c in rules.by_context if c.left or c.right for letter in "".join(c)}
    ordered = sorted(common - {EDGE})
    rare = builder.state()
    builder.arc(rare, IDENTITY, IDENTITY, compiler.state("", SETTLED))
    compiler.add_letters(rare, "", SETTLED, sorted(set(letters) - common))
    for left, debt in compiler.queue:
        if len(compiler.queue) * len(ordered) > MAX_STATES_TIMES_LETTERS:
            limit = f"{MAX_STATES_TIMES_LETTERS:,} states times letters"
            raise FstrulesError(f"the rules are over the limit of {limit}; shorten contexts", path)
        state = compiler.states[left, debt]
        compiler.add_letters(state, left, debt, ordered)
        builder.final(state, debts.read(debt, EDGE)[0] * TICK)
        if (due := debts.read(debt, BOUNDARY)[0]) < math.inf:
            builder.arc(state, EPSILON, EPSILON, rare, due * TICK)
    return builder.fst().connect()
