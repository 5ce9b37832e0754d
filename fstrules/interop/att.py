"""AT&T text, as HFST, foma and OpenFst print it."""

import math
from array import array
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import ArcLists, starting_at_zero
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import read_lines
from fstrules.interop.names import ATT_EPSILON, read_symbol, symbols_by_label, without_blanks

_LARGEST_WEIGHT = float(np.finfo(np.float32).max)


def split_fields(line: str) -> list[str]:
    # With tabs between the fields, a space is a symbol: that is how foma prints one.
    if "\t" in line:
        return line.rstrip("\t").split("\t")
    return [field for field in line.split(" ") if field]


def is_state(field: str) -> bool:
    return field.isascii() and field.strip().isdigit()


def read_att(path: Path, alphabet: Alphabet, encoding: str | None = None) -> Machine:
    label = cache(lambda name: alphabet.label(read_symbol(name)))
    states: dict[int, int] = {}
    finals: dict[int, float] = {}
    ends_and_labels, weights = array("i"), array("f")

    def state(field: str) -> int:
        if not is_state(field):
            raise ValueError(f"{field[:40]!r} is not a state number")
        return states.setdefault(int(field), len(states))

    ended = False
    for number, line in read_lines(path, encoding=encoding):
        fields = split_fields(line)
        try:
            if not line.strip() or line == "--":
                ended |= line == "--"
            elif ended:
                raise ValueError("a second transducer starts here; give one")
            elif len(fields) <= 2:
                final = state(fields[0])
                finals[final] = min(_weight(fields[1:]), finals.get(final, math.inf))
            elif len(fields) <= 5:
                upper, lower = fields[2], fields[min(3, len(fields) - 1)]
                ends = state(fields[0]), state(fields[1])
                ends_and_labels.extend((*ends, label(upper), label(lower)))
                weights.append(_weight(fields[4:]))
            else:
                raise ValueError(f"{len(fields)} fields, where AT&T text has at most 5")
        except ValueError as error:
            raise FstrulesError(str(error), path, number) from None
    if not finals:
        raise FstrulesError("the transducer has no final state; is the file cut short?", path)
    sources, targets, inputs, outputs = np.array(ends_and_labels, np.int32).reshape(-1, 4).T
    final_weights = np.full(len(states), np.inf, np.float32)
    final_weights[list(finals)] = list(finals.values())
    machine = Machine(
        0, final_weights, sources.copy(), make_arcs(inputs, outputs, weights, targets)
    )
    return _with_start(machine, states.get(0, 0))


def _weight(fields: list[str]) -> float:
    try:
        weight = float(fields[0]) if fields else 0.0
    except ValueError:
        weight = math.nan
    if not (abs(weight) <= _LARGEST_WEIGHT or weight == math.inf):
        raise ValueError(f"{fields[0][:40]!r} is not a weight")
    return weight


def _with_start(machine: Machine, zero: int) -> Machine:
    """HFST starts at state 0 and OpenFst on the first line. The true start reaches more states."""
    by_number = replace(machine, start=zero)
    if zero == machine.start:
        return machine
    first_line_is_arc = len(machine.sources) > 0 and machine.sources[0] == machine.start
    choices = (machine, by_number) if first_line_is_arc else (by_number, machine)
    return max(choices, key=lambda choice: choice.to_fst().connect().num_states())


def write_att(machine: Machine, alphabet: Alphabet, path: Path) -> None:
    machine = starting_at_zero(machine)
    names = {
        label: without_blanks(symbol) or ATT_EPSILON
        for label, symbol in symbols_by_label(alphabet).items()
    }
    arcs = ArcLists(machine)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for state, final in enumerate(machine.finals.tolist()):
            file.writelines(
                f"{state}\t{target}\t{names[upper]}\t{names[lower]}\t{weight:.6f}\n"
                for upper, lower, weight, target in arcs[state]
            )
            if final != math.inf:
                file.write(f"{state}\t{final:.6f}\n")
