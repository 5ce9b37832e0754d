"""A corpus's tokens beside the readings that the analyser gives them.

In: tokens with their counts. Out: for each, all its readings and those that it is credited to.
`tee` with the lemma `tegema` has readings of the noun `tee` too, but is credited to the verb's.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple
from warnings import catch_warnings

from fstrules.formats.corpus import CorpusToken
from fstrules.lookup.morphology import Morphology
from fstrules.lookup.result import Result
from fstrules.weighing.credit import best_agreeing

# A dictionary's readings all compete for a token; only a runaway compound has more than this.
MOST_READINGS = 2000
# A guesser has hundreds for any word. Those beyond this many are seldom right, and cost time.
MOST_GUESSES = 20
# So are those that weigh this much more than the best.
GUESS_BEAM = 20.0
# Beside tagged text, untagged text counts as no more tokens than that has, or than this many. A
# frequency list of millions would otherwise drown a treebank in counts that are partly guesswork.
UNTAGGED_TOKENS = 50_000

Readings = Mapping[str, list[Result]]


class Evidence(NamedTuple):
    token: CorpusToken
    frequency: float
    readings: list[Result]
    credited: list[Result]  # those of the readings that agree with the token


def is_tagged(token: CorpusToken) -> bool:
    return bool(token.lemma or token.upos or token.features)


def look_up(analyser: Morphology, forms: Iterable[str], guesses: bool) -> Readings:
    """The readings of each form. A capitalised one, as at a sentence's start, has more."""
    distinct = list(dict.fromkeys(forms))
    words = list(dict.fromkeys([*distinct, *map(str.lower, distinct)]))
    n, beam = (MOST_GUESSES, GUESS_BEAM) if guesses else (MOST_READINGS, None)
    # A word over a limit of lookup only goes uncounted.
    with catch_warnings(action="ignore"):
        found = dict(zip(words, analyser.analyze_many(words, n, beam), strict=True))

    def with_lower_case(form: str) -> list[Result]:
        both = (*found[form.lower()], *found[form])
        return list({reading.output: reading for reading in both}.values())

    return {form: with_lower_case(form) for form in distinct}


def evidence_of(corpus: Mapping[CorpusToken, int], readings: Readings) -> list[Evidence]:
    tagged = sum(count for token, count in corpus.items() if is_tagged(token))
    untagged = sum(corpus.values()) - tagged
    scale = min(1.0, max(tagged, UNTAGGED_TOKENS) / untagged) if tagged and untagged else 1.0
    return [
        Evidence(
            token,
            count if is_tagged(token) else count * scale,
            readings[token.form],
            best_agreeing(token, readings[token.form]),
        )
        for token, count in corpus.items()
    ]
