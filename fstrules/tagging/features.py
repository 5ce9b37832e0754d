"""What the context model sees of a word and of its candidates.

In: a token and its candidates. Out: the word's clues and each candidate's traits, in the order of
`CLUES` and `TRAITS` in templates.py. `sepale` has the clue `le` as its suffix, and its candidate
`sepp NOUN` has the traits `NOUN All` as its class and `-ale +p` as its edit.

A feature of the model is a pair of a clue (an observation, in the terms of CRFs) and a trait (a
property of the candidate to be chosen). An empty string is a clue or trait that does not apply,
and has no weights.
"""

from __future__ import annotations

from bisect import bisect
from functools import lru_cache
from typing import NamedTuple

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.tagging._crf import Crf, Word
from fstrules.tagging.candidates import WEIGHT_SCALE, Candidate, Lexicon
from fstrules.tagging.files import Label
from fstrules.tagging.labels import CACHED_LABELS, features_of, kind_of

# Numbers are seen as the range that they fall in, so that each range can have its own weight.
_COUNTS = (1, 2, 3, 5, 10, 30, 100)
_WEIGHTS = (0.01, 0.5, 1, 2, 3, 4, 6, 8, 11)
_PERCENTAGES = (3, 10, 30, 60, 90, 100)
# Shorter ends of a lemma are too often words by chance.
_SHORTEST_HEAD = 4
# From this length on, a piece of a word is hardly ever a word by chance.
_LONG_PART = 6
# Longer ends are not looked for, which bounds the time for a long token.
_LONGEST_HEAD = 12
# A lemma that is rarer than this gets no weights of its own.
_FREQUENT_LEMMA = 3
# A word's neighbours see the cases of the candidates that cost at most this more than its first.
_POSSIBLE_COST = 2.0
# Enough for `Aa-a` and `0.0`; longer shapes are too rare to learn from.
_SHAPE_LETTERS = 4

_WEIGHT_TRAITS = {
    source: [f"{source} {bound}" for bound in (0, *_WEIGHTS)]
    for source in ("listed", "guess", "own lemma")
}


class _LabelFacts(NamedTuple):
    """All that follows from a label and the word's shape alone."""

    traits: tuple[str, ...]
    kind: str
    case: str
    # The clues "likely class" and "likely agreement".
    clues: tuple[str, str]
    finite_verb: str


def describe(crf: Crf, lexicon: Lexicon, form: str, candidates: list[Candidate]) -> Word:
    lower, shape = form.lower(), _shape(form)
    word_count = sum([each.seen for each in candidates]) if candidates[0].seen else 0
    possible_cost = candidates[0].cost + _POSSIBLE_COST
    of_lemmas: dict[str, tuple[str, ...]] = {}
    of_readings: dict[int, tuple[str, ...]] = {}
    traits, scores, lemmas, cases = [], [], [], set()
    for candidate in candidates:
        reading, of_label = candidate.reading, _label_facts(candidate.label, shape)
        if id(reading) not in of_readings:
            if reading.lemma not in of_lemmas:
                of_lemmas[reading.lemma] = _lemma_traits(
                    lexicon, lower, reading.lemma, reading.plain
                )
            of_readings[id(reading)] = of_lemmas[reading.lemma] + _reading_traits(
                lexicon, shape, candidate
            )
        word_share = _share(candidate.seen, word_count)
        if kinds := lexicon.kinds.get(reading.plain):
            total = sum(kinds.values())
            lexeme = f"{reading.plain} {candidate.label.upos}" if total >= _FREQUENT_LEMMA else ""
            of_both = word_share, _share(kinds.get(of_label.kind, 0), total), lexeme
        else:
            of_both = word_share, "new", ""
        traits.append(of_label.traits + of_readings[id(reading)] + of_both)
        scores.append(-WEIGHT_SCALE * reading.weight)
        lemmas.append(reading.plain)
        if candidate.seen or candidate.cost < possible_cost:
            cases.add(of_label.case)
    likely, upos = _label_facts(candidates[0].label, shape), candidates[0].label.upos
    clues = (
        *(lower, lower[-2:], lower[-3:], shape),
        *likely.clues,
        " ".join(sorted(cases)),
        lemmas[0] if upos in ("VERB", "AUX") else "",
        lower if upos == "PUNCT" else likely.finite_verb,
    )
    return crf.word(clues, traits, scores, lemmas)


