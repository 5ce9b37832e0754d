"""From a corpus to the frequencies of an analyser's own readings."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache

from fstrules.formats.corpus import CorpusToken
from fstrules.formats.spelling import Reading, Spelling
from fstrules.interop.backoff import Backoff
from fstrules.interop.tagset import agreement
from fstrules.interop.unigrams import Unigrams

# Each reading of a word, with the weight that the analyser gives it.
Readings = Mapping[str, float]

_ROUNDS = 3
# A reading this much less likely than the best gets no credit, and so stays unseen.
_BEAM = 1.0
_LEMMA_MARKS = re.compile(r"(?<=.)[#_=|](?=.)")
_SAME_LEMMA = 3


def estimate(
    corpus: Mapping[CorpusToken, int],
    readings_of: Mapping[str, Readings],
    spelling: Spelling,
    back_off: bool,
) -> Unigrams:
    """Credit each token to the readings that agree with it best.

    Readings that agree alike, as all do with untagged text, first share a token evenly, and
    then by what the other tokens have shown.
    """
    read = cache(spelling.read)
    candidates = {
        token: _best_agreeing(token, readings, read)
        for token in corpus
        if (readings := readings_of[token.form])
    }
    size = sum(corpus.values())

    # Some lexicons, such as the paper's, leave the first parts of a compound as they are
    # written: isän#isä+sg+all. Each use of that word speaks for such a part.
    written: dict[str, float] = defaultdict(float)
    for token, readings in candidates.items():
        if token.form not in readings:
            written[token.form] += corpus[token]

    def tally(cost_of_part: Callable[[str], float]) -> dict[str, float]:
        frequencies: dict[str, float] = defaultdict(float)
        for token, readings in candidates.items():
            for text, share in _shares(readings, lambda t: sum(map(cost_of_part, read(t).parts))):
                for part in read(text).parts:
                    frequencies[part] += share * corpus[token]
        return frequencies

    frequencies = tally(lambda part: math.log(1 + size))
    # Whole readings would only confirm their own first shares; lemmas and tags recur elsewhere.
    for _ in range(_ROUNDS):
        frequencies = tally(cache(Backoff(frequencies, spelling).cost))
    return Unigrams(frequencies, written, size, spelling, back_off)


def _shares(readings: Readings, cost: Callable[[str], float]) -> list[tuple[str, float]]:
    if len(readings) == 1:
        return [(text, 1.0) for text in readings]
    costs = {text: weight + cost(text) for text, weight in readings.items()}
    best = min(costs.values())
    odds = {text: math.exp(best - cost) for text, cost in costs.items() if cost <= best + _BEAM}
    total = sum(odds.values())
    return [(text, odd / total) for text, odd in odds.items()]


def _best_agreeing(
    token: CorpusToken, readings: Readings, read: Callable[[str], Reading]
) -> Readings:
    if len(readings) == 1 or token == CorpusToken(token.form):
        return readings

    def score(reading: Reading) -> tuple[int, float]:
        tags = reading.tags if token.upos or token.features else ()
        return _lemma_agreement(token, reading), agreement(tags, token.upos, token.features)

    scores = {text: score(read(text)) for text in readings}
    best = max(scores.values())
    return {text: weight for text, weight in readings.items() if scores[text] == best}


def has_lemma(token: CorpusToken, reading: Reading) -> bool:
    return _lemma_agreement(token, reading) >= _SAME_LEMMA


def _lemma_agreement(token: CorpusToken, reading: Reading) -> int:
    """Treebanks and analysers mark compounds in their own ways, and differ on the first parts."""
    if token.lemma is None or not reading.lemmas:
        return 0
    theirs = _LEMMA_MARKS.split(token.lemma)
    ours = _LEMMA_MARKS.split("#".join(reading.lemmas))
    if "".join(ours) == "".join(theirs):
        return _SAME_LEMMA + 1
    if "".join(ours).casefold() == "".join(theirs).casefold():
        return _SAME_LEMMA
    if ours[-1].casefold() == theirs[-1].casefold():
        return 1 + (len(ours) == len(theirs))
    return 0
