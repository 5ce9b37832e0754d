"""A guesser in the shape that HFST's lookup is quick on.

HFST follows every path from the left. A guesser's rules are anchored at the right, so its mirror
image tries every rule at every letter. Determinising it makes rules that start alike share a path.

In: a guesser that reads backwards. Out: an equal one that reads from left to right, and is
deterministic over its pairs of labels. It first loops over the start of the word, then crosses a
marked arc into a tree of contexts. Without the marks, the loop would be in every subset of states,
and each way in which contexts can overlap would become a state of its own.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pynini

from fstrules.compiler.arcs import ArcLists, Index, after_cycles, only_arcs, with_arcs
from fstrules.compiler.compact import minimized, mirrored, trimmed
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, FIRST_LONG_LABEL, FIRST_MARKER
from fstrules.interop.explore import TooLarge

# Converting a larger machine takes HFST many minutes.
MOST_STATES = 1_000_000
# Weights that differ by less than this are taken for equal. A guesser's have four decimals.
_PRECISION = 1e-4
_MARK = 1


def determinized(guesser: Machine) -> Machine:
    """Raises TooLarge."""
    acceptor, meanings = _encoded(_with_tags_last(guesser))
    fst = mirrored(_marked(acceptor)).to_fst().rmepsilon()
    fst = pynini.determinize(fst, delta=_PRECISION, nstate=MOST_STATES)
    if fst.num_states() >= MOST_STATES:
        raise TooLarge(MOST_STATES)
    return _decoded(Machine.from_fst(fst.minimize(delta=_PRECISION)), meanings)


def _with_tags_last(guesser: Machine) -> Machine:
    """From the left, read the ending before writing its tags, or HFST would try every cell's."""
    arcs = guesser.arcs
    before_tags = np.zeros(len(guesser.finals), np.bool_)
    found = guesser.sources[arcs["output"] >= FIRST_LONG_LABEL]
    while len(found := np.unique(found[~before_tags[found]])):
        before_tags[found] = True
        found = guesser.sources[np.isin(arcs["target"], found)]
    if not before_tags[guesser.start] or (before_tags & after_cycles(guesser)).any():
        return guesser
    builder, leaving = Builder(), ArcLists(guesser)
    offset = builder.include(only_arcs(guesser, ~before_tags[guesser.sources]))

    @cache
    def door(state: int) -> int:
        """A mark of its own, or each mix of stems' weights would get a copy of all the endings."""
        builder.arc(door := builder.state(), FIRST_MARKER + state, EPSILON, state + offset)
        return door

    def add_paths(state: int, ending: list[int], tags: list[int], cost: float) -> None:
        if not before_tags[state]:
            written = builder.branch(0, (), filter(None, tags))
            builder.path(written, filter(None, ending), (), door(state), cost)
            return
        for read, written, weight, target in leaving[state]:
            add_paths(target, [*ending, read], [*tags, written], cost + weight)

    add_paths(guesser.start, [], [], 0.0)
    return minimized(trimmed(builder.machine()))


def _encoded(machine: Machine) -> tuple[Machine, Machine]:
    """An acceptor with one label for all pairs of labels that go the same ways, such as capitals.

    Also gives the pairs behind each label: as arcs that leave the state with that number, each with
    the weight that all its arcs had.
    """
    arcs = machine.arcs
    pairs = arcs["input"].astype(np.int64) << 32 | arcs["output"]
    _, firsts, numbers = np.unique(pairs, return_index=True, return_inverse=True)
    least = np.full(len(firsts), np.inf, np.float32)
    np.minimum.at(least, numbers, arcs["weight"])
    is_silent = pairs[firsts] == EPSILON
    least[is_silent] = 0.0
    weights = arcs["weight"] - least[numbers]
    ways = np.column_stack([machine.sources, arcs["target"], np.round(weights / _PRECISION)])
    order = np.lexsort((*ways.T, numbers))
    by_pair = np.split(ways[order], np.cumsum(np.bincount(numbers))[:-1])
    classes: dict[bytes, int] = {}
    labels = np.array(
        [
            EPSILON if silent else classes.setdefault(each.tobytes(), _MARK + 1 + len(classes))
            for each, silent in zip(by_pair, is_silent, strict=True)
        ],
        np.int32,
    )
    kept = np.isin(numbers, np.unique(labels, return_index=True)[1])
    encoded = make_arcs(labels[numbers], labels[numbers], weights, arcs["target"])
    meanings = make_arcs(arcs["input"][firsts], arcs["output"][firsts], least, firsts)
    acceptor = only_arcs(replace(machine, arcs=encoded), kept)
    return acceptor, Machine(0, machine.finals[:0], labels, meanings)


def _marked(machine: Machine) -> Machine:
    """With a mark before each arc that enters the loops."""
    looping = after_cycles(machine)
    enters = ~looping[machine.sources] & looping[machine.arcs["target"]]
    targets, places = np.unique(machine.arcs["target"][enters], return_inverse=True)
    doors = len(machine.finals) + np.arange(len(targets))
    arcs = machine.arcs.copy()
    arcs["target"][enters] = doors[places]
    marks = make_arcs(_MARK, _MARK, 0.0, targets)
    return with_arcs(replace(machine, arcs=arcs), doors, marks, len(doors))


def _decoded(acceptor: Machine, meanings: Machine) -> Machine:
    """The pairs of a class stand in a hub for each of its targets, and so only once."""
    arcs, pairs = acceptor.arcs.copy(), Index(meanings.sources)
    sizes = pairs.counts(arcs["input"])
    wide = sizes > 1
    ends, hubs = np.unique(arcs[["input", "target"]][wide], return_inverse=True)
    first_hub = len(acceptor.finals)
    arcs["target"][wide] = first_hub + hubs
    arcs["input"][wide | (sizes == 0)] = EPSILON
    inside = make_arcs(ends["input"], EPSILON, 0.0, ends["target"])
    machine = with_arcs(
        replace(acceptor, arcs=arcs), first_hub + np.arange(len(ends)), inside, len(ends)
    )

    silent = machine.arcs["input"] == EPSILON
    owners, rows = pairs.find(machine.arcs["input"][~silent])
    spelled, encoded = meanings.arcs[rows], machine.arcs[~silent][owners]
    spelled["weight"] += encoded["weight"]
    spelled["target"] = encoded["target"]
    spelled["input"][spelled["input"] >= FIRST_MARKER] = EPSILON
    rest = only_arcs(machine, silent)
    rest.arcs["output"] = EPSILON
    return with_arcs(rest, machine.sources[~silent][owners], spelled)
