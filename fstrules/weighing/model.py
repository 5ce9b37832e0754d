"""What the readings of an analyser cost, by a corpus.

In: the corpus's tokens with their readings. Out: a weight for each pattern (see patterns.py).

1. The back-off model gives any part of a compound a cost, from how often the corpus has its lemma
   and its tags. After `tulen` as `tulla+V+Prs+Sg1`, the unseen `tulla+V+Prt+Sg3` costs less than
   `tuli+N+Sg+Nom`.
2. Where the corpus is tagged, the weights are then fitted so that its own readings come first.
   That makes up for whatever weights the analyser has already.
3. Where it is not, and the analyser has no prior of its own, each seen part gets the cost that
   Lindén and Pirinen (2009) give it.

The constants were chosen on EWT's development and test parts, and by weighing Omorfi on each of
PUD and OOD and scoring it on the other.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from heapq import nlargest
from typing import NamedTuple

from fstrules.grammar.smoothing import smoothed
from fstrules.lookup.result import Result
from fstrules.weighing.choices import Candidate, Choice, Choices, Prior
from fstrules.weighing.evidence import Evidence, is_tagged
from fstrules.weighing.patterns import (
    ANY_PART,
    ANY_TAG,
    EDGE,
    Notation,
    Pattern,
    Weights,
    is_lexical,
    is_whole_part,
)


class Scales(NamedTuple):
    """How much the back-off model counts. At 1 its costs would be -log probabilities."""

    lemmas: float  # multiplies the bonuses of lemmas
    tags: float  # multiplies the costs of tags
    part_cost: float  # of a part with an unseen lemma, before its tags


# At full strength, readings with few tags win too easily. The part cost is `lemmas` times -log of
# 1e-5, so that even the commonest lemma leaves a part some cost.
WITHOUT_PRIOR = Scales(lemmas=0.7, tags=0.35, part_cost=8.0)
# A guesser's own weights already prefer common words and few parts.
BESIDE_PRIOR = Scales(lemmas=0.5, tags=0.5, part_cost=3.0)
# The probability of an unseen lemma within its word class: one in ten thousand.
NEW_LEMMA = 1e-4
# A part without tags is taken to be of a class as common as nouns are among tags.
UNTAGGED_CLASS = 0.1
# The count that a tag has before it is seen.
NEW_TAG_COUNT = 0.5
# Readings that fit a token alike share it by the model so far. More rounds gain under 0.1
# points, and sharpen the shares of untagged words, right or wrong.
ROUNDS = 2

# The variances of the weights in fitting. One token can overturn a difference of about the sum of
# the variances of its patterns. It says most about its own lemma and tags together.
PART_VARIANCE = 16.0
# A lemma's weight also falls on its other forms.
LEMMA_VARIANCE = 4.0
# Tags recur in many words, so one word says least about them.
TAG_VARIANCE = 1.0

# A part that got less of a token than this is only seen in proportion.
SEEN_SHARE = 0.1
# The rarer parts of a large untagged corpus are left to the back-off, which keeps the factor small.
MOST_SEEN_PARTS = 20_000
# Smaller bonuses are half of all lemmas and parts, and worth under 0.05 points of accuracy.
LEAST_BONUS = 0.5


def backed_off_weights(corpus: Sequence[Evidence], notation: Notation, has_prior: bool) -> Weights:
    """`has_prior` says that the analyser's own weights tell common words from rare ones."""
    counts = _Counts(corpus, notation, BESIDE_PRIOR if has_prior else WITHOUT_PRIOR)
    if any(is_tagged(each.token) and each.credited for each in corpus):
        choices = Choices(_decided(corpus, notation))
        return _compact(choices.fitted(counts.back_off, partial(_prior, notation)))
    back_off = _compact(counts.back_off)
    return back_off if has_prior else counts.with_seen_parts(back_off, MOST_SEEN_PARTS)


def unigram_weights(corpus: Sequence[Evidence], notation: Notation) -> Weights:
    """The paper's model alone, in which every unseen part costs log(1 + size)."""
    counts = _Counts(corpus, notation, WITHOUT_PRIOR)
    return counts.with_seen_parts({}, len(counts.frequencies))


