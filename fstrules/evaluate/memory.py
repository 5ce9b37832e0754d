"""Measure a segmenting archive, and beside it IB1-IG on the same training words."""

import random
import statistics
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from fstrules.evaluate.memory_scores import Figures, combine, score
from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Morpheme, Segmentation, read_analysis, read_segmentations
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.classes import find_inflections, join_ambiguous
from fstrules.grammar.memory.words import read_words
from fstrules.learn.memory.classifier import Mbma
from fstrules.learn.memory.instances import LetterClass, encode
from fstrules.learn.memory.learner import check_window, learn_from
from fstrules.learn.options import LearnOptions
from fstrules.lookup.morphology import Morphology

# The paper's estimate of the share of words in a text that the training words lack.
UNKNOWN_SHARE = 0.05
# How well training words are reproduced is measured on this many of them.
_REPRODUCTION_SAMPLE = 5000


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> Figures:
    words = join_ambiguous(read_segmentations(gold, encoding))
    return {"words": len(words), **_measure(words, morphology)}


def cross_validate(gold: Path, folds: int, window: int, encoding: str | None = None) -> Figures:
    """Learn, compile and measure `folds` times. All analyses of a word are in the same fold."""
    # Scoring a finished archive must work without pynini.
    from fstrules.compiler.archive import write_archive
    from fstrules.compiler.memory.build import build

    check_window(window)
    entries = read_segmentations(gold, encoding)
    words = sorted({entry.word for entry in entries})
    if not 2 <= folds <= len(words):
        raise FstrulesError(f"{len(words):,} words cannot be cut into {folds} folds", gold)
    random.Random(0).shuffle(words)
    fold_of = {word: place % folds for place, word in enumerate(words)}
    runs = []
    for fold in range(folds):
        with TemporaryDirectory() as folder:
            archive = Path(folder, "fold.far")
            grammar = learn_from([e for e in entries if fold_of[e.word] != fold], window)
            write_archive(replace(build(grammar), sources=dict(grammar.files)), archive)
            held_out = join_ambiguous(e for e in entries if fold_of[e.word] == fold)
            runs.append(_measure(held_out, Morphology(archive)))
    return {
        "words": len(join_ambiguous(entries)),
        "folds": folds,
        **combine(runs, statistics.fmean),
        "standard_deviation": combine(runs, statistics.stdev),
    }


def _measure(gold: Sequence[Segmentation], morphology: Morphology) -> Figures:
    grammar = Grammar(morphology.archive.sources())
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

    figures = {}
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


def _in_free_text(figures: list[float]) -> float:
    unknown, known = figures
    return UNKNOWN_SHARE * unknown + (1 - UNKNOWN_SHARE) * known
