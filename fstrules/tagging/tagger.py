"""Choose one analysis for each token of a sentence.

In: sentences of tokens. Out: their lemmas and labels. In `Koer magas laua all`, the context model
takes `all` for a postposition, since a genitive comes before it. Without a model, each token gets
its best reading.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fstrules.formats.conllu import UNSPECIFIED
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import FOREIGN_METHOD
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import visible
from fstrules.lookup.result import Details
from fstrules.tagging import files
from fstrules.tagging._crf import Word
from fstrules.tagging.candidates import Candidate, Lexicon
from fstrules.tagging.features import describe
from fstrules.tagging.files import Label
from fstrules.tagging.readings import Analyser, as_looked_up
from fstrules.tagging.respelling import Respeller
from fstrules.tagging.sentences import TOKENS_FILE, Abbreviations, read_abbreviations
from fstrules.tagging.templates import TEMPLATE_NAMES, new_crf
from fstrules.tagging.tokens import is_symbol
from fstrules.tagging.treebank_lemmas import TreebankSpeller

# Text repeats itself, so what is worked out for a word is kept. This many take about 200 MB.
REMEMBERED_WORDS = 80_000
# A long token takes room by its length, and counts as a word for so many letters.
LETTERS_OF_A_WORD = 10
# How lemmas may be spelled.
LEMMA_SPELLINGS = ("grammar", "treebank")

_NO_LABEL = Label(UNSPECIFIED, UNSPECIFIED)


class Analysis(NamedTuple):
    """Four columns of CoNLL-U, and the analyser's own tags, which `xpos` joins."""

    lemma: str
    upos: str
    xpos: str
    feats: str
    tags: tuple[str, ...]
    # Neither a list nor the model's corpus has the word with this lemma.
    guessed: bool = False


class _Token(NamedTuple):
    """What is worked out once for a distinct token."""

    # The token as it is looked up.
    form: str
    word: Word
    candidates: list[Candidate]
    # By the place of the candidate, for those that have been chosen.
    analyses: dict[int, Analysis]


class Tagger:
    def __init__(
        self,
        archive: Archive,
        details: Details | None,
        sources: dict[str, str] | None = None,
        *,
        relax: bool = False,
        lemmas: str = "grammar",
    ) -> None:
        """`sources` are the files of the model and of tokens, by default the archive's own."""
        if lemmas not in LEMMA_SPELLINGS:
            raise ValueError(f"lemmas must be one of {', '.join(LEMMA_SPELLINGS)}, not {lemmas!r}")
        sources = archive.sources() if sources is None else sources
        self.has_model = files.WEIGHTS_FILE in sources
        # The model was learned without the corpus's weights. They add nothing to a grammar's own,
        # but a foreign analyser often has no others.
        unweighed = self.has_model and archive.method != FOREIGN_METHOD
        self._analyser = Analyser(archive, details, unweighed)
        self._lexicon = Lexicon(
            files.read_words(sources),
            files.read_lemmas(sources),
        )
        self._respeller = Respeller(archive, self._lexicon.times_seen) if relax else None
        self._speller = self._treebank_speller(archive, sources) if lemmas == "treebank" else None
        self._crf = new_crf()
        for weight in files.read_weights(sources, TEMPLATE_NAMES):
            self._crf.set_weight(*weight)
        self._tokens: dict[str, _Token] = {}
        self._remembered_letters = 0
        if TOKENS_FILE in sources:
            self.abbreviations = read_abbreviations(sources[TOKENS_FILE])
        else:
            dotted = (form[:-1] for form in self._lexicon.words if form.endswith("."))
            self.abbreviations = Abbreviations(final=frozenset(filter(str.isalpha, dotted)))

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Analysis]]:
        if self._respeller:
            sentences = list(map(self._respeller.respelled, sentences))
        distinct = {token for sentence in sentences for token in sentence}
        if not self.has_model:
            best = self._best_readings(list(distinct))
            return [[best[token] for token in sentence] for sentence in sentences]
        known, tagged = self._prepared(distinct), []
        for sentence in sentences:
            tokens = [known[token] for token in sentence]
            places = self._crf.choose([token.word for token in tokens])
            tagged.append(
                [
                    token.analyses.get(place) or self._chosen(token, place)
                    for token, place in zip(tokens, places, strict=True)
                ]
            )
        return tagged

    def _treebank_speller(self, archive: Archive, sources: dict[str, str]) -> TreebankSpeller:
        if files.SPELLINGS_FILE not in sources:
            cause = "it has learned no treebank's lemmas; compile or weigh it with a CoNLL-U corpus"
            raise FstrulesError(cause, archive.path)
        entries = (entry for each in self._lexicon.words.values() for entry, _ in each)
        lemmas = {(entry.lemma.lower(), entry.label.upos): None for entry in entries}
        return TreebankSpeller(files.read_spellings(sources), lemmas)

    def _best_readings(self, tokens: list[str]) -> dict[str, Analysis]:
        best = {}
        for token, readings in zip(tokens, self._analyser.readings(tokens), strict=True):
            if readings and not is_symbol(token):
                lemma, tags, guessed = readings[0].lemma, readings[0].tags, readings[0].guessed
            else:
                lemma, tags, guessed = visible(token), (), False
            best[token] = _analysis(lemma, tags, _NO_LABEL, guessed)
        return best

    def _prepared(self, tokens: set[str]) -> dict[str, _Token]:
        if max(len(self._tokens), self._remembered_letters // LETTERS_OF_A_WORD) > REMEMBERED_WORDS:
            # A new dictionary, since another thread may be reading the old one.
            self._tokens, self._remembered_letters = {}, 0
        known, lexicon = self._tokens, self._lexicon
        new = [token for token in tokens if token not in known]
        self._remembered_letters += sum(map(len, new))
        for token, readings in zip(new, self._analyser.readings(new), strict=True):
            form = as_looked_up(token)
            candidates = lexicon.candidates(form, readings)
            word = describe(self._crf, lexicon, form, candidates)
            known[token] = _Token(form, word, candidates, {})
        return known

    def _chosen(self, token: _Token, place: int) -> Analysis:
        candidate = token.candidates[place]
        lemma = self._lexicon.spelling(token.form, candidate)
        if self._speller and not is_symbol(token.form):
            lemma = self._speller.spelled(lemma, candidate.label.upos)
        guessed = candidate.reading.guessed and not candidate.seen
        token.analyses[place] = _analysis(lemma, candidate.reading.tags, candidate.label, guessed)
        return token.analyses[place]


def _analysis(lemma: str, tags: tuple[str, ...], label: Label, guessed: bool) -> Analysis:
    # A column of CoNLL-U is never empty, and XPOS may hold no space.
    xpos = "_".join("+".join(tags).split()) or UNSPECIFIED
    lemma = " ".join(lemma.split()) or UNSPECIFIED
    # A number or a punctuation mark is told by its signs, which is no guess.
    guessed = guessed and any(map(str.isalpha, lemma))
    return Analysis(lemma, label.upos, xpos, label.feats, tags, guessed)
