"""Find the rules of a table that other rules hide.

The first context that matches a word decides. So a context is hidden if every word that passes
its tests also passes those of an earlier one. With `W = a e`, `ε -> i / W _ #` is hidden by a rule
for `a _ #` together with one for `e _ #`. The search picks an answer to one test after another, and
looks for answers that no earlier context survives.
"""

from collections.abc import Hashable, Iterator, Mapping
from functools import reduce
from operator import or_

from fstrules.grammar.description import Problem, lines_text
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.rules import OTHER, OUTSIDE, Key, Rule, Tests
from fstrules.grammar.stems.table import Context, RuleTable, bits
from fstrules.grammar.stems.traits import traits_of

# The search can be exponential. After so many steps, a context is taken to decide somewhere.
MAX_STEPS = 2000

Answers = dict[Key, Hashable]


def is_learned(rule: Rule) -> bool:
    """A learner gives each rule its count and, as a comment, its examples."""
    return rule.text.count is not None and bool(rule.line.comment)


class HiddenRules:
    def __init__(self, table: RuleTable, conditions: Mapping[str, frozenset[Hashable]]) -> None:
        """`conditions` has the answers that each condition can get."""
        self.table, self.conditions = table, conditions
        self._letters = frozenset[Hashable]([*table.letters, OTHER])
        self._steps = 0

    def problems(self) -> Iterator[Problem]:
        numbers_by_line: dict[Place, list[tuple[int, Rule]]] = {}
        for number, context in enumerate(self.table.contexts):
            for rule in context.rules:
                if not is_learned(rule):
                    numbers_by_line.setdefault(rule.line.place, []).append((number, rule))
        for readings in numbers_by_line.values():
            if problem := self._repeated(readings) or self._hidden(readings):
                yield problem

    def _repeated(self, readings: list[tuple[int, Rule]]) -> Problem | None:
        """The same certain rule twice. Two with counts add up, and so are not wasted."""
        earlier = []
        for number, rule in readings:
            rules = self.table.contexts[number].rules
            same = [r for r in rules if r.edits == rule.edits and r.text.count is None]
            if not same or same[0].line is rule.line:
                return None
            earlier.append(same[0].line.place)
        return Problem(rule.line.place, f"this rule is hidden by {lines_text(earlier)}, the same")

    def _hidden(self, readings: list[tuple[int, Rule]]) -> Problem | None:
        _, first_rule = readings[0]
        place, contexts = first_rule.line.place, self.table.contexts
        possible = [(n, rule) for n, rule in readings if self._possible(rule.tests) is not None]
        if not possible:
            return Problem(place, "this rule never applies: no word can meet its conditions")
        if all(self._witness(number, rule.tests) is None for number, rule in possible):
            hiding = [
                contexts[other].rules[0].line.place
                for number, rule in possible
                for other, _ in self._deciding_before(number, rule)
            ]
            return Problem(place, f"this rule never decides: it is hidden by {lines_text(hiding)}")
        overruling = [
            contexts[other].rules[0].line.place
            for number, rule in possible
            for other, word in self._deciding_before(number, rule, learned_only=True)
            if self._disagree(contexts[other], rule, word)
        ]
        if overruling:
            cause = f"for some words, this rule is hidden by the learned {lines_text(overruling)}"
            return Problem(place, f"{cause}; delete what hides it, or narrow its context")
        return None

    def _deciding_before(
        self, number: int, rule: Rule, learned_only: bool = False
    ) -> Iterator[tuple[int, str]]:
        """The earlier contexts that take words from a rule, each with the end of such a word."""
        for other in bits(self._overlapping(number, rule.tests)):
            context = self.table.contexts[other]
            if learned_only and not all(map(is_learned, context.rules)):
                continue
            both = {**context.tests, **rule.tests}
            for key in context.tests.keys() & rule.tests.keys():
                both[key] = self._answers(key, context.tests) & self._answers(key, rule.tests)
            if self._witness(other, both) is not None:
                yield other, self._word(both)

    def _disagree(self, context: Context, rule: Rule, word: str) -> bool:
        def result(edit: Edit) -> str | None:
            return None if edit == BLOCKED else edit.apply(word)

        shares = context.probabilities
        fitting = [edit for edit in shares if edit == BLOCKED or edit.fits(word)]
        wanted = {result(edit) for edit in rule.edits if edit == BLOCKED or edit.fits(word)}
        return (
            bool(fitting and wanted) and result(max(fitting, key=shares.__getitem__)) not in wanted
        )

    def _answers(self, key: Key, tests: Tests) -> frozenset[Hashable]:
        """The answers to one question that can be given, and that pass the tests."""
        if isinstance(key, str):
            return self.conditions[key] & tests.get(key, self.conditions[key])
        if isinstance(key, tuple):
            return tests.get(key, frozenset([True, False]))
        if key not in tests:
            return self._letters | {OUTSIDE}
        return self._letters if OTHER in tests[key] and len(tests[key]) == 1 else tests[key]

    def _possible(self, tests: Tests) -> Tests | None:
        """The tests with their answers spelled out, unless they contradict each other."""
        answers = {key: self._answers(key, tests) for key in tests}
        for key in tests:
            if isinstance(key, tuple) and tests[key] == {True}:
                answers[key[0]] = answers[key[1]] = answers[key[0]] & answers[key[1]]
        starts = [key for key in tests if isinstance(key, int) and OUTSIDE in tests[key]]
        letters = [key for key in tests if isinstance(key, int) and key not in starts]
        if not all(answers.values()) or (starts and max(letters, default=-1) > min(starts)):
            return None
        if "syllables" in answers and self._is_vowel_known(answers, letters):
            shown = traits_of(self._word(answers), self.table.sounds).syllables
            counts = [count for count in answers["syllables"] if isinstance(count, int)]
            if max(counts) < shown or (starts and shown not in counts):
                return None
        return answers

    def _is_vowel_known(self, answers: Tests, positions: list[int]) -> bool:
        vowels = self.table.sounds.vowels
        return all(answers[at] <= vowels or answers[at].isdisjoint(vowels) for at in positions)

    def _word(self, tests: Tests) -> str:
        """The end of some word that has the right letters."""
        positions = sorted((key for key in tests if isinstance(key, int)), reverse=True)
        letters = (
            min(map(str, self._answers(at, tests) - {OTHER}), default="?") for at in positions
        )
        return "".join(letters)

    def _overlapping(self, number: int, tests: Tests) -> int:
        """The earlier contexts that some word which passes the tests may match too."""
        mask = (1 << number) - 1
        for key in tests:
            passed = (self.table.index.passed(key, each) for each in self._answers(key, tests))
            mask &= reduce(or_, passed, 0)
        return mask

    def _witness(self, number: int, tests: Tests) -> Answers | None:
        """Answers that pass the tests and fail every context before this one."""
        if self._possible(tests) is None:
            return None
        self._steps = 0
        return self._escape(self._overlapping(number, tests), tests, {})

    def _escape(self, standing: int, tests: Tests, given: Answers) -> Answers | None:
        self._steps += 1
        if not standing or self._steps > MAX_STEPS:
            return given
        # The last context is the widest, and so has the fewest tests left to fail.
        widest = self.table.contexts[standing.bit_length() - 1]
        key = next((key for key in widest.tests if key not in given), None)
        if key is None:
            return None
        passed = self.table.index.passed
        by_rest = {standing & passed(key, answer): answer for answer in self._answers(key, tests)}
        for rest in sorted(by_rest):
            if (found := self._escape(rest, tests, {**given, key: by_rest[rest]})) is not None:
                return found
        return None
