"""Weights for any analyser, from a corpus (Lindén and Pirinen 2009)."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from warnings import catch_warnings

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import archive_bytes
from fstrules.compiler.arcs import labels_of
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.product import product
from fstrules.compiler.symbols import with_symbols
from fstrules.compiler.unpack import read_compiled
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.far import FAR_MAGIC
from fstrules.formats.spelling import Spelling
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.formats.text import open_binary
from fstrules.interop.credit import estimate, has_lemma
from fstrules.interop.explore import TooLarge
from fstrules.interop.flags import flags_of
from fstrules.interop.names import symbols_by_label
from fstrules.interop.openfst import foreign_analyzer, read_openfst
from fstrules.interop.reading import read_transducer, transducer_format
from fstrules.interop.reweigh import reversed_model, reweigh
from fstrules.interop.unigrams import Unigrams
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology

# The readings of a corpus word that compete for its count.
_MOST_READINGS, _MOST_GUESSES = 2000, 50

FOREIGN_METHOD = "weighed"

Warn = Callable[[str], object]
Entry = tuple[str, tuple[str, ...]]


def read_analyzer(path: Path, encoding: str | None = None) -> Compiled:
    """An archive, or a foreign transducer as the content of one."""
    with open_binary(path) as file:
        is_far = file.read(len(FAR_MAGIC)) == FAR_MAGIC
    if is_far:
        data, alphabet = foreign_analyzer(path), Alphabet()
        if data is None:
            return read_compiled(path)
        fst = read_openfst(data, alphabet, path).to_fst()
    else:
        machine, alphabet = read_transducer(path, encoding)
        fst = machine.to_fst()
        # lexc has the analysis on its upper side.
        if transducer_format(path, encoding) == "lexc":
            fst.invert()
    factor = Factor("lexicon", Machine.from_fst(fst))
    keys = {"analyzer": [Part.listed(factor)], "generator": [Part.listed(factor.inverse())]}
    return Compiled(FOREIGN_METHOD, alphabet, keys)


def weigh_compiled(
    compiled: Compiled,
    corpora: Sequence[Path],
    encoding: str | None = None,
    *,
    boundary: str = COMPOUND_BOUNDARY,
    back_off: bool = True,
    extend: bool = False,
    warn: Warn = lambda message: None,
) -> Compiled:
    """Add the corpora's costs to the `analyzer` key. Generation keeps the weights it has."""
    corpus: Counter[CorpusToken] = Counter()
    for path in corpora:
        if not (tokens := +read_corpus(Path(path), encoding=encoding)):
            raise FstrulesError("the corpus has no words", path)
        corpus += tokens
    if boundary != COMPOUND_BOUNDARY:
        _check_boundary(compiled, boundary, warn)
    guesses = any(part.guessed for part in compiled.keys["analyzer"])
    forms = {token.form for token in corpus}
    readings = _look_up(compiled, forms, _MOST_GUESSES if guesses else _MOST_READINGS)
    if extend:
        entries = _missing_entries(corpus, readings, _spelling(compiled, boundary))
        compiled = _extended(compiled, entries)
        for form, symbols in entries:
            readings[form]["".join(symbols)] = 0.0
    if not any(readings.values()):
        warn("the analyser knows no word of the corpus; does it read words and write analyses?")
    spelling = _spelling(compiled, boundary)
    model = estimate(corpus, readings, spelling, back_off)
    # A wildcard must not stand for a letter that the model tells from others.
    written = {symbol for part in (*model.costs, boundary) for symbol in spelling.symbols(part)}
    compiled = with_symbols(compiled, sorted(s for s in written if len(s) == 1))
    if compiled.method == FOREIGN_METHOD:
        facts = {"tags": sorted(spelling.long_symbols), "boundary": boundary}
        compiled = replace(compiled, facts=facts)
    return _with_costs(compiled, model, guesses)


def _output_symbols(compiled: Compiled) -> list[str]:
    last = [part.factors[-1] for part in compiled.keys["analyzer"]]
    labels = set().union(*(labels_of(f.machine, "input" if f.inverted else "output") for f in last))
    symbols = symbols_by_label(compiled.alphabet)
    return [symbols[label] for label in labels - flags_of(compiled.alphabet).keys()]


def _spelling(compiled: Compiled, boundary: str) -> Spelling:
    return Spelling(_output_symbols(compiled), boundary)


def _check_boundary(compiled: Compiled, boundary: str, warn: Warn) -> None:
    symbols = _output_symbols(compiled)
    if not any(symbol.endswith(boundary) for symbol in symbols):
        close = suggestion(boundary, sorted(symbols))
        warn(f"the analyser never writes {boundary}, so no reading counts as a compound{close}")


def _look_up(compiled: Compiled, forms: Iterable[str], n: int) -> dict[str, dict[str, float]]:
    """The readings of each form, and those of its lower-case form, as at a sentence's start."""
    # A word over a limit of lookup only goes uncounted.
    with catch_warnings(action="ignore"):
        search = Morphology(Archive(archive_bytes(replace(compiled, whole={})))).search
        return {
            form: {
                text: weight
                for word in dict.fromkeys((form.lower(), form))
                for text, weight, _ in search("analyzer", word, n)
            }
            for form in forms
        }


def _missing_entries(
    corpus: Iterable[CorpusToken], readings: Mapping[str, Mapping[str, float]], spelling: Spelling
) -> list[Entry]:
    """The corpus's own analysis of each token whose word, or lemma, the analyser lacks."""

    def is_known(token: CorpusToken) -> bool:
        texts = readings[token.form]
        return any(not token.lemma or has_lemma(token, spelling.read(text)) for text in texts)

    def symbols(token: CorpusToken) -> tuple[str, ...]:
        tags = [f"+{tag}" for tag in (token.upos, *token.features) if tag]
        return (*(token.lemma or token.form), *tags)

    return sorted({(token.form, symbols(token)) for token in corpus if not is_known(token)})


def _extended(compiled: Compiled, entries: list[Entry]) -> Compiled:
    used = {symbol for form, symbols in entries for symbol in (*form, *symbols)}
    compiled = with_symbols(compiled, sorted(used))
    words = _word_trie(entries, compiled.alphabet)
    added = Part.listed(Factor("extension", Machine.from_fst(words)))
    return compiled.with_key("analyzer", [*compiled.keys["analyzer"], added])


def _word_trie(entries: list[Entry], alphabet: Alphabet) -> pynini.Fst:
    builder = Builder()
    for form, symbols in entries:
        state = builder.branch(0, alphabet.spell(form), ())
        builder.final(builder.path(state, [], alphabet.spell(symbols)))
    return builder.fst()


def _with_costs(compiled: Compiled, model: Unigrams, guesses: bool) -> Compiled:
    alphabet, parts = compiled.alphabet, compiled.keys["analyzer"]
    if not guesses:
        try:
            weighed = reweigh(product(parts), alphabet, model)
        except TooLarge as error:
            raise FstrulesError(f"the weighted analyser is {error}; use a smaller corpus") from None
        return compiled.with_key("analyzer", [Part.listed(Factor("lexicon", weighed))])
    labels = set(alphabet.labels.values())
    corpus = Factor("corpus", Machine.from_fst(reversed_model(alphabet, labels, model)), True)
    return compiled.with_key("analyzer", [part.then(corpus) for part in parts])
