"""Changes to an archive's alphabet, under which each machine still does what it did."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import has_wildcard, relabelled, widened
from fstrules.compiler.compiled import Compiled
from fstrules.compiler.machine import Machine
from fstrules.formats.far import FOREIGN_METHOD


def with_symbols(compiled: Compiled, symbols: Iterable[str]) -> Compiled:
    """A wildcard stands for the letters outside the alphabet, so new ones are spelled out."""
    alphabet = deepcopy(compiled.alphabet)
    alphabet.spell(symbols)
    new_letters = set(alphabet.letters()) - set(compiled.alphabet.letters())
    # A foreign analyser must keep exactly its readings.
    writing = compiled.method != FOREIGN_METHOD

    def widen(machine: Machine) -> Machine:
        is_affected = new_letters and has_wildcard(machine.arcs).any()
        return widened(machine, new_letters, writing=writing) if is_affected else machine

    return replace(compiled.with_machines(widen), alphabet=alphabet)


def adopted(machine: Machine, own: Alphabet, shared: Alphabet, *, writing: bool = True) -> Machine:
    """The machine in the labels of `shared`, which holds all the symbols of `own`."""
    labels = {label: shared.labels[symbol] for symbol, label in own.labels.items()}
    new_letters = set(shared.letters()) - set(own.letters())
    return widened(relabelled(machine, labels), new_letters, writing=writing)
