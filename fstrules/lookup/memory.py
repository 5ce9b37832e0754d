"""The fields that results of a memory grammar add."""

from typing import TYPE_CHECKING, Any

from fstrules.formats.segmentation import JOINER, read_analysis, word_class

if TYPE_CHECKING:
    from fstrules.lookup.morphology import Morphology


def details(morphology: "Morphology", word: str, analysis: str) -> dict[str, Any]:
    morphemes = read_analysis(analysis)
    head = word_class(morphemes, morphology.archive.facts.get("inflections", ()))
    return {
        "lemma": JOINER.join(text for text, _ in morphemes),
        "tags": [head] if head else [],
        "morphemes": [{"text": text, "class": label or None} for text, label in morphemes],
    }
