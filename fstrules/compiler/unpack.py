"""An archive of any format back to a `Compiled`, to be weighed or exported."""

import json
import os
import zlib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import pynini
import pywrapfst

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Factor, Part, Source
from fstrules.compiler.machine import Machine
from fstrules.formats import far, symbols


def read_compiled(path: str | os.PathLike[str]) -> Compiled:
    try:
        try:
            return _read_original(far.Far(path))
        except far.Copied:
            return _read_copy(os.fspath(path))
    except (pywrapfst.FstError, zlib.error, *far.MALFORMED):
        raise far.damaged(os.fspath(path), "a machine cannot be read") from None


def _read_original(archive: far.Far) -> Compiled:
    archive.verify(0, archive.covered)
    machines = {
        key: _machine(pywrapfst.Fst.read_from_string(archive.data[place["fst"] : place["end"]]))
        for key, place in archive.manifest["machines"].items()
    }
    contents = {**archive.manifest, "sources": archive.sources()}
    return _compiled(contents, archive.manifest["cascades"], archive.symbols().items(), machines)


def _read_copy(path: str) -> Compiled:
    """From the entries alone, which is all that a copy made with OpenFst's tools has."""
    entries = dict(iter(pywrapfst.FarReader.open(path)))
    arcs = _machine(entries.pop(far.CONTENTS)).arcs
    contents = far.unpacked(far.out_of_arcs(arcs.tobytes()))
    far.require_known_format(contents["format"], path)
    cascades = json.loads(pynini.Fst.from_pywrapfst(entries.pop(far.CASCADES)).string())
    tables = [t for fst in entries.values() for t in (fst.input_symbols(), fst.output_symbols())]
    # With no table at all, this raises an error that `read_compiled` reports as damage.
    table, *_ = (each for each in tables if each is not None)
    machines = {key: _machine(fst) for key, fst in entries.items()}
    return _compiled(contents, cascades, table, machines)


def _machine(fst: pywrapfst.Fst) -> Machine:
    if not fst.verify():
        raise ValueError("not a valid transducer")
    return Machine.from_fst(pynini.Fst.from_pywrapfst(fst))


def _compiled(
    contents: Mapping[str, Any],
    cascades: Mapping[str, list[dict[str, Any]]],
    names: Iterable[tuple[int, str]],
    machines: Mapping[str, Machine],
) -> Compiled:
    alphabet, letters = Alphabet(), {name: letter for letter, name in symbols.BLANK_NAMES.items()}
    alphabet.spell(letters.get(name, name) for label, name in sorted(names) if label)

    @cache  # Factors are equal only if they are one object.
    def factor(key: str, start: int, backwards: bool, inverted: bool) -> Factor:
        machine = machines[key]
        if start != machine.start and not 0 <= start < len(machine.finals):
            raise ValueError("no such start state")
        own_start, group = (
            None if start == machine.start else start,
            contents.get("groups", {}).get(key),
        )
        return Factor(key, machine, backwards, inverted, own_start, group)

    def part(factors: list[dict[str, Any]], source: int, **marks: bool) -> Part:
        return Part(tuple(factor(**each) for each in factors), Source(source), **marks)

    return Compiled(
        contents["method"],
        alphabet,
        {key: [part(**each) for each in parts] for key, parts in cascades.items()},
        {key: list(map(tuple, slots)) for key, slots in contents["slots"].items()},
        contents["facts"],
        contents["sources"],
        machines.get(far.LISTED),
        {key: machine for key, machine in machines.items() if key in far.PUBLIC_KEYS},
    )
