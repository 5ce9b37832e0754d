"""Restrict a guesser to the words that an analyser lacks, without determinising the guesser.

A guesser and the deterministic automaton of the known words go in. Out comes the guesser without
the paths that read a known word: if only `sepa` is known, it still guesses `sep` and `sepad`.

The textbook way is to compose the automaton's complement with the guesser, which pairs nearly all
states of the two. But call a pair of states *live* if some input leads from it to a final state
in both. From any other pair the guesser can finish no known word, so the pair behaves as the
guesser's state alone. Only the live pairs are built, and other arcs lead back into the guesser.

A pair is one number, `word state * number of guesser states + guesser state`, so that numpy can
work on many at once.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from fstrules.compiler.arcs import ArcLists, Index, Numbers, only_arcs
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import trimmed
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.arc_trees import ArcTrees, pair_keys, with_arc_trees
from fstrules.interop.reachable import TooLarge, reachable_machine

# At 20 bytes an arc, this is 160 MB for each copy of the result.
MOST_ARCS = 8_000_000
# The subset construction runs in plain Python, and may blow up. This stops it within seconds.
_MOST_ARC_VISITS = 3_000_000
# The sorted array of live pairs is copied whenever it grows, and is then 160 MB.
_MOST_LIVE_PAIRS = 20_000_000
# Arcs of the words that are followed in one step, which bounds the size of that step's arrays.
_ARCS_IN_A_BATCH = 500_000


def known_words(analyzer: Machine) -> Machine:
    """The minimal automaton of the input side of a machine without flags. Raises TooLarge.

    This is the subset construction. OpenFst's own cannot be stopped at a limit with an error.
    """
    arcs, finals = ArcLists(analyzer), analyzer.finals.tolist()
    visits = 0

    def epsilon_closure(states: Iterable[int]) -> frozenset[int]:
        nonlocal visits
        reached = set(states)
        waiting = list(reached)
        while waiting:
            for upper, _, _, target in arcs[waiting.pop()]:
                visits += 1
                if upper == EPSILON and target not in reached:
                    reached.add(target)
                    waiting.append(target)
        if visits > _MOST_ARC_VISITS:
            raise TooLarge(_MOST_ARC_VISITS)
        return frozenset(reached)

    def arcs_of(states: frozenset[int]) -> Iterator[tuple[int, int, float, frozenset[int]]]:
        targets = defaultdict(list)
        for state in states:
            for upper, _, _, target in arcs[state]:
                if upper != EPSILON:
                    targets[IDENTITY if upper == UNKNOWN else upper].append(target)
        for label, reached in targets.items():
            yield label, label, 0.0, epsilon_closure(reached)

    def final_of(states: frozenset[int]) -> float:
        return 0.0 if any(finals[state] != math.inf for state in states) else math.inf

    words = reachable_machine(epsilon_closure([analyzer.start]), arcs_of, final_of)
    fst = words.to_fst().minimize()
    return Machine.from_fst(fst) if fst.num_states() else words


def without_words(original: Machine, words: Machine) -> Machine:
    """The paths of a guesser whose input the automaton `words` rejects. Raises TooLarge.

    In the result, the guesser's own states come first, and a state for each live pair follows.
    """
    trees = with_arc_trees(original)
    live = _live_pairs(trees, words)
    if not len(live):
        return original
    guesser, size = trees.machine, len(trees.machine.finals)
    inputs = _one_wildcard(guesser.arcs["input"])
    guesser_arcs_from = Index(guesser.sources)
    word_arcs_reading = Index(pair_keys(words.sources, words.arcs["input"]))
    # Where the automaton is after a prefix of no known word. No pair with it is live.
    no_word = len(words.finals)

    def state_of(word_states: Numbers, states: Numbers) -> Numbers:
        pairs = word_states.astype(np.int64) * size + states
        places = np.minimum(np.searchsorted(live, pairs), len(live) - 1)
        return np.where(live[places] == pairs, size + places, states)

    # The guesser's own states keep their original arcs, on which lookup is quicker than on trees.
    in_trees = only_arcs(guesser, guesser.sources >= len(original.finals))
    sources = [np.append(original.sources, in_trees.sources)]
    arcs = [np.append(original.arcs, in_trees.arcs)]

    # Breadth first from the start. `waiting` has places in `live`.
    start = state_of(np.array([words.start]), np.array([guesser.start]))
    is_built, waiting = np.zeros(len(live), np.bool_), start[start >= size] - size
    while len(waiting):
        is_built[waiting] = True
        word_states, states = np.divmod(live[waiting], size)
        if sum(map(len, arcs[1:])) + guesser_arcs_from.counts(states).sum() > MOST_ARCS:
            raise TooLarge(MOST_ARCS)
        # Each arc of a pair's guesser state is copied, and the automaton reads its input.
        pair_of, copied = guesser_arcs_from.find(states)
        word_targets = np.where(inputs[copied] == EPSILON, word_states[pair_of], no_word)
        matched, word_arcs = word_arcs_reading.find(pair_keys(word_states[pair_of], inputs[copied]))
        word_targets[matched] = words.arcs["target"][word_arcs]
        copies = guesser.arcs[copied]
        copies["target"] = targets = state_of(word_targets, copies["target"])
        sources.append((size + waiting[pair_of]).astype(np.int32))
        arcs.append(copies)
        waiting = _distinct(targets[targets >= size] - size)
        waiting = waiting[~is_built[waiting]]

    ends_known_word = np.isfinite(words.finals[live // size])
    pair_finals = np.where(ends_known_word, np.inf, guesser.finals[live % size])
    finals = np.append(guesser.finals, pair_finals).astype(np.float32)
    result = Machine(int(start[0]), finals, np.concatenate(sources), np.concatenate(arcs))
    return _only_states(result, np.append(np.ones(size, np.bool_), is_built))


def _live_pairs(trees: ArcTrees, words: Machine) -> Numbers:
    """All live pairs, sorted. They are found backwards, from the pairs of final states."""
    guesser, size = trees.machine, len(trees.machine.finals)
    inputs = _one_wildcard(guesser.arcs["input"])
    # An arc inside a tree counts only if the words reach their state by the tree's entry label.
    needed = np.where(inputs == EPSILON, _one_wildcard(trees.entry_labels)[guesser.sources], inputs)
    guesser_arcs_into = Index(pair_keys(guesser.arcs["target"], needed))
    word_arcs_into = Index(words.arcs["target"])

    def pairs_before(pairs: Numbers) -> Numbers:
        word_states, states = np.divmod(pairs, size)
        # By an epsilon arc, the guesser steps back alone.
        pair_of, arcs = guesser_arcs_into.find(pair_keys(states, np.full(len(states), EPSILON)))
        by_epsilon = word_states[pair_of] * size + guesser.sources[arcs]
        # By a letter, both step back; but inside a tree the automaton waits for the tree's entry.
        pair_of, word_arcs = word_arcs_into.find(word_states)
        letters = words.arcs["input"][word_arcs]
        matched, arcs = guesser_arcs_into.find(pair_keys(states[pair_of], letters))
        waits = inputs[arcs] == EPSILON
        before = np.where(waits, word_states[pair_of[matched]], words.sources[word_arcs[matched]])
        return _distinct(np.append(by_epsilon, before * size + guesser.sources[arcs]))

    word_ends, ends = (np.flatnonzero(np.isfinite(machine.finals)) for machine in (words, guesser))
    if len(word_ends) * len(ends) > MOST_ARCS:
        raise TooLarge(MOST_ARCS)
    live = waiting = (word_ends[:, None] * size + ends).ravel()
    while len(waiting):
        work = np.cumsum(word_arcs_into.counts(waiting[:_ARCS_IN_A_BATCH] // size) + 1)
        batch_size = max(1, int(np.searchsorted(work, _ARCS_IN_A_BATCH)))
        found = pairs_before(waiting[:batch_size])
        places = np.searchsorted(live, found)
        is_new = live[np.minimum(places, len(live) - 1)] != found
        live = np.insert(live, places[is_new], found[is_new])
        waiting = np.append(waiting[batch_size:], found[is_new])
        if len(live) > _MOST_LIVE_PAIRS:
            raise TooLarge(_MOST_LIVE_PAIRS)
    return live


def _one_wildcard(inputs: Numbers) -> Numbers:
    """Both wildcards read the same letters, so on the input side one can stand for both."""
    return np.where(inputs == UNKNOWN, IDENTITY, inputs)


def _distinct(numbers: Numbers) -> Numbers:
    """Each of these non-negative numbers once, in order."""
    numbers = np.sort(numbers)
    return numbers[np.diff(numbers, prepend=-1) > 0]


def _only_states(machine: Machine, kept: Numbers) -> Machine:
    """Without the other states, which no arc may touch, and without those on no path."""
    numbers = (np.cumsum(kept) - 1).astype(np.int32)
    machine.arcs["target"] = numbers[machine.arcs["target"]]
    start = int(numbers[machine.start])
    return trimmed(Machine(start, machine.finals[kept], numbers[machine.sources], machine.arcs))
