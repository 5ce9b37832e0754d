"""Grow a decision tree over questions, by information gain."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from fstrules.grammar.sounds import Sounds
from fstrules.learn.stems.questions import Description, Question

# Between questions that gain alike, the shorter is likelier to hold for new words.
SIZE_COST = 0.15

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass
class Node:
    description: Description
    examples: Integers
    gain: float = 0.0
    yes: "Node | None" = None
    no: "Node | None" = None

    def leaves(self, least_gain: float) -> list["Node"]:
        """The leaves of the tree cut back to splits worth so much, each yes before its no."""
        leaves, stack = [], [self]
        while stack:
            node = stack.pop()
            if node.yes and node.no and node.gain >= least_gain:
                stack += [node.no, node.yes]
            else:
                leaves.append(node)
        return leaves


@dataclass
class Data:
    """Example `i` has `labels[i]` and `weights[i]`, and says yes to the questions `answers[i]`."""

    questions: Sequence[Question]
    answers: Sequence[Sequence[int]]
    labels: Integers
    weights: Floats


def grow(data: Data, sounds: Sounds, least_gain: float) -> Node:
    label_count = int(data.labels.max()) + 1
    lengths, flat = _flat(data)
    tally, askers = _tally(data, lengths, flat, label_count), _askers(lengths, flat)
    nearest, size_costs = np.zeros((2, len(data.questions)))
    for number in np.unique(flat).tolist():
        nearest[number] = data.questions[number].nearest
        size_costs[number] = SIZE_COST * data.questions[number].size
    root = Node(Description(), np.arange(len(data.labels)))
    splits: list[Node] = []
    stack = [(root, *tally(root.examples))]
    while stack:
        node, keys, counts = stack.pop()
        totals = np.bincount(data.labels[node.examples], data.weights[node.examples], label_count)
        if np.count_nonzero(totals) < 2 or not len(keys):
            continue
        asked, gains = _gains(keys, counts, totals.astype(float))
        # A context that skips letters is harder to read, and was no more accurate.
        gains[nearest[asked] > node.description.width] = -np.inf
        gains -= size_costs[asked]
        while gains[best := int(gains.argmax())] >= least_gain:
            question = data.questions[asked[best]]
            if node.description.can_take(question, sounds):
                break
            gains[best] = -np.inf
        else:
            continue
        says_yes = np.isin(node.examples, askers(asked[best]), assume_unique=True)
        node.gain = float(gains[best])
        node.yes = Node(node.description.narrowed(question, sounds), node.examples[says_yes])
        node.no = Node(node.description, node.examples[~says_yes])
        splits.append(node)
        # Counting the smaller side and subtracting keeps a long chain of exceptions cheap.
        small, large = sorted((node.yes, node.no), key=lambda side: len(side.examples))
        small_keys, small_counts = tally(small.examples)
        counts[np.searchsorted(keys, small_keys)] -= small_counts
        left = counts > 1e-6
        stack += [(small, small_keys, small_counts), (large, keys[left], counts[left])]
    for node in reversed(splits):
        assert node.yes and node.no
        # A weak split stays if it opens the way to a strong one.
        node.gain = max(node.gain, (node.gain + max(node.yes.gain, node.no.gain)) / 2)
    return root


def _flat(data: Data) -> tuple[Integers, Integers]:
    lengths = np.fromiter(map(len, data.answers), np.int64, len(data.answers))
    return lengths, np.fromiter(chain.from_iterable(data.answers), np.int64, lengths.sum())


def _tally(
    data: Data, lengths: Integers, flat: Integers, label_count: int
) -> Callable[[Integers], tuple[Integers, Floats]]:
    """A function from examples to their weight for each `question * label_count + label`."""
    starts = np.cumsum(lengths) - lengths
    all_keys = flat * label_count + np.repeat(data.labels, lengths)

    def tally(examples: Integers) -> tuple[Integers, Floats]:
        sizes = lengths[examples]
        places = np.repeat(starts[examples] - np.cumsum(sizes) + sizes, sizes)
        keys, which = np.unique(all_keys[places + np.arange(len(places))], return_inverse=True)
        return keys, np.bincount(which, np.repeat(data.weights[examples], sizes)).astype(float)

    return tally


def _askers(lengths: Integers, flat: Integers) -> Callable[[int], Integers]:
    """A function from a question to the examples that say yes to it."""
    examples = np.repeat(np.arange(len(lengths)), lengths)[np.argsort(flat, kind="stable")]
    ends = np.concatenate([[0], np.cumsum(np.bincount(flat))])
    return lambda question: examples[ends[question] : ends[question + 1]]


def _gains(keys: Integers, counts: Floats, totals: Floats) -> tuple[Integers, Floats]:
    """The questions asked, and the log likelihood that splitting by each gains."""

    def part(whole: Floats, yes: Floats) -> Floats:
        return _x_log_x(yes) + _x_log_x(whole - yes) - _x_log_x(whole)

    questions, labels = np.divmod(keys, len(totals))
    starts = np.flatnonzero(np.diff(questions, prepend=-1))
    by_label = np.add.reduceat(part(totals[labels], counts), starts)
    return questions[starts], by_label - part(totals.sum(), np.add.reduceat(counts, starts))


def _x_log_x(x: Floats) -> Floats:
    return x * np.log(np.maximum(x, 1e-12))
