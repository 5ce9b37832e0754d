"""Many words at once, as a graph that shares their beginnings and their ends.

In go links: from a state of some machine, by the letters of a word, to another of its states. Out
come the states and arcs to add. With `kala` and `vala` between the same two states, `k` and `v`
lead to one state, and `ala` is spelled once. All words advance together, a letter at a time, so
the work is done on arrays and a list of half a million words takes about a second.

`minimized` would find the same states in a trie, but needs all its arcs built, and passes over them
up to once for each letter of the longest word. Here one pass from the leaves up is enough.
"""

from array import array
from typing import NamedTuple

import numpy as np

from fstrules.compiler.arcs import Numbers, with_arcs
from fstrules.compiler.hashes import equal_to_twins, grouped_order, hashed, rounded, sums
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON

# More than any code point, so that a state and a letter fit into one number.
_LETTER_RANGE = 1 << 21


class _Level(NamedTuple):
    """The nodes of the trie at one depth."""

    parents: Numbers
    letters: Numbers
    # The links whose words end at this depth, and the nodes in which they end.
    links: Numbers
    link_nodes: Numbers


class WordGraph:
    def __init__(self) -> None:
        self._words: list[str] = []
        self._sources, self._targets, self._weights = array("i"), array("i"), array("f")

    def link(self, source: int, word: str, target: int, weight: float = 0.0) -> None:
        """Copy the word's letters from `source`, then go to `target` by a weighted epsilon arc."""
        self._words.append(word)
        self._sources.append(source)
        self._targets.append(target)
        self._weights.append(weight)

    def added_to(self, machine: Machine) -> Machine:
        """The machine with the graph. Its own states keep their numbers."""
        levels, size = self._trie(), len(machine.finals)
        targets, weights = np.array(self._targets, np.int32), np.array(self._weights, np.float32)
        # Equal nodes become one state, which has the arcs of the first of them.
        twins = _twins(levels, targets, rounded(weights))
        is_first = twins == np.arange(len(twins))
        # States keep the order of the trie, and with it their neighbours in memory.
        numbers = (np.cumsum(is_first) - 1)[twins] + size
        cuts = np.cumsum([len(level.letters) for level in levels])[:-1]
        states = [np.arange(size), *np.split(numbers, cuts)[1:]]
        kept = [np.ones(size, bool), *np.split(is_first, cuts)[1:]]

        sources, arcs = [], []
        for depth, level in enumerate(levels):
            chosen = kept[depth][level.link_nodes]
            links = level.links[chosen]
            sources.append(states[depth][level.link_nodes[chosen]])
            arcs.append(make_arcs(EPSILON, EPSILON, weights[links], targets[links]))
            if depth:
                chosen = kept[depth - 1][level.parents]
                letters = level.letters[chosen]
                sources.append(states[depth - 1][level.parents[chosen]])
                arcs.append(make_arcs(letters, letters, 0.0, states[depth][chosen]))
        new_states = int(is_first.sum())
        return with_arcs(machine, np.concatenate(sources), np.concatenate(arcs), new_states)

    def _trie(self) -> list[_Level]:
        """The nodes at depth 0 are the machine's own states."""
        letters = np.frombuffer("".join(self._words).encode("utf-32-le", "surrogatepass"), "<i4")
        lengths = np.fromiter(map(len, self._words), np.int64, len(self._words))
        starts = np.cumsum(lengths) - lengths
        links, nodes = np.arange(len(lengths)), np.array(self._sources, np.int64)
        edges = np.zeros(0, np.int64)
        levels: list[_Level] = []
        while True:
            depth = len(levels)
            ends = lengths[links] == depth
            parents, last_letters = (side.astype(np.int32) for side in divmod(edges, _LETTER_RANGE))
            levels.append(_Level(parents, last_letters, links[ends], nodes[ends]))
            links, nodes = links[~ends], nodes[~ends]
            if not len(links):
                return levels
            steps = nodes * _LETTER_RANGE + letters[starts[links] + depth]
            edges, nodes = np.unique(steps, return_inverse=True)


def _twins(levels: list[_Level], targets: Numbers, costs: Numbers) -> Numbers:
    """For each node below depth 0, level after level, the first one with the same paths onwards.

    They are found by hashes, and then checked. Should two have collided, no node is shared.
    """
    exits = hashed(targets, costs)
    # From the leaves up, each node gets a hash of all that can follow it.
    hashes = [np.zeros(0, np.uint64)] * len(levels)
    for depth in range(len(levels) - 1, 0, -1):
        level, count = levels[depth], len(levels[depth].letters)
        hashes[depth] = sums(exits[level.links], level.link_nodes, count)
        if depth + 1 < len(levels):
            below = levels[depth + 1]
            hashes[depth] += sums(hashed(below.letters, hashes[depth + 1]), below.parents, count)
    _, firsts, numbers = np.unique(np.concatenate(hashes), return_index=True, return_inverse=True)
    twins: Numbers = firsts[numbers]

    # Twins must have the same links, and the same letters to nodes that are twins again.
    starts, none = np.cumsum([0, *map(len, hashes)]), np.zeros(0, np.int64)
    inner = list(enumerate(levels))[1:]
    nodes = np.concatenate([none, *(level.link_nodes + starts[at] for at, level in inner)])
    links = np.concatenate([none, *(level.links for _, level in inner)])
    order = grouped_order(exits[links], nodes)
    nodes, links = nodes[order], links[order]
    # The trie has its nodes in the order of their parents and letters already.
    parents = np.concatenate([none, *(level.parents + starts[at - 1] for at, level in inner[1:])])
    letters = np.concatenate([none, *(level.letters for _, level in inner[1:])])
    children = twins[len(twins) - len(parents) :]
    same_links = equal_to_twins(twins, nodes, (targets[links], costs[links]))
    if same_links and equal_to_twins(twins, parents, (letters, children)):
        return twins
    return np.arange(len(twins))
