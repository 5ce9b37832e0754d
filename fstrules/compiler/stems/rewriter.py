"""The public keys for use with other tools: the three stages, and the rewriter of a lexicon.

Lookup needs none of them, so they are made from an archive's cascades and grammar when wanted.
The stages take `sepp+N+Gen` to `sepa`, and the rewriter takes `sepp+N+Gen>le` to `sepale`.
"""

from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from fstrules.compiler.alphabet import MARK_LABELS, Alphabet
from fstrules.compiler.arcs import labels_of, only_arcs, relabelled, widened, with_arcs
from fstrules.compiler.compiled import Compiled, Factor, Part, Source
from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.operations import composed, minimized, mirrored, trimmed, united
from fstrules.compiler.product import product
from fstrules.compiler.stems.build import STEM_SLOTS, UNSPELLED, letters_named
from fstrules.compiler.stems.routes import Markers
from fstrules.compiler.stems.spelling_factors import SIGNS
from fstrules.compiler.stems.steps import Steps
from fstrules.formats.far import STAGE_KEYS
from fstrules.formats.symbols import EPSILON, FIRST_LONG_LABEL, FIRST_MARKER, IDENTITY
from fstrules.grammar.context import AS_WRITTEN
from fstrules.grammar.notation import escape
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.table import History

# How a lexicon writes the boundary before an ending.
ENDING_BOUNDARY = ">"
# Follows a stem that the first stage took from a list, so that the other two leave it alone.
LISTED_MARKER = "<listed>"


def stage_keys(compiled: Compiled, grammar: StemGrammar) -> dict[str, Machine]:
    """The markers between the stages get names, which join the alphabet."""
    alphabet, letters = compiled.alphabet, letters_named(grammar)
    unnamed = set(alphabet.letters()) - set(map(ord, letters))
    stages = [
        mirrored(widened(with_hubs(minimized(machine)), unnamed))
        for machine in _with_named_markers(_stages(grammar, letters), alphabet)
    ]
    listed = product([part for part in compiled.keys[STEM_SLOTS] if part.source != Source.GUESS])
    additions = _for_listed_stems(listed, alphabet)
    return dict(zip(STAGE_KEYS, map(united, zip(stages, additions, strict=True)), strict=True))


class Stage(NamedTuple):
    machine: Machine
    # The histories that the stage takes and hands on, by their markers.
    before: dict[int, History]
    after: dict[int, History]


def _stages(grammar: StemGrammar, letters: frozenset[str]) -> list[Stage]:
    """Each as one machine, which reads from the end. One marker tells the slot and the changes."""
    markers, stages = Markers(), []
    steps = Steps(grammar, markers, letters)
    before = {markers[History(slot)]: History(slot) for slot in grammar.stem_slots}
    for name in STAGES:
        after: dict[int, History] = {}
        job = steps.stage_job(name, before, after, markers.__getitem__)
        pieces = [trimmed(each) for each in steps.stage_layer(name).machines({EPSILON: job})]
        machine = reduce(lambda first, second: minimized(composed(first, second)), pieces)
        stages.append(Stage(machine, before, after))
        before = after
    return stages


def _with_named_markers(stages: list[Stage], alphabet: Alphabet) -> list[Machine]:
    """The first stage reads tags, and the last one drops the marker."""
    end, grade, secondary = stages
    builder, at_start = Builder(), end.machine.arcs["input"] >= FIRST_MARKER
    offset = builder.include(only_arcs(end.machine, ~at_start))
    for upper, lower, weight, target in end.machine.arcs[at_start].tolist():
        tags = alphabet.tags(tags_of(str(end.before[upper].slot)))
        builder.arc(builder.branch(0, reversed(tags), ()), EPSILON, lower, target + offset, weight)

    def named(machine: Machine, histories: dict[int, History], side: str) -> Machine:
        labels = {marker: alphabet.label(_name(history)) for marker, history in histories.items()}
        return relabelled(machine, labels, side)

    unmarked = relabelled(secondary.machine, dict.fromkeys(secondary.after, EPSILON), "output")
    return [
        named(builder.machine(), end.after, "output"),
        named(named(grade.machine, grade.before, "input"), grade.after, "output"),
        named(unmarked, secondary.before, "input"),
    ]


