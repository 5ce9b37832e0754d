"""Add a unigram model's costs to the output side of a machine. No reading is lost or added."""

import math
from collections.abc import Iterator
from functools import cache

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import ArcLists
from fstrules.compiler.machine import Builder, Machine
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.explore import explore
from fstrules.interop.flags import flags_of
from fstrules.interop.names import symbols_by_label
from fstrules.interop.unigrams import Unigrams

_MOST_ARCS = 40_000_000
# The letter that a wildcard writes is in no seen part, since those letters are in the alphabet.
_ANY_LETTER = "\0"


def _written_symbols(alphabet: Alphabet) -> dict[int, str]:
    symbols = symbols_by_label(alphabet) | {IDENTITY: _ANY_LETTER, UNKNOWN: _ANY_LETTER}
    return symbols | dict.fromkeys(flags_of(alphabet), "")


def reweigh(machine: Machine, alphabet: Alphabet, model: Unigrams) -> Machine:
    """The product with the model, in which each path is still one path. Raises TooLarge.

    The model is never built whole: it has an arc for every symbol at each of its states.
    """
    arcs, finals = ArcLists(machine), machine.finals.tolist()
    symbols = _written_symbols(alphabet)
    states, numbers = [model.start], {model.start: 0}

    @cache
    def step(number: int, label: int) -> tuple[int, float]:
        if not symbols[label]:
            return number, 0.0
        state, cost = model.step(states[number], symbols[label])
        if state not in numbers:
            numbers[state] = len(states)
            states.append(state)
        return numbers[state], cost

    def arcs_of(pair: int) -> Iterator[tuple[int, int, float, int]]:
        number, state = divmod(pair, len(finals))
        for upper, lower, weight, target in arcs[state]:
            reached, cost = step(number, lower)
            yield upper, lower, weight + cost, reached * len(finals) + target

    def final_of(pair: int) -> float:
        number, state = divmod(pair, len(finals))
        weight: float = finals[state]
        return weight if weight == math.inf else weight + model.end(states[number])

    return explore(machine.start, arcs_of, final_of, _MOST_ARCS)


def reversed_model(alphabet: Alphabet, labels: set[int], model: Unigrams) -> pynini.Fst:
    spelling, symbols = model.spelling, _written_symbols(alphabet)
    builder = Builder()
    unseen, tags, whole = builder.state(), builder.state(), builder.state()
    builder.final(whole)
    builder.arc(0, EPSILON, EPSILON, unseen)
    builder.arc(unseen, EPSILON, EPSILON, whole, model.lemma_cost(_ANY_LETTER))
    builder.arc(0, EPSILON, EPSILON, tags)
    for label in labels:
        if spelling.ends_part(symbols[label]):
            builder.arc(whole, label, label, 0)
            continue
        builder.arc(unseen, label, label, unseen)
        if symbols[label] in spelling.long_symbols:
            builder.arc(tags, label, label, tags)

    def add(state: int, text: str, cost: float) -> None:
        spelled = [alphabet.labels[symbol] for symbol in reversed(spelling.symbols(text))]
        builder.arc(builder.branch(state, spelled, spelled), EPSILON, EPSILON, whole, cost)

    for part, cost in model.costs.items():
        add(0, part, cost)
    for lemma in model.lemmas:
        add(tags, lemma, model.lemma_cost(lemma))
    return builder.fst()
