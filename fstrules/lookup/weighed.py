"""The lemma and tags of a foreign analyser's reading."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from fstrules.formats.spelling import Spelling, bare_tag, boundary_of
from fstrules.formats.symbols import COMPOUND_BOUNDARY

if TYPE_CHECKING:
    from fstrules.lookup.morphology import Morphology

_APERTIUM_JOINT = re.compile(r"(?<=>)\+")
_APERTIUM_TAG = re.compile(r"<([^<>]+)>")


@lru_cache(maxsize=8)
def _spelling(tags: tuple[str, ...], boundary: str) -> Spelling:
    return Spelling(tags, boundary_of(tags, boundary))


def details(morphology: Morphology, word: str, analysis: str) -> dict[str, Any]:
    found = details_as_written(morphology.archive.facts, word, analysis)
    return found | {"tags": list(map(bare_tag, found["tags"]))}


def details_as_written(facts: Mapping[str, Any], _word: str, analysis: str) -> dict[str, Any]:
    """Tags keep any angle brackets."""
    spelling = _spelling(tuple(facts.get("tags", ())), facts.get("boundary", COMPOUND_BOUNDARY))
    reading = spelling.read(analysis)
    return {
        "lemma": COMPOUND_BOUNDARY.join(reading.lemmas),
        # A symbol such as [WORD_ID= only opens a field.
        "tags": [tag.removeprefix("+") for tag in reading.tags if not tag.endswith("=")],
    }


def joined_words(analysis: str) -> list[tuple[str, list[str]]]:
    """The lemma and tags of each word that Apertium joins, as in `zu<pr>+der<det>`; else none."""
    parts = _APERTIUM_JOINT.split(analysis)
    words = [(_APERTIUM_TAG.sub("", part), _APERTIUM_TAG.findall(part)) for part in parts]
    return words if len(words) > 1 and all(lemma and tags for lemma, tags in words) else []
