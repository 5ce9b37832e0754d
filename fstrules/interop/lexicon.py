"""A user's own lexicon, composed with a grammar's rewriter.

Lexicon files and a compiled grammar go in, and an analyser and generator of exactly the lexicons'
words come out. The lexicon maps `sepp+N+Sg+All` to `sepp+N+Gen>le`, and the rewriter maps that to
`sepale`. Flag diacritics are moved to the upper side meanwhile, out of the way of the rules.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.alphabet_changes import adopted, with_symbols
from fstrules.compiler.arcs import labels_of, only_arcs, widened, with_arcs
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.operations import composed, minimized
from fstrules.compiler.product import left_to_right
from fstrules.compiler.stems.rewriter import before_spelling
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.folder import Grammar
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.model import StemGrammar
from fstrules.interop.flags import flags_of
from fstrules.interop.public_keys import public_keys, with_whole_keys
from fstrules.interop.reading import read_lexicons, transducer_format


def is_transducer_lexicon(path: Path, encoding: str | None = None) -> bool:
    """Whether the file is lexc, AT&T text, or an HFST or OpenFst binary."""
    return transducer_format(Path(path), encoding) is not None


def apply_lexicons(
    compiled: Compiled, paths: Sequence[Path], encoding: str | None = None
) -> Compiled:
    """`analyzer` and `generator` for exactly the lexicons' words, as hfst-compose would give.

    The grammar's guesser is left out, since its tags need not be those of the lexicons.
    """
    if "rewriter" not in public_keys(compiled):
        cause = f"a {compiled.method} grammar has no rewriter to compose a lexicon with"
        raise FstrulesError(cause, paths[0])
    lexicons = read_lexicons(paths, encoding)
    symbols = [symbol for each in lexicons for symbol in each.transducer.alphabet.labels]
    if SPELLING in compiled.keys:
        compiled = with_symbols(compiled, [*symbols, *sorted(set("".join(symbols)))])
        rewriter = before_spelling(compiled, StemGrammar.of(Grammar(compiled.sources)))
    else:
        compiled = with_symbols(with_whole_keys(compiled, ["rewriter"]), symbols)
        rewriter = compiled.whole["rewriter"]
    flags = list(flags_of(compiled.alphabet))
    generators = []
    for path, _, (machine, own) in lexicons:
        lexicon = _flags_on_upper_side(adopted(machine, own, compiled.alphabet), flags)
        words = _spelled(_rewritten(lexicon, rewriter, compiled.alphabet), compiled)
        generators.append(_flags_on_both_sides(words, flags))
        if not generators[-1].num_states():
            cause = "no entry gets a form; its lower side should read like sepp+N+Gen>le"
            raise FstrulesError(cause, path)
    generator = pynini.union(*generators)
    for key, fst in (("generator", generator), ("analyzer", pynini.invert(generator))):
        factor = Factor("lexicon", Machine.from_fst(fst))
        compiled = compiled.with_key(key, [Part.listed(factor)])
    # The grammar's own lemmas are gone, and their word classes must not narrow paradigms.
    return replace(compiled, listed=None, facts=compiled.facts | {"transducer_lexicon": True})


def _rewritten(lexicon: Machine, rewriter: Machine, alphabet: Alphabet) -> pynini.Fst:
    foreign = labels_of(lexicon, "output") - labels_of(rewriter) - set(alphabet.letters())
    # Rules are chosen by the end of the stem, so from that end few pairs of states are dead ends.
    backwards = pynini.reverse(widened(rewriter, foreign).to_fst()).arcsort("ilabel")
    return pynini.reverse(pynini.compose(pynini.reverse(lexicon.to_fst()), backwards)).connect()


def _spelled(words: pynini.Fst, compiled: Compiled) -> pynini.Fst:
    """After the spelling rules, factor by factor: the lexicon keeps each product small."""
    if SPELLING not in compiled.keys or not words.num_states():
        return words
    # Rules name letters, so a longer symbol reaches them letter by letter.
    machine, alphabet, builder = Machine.from_fst(words), compiled.alphabet, Builder()
    builder.final(0)
    builder.copies(0, [*alphabet.letters(), IDENTITY], 0)
    written = labels_of(machine, "output")
    for symbol, label in alphabet.labels.items():
        if len(symbol) > 1 and label in written:
            builder.path(0, [label], map(ord, symbol), 0)
    for factor in (Factor("letters", builder.machine()), *compiled.keys[SPELLING][0].factors):
        machine = minimized(composed(machine, left_to_right(factor)))
    return machine.to_fst().connect()


def _flags_on_upper_side(lexicon: Machine, flags: list[int]) -> Machine:
    """Each flag alone on an arc's upper side, where it is no part of a rule's context."""
    arcs = lexicon.arcs
    flagged = np.isin(arcs["input"], flags) | np.isin(arcs["output"], flags)
    sources, split = lexicon.sources[flagged], arcs[flagged]
    above, below = np.isin(split["input"], flags), np.isin(split["output"], flags)
    # An arc with a flag becomes a path: its upper flag, its lower flag, and what is left of it.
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
    """So that they are obeyed in analysis as in generation."""
    machine = Machine.from_fst(fst)
    flagged = np.isin(machine.arcs["input"], flags)
    machine.arcs["output"][flagged] = machine.arcs["input"][flagged]
    return machine.to_fst()
