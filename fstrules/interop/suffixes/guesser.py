"""An archive's guesser, learned by heart: from the exact one to the part that replaces it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from fstrules.compiler.alphabet_changes import with_symbols
from fstrules.compiler.archive import archive_bytes
from fstrules.compiler.compiled import Compiled, Factor, Part, Source
from fstrules.compiler.machine import Machine
from fstrules.compiler.operations import composed, minimized
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.build import build
from fstrules.compiler.stems.costs import NAME_COST_WITH_LEXICON
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import GUESSER_SOURCES
from fstrules.formats.progress import step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.model import StemGrammar
from fstrules.interop.flags import flags_of
from fstrules.interop.suffixes.capitals import spellings, with_tests
from fstrules.interop.suffixes.cuts import Reading, lost_diacritics, samples_of
from fstrules.interop.suffixes.ends import known_ends
from fstrules.interop.suffixes.machine import SuffixMachine
from fstrules.interop.suffixes.samples import sample_words
from fstrules.interop.suffixes.tries import TrieStates
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import Query, ignore

if TYPE_CHECKING:
    from fstrules.lookup._kernel import Found

# The results that are asked for a sample. An end gathers more readings from its several samples.
RESULTS = 3
# The kernel lets other threads run while it searches a batch. Each thread has memory of its own.
BATCH, MOST_THREADS = 2000, 4
# A guess costs this share of its letters, and the rest is a mean for its end. The exact guesser's
# costs level off in short words, so with the whole cost a guess for `on` would beat the listed
# `olema`. Chosen on the text of EWT.
LETTER_SHARE = 0.5


def with_suffix_guesser(compiled: Compiled) -> Compiled:
    """With one small part of `analyzer` in place of all that guess."""
    parts = compiled.keys["analyzer"]
    guessers = [part for part in parts if part.source == Source.GUESS]
    if not guessers:
        return compiled
    is_fallback = guessers[0].fallback
    source = _grammar_of(compiled, is_fallback)
    grammar = StemGrammar.of(source)
    if not grammar.endings.recipes:
        raise FstrulesError(
            "--guesser suffix makes up words by a grammar's cells, and this has none"
        )
    capitals = casing.capitals_for(grammar.sounds, compiled.alphabet)

    step("sample words")
    generator = _searchable(build(source) if is_fallback else compiled, "generator")
    words = sample_words(grammar, partial(_search, generator))
    step("their readings")
    exact = _searchable(compiled, "analyzer")
    words = list(
        dict.fromkeys(word.lower() for word in words) if capitals else dict.fromkeys(words)
    )
    readings = _readings(exact, words)
    if not readings:
        return compiled.with_key("analyzer", [part for part in parts if part not in guessers])

    step("the ends of words")
    compiled = with_symbols(compiled, sorted(set("".join(readings))))

    @cache
    def letter_cost(letter: str) -> float:
        return round(LETTER_SHARE * grammar.frequencies.letter_cost(letter.lower()), 2)

    copied_as = lost_diacritics(readings)
    starts, samples = samples_of(readings, copied_as, letter_cost)
    states = TrieStates(compiled.alphabet, copied_as, letter_cost)
    ends = known_ends(samples)
    if capitals:
        ends = {start: {e: with_tests(a) for e, a in tree.items()} for start, tree in ends.items()}
    machine = SuffixMachine(states, starts, ends).machine()
    if capitals:
        name_cost = NAME_COST_WITH_LEXICON if compiled.facts.get("lexicon") else 0.0
        machine = minimized(composed(spellings(capitals, compiled.alphabet, name_cost), machine))
    others = [part for part in compiled.keys["analyzer"] if part.source != Source.GUESS]
    guesser = Factor("suffixes", _with_flags_on_both_sides(machine, compiled))
    return compiled.with_key("analyzer", [*others, Part((guesser,), fallback=is_fallback)])


def _grammar_of(compiled: Compiled, is_fallback: bool) -> Grammar:
    """The grammar that guesses: the archive's own, or the one that `weigh --guesser` added."""
    files = compiled.sources
    if is_fallback:
        names = (name for name in files if name.startswith(GUESSER_SOURCES))
        files = {name.removeprefix(GUESSER_SOURCES): files[name] for name in names}
    if not files:
        raise FstrulesError("--guesser suffix needs the guesser's grammar; run weigh once more")
    if (method := Grammar(files).method) != "stems":
        raise FstrulesError(
            f"--guesser suffix needs a stems grammar: a {method} grammar changes the inside of a "
            "word, which its end does not tell; use --guesser exact or none"
        )
    return Grammar(files)


def _searchable(compiled: Compiled, key: str) -> Query:
    """The key's rules alone. Those that end in a listed word say nothing about other words."""
    guessers = [replace(p, fallback=False) for p in compiled.keys[key] if p.source == Source.GUESS]
    rules = [part for part in guessers if any(factor.backwards for factor in part.factors)]
    alone = replace(compiled, keys={key: rules or guessers}, whole={}, listed=None, sources={})
    return Query(Archive(archive_bytes(alone)), key, RESULTS, None)


def _search(query: Query, texts: Sequence[str]) -> list[list[Found]]:
    batches = (list(texts[at : at + BATCH]) for at in range(0, len(texts), BATCH))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as threads:
        return list(chain.from_iterable(threads.map(partial(query.search, notify=ignore), batches)))


def _readings(exact: Query, words: list[str]) -> dict[str, list[Reading]]:
    @cache
    def symbols(*tags: str) -> tuple[str, ...]:
        return tuple(f"+{tag}" for tag in tags)

    # Neighbours that end alike find the same states of the guesser in the processor's cache.
    words = sorted(words, key=lambda word: word[::-1])
    return {
        word: [Reading(lemma, symbols(*tags), weight) for _, weight, _, lemma, tags in results]
        for word, results in zip(words, _search(exact, words), strict=True)
        if word and results
    }


def _with_flags_on_both_sides(machine: Machine, compiled: Compiled) -> Machine:
    """So HFST wants them."""
    arcs, flags = machine.arcs, list(flags_of(compiled.alphabet))
    for side, other in (("input", "output"), ("output", "input")):
        is_flag = np.isin(arcs[side], flags)
        arcs[other][is_flag] = arcs[side][is_flag]
    return machine
