"""Flag diacritics, for the tools that do not know them.

A machine with flags goes in, and an equivalent one without them comes out. Each of its states is
an old state with the settings that the flags so far have made. On the path
`@P.Case.Gen@ s e p a @R.Case.Gen@`, the states between the two flags are copied for Case=Gen, and
both flags become epsilon. A path on which a flag fails is not built.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import FLAG
from fstrules.compiler.arcs import ArcLists, labels_of, relabelled
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import trimmed
from fstrules.formats.symbols import EPSILON
from fstrules.interop.reachable import reachable_machine


class Flag(NamedTuple):
    # Positive set, Negative set, Require, Disallow, Clear or Unify, by its first letter.
    operation: str
    feature: str
    value: str | None


class Setting(NamedTuple):
    feature: str
    value: str
    # After @N.feature.value@, the feature is set to anything but the value.
    negated: bool


Settings = frozenset[Setting]


class _State(NamedTuple):
    old: int
    settings: Settings


def flags_of(alphabet: Alphabet) -> dict[int, Flag]:
    matches = {label: FLAG.fullmatch(symbol) for symbol, label in alphabet.labels.items()}
    return {label: Flag(match[1], match[2], match[3]) for label, match in matches.items() if match}


def apply_flag(settings: Settings, flag: Flag) -> Settings | None:
    """The settings after the flag, or None if it blocks the path."""
    operation, feature, value = flag
    now = next((setting for setting in settings if setting.feature == feature), None)
    holds = now is not None if value is None else now == Setting(feature, value, negated=False)
    if operation == "R":
        return settings if holds else None
    if operation == "D":
        return None if holds else settings
    unifies = now is None or holds or (now.negated and now.value != value)
    if operation == "U" and not unifies:
        return None
    others = settings - {now}
    if operation == "C" or value is None:
        return others
    return others | {Setting(feature, value, negated=operation == "N")}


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
        # To forget what no path will test keeps the copies of a state few.
        return frozenset(setting for setting in after if kept[features.index(setting.feature)])

    def arcs_of(state: _State) -> Iterator[tuple[int, int, float, _State]]:
        for upper, lower, weight, target in arcs[state.old]:
            flag = upper if upper in flags else EPSILON
            if (after := step(state.settings, flag, needed[target])) is not None:
                yield EPSILON if flag else upper, lower, weight, _State(target, after)

    start = _State(machine.start, frozenset())
    return trimmed(reachable_machine(start, arcs_of, lambda state: finals[state.old], most_arcs))


def _features_needed(machine: Machine, flags: dict[int, Flag], features: list[str]) -> list[bytes]:
    """For each state and feature, whether a path tests the feature before it sets it anew."""
    needed = np.zeros((len(machine.finals), len(features)), np.bool_)
    inputs, targets = machine.arcs["input"], machine.arcs["target"]
    for column, feature in enumerate(features):
        own = {label: flag for label, flag in flags.items() if flag.feature == feature}
        tests = np.isin(inputs, [label for label, flag in own.items() if flag.operation in "RDU"])
        tested = np.zeros(len(machine.finals), np.bool_)
        tested[machine.sources[tests]] = True
        # The need spreads backwards, over the arcs that have no flag of this feature.
        passing = ~np.isin(inputs, list(own))
        sources, ends = machine.sources[passing], targets[passing]
        while (spreads := tested[ends]).any():
            tested[sources[spreads]] = True
            left = ~tested[sources]
            sources, ends = sources[left], ends[left]
        needed[:, column] = tested
    return [row.tobytes() for row in needed]