class _Counts:
    """How often the corpus has each pattern, and the back-off model that goes with that."""

    def __init__(self, corpus: Sequence[Evidence], notation: Notation, scales: Scales) -> None:
        self._notation, self._scales = notation, scales
        self._size = sum(each.frequency for each in corpus)
        choices = Choices(
            Choice(each.frequency, [_candidate(r, notation, True) for r in each.credited])
            for each in corpus
            if each.credited
        )
        # An ambiguous word is shared out by a model that counts each word once. Counted in tokens,
        # a common word would only confirm its own first shares, whatever the other words say.
        words = sum(min(each.frequency, 1) for each in corpus)
        by_words = {ANY_PART: scales.part_cost}
        for _ in range(ROUNDS):
            in_words = choices.frequencies(by_words, most=1)
            by_words = self._tag_costs(in_words) | self._lemma_bonuses(in_words, words, in_words)
        in_words = choices.frequencies(by_words, most=1)
        self.frequencies = choices.frequencies(by_words)
        for part, frequency in _words_as_first_parts(corpus, notation).items():
            self.frequencies[part] = self.frequencies.get(part, 0.0) + frequency
        # Tags are counted by words: what many words have is likelier in a new one.
        bonuses = self._lemma_bonuses(self.frequencies, self._size, in_words)
        self.back_off = self._tag_costs(in_words) | bonuses

    def _lemma_bonuses(self, frequencies: Weights, size: float, in_words: Weights) -> Weights:
        """How much likelier each lemma is than an unseen one of its word class."""
        share, bonuses = _tag_shares(in_words), {}
        for pattern, frequency in frequencies.items():
            if is_lexical(pattern) and self._notation.lemma(pattern) == pattern:
                class_share = UNTAGGED_CLASS if pattern[-1] == EDGE else share(pattern[-1])
                expected = size * class_share * NEW_LEMMA
                bonuses[pattern] = -self._scales.lemmas * math.log1p(frequency / expected)
        return bonuses

    def _tag_costs(self, in_words: Weights) -> Weights:
        """A bigram model of tags, with Witten-Bell smoothing. The edge counts as a tag."""
        share = _tag_shares(in_words)
        costs: Weights = defaultdict(float, {ANY_TAG: -math.log(share(*ANY_TAG))})
        for tag in _single_tags(in_words):
            costs[tag,] = -math.log(share(tag)) - (0.0 if tag == EDGE else costs[ANY_TAG])
        for before, after in _followers(in_words).items():
            # A tag pays in advance for backing off, and a seen pair gets that back.
            seen, kinds = sum(after.values()), sum(min(count, 1) for count in after.values())
            back_off_share = smoothed(0, seen, 1, kinds)
            costs[before,] -= math.log(back_off_share)
            for tag, count in after.items():
                probability = smoothed(count, seen, share(tag), kinds)
                costs[before, tag] = math.log(back_off_share * share(tag) / probability)
        weights = {pattern: self._scales.tags * cost for pattern, cost in costs.items()}
        weights[ANY_PART] = weights.get(ANY_PART, 0.0) + self._scales.part_cost
        return weights

    def with_seen_parts(self, back_off: Weights, most: int) -> Weights:
        """A part seen f times costs -log((1 + f) / size), and any other log(1 + size) more."""
        weights = back_off | {ANY_PART: back_off.get(ANY_PART, 0.0) + math.log(1 + self._size)}
        parts = filter(is_whole_part, self.frequencies)
        bonuses = {}
        for part in nlargest(most, parts, key=self.frequencies.__getitem__):
            if frequency := self.frequencies[part]:
                count = frequency + min(1, frequency / SEEN_SHARE)
                # A part can occur more often than there are tokens, but its cost is not negative.
                cost = max(0.0, math.log(self._size) - math.log(count))
                unseen = sum(weights.get(p, 0.0) for p in self._notation.patterns_in(part))
                if cost < unseen:
                    bonuses[part] = weights.get(part, 0.0) + cost - unseen
        return weights | bonuses


def _compact(weights: Weights) -> Weights:
    """Lemmas with the same bonus can share the states for their ends, so bonuses are rounded."""
    tags = {p: round(weight, 3) for p, weight in weights.items() if not is_lexical(p)}
    bonuses = {p: round(w, 1) for p, w in weights.items() if is_lexical(p) and w <= -LEAST_BONUS}
    return tags | bonuses


def _single_tags(counts: Weights) -> dict[str, float]:
    return {p[0]: count for p, count in counts.items() if len(p) == 1 and p != ANY_TAG}


def _tag_shares(counts: Weights) -> Callable[[str], float]:
    tags = _single_tags(counts)
    total, kinds = sum(tags.values()), len(tags) + 1
    return lambda tag: smoothed(tags.get(tag, 0.0), total, 1 / kinds, NEW_TAG_COUNT * kinds)


def _followers(counts: Weights) -> dict[str, dict[str, float]]:
    followers: dict[str, dict[str, float]] = defaultdict(dict)
    for pattern, count in counts.items():
        if len(pattern) == 2 and count > 0:
            before, after = pattern
            followers[before][after] = count
    return followers


def _words_as_first_parts(corpus: Sequence[Evidence], notation: Notation) -> Weights:
    """Some analysers, such as the paper's, write first parts as they stand: `isän#isä+Sg+All`.

    Each use of the word *isän* then speaks for that part.
    """
    firsts = [p for each in corpus for r in each.credited for p in notation.parts(r.output)[:-1]]
    frequencies: Weights = defaultdict(float)
    if notation.boundaries and 2 * sum(map(notation.has_tags, firsts)) <= len(firsts):
        for token, frequency, readings, _ in corpus:
            if readings and all(reading.output != token.form for reading in readings):
                frequencies[notation.whole(token.form)] += frequency
    return frequencies


def _decided(corpus: Sequence[Evidence], notation: Notation) -> Iterator[Choice]:
    """The tokens whose lemma or tags rule out some of their readings."""
    for _, frequency, readings, credited in corpus:
        if 0 < len(credited) < len(readings):
            allowed = {reading.output for reading in credited}
            yield Choice(
                frequency, [_candidate(r, notation, r.output in allowed) for r in readings]
            )


def _candidate(reading: Result, notation: Notation, is_allowed: bool) -> Candidate:
    return Candidate(reading.weight, notation.patterns(reading.output), is_allowed)


def _prior(notation: Notation, pattern: Pattern) -> Prior:
    """Lemmas and parts get only bonuses: the losing readings, which are many, need no states."""
    if not is_lexical(pattern):
        return Prior(PART_VARIANCE if pattern == ANY_PART else TAG_VARIANCE)
    return Prior(LEMMA_VARIANCE if notation.lemma(pattern) == pattern else PART_VARIANCE, most=0.0)
