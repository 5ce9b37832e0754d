"""Improve a finished list of contexts in ways that adding one context at a time cannot.

The search takes the commonest rewrite for the general one. But Russian has -и after two natural
classes, and -ы after all else; however many words have -и, the varied set is the default.
"""

from collections import defaultdict
from collections.abc import Mapping
from os.path import commonprefix

import numpy as np

from fstrules.grammar.stems.patterns import Sound
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.climbing import Climb, Goal, TestTable
from fstrules.learners.stems.generalisation.contexts import Context, ContextList
from fstrules.learners.stems.generalisation.features import SYLLABLES, Column, View, sound_test
from fstrules.learners.stems.generalisation.rewrites import KEEP

# In a context with more examples than this, the commonest rewrite is the general one.
MOST_REVERSED = 300
# A former default is described in at most so many contexts.
MOST_SPECIAL_CASES = 4
# A particle, such as German be- or ver-, has at least so many letters.
SHORTEST_EDGE = 2


def with_varied_defaults(found: ContextList, tables: Mapping[View, TestTable]) -> ContextList:
    """Let a context and its exceptions change places, wherever that is shorter to describe."""
    for general, exceptions in _exceptions(found).items():
        if not all(each in found.counts for each in (general, *exceptions)):
            continue
        label, places = found.best_label(general), map(found.contexts.index, (general, *exceptions))
        if label is None or sum(len(found.decided_by(place)) for place in places) > MOST_REVERSED:
            continue
        trial = found.copy()
        for each in exceptions:
            trial.remove(trial.contexts.index(each))
        for _ in range(MOST_SPECIAL_CASES):
            if general not in trial.counts:
                break
            place = trial.contexts.index(general)
            special = Climb(tables[general.view], trial, Goal(label, place, place)).best_from(
                general
            )
            if not special or trial.gain(special, place) <= 0:
                break
            trial.insert(special, place)
        if round(trial.length_beyond(found) - found.length_beyond(trial), 6) < 0:
            found = trial
    return found


def _exceptions(found: ContextList) -> dict[Context, list[Context]]:
    """For each context, the narrower ones whose examples would all fall back on it."""
    exceptions = defaultdict(list)
    for place, context in enumerate(found.contexts[:-1]):
        if len(fallbacks := np.unique(found.fallbacks(place))) == 1:
            general = found.contexts[fallbacks[0]]
            if general.contains(context):
                exceptions[general].append(context)
    return exceptions


def add_edge_contexts(found: ContextList) -> None:
    """In a prefix table, say by their first letters which words stay, if a count of syllables does.

    German verbs in be- and ver- take no ge-. All that a table has may be long ones, but the length
    is a coincidence: a new word goes by its letters.
    """
    evidence, view = found.evidence, found.evidence.views[0]
    # The words of a prefix table are read backwards.
    words = [evidence.word(example)[::-1] for example in range(len(view.labels))]
    counting = [at for at, each in enumerate(found.contexts) if Column(SYLLABLES) in each.tests]
    edges = {
        words[e][:SHORTEST_EDGE] for place in counting for e in found.decided_by(place).tolist()
    }
    for edge in sorted(edges):
        examples = [at for at, word in enumerate(words) if word.startswith(edge)]
        label, *others = set(view.labels[examples].tolist())
        letters = commonprefix([words[at] for at in examples])
        tests = [sound_test(at, Sound(letter), view.sounds) for at, letter in enumerate(letters)]
        context = Context(view, {t.column: t for t in tests if t.column in view.features})
        is_general = evidence.lemma_count(np.array(examples)) >= tuning.LEAST_FOR_EDGE
        if is_general and not others and view.rewrites[label] == KEEP:
            found.insert(context, 0)
