"""Morpheme classes: ambiguous ones joined and unpacked, and which of them are inflections.

In go segmented words; out come the same words with other classes. `bak[V]+en[i]` and
`bak[N]+en[m]` are joined to `bak[N/V]+en[i/m]`, so that each letter has one class to learn. The
lexicon counts plain classes, so for it they are unpacked again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product

from fstrules.formats.segmentation import Analysis, Morpheme, Segmentation, alternatives

# Ambiguous classes multiply, so a word is unpacked into at most so many readings.
MAX_READINGS = 256
# Mistakes in the data let even an inflection stand alone, but less often than this.
_STEM_ALONE_SHARE = 0.02


def join_ambiguous(words: Iterable[Segmentation]) -> list[Segmentation]:
    """One entry for those that differ only in their classes, with classes such as `N/V`."""
    groups = defaultdict(list)
    for entry in words:
        groups[entry.word, *(text for text, _ in entry.analysis)].append(entry)

    def join(same: Sequence[Morpheme]) -> Morpheme:
        labels = {part for _, label in same for part in alternatives(label)}
        return Morpheme(same[0].text, "/".join(sorted(labels)))

    return [
        group[0]._replace(analysis=tuple(map(join, zip(*(e.analysis for e in group), strict=True))))
        for group in groups.values()
    ]


def unpack_ambiguous(words: Sequence[Segmentation]) -> Iterator[tuple[Segmentation, float]]:
    """Each plain reading of each entry, with its share of the entry.

    `bak[V/N]+en[i/m]` gives V with i and N with m, because only those classes are found side
    by side in the unambiguous entries.
    """
    attested = {pair for entry in words for pair in _class_pairs(entry.analysis)}
    for entry in words:
        choices = (
            [Morpheme(t, part) for part in alternatives(label)] for t, label in entry.analysis
        )
        readings = list(islice(product(*choices), MAX_READINGS))
        support = [sum(pair in attested for pair in _class_pairs(found)) for found in readings]
        most = max(support)
        for reading, count in zip(readings, support, strict=True):
            if count == most:
                yield entry._replace(analysis=reading), 1 / support.count(most)


def _class_pairs(analysis: Analysis) -> Iterator[tuple[str, str]]:
    return pairwise(label for _, label in analysis)


def find_inflections(words: Iterable[Segmentation]) -> list[str]:
    """The classes of neither a derivational affix (`N_A*`) nor a stem.

    A stem's class is named by a derivational affix, or makes a word alone, or starts most of the
    words that have it.
    """
    total: Counter[str] = Counter()
    initial: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for entry in words:
        first = alternatives(entry.analysis[0].label)
        total.update(part for _, label in entry.analysis for part in alternatives(label))
        initial.update(first)
        if len(entry.analysis) == 1:
            alone.update(first)
    derived = {label.split("_")[0] for label in total if "_" in label}
    return sorted(
        label
        for label, count in total.items()
        if label and "_" not in label and label not in derived
        if initial[label] <= count / 2 and alone[label] < count * _STEM_ALONE_SHARE
    )
