"""The readings that an analyser has for the tokens of a text.

In: tokens. Out: the best readings of each. `Lapsed` also gets those of `lapsed`, since most
analysers know nothing of the capital that opens a sentence.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from unicodedata import normalize

from fstrules.formats.far import FOREIGN_METHOD, UNWEIGHED
from fstrules.formats.spelling import details_as_written
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import Query, ignore, visible
from fstrules.lookup.result import Details

# On EWT, the right lemma is among the candidates of 99 words in 100 within this bound and BEAM.
MOST_READINGS = 12
# A reading that weighs this much more than the best is not asked for.
BEAM = 14.0
# An analyser without weights ranks nothing, so any of its readings may be the right one.
MOST_FOREIGN_READINGS = 100

# Words are looked up so many at a time, which bounds the memory that their results take.
_BATCH_WORDS = 1024


@dataclass(slots=True)
class Reading:
    lemma: str
    # The lemma as readings are compared: `Maa#ilm` and `maailm` are one.
    plain: str
    tags: tuple[str, ...]
    # Above that of the token's best reading.
    weight: float
    guessed: bool


def as_looked_up(token: str) -> str:
    """Without its invisible characters, and a number with plain spaces between its thousands."""
    form = visible(token)
    return " ".join(form.split()) if form[:1].isdigit() else form


class Analyser:
    def __init__(self, archive: Archive, details: Details | None, unweighed: bool) -> None:
        """`unweighed` asks for the analyser as it was before a corpus weighed it."""
        key = UNWEIGHED if unweighed and UNWEIGHED in archive.keys else "analyzer"
        most = MOST_FOREIGN_READINGS if archive.method == FOREIGN_METHOD else MOST_READINGS
        if archive.method == FOREIGN_METHOD:
            # Models and XPOS have the tags as the analyser writes them.
            details = partial(details_as_written, archive.facts)
        self._details = details
        self._with_guesses = Query(archive, key, most, BEAM, details)
        # Guessing takes most of a search. If a dictionary has a word, it only helps for names.
        guess = "unknown" if archive.facts.get("lexicon") else "always"
        self._for_small_letters = Query(archive, key, most, BEAM, details, guess)
        self._may_know_case = archive.method == "stems"

    def readings(self, forms: Sequence[str]) -> list[list[Reading]]:
        """The readings of each form, best first."""
        small = [form for form in forms if form.islower()]
        rest = [form for form in forms if not form.islower()]
        found = self._look_up(self._for_small_letters, small)
        found |= self._look_up(self._with_guesses, rest)
        others = {form: self._other_cases(form, found[form]) for form in rest}
        wanted = {other for spellings in others.values() for other in spellings}
        more = self._look_up(self._for_small_letters, list(wanted))
        for form, spellings in others.items():
            for other in spellings:
                found[form] = self._merged(found[form], more[other])
        return [_above_the_best(found[form]) for form in forms]

    def _other_cases(self, form: str, readings: list[Reading]) -> list[str]:
        if self._may_know_case and any(reading.lemma.islower() for reading in readings):
            return []
        others = [form.lower(), form.capitalize()] if form.isupper() else [form.lower()]
        return [other for other in dict.fromkeys(others) if other != form]

    def _merged(self, ones: list[Reading], others: list[Reading]) -> list[Reading]:
        # Copies, since their weights will change, and `others` may serve another form too.
        both = ones + [Reading(r.lemma, r.plain, r.tags, r.weight, r.guessed) for r in others]
        if not self._may_know_case:
            # A guesser behind an analyser is for the words that it lacks in every case.
            both = [reading for reading in both if not reading.guessed] or both
        return sorted(both, key=_rank)

    def _look_up(self, query: Query, forms: list[str]) -> dict[str, list[Reading]]:
        found = {}
        for start in range(0, len(forms), _BATCH_WORDS):
            batch = forms[start : start + _BATCH_WORDS]
            words = [normalize("NFC", as_looked_up(f) if f[:1].isdigit() else f) for f in batch]
            if self._details is None:
                for form, results in zip(batch, query.search(words, ignore), strict=True):
                    found[form] = [
                        Reading(lemma, _plain(lemma), tuple(tags), weight, guessed)
                        for _, weight, guessed, lemma, tags in results
                    ]
                continue
            for form, detailed in zip(batch, query.analyses(words, ignore), strict=True):
                readings = []
                for result in detailed:
                    lemma, tags = result.lemma or form, tuple(result.tags)
                    readings.append(
                        Reading(lemma, _plain(lemma), tags, result.weight, result.guessed)
                    )
                found[form] = sorted(readings, key=_rank)
        return found


def _plain(lemma: str) -> str:
    return lemma.replace(COMPOUND_BOUNDARY, "").lower() or lemma


def _rank(reading: Reading) -> tuple[float, int]:
    return reading.weight, reading.lemma.count(COMPOUND_BOUNDARY)


def _above_the_best(readings: list[Reading]) -> list[Reading]:
    # Backwards, so that the best weight is the last to change.
    for reading in reversed(readings):
        reading.weight -= readings[0].weight
    return readings
