"""What `explain` says of a pair of stem variants, and of many pairs together."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple
from unicodedata import normalize

from fstrules.formats.text import trim
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.learners.stems.changes import Change, RuleSet
from fstrules.learners.stems.recognition import Recogniser

# The apostrophe, and what word processors make of it.
QUANTITY_MARKS = frozenset("'’‘´")
# The rows of Kuusik's Figure 6.
COMBINATIONS = (
    "grade",
    "end",
    "end+grade",
    "grade+secondary",
    "end+secondary",
    "end+grade+secondary",
)


class Explanation(NamedTuple):
    stem: str
    variant: str
    quantity: bool
    # None for an exception.
    rule_set: RuleSet | None

    @classmethod
    def of(cls, stem: str, variant: str, recogniser: Recogniser) -> "Explanation":
        bare_stem, stem_marks = _split_marks(stem, recogniser.sounds)
        bare_variant, variant_marks = _split_marks(variant, recogniser.sounds)
        rule_set = recogniser.explain(bare_stem, bare_variant)
        return cls(stem, variant, stem_marks != variant_marks, rule_set)

    def fields(self) -> dict[str, Any]:
        pair = {"stem": self.stem, "variant": self.variant, "quantity": self.quantity}
        if self.rule_set is None:
            return {**pair, "steps": [], "rules": [], "exception": True}
        rules = list(map(_rule_fields, self.rule_set.changes))
        return {**pair, "steps": list(self.rule_set.steps), "rules": rules}


class Summary:
    """The frequencies of rule sets, and of the combinations of stages in them."""

    def __init__(self, explanations: Iterable[Explanation]) -> None:
        self.totals = dict.fromkeys(("pairs", "unchanged", "quantity_only", "exceptions"), 0)
        self.counts: Counter[tuple[Change, ...]] = Counter()
        self.examples: dict[tuple[Change, ...], tuple[str, str]] = {}
        for stem, variant, quantity, rule_set in explanations:
            self.totals["pairs"] += 1
            if rule_set is None:
                self.totals["exceptions"] += 1
            elif not rule_set.changes:
                self.totals["quantity_only" if quantity else "unchanged"] += 1
            else:
                rules = tuple(change._replace(position=0) for change in rule_set.changes)
                self.counts[rules] += 1
                self.examples.setdefault(rules, (stem, variant))

    def combinations(self) -> list[tuple[str, int, float]]:
        """Each with its count, and its percentage of the pairs in which a letter changes."""
        stages = dict.fromkeys(COMBINATIONS, 0)
        for rules, count in self.counts.items():
            stages["+".join(change.stage for change in rules)] += count
        changed = self.counts.total() or 1
        return [(name, count, 100 * count / changed) for name, count in stages.items()]

    def fields(self) -> dict[str, Any]:
        combinations = [
            {"stages": stages, "count": count, "share": round(share, 2)}
            for stages, count, share in self.combinations()
        ]
        rule_sets = [
            {"count": count, "example": self.examples[rules], "rules": [*map(_rule_fields, rules)]}
            for rules, count in self.counts.most_common()
        ]
        return {**self.totals, "combinations": combinations, "rule_sets": rule_sets}


def _split_marks(word: str, sounds: Sounds) -> tuple[str, list[int]]:
    """The letters of a word, and the places among them of its quantity marks."""
    word = trim(normalize("NFC", word))
    marks = QUANTITY_MARKS - sounds.letters[ANY]
    places = [at for at, letter in enumerate(word) if letter in marks]
    letters = "".join(letter for letter in word if letter not in marks)
    return letters, [at - earlier for earlier, at in enumerate(places)]


def _rule_fields(change: Change) -> dict[str, Any]:
    return {
        "stage": change.stage,
        "class": change.kind,
        "from": change.source,
        "to": change.target,
        "left": change.left,
        "right": change.right,
    }
