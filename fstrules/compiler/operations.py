"""The standard operations on whole machines: minimise, push, mirror, invert, unite, compose, trim.

Each takes machines and gives a new one. Two of them make a machine smaller. `minimized` only merges
equal states, so it suits any machine: `kala | vala` as two paths comes out with one `ala`.
`optimized` determinises first, which merges common beginnings too, but makes a guesser explode.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pynini

from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.hashes import equal_to_twins, grouped_order, hashed, mixed, rounded, sums
from fstrules.compiler.machine import Builder, Machine, joined, make_arcs
from fstrules.formats.symbols import EPSILON, FIRST_MARKER

# As many as the rules' costs have. What 32-bit floats add beyond them is noise.
WEIGHT_DECIMALS = 4
# More arcs than any word's path has, from its first bonus on.
_MOST_ROUNDS = 200


def minimized(machine: Machine) -> Machine:
    """Merge the states that have the same final weight, and the same arcs to merged states.

    This is Moore's partition refinement, with a hash as the name of each class of states. The
    classes are then checked arc by arc. Should two hashes have collided, pynini does the work. It
    takes three times as long, and a grammar's first use waits for every such call.
    """
    arcs, size = machine.arcs, len(machine.finals)
    labels = hashed(arcs["input"], arcs["output"], rounded(arcs["weight"]))
    targets = arcs["target"].astype(np.intp)
    sources = machine.sources.astype(np.intp)
    final_weights = rounded(machine.finals)
    classes, count = hashed(final_weights), 0
    # Each round splits the classes by where their arcs lead, until no class splits.
    while (new_count := 1 + int(np.count_nonzero(np.diff(np.sort(classes))))) > count:
        count = new_count
        classes = mixed(classes + sums(mixed(classes[targets] ^ labels), sources, size))
    # The first state of each class stays, with one of each of its arcs.
    _, firsts, numbers = np.unique(classes, return_index=True, return_inverse=True)
    twins, order = firsts[numbers], grouped_order(mixed(classes[targets] ^ labels), sources)
    columns = [arcs["input"], arcs["output"], rounded(arcs["weight"]), numbers[targets]]
    columns = [column[order] for column in columns]
    has_other_final = (final_weights != final_weights[twins]).any()
    if has_other_final or not equal_to_twins(twins, sources[order], columns):
        return _minimized_by_pynini(machine)
    is_new = np.ones(len(arcs), bool)
    is_new[1:] = np.any([each[1:] != each[:-1] for each in (sources[order], *columns)], axis=0)
    kept = np.sort(order[is_new & (twins == np.arange(size))[sources[order]]])
    # States keep their order, and with it their neighbours in memory.
    renamed = np.argsort(np.argsort(firsts)).astype(np.int32)[numbers]
    arcs = arcs[kept]
    arcs["target"] = renamed[arcs["target"]]
    finals = machine.finals[np.sort(firsts)]
    return Machine(int(renamed[machine.start]), finals, renamed[sources[kept]], arcs)


def _minimized_by_pynini(machine: Machine) -> Machine:
    fst = machine.to_fst()
    encoder = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    return machine_of(fst.encode(encoder).minimize(allow_nondet=True).decode(encoder))


def bypassed(machine: Machine) -> Machine:
    """With arcs led past the states that only hand on, by one free epsilon arc."""
    arcs, onward = machine.arcs.copy(), np.arange(len(machine.finals))
    is_lone = (np.bincount(machine.sources, minlength=len(onward)) == 1) & np.isinf(machine.finals)
    is_empty = (arcs["input"] == EPSILON) & (arcs["output"] == EPSILON) & (arcs["weight"] == 0)
    handing = is_empty & is_lone[machine.sources]
    onward[machine.sources[handing]] = arcs["target"][handing]
    # Each round doubles the length of the chains that are passed. Those of a lexicon are short.
    for _ in range(3):
        onward = onward[onward]
    arcs["target"] = onward[arcs["target"]]
    return replace(machine, arcs=arcs)


def optimized(fst: pynini.Fst, max_states: int | None = None) -> pynini.Fst:
    """Remove epsilons, determinise and minimise, by pynini.

    Each arc's labels and weight count as one symbol, so they stay together and an identity arc
    still copies. Where determinising would reach `max_states`, the machine is only minimised.
    """
    encoder = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    encoded = fst.copy().rmepsilon().encode(encoder)
    deterministic = pynini.determinize(encoded, nstate=max_states or pynini.NO_STATE_ID)
    if max_states is None or deterministic.num_states() < max_states:
        encoded = deterministic
    return encoded.minimize(allow_nondet=True).decode(encoder)


def pushed(machine: Machine) -> Machine:
    """With weights moved towards the start, so that more states are equal."""
    if not len(machine.arcs) or _may_have_negative_cycle(machine):
        return machine
    machine = Machine.from_fst(pynini.push(machine.to_fst(), push_weights=True, delta=1e-6))
    machine.arcs["weight"] = np.round(machine.arcs["weight"], WEIGHT_DECIMALS)
    return replace(machine, finals=np.round(machine.finals, WEIGHT_DECIMALS))


def _may_have_negative_cycle(machine: Machine) -> bool:
    """Round such a cycle there is no least cost, and Bellman-Ford's rounds never settle."""
    weights, costs = machine.arcs["weight"].astype(float), np.zeros(len(machine.finals))
    for _ in range(_MOST_ROUNDS):
        offered = weights + costs[machine.arcs["target"]]
        is_better = offered < costs[machine.sources]
        if not is_better.any():
            return False
        np.minimum.at(costs, machine.sources[is_better], offered[is_better])
    return True


