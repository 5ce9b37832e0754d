"""OpenFst binaries, whose symbol tables give the labels their meaning."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pynini
import pywrapfst

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import labels_of, only_arcs, relabelled, widened, with_arcs
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats import far, far_format_1
from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.formats.symbols import EPSILON, EPSILON_NAME
from fstrules.formats.text import read_lines
from fstrules.interop.att import is_state, split_fields
from fstrules.interop.flags import flags_of
from fstrules.interop.names import read_symbol, symbols_by_label, without_blanks
from fstrules.interop.transducer import Transducer, union

_VECTOR_HEADER = far.FST_MAGIC + far.sized(b"vector")
# Half of what a label can hold, which leaves room to number the symbols that a table lacks.
_LARGEST_LABEL = 2**30 - 1


def read_binary(data: bytes, path: Path) -> Transducer:
    """`path` is the user's file that the bytes came from.

    HFST writes transducers one after another, and hfst-lookup answers with their union.
    """
    if not data.startswith(_VECTOR_HEADER):
        return _read_one(data, path)
    bodies = data.split(_VECTOR_HEADER)[1:]
    if len(bodies) > 1:
        notice(f"holds {len(bodies)} transducers, which are read as their union", path)
    return union([_read_one(_VECTOR_HEADER + body, path) for body in bodies])


def _read_one(data: bytes, path: Path) -> Transducer:
    try:
        with _silent_library():
            raw = pywrapfst.Fst.read_from_string(data)
            if raw.arc_type() != "standard":
                raw = pywrapfst.arcmap(raw, map_type="to_std")
            tables = {"input": raw.input_symbols(), "output": raw.output_symbols()}
            names = {side: dict(table) for side, table in tables.items() if table is not None}
            fst = pynini.Fst.from_pywrapfst(raw).set_input_symbols(None).set_output_symbols(None)
            if not fst.verify():
                raise ValueError
    except (pywrapfst.FstError, ValueError, MemoryError):
        raise FstrulesError("a damaged transducer, or one of an unknown type", path) from None
    if not names:
        raise FstrulesError("has no symbol tables; attach them with fstsymbols", path)
    machine, alphabet = Machine.from_fst(fst), Alphabet()
    for side in tables:
        # HFST keeps one table for both sides.
        table = names.get(side) or next(iter(names.values()))
        labels = {
            number: alphabet.label(read_symbol(name)) for number, name in table.items() if number
        }
        if unnamed := set(np.unique(machine.arcs[side]).tolist()) - {EPSILON, *labels}:
            raise FstrulesError(f"the {side} label {min(unnamed)} has no symbol", path)
        machine = relabelled(machine, labels, side)
    return Transducer(machine, alphabet)


def foreign_analyzer(path: Path) -> bytes | None:
    """The key `analyzer`, or the only one, of a FAR; None if the archive is ours or damaged."""
    try:
        with _silent_library():
            reader = pywrapfst.FarReader.open(os.fspath(path))
            if reader.find(far_format_1.MANIFEST) or reader.find(far.CONTENTS):
                return None
            reader.reset()
            machines = {key: fst.write_to_string() for key, fst in reader}
    except pywrapfst.FstError:
        return None
    if len(machines) != 1 and "analyzer" not in machines:
        raise FstrulesError(f"has no key analyzer among {', '.join(machines)}", path)
    data: bytes = machines.get("analyzer") or next(iter(machines.values()))
    return data


@contextmanager
def _silent_library() -> Iterator[None]:
    """OpenFst logs to standard error what it also raises."""
    sys.stderr.flush()
    saved = os.dup(2)
    try:
        with Path(os.devnull).open("wb") as sink:
            os.dup2(sink.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def write_openfst(
    machine: Machine, inputs: Mapping[int, str], outputs: Mapping[int, str], path: Path
) -> None:
    fst = machine.to_fst().arcsort("ilabel")
    fst.set_input_symbols(_table(inputs)).set_output_symbols(_table(outputs))
    path.write_bytes(fst.write_to_string())


def _table(names: Mapping[int, str]) -> pynini.SymbolTable:
    table = pynini.SymbolTable("fstrules")
    for label, name in names.items():
        table.add_symbol(name, label)
    return table


def openfst_names(alphabet: Alphabet) -> dict[int, str]:
    symbols = sorted(symbols_by_label(alphabet).items())
    return {label: without_blanks(symbol) or EPSILON_NAME for label, symbol in symbols}


def read_symbol_table(path: Path, encoding: str | None = None) -> dict[int, str]:
    names = {}
    for number, line in read_lines(path, encoding=encoding):
        if not line.strip():
            continue
        fields = split_fields(line)
        if len(fields) != 2 or not is_state(fields[1]) or int(fields[1]) > _LARGEST_LABEL:
            raise FstrulesError("expected a symbol and its number", path, number)
        names[int(fields[1])] = fields[0]
    if not names:
        raise FstrulesError("the symbol table is empty", path)
    return names


def write_for_symbols(
    machine: Machine, alphabet: Alphabet, names: dict[int, str], path: Path
) -> None:
    """Write a machine whose input table is exactly `names`, as fstcompose demands.

    The output table is the same with the missing symbols added.
    """
    known = set(alphabet.letters()) | labels_of(machine)
    numbers = {
        alphabet.label(read_symbol(name)): number for number, name in names.items() if number
    }
    numbers[EPSILON] = EPSILON
    flags = sorted(numbers.keys() & flags_of(alphabet).keys() - known)
    machine = _copying_flags(widened(machine, numbers.keys() - known - {EPSILON, *flags}), flags)
    machine = only_arcs(machine, np.isin(machine.arcs["input"], list(numbers)))
    outputs = {EPSILON: EPSILON_NAME, **names}
    own_names = openfst_names(alphabet)
    missing = sorted(set(machine.arcs["output"].tolist()) - numbers.keys())
    for number, label in enumerate(missing, max(names) + 1):
        numbers[label], outputs[number] = number, own_names[label]
    write_openfst(relabelled(machine, numbers), names, outputs, path)


def _copying_flags(machine: Machine, flags: list[int]) -> Machine:
    """Copy a flag wherever a symbol could be read, so that it is no part of a rule's context.

    Unlike `arcs.passing_flags`, this copies it just before the next symbol, not after the last.
    """
    reads = np.isfinite(machine.finals)
    reads[machine.sources[machine.arcs["input"] != EPSILON]] = True
    states = np.repeat(np.flatnonzero(reads), len(flags))
    labels = np.tile(flags, np.count_nonzero(reads))
    return with_arcs(machine, states, make_arcs(labels, labels, 0.0, states))
