"""Analysis and generation with one archive."""

from __future__ import annotations

import importlib
import os
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Any
from unicodedata import normalize

from fstrules.formats.far import FOREIGN_METHOD
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import RELAX_COST, Query
from fstrules.lookup.result import Details, Result

if TYPE_CHECKING:
    from fstrules.tagging.output import TaggedSentence
    from fstrules.tagging.tagger import Tagger

# Enough to make up for the call into the kernel, and few enough to answer a stream promptly.
BATCH_WORDS = 256
# The methods that add fields to their results, in a module of their name in this package.
_DETAILED_METHODS = ("templates", "memory", FOREIGN_METHOD)


class Morphology:
    """An analyser and generator. It can be pickled, and shared between threads.

    `n` is the number of best results (0 is all), and `beam` the most that a result may weigh more
    than the best. `stems` works on bare stem variants. `guess` is "always", "unknown" (only if
    there is no listed result) or "never". With `relax`, listed words are found without their
    diacritics too. An input over a limit raises a warning.
    """

    def __init__(self, archive: Archive | str | os.PathLike[str]) -> None:
        self.archive = archive if isinstance(archive, Archive) else Archive(archive)
        self._taggers: dict[tuple[bool, str], Tagger] = {}

    def analyze(
        self,
        word: str,
        n: int = 5,
        beam: float | None = None,
        *,
        stems: bool = False,
        guess: str = "always",
        relax: bool = False,
    ) -> list[Result]:
        """The analyses of a word, by weight and then by text."""
        query = make_query(self, "analyzer", stems, n, beam, guess, relax)
        return query.analyses([normalize("NFC", word)], _warn)[0]

    def analyze_many(
        self,
        words: Iterable[str],
        n: int = 5,
        beam: float | None = None,
        *,
        stems: bool = False,
        guess: str = "always",
        relax: bool = False,
    ) -> Iterator[list[Result]]:
        """The analyses of each word in turn. Words are taken a batch at a time."""
        if isinstance(words, str):
            raise TypeError("analyze_many takes a sequence of words; for one word, use analyze")
        query, remaining = make_query(self, "analyzer", stems, n, beam, guess, relax), iter(words)
        batches = iter(lambda: [normalize("NFC", w) for w in islice(remaining, BATCH_WORDS)], [])
        return chain.from_iterable(query.analyses(batch, _warn) for batch in batches)

    def generate(
        self,
        analysis: str,
        n: int = 5,
        beam: float | None = None,
        *,
        stems: bool = False,
        guess: str = "always",
    ) -> list[Result]:
        """The forms of `lemma+Tag+Tag`. A lemma alone gets the best form of each of its slots."""
        query = make_query(self, "generator", stems, n, beam, guess)
        return query.forms([normalize("NFC", analysis)], _warn)[0]

    def tag(
        self, text: str, *, relax: bool = False, lemmas: str = "grammar"
    ) -> list[TaggedSentence]:
        """The sentences of running text or CoNLL-U, each token with the analysis that fits it.

        With `lemmas="treebank"`, lemmas are spelled as in the corpus that trained the model.
        """
        from fstrules.tagging.output import tag_text

        if not isinstance(text, str):
            raise TypeError(f"tag takes a string of text, not {type(text).__name__}")
        return tag_text(self.tagger(relax, lemmas), text)

    def tagger(self, relax: bool = False, lemmas: str = "grammar") -> Tagger:
        """The context model, which is read on first use. Not part of the public API."""
        from fstrules.tagging.tagger import Tagger

        if (relax, lemmas) not in self._taggers:
            tagger = Tagger(self.archive, self.details(), relax=relax, lemmas=lemmas)
            self._taggers[relax, lemmas] = tagger
        return self._taggers[relax, lemmas]

    def search(
        self, key: str, text: str, n: int = 5, beam: float | None = None
    ) -> list[tuple[str, float, bool]]:
        """Output, weight and `guessed` in any key of the archive. Not part of the public API."""
        [results] = Query(self.archive, key, n, beam).search([text], _warn)
        return [(output, weight, guessed) for output, weight, guessed, _, _ in results]

    def details(self) -> Details | None:
        """What adds the method's own fields to a result, if any. Not part of the public API."""
        return self._details if self.archive.method in _DETAILED_METHODS else None

    def _details(self, word: str, analysis: str) -> dict[str, Any]:
        module = importlib.import_module(f"fstrules.lookup.{self.archive.method}")
        return dict(module.details(self, word, analysis))

    def __reduce__(self) -> tuple[Any, ...]:
        return Morphology, (self.archive.path,)

    def __repr__(self) -> str:
        return f"Morphology({self.archive.path!r})"


def make_query(
    morphology: Morphology,
    direction: str,
    stems: bool,
    n: int,
    beam: float | None,
    guess: str = "always",
    relax: bool = False,
) -> Query:
    """`direction` is "analyzer" or "generator"."""
    key = f"stem_{direction}" if stems else direction
    cost = RELAX_COST if relax else None
    return Query(morphology.archive, key, n, beam, morphology.details(), guess, cost)


def _warn(_index: int, message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=5)
