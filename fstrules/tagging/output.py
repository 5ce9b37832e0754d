"""A tagged sentence as CoNLL-U, as a Constraint Grammar stream, and as Python objects."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from fstrules.formats.conllu import UNSPECIFIED, Column
from fstrules.formats.decoding import CHUNK_BYTES
from fstrules.formats.spelling import bare_tag
from fstrules.tagging.documents import read_document, written_tokens
from fstrules.tagging.files import Label
from fstrules.tagging.labels import features_of
from fstrules.tagging.sentences import Sentence
from fstrules.tagging.tagger import Analysis, Tagger

# How Universal Dependencies writes white space in MISC.
_ESCAPES = {" ": "\\s", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_USUAL_GAPS = {" ": UNSPECIFIED, "": "SpaceAfter=No"}
_TEXT_COMMENT = re.compile(r"# *text *=")
_ID_COMMENT = re.compile(r"# *sent_id *=")
_GUESSED = "Guessed=Yes"
# Every Constraint Grammar ends a window at a full stop. After anything else, it must be told.
_END_OF_WINDOW = "<STREAMCMD:FLUSH>\n"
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
        for form, gap, (lemma, upos, xpos, feats, tags, _) in zip(
            sentence.forms, sentence.gaps, analyses, strict=True
        )
    )
    return TaggedSentence(tokens, _text(sentence))


def as_json(sentence: Sentence, analyses: list[Analysis], _number: int) -> str:
    tagged = as_objects(sentence, analyses)
    return _to_json({"text": tagged.text, "tokens": [token.as_dict() for token in tagged]}) + "\n"


def as_cg(sentence: Sentence, analyses: list[Analysis], _number: int) -> str:
    cohorts = (
        f'"<{form}>"\n\t"{analysis.lemma}" {" ".join(map(bare_tag, analysis.tags)) or "?"}\n'
        for form, analysis in zip(sentence.forms, analyses, strict=True)
    )
    end = "" if sentence.forms[-1:] in (["."], []) else _END_OF_WINDOW
    return "".join(cohorts).replace("\\", "\\\\") + end + "\n"


def as_conllu(sentence: Sentence, analyses: list[Analysis], number: int) -> str:
    """In NFC, which the format demands."""
    lines = _new_lines if sentence.lines is None else _filled_in
    return normalize("NFC", lines(sentence, analyses, number))


def _new_lines(sentence: Sentence, analyses: list[Analysis], number: int) -> str:
    misc = [_USUAL_GAPS.get(gap) or f"SpacesAfter={_escaped(gap)}" for gap in sentence.gaps]
    if sentence.gap_before:
        misc[0] = _with_item(misc[0], f"SpacesBefore={_escaped(sentence.gap_before)}")
    lines = [
        f"{place}\t{form}\t{lemma}\t{upos}\t{xpos}\t{feats}\t_\t_\t_\t"
        f"{_with_item(last, _GUESSED) if guessed else last}\n"
        for place, (form, (lemma, upos, xpos, feats, _, guessed), last) in enumerate(
            zip(sentence.forms, analyses, misc, strict=True), 1
        )
    ]
    return f"# sent_id = {number}\n# text = {_text(sentence)}\n{''.join(lines)}\n"


def _filled_in(sentence: Sentence, analyses: list[Analysis], number: int) -> str:
    """CoNLL-U as it came, but for the four columns that tagging fills, and the mark of a guess."""
    printed, remaining = [], iter(analyses)
    for line in sentence.lines or ():
        if isinstance(line, list):
            lemma, upos, xpos, feats, _, guessed = next(remaining)
            items = [item for item in line[Column.MISC].split("|") if item != _GUESSED]
            misc = "|".join(items) or UNSPECIFIED
            syntax = line[Column.HEAD : Column.MISC]
            cells = [*line[: Column.LEMMA], lemma, upos, xpos, feats, *syntax]
            line = "\t".join([*cells, _with_item(misc, _GUESSED) if guessed else misc])
        printed.append(line)
    comments = [line for line in printed if line.startswith("#")]
    if analyses and not any(map(_TEXT_COMMENT.match, comments)):
        printed.insert(len(comments), f"# text = {_text(sentence)}")
    if analyses and not any(map(_ID_COMMENT.match, comments)):
        # Comments that open a document or a paragraph come first.
        printed.insert(sum(line.startswith("# new") for line in comments), f"# sent_id = {number}")
    return "\n".join([*printed, "", ""])


def _with_item(misc: str, item: str) -> str:
    return item if misc == UNSPECIFIED else f"{misc}|{item}"


def _text(sentence: Sentence) -> str:
    """On one line, with one space for each gap."""
    forms, gaps = written_tokens(sentence)
    return "".join(
        [form + " " if gap else form for form, gap in zip(forms, gaps, strict=True)]
    ).rstrip(" ")


def _escaped(gap: str) -> str:
    return "".join(_ESCAPES.get(letter) or f"\\u{ord(letter):04X}" for letter in gap)
