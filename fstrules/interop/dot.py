"""Graphviz drawings of a small machine, or of the paths of one input."""

import math
from collections import defaultdict

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import labels_of, passing_flags, widened
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import optimized
from fstrules.formats.errors import FstrulesError
from fstrules.formats.spelling import Spelling
from fstrules.formats.symbols import EPSILON, IDENTITY, UNKNOWN
from fstrules.interop.flags import flags_of, without_flags
from fstrules.interop.names import symbols_by_label

# Graphviz lays out a larger machine slowly, and nobody could read the picture.
MOST_ARCS = 2000
# As many as `analyze` shows by default.
PATHS = 5
# The paths of one word, once their flags are removed, must fit in memory.
_MOST_ARCS_OF_A_WORD = 5_000_000
_SHOWN = {EPSILON: "ε", IDENTITY: "@", UNKNOWN: "?", ord(" "): "␣"}


def paths_of(machine: Machine, alphabet: Alphabet, text: str) -> Machine:
    """The best paths that read `text`, with their common beginnings and ends drawn once."""
    names, flags = symbols_by_label(alphabet), flags_of(alphabet).keys()
    inputs = labels_of(machine, "input")
    known = set(alphabet.letters())
    labels = alphabet.spell(Spelling((names[label] for label in inputs), "\0").symbols(text))
    word = Builder()
    word.final(word.path(0, labels, labels))
    with_flags = passing_flags(word.machine(), sorted(flags & inputs))
    fst = widened(machine, set(alphabet.letters()) - known).to_fst().arcsort("ilabel")
    paths = Machine.from_fst(pynini.compose(with_flags.to_fst(), fst))
    if len(paths.finals):
        paths = without_flags(paths, alphabet, _MOST_ARCS_OF_A_WORD)
    best = pynini.shortestpath(paths.to_fst(), nshortest=PATHS)
    if not best.num_states():
        raise FstrulesError(f"no path reads {text!r}")
    return Machine.from_fst(optimized(best))


def drawing(machine: Machine, alphabet: Alphabet) -> str:
    if len(machine.arcs) > MOST_ARCS:
        raise FstrulesError(
            f"{len(machine.arcs):,} arcs are too many to draw (the limit is {MOST_ARCS:,}); "
            "draw the paths of one input with --word"
        )
    names = symbols_by_label(alphabet) | _SHOWN
    lines = ["digraph fst {", "  rankdir = LR;", "  node [shape = circle];"]
    if machine.start >= 0:
        lines += ["  start [shape = point];", f"  start -> {machine.start};"]
    for state, final in enumerate(machine.finals.tolist()):
        if final != math.inf:
            lines.append(f'  {state} [shape = doublecircle, label = "{state}{_weight(final)}"];')
    between = defaultdict(list)
    arcs = zip(machine.sources.tolist(), machine.arcs.tolist(), strict=True)
    for source, (upper, lower, weight, target) in arcs:
        pair = names[upper] if upper == lower != UNKNOWN else f"{names[upper]}:{names[lower]}"
        between[source, target].append(_escaped(pair) + _weight(weight))
    for (source, target), labels in between.items():
        label = "\\n".join(labels)
        lines.append(f'  {source} -> {target} [label = "{label}"];')
    return "\n".join([*lines, "}\n"])


def _weight(weight: float) -> str:
    return f"/{round(weight, 3):g}" if round(weight, 3) else ""


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
