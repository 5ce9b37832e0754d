"""Rule lines, read into edits and the tests that their contexts make.

Rules are anchored at the end of the word, so positions count from there. `el -> li / C _ #` becomes
the edit "replace el by li, 0 letters before the end", and the tests {0: l, 1: e, 2: a consonant}.
"""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from math import prod
from typing import Any

from fstrules.formats.errors import suggestion
from fstrules.grammar.context import WORD_EDGE, Sound, sounds_in
from fstrules.grammar.notation import Line, Place, RuleText, read_rule
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.stems.patterns import (
    BLOCKED,
    NO_FORM,
    Edit,
    Pattern,
    PatternReader,
    index_pairs,
    matches,
    refuse_edges,
    spellings,
)
from fstrules.grammar.stems.traits import MAX_SYLLABLES

STAGES = ("end", "grade", "secondary")
ENDING = "ending"
PREFIX = "prefix"
# Longer than a word. Each sound of a context is a level of the table's transducer.
MAX_WIDTH = 40
# What 100,000 lines come to if each is tried at seven distances from the end.
MAX_TABLE_RULES = 700_000
# How far from the end of a word a context without # is looked for.
REACH = 6
# The count of a rule that has none: against it, smoothing is nothing.
CERTAIN = 1e12

# What a test finds in place of a letter: past the start of the word, and where no class or rule
# names the letter. A test that passes the latter passes every letter.
OUTSIDE = ""
OTHER = "other"

# A test's key is a position from the end of the word (its letter), a pair of positions (whether
# their letters are the same), or the name of a condition. Its value is the answers that pass.
Key = int | tuple[int, int] | str
Tests = dict[Key, frozenset[Hashable]]
Change = tuple[str, str]

_EDGE = (Sound(WORD_EDGE),)
_ANY_LETTER = frozenset([OTHER])


@dataclass(slots=True)
class Rule:
    """A rule at one distance from the end of the word."""

    text: RuleText
    line: Line
    tests: Tests
    edits: tuple[Edit, ...]

    @property
    def count(self) -> float:
        return self.text.count or CERTAIN


