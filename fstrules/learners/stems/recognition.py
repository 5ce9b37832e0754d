"""Recognition (Kuusik): the whole rule set that links a stem to its variant.

In go two variants of a stem; out comes at most one change for each stage. For *sepp, sepa*:

    1. The decision list classifies the first difference: a change of grade, `pp -> p`.
    2. The rules of distribution undo a secondary change, if that brings the two closer. None does.
    3. What still differs must be a change of the end, `ε -> a`. Else the pair is an exception.
"""

from collections.abc import Callable

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import EDGE
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import (
    DECISION_LIST_FILE,
    STEM_END,
    Site,
    read_decision_list,
)
from fstrules.grammar.stems.patterns import Edit
from fstrules.learners.stems.changes import FINAL_LETTERS, Change, RuleSet, grade_change
from fstrules.learners.stems.distribution import DISTRIBUTION_FILE, Distribution
from fstrules.learners.stems.examples import EXAMPLES_FILE, read_examples
from fstrules.learners.stems.staging import Division
from fstrules.learners.stems.stlearn import learn_decision_list
from fstrules.learners.stems.untagged import UntaggedClassifier


class Recogniser:
    def __init__(
        self, classify: Callable[[Site], int], distribution: Distribution, sounds: Sounds
    ) -> None:
        self._classify = classify
        self._distribution = distribution
        self.sounds = sounds

    @classmethod
    def of(
        cls, grammar: Grammar, warn: Callable[[str], None] = lambda message: None
    ) -> "Recogniser":
        """Classify by the grammar's decision list, else by its examples, else by alignment."""
        sounds = grammar.sounds()
        distribution = Distribution(grammar.lines(DISTRIBUTION_FILE), sounds)
        classify: Callable[[Site], int]
        if DECISION_LIST_FILE in grammar.files:
            classify = read_decision_list(grammar.lines(DECISION_LIST_FILE), sounds).classify
        elif examples := read_examples(grammar.lines(EXAMPLES_FILE), distribution):
            classify = learn_decision_list(examples, sounds, warn).classify
        else:
            warn(f"no {DECISION_LIST_FILE} or {EXAMPLES_FILE}: changes are told by alignment alone")
            classify = UntaggedClassifier((), sounds).classify
        return cls(classify, distribution, sounds)

    def explain(self, stem: str, variant: str) -> RuleSet | None:
        """At most one change of each stage; None if the pair is an exception."""
        if stem == variant:
            return RuleSet(stem, ())
        grade = self._next_grade_change(stem, variant)
        if grade:
            graded = grade.apply(stem)
            second = self._next_grade_change(graded, variant) if graded != variant else None
            # There is only one stem-grade change; a second one can pass only as part of the end.
            if second and len(graded) - second.position - len(second.source) > FINAL_LETTERS:
                return None
            if rule_set := self._complete(stem, variant, grade):
                return rule_set
        return self._complete(stem, variant, None)

    def divide(self, stem: str, variant: str) -> Division | None:
        """The same as the edit that each stage makes."""
        if not (rule_set := self.explain(stem, variant)):
            return None
        edits = {
            change.stage: Edit.of(
                len(word) - change.position - len(change.source), change.source, change.target
            )
            for word, change in zip(rule_set.steps, rule_set.changes, strict=False)
        }
        return Division(**{str(stage): edit for stage, edit in edits.items()})

    def _next_grade_change(self, stem: str, variant: str) -> Change | None:
        site = self._distribution.site(stem, variant)
        return grade_change(site, self._classify(site))

    def _complete(self, stem: str, variant: str, grade: Change | None) -> RuleSet | None:
        """Add the shortest stem-end change, and a secondary change if that makes it shorter."""
        graded = grade.apply(stem) if grade else stem
        settled = grade.position + len(grade.target) if grade else 0
        # A medial sound is lost before a vowel, even one that the variant no longer shows.
        lost_last = grade is not None and not grade.target and settled == len(variant)
        origins: list[tuple[str, Change | None]] = [(variant, None)]
        if lost_last or not variant.startswith(graded):
            origins += self._distribution.origins(variant)

        def cost(origin: tuple[str, Change | None]) -> tuple[int, bool]:
            word = origin[0]
            return -shared_start(graded, word), lost_last and len(word) == settled

        origin, secondary = min(origins, key=cost)
        if origin == stem:
            origin, secondary = variant, None
        kept = shared_start(graded, origin)
        if kept < settled:
            return None
        end = None
        if graded != origin:
            position = len(stem) - len(graded) + kept
            end = Change("end", STEM_END, position, graded[kept:], origin[kept:], "", EDGE)
            if not self._is_final(end, stem, grade):
                return None
        if grade:
            grade = _in_context(grade, end.apply(stem) if end else stem)
        return RuleSet(stem, tuple(change for change in (end, grade, secondary) if change))

    def _is_final(self, end: Change, stem: str, grade: Change | None) -> bool:
        """A stem-end change keeps the first vowel, unless that ends the stem (too, tõ)."""
        if grade and grade.position == 0 and len(end.source) > FINAL_LETTERS:
            return False
        vowels = self.sounds.vowels
        if not vowels.isdisjoint(stem[: end.position]):
            return True
        return end.position > 0 and (vowels.issuperset(end.source) or vowels.isdisjoint(stem))


def _in_context(change: Change, word: str) -> Change:
    start, end = change.position, change.position + len(change.source)
    return change._replace(left=word[start - 1] if start else EDGE, right=word[end:][:1] or EDGE)