def mirrored(machine: Machine) -> Machine:
    """The machine that reads and writes in the other direction."""
    arcs, size = machine.arcs.copy(), len(machine.finals)
    arcs["target"] = machine.sources
    finals = np.full(size, np.inf, np.float32)
    finals[machine.start] = 0.0
    ends = np.flatnonzero(np.isfinite(machine.finals))
    entering = make_arcs(EPSILON, EPSILON, machine.finals[ends], ends)
    turned = Machine(size, finals, machine.arcs["target"].copy(), arcs)
    return with_arcs(turned, np.full(len(ends), size), entering, new_states=1)


def inverted(machine: Machine) -> Machine:
    """With input and output swapped."""
    arcs = joined(machine.arcs)
    arcs["input"], arcs["output"] = machine.arcs["output"], machine.arcs["input"]
    return replace(machine, arcs=arcs)


def united(machines: Iterable[Machine]) -> Machine:
    """The union: a new start state with an epsilon arc into each machine."""
    builder = Builder()
    for machine in machines:
        if machine.start >= 0:
            builder.arc(0, EPSILON, EPSILON, builder.include(machine) + machine.start)
    return builder.machine()


def minimized_from(machine: Machine, starts: Sequence[int]) -> tuple[Machine, list[int | None]]:
    """Minimise a machine with several start states, and give their new numbers.

    A start from which no path leads to an end becomes None.
    """
    root, markers = len(machine.finals), FIRST_MARKER + np.arange(len(starts))
    marked = with_arcs(
        machine, np.full(len(starts), root), make_arcs(markers, markers, 0, starts), 1
    )
    machine = minimized(trimmed(bypassed(replace(marked, start=root))))
    at_root = machine.sources == machine.start
    found = {marker: target for marker, _, _, target in machine.arcs[at_root].tolist()}
    first = next(iter(found.values()), machine.start)
    rest = replace(only_arcs(machine, ~at_root), start=first)
    return rest, [found.get(marker) for marker in markers.tolist()]


def composed(first: Machine, second: Machine) -> Machine:
    """The second's epsilons come first, so that tags are written once and not for each rule."""
    sorted_fsts = first.to_fst().arcsort("olabel"), second.to_fst().arcsort("ilabel")
    return machine_of(pynini.compose(*sorted_fsts, compose_filter="alt_sequence"))


def trimmed(machine: Machine) -> Machine:
    """Without the states that lie on no path."""
    return machine_of(machine.to_fst().connect())


def machine_of(fst: pynini.Fst) -> Machine:
    """As `Machine.from_fst`, but a machine without paths still has a start state."""
    return Machine.from_fst(fst) if fst.num_states() else Builder().machine()
