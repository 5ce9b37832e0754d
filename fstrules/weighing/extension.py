"""Lindén and Pirinen's extended lexicon: the corpus's own analyses of what the analyser lacks.

In: tokens and their readings. Out: one more part, which takes the unknown word `Åbon` to the lemma
and tags that the corpus gives it: `Åbo+PROPN+Case=Gen`.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fstrules.compiler.alphabet_changes import with_symbols
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder
from fstrules.compiler.operations import minimized
from fstrules.formats.corpus import CorpusToken
from fstrules.weighing.credit import LemmaMatch, lemma_match
from fstrules.weighing.evidence import Readings


class Entry(NamedTuple):
    form: str
    analysis: tuple[str, ...]  # its symbols: `Å b o +PROPN +Case=Gen`


def missing_entries(corpus: Iterable[CorpusToken], readings: Readings) -> list[Entry]:
    """An entry for each token whose word, or whose lemma, the analyser does not give."""

    def is_known(token: CorpusToken) -> bool:
        return any(
            not token.lemma or lemma_match(token.lemma, reading.lemma) >= LemmaMatch.BUT_FOR_CASE
            for reading in readings[token.form]
        )

    def entry(token: CorpusToken) -> Entry:
        tags = [f"+{tag}" for tag in (token.upos, *token.features) if tag]
        return Entry(token.form, (*(token.lemma or token.form), *tags))

    return sorted({entry(token) for token in corpus if not is_known(token)})


def extended(compiled: Compiled, entries: list[Entry], keys: Iterable[str]) -> Compiled:
    """The entries become one more part of each of these keys."""
    used = {symbol for form, analysis in entries for symbol in (*form, *analysis)}
    compiled = with_symbols(compiled, sorted(used))
    builder, spell = Builder(), compiled.alphabet.spell
    for form, analysis in entries:
        builder.final(builder.path(builder.branch(0, spell(form), ()), (), spell(analysis)))
    part = Part.listed(Factor("extension", minimized(builder.machine())))
    for key in keys:
        compiled = compiled.with_key(key, [*compiled.keys[key], part])
    return compiled
