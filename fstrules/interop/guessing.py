"""How much of the guesser an export holds: all of it, one of two quicker ones, or none."""

from collections.abc import Sequence
from dataclasses import replace

import pynini

from fstrules.compiler.arcs import labels_of
from fstrules.compiler.compiled import Compiled, Factor, Source
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.product import left_to_right, part_products, repeats
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.interop.determinized import determinized
from fstrules.interop.public_keys import Warn
from fstrules.interop.reachable import TooLarge
from fstrules.interop.suffixes.guesser import with_suffix_guesser

GUESSERS = ("exact", "fast", "suffix", "none")
# The keys that are a lexicon and a guesser. The others are rules alone.
_GUESSING_KEYS = ("analyzer", "generator", "stem_analyzer", "stem_generator")


def with_guesser(compiled: Compiled, guesser: str, keys: Sequence[str], warn: Warn) -> Compiled:
    """`guesser` is one of GUESSERS, and applies to those of `keys` that have a guesser."""
    if guesser == "fast" and "analyzer" in keys:
        return _with_fast_analyzer(compiled, warn)
    if guesser == "suffix" and "analyzer" in keys:
        return with_suffix_guesser(compiled)
    if guesser == "none":
        for key in (key for key in keys if key in _GUESSING_KEYS and key in compiled.keys):
            listed = [p for p in compiled.keys[key] if p.source != Source.GUESS and not p.fallback]
            if not listed and key == keys[0]:
                raise FstrulesError("no words are listed, so nothing is left without the guesser")
            compiled = compiled.with_key(key, listed)
    return compiled


def has_slow_guesser(compiled: Compiled, key: str) -> bool:
    """Whether HFST would try the rules of a stems grammar at every letter of a word."""
    guessers = (part for part in compiled.keys.get(key, []) if part.source == Source.GUESS)
    return key == "analyzer" and any(f.backwards for part in guessers for f in part.factors)


def _with_fast_analyzer(compiled: Compiled, warn: Warn) -> Compiled:
    parts = compiled.keys["analyzer"]
    guessers = [part for part in parts if any(factor.backwards for factor in part.factors)]
    reshaped = [part for part in parts if part not in guessers]
    # The parts for upper case come last, and a large guesser gives them no product.
    for part, guesser in zip(guessers, part_products(guessers), strict=False):
        try:
            is_case_copy = any(repeats(part.factors, other.factors) for other in guessers)
            machine = _behind_first_letter(guesser) if is_case_copy else _determinized(guesser)
        except TooLarge:
            warn("this guesser is too large to determinise, so the export has the exact one")
            return compiled
        reshaped.append(replace(part, factors=(Factor(guesser.name, machine),), lookup_only=False))
    return compiled.with_key("analyzer", reshaped) if guessers else compiled


def _determinized(guesser: Factor) -> Machine:
    return determinized(guesser.machine) if guesser.backwards else left_to_right(guesser)


def _behind_first_letter(guesser: Factor) -> Machine:
    """For the few words in upper case, a second determinised guesser is not worth its size.

    This one tries its rules only after the first letter has shown that they may fit.
    """
    machine, builder = left_to_right(guesser), Builder()
    letters, rest = [*sorted(labels_of(machine, "input")), IDENTITY], builder.state()
    builder.final(rest)
    builder.copies(rest, letters, rest)
    for letter in letters[:-1]:
        builder.path(0, [letter, EPSILON], [EPSILON, letter], rest)
    return Machine.from_fst(pynini.compose(builder.fst(), machine.to_fst().arcsort("ilabel")))
