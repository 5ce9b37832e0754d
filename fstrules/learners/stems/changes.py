"""Stem changes, and the rule sets that they form."""

from itertools import accumulate
from typing import Literal, NamedTuple

from fstrules.grammar.notation import EDGE, RuleText, escape
from fstrules.grammar.stems.decision_list import Site

Stage = Literal["end", "grade", "secondary"]

# How many letters each class of stem-grade change takes away, and how many it puts in.
GRADE_LENGTHS = {1: (1, 0), 2: (0, 1), 3: (1, 1), 4: (2, 1), 5: (1, 2), 6: (2, 2)}
# So many letters are within the reach of any stem-end change.
FINAL_LETTERS = 2


class Change(NamedTuple):
    """`source -> target / left _ right`, at `position` of the string that it applies to."""

    stage: Stage
    kind: int | None
    position: int
    source: str
    target: str
    left: str = ""
    right: str = ""

    def apply(self, word: str) -> str:
        return word[: self.position] + self.target + word[self.position + len(self.source) :]

    def __str__(self) -> str:
        left, right = (EDGE.join(map(escape, side.split(EDGE))) for side in (self.left, self.right))
        return str(RuleText(escape(self.source), escape(self.target), left, right))


class RuleSet(NamedTuple):
    """The changes that take a stem to its variant, in the order end, grade, secondary."""

    stem: str
    changes: tuple[Change, ...]

    @property
    def steps(self) -> tuple[str, ...]:
        """The stem, and what each change in turn makes of it."""
        return tuple(accumulate(self.changes, lambda word, c: c.apply(word), initial=self.stem))


def grade_change(site: Site, kind: int) -> Change | None:
    """The stem-grade change of a class at a site, if the words have the letters for one."""
    if kind not in GRADE_LENGTHS:
        return None
    taken, put = GRADE_LENGTHS[kind]
    start = site.span[0] if 2 in (taken, put) else site.position
    source, target = site.stem[start : start + taken], site.variant[start : start + put]
    if (len(source), len(target)) != (taken, put):
        return None
    return Change("grade", kind, start, source, target)
