"""From an analyser's tags to UPOS and FEATS, as a corpus pairs them.

In: the entries of a corpus. Out: for any tags, the labels that they may stand for, with costs.
`N Sg Gen` is mostly `NOUN Case=Gen|Number=Sing`, and sometimes `PROPN` with the same features.
Words count once each, however frequent, since the mapping is needed for the words that are new.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from fstrules.formats.conllu import UNSPECIFIED
from fstrules.tagging.files import Entry, Label

# The features of Universal Dependencies that vary within a lemma. The others make its kind.
_INFLECTIONAL = {
    *("Case", "Definite", "Number", "Number[psor]", "Person[psor]"),
    *("Aspect", "Connegative", "Evident", "Mood", "Person", "Polarity", "Tense", "Voice"),
    *("InfForm", "PartForm", "VerbForm"),
    *("Clitic", "Style", "Typo"),
}
# A label that fewer of the words with some tags have is offered only for lemmas of its kind.
LEAST_SHARE = 0.01
# With fewer words than this, the tags' own labels may all be mistakes or oddities.
FEW_WORDS = 3
# A tag stands for a feature if more than this share of its words have the feature.
SURE_SHARE = 0.6
# More than any tag set has combinations in use; a bound only for odd input.
CACHED_LABELS = 1 << 14
_UPOS = "UPOS"


class LabelChoices(NamedTuple):
    """What some tags may stand for."""

    # Labels with their costs, the likeliest first.
    usual: list[tuple[Label, float]]
    # The likeliest label of each kind, usual or not.
    by_kind: dict[str, Label]


class TagSummary(NamedTuple):
    """Tags as a whole, and what is left to know if they are too rare together to have weights."""

    whole: str
    first: str
    rarest: str  # the tag that the fewest words of the corpus have
    next_rarest: str
    words: int  # how many words of the corpus have all these tags


class LabelMap:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self._labels: dict[tuple[str, ...], Counter[Label]] = defaultdict(Counter)
        self._capitalised: dict[tuple[str, ...], Counter[Label]] = defaultdict(Counter)
        for form, _, tags, label in entries:
            self._labels[tags][label] += 1
            if form != form.lower():
                self._capitalised[tags][label] += 1
        self._tag_counts: Counter[str] = Counter()
        self._feature_counts: Counter[tuple[str, str]] = Counter()
        self._features: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for tags, labels in self._labels.items():
            for label, count in labels.items():
                features = dict.fromkeys([(_UPOS, label.upos), *features_of(label).items()], count)
                self._feature_counts.update(features)
                for tag in set(tags):
                    self._tag_counts[tag] += count
                    self._features[tag].update(features)
        self.choices = lru_cache(maxsize=CACHED_LABELS)(self._choices)
        self.summary = lru_cache(maxsize=CACHED_LABELS)(self._summary)

    def _summary(self, tags: tuple[str, ...]) -> TagSummary:
        rarest, next_rarest, *_ = *sorted(tags, key=self._tag_counts.__getitem__), "", ""
        words = sum(self._labels.get(tags, {}).values())
        return TagSummary(" ".join(tags) or "none", (*tags, "none")[0], rarest, next_rarest, words)

    def _choices(self, tags: tuple[str, ...], is_lower: bool) -> LabelChoices:
        """A word in small letters is compared with such words only; one with capitals, with all."""
        labels = Counter(self._labels.get(tags, ()))
        if labels.total() < FEW_WORDS:
            composed = self._composed(tags)
            if composed.upos != UNSPECIFIED or not labels:
                labels[composed] += 1
        by_kind = {kind_of(label): label for label in reversed(_ranked(labels))}
        if is_lower:
            labels = labels - self._capitalised.get(tags, Counter()) or labels
        ranked, total = _ranked(labels), labels.total()
        usual = [label for label in ranked if labels[label] >= LEAST_SHARE * total] or ranked[:1]
        return LabelChoices([(label, math.log(total / labels[label])) for label in usual], by_kind)

    def _composed(self, tags: tuple[str, ...]) -> Label:
        """Tags that were never seen together: each feature comes from the tag most tied to it."""
        votes = []
        for tag in tags:
            for (name, value), count in self._features.get(tag, {}).items():
                share = count / self._tag_counts[tag]
                if share > SURE_SHARE or name == _UPOS:
                    # A tag that stands for a feature also covers most of that feature's words.
                    coverage = count / self._feature_counts[name, value]
                    votes.append((share**2 * coverage, name, value))
        chosen = {name: value for _, name, value in sorted(votes)}
        upos = chosen.pop(_UPOS, UNSPECIFIED)
        feats = "|".join(f"{name}={chosen[name]}" for name in sorted(chosen, key=str.lower))
        return Label(upos, feats or UNSPECIFIED)


def _ranked(labels: Counter[Label]) -> list[Label]:
    return sorted(labels, key=lambda label: (-labels[label], label))


def features_of(label: Label) -> dict[str, str]:
    pairs = (feature.partition("=") for feature in label.feats.split("|"))
    return {name: value for name, _, value in pairs if value}


@lru_cache(maxsize=CACHED_LABELS)
def kind_of(label: Label) -> str:
    """What all forms of a lemma share: `ADJ Ord` for `ADJ Case=Par|NumType=Ord`."""
    lexical = (
        name if value == "Yes" else value
        for name, value in features_of(label).items()
        if name not in _INFLECTIONAL
    )
    return " ".join([label.upos, *lexical])
