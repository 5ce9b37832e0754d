"""A tagged sentence as CoNLL-U, as a Constraint Grammar stream, and as Python objects."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fstrules.formats.conllu import UNSPECIFIED, Column
from fstrules.formats.decoding import CHUNK_BYTES
from fstrules.tagging.documents import read_document, written_tokens
from fstrules.tagging.files import Label
from fstrules.tagging.labels import features_of
from fstrules.tagging.sentences import Sentence
from fstrules.tagging.tagger import Analysis, Tagger

# How Universal Dependencies writes white space in MISC.
_ESCAPES = {" ": "\\s", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_USUAL_GAPS = {" ": UNSPECIFIED, "": "SpaceAfter=No"}
_TEXT_COMMENT = re.compile(r"# *text *=")
_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


@dataclass(frozen=True, slots=True)
class TaggedToken:
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: dict[str, str]
    # The analyser's own tags, which `xpos` joins.
    tags: list[str]
    # The white space after the token; empty where CoNLL-U says SpaceAfter=No.
    space_after: str

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__}


class TaggedSentence(list[TaggedToken]):
    """A list of tokens, with the sentence's `text`."""

    def __init__(self, tokens: Iterable[TaggedToken] = (), text: str = "") -> None:
        super().__init__(tokens)
        self.text = text


def tag_text(tagger: Tagger, text: str) -> list[TaggedSentence]:
    pieces = (text[start : start + CHUNK_BYTES] for start in range(0, len(text), CHUNK_BYTES))
    tagged: list[TaggedSentence] = []
    for sentences in read_document(pieces, tagger.abbreviations):
        tagged += map(as_objects, sentences, tagger.tag([each.forms for each in sentences]))
    return [sentence for sentence in tagged if sentence]


def as_objects(sentence: Sentence, analyses: list[Analysis]) -> TaggedSentence:
    tokens = (
        TaggedToken(form, lemma, upos, xpos, features_of(Label(upos, feats)), list(tags), gap)
        for form, gap, (lemma, upos, xpos, feats, tags) in zip(
            sentence.forms, sentence.gaps, analyses, strict=True
        )
    )
    return TaggedSentence(tokens, _text(sentence))


def as_json(sentence: Sentence, analyses: list[Analysis], _number: int) -> str:
    tagged = as_objects(sentence, analyses)
    return _to_json({"text": tagged.text, "tokens": [token.as_dict() for token in tagged]}) + "\n"


def as_cg(sentence: Sentence, analyses: list[Analysis], _number: int) -> str:
    cohorts = (
        f'"<{form}>"\n\t"{analysis.lemma}" {" ".join(analysis.tags) or "?"}\n'
        for form, analysis in zip(sentence.forms, analyses, strict=True)
    )
    return "".join(cohorts).replace("\\", "\\\\") + "\n"


def as_conllu(sentence: Sentence, analyses: list[Analysis], number: int) -> str:
    if sentence.lines is not None:
        return _filled_in(sentence, sentence.lines, analyses)
    misc = [_USUAL_GAPS.get(gap) or f"SpacesAfter={_escaped(gap)}" for gap in sentence.gaps]
    if sentence.gap_before:
        before = f"SpacesBefore={_escaped(sentence.gap_before)}"
        misc[0] = before if misc[0] == UNSPECIFIED else f"{misc[0]}|{before}"
    lines = [
        f"{place}\t{form}\t{lemma}\t{upos}\t{xpos}\t{feats}\t_\t_\t_\t{last}\n"
        for place, (form, (lemma, upos, xpos, feats, _), last) in enumerate(
            zip(sentence.forms, analyses, misc, strict=True), 1
        )
    ]
    return f"# sent_id = {number}\n# text = {_text(sentence)}\n{''.join(lines)}\n"


def _filled_in(sentence: Sentence, lines: list[str | list[str]], analyses: list[Analysis]) -> str:
    """CoNLL-U as it came, but for the four columns that tagging fills."""
    printed, remaining = [], iter(analyses)
    for line in lines:
        if isinstance(line, list):
            lemma, upos, xpos, feats, _ = next(remaining)
            line = "\t".join(
                [*line[: Column.LEMMA], lemma, upos, xpos, feats, *line[Column.HEAD :]]
            )
        printed.append(line)
    comments = [line for line in printed if line.startswith("#")]
    if analyses and not any(map(_TEXT_COMMENT.match, comments)):
        printed.insert(len(comments), f"# text = {_text(sentence)}")
    return "\n".join([*printed, "", ""])


def _text(sentence: Sentence) -> str:
    """On one line, with one space for each gap."""
    forms, gaps = written_tokens(sentence)
    return "".join(
        [form + " " if gap else form for form, gap in zip(forms, gaps, strict=True)]
    ).rstrip(" ")


def _escaped(gap: str) -> str:
    return "".join(_ESCAPES.get(letter) or f"\\u{ord(letter):04X}" for letter in gap)
