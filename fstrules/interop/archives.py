"""Changes to the content of an archive that keep its keys, parts and alphabet in step."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import replace

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import has_wildcard, relabelled, widened
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.machine import Machine

FOREIGN_METHOD = "weighed"


def parts_of(compiled: Compiled, key: str) -> list[Part]:
    return compiled.parts.get(key) or [Part(key)]


def machine_of(compiled: Compiled, part: Part) -> pynini.Fst:
    fst = compiled.machines[part.key]
    return fst if part.start is None else fst.copy().set_start(part.start).connect()


def with_symbols(compiled: Compiled, symbols: Iterable[str]) -> Compiled:
    """A larger alphabet, under which each machine still does what it did."""
    alphabet = deepcopy(compiled.alphabet)
    alphabet.spell(symbols)
    new_letters = set(alphabet.letters()) - set(compiled.alphabet.letters())

    def widen(fst: pynini.Fst) -> pynini.Fst:
        machine = Machine.from_fst(fst)
        return widened(machine, new_letters).to_fst() if has_wildcard(machine.arcs).any() else fst

    machines = {key: widen(fst) if new_letters else fst for key, fst in compiled.machines.items()}
    return replace(compiled, alphabet=alphabet, machines=machines)


def adopted(machine: Machine, own: Alphabet, shared: Alphabet) -> Machine:
    """The machine in the labels of `shared`, which holds all the symbols of `own`."""
    labels = {label: shared.labels[symbol] for symbol, label in own.labels.items()}
    return widened(relabelled(machine, labels), set(shared.letters()) - set(own.letters()))


def with_key(
    compiled: Compiled, key: str, fst: pynini.Fst, parts: Iterable[tuple[Part, pynini.Fst]]
) -> Compiled:
    """Replace a key and its parts. Parts are named here, and no machine is stored twice."""
    machines = dict(compiled.machines)
    others = {name: parts for name, parts in compiled.parts.items() if name != key}
    borrowed = {part.key for parts in others.values() for part in parts}
    if key in borrowed:
        former = _unused(f"former_{key}", machines)
        machines[former] = machines[key]
        others = {
            name: [replace(part, key=former) if part.key == key else part for part in parts]
            for name, parts in others.items()
        }
    for part in compiled.parts.get(key, []):
        if part.key not in borrowed:
            machines.pop(part.key, None)
    machines[key] = fst
    own = []
    for part, machine in parts:
        stored = (name for name, known in machines.items() if known is machine)
        name = next(stored, None) or _unused(f"{key}_part", machines)
        machines[name] = machine
        own.append(replace(part, key=name))
    return replace(compiled, machines=machines, parts={**others, key: own})


def with_lexical_key(compiled: Compiled, key: str, fst: pynini.Fst) -> Compiled:
    """Replace a key by a machine whose results are no guesses."""
    return with_key(compiled, key, fst, [(Part(key, guessed=False), fst)])


def _unused(stem: str, names: Iterable[str]) -> str:
    taken = set(names)
    return next(name for n in range(len(taken) + 1) if (name := f"{stem}_{n + 1}") not in taken)
