"""Rules of distribution: the secondary changes that a stem-end or stem-grade change may evoke."""

import re
from collections.abc import Iterable, Iterator

from fstrules.grammar.notation import EDGE, Line, read_rule, unescape
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.stems.decision_list import Site
from fstrules.learn.stems.changes import Change, shared_length

DISTRIBUTION_FILE = "distribution.txt"

_TOKEN = re.compile(r"\\.|[A-Z][1-9]?|.")
_CLASS = re.compile("[A-Z][1-9]?")


class Distribution:
    def __init__(self, lines: Iterable[Line], sounds: Sounds) -> None:
        self._rules = [_Rule(line, sounds) for line in lines]
        self._vowels = sounds.vowels

    def origins(self, variant: str) -> list[tuple[str, Change]]:
        """Each string that one secondary change turns into the variant, with that change."""
        return [origin for rule in self._rules for origin in rule.undo(variant)]

    def site(self, stem: str, variant: str) -> Site:
        """Where two variants first differ, but for vowels that a secondary change accounts for."""
        at = shared_length(stem, variant)
        if stem[at : at + 1] in self._vowels and at < len(variant):
            for origin, _ in self.origins(variant):
                reach = min(shared_length(stem, origin), len(variant))
                if reach > at:
                    return Site(stem, variant, reach)
        return Site(stem, variant, at)


class _Rule:
    """A rule as a regular expression that finds its result in a word."""

    def __init__(self, line: Line, sounds: Sounds) -> None:
        rule = read_rule(line)
        self._place, self._sounds = line.place, sounds
        if rule.conditions:
            raise line.place.error(f"a secondary change takes no condition: {rule.conditions[0]}")
        self._source = _TOKEN.findall(rule.source)
        if EDGE in self._source + _TOKEN.findall(rule.target):
            raise line.place.error(f"{EDGE} may stand only in the context")
        self._variables: list[str] = []
        left = self._expression(rule.left, edge=r"\A")
        target, right = (self._expression(part, edge=r"\Z") for part in (rule.target, rule.right))
        self._result = re.compile(f"(?=(?P<left>{left})(?P<target>{target})(?P<right>{right}))")
        self._left_edge = EDGE if r"\A" in left else ""
        self._right_edge = EDGE if r"\Z" in right else ""
        for token in self._source:
            if _CLASS.fullmatch(token) and token not in self._variables:
                cause = f"{token} needs an index that is also in the result or the context"
                raise line.place.error(f"{cause}, as in C1C1 -> C1")

    def undo(self, word: str) -> Iterator[tuple[str, Change]]:
        for match in self._result.finditer(word):
            source = "".join(
                match[token] if token in self._variables else unescape(token)
                for token in self._source
            )
            start, end = match.span("target")
            left, right = self._left_edge + match["left"], match["right"] + self._right_edge
            change = Change("secondary", None, start, source, match["target"], left, right)
            yield word[:start] + source + word[end:], change

    def _expression(self, part: str, edge: str) -> str:
        return "".join(edge if t == EDGE else self._element(t) for t in _TOKEN.findall(part))

    def _element(self, token: str) -> str:
        if not _CLASS.fullmatch(token):
            return re.escape(unescape(token))
        name = token[0]
        if name not in self._sounds.letters:
            raise self._place.error(f"no sound class {name} is defined")
        letters = re.escape("".join(sorted(self._sounds.letters[name])))
        member = "." if name == ANY else f"[{letters}]"
        if token == name:
            return member
        if token in self._variables:
            return f"(?P={token})"
        distinct = "".join(f"(?!(?P={other}))" for other in self._variables if other[0] == name)
        self._variables.append(token)
        return f"{distinct}(?P<{token}>{member})"
