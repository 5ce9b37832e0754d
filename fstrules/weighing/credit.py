"""Which of an analyser's readings a corpus token stands for.

In: a token and the readings of its word. Out: the readings that agree best with the token's lemma,
and among those with its UPOS and features. The token `tuli tulla VERB Tense=Past` goes to
`tulla+V+Prt+Sg3` and not to `tuli+N+Sg+Nom`. A token without lemma and tags fits every reading.
"""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import Protocol, TypeVar

from fstrules.formats.corpus import CorpusToken
from fstrules.weighing.tagset import agreement

# A guesser offers nearly every word class, so some guess always fits a treebank's tags better than
# the dictionary's own reading. A guess that costs this much more than another reading with the
# same lemma is no rival to it.
RIVAL_GUESS_BEAM = 8.0

# How treebanks and analysers mark compounds, derivation and endings inside a lemma.
LEMMA_MARKS = re.compile(r"(?<=.)[#_=|+](?=.)")


class Reading(Protocol):
    """What crediting needs to know of a reading. A `Result` is one."""

    @property
    def lemma(self) -> str: ...
    @property
    def tags(self) -> Sequence[str]: ...
    @property
    def weight(self) -> float: ...
    @property
    def guessed(self) -> bool: ...


AnyReading = TypeVar("AnyReading", bound=Reading)


class LemmaMatch(IntEnum):
    """Treebanks and analysers often differ on the first parts of a compound."""

    NONE = 0
    LAST_PART = 1
    LAST_PART_AND_LENGTH = 2
    BUT_FOR_CASE = 3
    EXACT = 4


def best_agreeing(token: CorpusToken, readings: Sequence[AnyReading]) -> list[AnyReading]:
    """The readings that the token may stand for, in their order. There may be none."""
    fitting = list(readings)
    if token.lemma and fitting:
        matches = [lemma_match(token.lemma, reading.lemma) for reading in fitting]
        fitting = _best(fitting, matches)
        if max(matches) == LemmaMatch.NONE:
            # A dictionary may cite its words in its own way, but such a guess is simply wrong.
            fitting = [reading for reading in fitting if not reading.guessed]
    if (token.upos or token.features) and len(fitting) > 1:
        limit = min(reading.weight for reading in fitting) + RIVAL_GUESS_BEAM
        fitting = [each for each in fitting if not each.guessed or each.weight <= limit]
        scores = [agreement(reading.tags, token.upos, token.features) for reading in fitting]
        fitting = _best(fitting, scores)
    return fitting


def unmarked(lemma: str) -> str:
    """`maailm` for `maa_ilm` and for `maa#ilm`."""
    return LEMMA_MARKS.sub("", lemma)


def lemma_match(one: str, other: str) -> LemmaMatch:
    ones, others = LEMMA_MARKS.split(one), LEMMA_MARKS.split(other)
    if "".join(ones) == "".join(others):
        return LemmaMatch.EXACT
    if "".join(ones).casefold() == "".join(others).casefold():
        return LemmaMatch.BUT_FOR_CASE
    if ones[-1].casefold() != others[-1].casefold():
        return LemmaMatch.NONE
    return LemmaMatch.LAST_PART_AND_LENGTH if len(ones) == len(others) else LemmaMatch.LAST_PART


def _best(readings: list[AnyReading], scores: Sequence[float]) -> list[AnyReading]:
    best = max(scores)
    return [reading for reading, score in zip(readings, scores, strict=True) if score == best]
