"""Choose the measures that suit a grammar and a gold file, and for folds also the learner."""

from collections.abc import Iterator
from pathlib import Path

from fstrules.api.sources import compiled_in_memory, opened, read_seed
from fstrules.formats.conllu import is_conllu
from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.formats.segmentation import read_segmentations
from fstrules.formats.table import read_table, refuse_running_text
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.learners.memory import learner as memory_learner
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.learner import learn_rows, read_rows
from fstrules.learners.templates import learner as templates_learner
from fstrules.learners.templates.examples import examples_of, has_roots
from fstrules.lookup.morphology import Morphology
from fstrules.scoring import memory, table, templates, text
from fstrules.scoring.figures import Figures
from fstrules.scoring.folds import split, summary

# The methods with figures of their own. Any other archive is scored as a plain table.
_MEASURES = {"templates": templates.evaluate, "memory": memory.evaluate}


def evaluate(
    gold: StrPath,
    grammar: StrPath | Grammar | Morphology | None = None,
    *,
    folds: int | None = None,
    sounds: StrPath | None = None,
    window: int = LearnOptions.window,
    encoding: str | None = None,
) -> Figures:
    """Score a grammar on a table, a CoNLL-U file or segmented words. The default grammar is `et`.

    With `folds` there is no grammar: that many are learned from `gold` itself, with `sounds` and
    `window` as in `learn`, and each is scored on what it has not seen. The result is a dictionary
    of percentages and counts, as `fstrules evaluate -f json` prints it.
    """
    is_text = is_conllu(gold, encoding=encoding)
    if not is_text:
        refuse_running_text(gold, encoding)
    if folds is not None:
        if grammar is not None:
            raise FstrulesError("give either a grammar or folds, which learns its own grammars")
        return _cross_validate(Path(gold), folds, sounds, window, encoding)
    if sounds is not None:
        raise FstrulesError("sounds goes with folds; a grammar has its own sounds")
    morphology = opened("et" if grammar is None else grammar)
    measure = text.evaluate if is_text else _MEASURES.get(morphology.archive.method, table.evaluate)
    return measure(Path(gold), morphology, encoding)


def _cross_validate(
    path: Path, folds: int, sounds: StrPath | None, window: int, encoding: str | None
) -> Figures:
    """Learn `folds` times, by the method that suits the file, and score on what was held out."""
    if is_conllu(path, encoding=encoding):
        raise FstrulesError("folds are cut from a table or segmented words, not CoNLL-U", path)
    seed = None if sounds is None else read_seed(sounds, encoding)
    options = LearnOptions(seed=seed, encoding=encoding, window=window)
    if memory.is_segmented(path, encoding):
        return summary(list(_memory_runs(path, folds, options)))
    if has_roots(read_table(path, encoding=encoding), seed):
        notice("the fourth column holds roots, so the templates method is measured", path)
        return summary(list(_templates_runs(path, folds, options)))
    return summary(list(_stems_runs(path, folds, options)))


def _stems_runs(path: Path, folds: int, options: LearnOptions) -> Iterator[Figures]:
    rows = [row for row in read_rows(path, options.encoding) if row.form]
    for fold in split(rows, folds, table.fold_keys, "lemmas", path):
        grammar = learn_rows(fold.training, options)
        yield table.measure(fold.held_out, compiled_in_memory(grammar))


def _templates_runs(path: Path, folds: int, options: LearnOptions) -> Iterator[Figures]:
    rows = read_table(path, encoding=options.encoding)
    for fold in split(rows, folds, templates.fold_keys, "roots", path):
        grammar = templates_learner.learn_from(examples_of(fold.training, path), options)
        yield templates.measure(fold.held_out, compiled_in_memory(grammar))


def _memory_runs(path: Path, folds: int, options: LearnOptions) -> Iterator[Figures]:
    window = memory_learner.check_window(options.window)
    words = read_segmentations(path, options.encoding)
    for fold in split(words, folds, lambda entry: [entry.word], "words", path):
        grammar = memory_learner.learn_from(fold.training, window)
        yield memory.measure(fold.held_out, compiled_in_memory(grammar))
