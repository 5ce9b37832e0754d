"""AT&T text, as HFST, foma, OpenFst and lttoolbox print it.

A line is an arc (`source target input output weight`) or a final state (`state weight`), and a
line `--` starts another transducer. The tools differ in what a column means, so the whole text is
read first, and `att_dialects` then judges its columns.
"""

import math
from array import array
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import ArcLists, starting_at_zero
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.errors import FstrulesError, quoted
from fstrules.interop.att_dialects import Label, Labels, meanings, read_weight
from fstrules.interop.names import ATT_EPSILON, symbols_by_label, without_blanks
from fstrules.interop.transducer import Transducer, union

_SECTION_BREAK = "--"
# Source, target, input, output and weight.
_MOST_FIELDS = 5


def split_fields(line: str) -> list[str]:
    # With tabs between the fields, a space is a symbol: that is how foma prints one.
    if "\t" in line:
        return line.rstrip("\t").split("\t")
    return [field for field in line.split(" ") if field]


def is_state(field: str) -> bool:
    return field.isascii() and field.strip().isdigit()


def read_att(
    lines: Iterable[tuple[int, str]], path: Path, *, hfst_names: bool = False
) -> Transducer:
    """The union of the text's sections. `hfst_names` says that symbols are named as in HFST."""
    sections, labels = [_Section()], Labels()
    for number, line in lines:
        try:
            if line.strip() == _SECTION_BREAK:
                sections.append(_Section())
            elif line.strip():
                sections[-1].add(line, labels)
        except ValueError as error:
            raise FstrulesError(str(error), path, number) from None
    sections = [section for section in sections if section.states]
    if not sections or not sections[-1].finals:
        raise FstrulesError("the transducer has no final state; is the file cut short?", path)
    meaning = meanings(labels, path, hfst_names)
    return union([section.transducer(meaning) for section in sections])


class _Section:
    """One transducer's lines. An arc's label is a number in the file's `Labels` for now."""

    def __init__(self) -> None:
        self.states: dict[int, int] = {}
        self.finals: dict[int, float] = {}
        self._ends_and_labels = array("i")
        self._weights = array("f")

    def add(self, line: str, labels: Labels) -> None:
        fields = split_fields(line)
        if len(fields) > _MOST_FIELDS:
            raise ValueError(f"{len(fields)} fields, where AT&T text has at most {_MOST_FIELDS}")
        source = self._state(fields[0])
        if len(fields) <= 2:
            weight = read_weight(fields[1]) if fields[1:] else 0.0
            self.finals[source] = min(weight, self.finals.get(source, math.inf))
            return
        self._ends_and_labels.extend((source, self._state(fields[1]), labels.number(fields, line)))
        self._weights.append(read_weight(fields[4]) if fields[4:] else 0.0)

    def _state(self, field: str) -> int:
        if not is_state(field):
            raise ValueError(f"{quoted(field)} is not a state number")
        return self.states.setdefault(int(field), len(self.states))

    def transducer(self, meaning: list[Label]) -> Transducer:
        sources, targets, labels = np.array(self._ends_and_labels, np.int32).reshape(-1, 3).T
        # Each section has its own alphabet: a wildcard matches the letters of the others.
        alphabet = Alphabet()
        used, places = np.unique(labels, return_inverse=True)
        kinds = [meaning[number] for number in used.tolist()]
        inputs = np.array(alphabet.spell(kind.input for kind in kinds), np.int32)[places]
        outputs = np.array(alphabet.spell(kind.output for kind in kinds), np.int32)[places]
        weights = np.array([kind.weight for kind in kinds], np.float32)[places] + self._weights
        finals = np.full(len(self.states), np.inf, np.float32)
        finals[list(self.finals)] = list(self.finals.values())
        machine = Machine(0, finals, sources.copy(), make_arcs(inputs, outputs, weights, targets))
        return Transducer(_with_start(machine, self.states.get(0, 0)), alphabet)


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
