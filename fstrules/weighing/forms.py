"""Which of several forms of one analysis a corpus prefers.

In: the corpus's tokens with their readings, and the generator. Out: penalties for patterns of
letters. Two nouns `kool` give `kool+N+Sg+Ine` as *koolis* and *koolas*. If the corpus has only
*koolis*, then `| k o o l a s |` gets a penalty, and so does `| k o o l a`, where the two forms
part. The second also puts *koolilt* before *koolalt*, though the corpus has neither.

There are no bonuses, so a form that has no rival, or beats it, keeps its weight.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from os.path import commonprefix
from warnings import catch_warnings

from fstrules.lookup.morphology import Morphology
from fstrules.weighing.choices import Candidate, Choice, Choices, Prior
from fstrules.weighing.evidence import Evidence
from fstrules.weighing.patterns import EDGE, Pattern, Weights

# Enough for two homonyms with four parallel forms each.
MOST_FORMS = 8
# A form's presence counts this much for each listed reading, credited or not. A treebank gives
# *väiksem* a lemma of its own, yet the word also shows how `väike+A+Comp` is written.
PRESENCE = 0.5
# A shorter start is shared by too many other words.
SHORTEST_START = 4
# For the penalty of a whole form. The bound keeps a rare form well before the guesses.
FORM_PRIOR = Prior(variance=8.0, least=0.0, most=3.0)
# For the start of a form: half as much, so that it yields to what is known of one form.
START_PRIOR = Prior(variance=4.0, least=0.0, most=1.5)
# A smaller penalty comes from counts that are nearly equal, or from a form that loses anyway.
LEAST_PENALTY = 0.25


def form_penalties(corpus: Sequence[Evidence], generator: Morphology) -> Weights:
    seen = _forms_seen(corpus)
    with catch_warnings(action="ignore"):
        made = {analysis: generator.search("generator", analysis, MOST_FORMS) for analysis in seen}
    rivals = {
        analysis: {form: weight for form, weight, _ in found}
        for analysis, found in made.items()
        if len(found) > 1
    }
    starts = {
        one[: len(commonprefix([one, other])) + 1]
        for forms in rivals.values()
        for one, other in permutations(forms, 2)
        if not other.startswith(one)
    }

    def patterns(form: str) -> list[Pattern]:
        lengths = (n for n in range(SHORTEST_START, len(form) + 1) if form[:n] in starts)
        return [*((EDGE, *form[:length]) for length in lengths), (EDGE, *form, EDGE)]

    choices = Choices(
        Choice(
            seen[analysis][chosen.lower()] + PRESENCE,
            [Candidate(weight, patterns(form), form == chosen) for form, weight in forms.items()],
        )
        for analysis, forms in rivals.items()
        for chosen in forms
        if chosen.lower() in seen[analysis]
    )
    penalties = choices.fitted({}, lambda p: FORM_PRIOR if p[-1] == EDGE else START_PRIOR)
    # Forms with the same penalty can share the states for their ends.
    return {p: round(cost, 1) for p, cost in penalties.items() if cost >= LEAST_PENALTY}


def _forms_seen(corpus: Sequence[Evidence]) -> dict[str, dict[str, float]]:
    """For each analysis, how often each form in lower case was credited to it."""
    seen: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for token, frequency, readings, credited in corpus:
        form = token.form.lower()
        for reading in readings:
            if not reading.guessed:
                seen[reading.output].setdefault(form, 0.0)
        best = min((reading.weight for reading in credited), default=0.0)
        likelihoods = [math.exp(best - reading.weight) for reading in credited]
        for reading, likelihood in zip(credited, likelihoods, strict=True):
            # A guess counts only if it is the best of them.
            if likelihood == 1 or not reading.guessed:
                seen[reading.output][form] += frequency * likelihood / sum(likelihoods)
    return seen
