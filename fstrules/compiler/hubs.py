"""Hubs: states that hold a bundle of arcs for the many states that would each have had it.

In: 5,000 states of a guesser that each copy the 20 consonants to the same state. Out: one hub with
those 20 arcs, and 5,000 epsilon arcs into it.
"""

from dataclasses import replace

import numpy as np

from fstrules.compiler import _hubs
from fstrules.compiler.arcs import Index, only_arcs, with_arcs
from fstrules.compiler.machine import ARC, Machine, joined
from fstrules.compiler.operations import trimmed
from fstrules.formats.symbols import EPSILON, IDENTITY

# A hub can lead to a smaller one, or to the far edge of a word. Each round halves such a row of
# epsilon arcs, and the bound ends a cycle.
MOST_ROUNDS = 3


def with_hubs(machine: Machine) -> Machine:
    """Share the arcs that copy letters.

    Most states of a guesser copy most letters to the same places at one cost. Each such bundle
    moves to a hub state, which the states that had it enter by an epsilon arc. Of a bundle that no
    other state has, the letters that lead to one place may still be shared, and of those, the
    letters that always lead there together.
    """
    if not len(machine.arcs):
        return machine
    given = machine.sources.astype(np.int32).tobytes(), machine.arcs.tobytes()
    rounds = (False, False), (True, False), (True, True)
    starts, arcs = _hubs.shared(*given, len(machine.finals), IDENTITY, rounds)
    bounds = np.frombuffer(starts, np.int32)
    counts = bounds[1:] - bounds[:-1]
    finals = np.pad(machine.finals, (0, len(counts) - len(machine.finals)), constant_values=np.inf)
    sources = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    return Machine(machine.start, finals, sources, joined(np.frombuffer(arcs, ARC)))


def without_hubs(machine: Machine, *, but_identity: bool = True) -> Machine:
    """Give states their own arcs again, since a product of hubs would hardly be shared.

    Those of identity arcs stay by default: they also hold every letter that the rules do not name.
    """
    stays = np.zeros(len(machine.finals), bool)
    stays[machine.sources[machine.arcs["input"] == IDENTITY]] = but_identity
    for _ in range(MOST_ROUNDS):
        arcs, finals = machine.arcs, machine.finals.copy()
        enters = (arcs["input"] == EPSILON) & (arcs["output"] == EPSILON) & ~stays[arcs["target"]]
        if not enters.any():
            break
        sources, entering = machine.sources[enters], arcs[enters]
        np.minimum.at(finals, sources, entering["weight"] + machine.finals[entering["target"]])
        owners, inside = Index(machine.sources).find(entering["target"])
        moved = arcs[inside]
        moved["weight"] += entering["weight"][owners]
        machine = with_arcs(
            only_arcs(replace(machine, finals=finals), ~enters), sources[owners], moved
        )
    return trimmed(machine)
