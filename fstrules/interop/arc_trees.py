"""Turn the very many arcs of a state into a tree, so that one branch can be copied alone.

A guesser has thousands of arcs at the state where a word's suffix may begin. `difference` copies
that state for many prefixes of known words, and would copy all those arcs each time. A machine
goes in, and an equivalent one comes out in which arcs with the same labels share one arc:

    0 -a:a/1-> 1                           4 -ε:ε/1-> 1
    0 -a:a/2-> 2    becomes    0 -a:a-> 4 -ε:ε/2-> 2
    0 -a:a/3-> 3                           4 -ε:ε/3-> 3

A state that is left with very many ε:ε arcs is split in the same way, level by level.
"""

from typing import NamedTuple

import numpy as np

from fstrules.compiler.arcs import Numbers, only_arcs, with_arcs
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.symbols import EPSILON

# Two arcs with the same labels are as cheap to copy as a shared arc and its state.
_MOST_PARALLEL_ARCS = 2
# Up to here, a state's ε:ε arcs are too few to be worth another level.
_MOST_EPSILON_ARCS = 32
# The arcs of an inner state of a tree. Fewer make a copy smaller, and the paths longer.
_FAN_OUT = 8


class ArcTrees(NamedTuple):
    # The old states keep their numbers, and the states of the trees follow them.
    machine: Machine
    # For each state of a tree, the input label on the way into the tree; else epsilon.
    entry_labels: Numbers


def pair_keys(firsts: Numbers, seconds: Numbers) -> Numbers:
    """One number for each pair of states or labels, to sort and search by."""
    keys: Numbers = firsts.astype(np.int64) << 32 | seconds
    return keys


def with_arc_trees(machine: Machine) -> ArcTrees:
    _, groups, sizes = np.unique(_group_keys(machine), return_inverse=True, return_counts=True)
    moved = ~_is_epsilon(machine.arcs) & (sizes[groups] > _MOST_PARALLEL_ARCS)
    trees = ArcTrees(machine, np.full(len(machine.finals), EPSILON))
    # At the first level, all parallel arcs go behind one shared arc, however many they are.
    trees = _with_level(trees, moved, fan_out=len(moved) + 1)
    while (moved := _excess_epsilon_arcs(trees.machine)).any():
        trees = _with_level(trees, moved, _FAN_OUT)
    return trees


def _with_level(trees: ArcTrees, moved: Numbers, fan_out: int) -> ArcTrees:
    """Move these arcs to new states, each of which takes up to `fan_out` parallel arcs."""
    machine, entry_labels = trees
    keys = _group_keys(only_arcs(machine, moved))
    order = np.argsort(keys, kind="stable")
    keys, arcs, sources = keys[order], machine.arcs[moved][order], machine.sources[moved][order]
    place_in_group = np.arange(len(arcs)) - np.searchsorted(keys, keys)
    is_first = place_in_group % fan_out == 0
    new_sources = len(machine.finals) + np.cumsum(is_first) - 1

    # The shared arc takes the labels, and the moved arcs keep their weights and targets.
    shared = make_arcs(arcs["input"][is_first], arcs["output"][is_first], 0, new_sources[is_first])
    arcs["input"] = arcs["output"] = EPSILON
    machine = with_arcs(only_arcs(machine, ~moved), sources[is_first], shared, len(shared))
    machine = with_arcs(machine, new_sources, arcs)
    inherited = entry_labels[sources[is_first]]
    new_labels = np.where(shared["input"] == EPSILON, inherited, shared["input"])
    return ArcTrees(machine, np.append(entry_labels, new_labels))


def _excess_epsilon_arcs(machine: Machine) -> Numbers:
    """Which arcs are ε:ε, and leave a state that has too many such."""
    is_epsilon = _is_epsilon(machine.arcs)
    counts = np.bincount(machine.sources[is_epsilon], minlength=len(machine.finals))
    excess: Numbers = is_epsilon & (counts[machine.sources] > _MOST_EPSILON_ARCS)
    return excess


def _is_epsilon(arcs: Numbers) -> Numbers:
    is_epsilon: Numbers = (arcs["input"] == EPSILON) & (arcs["output"] == EPSILON)
    return is_epsilon


def _group_keys(machine: Machine) -> Numbers:
    """A number for each arc. Parallel arcs, of the same source and labels, get the same."""
    labels = pair_keys(machine.arcs["input"], machine.arcs["output"])
    return pair_keys(machine.sources, np.unique(labels, return_inverse=True)[1])
