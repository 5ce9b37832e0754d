"""The lemma and tags of a foreign analyser's reading."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from fstrules.formats.spelling import bare_tag, details_as_written

if TYPE_CHECKING:
    from fstrules.lookup.morphology import Morphology

_APERTIUM_JOINT = re.compile(r"(?<=>)\+")
_APERTIUM_TAG = re.compile(r"<([^<>]+)>")


def details(morphology: Morphology, word: str, analysis: str) -> dict[str, Any]:
    found = details_as_written(morphology.archive.facts, word, analysis)
    return found | {"tags": list(map(bare_tag, found["tags"]))}


def joined_words(analysis: str) -> list[tuple[str, list[str]]]:
    """The lemma and tags of each word that Apertium joins, as in `zu<pr>+der<det>`; else none."""
    parts = _APERTIUM_JOINT.split(analysis)
    words = [(_APERTIUM_TAG.sub("", part), _APERTIUM_TAG.findall(part)) for part in parts]
    return words if len(words) > 1 and all(lemma and tags for lemma, tags in words) else []
