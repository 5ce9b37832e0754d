"""The sounds that no example has at a place which a rule looks at.

If `k -> ğ / _ #` is learned and no lemma ends in p, the table cannot say what becomes of p. The
rule's remark names such sounds, so that the user knows which words to collect next.
"""

from collections.abc import Collection, Sequence

import numpy as np

from fstrules.learners.stems.generalisation.contexts import Context
from fstrules.learners.stems.generalisation.features import LETTER, START, View
from fstrules.learners.stems.generalisation.rewrites import broad_class
from fstrules.learners.stems.generalisation.trimming import ContextLines


def unseen_sounds(entries: Sequence[ContextLines], letters: Collection[str]) -> dict[Context, str]:
    """Of the table's `letters`, the likest first. A place is named once, at its commonest rule."""
    found: dict[Context, str] = {}
    places: set[tuple[View, int]] = set()
    for context, options in sorted(entries, key=lambda entry: -len(entry.options[0].lemmas)):
        tests = [t for t in context.tests.values() if t.column.kind == LETTER]
        tests = [test for test in tests if START not in test.values]
        if not tests or len(options[0].lemmas) < 2:
            continue
        # The outermost test is the one that the examples bear out least.
        view, (*nearer, test) = context.view, sorted(tests, key=lambda test: test.column)
        if (view, test.column.distance) in places:
            continue
        feature, sounds = view.features[test.column], view.sounds
        codes = feature.codes[view.matching({each.column: each for each in nearer})]
        seen = {feature.values[code] for code in np.unique(codes).tolist()}
        kind = broad_class(min(test.values), sounds).letters(sounds)
        alike = [each for each in sounds.letters.values() if test.values <= each]
        lacking = sorted(kind.intersection(letters) - seen)
        if lacking:
            places.add((view, test.column.distance))
            found[context] = "".join(
                sorted(lacking, key=lambda c: -sum(c in each for each in alike))
            )
    return found
