"""Rank the guessed lemmas of a corpus by how well its words support them.

Alone, *kepile* may be of *kepp* or of *kepi*. If the corpus has *keppe* too, which *kepi* does not
explain, then *kepile* gives most of itself to *kepp*. The constants were chosen on EWT.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fstrules.suggesting.readings import UnlistedWord

ROUNDS = 4
# A lemma that no other word supports counts as if this much of one did.
UNSUPPORTED = 0.1
# The chance that a word misleads however sure its guess is, as a misprint or a foreign word does.
DOUBT = 0.02
# Added to the log odds of a lemma that the corpus has as it is.
ATTESTED_LEMMA = 1.0
# A word attests the lemma that gets over this share of it, and so no two lemmas.
MOST_OF_A_WORD = 0.5


class Supported(NamedTuple):
    lemma: str  # as `lemma_key` has it
    log_odds: float
    words: list[UnlistedWord]


def surest_first(words: Sequence[UnlistedWord]) -> Iterator[Supported]:
    numbers: dict[str, int] = {}
    # These arrays have an item for each guess: a word, one of its lemmas, and the probability.
    word = np.repeat(np.arange(len(words)), [len(each.lemmas) for each in words])
    lemma = np.array([numbers.setdefault(k, len(numbers)) for w in words for k in w.lemmas], int)
    alone = np.array([p for each in words for p in each.lemmas.values()])
    is_lemma = np.array([k == min(w.spellings).lower() for w in words for k in w.lemmas])
    if not words:
        return

    share = alone
    for _ in range(ROUNDS):
        from_others = np.maximum(np.bincount(lemma, share)[lemma] - share, 0)
        wanted = alone * (UNSUPPORTED + from_others)
        share = wanted / np.bincount(word, wanted)[word]
    # The lemma is false only if all its words mislead.
    evidence = ATTESTED_LEMMA * is_lemma - np.log(1 - (1 - DOUBT) * np.minimum(alone, 1))
    log_odds = np.bincount(lemma, share * evidence).round(6)

    attesting: dict[int, list[UnlistedWord]] = {}
    for at in np.flatnonzero(share > MOST_OF_A_WORD).tolist():
        attesting.setdefault(int(lemma[at]), []).append(words[word[at]])
    names = list(numbers)
    for number in sorted(attesting, key=lambda number: (-log_odds[number], names[number])):
        yield Supported(names[number], float(log_odds[number]), attesting[number])
