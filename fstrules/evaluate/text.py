"""Lemmas in running text, scored in the four columns of Lindén and Pirinen."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

from fstrules.formats.conllu import read_tokens
from fstrules.formats.errors import FstrulesError
from fstrules.lookup.morphology import Morphology

COLUMNS = ("first_right", "later_right", "none_right", "no_analysis")

# Treebanks and analysers mark compounds, derivation and endings inside their lemmas.
_MARKS = re.compile("[_=+#]")


def bare_lemma(lemma: str) -> str:
    return _MARKS.sub("", lemma).lower() or lemma


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> dict[str, Any]:
    """Percentages of the alphabetic tokens that have a lemma."""
    tokens = Counter(
        (token.form, bare_lemma(token.lemma))
        for token in read_tokens(gold, encoding=encoding)
        if token.form.isalpha() and token.lemma != "_"
    )
    if not tokens:
        raise FstrulesError("no alphabetic token has a lemma", gold)
    counts = dict.fromkeys(COLUMNS, 0)
    for (form, lemma), count in tokens.items():
        counts[_column(morphology, form, lemma)] += count
    shares = {name: 100 * count / tokens.total() for name, count in counts.items()}
    return {"tokens": tokens.total(), **shares}


def _column(morphology: Morphology, form: str, lemma: str) -> str:
    best = morphology.analyze(form, 1)
    if not best:
        return "no_analysis"
    if bare_lemma(best[0].lemma) == lemma:
        return "first_right"
    is_later = any(bare_lemma(each.lemma) == lemma for each in morphology.analyze(form, 0))
    return "later_right" if is_later else "none_right"
