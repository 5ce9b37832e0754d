"""What a token may be: the analyser's readings, joined with what a corpus has shown.

In: a token and its readings. Out: candidates, each a lemma with a label. The reading
`tamm+N+Sg+Nom` of `Tamm` gives the candidates `tamm NOUN` and `Tamm PROPN`. What the corpus had
for the same word is a candidate too, even if the analyser lacks it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.tagging.files import Entry, Label
from fstrules.tagging.labels import LabelMap, kind_of
from fstrules.tagging.readings import Reading, plain

# These were chosen on EWT.
MOST_CANDIDATES = 14
# How much of the analyser's weight counts before anything is learned.
WEIGHT_SCALE = 0.5
# A candidate that costs this much more than the best is not offered.
BEAM = 7.0
# The weight, above the best reading's, of a token that is its own lemma without any tags.
UNANALYSED_WEIGHT = 4.0
# What a lemma that the corpus or the untagged text has gains in the race for a place.
KNOWN_LEMMA_BONUS = 2.0
# Of readings that an analyser weighs alike, the one with fewer parts comes first.
PART_COST = 0.1


class Candidate(NamedTuple):
    # What is expected of it before any weights are learned; less is better.
    cost: float
    # The lemma as `plain` spells it.
    lemma: str
    label: Label
    # The weight of this reading is relative to the best, and None if the analyser lacks it.
    reading: Reading
    analysed: bool
    # How often the corpus had the word with this lemma and label.
    seen: int


class Lexicon:
    """The counts of a tagged corpus, and the lemmas of untagged text."""

    def __init__(self, entries: Mapping[Entry, int], attested: Mapping[tuple[str, str], int]):
        self.attested = attested
        self.labels = LabelMap(entries)
        self.words: dict[str, list[tuple[Entry, int]]] = defaultdict(list)
        self.kinds: dict[str, dict[str, int]] = defaultdict(dict)
        capitals: Counter[str] = Counter()
        for entry, count in entries.items():
            self.words[entry.form.lower()].append((entry, count))
            kinds, kind = self.kinds[entry.lemma.lower()], kind_of(entry.label)
            kinds[kind] = kinds.get(kind, 0) + count
            if entry.lemma[:1].isalpha():
                capitals[entry.label.upos] += 1 if entry.lemma[0].isupper() else -1
        # Proper nouns, and in German all nouns.
        self._capitalised = {upos for upos, excess in capitals.items() if excess > 0}
        self.lemmas = {*self.kinds, *(lemma for lemma, _ in attested)}

    def candidates(self, form: str, readings: list[Reading]) -> list[Candidate]:
        """At least one, with the likeliest first."""
        by_analysis = _distinct(form, readings)
        found: dict[tuple[str, Label], Candidate] = {}
        for entry, count in self.words.get(form.lower(), ()):
            lemma = entry.lemma.lower()
            reading = by_analysis.get((lemma, entry.tags))
            if earlier := found.get((lemma, entry.label)):
                count, reading = (
                    count + earlier.seen,
                    reading if reading else (earlier.reading if earlier.analysed else None),
                )
            stand_in = Reading(entry.lemma, entry.tags, 0.0, False)
            found[lemma, entry.label] = Candidate(
                -count, lemma, entry.label, reading or stand_in, reading is not None, count
            )
        offers = []
        for (lemma, tags), reading in by_analysis.items():
            usual, by_kind = self.labels.choices(tags)
            cost = WEIGHT_SCALE * reading.weight + PART_COST * reading.lemma.count(
                COMPOUND_BOUNDARY
            )
            if lemma in self.lemmas:
                cost -= KNOWN_LEMMA_BONUS
                for kind in self.kinds.get(lemma, ()):
                    if kind in by_kind:
                        offers.append((cost, lemma, by_kind[kind].label, reading))
            offers += [(cost + more, lemma, label, reading) for label, more in usual]
        offers.sort(key=itemgetter(0))
        limit = offers[0][0] + BEAM
        for cost, lemma, label, reading in offers:
            if cost > limit or len(found) >= MOST_CANDIDATES:
                break
            if (lemma, label) not in found:
                found[lemma, label] = Candidate(cost, lemma, label, reading, True, 0)
        return sorted(found.values(), key=itemgetter(0))

    def spelling(self, form: str, candidate: Candidate) -> str:
        """The candidate's lemma, with the capitals that its part of speech calls for."""
        lemma = candidate.reading.lemma
        capitalised = candidate.label.upos in self._capitalised
        for entry, _ in self.words.get(form.lower(), ()) if candidate.seen else ():
            if entry.label == candidate.label and entry.lemma == lemma.replace(
                COMPOUND_BOUNDARY, ""
            ):
                return lemma
        if capitalised and form[:1].isupper():
            return lemma[:1].upper() + lemma[1:]
        if not capitalised and lemma[1:].islower():
            return lemma.lower()
        return lemma


def _distinct(form: str, readings: list[Reading]) -> dict[tuple[str, tuple[str, ...]], Reading]:
    """The best reading for each plain lemma and tags, with its weight above the very best."""
    best = readings[0].weight if readings else 0.0
    distinct: dict[tuple[str, tuple[str, ...]], Reading] = {}
    uninflected = form.lower()
    for lemma, tags, weight, guessed in readings:
        key = plain(lemma), tags
        if key not in distinct:
            distinct[key] = Reading(lemma, tags, weight - best, guessed)
    if all(lemma != uninflected for lemma, _ in distinct):
        distinct[uninflected, ()] = Reading(form, (), UNANALYSED_WEIGHT if readings else 0.0, True)
    return distinct
