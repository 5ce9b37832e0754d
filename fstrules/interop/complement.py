"""Restrict a guesser to the words that an analyser lacks, without determinising the guesser.

The words of the analyser are a deterministic automaton. The plain product of its complement with
a guesser pairs nearly all states of the two. But a pair from which the guesser can finish no known
word behaves as the guesser's state alone, so only the other pairs, the `live` ones, are built.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from fstrules.compiler.arcs import ArcLists, Numbers, only_arcs, with_arcs
from fstrules.compiler.compact import trimmed
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.explore import TooLarge, explore

MOST_ARCS = 4_000_000
_MOST_VISITS = 3_000_000
_MOST_PAIRS_TRIED = 100_000_000
_BATCH = 2_000_000
_WIDEST_STATE, _FAN_OUT = 32, 8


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
    guesser = _narrowed(guesser)
    size = len(guesser.finals)
    inputs = np.where(guesser.arcs["input"] == UNKNOWN, IDENTITY, guesser.arcs["input"])
    live = _live_pairs(guesser, inputs, words)
    leaving = _Index(guesser.sources)
    steps = _Index(_key(words.sources, words.arcs["input"]))

    def state_of(word_states: Numbers, states: Numbers) -> Numbers:
        pairs = word_states.astype(np.int64) * size + states
        places = np.searchsorted(live, pairs)
        return np.where(np.append(live, -1)[places] == pairs, size + places, states)

    word_states, states = np.divmod(live, size)
    if leaving.counts(states).sum() > MOST_ARCS:
        raise TooLarge(MOST_ARCS)
    owners, chosen = leaving.find(states)
    dead = len(words.finals)
    reached = np.where(inputs[chosen] == EPSILON, word_states[owners], dead)
    moving, taken = steps.find(_key(word_states[owners], inputs[chosen]))
    reached[moving] = words.arcs["target"][taken]
    arcs = guesser.arcs[chosen]
    arcs["target"] = state_of(reached, arcs["target"])
    result = with_arcs(guesser, size + owners, arcs, len(live))
    result.finals[size:] = np.where(
        np.isinf(words.finals[word_states]), guesser.finals[states], np.inf
    )
    result.start = int(state_of(np.array([words.start]), np.array([guesser.start]))[0])
    return trimmed(result)


def _key(states: Numbers, labels: Numbers) -> Numbers:
    keys: Numbers = states.astype(np.int64) << 32 | labels
    return keys


class _Index:
    """Finds the rows of a column that hold given values."""

    def __init__(self, column: Numbers) -> None:
        self._rows = np.argsort(column, kind="stable")
        self._sorted = column[self._rows].astype(np.int64)

    def counts(self, values: Numbers) -> Numbers:
        return np.searchsorted(self._sorted, values, "right") - np.searchsorted(
            self._sorted, values
        )

    def find(self, values: Numbers) -> tuple[Numbers, Numbers]:
        """For each match, the place in `values` and the row."""
        firsts, counts = np.searchsorted(self._sorted, values), self.counts(values)
        owners = np.repeat(np.arange(len(values)), counts)
        within = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        return owners, self._rows[firsts[owners] + within]


def _live_pairs(guesser: Machine, inputs: Numbers, words: Machine) -> Numbers:
    """The sorted pairs, as `word state * size + state`, from which one input ends in both."""
    size = len(guesser.finals)
    entering = _Index(guesser.arcs["target"])
    steps_back = _Index(_key(words.arcs["target"], words.arcs["input"]))
    word_ends, ends = (np.flatnonzero(np.isfinite(machine.finals)) for machine in (words, guesser))
    tried = len(word_ends) * len(ends)
    if tried > _MOST_PAIRS_TRIED:
        raise TooLarge(MOST_ARCS)
    live = waiting = (word_ends[:, None] * size + ends).ravel()
    while len(waiting):
        taken = max(1, int(np.searchsorted(np.cumsum(entering.counts(waiting % size)), _BATCH)))
        (word_states, states), waiting = np.divmod(waiting[:taken], size), waiting[taken:]
        owners, arcs = entering.find(states)
        keys = _key(word_states[owners], inputs[arcs])
        tried += len(arcs) + int(steps_back.counts(keys).sum())
        if tried > _MOST_PAIRS_TRIED or len(live) > MOST_ARCS:
            raise TooLarge(MOST_ARCS)
        silent = inputs[arcs] == EPSILON
        moving, steps = steps_back.find(keys)
        word_states = np.append(word_states[owners[silent]], words.sources[steps]).astype(np.int64)
        states = guesser.sources[np.append(arcs[silent], arcs[moving])]
        new = np.setdiff1d(word_states * size + states, live)
        live, waiting = np.insert(live, np.searchsorted(live, new), new), np.append(waiting, new)
    return live


def _narrowed(machine: Machine) -> Machine:
    """An equal machine in which a state of many arcs is a tree, of which pairs copy one branch."""
    inputs = machine.arcs["input"]
    by_letter = (inputs != EPSILON) & (inputs != IDENTITY) & (inputs != UNKNOWN)
    machine = _grouped(machine, by_letter & _in_crowd(_key(machine.sources, inputs), 2), None)
    while True:
        silent = machine.arcs["input"] == EPSILON
        crowded = silent & _in_crowd(_key(machine.sources, silent), _WIDEST_STATE)
        if not crowded.any():
            return machine
        machine = _grouped(machine, crowded, _FAN_OUT)


def _in_crowd(keys: Numbers, most: int) -> Numbers:
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[places] > most


def _grouped(machine: Machine, chosen: Numbers, group_size: int | None) -> Machine:
    """Put a new state before each group of the chosen arcs that share source and input."""
    keys = _key(machine.sources[chosen], machine.arcs["input"][chosen])
    order = np.argsort(keys, kind="stable")
    keys, arcs = keys[order], machine.arcs[chosen][order]
    rank = np.arange(len(keys)) - np.searchsorted(keys, keys)
    opens = rank % (group_size or len(keys) + 1) == 0
    groups = len(machine.finals) + np.cumsum(opens) - 1
    doors = make_arcs(arcs["input"][opens], EPSILON, 0.0, groups[opens])
    arcs["input"] = EPSILON
    machine = with_arcs(only_arcs(machine, ~chosen), keys[opens] >> 32, doors, len(doors))
    return with_arcs(machine, groups, arcs)
