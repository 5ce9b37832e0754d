"""The tables of Van den Bosch and Daelemans (1999), from gold and predicted letter classes.

Gold segmentations and a predicted class for each letter go in, and percentages come out at three
granularities. If `goud[N]+en[A_N*]` is right and `goud[N]+en[m]` was predicted, the segmentation
counts as right. The full analysis does not, and nor does the choice of derivation or inflection.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from itertools import pairwise

from fstrules.formats.segmentation import Analysis, Segmentation, alternatives, word_class
from fstrules.learners.memory.instances import LetterClass, decode, encode
from fstrules.learners.memory.spelling import KEEP
from fstrules.scoring.figures import Figures

# The boundaries, the spelling changes and each morpheme's class must be right.
FULL = "full"
# The boundaries must be right, and whether each morpheme is an inflection.
DERIVATION_INFLECTION = "derivation_inflection"
# Only the boundaries must be right.
SEGMENTATION = "segmentation"


def score(
    gold: Sequence[Segmentation],
    predictions: Iterable[Sequence[LetterClass]],
    inflections: Collection[str],
) -> Figures:
    """Percentages. What needs classes is left out if the gold has none."""
    labelled = bool(gold[0].analysis[0].label)

    @cache
    def are_inflections(found: LetterClass) -> tuple[bool, ...]:
        return tuple(all(a in inflections for a in alternatives(label)) for label in found.labels)

    def is_boundary(found: LetterClass) -> bool:
        return bool(found.labels)

    # For each coarser granularity, what it looks at in a letter's class.
    views: dict[str, Callable[[LetterClass], object]] = {SEGMENTATION: is_boundary}
    if labelled:
        views[DERIVATION_INFLECTION] = are_inflections

    # By the path of each figure among the tables: what is right, and out of how many.
    rights: Counter[tuple[str, ...]] = Counter()
    totals: Counter[tuple[str, ...]] = Counter()

    def tally(right: int, total: int, *name: str) -> None:
        rights[name] += right
        totals[name] += total

    def tally_letters(level: str, right: list[bool]) -> None:
        tally(sum(right), len(right), "instance_accuracy", level)
        tally(all(right), 1, "word_accuracy", level)

    def tally_morphemes(level: str, right: int, found: int, wanted: int) -> None:
        tally(right, found, "morphemes", level, "precision")
        tally(right, wanted, "morphemes", level, "recall")
        tally(2 * right, found + wanted, "morphemes", level, "f1")

    for (word, analysis, _), predicted in zip(gold, predictions, strict=True):
        wanted = encode(word, analysis)
        if not labelled:
            predicted = [c._replace(labels=("",) * len(c.labels)) for c in predicted]
        pairs = list(zip(predicted, wanted, strict=True))
        found = decode(word, predicted)
        sizes = len(found), len(analysis)
        texts = ([text for text, _ in morphemes] for morphemes in (found, analysis))
        tally_morphemes("base_spelling", _overlap(*texts), *sizes)
        tally_morphemes(FULL, _matching_morphemes(found, analysis), *sizes)
        tally_letters(FULL, [_same_class(*pair) for pair in pairs])
        for level, view in views.items():
            tally_letters(level, [view(p) == view(w) for p, w in pairs])
            ours, theirs = (_segments(word, classes, view) for classes in (predicted, wanted))
            tally_morphemes(level, _overlap(ours, theirs), len(ours), len(theirs))
        changes = [p.spelling == w.spelling for p, w in pairs if w.spelling != KEEP]
        tally(sum(changes), len(changes), "spelling_changes")
        if labelled:
            head, wanted_head = word_class(found, inflections), word_class(analysis, inflections)
            among = not set(alternatives(head)).isdisjoint(alternatives(wanted_head))
            tally(head == wanted_head, 1, "word_class", "exact")
            tally(among, 1, "word_class", "among_alternatives")

    return _nested_percentages(rights, totals)


def _nested_percentages(
    rights: Counter[tuple[str, ...]], totals: Counter[tuple[str, ...]]
) -> Figures:
    figures: Figures = {}
    for path, total in totals.items():
        *tables, name = path
        table = figures
        for key in tables:
            table = table.setdefault(key, {})
        if total:
            table[name] = 100 * rights[path] / total
    return figures


def _fits(label: str, gold: str) -> bool:
    """An unpacked class is right if it is one of those that the gold class joins."""
    return label == gold or set(alternatives(label)) <= set(alternatives(gold))


def _same_class(found: LetterClass, gold: LetterClass) -> bool:
    return found.piece == gold.piece and all(map(_fits, found.labels, gold.labels))


def _overlap(found: Iterable[object], gold: Iterable[object]) -> int:
    return (Counter(found) & Counter(gold)).total()


def _matching_morphemes(found: Analysis, gold: Analysis) -> int:
    unmatched = list(gold)
    for text, label in found:
        if fitting := [m for m in unmatched if m.text == text and _fits(label, m.label)]:
            unmatched.remove(min(fitting, key=lambda morpheme: len(morpheme.label)))
    return len(gold) - len(unmatched)


def _segments(
    word: str, classes: Sequence[LetterClass], view: Callable[[LetterClass], object]
) -> list[tuple[str, object]]:
    """The word cut at its boundaries, with its spelling as it stands."""
    cuts = [place for place, found in enumerate(classes) if found.labels or not place]
    return [(word[start:end], view(classes[start])) for start, end in pairwise([*cuts, len(word)])]
