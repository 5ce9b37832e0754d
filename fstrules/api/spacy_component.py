"""The spaCy component `fstrules`: lemma, part of speech, tags and features for spaCy's own tokens.

spaCy finds it through an entry point, and imports this module for every pipeline that it makes.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, chain, groupby
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.parts_of_speech import IDS as PARTS_OF_SPEECH
from spacy.tokens import Doc, Token

from fstrules.api.loading import archive_path, load
from fstrules.formats.atomic import atomic_file
from fstrules.formats.conllu import UNSPECIFIED
from fstrules.formats.text import StrPath
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology
from fstrules.tagging.sentences import split_sentences
from fstrules.tagging.tagger import Tagger

ARCHIVE_FILE = "grammar.far"


@Language.factory(
    "fstrules",
    default_config={"grammar": "et", "relax": False, "lemmas": "grammar"},
    assigns=["token.lemma", "token.pos", "token.tag", "token.morph"],
)
def make_component(nlp: Language, name: str, grammar: str, relax: bool, lemmas: str) -> Component:
    return Component(grammar, relax, lemmas)


class Component:
    """A saved pipeline holds the archive itself, so it needs neither its grammar nor pynini."""

    def __init__(self, source: StrPath | bytes, relax: bool, lemmas: str) -> None:
        self._source, self._relax, self._lemmas = source, relax, lemmas

    @cached_property
    def _tagger(self) -> Tagger:
        """Loaded late, since `spacy.load` first names a grammar that may be gone."""
        source = self._source
        morphology = Morphology(Archive(source)) if isinstance(source, bytes) else load(source)
        return morphology.tagger(self._relax, self._lemmas)

    def __call__(self, doc: Doc) -> Doc:
        sentences = [[t for t in each if not t.is_space] for each in self._sentences(doc)]
        sentences = list(filter(None, sentences))
        tagged = self._tagger.tag([[token.text for token in each] for each in sentences])
        for token, analysis in zip(chain(*sentences), chain(*tagged), strict=True):
            token.lemma_ = analysis.lemma
            token.pos_ = analysis.upos if analysis.upos in PARTS_OF_SPEECH else ""
            token.tag_ = "" if analysis.xpos == UNSPECIFIED else analysis.xpos
            token.set_morph(analysis.feats)
        for token in doc:
            if token.is_space:
                token.lemma_, token.pos_, token.tag_ = token.text, "SPACE", "_SP"
        return doc

    def _sentences(self, doc: Doc) -> list[list[Token]]:
        """Those of an earlier component, or else those that `tag` would cut."""
        if doc.has_annotation("SENT_START"):
            return [list(sentence) for sentence in doc.sents]
        own = chain.from_iterable(split_sentences([doc.text], self._tagger.abbreviations))
        ends = list(accumulate(len("".join([s.gap_before, *s.forms, *s.gaps])) for s in own))
        return [list(each) for _, each in groupby(doc, lambda t: bisect_right(ends, t.idx))]

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        source = self._source
        return source if isinstance(source, bytes) else archive_path(source).read_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Component:
        return self._reading(data)

    def to_disk(self, path: StrPath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        with atomic_file(Path(path, ARCHIVE_FILE)) as draft:
            draft.write_bytes(self.to_bytes())

    def from_disk(self, path: StrPath, *, exclude: Iterable[str] = ()) -> Component:
        return self._reading(Path(path, ARCHIVE_FILE).absolute())

    def _reading(self, source: Path | bytes) -> Component:
        self._source = source
        vars(self).pop("_tagger", None)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Component, (self._source, self._relax, self._lemmas)
