"""A guesser in the shape that HFST's lookup is quick on.

HFST follows every path from the left. A guesser's rules are anchored at the right, so its mirror
image tries every rule at every letter. Determinising it makes rules that start alike share a path.

In: a guesser that reads backwards. Out: one with the same paths that reads from left to right. It
loops over the start of the word, crosses a mark into a tree of contexts, crosses another into the
endings, and writes the tags last. Without the marks, each way in which contexts can overlap would
become a state of its own. Exact weights would do the same, so those of the contexts are rounded.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pynini

from fstrules.compiler.arcs import ArcLists, Index, Numbers, after_cycles, only_arcs, with_arcs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.operations import minimized, mirrored, trimmed
from fstrules.formats.symbols import EPSILON, FIRST_LONG_LABEL, FIRST_MARKER
from fstrules.interop.reachable import TooLarge

# Stops a determinisation that runs away.
MOST_STATES = 1_000_000
# The weight of each arc of a context is rounded to a multiple of this. Paths share an arc only if
# they have the same weight there, so a finer step makes HFST follow more of them. On Estonian text
# this step loses 0.4 points of right lemmas, and twice the step about 3.
WEIGHT_STEP = 2.0
# Weights that differ by less than this are equal. A guesser's have four decimals.
_PRECISION = 1e-4
# The marks before the endings are numbered from FIRST_MARKER, and those after the loops from here.
_FIRST_LOOP_MARK = 2 * FIRST_MARKER


def determinized(guesser: Machine) -> Machine:
    """Raises TooLarge."""
    guesser = _with_tags_last(guesser)
    depths = _letters_from_stem_end(guesser)
    acceptor, meanings = _encoded(_marked(guesser, depths))
    is_context = np.ones(len(acceptor.finals), np.bool_)
    is_context[: len(depths)] = np.isfinite(depths) & ~after_cycles(guesser)
    fst = _rounded(acceptor, is_context).to_fst()
    weights = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    fst = pynini.determinize(fst.encode(weights), nstate=MOST_STATES)
    if fst.num_states() >= MOST_STATES:
        raise TooLarge(MOST_STATES)
    return _decoded(Machine.from_fst(fst.minimize().decode(weights)), meanings)


def _rounded(acceptor: Machine, is_context: Numbers) -> Machine:
    """Turned to read from the left, without epsilons, and with the contexts' weights rounded."""
    fst = mirrored(acceptor).to_fst()
    machine = Machine.from_fst(fst.rmepsilon(connect=False))
    arcs = machine.arcs
    # What a letter costs on the loops, it costs everywhere. Only the rest is rounded.
    on_loops, is_loop = np.zeros(arcs["input"].max() + 1), arcs["target"] == machine.sources
    on_loops[arcs["input"][is_loop]] = arcs["weight"][is_loop]
    chosen = np.append(is_context, True)[arcs["target"]]
    letter_costs = on_loops[arcs["input"][chosen]]
    steps = np.round((arcs["weight"][chosen] - letter_costs) / WEIGHT_STEP)
    arcs["weight"][chosen] = letter_costs + steps * WEIGHT_STEP
    return minimized(trimmed(machine))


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
    shared = np.full(len(firsts), np.inf, np.float32)
    np.minimum.at(shared, numbers, arcs["weight"])
    is_silent = pairs[firsts] == EPSILON
    shared[is_silent] = 0.0
    weights = arcs["weight"] - shared[numbers]
    ways = np.column_stack([machine.sources, arcs["target"], np.round(weights / _PRECISION)])
    order = np.lexsort((*ways.T, numbers))
    by_pair = np.split(ways[order], np.cumsum(np.bincount(numbers))[:-1])
    classes: dict[bytes, int] = {}
    labels = np.array(
        [
            EPSILON if silent else classes.setdefault(each.tobytes(), 1 + len(classes))
            for each, silent in zip(by_pair, is_silent, strict=True)
        ],
        np.int32,
    )
    kept = np.isin(numbers, np.unique(labels, return_index=True)[1])
    encoded = make_arcs(labels[numbers], labels[numbers], weights, arcs["target"])
    meanings = make_arcs(arcs["input"][firsts], arcs["output"][firsts], shared, firsts)
    acceptor = only_arcs(replace(machine, arcs=encoded), kept)
    return acceptor, Machine(0, machine.finals[:0], labels, meanings)


def _letters_from_stem_end(guesser: Machine) -> Numbers:
    """For each state, the fewest letters read since a mark before the endings; else infinity."""
    arcs, depths = guesser.arcs, np.full(len(guesser.finals), np.inf)
    is_mark = arcs["input"] >= FIRST_MARKER
    depths[arcs["target"][is_mark] if is_mark.any() else guesser.start] = 0
    while True:
        before = depths.copy()
        np.minimum.at(depths, arcs["target"], depths[guesser.sources] + (arcs["input"] != EPSILON))
        if np.array_equal(before, depths):
            return depths


def _marked(guesser: Machine, depths: Numbers) -> Machine:
    """With a mark wherever a context begins, on the loops or on the start of the word.

    Contexts of one length share a mark, and so a tree in which their letters line up.
    """
    looping, word_start = after_cycles(guesser), len(guesser.finals)
    ends = np.flatnonzero(np.isfinite(guesser.finals) & ~looping)
    ending = make_arcs(EPSILON, EPSILON, guesser.finals[ends], np.full(len(ends), word_start))
    machine = with_arcs(guesser, ends, ending, new_states=1)
    machine.finals[ends], machine.finals[word_start] = np.inf, 0.0

    looping = np.append(looping, True)
    enters = ~looping[machine.sources] & looping[machine.arcs["target"]]
    lengths = np.nan_to_num(depths[machine.sources[enters]], posinf=0).astype(np.int32)
    ways, places = np.unique([machine.arcs["target"][enters], lengths], axis=1, return_inverse=True)
    doors = len(machine.finals) + np.arange(ways.shape[1])
    machine.arcs["target"][enters] = doors[places.ravel()]
    marks = make_arcs(_FIRST_LOOP_MARK + ways[1], EPSILON, 0.0, ways[0])
    return with_arcs(machine, doors, marks, len(doors))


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
