"""What the context model sees of a word and of its candidates.

In: a token and its candidates. Out: the word's clues, such as its suffix, and each candidate's
traits, such as its case. A template pairs one clue of a nearby word with one trait, and each such
pair has a weight: after the word `ei`, the label `VERB Connegative` gains.

An empty string is a clue or trait that does not apply, and has no weights.
"""

from __future__ import annotations

from bisect import bisect
from enum import IntEnum
from functools import lru_cache
from os.path import commonprefix
from typing import NamedTuple

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.tagging._crf import Crf, Word
from fstrules.tagging.candidates import WEIGHT_SCALE, Candidate, Lexicon
from fstrules.tagging.files import Label
from fstrules.tagging.labels import features_of, kind_of
from fstrules.tagging.readings import Reading

CLUES = (
    "word",  # in lower case
    "suffix 2",
    "suffix 3",
    "shape",  # capitals, digits and punctuation
    "likely class",  # that of the first candidate
    "likely agreement",
    "possible cases",
    "verb",  # the lemma, if the first candidate is a verb
    "finite verb",  # its person and voice, if it is finite; a punctuation mark hides those beyond
)
TRAITS = (
    # Of the label.
    "UPOS",
    "class",  # UPOS with the case or the kind of verb form
    "agreement",  # case, number and person
    "label",
    "kind",
    # Of the reading.
    "lemma",
    "tags",
    "first tag",
    "rarest tag",
    "next rarest tag",
    "tags count",
    "parts",
    "weight",  # how far it is behind the analyser's best, and whether it is a guess
    "edit",  # the end of the word, and the end of the lemma in its place
    "lemma ending",
    "capitals",  # of the word and of the lemma
    "attested",  # forms of the lemma in untagged text
    "head",  # the number of parts, and whether a known lemma ends this one
    # Of both.
    "word count",
    "lemma count",
    "lemma and UPOS",
)


class Source(IntEnum):
    """Where a template finds its clue."""

    WORD = 0
    NEAREST_WORD = 1  # in the direction of the offset, the nearest that has the clue
    CANDIDATE = 2  # another trait of the same candidate
    PREVIOUS_CANDIDATE = 3


class Template(NamedTuple):
    source: Source
    offset: int
    clue: str
    trait: str

    @property
    def name(self) -> str:
        if self.source == Source.CANDIDATE and self.clue == self.trait:
            return self.trait
        if self.source == Source.NEAREST_WORD:
            return f"{self.clue} {'before' if self.offset < 0 else 'after'}, {self.trait}"
        if self.source == Source.PREVIOUS_CANDIDATE:
            return f"previous {self.clue}, {self.trait}"
        return f"{self.clue}{f' {self.offset:+}' if self.offset else ''}, {self.trait}"


def _pairs(source: Source, offsets: list[int], clue: str, *traits: str) -> list[Template]:
    return [Template(source, offset, clue, trait) for offset in offsets for trait in traits]


