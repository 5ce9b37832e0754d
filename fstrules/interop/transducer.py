"""A foreign transducer, whose labels mean something only with its own alphabet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.alphabet_changes import adopted
from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import inverted, united


class Transducer(NamedTuple):
    machine: Machine
    alphabet: Alphabet

    def inverted(self) -> "Transducer":
        return Transducer(inverted(self.machine), self.alphabet)

    def connected(self) -> "Transducer":
        """Without the states and arcs that lie on no accepting path."""
        passable = only_arcs(self.machine, np.isfinite(self.machine.arcs["weight"]))
        return Transducer(Machine.from_fst(passable.to_fst().connect()), self.alphabet)


def union(transducers: Sequence[Transducer]) -> Transducer:
    """Each word gets what every one of the transducers gives it alone."""
    if len(transducers) == 1:
        return transducers[0]
    shared = Alphabet()
    shared.spell(symbol for transducer in transducers for symbol in transducer.alphabet.labels)
    machines = (adopted(machine, own, shared, writing=False) for machine, own in transducers)
    return Transducer(united(machines), shared)
