"""Which clues are paired with which traits. Each pair of their values has a weight.

The template `word -1, class` pairs the previous word with a candidate's class, so that after `ei`
the class `VERB Fin Ind Connegative` can gain. features.py works the values out.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from fstrules.tagging._crf import Crf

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
    "agreement",  # case, gender, number and person
    "label",
    "kind",  # UPOS with the features that all forms of a lemma share
    "shape and UPOS",
    # Of the lemma.
    "lemma",  # if it is frequent
    "edit",  # the end of the word, and the end of the lemma in its place
    "lemma ending",
    "parts",  # of a compound: how many, how many are new, and the length of the shortest
    "head",  # whether the lemma is known, or else ends in one that is
    # Of the analyser's tags.
    "tags",
    "first tag",
    "rarest tag",
    "next rarest tag",
    "tags count",
    # Of the reading.
    "weight",  # how far it is behind the analyser's best, and whether it is a guess
    "capitals",  # of the word and of the lemma
    "attested",  # how many forms of the lemma the untagged text had
    # Of lemma and label together.
    "word count",  # their share among the corpus's tokens of this word
    "lemma count",  # the kind's share among the corpus's tokens of this lemma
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
    *_pairs(Source.WORD, [-1, 1], "shape", "shape and UPOS", "class"),
    *_pairs(Source.WORD, [-1, 1, 2], "possible cases", "agreement"),
    *_pairs(Source.WORD, [-2, 2], "word", "class"),
    *_pairs(Source.WORD, [-2, 2], "likely class", "class"),
    *_pairs(Source.WORD, [-2, 2], "likely agreement", "agreement"),
    *_pairs(Source.NEAREST_WORD, [-1, 1], "verb", "class"),
    *_pairs(Source.NEAREST_WORD, [-1, 1], "finite verb", "class", "agreement", "lemma and UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "UPOS", "UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "shape and UPOS", "shape and UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "class", "class", "lemma and UPOS"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "agreement", "agreement"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "label", "label"),
    *_pairs(Source.PREVIOUS_CANDIDATE, [0], "lemma and UPOS", "class"),
]
TEMPLATE_NAMES = [template.name for template in TEMPLATES]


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
