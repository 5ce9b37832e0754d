"""STLearn (Kuusik): a description of each class of stem change, joined into a decision list.

In go tagged examples, such as *kanna, kana* with class 4; out comes the decision list. An example's
first pattern is its changing sounds alone, in sound classes. While a pattern also covers examples
of another class, it is extended by one sound to the left or right. Last, patterns that differ only
in sister classes are merged.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations
from statistics import fmean

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import Clause, DecisionList, Pattern
from fstrules.learners.stems.changes import GRADE_LENGTHS
from fstrules.learners.stems.examples import TaggedExample
from fstrules.learners.stems.patterns import Shape, generalise

# The examples in a clause's comment.
SHOWN_EXAMPLES = 2

# Patterns, each with the examples that it covers.
Description = dict[Pattern, list[TaggedExample]]


def learn_decision_list(
    examples: Sequence[TaggedExample], sounds: Sounds, warn: Callable[[str], None]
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
    def __init__(self, examples: Sequence[TaggedExample], sounds: Sounds) -> None:
        self._sounds = sounds
        self._shapes = {example: Shape(example.site, sounds) for example in examples}
        self._spelled = {e: Shape(e.site, sounds, spelled=True) for e in examples if e.by_letter}
        self._by_core: dict[tuple[str, ...], list[TaggedExample]] = defaultdict(list)
        for example, shape in self._shapes.items():
            self._by_core[shape.letters].append(example)
        self._with_core: dict[tuple[str, ...], list[TaggedExample]] = {}
        self.contradictions: list[tuple[TaggedExample, TaggedExample]] = []

    def describe(self, kind: int) -> Description:
        """Patterns that cover the examples of a class, and none of the other examples."""
        positives = [example for example in self._shapes if example.kind == kind]
        description: Description = {}
        extensions = [(0, 0)]
        while positives and extensions:
            found = {reach: self._discriminative(positives, reach) for reach in extensions}
            # The left extension is listed first, so it wins a tie.
            left, right = max(found, key=lambda reach: sum(map(len, found[reach].values())))
            description |= found[left, right]
            covered = set().union(*found[left, right].values())
            positives = [example for example in positives if example not in covered]
            extensions = []
            if any(self._shapes[example].left_room > left for example in positives):
                extensions.append((left + 1, right))
            if any(self._shapes[example].right_room > right for example in positives):
                extensions.append((left, right + 1))
        for example in positives:
            whole = self._spelled.get(example, self._shapes[example]).pattern(left, right)
            rival = self._counterexample(whole, kind)
            assert rival is not None
            self.contradictions.append((example, rival))
        return self._optimise(description, kind)

    def _discriminative(
        self, positives: list[TaggedExample], reach: tuple[int, int]
    ) -> Description:
        """The patterns of this reach that cover no counterexample: in classes, else in letters."""
        found: Description = defaultdict(list)
        for example in positives:
            for shape in filter(None, (self._shapes[example], self._spelled.get(example))):
                pattern = shape.pattern(*reach)
                if pattern in found or self._counterexample(pattern, example.kind) is None:
                    found[pattern].append(example)
                    break
        return found

    def _counterexample(self, pattern: Pattern, kind: int) -> TaggedExample | None:
        core = pattern.stem.core + pattern.variant.core
        if core not in self._with_core:
            self._with_core[core] = [
                example
                for letters, examples in self._by_core.items()
                if pattern.covers_core(letters, self._sounds)
                for example in examples
            ]
        rivals = (example for example in self._with_core[core] if example.kind != kind)
        return next(
            (e for e in rivals if pattern.covers_context(e.site, e.site.span, self._sounds)), None
        )

    def _optimise(self, description: Description, kind: int) -> Description:
        """Replace complement patterns with their common one, until none are left."""
        merged = True
        while merged:
            merged = False
            for one, other in combinations(list(description), 2):
                if one not in description or other not in description:
                    continue
                common = generalise(one, other, self._sounds)
                # A class with a third subclass covers more than the two patterns did.
                if common and self._counterexample(common, kind) is None:
                    cover = description.pop(one) + description.pop(other)
                    description.setdefault(common, []).extend(cover)
                    merged = True
        return description
