"""A foreign transducer, whose labels mean something only with its own alphabet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.symbols import adopted
from fstrules.formats.symbols import EPSILON


class Transducer(NamedTuple):
    machine: Machine
    alphabet: Alphabet

    def inverted(self) -> "Transducer":
        arcs = self.machine.arcs.copy()
        arcs["input"], arcs["output"] = self.machine.arcs["output"], self.machine.arcs["input"]
        return Transducer(replace(self.machine, arcs=arcs), self.alphabet)

    def connected(self) -> "Transducer":
        """Without the states and arcs that lie on no accepting path."""
        passable = only_arcs(self.machine, np.isfinite(self.machine.arcs["weight"]))
        return Transducer(Machine.from_fst(passable.to_fst().connect()), self.alphabet)


def union(transducers: Sequence[Transducer]) -> Transducer:
    """Each word gets what every one of the transducers gives it alone."""
    if len(transducers) == 1:
        return transducers[0]
    shared, builder = Alphabet(), Builder()
    shared.spell(symbol for transducer in transducers for symbol in transducer.alphabet.labels)
    for machine, own in transducers:
        if machine.start < 0:
            continue
        offset = builder.include(adopted(machine, own, shared, writing=False))
        builder.arc(0, EPSILON, EPSILON, offset + machine.start)
    return Transducer(builder.machine(), shared)
