"""CLOG: a decision list from positive examples, by hill climbing on gain.

In go examples, each with some traits and one outcome; out comes a list in which the first rule
that fits gives the outcome. From `PFV 1 -> ku`, `PFV 3 -> e` and `IMP 3 -> e` come

    1 -> ku
    * -> e

An example shows one outcome, so it counts against every rule that would give it another. Each
new rule generalises an example that the list still gets wrong, and goes on top of the list.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

Trait = TypeVar("Trait", bound=Hashable)
# A set of examples, one bit to each. Python intersects and counts such sets in one step.
Examples = int

# The climb keeps so many rules of each length, since the best first condition may lead nowhere.
_BEAM = 4
# So many wrong examples are generalised for each new rule, since any one may be an exception.
_SEEDS = 4


class Case(NamedTuple, Generic[Trait]):
    """One example. The traits that should win a tie come first."""

    traits: Sequence[Trait]
    outcome: str


class Stage(NamedTuple, Generic[Trait]):
    """Some of the examples, by number, and the traits that rules for them may use."""

    examples: Sequence[int]
    traits: Collection[Trait]


class Clause(NamedTuple, Generic[Trait]):
    """Conditions, the outcome they were chosen for, and the examples that reach them first."""

    conditions: tuple[Trait, ...]
    outcome: str
    examples: list[int]


class _Rule(NamedTuple, Generic[Trait]):
    conditions: tuple[Trait, ...]
    outcome: str


class _Merit(NamedTuple):
    """The greater is the better. The gain decides, and each further field breaks a tie."""

    gain: int  # examples put right, less examples put wrong
    purity: int  # minus the covered examples that have another outcome
    brevity: int  # minus the number of conditions
    familiarity: int  # how often earlier rules use these conditions
    precedence: int  # minus the places of the conditions among the example's traits


class _Candidate(NamedTuple):
    merit: _Merit
    cover: Examples
    chosen: tuple[int, ...]  # the places of its conditions among the example's traits


class Clog(Generic[Trait]):
    def __init__(self, cases: Sequence[Case[Trait]]) -> None:
        self._cases = cases
        having: dict[Trait, list[int]] = defaultdict(list)
        giving: dict[str, list[int]] = defaultdict(list)
        for index, (traits, outcome) in enumerate(cases):
            giving[outcome].append(index)
            for trait in traits:
                having[trait].append(index)
        self._having = {trait: _bits(members) for trait, members in having.items()}
        self._giving = {outcome: _bits(members) for outcome, members in giving.items()}
        self._all = (1 << len(cases)) - 1
        self._uses: Counter[Trait] = Counter()

    def learn(
        self,
        default: str | None = None,
        stages: Sequence[Stage[Trait]] = (),
        dispensable: Collection[Trait] = (),
    ) -> list[Clause[Trait]]:
        """The list from the top down. Its last clause has no condition.

        Each stage learns from some examples and some traits, before all are tried. So the plain
        cases get general rules, which the rest can only override. A `dispensable` condition is
        dropped in the end if the rules above have made it needless.
        """
        stages = [*stages, Stage(range(len(self._cases)), self._having)]
        if default is None:
            default = self._commonest_outcome(_bits(stages[0].examples))
        rules: list[_Rule[Trait]] = [_Rule((), default)]
        for examples, allowed in stages:
            rules = self._improve(_bits(examples), self._right(rules), allowed) + rules
        return self._clauses(self._generalised(rules, dispensable), self._all)

    def exceptions(self, members: list[int], right: list[int]) -> list[Clause[Trait]]:
        """Clauses to put on top of a list, for some examples of which it gets `right` right."""
        scope = _bits(members)
        return self._clauses(self._improve(scope, _bits(right), self._having), scope)

    def _improve(
        self, scope: Examples, right: Examples, allowed: Collection[Trait]
    ) -> list[_Rule[Trait]]:
        """Add rules until each example of the scope is right, or no rule can put it right."""
        rules: list[_Rule[Trait]] = []
        hopeful = scope
        while wrong := hopeful & ~right:
            outcome = self._commonest_outcome(wrong)
            giving = self._giving[outcome]
            seeds = wrong & giving
            found: list[tuple[_Merit, tuple[Trait, ...]]] = []
            for _ in range(_SEEDS):
                if not seeds:
                    break
                traits = [t for t in self._cases[seeds.bit_length() - 1].traits if t in allowed]
                if best := self._climb(traits, giving, scope, right):
                    seeds &= ~best.cover
                    found.append((best.merit, tuple(traits[at] for at in sorted(best.chosen))))
                else:
                    alike = self._cover(traits, scope) & giving
                    hopeful &= ~alike
                    seeds &= ~alike
            if found:
                _, conditions = max(found, key=lambda pair: pair[0])
                rules.insert(0, _Rule(conditions, outcome))
                self._uses.update(conditions)
                cover = self._cover(conditions, scope)
                hopeful |= right & cover
                right = right & ~cover | cover & giving
        return rules

    def _climb(
        self, traits: Sequence[Trait], giving: Examples, scope: Examples, right: Examples
    ) -> _Candidate | None:
        """The best generalisation of one example, found by adding one condition at a time."""
        to_win, to_lose = giving & ~right, right & ~giving
        preferred = sorted(range(len(traits)), key=lambda at: -self._uses[traits[at]])
        best = None
        level: dict[Examples, tuple[int, ...]] = {scope: ()}
        seen = {scope}
        while level:
            improvable = []
            for cover, chosen in level.items():
                wins, losses = (cover & to_win).bit_count(), (cover & to_lose).bit_count()
                strays = (cover & ~giving).bit_count()
                uses = sum(self._uses[traits[at]] for at in chosen)
                merit = _Merit(wins - losses, -strays, -len(chosen), uses, -sum(chosen))
                # Among outcomes that vary freely, some subset always has a majority by chance.
                is_significant = merit.gain >= math.sqrt(wins + losses)
                if is_significant and (best is None or merit > best.merit):
                    best = _Candidate(merit, cover, chosen)
                if strays and (best is None or wins >= best.merit.gain):
                    improvable.append(_Candidate(merit, cover, chosen))
            level = {}
            for _, cover, chosen in sorted(improvable, reverse=True)[:_BEAM]:
                for at in preferred:
                    if (narrower := cover & self._having[traits[at]]) not in seen:
                        seen.add(narrower)
                        level[narrower] = (*chosen, at)
        return best

    def _generalised(
        self, rules: list[_Rule[Trait]], dispensable: Collection[Trait]
    ) -> Iterator[_Rule[Trait]]:
        undecided = self._all
        for conditions, outcome in rules:
            giving = self._giving.get(outcome, 0)
            for condition in reversed(conditions):
                fewer = tuple(other for other in conditions if other != condition)
                gained = self._cover(fewer, undecided) & ~self._cover(conditions, undecided)
                if condition in dispensable and fewer and not gained & ~giving:
                    conditions = fewer
            yield _Rule(conditions, outcome)
            undecided &= ~self._cover(conditions, undecided)

    def _right(self, rules: list[_Rule[Trait]]) -> Examples:
        right = 0
        for conditions, outcome in reversed(rules):
            cover = self._cover(conditions, self._all)
            right = right & ~cover | cover & self._giving.get(outcome, 0)
        return right

    def _commonest_outcome(self, among: Examples) -> str:
        return max(self._giving, key=lambda outcome: (self._giving[outcome] & among).bit_count())

    def _cover(self, conditions: Iterable[Trait], scope: Examples) -> Examples:
        for condition in conditions:
            scope &= self._having[condition]
        return scope

    def _clauses(self, rules: Iterable[_Rule[Trait]], undecided: Examples) -> list[Clause[Trait]]:
        clauses = []
        for conditions, outcome in rules:
            if reached := self._cover(conditions, undecided):
                clauses.append(Clause(conditions, outcome, list(_members(reached))))
                undecided &= ~reached
        return clauses


def _bits(members: Sequence[int]) -> Examples:
    flags = np.zeros(max(members, default=0) + 1, bool)
    flags[list(members)] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _members(bits: Examples) -> Iterator[int]:
    data = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return map(int, np.flatnonzero(np.unpackbits(data, bitorder="little")))
