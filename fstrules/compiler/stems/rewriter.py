"""The keys for use with other tools: the three stages, and the rewriter of a lexicon's stems."""

from dataclasses import replace

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs, relabelled, with_arcs
from fstrules.compiler.compact import merged, united, with_hubs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.stems.stages import Stage
from fstrules.formats.symbols import EPSILON, FIRST_LONG_LABEL, IDENTITY
from fstrules.grammar.notation import escape
from fstrules.grammar.stems.table import History

ENDING_BOUNDARY = ">"
LISTED_MARKER = "<listed>"


def public_stages(stages: list[Stage], alphabet: Alphabet) -> dict[str, Machine]:
    """Backward machines: the first stage reads tags, and the last one drops the marker."""
    end, grade, secondary = stages
    builder, at_start = Builder(), end.machine.sources == end.machine.start
    offset = builder.include(only_arcs(end.machine, ~at_start))
    for upper, lower, weight, target in end.machine.arcs[at_start].tolist():
        tags = alphabet.tags(str(end.before[upper].slot).split(";"))
        builder.arc(builder.branch(0, reversed(tags), ()), EPSILON, lower, target + offset, weight)

    def named(machine: Machine, histories: dict[int, History], side: str) -> Machine:
        labels = {marker: alphabet.label(_name(history)) for marker, history in histories.items()}
        return relabelled(machine, labels, side)

    unmarked = relabelled(secondary.machine, dict.fromkeys(secondary.after, EPSILON), "output")
    machines = {
        "stem_end": named(builder.machine(), end.after, "output"),
        "stem_grade": named(named(grade.machine, grade.before, "input"), grade.after, "output"),
        "secondary": named(unmarked, secondary.before, "input"),
    }
    return {key: with_hubs(merged(machine)) for key, machine in machines.items()}


def with_listed_stems(
    stages: dict[str, Machine], listed: Machine, alphabet: Alphabet
) -> dict[str, Machine]:
    """Left to right. The first stage makes a listed stem, and marks it for the others to pass."""
    marker, letters = alphabet.label(LISTED_MARKER), [*alphabet.letters(), IDENTITY]
    ends, end = np.flatnonzero(np.isfinite(listed.finals)), len(listed.finals)
    marking = make_arcs(EPSILON, marker, listed.finals[ends], np.full(len(ends), end))
    marked = with_arcs(
        replace(listed, finals=np.full_like(listed.finals, np.inf)), ends, marking, 1
    )
    marked.finals[end] = 0.0
    additions = [marked]
    for written in (marker, EPSILON):
        builder = Builder()
        builder.copies(0, letters, 0)
        builder.final(builder.path(0, [marker], [written]))
        additions.append(builder.machine())
    return {
        key: united([stages[key], more])[0] for key, more in zip(stages, additions, strict=True)
    }


def _name(history: History) -> str:
    changes = [">".join(map(escape, change)) for change in history[1:] if change]
    return f"<{'|'.join([str(history.slot), *changes])}>"


def rewriter(stem_generator: Machine, slots: list[str], alphabet: Alphabet) -> Machine:
    """Stems with the tags of a slot become variants, > goes, and all else passes."""
    builder, boundary = Builder(), alphabet.label(ENDING_BOUNDARY)
    stem_tags = {label for slot in slots for label in alphabet.tags(slot.split(";"))}
    other_tags = [
        label
        for symbol, label in alphabet.labels.items()
        if label >= FIRST_LONG_LABEL and symbol.startswith("+") and label not in stem_tags
    ]
    passing = [label for label in alphabet.letters() if label != boundary] + other_tags
    rest = builder.state()
    builder.final(rest)
    builder.copies(rest, [*passing, IDENTITY], rest)
    builder.arc(rest, boundary, EPSILON, rest)
    builder.arc(0, EPSILON, EPSILON, rest)

    stems = only_arcs(stem_generator, stem_generator.arcs["input"] != boundary)
    ends = np.flatnonzero(np.isfinite(stems.finals))
    offset = builder.include(replace(stems, finals=np.full_like(stems.finals, np.inf)))
    builder.arc(0, EPSILON, EPSILON, stems.start + offset)
    for end in ends.tolist():
        builder.arc(end + offset, EPSILON, EPSILON, rest, float(stems.finals[end]))
        builder.arc(end + offset, boundary, EPSILON, 0, float(stems.finals[end]))
    return builder.machine()