_ALONE = (
    "rarest tag",
    "next rarest tag",
    "tags count",
    "parts",
    "label",
    "weight",
    "edit",
    "attested",
    "head",
    "word count",
    "lemma count",
    "lemma and UPOS",
)
TEMPLATES = [
    *(Template(Source.CANDIDATE, 0, trait, trait) for trait in _ALONE),
    *_pairs(Source.CANDIDATE, [0], "tags", "label"),
    *_pairs(Source.CANDIDATE, [0], "first tag", "UPOS", "capitals"),
    *_pairs(Source.CANDIDATE, [0], "lemma", "agreement"),
    *_pairs(Source.CANDIDATE, [0], "lemma ending", "kind"),
    *_pairs(Source.CANDIDATE, [0], "edit", "class"),
    *_pairs(Source.CANDIDATE, [0], "capitals", "UPOS", "lemma count", "weight", "edit"),
    *_pairs(Source.CANDIDATE, [0], "lemma count", "UPOS", "attested"),
    *_pairs(Source.CANDIDATE, [0], "head", "UPOS"),
    *_pairs(Source.WORD, [0], "word", "class"),
    *_pairs(Source.WORD, [0], "suffix 2", "class"),
    *_pairs(Source.WORD, [0], "suffix 3", "class"),
    *_pairs(Source.WORD, [0], "shape", "kind"),
    *_pairs(Source.WORD, [-1, 1], "word", "class", "agreement", "lemma and UPOS"),
    *_pairs(Source.WORD, [-1, 1], "suffix 2", "class"),
    *_pairs(Source.WORD, [-1, 1], "shape", "capitals", "class"),
    *_pairs(Source.WORD, [-1, 1, 2], "possible cases", "agreement"),
    *_pairs(Source.WORD, [-2, 2], "word", "class"),
    *_pairs(Source.WORD, [-2, 2], "likely class", "class"),
    *_pairs(Source.WORD, [-2, 2], "likely agreement", "agreement"),
    *_pairs(Source.NEAREST_WORD, [-1, 1], "verb", "class"),
    *_pairs(Source.NEAREST_WORD, [-1, 1], "finite verb", "class", "agreement", "lemma and UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "UPOS", "UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "class", "class", "lemma and UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "agreement", "agreement"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "label", "label"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "lemma and UPOS", "class"),
]
TEMPLATE_NAMES = [template.name for template in TEMPLATES]

# Numbers are seen as the range that they fall in, so that each range can have its own weight.
_COUNTS = (1, 2, 3, 5, 10, 30, 100)
_WEIGHTS = (0.01, 0.5, 1, 2, 3, 4, 6, 8, 11)
_PERCENTAGES = (3, 10, 30, 60, 90, 100)
# Shorter ends of a lemma are too often words by chance.
_SHORTEST_HEAD = 4
# From this length on, an end is hardly ever a word by chance.
_LONG_HEAD = 7
# Longer ends are not looked for, which bounds the time for a long token.
_LONGEST_HEAD = 16
# A lemma that is rarer than this gets no weights of its own.
_FREQUENT_LEMMA = 3


def new_crf() -> Crf:
    numbered = [
        (
            source,
            offset,
            (CLUES if source < Source.CANDIDATE else TRAITS).index(clue),
            TRAITS.index(trait),
        )
        for source, offset, clue, trait in TEMPLATES
    ]
    return Crf(numbered, len(TRAITS))


def describe(crf: Crf, lexicon: Lexicon, form: str, candidates: list[Candidate]) -> Word:
    lower, shape = form.lower(), _shape(form)
    word_count = sum(candidate.seen for candidate in candidates)
    of_readings: dict[Reading, tuple[str, ...]] = {}
    traits, scores = [], []
    for _, lemma, label, reading, analysed, seen in candidates:
        if reading not in of_readings:
            of_readings[reading] = _reading_traits(lexicon, lower, shape, lemma, reading, analysed)
        of_label, of_reading = _label_traits(label), of_readings[reading]
        kinds = lexicon.kinds.get(lemma)
        of_both = (
            _share(seen, word_count),
            _share(kinds.get(of_label.kind, 0), sum(kinds.values())) if kinds else "new",
            f"{lemma} {label.upos}" if of_reading[0] else "",
        )
        traits.append(of_label + of_reading + of_both)
        scores.append(-WEIGHT_SCALE * reading.weight)
    lemmas = [candidate.lemma for candidate in candidates]
    return crf.word(_clues(lower, shape, candidates), traits, scores, lemmas)


def _clues(lower: str, shape: str, candidates: list[Candidate]) -> tuple[str, ...]:
    first = candidates[0]
    likely = _label_traits(first.label)
    close = (each for each in candidates if each.cost < first.cost + 2 or each.seen)
    cases = " ".join(sorted({_case(candidate.label) for candidate in close}))
    verb = first.lemma if likely.upos in ("VERB", "AUX") else ""
    finite = lower if likely.upos == "PUNCT" else _finite(first.label)
    return (
        lower,
        lower[-2:],
        lower[-3:],
        shape,
        likely.word_class,
        likely.agreement,
        cases,
        verb,
        finite,
    )


class _LabelTraits(NamedTuple):
    upos: str
    word_class: str
    agreement: str
    label: str
    kind: str


@lru_cache(maxsize=1 << 14)
def _label_traits(label: Label) -> _LabelTraits:
    features = features_of(label)

    def values(*names: str) -> list[str]:
        return [n if features[n] == "Yes" else features[n] for n in names if n in features]

    return _LabelTraits(
        label.upos,
        " ".join([label.upos, *values("Case", "VerbForm", "Mood", "Connegative", "AdpType")]),
        " ".join(values("Case", "Gender", "Number", "Person")) or label.upos,
        " ".join([label.upos, *values(*features)]),
        kind_of(label),
    )


@lru_cache(maxsize=1 << 14)
def _case(label: Label) -> str:
    return features_of(label).get("Case", label.upos)


@lru_cache(maxsize=1 << 14)
def _finite(label: Label) -> str:
    features = features_of(label)
    if features.get("VerbForm") != "Fin":
        return ""
    names = ("Number", "Person", "Voice")
    return " ".join([label.upos, *(features[name] for name in names if name in features)])


def _reading_traits(
    lexicon: Lexicon, lower: str, shape: str, lemma: str, reading: Reading, analysed: bool
) -> tuple[str, ...]:
    kept = len(lemma) if lower.startswith(lemma) else len(commonprefix([lower, lemma]))
    source = "as it is" if not reading.tags else "guess" if reading.guessed else "listed"
    kinds = lexicon.kinds.get(lemma)
    word_class = reading.tags[0] if reading.tags else ""
    rarest, next_rarest, words = lexicon.labels.summary(reading.tags)
    return (
        lemma if kinds and sum(kinds.values()) >= _FREQUENT_LEMMA else "",
        " ".join(reading.tags) or "none",
        word_class or "none",
        rarest,
        next_rarest,
        _range(words, _COUNTS),
        _parts(lexicon, reading.lemma),
        f"{source} {_range(reading.weight, _WEIGHTS)}" if analysed else "not analysed",
        f"-{lower[kept:]} +{lemma[kept:]}",
        lemma[-3:],
        f"{shape} {'a' if reading.lemma.islower() else 'A'} {source}",
        _range(lexicon.attested.get((lemma, word_class), 0), _COUNTS),
        f"{reading.lemma.count(COMPOUND_BOUNDARY) + 1} {_head(lexicon, lemma)}",
    )


def _parts(lexicon: Lexicon, lemma: str) -> str:
    if COMPOUND_BOUNDARY not in lemma:
        return ""
    parts = lemma.lower().split(COMPOUND_BOUNDARY)
    new = sum(part not in lexicon.lemmas for part in parts)
    return f"{len(parts)}, {new} new, shortest {min(5, *map(len, parts))}"


def _head(lexicon: Lexicon, lemma: str) -> str:
    known = lexicon.lemmas
    if lemma in known:
        return "known"
    for start in range(max(2, len(lemma) - _LONGEST_HEAD), len(lemma) - _SHORTEST_HEAD + 1):
        if lemma[start:] in known:
            head = lemma[start:]
            kinds = lexicon.kinds.get(head)
            kind = max(kinds, key=kinds.__getitem__) if kinds else "untagged"
            return f"{min(len(head), _LONG_HEAD)} letters {kind}"
    return "new"


def _shape(form: str) -> str:
    """`Aa` for `Tamm`, `A-a` for `NATO-le`, `0.` for `12.`"""
    if form.isalpha() and form.islower():
        return "a"
    shape = ""
    for letter in form[:30]:
        kind = (
            "A"
            if letter.isupper()
            else "a"
            if letter.isalpha()
            else "0"
            if letter.isdigit()
            else letter
        )
        if not shape.endswith(kind):
            shape += kind
    return shape[:4]


@lru_cache(maxsize=1 << 14)
def _share(count: int, total: int) -> str:
    if not count:
        return f"none of {_range(total, _COUNTS)}"
    return f"{_range(100 * count / total, _PERCENTAGES)}% of {_range(total, _COUNTS)}"


def _range(number: float, bounds: tuple[float, ...]) -> str:
    """The greatest bound that the number reaches."""
    place = bisect(bounds, number)
    return str(bounds[place - 1]) if place else "0"
