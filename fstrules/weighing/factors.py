"""A corpus's weights as the last factor of each part of `analyzer` and `generator`.

In: the cascades of an archive, and the tokens of a corpus. Out: the same cascades, each followed
by an acceptor of every string. So weights change, and no reading is lost or added.

    analyzer = (case @ lexicon @ corpus) | (endings @ stems @ prior @ corpus_guesses)
    generator = (lexicon @ corpus_forms) | (cells @ stems @ forms)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from fstrules.compiler.alphabet_changes import with_symbols
from fstrules.compiler.archive import FLAG, archive_bytes
from fstrules.compiler.arcs import labels_of
from fstrules.compiler.compiled import Compiled, Factor, Part, Source
from fstrules.formats.corpus import CorpusToken
from fstrules.formats.far import FOREIGN_METHOD, UNWEIGHED
from fstrules.formats.spelling import boundary_of
from fstrules.formats.symbols import COMPOUND_BOUNDARY, IDENTITY_NAME, UNKNOWN, UNKNOWN_NAME
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology
from fstrules.weighing import diagnostics
from fstrules.weighing.acceptor import Labels, exact_acceptor, shortcut_acceptor
from fstrules.weighing.evidence import Evidence, evidence_of, look_up
from fstrules.weighing.extension import extended, missing_entries
from fstrules.weighing.forms import form_penalties
from fstrules.weighing.model import backed_off_weights, unigram_weights
from fstrules.weighing.patterns import EDGE, Notation, Pattern, Weights, is_lexical


def weighed(
    compiled: Compiled,
    corpus: Mapping[CorpusToken, int],
    *,
    boundary: str = COMPOUND_BOUNDARY,
    back_off: bool = True,
    extend: bool = False,
) -> Compiled:
    """`boundary` joins a compound's parts. Without `back_off`, the model is the paper's alone.

    With `extend`, the corpus's own analyses of unknown words join the analyser. The parts that
    only answer unknown words, as those of `--guesser`, stay as they are.
    """
    if boundary != COMPOUND_BOUNDARY:
        diagnostics.check_boundary(boundary, _written_symbols(compiled))
    if compiled.method == FOREIGN_METHOD:
        boundary = boundary_of(_written_symbols(compiled), boundary)
    guesses = any(_is_guesser(part) and not part.fallback for part in compiled.keys["analyzer"])
    forms = [token.form for token in corpus]
    compiled = _with_notation(compiled, boundary)
    analyser = _searchable(compiled, lambda part: not part.fallback)
    readings = look_up(analyser, forms, guesses)
    diagnostics.check_coverage(corpus, readings, analyser, compiled.alphabet)
    if extend and (entries := missing_entries(corpus, readings)):
        compiled = extended(compiled, entries, _keys_with_parts_of(compiled, "analyzer"))
        compiled = _with_notation(compiled, boundary)
        readings = look_up(_searchable(compiled, lambda part: not part.fallback), forms, guesses)
    evidence = evidence_of(corpus, readings)

    notation = Notation(_symbols(compiled), boundary)
    if back_off:
        weights = backed_off_weights(evidence, notation, has_prior=guesses)
    else:
        weights = unigram_weights(evidence, notation)
    if compiled.method != FOREIGN_METHOD:
        compiled = _with_generator_factor(compiled, evidence)
    return _with_analyser_factors(compiled, weights, notation, evidence)


def _with_analyser_factors(
    compiled: Compiled, weights: Weights, notation: Notation, evidence: Sequence[Evidence]
) -> Compiled:
    # Wildcards copy letters that the alphabet lacks. Those of seen lemmas now need labels.
    spelled = notation.spelled(weights)
    letters = {s for pattern in spelled if is_lexical(pattern) for s in pattern if len(s) == 1}
    compiled = with_symbols(compiled, sorted(letters))
    labels = _labels(compiled, notation.boundaries)
    guessed = {r.output for each in evidence for r in each.readings if r.guessed}
    # A listed lemma gets its bonus in the lexicon, and needs none in the guesser.
    in_guesses = {pattern for reading in guessed for pattern in notation.patterns(reading)}
    if all(map(_is_guesser, compiled.keys["analyzer"])):
        in_guesses = set(weights)

    @cache
    def for_words() -> Factor:
        return Factor("corpus", exact_acceptor(_usable(spelled, labels), labels))

    @cache
    def for_guesses(backwards: bool) -> Factor:
        tags = {pattern: weight for pattern, weight in weights.items() if not is_lexical(pattern)}
        bonuses = {
            pattern: sum(weights.get(each, 0.0) for each in {pattern, notation.lemma(pattern)})
            for pattern in weights
            if is_lexical(pattern) and pattern in in_guesses
        }
        tags, bonuses = (_usable(notation.spelled(w), labels, backwards) for w in (tags, bonuses))
        return Factor("corpus_guesses", shortcut_acceptor(tags, bonuses, labels), backwards)

    unweighed = compiled.keys["analyzer"]
    lexicons = {id(part.factors[-1].machine) for part in unweighed if not _is_guesser(part)}

    def with_factor(part: Part) -> Part:
        if part.fallback:
            return part
        # A guess that ends in a listed word has few states outside the lexicon.
        if _is_guesser(part) and id(part.factors[-1].machine) not in lexicons:
            return part.then(for_guesses(part.factors[-1].backwards))
        return part.then(for_words())

    for key in _keys_with_parts_of(compiled, "analyzer"):
        compiled = compiled.with_key(key, list(map(with_factor, compiled.keys[key])))
    return compiled.with_key(UNWEIGHED, unweighed)


def _with_generator_factor(compiled: Compiled, evidence: Sequence[Evidence]) -> Compiled:
    """Only listed words have homonyms and parallel forms. Guesses keep the order of their rules."""
    parts = compiled.keys.get("generator", [])
    if all(map(_is_guesser, parts)):
        return compiled
    labels = _labels(compiled, boundaries=())
    penalties = form_penalties(evidence, _searchable(compiled, lambda part: not _is_guesser(part)))
    if not (penalties := _usable(penalties, labels)):
        return compiled
    factor = Factor("corpus_forms", exact_acceptor(penalties, labels))
    ranked = [part if _is_guesser(part) else part.then(factor) for part in parts]
    for key in _keys_with_parts_of(compiled, "generator"):
        compiled = compiled.with_key(key, ranked)
    return compiled


def _is_guesser(part: Part) -> bool:
    return part.source == Source.GUESS


def _keys_with_parts_of(compiled: Compiled, key: str) -> list[str]:
    """A grammar without bare stems has the same parts under the key for stems."""
    stem_key = f"stem_{key}"
    return [key, stem_key] if compiled.keys.get(stem_key) == compiled.keys[key] else [key]


def _searchable(compiled: Compiled, is_wanted: Callable[[Part], bool]) -> Morphology:
    """Some parts of each key, to be searched in memory. A result's lemma may need any key.

    The kernel searches only machines that are laid out as in an archive, hence the bytes.
    """
    keys = {key: list(filter(is_wanted, parts)) for key, parts in compiled.keys.items()}
    return Morphology(Archive(archive_bytes(replace(compiled, keys=keys, whole={}))))


def _with_notation(compiled: Compiled, boundary: str) -> Compiled:
    """Lookup needs these facts to find the lemma and tags in a foreign reading."""
    if compiled.method != FOREIGN_METHOD:
        return compiled
    tags = sorted(Notation(_written_symbols(compiled), boundary).spelling.long_symbols)
    return replace(compiled, facts={**compiled.facts, "tags": tags, "boundary": boundary})


def _symbols(compiled: Compiled) -> list[str]:
    wildcards = (IDENTITY_NAME, UNKNOWN_NAME)
    return [s for s in compiled.alphabet.labels if s not in wildcards and not FLAG.fullmatch(s)]


def _written_symbols(compiled: Compiled) -> list[str]:
    """Those that the analyser can write."""
    lasts = [part.factors[-1] for part in compiled.keys["analyzer"]]
    sides = {(id(last.machine), last.inverted): last for last in lasts}.values()
    written = set().union(
        *(labels_of(f.machine, "input" if f.inverted else "output") for f in sides)
    )
    return [symbol for symbol in _symbols(compiled) if compiled.alphabet.labels[symbol] in written]


def _labels(compiled: Compiled, boundaries: Sequence[str]) -> Labels:
    """All that an acceptor must let through. Flag diacritics pass by themselves."""
    label = compiled.alphabet.labels
    symbols = [*_symbols(compiled), IDENTITY_NAME]
    if any(UNKNOWN in factor.machine.arcs["output"] for factor in compiled.factors()):
        symbols.append(UNKNOWN_NAME)
    labels = {symbol: [label[symbol]] for symbol in symbols if symbol not in boundaries}
    return {**labels, EDGE: [label[symbol] for symbol in boundaries]}


def _usable(weights: Weights, labels: Labels, backwards: bool = False) -> Weights:
    """The patterns whose symbols have labels, in the order in which they are read."""

    def turned(pattern: Pattern) -> Pattern:
        return pattern[::-1] if backwards else pattern

    return {turned(p): w for p, w in weights.items() if all(symbol in labels for symbol in p)}
