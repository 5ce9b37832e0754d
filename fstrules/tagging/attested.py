"""The lemmas that untagged text speaks for.

In: the readings of each distinct word. Out: how many of the words each lemma accounts for. Alone,
`raamatule` may be a form of `raamat` or of `raamatu`; but only `raamat` also accounts for `raamat`
and `raamatuid`, so expectation maximisation moves all three to it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from fstrules.tagging.candidates import WEIGHT_SCALE
from fstrules.tagging.files import Lexeme
from fstrules.tagging.readings import Reading

# The counts hardly move after this many rounds.
ROUNDS = 6
# Any word has some lemma, so one form is no evidence for it.
LEAST_FORMS = 2


def attested_lemmas(words: Iterable[list[Reading]]) -> dict[Lexeme, int]:
    likelihoods = [_likelihoods(readings) for readings in words if readings]
    forms: dict[Lexeme, float] = defaultdict(lambda: 1.0)
    for _ in range(ROUNDS):
        before, forms = forms, defaultdict(float)
        for word in likelihoods:
            shares = [likelihood * before[lexeme] for lexeme, likelihood in word.items()]
            total = sum(shares)
            for lexeme, share in zip(word, shares, strict=True):
                forms[lexeme] += share / total
    return {lexeme: round(count) for lexeme, count in forms.items() if round(count) >= LEAST_FORMS}


def _likelihoods(readings: list[Reading]) -> dict[Lexeme, float]:
    """By the best reading of each lexeme."""
    return {
        (reading.plain, "".join(reading.tags[:1])): math.exp(-WEIGHT_SCALE * reading.weight)
        for reading in reversed(readings)
    }
