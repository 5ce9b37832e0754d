"""A learned grammar behind an analyser, for the words that the analyser lacks."""

from collections.abc import Callable
from dataclasses import replace

from fstrules.compiler.compact import united
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.machine import Machine
from fstrules.formats.errors import FstrulesError
from fstrules.interop import archives
from fstrules.interop.complement import MOST_ARCS, known_words, without_words
from fstrules.interop.explore import TooLarge
from fstrules.interop.flags import without_flags

# What each guess costs more, if the guesser cannot be kept from the known words.
GUESS_COST = 1000.0


def add_guesser(compiled: Compiled, grammar: Compiled, warn: Callable[[str], object]) -> Compiled:
    """Our lookup asks the grammar's own parts when the analyser fails; `analyzer` holds both."""
    if any(part.guessed for part in archives.parts_of(compiled, "analyzer")):
        raise FstrulesError("the analyser guesses already, so it takes no --guesser")
    compiled = archives.with_symbols(compiled, grammar.alphabet.labels)
    parts = archives.parts_of(grammar, "analyzer")
    if any(part.fallback for part in parts):
        parts = [Part("analyzer")]
    adopted = {
        key: archives.adopted(Machine.from_fst(fst), grammar.alphabet, compiled.alphabet)
        for key, fst in grammar.machines.items()
        if key in ("analyzer", *(part.key for part in parts))
    }
    known = Machine.from_fst(compiled.machines["analyzer"])
    try:
        words = known_words(without_flags(known, compiled.alphabet, MOST_ARCS))
        guesser = without_flags(adopted["analyzer"], compiled.alphabet, MOST_ARCS)
        guesser = without_words(guesser, words)
    except TooLarge:
        warn(
            f"too large to keep guesses from known words in exports: there each guess costs "
            f"{GUESS_COST:g} more, so look up with --beam={GUESS_COST / 2:g}; analyze is exact"
        )
        adopted = {key: replace(m, finals=m.finals + GUESS_COST) for key, m in adopted.items()}
        guesser = adopted["analyzer"]
    union, (start, _) = united([known, guesser])
    whole = union.to_fst()
    machines = {key: adopted[key].to_fst() for key in {part.key for part in parts}}
    own_parts = [
        (Part("analyzer", start=start, guessed=False), whole),
        *((replace(part, fallback=True), machines[part.key]) for part in parts),
    ]
    return archives.with_key(compiled, "analyzer", whole, own_parts)
