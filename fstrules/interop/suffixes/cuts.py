"""A reading as a change at the two edges of a word, which can be tried on other words.

`gemacht` as `machen+V+PTCP` is the change `ge -> ε` at the start, and at the end the cut of one
letter, for which `en+V+PTCP` is added. The letters in between are copied.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from fstrules.compiler.stems.inflection_classes import NO_PREFIX_CHANGE, PrefixChange

# Shared letters inside a word must outnumber those at its start by so many, or else chance may have
# made them.
LEAST_GAIN_INSIDE = 2
# A start gets a tree of ends of its own, which is learned from fewer samples. So its change must
# explain this share of the words that start so, and so many words.
LEAST_SHARE_OF_START = 0.15
LEAST_WORDS = 1.5
# Each change of one start is one more path through every such word.
MOST_CHANGES_OF_START = 10
# A letter is seldom in lemmas if less than this share of it survives there.
SELDOM = 0.25


class Reading(NamedTuple):
    lemma: str
    tags: tuple[str, ...]  # as symbols, such as +N
    weight: float


class Cut(NamedTuple):
    prefix: PrefixChange  # from the word to its lemma
    length: int  # the letters that go from the end
    added: str
    tags: tuple[str, ...]


class Sample(NamedTuple):
    start: str  # the longest that some change removes
    rest: str  # the part of the word in which ends are looked for
    cost: float  # of all readings together, less that of the word's letters
    shares: list[tuple[Cut, float]]  # of its readings


class Starts:
    """The starts that readings remove, as a trie that a word follows as far as it can."""

    def __init__(self, changes: Collection[PrefixChange]) -> None:
        self.removed = {"", *(change.removed for change in changes)}
        # For each node, the letters that lead on.
        self.onward: dict[str, set[str]] = {"": set()}
        for start in sorted(self.removed):
            for length, letter in enumerate(start):
                self.onward[start[:length]].add(letter)
                self.onward.setdefault(start[: length + 1], set())

    def longest(self, text: str) -> str:
        while text not in self.removed:
            text = text[:-1]
        return text

    def split(self, word: str) -> tuple[str, str]:
        """Its longest start, and what is left to read by the time that this start is certain."""
        node = ""
        for letter in word:
            if letter not in self.onward[node]:
                break
            node += letter
        return self.longest(node), word[len(node) + bool(self.onward[node]) :]


def lost_diacritics(readings: Mapping[str, Sequence[Reading]]) -> dict[int, int]:
    """The letters that are copied without their diacritic, since lemmas seldom have it.

    The accent of Spanish `véndeselo` can stand further from the end than any known end reaches.
    """
    in_words = Counter("".join(readings))
    in_lemmas = Counter("".join(own[0].lemma for own in readings.values()))
    bases = {letter: normalize("NFD", letter)[0] for letter in in_words}
    return {
        ord(letter): ord(base)
        for letter, base in bases.items()
        if base in in_lemmas and in_lemmas[letter] < SELDOM * in_words[letter] and base != letter
    }


def samples_of(
    readings: Mapping[str, Sequence[Reading]],
    copied_as: Mapping[int, int],
    letter_cost: Callable[[str], float],
) -> tuple[Starts, list[Sample]]:
    """`readings` are those of each word, best first. `copied_as` changes some letters."""
    shares: dict[str, list[tuple[Cut, float]]] = {}
    evidence: dict[PrefixChange, float] = defaultdict(float)
    for word, own in readings.items():
        copied, best = word.translate(copied_as), own[0].weight
        odds = [math.exp(best - each.weight) for each in own]
        total, shares[word] = sum(odds), []
        for (lemma, tags, _), odd in zip(own, odds, strict=True):
            cut = _cut(word, copied, lemma, tags)
            shares[word].append((cut, odd / total))
            evidence[cut.prefix] += odd / total
    kept = _useful_changes(evidence, sorted(readings))
    starts, samples = Starts(kept), []
    for word, own in readings.items():
        cuts = shares[word]
        for at, (cut, share) in enumerate(cuts):
            if cut.prefix not in kept:
                cuts[at] = _cut_at_end(word.translate(copied_as), own[at].lemma, cut.tags), share
        cost = own[0].weight + math.log(cuts[0][1]) - sum(map(letter_cost, word))
        start, rest = starts.split(word)
        # `gegt` as `gen` only seems to keep its start, and would give `gesagt` the lemma `gesan`.
        sure = [
            (c, share)
            for c, share in cuts
            if c.prefix.removed or len(word) - c.length > len(start) or not start
        ]
        samples.append(Sample(start, rest, cost, sure))
    return starts, samples


def _useful_changes(evidence: Mapping[PrefixChange, float], words: list[str]) -> set[PrefixChange]:
    """`words` are sorted."""
    by_start = defaultdict(list)
    for change in sorted(evidence, key=lambda change: -evidence[change]):
        if evidence[change] >= LEAST_WORDS:
            by_start[change.removed].append(change)
    # The words that a longer start explains do not count against a shorter one.
    taken: dict[str, float] = defaultdict(float)
    for start, changes in by_start.items():
        for length in range(1, len(start)):
            taken[start[:length]] += sum(map(evidence.__getitem__, changes))
    useful = {NO_PREFIX_CHANGE}
    for start, changes in by_start.items():
        starting = bisect_left(words, start + "\U0010ffff") - bisect_left(words, start)
        if sum(map(evidence.__getitem__, changes)) >= LEAST_SHARE_OF_START * (
            starting - taken[start]
        ):
            useful.update(changes[:MOST_CHANGES_OF_START])
    return useful


def _cut_at_end(copied: str, lemma: str, tags: tuple[str, ...]) -> Cut:
    shared = len(lemma)
    while not copied.startswith(lemma[:shared]):
        shared -= 1
    return Cut(NO_PREFIX_CHANGE, len(copied) - shared, lemma[shared:], tags)


def _cut(word: str, copied: str, lemma: str, tags: tuple[str, ...]) -> Cut:
    at_end = _cut_at_end(copied, lemma, tags)
    shared = len(word) - at_end.length
    # No longer run of the lemma's letters can follow those that are shared.
    if len(lemma) - shared + min(shared, 2) < shared + LEAST_GAIN_INSIDE:
        return at_end
    in_word, in_lemma, length = _longest_match(copied, lemma)
    if length < shared + LEAST_GAIN_INSIDE:
        return at_end
    prefix = PrefixChange(word[:in_word], lemma[:in_lemma])
    return Cut(prefix, len(word) - in_word - length, lemma[in_lemma + length :], tags)


@lru_cache(8)  # A word's readings often share their lemma.
def _longest_match(word: str, lemma: str) -> tuple[int, int, int]:
    if (found := word.find(lemma)) >= 0:
        return found, 0, len(lemma)
    return SequenceMatcher(None, word, lemma).find_longest_match()
