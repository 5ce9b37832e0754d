"""A user's own lexicon, composed with a grammar's rewriter."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pynini

from fstrules.compiler.arcs import labels_of, only_arcs, widened, with_arcs
from fstrules.compiler.compiled import Compiled
from fstrules.compiler.machine import Machine, make_arcs
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import LISTED
from fstrules.formats.symbols import EPSILON
from fstrules.interop import archives
from fstrules.interop.flags import flags_of
from fstrules.interop.reading import read_transducer, transducer_format


def is_transducer_lexicon(path: Path, encoding: str | None = None) -> bool:
    """Whether the file is lexc, AT&T text, or an HFST or OpenFst binary."""
    return transducer_format(Path(path), encoding) is not None


def apply_lexicons(
    compiled: Compiled, paths: Sequence[Path], encoding: str | None = None
) -> Compiled:
    """`analyzer` and `generator` for exactly the lexicons' words, as hfst-compose would give.

    The grammar's guesser is left out, since its tags need not be those of the lexicons.
    """
    if "rewriter" not in compiled.machines:
        cause = f"a {compiled.method} grammar has no rewriter to compose a lexicon with"
        raise FstrulesError(cause, paths[0])
    lexicons = [read_transducer(Path(path), encoding) for path in paths]
    compiled = archives.with_symbols(compiled, (s for _, own in lexicons for s in own.labels))
    flags = list(flags_of(compiled.alphabet))
    generators = []
    for path, (machine, own) in zip(paths, lexicons, strict=True):
        lexicon = _flags_above(archives.adopted(machine, own, compiled.alphabet), flags)
        generators.append(_flags_on_both_sides(_rewritten(lexicon, compiled), flags))
        if not generators[-1].num_states():
            cause = "no entry gets a form; its lower side should read like sepp+N+Gen>le"
            raise FstrulesError(cause, path)
    generator = pynini.union(*generators)
    compiled = archives.with_lexical_key(compiled, "generator", generator)
    compiled = archives.with_lexical_key(compiled, "analyzer", pynini.invert(generator))
    # The grammar's own lemmas are gone, and their word classes must not narrow paradigms.
    return replace(compiled, machines={k: m for k, m in compiled.machines.items() if k != LISTED})


def _rewritten(lexicon: Machine, compiled: Compiled) -> pynini.Fst:
    rewriter = Machine.from_fst(compiled.machines["rewriter"])
    foreign = labels_of(lexicon, "output") - labels_of(rewriter) - set(compiled.alphabet.letters())
    # Rules are chosen by the end of the stem, so from that end few pairs of states are dead ends.
    backwards = pynini.reverse(widened(rewriter, foreign).to_fst()).arcsort("ilabel")
    return pynini.reverse(pynini.compose(pynini.reverse(lexicon.to_fst()), backwards)).connect()


def _flags_above(lexicon: Machine, flags: list[int]) -> Machine:
    """Each flag alone on an arc's upper side, where it is no part of a rule's context."""
    arcs = lexicon.arcs
    flagged = np.isin(arcs["input"], flags) | np.isin(arcs["output"], flags)
    sources, split = lexicon.sources[flagged], arcs[flagged]
    above, below = np.isin(split["input"], flags), np.isin(split["output"], flags)
    steps = [
        (np.where(above, split["input"], EPSILON), EPSILON),
        (np.where(below & (split["output"] != split["input"]), split["output"], EPSILON), EPSILON),
        (np.where(above, EPSILON, split["input"]), np.where(below, EPSILON, split["output"])),
    ]
    lexicon = only_arcs(lexicon, ~flagged)
    for upper, lower in steps:
        targets = (len(lexicon.finals) + np.arange(len(split))).astype(np.int32)
        lexicon = with_arcs(lexicon, sources, make_arcs(upper, lower, 0.0, targets), len(split))
        sources = targets
    ends = make_arcs(EPSILON, EPSILON, split["weight"], split["target"])
    return with_arcs(lexicon, sources, ends)


def _flags_on_both_sides(fst: pynini.Fst, flags: list[int]) -> pynini.Fst:
    machine = Machine.from_fst(fst)
    flagged = np.isin(machine.arcs["input"], flags)
    machine.arcs["output"][flagged] = machine.arcs["input"][flagged]
    return machine.to_fst()
