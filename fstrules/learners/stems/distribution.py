"""Rules of distribution: the secondary changes that a stem-end or stem-grade change may evoke.

The rules of distribution.txt are run backwards: in goes a variant, and out come the strings that
it may have been before. By `i -> e / _ a`, the variant *vea* may have been *via*.
"""

import re
from collections.abc import Iterable, Iterator

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.notation import EDGE, Line, read_rule
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.stems.decision_list import Site
from fstrules.grammar.stems.patterns import Sound, read_pattern
from fstrules.learners.stems.changes import Change

DISTRIBUTION_FILE = "distribution.txt"


class Distribution:
    def __init__(self, lines: Iterable[Line], sounds: Sounds) -> None:
        self._rules = [_Rule(line, sounds) for line in lines]
        self._vowels = sounds.vowels

    def origins(self, variant: str) -> list[tuple[str, Change]]:
        """Each string that one secondary change turns into the variant, with that change."""
        return [origin for rule in self._rules for origin in rule.undo(variant)]

    def site(self, stem: str, variant: str) -> Site:
        """Where two variants first differ, but for vowels that a secondary change accounts for."""
        at = shared_start(stem, variant)
        if stem[at : at + 1] in self._vowels and at < len(variant):
            for origin, _ in self.origins(variant):
                reach = min(shared_start(stem, origin), len(variant))
                if reach > at:
                    return Site(stem, variant, reach)
        return Site(stem, variant, at)


class _Rule:
    """A rule as a regular expression that finds its result in a word."""

    def __init__(self, line: Line, sounds: Sounds) -> None:
        rule = read_rule(line)
        if rule.conditions:
            raise line.place.error(f"a secondary change takes no condition: {rule.conditions[0]}")
        self._sounds = sounds
        self._variables: list[Sound] = []
        self._source = read_pattern(rule.source, sounds, line.place)
        inner = rule.left.removeprefix(EDGE), rule.target, re.sub(r"(?<!\\)#$", "", rule.right)
        left, target, right = (
            "".join(map(self._expression, read_pattern(part, sounds, line.place))) for part in inner
        )
        self._opening = EDGE if inner[0] != rule.left else ""
        self._closing = EDGE if inner[2] != rule.right else ""
        start, end = self._opening and r"\A", self._closing and r"\Z"
        self._result = re.compile(
            f"(?={start}(?P<left>{left})(?P<target>{target})(?P<right>{right}){end})"
        )
        for sound in self._source:
            if sound.is_class and sound not in self._variables:
                cause = f"{sound} needs an index that is also in the result or the context"
                raise line.place.error(f"{cause}, as in C1C1 -> C1")

    def undo(self, word: str) -> Iterator[tuple[str, Change]]:
        for match in self._result.finditer(word):
            source = "".join(match[str(s)] if s.is_class else s.name for s in self._source)
            start, end = match.span("target")
            left, right = self._opening + match["left"], match["right"] + self._closing
            change = Change("secondary", None, start, source, match["target"], left, right)
            yield word[:start] + source + word[end:], change

    def _expression(self, sound: Sound) -> str:
        if sound in self._variables:
            return f"(?P={sound})"
        letters = re.escape("".join(sorted(sound.letters(self._sounds))))
        member = "." if sound.is_class and sound.name == ANY else f"[{letters}]"
        if not sound.number:
            return member
        distinct = "".join(f"(?!(?P={v}))" for v in self._variables if v.name == sound.name)
        self._variables.append(sound)
        return f"{distinct}(?P<{sound}>{member})"
