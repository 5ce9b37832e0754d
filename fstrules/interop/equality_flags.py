"""foma's flag `@E.A.B@`, which passes where the features A and B are equal.

HFST and lookup lack it, so each such arc becomes a choice between flags that they know:
`@D.A@ @D.B@` for two unset features, and `@R.A.x@ @R.B.x@` for each value x.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fstrules.compiler.arcs import only_arcs
from fstrules.compiler.machine import Builder
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON
from fstrules.interop.flags import Flag, flags_of
from fstrules.interop.transducer import Transducer

_EQUALITY = re.compile(r"@E\.([^.]+)\.(.+)@")


def without_equality_flags(transducer: Transducer, path: Path) -> Transducer:
    machine, alphabet = transducer
    matches = {label: _EQUALITY.fullmatch(symbol) for symbol, label in alphabet.labels.items()}
    flags = list(flags_of(alphabet).values())
    choices = {
        label: [alphabet.spell(tests) for tests in _equal_tests(match, flags, path)]
        for label, match in matches.items()
        if match
    }
    if not choices:
        return transducer
    arcs = machine.arcs
    flagged = np.isin(arcs["input"], list(choices)) | np.isin(arcs["output"], list(choices))
    builder = Builder()
    offset = builder.include(only_arcs(machine, ~flagged))
    for source, arc in zip(machine.sources[flagged].tolist(), arcs[flagged].tolist(), strict=True):
        upper, lower, weight, target = arc
        tested = builder.state()
        for tests in choices[upper if upper in choices else lower]:
            builder.path(offset + source, tests, tests, tested)
        upper, lower = (EPSILON if label in choices else label for label in (upper, lower))
        builder.arc(tested, upper, lower, offset + target, weight)
    return Transducer(replace(builder.machine(), start=offset + machine.start), alphabet)


def _equal_tests(equality: re.Match[str], flags: list[Flag], path: Path) -> Iterator[list[str]]:
    features = equality.groups()
    settings = [flag for flag in flags if flag.feature in features and flag.operation in "PUN"]
    if any(flag.operation == "N" for flag in settings):
        cause = f"{equality[0]} compares a feature that an @N flag sets, which only foma can do"
        raise FstrulesError(f"{cause}; use its command eliminate flags first", path)
    yield [f"@D.{feature}@" for feature in features]
    for value in sorted({flag.value for flag in settings if flag.value}):
        yield [f"@R.{feature}.{value}@" for feature in features]
