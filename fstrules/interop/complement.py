"""Restrict a guesser to the words that an analyser lacks, without determinising the guesser.

The words of the analyser are a deterministic automaton. The plain product of its complement with
a guesser pairs nearly all states of the two. But a pair from which the guesser can finish no known
word behaves as the guesser's state alone, so only the other pairs, the `live` ones, are built.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from fstrules.compiler.arcs import ArcLists, Index, Numbers, only_arcs
from fstrules.compiler.compact import trimmed
from fstrules.compiler.machine import Machine
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.crowds import key, narrowed
from fstrules.interop.explore import TooLarge, explore

MOST_ARCS = 8_000_000
_MOST_VISITS = 3_000_000
_MOST_PAIRS = 20_000_000
_BATCH = 500_000


def known_words(analyzer: Machine) -> Machine:
    """The minimal automaton of the input side of a machine without flags. Raises TooLarge."""
    arcs, finals = ArcLists(analyzer), analyzer.finals.tolist()
    visits = 0

    def closure(states: Iterable[int]) -> frozenset[int]:
        nonlocal visits
        reached = set(states)
        waiting = list(reached)
        while waiting:
            for upper, _, _, target in arcs[waiting.pop()]:
                visits += 1
                if upper == EPSILON and target not in reached:
                    reached.add(target)
                    waiting.append(target)
        if visits > _MOST_VISITS:
            raise TooLarge(_MOST_VISITS)
        return frozenset(reached)

    def arcs_of(states: frozenset[int]) -> Iterator[tuple[int, int, float, frozenset[int]]]:
        targets = defaultdict(list)
        for state in states:
            for upper, _, _, target in arcs[state]:
                if upper != EPSILON:
                    targets[IDENTITY if upper == UNKNOWN else upper].append(target)
        for label, reached in targets.items():
            yield label, label, 0.0, closure(reached)

    def final_of(states: frozenset[int]) -> float:
        return 0.0 if any(finals[state] != math.inf for state in states) else math.inf

    words = explore(closure([analyzer.start]), arcs_of, final_of)
    fst = words.to_fst().minimize()
    return Machine.from_fst(fst) if fst.num_states() else words


def without_words(guesser: Machine, words: Machine) -> Machine:
    """The guesser's paths whose input the automaton `words` rejects. Raises TooLarge."""
    plain, (guesser, last_read) = guesser, narrowed(guesser)
    size = len(guesser.finals)
    inputs, last_read = _as_letters(guesser.arcs["input"]), _as_letters(last_read)
    live = _live_pairs(guesser, inputs, last_read, words)
    leaving = Index(guesser.sources)
    steps = Index(key(words.sources, words.arcs["input"]))

    def state_of(word_states: Numbers, states: Numbers) -> Numbers:
        pairs = word_states.astype(np.int64) * size + states
        places = np.minimum(np.searchsorted(live, pairs), len(live) - 1)
        return np.where(live[places] == pairs, size + places, states)

    if not len(live):
        return plain
    start = state_of(np.array([words.start]), np.array([guesser.start]))
    built, waiting = np.zeros(len(live), np.bool_), start[start >= size] - size
    # Away from the words, lookup is quicker on the crowds as they were.
    trees = only_arcs(guesser, guesser.sources >= len(plain.finals))
    sources, arcs = [np.append(plain.sources, trees.sources)], [np.append(plain.arcs, trees.arcs)]
    dead = len(words.finals)
    while len(waiting):
        built[waiting] = True
        word_states, states = np.divmod(live[waiting], size)
        if sum(map(len, arcs[1:])) + leaving.counts(states).sum() > MOST_ARCS:
            raise TooLarge(MOST_ARCS)
        owners, chosen = leaving.find(states)
        reached = np.where(inputs[chosen] == EPSILON, word_states[owners], dead)
        moving, taken = steps.find(key(word_states[owners], inputs[chosen]))
        reached[moving] = words.arcs["target"][taken]
        sources.append((size + waiting[owners]).astype(np.int32))
        arcs.append(guesser.arcs[chosen])
        arcs[-1]["target"] = targets = state_of(reached, arcs[-1]["target"])
        waiting = np.sort(targets[targets >= size] - size)
        waiting = waiting[(np.diff(waiting, prepend=-1) > 0) & ~built[waiting]]
    is_known = np.isfinite(words.finals[live // size])
    finals = np.append(guesser.finals, np.where(is_known, np.inf, guesser.finals[live % size]))
    return _renumbered(
        Machine(
            int(start[0]), finals.astype(np.float32), np.concatenate(sources), np.concatenate(arcs)
        ),
        np.append(np.ones(size, np.bool_), built),
    )


def _as_letters(labels: Numbers) -> Numbers:
    """Both wildcards read the same letters."""
    return np.where(labels == UNKNOWN, IDENTITY, labels)


def _renumbered(machine: Machine, used: Numbers) -> Machine:
    numbers = (np.cumsum(used) - 1).astype(np.int32)
    machine.arcs["target"] = numbers[machine.arcs["target"]]
    start = int(numbers[machine.start])
    return trimmed(Machine(start, machine.finals[used], numbers[machine.sources], machine.arcs))


def _live_pairs(guesser: Machine, inputs: Numbers, last_read: Numbers, words: Machine) -> Numbers:
    """The sorted pairs, as `word state * size + state`, from which one input ends in both."""
    size = len(guesser.finals)
    # An arc into a tree's state counts only if the words reach their state by the tree's letter.
    needed = np.where(inputs == EPSILON, last_read[guesser.sources], inputs)
    entering = Index(key(guesser.arcs["target"], needed))
    entering_words = Index(words.arcs["target"])
    word_ends, ends = (np.flatnonzero(np.isfinite(machine.finals)) for machine in (words, guesser))
    if len(word_ends) * len(ends) > MOST_ARCS:
        raise TooLarge(MOST_ARCS)
    live = waiting = (word_ends[:, None] * size + ends).ravel()
    while len(waiting):
        work = np.cumsum(entering_words.counts(waiting[:_BATCH] // size) + 1)
        taken = max(1, int(np.searchsorted(work, _BATCH)))
        (word_states, states), waiting = np.divmod(waiting[:taken], size), waiting[taken:]
        owners, arcs = entering.find(key(states, np.full(len(states), EPSILON)))
        found = [word_states[owners] * size + guesser.sources[arcs]]
        owners, steps = entering_words.find(word_states)
        matches, arcs = entering.find(key(states[owners], words.arcs["input"][steps]))
        stays = inputs[arcs] == EPSILON
        before = np.where(stays, word_states[owners[matches]], words.sources[steps[matches]])
        found.append(before * size + guesser.sources[arcs])
        pairs = np.sort(np.concatenate(found))
        pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        places = np.searchsorted(live, pairs)
        is_new = live[np.minimum(places, len(live) - 1)] != pairs
        live = np.insert(live, places[is_new], pairs[is_new])
        waiting = np.append(waiting, pairs[is_new])
        if len(live) > _MOST_PAIRS:
            raise TooLarge(_MOST_PAIRS)
    return live
