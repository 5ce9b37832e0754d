"""Measure a segmenting archive, and beside it IB1-IG on the same training words.

Segmented words and a `Morphology` go in. Out come the figures of `memory_scores`, under `archive`
for the transducer and under `ib1_ig` for the paper's classifier.
"""

from collections.abc import Sequence
from pathlib import Path

from fstrules.formats.notice import notice
from fstrules.formats.segmentation import (
    Morpheme,
    Segmentation,
    alternatives,
    read_analysis,
    read_segmentations,
)
from fstrules.formats.sheets import read_sheets
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.classes import find_inflections, join_ambiguous
from fstrules.grammar.memory.lexicon import read_lexicon
from fstrules.grammar.memory.words import read_words
from fstrules.learners.memory.classifier import Mbma
from fstrules.learners.memory.instances import LetterClass, encode
from fstrules.learners.memory.learner import check_window
from fstrules.learners.options import LearnOptions
from fstrules.lookup.morphology import Morphology
from fstrules.scoring.figures import Figures, combine
from fstrules.scoring.memory_scores import score

# The paper's estimate of the share of words in a text that the training words lack.
UNKNOWN_SHARE = 0.05
# How well training words are reproduced is measured on this many of them.
_REPRODUCTION_SAMPLE = 5000


def is_segmented(path: Path, encoding: str | None) -> bool:
    """Whether a file holds segmented words, which a table of forms never does."""
    sheets = read_sheets(path, 2, encoding)
    return any("@@" in cell for sheet in sheets for _, cells in sheet.rows for cell in cells)


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> Figures:
    words = read_segmentations(gold, encoding)
    _note_unknown_classes(words, gold, Grammar(morphology.archive.sources()))
    return measure(words, morphology)


def measure(words: Sequence[Segmentation], morphology: Morphology) -> Figures:
    gold, grammar = join_ambiguous(words), Grammar(morphology.archive.sources())
    training = join_ambiguous(read_words(grammar))
    inflections = set(find_inflections(training or gold))
    sample = training[:: len(training) // _REPRODUCTION_SAMPLE + 1]

    def best_analyses(words: Sequence[str]) -> list[list[LetterClass]]:
        return [
            encode(word, read_analysis(results[0].output) if results else (Morpheme(word),))
            for word, results in zip(words, morphology.analyze_many(words, n=1), strict=True)
        ]

    systems = {"archive": best_analyses}
    if training:
        window = check_window(grammar.settings.get("window", LearnOptions.window))
        systems["ib1_ig"] = Mbma(training, window).classify

    figures: Figures = {"words": len(gold)}
    for name, classify in systems.items():
        runs = [
            score(entries, classify([entry.word for entry in entries]), inflections)
            for entries in (gold, sample)
            if entries
        ]
        figures[name] = dict(runs[0])
        if sample:
            figures[name]["free_text_estimate"] = combine(runs, _in_free_text)
    return figures


def _note_unknown_classes(words: Sequence[Segmentation], path: Path, grammar: Grammar) -> None:
    """Say so if the figures are low because file and grammar name their classes differently."""
    known = {morpheme.label for morpheme in read_lexicon(grammar).counts}

    def unknown(entry: Segmentation) -> list[str]:
        labels = (morpheme.label for morpheme in entry.analysis)
        return [label for label in labels if label and known.isdisjoint(alternatives(label))]

    if affected := list(filter(unknown, words)):
        notice(
            f"{len(affected):,} of {len(words):,} rows have classes that are unknown to the "
            f"grammar; here: {unknown(affected[0])[0]}",
            path,
            affected[0].line,
        )


def _in_free_text(figures: list[float]) -> float:
    unknown, known = figures
    return UNKNOWN_SHARE * unknown + (1 - UNKNOWN_SHARE) * known