def _for_listed_stems(listed: Machine, alphabet: Alphabet) -> list[Machine]:
    """The first stage makes a listed stem whole, and marks it for the other two to pass."""
    marker, letters = alphabet.label(LISTED_MARKER), [*alphabet.letters(), IDENTITY]
    ends, end = np.flatnonzero(np.isfinite(listed.finals)), len(listed.finals)
    marking = make_arcs(EPSILON, marker, listed.finals[ends], np.full(len(ends), end))
    marked = with_arcs(listed.without_finals(), ends, marking, new_states=1)
    marked.finals[end] = 0.0
    additions = [marked]
    for written in (marker, EPSILON):
        builder = Builder()
        builder.copies(0, letters, 0)
        builder.final(builder.path(0, [marker], [written]))
        additions.append(builder.machine())
    return additions


def _name(history: History) -> str:
    changes = [">".join(map(escape, change)) for change in (history.end, history.grade) if change]
    return f"<{'|'.join([str(history.slot), *changes])}>"


def rewriter(compiled: Compiled, grammar: StemGrammar) -> Machine:
    """Stems with the tags of a slot become variants, the spelling rules apply, and > goes."""
    machine = before_spelling(compiled, grammar)
    if not grammar.spelling:
        return machine
    tags = labels_of(machine, "output") - set(compiled.alphabet.letters())
    rules = [
        replace(f, machine=widened(f.machine, tags)) for f in compiled.keys[SPELLING][0].factors
    ]
    return product([Part((Factor("rewriter", machine), *rules))])


def before_spelling(compiled: Compiled, grammar: StemGrammar) -> Machine:
    """The rewriter up to the spelling rules. If there are any, > stays for them to see."""
    alphabet, slots = compiled.alphabet, grammar.stem_slots
    builder, boundary = Builder(), alphabet.label(ENDING_BOUNDARY)
    written = boundary if grammar.spelling else EPSILON
    stem_tags = {label for slot in slots for label in alphabet.tags(tags_of(slot))}
    other_tags = [
        label
        for symbol, label in alphabet.labels.items()
        if label >= FIRST_LONG_LABEL and symbol.startswith("+") and label not in stem_tags
    ]
    passing = [label for label in alphabet.letters() if label != boundary] + other_tags
    rest = builder.state()
    builder.final(rest)
    builder.copies(rest, [*passing, IDENTITY], rest)
    builder.arc(rest, boundary, written, rest)
    builder.arc(0, EPSILON, EPSILON, rest)
    if not grammar.endings.recipes:
        return builder.machine()

    stems = _stem_generator(compiled, grammar)
    stems = only_arcs(stems, stems.arcs["input"] != boundary)
    offset = builder.include(stems.without_finals())
    builder.arc(0, EPSILON, EPSILON, stems.start + offset)
    for end in np.flatnonzero(np.isfinite(stems.finals)).tolist():
        builder.arc(end + offset, EPSILON, EPSILON, rest, float(stems.finals[end]))
        builder.arc(end + offset, boundary, written, 0, float(stems.finals[end]))
    return builder.machine()


def _stem_generator(compiled: Compiled, grammar: StemGrammar) -> Machine:
    """Of every stem slot; and of every cell, where the grammar shows these as its stems."""
    if grammar.spelling and not grammar.endings.shown_stems:
        signs = {MARK_LABELS[mark]: ord(sign) for sign, mark in SIGNS.items()}
        signs[MARK_LABELS[AS_WRITTEN]] = EPSILON
        shown = relabelled(product(compiled.keys[UNSPELLED]), signs, "output")
    else:
        shown = compiled.whole.get("stem_generator") or product(compiled.keys["stem_generator"])
    if grammar.endings.shown_stems:
        return shown
    slots = product(compiled.keys[STEM_SLOTS])
    return slots if set(grammar.cells()) <= set(grammar.stem_slots) else united([slots, shown])
