"""Learn from tables of lemma, form and tags."""

from collections import defaultdict
from collections.abc import Sequence

from fstrules.formats.table import Row
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.frequencies import CELLS_FILE, SHAPES_FILE
from fstrules.learn.options import LearnOptions
from fstrules.learn.sounds import sounds_text
from fstrules.learn.stems.bare_stems import are_bare_stems, bare_stem_files
from fstrules.learn.stems.paradigms.design import Cells
from fstrules.learn.stems.paradigms.learner import paradigm_files
from fstrules.learn.stems.priors import cells_text, shapes_text


def learn_tables(rows: Sequence[Row], options: LearnOptions) -> Grammar:
    cells = cells_of(rows)
    sounds = sounds_text(options.seed, (word for row in rows for word in (row.lemma, row.form)))
    learn = bare_stem_files if are_bare_stems(cells, options.seed) else paradigm_files
    files = learn(cells, sounds, options)
    lemmas = defaultdict(set)
    for row in rows:
        lemmas[row.tags[0]].add(row.lemma)
    counts = {";".join(tags): len(pairs) for tags, pairs in cells.items()}
    files[CELLS_FILE] = cells_text(dict(sorted(counts.items())))
    files[SHAPES_FILE] = shapes_text(lemmas)
    return Grammar.create("stems", files)


def cells_of(rows: Sequence[Row]) -> Cells:
    """The distinct pairs of lemma and form that each combination of tags has."""
    cells: dict[tuple[str, ...], dict[tuple[str, str], None]] = defaultdict(dict)
    for row in rows:
        cells[row.tags][row.lemma, row.form] = None
    return {tags: list(pairs) for tags, pairs in cells.items()}
