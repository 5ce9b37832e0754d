"""STLearn (Kuusik): a description of each class of stem change, joined into a decision list."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations
from statistics import fmean

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import Clause, DecisionList, Pattern
from fstrules.learn.stems.changes import GRADE_LENGTHS
from fstrules.learn.stems.examples import Example
from fstrules.learn.stems.patterns import Shape, generalise

SHOWN_EXAMPLES = 2

# Patterns, each with the examples that it covers.
Description = dict[Pattern, list[Example]]


def learn_decision_list(
    examples: Sequence[Example], sounds: Sounds, warn: Callable[[str], None]
) -> DecisionList:
    """Describe each stem-grade class against all others; the stem-end class is what remains."""
    learner = STLearn(examples, sounds)
    descriptions = {kind: found for kind in GRADE_LENGTHS if (found := learner.describe(kind))}
    for example, rival in learner.contradictions:
        cause = (
            f"{example} (class {example.kind}) contradicts {rival} (class {rival.kind}, "
            f"line {rival.place.line}): no pattern tells them apart, so it is left out"
        )
        warn(str(example.place.error(cause)))
    # Narrower patterns are more general, and come later.
    order = sorted(descriptions, key=lambda kind: -fmean(p.width for p in descriptions[kind]))
    clauses = [
        Clause(pattern, kind, len(cover), ", ".join(map(str, cover[:SHOWN_EXAMPLES])))
        for kind in order
        for pattern, cover in sorted(descriptions[kind].items(), key=lambda item: -len(item[1]))
    ]
    return DecisionList(clauses, sounds)


class STLearn:
    def __init__(self, examples: Sequence[Example], sounds: Sounds) -> None:
        self._sounds = sounds
        self._shapes = {example: Shape(example.site, sounds) for example in examples}
        self.contradictions: list[tuple[Example, Example]] = []

    def describe(self, kind: int) -> Description:
        """Patterns that cover the examples of a class, and none of the other examples."""
        positives = [example for example in self._shapes if example.kind == kind]
        negatives = counterexamples = [example for example in self._shapes if example.kind != kind]
        description: Description = {}
        extensions = [(0, 0)]
        while positives and extensions:
            found = {
                extension: self._discriminative(positives, negatives, counterexamples, extension)
                for extension in extensions
            }
            # The left extension is listed first, so it wins a tie.
            left, right = best = max(found, key=lambda e: sum(map(len, found[e].values())))
            description |= found[best]
            shared = self._partition(positives, best).keys() - found[best].keys()
            positives = [e for e in positives if self._shapes[e].pattern(*best) in shared]
            negatives = [e for e in negatives if self._shapes[e].pattern(*best) in shared]
            extensions = []
            if any(self._shapes[example].left_room > left for example in positives):
                extensions.append((left + 1, right))
            if any(self._shapes[example].right_room > right for example in positives):
                extensions.append((left, right + 1))
        for example in positives:
            rival = self._first_covered(self._shapes[example].pattern(*best), counterexamples)
            assert rival is not None
            self.contradictions.append((example, rival))
        return self._optimise(description, counterexamples)

    def _partition(self, examples: list[Example], extension: tuple[int, int]) -> Description:
        subsets = defaultdict(list)
        for example in examples:
            subsets[self._shapes[example].pattern(*extension)].append(example)
        return subsets

    def _discriminative(
        self,
        positives: list[Example],
        negatives: list[Example],
        counterexamples: list[Example],
        extension: tuple[int, int],
    ) -> Description:
        shared = self._partition(negatives, extension)
        # Unequal patterns can still overlap: a letter in no class is written Z, which is any.
        return {
            pattern: cover
            for pattern, cover in self._partition(positives, extension).items()
            if pattern not in shared and self._first_covered(pattern, counterexamples) is None
        }

    def _first_covered(self, pattern: Pattern, examples: list[Example]) -> Example | None:
        return next((e for e in examples if pattern.covers(e.site, self._sounds)), None)

    def _optimise(self, description: Description, counterexamples: list[Example]) -> Description:
        """Replace complement patterns with their common one, until none are left."""
        merged = True
        while merged:
            merged = False
            for one, other in combinations(list(description), 2):
                if one not in description or other not in description:
                    continue
                common = generalise(one, other, self._sounds)
                # A class with a third subclass covers more than the two patterns did.
                if common and self._first_covered(common, counterexamples) is None:
                    cover = description.pop(one) + description.pop(other)
                    description.setdefault(common, []).extend(cover)
                    merged = True
        return description
