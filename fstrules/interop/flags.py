"""Flag diacritics, for the tools that do not know them."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import FLAG
from fstrules.compiler.arcs import ArcLists, labels_of, relabelled
from fstrules.compiler.compact import trimmed
from fstrules.compiler.machine import Machine
from fstrules.formats.symbols import EPSILON
from fstrules.interop.explore import explore


class Flag(NamedTuple):
    operation: str
    feature: str
    value: str | None


# For each feature that is set: its name, its value, and whether it is set to anything but that.
Settings = frozenset[tuple[str, str | None, bool]]


def flags_of(alphabet: Alphabet) -> dict[int, Flag]:
    matches = {label: FLAG.fullmatch(symbol) for symbol, label in alphabet.labels.items()}
    return {label: Flag(match[1], match[2], match[3]) for label, match in matches.items() if match}


def apply_flag(settings: Settings, flag: Flag) -> Settings | None:
    """The settings after the flag, or None if it blocks the path."""
    operation, feature, value = flag
    now = next((setting for setting in settings if setting[0] == feature), None)
    holds = now is not None if value is None else now == (feature, value, False)
    if operation in "RD":
        return settings if holds == (operation == "R") else None
    if operation == "U" and now is not None and not holds and not (now[2] and now[1] != value):
        return None
    others = settings - {now}
    is_cleared = operation == "C" or value is None
    return others if is_cleared else others | {(feature, value, operation == "N")}


def without_flags(machine: Machine, alphabet: Alphabet, most_arcs: int) -> Machine:
    """An equal machine whose states do the flags' remembering. Raises TooLarge."""
    flags = flags_of(alphabet)
    machine = relabelled(machine, dict.fromkeys(flags, EPSILON), "output")
    if not labels_of(machine, "input") & flags.keys():
        return machine
    arcs, finals = ArcLists(machine), machine.finals.tolist()
    features = sorted({flag.feature for flag in flags.values()})
    needed = _features_needed(machine, flags, features)

    @cache
    def step(settings: Settings, label: int, kept: bytes) -> Settings | None:
        after = apply_flag(settings, flags[label]) if label else settings
        if after is None:
            return None
        return frozenset(setting for setting in after if kept[features.index(setting[0])])

    def arcs_of(
        state: tuple[int, Settings],
    ) -> Iterator[tuple[int, int, float, tuple[int, Settings]]]:
        for upper, lower, weight, target in arcs[state[0]]:
            flag = upper if upper in flags else EPSILON
            if (after := step(state[1], flag, needed[target])) is not None:
                yield EPSILON if flag else upper, lower, weight, (target, after)

    start: tuple[int, Settings] = (machine.start, frozenset())
    return trimmed(explore(start, arcs_of, lambda state: finals[state[0]], most_arcs))


def _features_needed(machine: Machine, flags: dict[int, Flag], features: list[str]) -> list[bytes]:
    """For each state and feature, whether a path tests the feature before it sets it anew."""
    needed = np.zeros((len(machine.finals), len(features)), np.bool_)
    inputs, targets = machine.arcs["input"], machine.arcs["target"]
    for column, feature in enumerate(features):
        own = {label: flag for label, flag in flags.items() if flag.feature == feature}
        tests = np.isin(inputs, [label for label, flag in own.items() if flag.operation in "RDU"])
        tested = np.zeros(len(machine.finals), np.bool_)
        tested[machine.sources[tests]] = True
        passing = ~np.isin(inputs, list(own))
        sources, ends = machine.sources[passing], targets[passing]
        while (spreads := tested[ends]).any():
            tested[sources[spreads]] = True
            left = ~tested[sources]
            sources, ends = sources[left], ends[left]
        needed[:, column] = tested
    return [row.tobytes() for row in needed]
