"""How much of the guesser an export holds: all of it, a quicker one, or none."""

from collections.abc import Sequence
from dataclasses import replace

from fstrules.compiler.compiled import Compiled, Factor, Part, Source
from fstrules.compiler.product import part_products
from fstrules.compiler.stems.build import FAST_ANALYZER
from fstrules.formats.errors import FstrulesError
from fstrules.interop.determinized import determinized
from fstrules.interop.explore import TooLarge
from fstrules.interop.keys import Warn

GUESSERS = ("exact", "fast", "none")
# The keys that are a lexicon and a guesser. The others are rules alone.
_GUESSING_KEYS = ("analyzer", "generator", "stem_analyzer", "stem_generator")


def with_guesser(compiled: Compiled, guesser: str, keys: Sequence[str], warn: Warn) -> Compiled:
    """`guesser` is one of GUESSERS, and applies to those of `keys` that have a guesser."""
    if guesser == "fast" and "analyzer" in keys:
        return _with_fast_analyzer(compiled, warn)
    if guesser == "none":
        for key in (key for key in keys if key in _GUESSING_KEYS and key in compiled.keys):
            listed = [p for p in compiled.keys[key] if p.source != Source.GUESS and not p.fallback]
            if not listed and key == keys[0]:
                raise FstrulesError("no words are listed, so nothing is left without the guesser")
            compiled = compiled.with_key(key, listed)
    return compiled


def _with_fast_analyzer(compiled: Compiled, warn: Warn) -> Compiled:
    if FAST_ANALYZER not in compiled.keys:
        if any(factor.backwards for part in compiled.keys["analyzer"] for factor in part.factors):
            warn("this archive has only the exact guesser; compile it again for the fast one")
        return compiled
    parts = [part for part in compiled.keys[FAST_ANALYZER] if not part.lookup_only]
    reshaped: dict[tuple[Factor, ...], Factor] = {}

    def left_to_right(part: Part) -> Part:
        if not any(factor.backwards for factor in part.factors):
            return part
        first, *rest = part.factors
        if tuple(rest) in reshaped:
            return replace(part, factors=(first, reshaped[tuple(rest)]))
        [guesser] = part_products([part])
        if guesser.backwards:
            guesser = Factor(guesser.name, determinized(guesser.machine))
        reshaped[part.factors] = guesser
        return replace(part, factors=(guesser,))

    try:
        return compiled.with_key("analyzer", list(map(left_to_right, parts)))
    except TooLarge:
        warn("this guesser is too large to determinise, so the export has the exact one")
        return compiled
