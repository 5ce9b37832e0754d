"""Whether spelling rules are worth having. Harmony, accents and final letters all pass this test.

In go a table's forms as they are, and as they would be before some spelling rules. The rules win if
the second table and the rules are together the shorter to describe.

Turkish `-ler` and `-lar` become the one `-lᴀr`, which need no longer be told for each lemma. Latin
`-a: -ae` and `-us: -i` could share an abstract vowel too, but stay two changes, and save nothing.
"""

from collections.abc import Iterable, Sequence

from fstrules.grammar.stems.differences import Changes, Comparer
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.end_model import EndModel, letters_probability, sample

# These only bound the work: the cells that are looked at, and the forms of each.
MOST_CELLS = 100
MOST_FORMS = 100

Pairs = Sequence[tuple[str, str]]


def shortens(cells: Iterable[tuple[Pairs, Pairs]], rules: float, comparer: Comparer) -> bool:
    """Each cell has its pairs of lemma and form as they are, and before so many spelling rules."""
    changed = [(surface, underlying) for surface, underlying in cells if surface != underlying]
    saved = 0.0
    for surface, underlying in sample(changed, MOST_CELLS):
        lemmas = [lemma for lemma, _ in sample(list(surface), MOST_FORMS)]
        saved += _length(lemmas, surface, comparer) - _length(lemmas, underlying, comparer)
    return saved > tuning.SPELLING_RULE * rules


def _length(lemmas: list[str], pairs: Pairs, comparer: Comparer) -> float:
    """In nats, of each form's change, told from its lemma's end by the forms before it."""
    changes = [comparer.changes(*pair) for pair in sample(list(pairs), MOST_FORMS)]
    examples = zip(lemmas, changes, map(letters_probability, changes), strict=True)
    return -EndModel[Changes]().log_likelihood(examples)
