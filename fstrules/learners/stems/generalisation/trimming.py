"""Decide which contexts and lines are written.

In go the contexts that the search found; out comes each that is kept, with its lines. What one
lemma alone shows is left to that lemma's line among the exceptions, and a context that changes no
result is taken out.
"""

from typing import NamedTuple

import numpy as np

from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Integers
from fstrules.learners.stems.generalisation.contexts import Context, ContextList
from fstrules.learners.stems.generalisation.features import SLOT, SYLLABLES, Column
from fstrules.learners.stems.generalisation.narrowing import narrowed
from fstrules.learners.stems.generalisation.rewrites import KEEP, Rewrite


class Option(NamedTuple):
    """One line of a context: a rewrite, and the lemmas that had it there."""

    rewrite: Rewrite
    lemmas: list[str]


class ContextLines(NamedTuple):
    """A context and its options, the commonest first."""

    context: Context
    options: list[Option]


def trimmed(found: ContextList) -> list[ContextLines]:
    """The contexts that get lines, in deciding order."""
    for context in found.contexts[:-1]:
        if _is_one_lemmas_exception(found, place := found.contexts.index(context)):
            found.remove(place)
    for place, context in enumerate(found.contexts):
        if (label := found.best_label(context)) is not None:
            found.narrow(place, narrowed(context, label, found.decided_by(place), found.evidence))
    options = [_options(found, place) for place in range(len(found.contexts))]
    entries: list[ContextLines] = []
    for place in reversed(range(len(found.contexts))):
        if options[place] and not _is_redundant(options[place], found.decided_by(place), entries):
            entries.insert(0, ContextLines(found.contexts[place], options[place]))
    return entries


def _is_one_lemmas_exception(found: ContextList, place: int) -> bool:
    """A rule of one lemma helps new words only if few others have the letters that it rewrites.

    The only noun in -ez speaks for the next one. One noun in -a among twenty does not.
    """
    context, evidence, examples = found.contexts[place], found.evidence, found.decided_by(place)
    label = found.best_label(context)
    if label is None or evidence.lemma_count(examples[context.view.labels[examples] == label]) > 1:
        return False
    needed = {c: test for c, test in context.tests.items() if test.is_source or c.kind == SLOT}
    return evidence.lemma_count(context.view.matching(needed)) > tuning.FEW_WITH_SAME_SOURCE


def _options(found: ContextList, place: int) -> list[Option]:
    """A rewrite that is rare in its context is left to the list of exceptions."""
    context, examples, evidence = found.contexts[place], found.decided_by(place), found.evidence
    labels, options, unique = context.view.labels[examples], [], set()
    for label in filter(context.can_express, np.unique(labels).tolist()):
        own, rewrite = examples[labels == label], context.view.rewrites[label]
        numbers = np.unique(evidence.lemma_of[own]).tolist()
        options.append(Option(rewrite, [evidence.lemmas[n] for n in numbers]))
        if (
            len(numbers) == 1
            and evidence.lemmas_per_kind[evidence.kinds[own[0]]] <= tuning.FEW_WITH_SAME_CHANGE
        ):
            unique.add(rewrite)
    options.sort(key=lambda option: -len(option.lemmas))

    def is_worth_a_line(option: Option) -> bool:
        count, best = len(option.lemmas), options[0]
        # One lemma gets no line if it alone changes where the others stay, or alone stays where
        # they change. It is listed as an exception.
        is_exception = option.rewrite in unique or (
            count == 1 and KEEP in (best.rewrite, option.rewrite)
        )
        least = tuning.WRITE_SHARE / evidence.strictness * len(best.lemmas)
        return not is_exception and bool(count**tuning.WRITE_POWER >= least)

    return [*options[:1], *filter(is_worth_a_line, options[1:])]


def _is_redundant(options: list[Option], examples: Integers, later: list[ContextLines]) -> bool:
    """Whether a context only says "no change", and the later ones say the same of its words."""
    if [option.rewrite for option in options] != [KEEP]:
        return False
    for entry in later:
        matches = entry.context.matches[examples]
        # A later context that counts syllables is no substitute: it may fit these words by chance,
        # and miss a new word with the same letters.
        is_chance = Column(SYLLABLES) in entry.context.tests
        if matches.any() and (entry.options[0].rewrite != KEEP or is_chance):
            return False
        examples = examples[~matches]
    return True
