"""What a token may be: the analyser's readings, joined with what a corpus has shown.

In: a token and its readings. Out: candidates, each a lemma with a label. The reading
`tamm+N+Sg+Nom` of `Tamm` gives the candidates `tamm NOUN` and `Tamm PROPN`. What the corpus had
for the same word is a candidate too, even if the analyser lacks it.

Tagging spends most of its time on candidates, so only the likely ones are made.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter, itemgetter

from fstrules.formats.conllu import UNSPECIFIED
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.tagging.files import Entry, Label, Lexeme
from fstrules.tagging.labels import LabelMap, kind_of
from fstrules.tagging.readings import Reading
from fstrules.tagging.tokens import is_dotted_name, is_symbol

# The constants were chosen on EWT, as the tightest that cost no more than 0.1 of a point.

# The time to tag a word grows with the number of its candidates.
MOST_CANDIDATES = 12
# A candidate that costs this much more than the best is not offered.
BEAM = 4.0
# How much of the analyser's weight counts before anything is learned.
WEIGHT_SCALE = 0.5
# What a lemma gains if the corpus or the untagged text has it.
KNOWN_LEMMA_BONUS = 1.0
# Of readings that an analyser weighs alike, the one with fewer parts comes first.
PART_COST = 0.1
# Any token may be its own lemma, as a foreign word is. This is what that weighs beside a guess.
OWN_LEMMA_WEIGHT = 4.0
# Beside a listed reading of a word in small letters, it is less likely.
OWN_LEMMA_WEIGHT_IF_LISTED = 7.0

_SYMBOL = Label("SYM", UNSPECIFIED)


@dataclass(slots=True)
class Candidate:
    # What is expected of it before any weights are learned; less is better.
    cost: float
    label: Label
    reading: Reading
    # False if the reading only stands in for a word of the corpus.
    analysed: bool = True
    # How often the corpus had the word with this lemma and label.
    seen: int = 0


class Lexicon:
    """The counts of a tagged corpus, and the lemmas of untagged text. Keys are in lower case."""

    def __init__(self, entries: Mapping[Entry, int], attested: Mapping[Lexeme, int]) -> None:
        self.attested = attested
        self.labels = LabelMap(entries)
        self.words: dict[str, list[tuple[Entry, int]]] = {}
        # For each lemma, the counts of its kinds.
        self.kinds: dict[str, dict[str, int]] = {}
        capitals: Counter[str] = Counter()
        for entry, count in entries.items():
            self.words.setdefault(entry.form.lower(), []).append((entry, count))
            kinds, kind = self.kinds.setdefault(entry.lemma.lower(), {}), kind_of(entry.label)
            kinds[kind] = kinds.get(kind, 0) + count
            if entry.lemma[:1].isalpha():
                capitals[entry.label.upos] += 1 if entry.lemma[0].isupper() else -1
        # Proper nouns, and in German all nouns.
        self._capitalised = {upos for upos, excess in capitals.items() if excess > 0}
        self.lemmas = {*self.kinds, *(lemma for lemma, _ in attested)}

    def times_seen(self, form: str) -> int:
        return sum(count for _, count in self.words.get(form.lower(), ()))

    def candidates(self, form: str, readings: list[Reading]) -> list[Candidate]:
        """At least one, with the likeliest first."""
        lower = form.lower()
        if is_symbol(form):
            return [Candidate(0.0, _SYMBOL, Reading(form, lower, (), weight=0.0, guessed=False))]
        if is_dotted_name(form):
            readings = [reading for reading in readings if reading.plain == lower]
        if lower not in [reading.plain for reading in readings]:
            readings = [*readings, _own_lemma(form, readings)]
        found = self._seen(lower, readings) if lower in self.words else {}
        offers = self._offers(readings, form == lower)
        # An offer is a plain tuple that starts with its cost, since most are dropped at once.
        offers.sort(key=itemgetter(0))
        limit = offers[0][0] + BEAM
        for cost, label, reading in offers:
            if cost > limit or len(found) >= MOST_CANDIDATES:
                break
            if (reading.plain, label) not in found:
                found[reading.plain, label] = Candidate(cost, label, reading)
        return list(found.values())

    def spelling(self, form: str, candidate: Candidate) -> str:
        """The candidate's lemma, with the capitals that its part of speech calls for."""
        lemma = candidate.reading.lemma
        if lemma == form and (is_symbol(form) or is_dotted_name(form)):
            return lemma
        if candidate.seen:
            unbroken = lemma.replace(COMPOUND_BOUNDARY, "")
            for entry, _ in self.words[form.lower()]:
                if entry.label == candidate.label and entry.lemma == unbroken:
                    return lemma
        if candidate.label.upos in self._capitalised:
            return lemma[:1].upper() + lemma[1:] if form[:1].isupper() else lemma
        return lemma.lower() if lemma[1:].islower() else lemma

    def _seen(self, lower: str, readings: list[Reading]) -> dict[tuple[str, Label], Candidate]:
        """What the corpus had for the word, the commonest first."""
        best = {(reading.plain, reading.tags): reading for reading in reversed(readings)}
        seen: dict[tuple[str, Label], Candidate] = {}
        for (_, lemma, tags, label), count in self.words[lower]:
            plain = lemma.lower()
            if (plain, label) not in seen:
                stand_in = Reading(lemma, plain, tags, weight=0.0, guessed=False)
                seen[plain, label] = Candidate(0.0, label, stand_in, analysed=False)
            candidate = seen[plain, label]
            candidate.seen += count
            candidate.cost -= count
            if (plain, tags) in best:
                candidate.reading, candidate.analysed = best[plain, tags], True
        ranked = sorted(seen.values(), key=attrgetter("cost"))
        return {(each.reading.plain, each.label): each for each in ranked}

    def _offers(
        self, readings: list[Reading], is_lower: bool
    ) -> list[tuple[float, Label, Reading]]:
        """Each reading with each label that its tags may stand for, and the cost of both."""
        offers = []
        for reading in readings:
            usual, by_kind = self.labels.choices(reading.tags, is_lower)
            boundaries = reading.lemma.count(COMPOUND_BOUNDARY)
            cost = WEIGHT_SCALE * reading.weight + PART_COST * boundaries
            if reading.plain in self.lemmas:
                cost -= KNOWN_LEMMA_BONUS
                for kind in self.kinds.get(reading.plain, ()):
                    if kind in by_kind:
                        offers.append((cost, by_kind[kind], reading))
            for label, label_cost in usual:
                offers.append((cost + label_cost, label, reading))
        return offers


def _own_lemma(form: str, readings: list[Reading]) -> Reading:
    if not readings:
        weight = 0.0
    elif form.islower() and not readings[0].guessed:
        weight = OWN_LEMMA_WEIGHT_IF_LISTED
    else:
        weight = OWN_LEMMA_WEIGHT
    return Reading(form, form.lower(), (), weight, guessed=True)