@lru_cache(maxsize=CACHED_LABELS)
def _label_facts(label: Label, shape: str) -> _LabelFacts:
    features, upos, kind = features_of(label), label.upos, kind_of(label)

    def values(*names: str) -> list[str]:
        return [n if features[n] == "Yes" else features[n] for n in names if n in features]

    word_class = " ".join([upos, *values("Case", "VerbForm", "Mood", "Connegative", "AdpType")])
    agreement = " ".join(values("Case", "Gender", "Number", "Person")) or upos
    whole = " ".join([upos, *values(*features)])
    is_finite = features.get("VerbForm") == "Fin"
    return _LabelFacts(
        traits=(upos, word_class, agreement, whole, kind, f"{shape} {upos}"),
        kind=kind,
        case=features.get("Case", upos),
        clues=(word_class, agreement),
        finite_verb=" ".join([upos, *values("Number", "Person", "Voice")]) if is_finite else "",
    )


def _lemma_traits(lexicon: Lexicon, lower: str, lemma: str, plain: str) -> tuple[str, ...]:
    kept = len(plain)
    while not lower.startswith(plain[:kept]):
        kept -= 1
    kinds = lexicon.kinds.get(plain)
    return (
        plain if kinds and sum(kinds.values()) >= _FREQUENT_LEMMA else "",
        f"-{lower[kept:]} +{plain[kept:]}",
        plain[-3:],
        _parts(lexicon, lemma) if COMPOUND_BOUNDARY in lemma else "",
        "known" if plain in lexicon.lemmas else _head(lexicon, plain),
    )


def _reading_traits(lexicon: Lexicon, shape: str, candidate: Candidate) -> tuple[str, ...]:
    reading = candidate.reading
    tags, first_tag, rarest, next_rarest, words = lexicon.labels.summary(reading.tags)
    source = "own lemma" if not reading.tags else "guess" if reading.guessed else "listed"
    weight = _WEIGHT_TRAITS[source][bisect(_WEIGHTS, reading.weight)]
    return (
        *(tags, first_tag, rarest, next_rarest, _count_range(words)),
        weight if candidate.analysed else "not analysed",
        f"{shape} {'a' if reading.lemma.islower() else 'A'} {source}",
        _count_range(lexicon.attested.get((reading.plain, first_tag), 0)),
    )


def _parts(lexicon: Lexicon, lemma: str) -> str:
    parts = lemma.lower().split(COMPOUND_BOUNDARY)
    new = len(set(parts) - lexicon.lemmas)
    return f"{len(parts)}, {new} new, shortest {min(_LONG_PART, *map(len, parts))}"


def _head(lexicon: Lexicon, plain: str) -> str:
    """The length and the commonest kind of the longest known lemma that ends this one."""
    known = lexicon.lemmas
    for size in range(min(len(plain) - 2, _LONGEST_HEAD), _SHORTEST_HEAD - 1, -1):
        if plain[-size:] in known:
            kinds = lexicon.kinds.get(plain[-size:])
            kind = max(kinds, key=kinds.__getitem__) if kinds else "untagged"
            return f"{min(size, _LONG_PART)} letters {kind}"
    return "new"


def _shape(form: str) -> str:
    """`Aa` for `Tamm`, `A-a` for `NATO-le`, `0.` for `12.`"""
    if form.isalpha() and form[1:].islower():
        return "Aa" if form[0].isupper() else "a"
    shape = ""
    for letter in form:
        if letter.isalpha():
            letter = "A" if letter.isupper() else "a"
        elif letter.isdigit():
            letter = "0"
        if not shape.endswith(letter):
            shape += letter
    return shape[:_SHAPE_LETTERS]


@lru_cache(maxsize=CACHED_LABELS)
def _share(count: int, total: int) -> str:
    share = f"{_range(100 * count / total, _PERCENTAGES)}%" if count else "none"
    return f"{share} of {_count_range(total)}"


@lru_cache(maxsize=CACHED_LABELS)
def _count_range(count: int) -> str:
    return _range(count, _COUNTS)


def _range(number: float, bounds: tuple[float, ...]) -> str:
    """The greatest bound that the number reaches."""
    place = bisect(bounds, number)
    return str(bounds[place - 1]) if place else "0"
