"""CLOG: a decision list from positive examples, by hill climbing on gain.

An example shows one outcome, so it counts against every rule that would give it another. Each
new rule generalises an example that the list still gets wrong, and goes on top of the list.
Sets of examples are integers, one bit to an example.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

Trait = TypeVar("Trait", bound=Hashable)
Rule = tuple[tuple[Trait, ...], str]
Stage = tuple[list[int], Collection[Trait]]

_BEAM = 4
_SEEDS = 4


@dataclass(frozen=True)
class Clause(Generic[Trait]):
    """Conditions, the outcome they were chosen for, and the examples that reach them first."""

    conditions: tuple[Trait, ...]
    outcome: str
    examples: list[int]


class Clog(Generic[Trait]):
    """Each example lists its traits, those that should win a tie first, and its outcome."""

    def __init__(self, examples: Sequence[tuple[Sequence[Trait], str]]) -> None:
        self._examples = examples
        having: dict[Trait, list[int]] = defaultdict(list)
        giving: dict[str, list[int]] = defaultdict(list)
        for index, (traits, outcome) in enumerate(examples):
            giving[outcome].append(index)
            for trait in traits:
                having[trait].append(index)
        self._having = {trait: _bits(members) for trait, members in having.items()}
        self._giving = {outcome: _bits(members) for outcome, members in giving.items()}
        self._all = (1 << len(examples)) - 1
        self._uses: Counter[Trait] = Counter()

    def learn(
        self,
        default: str | None = None,
        stages: Sequence[Stage[Trait]] = (),
        dispensable: Collection[Trait] = (),
    ) -> list[Clause[Trait]]:
        """The list from the top down. Its last clause has no condition.

        Each stage learns from some examples and some traits, before all are tried. So the plain
        cases get general rules, which the rest can only override.
        """
        steps = [(_bits(members), allowed) for members, allowed in stages]
        steps.append((self._all, self._having))
        if default is None:
            default = max(self._giving, key=lambda o: (self._giving[o] & steps[0][0]).bit_count())
        rules: list[Rule[Trait]] = [((), default)]
        for scope, allowed in steps:
            rules = self._improve(scope, self._right(rules), allowed) + rules
        return self._clauses(self._generalised(rules, dispensable), self._all)

    def _generalised(
        self, rules: list[Rule[Trait]], dispensable: Collection[Trait]
    ) -> list[Rule[Trait]]:
        """Drop the conditions that later rules have made needless."""
        left = self._all
        for at, (conditions, outcome) in enumerate(rules):
            giving = self._giving.get(outcome, 0)
            for condition in reversed(conditions):
                fewer = tuple(other for other in conditions if other != condition)
                gained = self._cover(fewer, left) & ~self._cover(conditions, left)
                if condition in dispensable and fewer and not gained & ~giving:
                    conditions = fewer
            rules[at] = conditions, outcome
            left &= ~self._cover(conditions, left)
        return rules

    def _right(self, rules: list[Rule[Trait]]) -> int:
        right = 0
        for conditions, outcome in reversed(rules):
            cover = self._cover(conditions, self._all)
            right = right & ~cover | cover & self._giving.get(outcome, 0)
        return right

    def exceptions(self, members: list[int], right: list[int]) -> list[Clause[Trait]]:
        """Clauses to put on top of a list, for some examples of which it gets `right` right."""
        scope = _bits(members)
        return self._clauses(self._improve(scope, _bits(right), self._having), scope)

    def _improve(self, scope: int, right: int, allowed: Collection[Trait]) -> list[Rule[Trait]]:
        rules: list[Rule[Trait]] = []
        open_ = scope
        while wrong := open_ & ~right:
            outcome = max(self._giving, key=lambda o: (self._giving[o] & wrong).bit_count())
            giving = self._giving[outcome]
            seeds, best = wrong & giving, None
            for _ in range(_SEEDS):
                if not seeds:
                    break
                traits = [t for t in self._examples[seeds.bit_length() - 1][0] if t in allowed]
                found = self._climb(traits, giving, scope, right)
                if found is None:
                    alike = self._cover(traits, scope) & giving
                    open_ &= ~alike
                    seeds &= ~alike
                else:
                    seeds &= ~found[2]
                    best = found if best is None or found[0] > best[0] else best
            if best:
                _, conditions, cover = best
                rules.insert(0, (conditions, outcome))
                self._uses.update(conditions)
                open_ |= right & cover
                right = right & ~cover | cover & giving
        return rules

    def _climb(
        self, traits: Sequence[Trait], giving: int, scope: int, right: int
    ) -> tuple[tuple[int, ...], tuple[Trait, ...], int] | None:
        """The best generalisation of one example, with its merit and the examples it covers."""
        gained, lost = giving & ~right, right & ~giving
        best = None
        level: dict[int, tuple[int, ...]] = {scope: ()}
        seen = {scope}
        while level:
            rated = []
            for cover, chosen in level.items():
                wins, losses = (cover & gained).bit_count(), (cover & lost).bit_count()
                uses = sum(self._uses[traits[index]] for index in chosen)
                strays = (cover & ~giving).bit_count()
                merit = (wins - losses, -strays, -len(chosen), uses, -sum(chosen))
                # Among outcomes that vary freely, some subset always has a majority by chance.
                if wins - losses >= math.sqrt(wins + losses) and (best is None or merit > best[0]):
                    best = (merit, tuple(traits[index] for index in sorted(chosen)), cover)
                if strays and (best is None or wins >= best[0][0]):
                    rated.append((merit, cover, chosen))
            level = {}
            preferred = sorted(range(len(traits)), key=lambda index: -self._uses[traits[index]])
            for _, cover, chosen in sorted(rated, reverse=True)[:_BEAM]:
                for index in preferred:
                    if (narrower := cover & self._having[traits[index]]) not in seen:
                        seen.add(narrower)
                        level[narrower] = (*chosen, index)
        return best

    def _cover(self, conditions: Iterable[Trait], scope: int) -> int:
        for condition in conditions:
            scope &= self._having[condition]
        return scope

    def _clauses(self, rules: list[Rule[Trait]], left: int) -> list[Clause[Trait]]:
        clauses = []
        for conditions, outcome in rules:
            if reached := self._cover(conditions, left):
                clauses.append(Clause(conditions, outcome, list(_members(reached))))
                left &= ~reached
        return clauses


def _bits(members: list[int]) -> int:
    flags = np.zeros(max(members, default=0) + 1, bool)
    flags[members] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _members(bits: int) -> Iterator[int]:
    data = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return map(int, np.flatnonzero(np.unpackbits(data, bitorder="little")))
