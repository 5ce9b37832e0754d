"""The lemma and tags of a foreign analyser's reading."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from fstrules.formats.spelling import Spelling
from fstrules.formats.symbols import COMPOUND_BOUNDARY

if TYPE_CHECKING:
    from fstrules.lookup.morphology import Morphology

_spelling = lru_cache(maxsize=8)(Spelling)


def details(morphology: Morphology, word: str, analysis: str) -> dict[str, Any]:
    facts = morphology.archive.facts
    boundary = facts.get("boundary", COMPOUND_BOUNDARY)
    reading = _spelling(tuple(facts.get("tags", ())), boundary).read(analysis)
    return {
        "lemma": COMPOUND_BOUNDARY.join(reading.lemmas),
        # A symbol such as [WORD_ID= only opens a field.
        "tags": [tag.removeprefix("+") for tag in reading.tags if not tag.endswith("=")],
    }
