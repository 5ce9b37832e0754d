"""The readings that an analyser has for the tokens of a text.

In: tokens. Out: for each its best readings, one for each lemma and tags. `Lapsed` also gets those
of `lapsed`, since most analysers know nothing of the capital that opens a sentence.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import Query, ignore
from fstrules.lookup.result import Details

# The analyser as it was before a corpus weighed it, which is what that corpus's model has seen.
UNWEIGHED_KEY = "unweighed"
# Chosen on EWT: more readings, or a wider beam, cost time and find no more right lemmas.
MOST_READINGS = 12
BEAM = 14.0
# An analyser without weights ranks nothing, so any of its readings may be the right one.
MOST_FOREIGN_READINGS = 100

# Words are looked up so many at a time, which bounds the memory that their results take.
_BATCH_WORDS = 1024


class Reading(NamedTuple):
    lemma: str
    tags: tuple[str, ...]
    weight: float
    guessed: bool


class Analyser:
    def __init__(self, archive: Archive, details: Details | None, unweighed: bool) -> None:
        key = UNWEIGHED_KEY if unweighed and UNWEIGHED_KEY in archive.keys else "analyzer"
        most = MOST_FOREIGN_READINGS if archive.method == "weighed" else MOST_READINGS
        self._details = details
        self._query = Query(archive, key, most, BEAM, self._details)
        self._may_know_case = archive.method == "stems"

    def readings(self, forms: Sequence[str]) -> list[list[Reading]]:
        """The readings of each form, best first."""
        found = self._look_up(forms)
        others = [
            (index, other)
            for index, form in enumerate(forms)
            if not form.islower()
            for other in self._other_cases(form, found[index])
        ]
        more = self._look_up([other for _, other in others])
        for (index, _), readings in zip(others, more, strict=True):
            found[index] = self._merged(found[index], readings)
        return found

    def _other_cases(self, form: str, readings: list[Reading]) -> list[str]:
        if self._may_know_case and any(reading.lemma.islower() for reading in readings):
            return []
        others = [form.lower(), form.capitalize()] if form.isupper() else [form.lower()]
        return [other for other in dict.fromkeys(others) if other != form]

    def _merged(self, ones: list[Reading], others: list[Reading]) -> list[Reading]:
        both = ones + others
        if not self._may_know_case:
            # A guesser behind an analyser is for the words that it lacks in every case.
            both = [reading for reading in both if not reading.guessed] or both
        return sorted(both, key=_rank)

    def _look_up(self, forms: Sequence[str]) -> list[list[Reading]]:
        found: list[list[Reading]] = []
        for start in range(0, len(forms), _BATCH_WORDS):
            batch = [normalize("NFC", form) for form in forms[start : start + _BATCH_WORDS]]
            if self._details is None:
                found += (
                    [
                        Reading(lemma, tuple(tags), weight, guessed)
                        for _, weight, guessed, lemma, tags in results
                    ]
                    for results in self._query.search(batch, ignore)
                )
            else:
                found += (
                    sorted(
                        (
                            Reading(r.lemma or form, tuple(r.tags), r.weight, r.guessed)
                            for r in results
                        ),
                        key=_rank,
                    )
                    for form, results in zip(
                        batch, self._query.analyses(batch, ignore), strict=True
                    )
                )
        return found


def plain(lemma: str) -> str:
    """A lemma as readings are compared: `Maa#ilm` and `maailm` are one."""
    return lemma.replace(COMPOUND_BOUNDARY, "").lower() or lemma


def _rank(reading: Reading) -> tuple[float, int]:
    return reading.weight, reading.lemma.count(COMPOUND_BOUNDARY)
