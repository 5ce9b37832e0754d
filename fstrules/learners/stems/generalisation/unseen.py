"""The sounds that no example has at a place which a rule looks at.

If `k -> ğ / _ #` is learned and no lemma ends in p, the table cannot say what becomes of p. The
rule's remark names such sounds, so that the user knows which words to collect next.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstrules.grammar.sounds import written_class
from fstrules.grammar.stems.patterns import Sound
from fstrules.learners.stems.generalisation.contexts import Context
from fstrules.learners.stems.generalisation.features import LETTER, START, Test, View, sound_test
from fstrules.learners.stems.generalisation.rewrites import KEEP, broad_class
from fstrules.learners.stems.generalisation.trimming import ContextLines


class Unseen(NamedTuple):
    place: str  # what the rule has there
    sounds: list[str]  # the likest first


def unseen_sounds(
    entries: Sequence[ContextLines], letters: Collection[str]
) -> dict[Context, Unseen]:
    """Those of the table's `letters`. A place is named once, at its commonest rule."""
    found: dict[Context, Unseen] = {}
    places: set[tuple[View, int]] = set()
    for context, options in sorted(entries, key=lambda entry: -len(entry.options[0].lemmas)):
        tests = [t for t in _letter_tests(context) if START not in t.values]
        # The outermost test is borne out least. Of the letters that change, the first one decides.
        tests = tests[:1] if all(test.is_source for test in tests) else tests
        is_morpheme = sum(not (test.name or test.is_source) for test in tests) > 1
        if not tests or is_morpheme or len(options[0].lemmas) < 2:
            continue
        view, (*nearer, test) = context.view, tests
        feature, sounds = view.features[test.column], view.sounds
        codes = feature.codes[view.matching({each.column: each for each in nearer})]
        seen = {feature.values[code] for code in np.unique(codes).tolist()}
        kind = broad_class(min(test.values), sounds).letters(sounds)
        alike = [each for each in sounds.letters.values() if test.values <= each]
        lacking = sorted(kind.intersection(letters) - seen)
        if lacking and (view, test.column.distance) not in places:
            places.add((view, test.column.distance))
            lacking.sort(key=lambda letter: -sum(letter in each for each in alike))
            place = written_class(test.name) if test.name else "|".join(sorted(test.values))
            found[context] = Unseen(place, lacking)
    return found


def guards(entries: Sequence[ContextLines], edge_letters: Mapping[str, str]) -> Iterator[Context]:
    """Contexts for "no change" that keep a rule for a letter off a longer sound that has it.

    A rule for d would also rewrite the sound dd. Where no example has dd and no other context
    takes it, dd gets a guard.
    """
    for context, options in entries:
        tests = _letter_tests(context)
        for unit, letter in edge_letters.items():
            if tests and tests[-1].values == {letter} and options[0].rewrite != KEEP:
                test = sound_test(tests[-1].column.distance, Sound(unit), context.view.sounds)
                guard = Context(context.view, context.tests | {test.column: test})
                others = (each.context for each in entries if each.context is not context)
                if not guard.matches.any() and not any(map(guard.overlaps, others)):
                    yield guard


def _letter_tests(context: Context) -> list[Test]:
    """From the anchor outwards."""
    return [test for column, test in sorted(context.tests.items()) if column.kind == LETTER]
