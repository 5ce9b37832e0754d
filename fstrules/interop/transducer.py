"""A foreign transducer, whose labels mean something only with its own alphabet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs, relabelled, widened
from fstrules.compiler.machine import Builder, Machine
from fstrules.formats.symbols import EPSILON, UNKNOWN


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


def covering(machine: Machine, new_letters: set[int]) -> Machine:
    """The machine, with its wildcards spelled out for letters that join its alphabet.

    An arc that writes "any letter" stays one arc. Lookup lets it copy the letter that was read, as
    hfst-optimized-lookup does, so an arc for each new letter would add readings.
    """
    wide = widened(machine, new_letters)
    is_copy = np.arange(len(wide.arcs)) >= len(machine.arcs)
    outputs, inputs = wide.arcs["output"], wide.arcs["input"]
    writes_new = np.isin(outputs, list(new_letters)) & (outputs != inputs)
    writes_any = (machine.arcs["output"] == UNKNOWN).any()
    return only_arcs(wide, ~(is_copy & writes_new)) if writes_any else wide


def union(transducers: Sequence[Transducer]) -> Transducer:
    """Each word gets what every one of the transducers gives it alone."""
    if len(transducers) == 1:
        return transducers[0]
    shared, builder = Alphabet(), Builder()
    shared.spell(symbol for transducer in transducers for symbol in transducer.alphabet.labels)
    for machine, own in transducers:
        if machine.start < 0:
            continue
        labels = {label: shared.labels[symbol] for symbol, label in own.labels.items()}
        new_letters = set(shared.letters()) - set(own.letters())
        offset = builder.include(covering(relabelled(machine, labels), new_letters))
        builder.arc(0, EPSILON, EPSILON, offset + machine.start)
    return Transducer(builder.machine(), shared)
