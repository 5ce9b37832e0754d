"""Credit the tokens of a corpus to the readings of a stems grammar."""

import math
from collections.abc import Container, Mapping

from fstrules.compiler.stems.costs import Usage
from fstrules.evaluate.text import bare_lemma
from fstrules.formats.corpus import CorpusToken
from fstrules.grammar.stems.lexicon import parts, plain
from fstrules.interop.tagset import agreement
from fstrules.lookup.morphology import Morphology
from fstrules.lookup.result import Result

READINGS = 30
# A reading that costs this much more than the best that agrees gets no credit.
BEAM = 2.0


def usage_of(
    tokens: Mapping[CorpusToken, int], analyser: Morphology, listed: Container[tuple[str, str]]
) -> Usage:
    """`listed` has the last part and the word class of each listed lemma."""
    usage = Usage(size=sum(tokens.values()))
    for token, count in tokens.items():
        usage.forms[token.form.lower()] += count
        readings = _best_agreeing(token, analyser.analyze(token.form, n=READINGS), listed)
        odds = [math.exp(readings[0].weight - reading.weight) for reading in readings]
        for reading, odd in zip(readings, odds, strict=True):
            _credit(usage, token.form, reading, count * odd / sum(odds))
    return usage


def _best_agreeing(
    token: CorpusToken, readings: list[Result], listed: Container[tuple[str, str]]
) -> list[Result]:
    if token.lemma:
        lemma = bare_lemma(token.lemma)
        readings = [reading for reading in readings if bare_lemma(reading.lemma) == lemma]
        readings = [r for r in readings if r.lemma[0] == token.lemma[0]] or readings
    else:
        # Untagged text cannot tell a right guess from a wrong one.
        readings = [r for r in readings if (parts(r.lemma)[-1], r.tags[0]) in listed]
    if token.upos or token.features:
        scores = [agreement(reading.tags, token.upos, token.features) for reading in readings]
        readings = [r for r, score in zip(readings, scores, strict=True) if score == max(scores)]
    return [reading for reading in readings if reading.weight <= readings[0].weight + BEAM]


def _credit(usage: Usage, form: str, reading: Result, count: float) -> None:
    family, *first_parts, head = reading.tags[0], *parts(reading.lemma)
    if reading.lemma[0].islower():
        form = form.lower()
    usage.readings[form, reading.lemma, tuple(reading.tags)] += count
    usage.cells[";".join(reading.tags)] += count
    usage.lemmas[plain(reading.lemma), family] += count
    if first_parts:
        usage.lemmas[head, family] += count
    for part in first_parts:
        usage.forms[part] += count
