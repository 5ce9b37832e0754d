"""Analysis and generation with one archive."""

from __future__ import annotations

import importlib
import os
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any
from unicodedata import normalize

from fstrules.lookup.archive import Archive
from fstrules.lookup.query import Query
from fstrules.lookup.result import Result

BATCH_WORDS = 256
# The methods that add fields to their results, in a module of their name in this package.
_DETAILED_METHODS = ("templates", "memory", "weighed")


class Morphology:
    """An analyser and generator. It can be pickled, and shared between threads.

    `n` is the number of best results (0 is all), and `beam` the most that a result may weigh more
    than the best. `stems` works on bare stem variants. An input over a limit raises a warning.
    """

    def __init__(self, archive: Archive | str | os.PathLike[str]) -> None:
        self.archive = archive if isinstance(archive, Archive) else Archive(archive)

    def analyze(
        self, word: str, n: int = 5, beam: float | None = None, *, stems: bool = False
    ) -> list[Result]:
        """The analyses of a word, by weight and then by text."""
        query = make_query(self, "analyzer", stems, n, beam)
        return query.analyses([normalize("NFC", word)], _warn)[0]

    def analyze_many(
        self, words: Iterable[str], n: int = 5, beam: float | None = None, *, stems: bool = False
    ) -> Iterator[list[Result]]:
        """The analyses of each word in turn. Words are taken a batch at a time."""
        if isinstance(words, str):
            raise TypeError("analyze_many takes a sequence of words; for one word, use analyze")
        query, remaining = make_query(self, "analyzer", stems, n, beam), iter(words)
        batches = iter(lambda: [normalize("NFC", w) for w in islice(remaining, BATCH_WORDS)], [])
        return chain.from_iterable(query.analyses(batch, _warn) for batch in batches)

    def generate(
        self, analysis: str, n: int = 5, beam: float | None = None, *, stems: bool = False
    ) -> list[Result]:
        """The forms of `lemma+Tag+Tag`. A lemma alone gets the best form of each of its slots."""
        query = make_query(self, "generator", stems, n, beam)
        return query.forms([normalize("NFC", analysis)], _warn)[0]

    def search(
        self, key: str, text: str, n: int = 5, beam: float | None = None
    ) -> list[tuple[str, float, bool]]:
        """Output, weight and `guessed` in any key of the archive. Not part of the public API."""
        return [found[:3] for found in Query(self.archive, key, n, beam).search([text], _warn)[0]]

    def _details(self, word: str, analysis: str) -> dict[str, Any]:
        module = importlib.import_module(f"fstrules.lookup.{self.archive.method}")
        return dict(module.details(self, word, analysis))

    def __reduce__(self) -> tuple[Any, ...]:
        return Morphology, (self.archive.path,)

    def __repr__(self) -> str:
        return f"Morphology({self.archive.path!r})"


def make_query(
    morphology: Morphology, direction: str, stems: bool, n: int, beam: float | None
) -> Query:
    details = morphology._details if morphology.archive.method in _DETAILED_METHODS else None
    return Query(morphology.archive, f"stem_{direction}" if stems else direction, n, beam, details)


def _warn(_index: int, message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=5)