@dataclass
class RuleReader:
    """Reads rules in the light of the sounds, the stem slots and the changes of earlier stages."""

    sounds: Sounds
    slots: Sequence[str]
    changes: Mapping[str, frozenset[Change]]
    # The slots of the headers that name cells, by their places.
    scopes: Mapping[Place, set[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._reader = PatternReader(self.sounds)
        self._letters = cache(lambda sound: sound.letters(self.sounds))
        self._known_changes: dict[tuple[Pattern, Pattern], list[Change]] = {}
        self._edits = cache(self._find_edits)
        self._known_conditions: dict[tuple[Place, tuple[str, ...]], Tests] = {}

    def read_table(self, lines: Iterable[Line]) -> list[Rule]:
        """The rules in the order in which they win, where their contexts only overlap."""
        rules: list[Rule] = []
        for rule in _exceptions_first(map(self.read, lines)):
            rules.append(rule)
            if len(rules) > MAX_TABLE_RULES:
                cause = f"with alternatives spelled out, a table is limited to {MAX_TABLE_RULES:,}"
                raise rule.line.place.error(f"{cause} rules")
        # From format 2 on, a rule without a count wins wherever it was put in the file.
        rules.sort(key=lambda rule: rule.line.version >= 2 and rule.text.count is not None)
        return self._of_narrowest_classes(rules) if self.sounds.long_sounds else rules

    def _of_narrowest_classes(self, rules: list[Rule]) -> list[Rule]:
        """If sh is in both C and {Sibilant}, it is for the rules of the smaller class to decide.

        Spelled out, the two contexts are the same, so their rules would compete.
        """

        @cache
        def breadth(line: Line) -> int:
            text = read_rule(line)
            parts = (text.left, text.source, text.right)
            named = (
                s
                for p in parts
                for s in sounds_in(self._reader.expression(p, line.place, line.version))
            )
            long = (s.name for s in named if s.is_class and s.name in self.sounds.long_sounds)
            return prod(len(self.sounds.members(name)) for name in long)

        least: dict[Hashable, int] = {}
        for rule in rules:
            key = frozenset(rule.tests.items())
            least[key] = min(breadth(rule.line), least.get(key, breadth(rule.line)))
        return [r for r in rules if breadth(r.line) == least[frozenset(r.tests.items())]]

    def read(self, line: Line) -> list[Rule]:
        text = read_rule(line)
        parts = text.left, text.source, "" if text.target == NO_FORM else text.target, text.right
        readings, asked = self._patterns(parts, line), (line.header_place, text.conditions)
        if asked not in self._known_conditions:
            self._known_conditions[asked] = self._conditions(text, line)
        conditions = self._known_conditions[asked]
        return [rule for each in readings for rule in self._rules(text, line, each, conditions)]

    def _rules(
        self, text: RuleText, line: Line, patterns: tuple[Pattern, ...], conditions: Tests
    ) -> Iterator[Rule]:
        """One reading of a line's alternatives, at each distance from the end of the word."""
        place, stage = line.place, line.header[0]
        before, source, target, after = patterns
        opens, closes = before[:1] == _EDGE, after[-1:] == _EDGE
        before, after = before[opens:], after[: len(after) - closes]
        refuse_edges(before + source + target + after, place)
        if max(len(before + source + after), len(target)) > MAX_WIDTH:
            raise place.error(f"a rule and its context are limited to {MAX_WIDTH} sounds")
        if stage == PREFIX:
            # A prefix rule is an ending rule for the word read backwards.
            before, source, target, after = after[::-1], source[::-1], target[::-1], before[::-1]
            opens, closes = closes, opens
        if (source, target) not in self._known_changes:
            self._known_changes[source, target] = list(
                spellings(source, target, self.sounds, place)
            )
        floats = stage in STAGES[1:] and not closes and before + source + after
        for shift in range(REACH + 1 if floats else 1):
            tests = self._letter_tests((before + source + after)[::-1], shift, opens)
            # A rule can only rewrite the letters that it can spell, so there Z is the listed ones.
            for at, sound in enumerate(source[::-1], shift + len(after)):
                tests[at] = self._letters(sound)
            edits = self._edits(source, target, shift + len(after))
            yield Rule(
                text, line, tests | conditions, (BLOCKED,) if text.target == NO_FORM else edits
            )

    def _find_edits(self, source: Pattern, target: Pattern, offset: int) -> tuple[Edit, ...]:
        changes = self._known_changes[source, target]
        return tuple(dict.fromkeys(Edit.of(offset, *change) for change in changes))

    def _patterns(self, texts: Sequence[str], line: Line) -> list[tuple[Pattern, ...]]:
        return self._reader.read(texts, line.place, line.version)

    def _letter_tests(self, backwards: Pattern, shift: int, opens: bool) -> Tests:
        tests: Tests = dict.fromkeys(range(shift), _ANY_LETTER)
        for at, sound in enumerate(backwards, shift):
            is_any = sound.is_class and sound.name == ANY
            tests[at] = _ANY_LETTER if is_any else self._letters(sound)
        for first, second, same in index_pairs(backwards):
            tests[first + shift, second + shift] = frozenset([same])
        if opens:
            tests[shift + len(backwards)] = frozenset([OUTSIDE])
        return tests

    def _conditions(self, text: RuleText, line: Line) -> Tests:
        stage, *scope = line.header
        tests: Tests = {}
        if line.header_place in self.scopes:
            tests["slot"] = frozenset(self.scopes[line.header_place])
        elif scope and stage in STAGES:
            tests["slot"] = self._slots(scope, line.header_place)
        for condition in text.conditions:
            name, _, value = condition.partition("=")
            passing = self._condition(name, value, line)
            tests[name] = tests.get(name, passing) & passing
        return tests

    def _condition(self, name: str, value: str, line: Line) -> frozenset[Any]:
        stage, place = line.header[0], line.place
        if name == "slot" and stage in STAGES:
            return self._slots(value.split(","), place)
        if name == "syllables":
            match = re.fullmatch(r"([0-9])(\+?)", value)
            if not match or int(match[1]) >= MAX_SYLLABLES + len(match[2]):
                raise place.error(f"expected syllables=2 or syllables=3+, up to {MAX_SYLLABLES}+")
            least = int(match[1])
            return frozenset(range(least, (MAX_SYLLABLES if match[2] else least) + 1))
        if name == "harmony":
            if value in self.sounds.letters:
                return self.sounds.letters[value]
            named = (sound for (each,) in self._patterns([value], line) for sound in each)
            return frozenset().union(*(sound.letters(self.sounds) for sound in named))
        if name in self.changes:
            sides = re.fullmatch(r"((?:\\.|[^\\>])*)>((?:\\.|[^\\>])*)", value)
            if not sides:
                raise place.error(f"expected a change such as {name}=el>li")
            return frozenset(
                (old, new)
                for source, target in self._patterns(sides.groups(), line)
                for old, new in self.changes[name]
                if len(old) == len(source) and matches(source + target, old + new, self.sounds)
            )
        known = ["syllables", "harmony", *self.changes, *(["slot"] if stage in STAGES else [])]
        raise place.error(f"no condition {name} in this stage{suggestion(name, known)}")

    def _slots(self, alternatives: Sequence[str], place: Place) -> frozenset[Any]:
        """The slots that have all the tags of one of the alternatives."""
        found = set()
        for tags in alternatives:
            if not (having := slots_with(tags, self.slots)):
                raise place.error(f"no stem slot has {tags}{suggestion(tags, list(self.slots))}")
            found.update(having)
        return frozenset(found)


def _exceptions_first(lines: Iterable[list[Rule]]) -> Iterator[Rule]:
    """The rules of each line. Those that are indented under a context go before it."""
    above: list[list[Rule]] = []
    for rules in filter(None, lines):
        line, first = rules[0].line, above[-1][0] if above else None
        if first and (first.line.indent, first.tests) == (line.indent, rules[0].tests):
            above[-1] += rules
            continue
        while above and not _is_under(line, above[-1][0].line):
            yield from above.pop()
        above.append(rules)
    for rules in reversed(above):
        yield from rules


def _is_under(line: Line, other: Line) -> bool:
    return line.indent > other.indent and line.header_place == other.header_place


def slots_with(tags: str, slots: Iterable[str]) -> list[str]:
    wanted = set(tags.split(";"))
    return [slot for slot in slots if wanted <= set(slot.split(";"))]
