"""Generation and analysis, scored on a table of lemma, form and tags."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fstrules.formats.table import read_table
from fstrules.grammar.stems.lexicon import plain
from fstrules.lookup.morphology import Morphology

BEST_FEW = 3
# Enough readings to hold the best few lemmas, each of which may have many sets of tags.
READINGS = 40


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> dict[str, Any]:
    """A cell or a form may have several right answers, and any of them counts."""
    cells: dict[tuple[str, tuple[str, ...]], set[str]] = defaultdict(set)
    readings: dict[str, set[tuple[str, tuple[str, ...]]]] = defaultdict(set)
    for row in read_table(gold, encoding=encoding):
        cells[row.lemma, row.tags].add(row.form)
        readings[row.form].add((plain(row.lemma), tuple(sorted(row.tags))))
    slots = morphology.archive.slots
    stems = {tags for _, tags in cells} <= set(map(tuple, slots.get("stem_generator", ())))

    generated, analysed = [], []
    for (lemma, tags), forms in cells.items():
        results = morphology.generate("+".join((lemma, *tags)), BEST_FEW, stems=stems)
        right = [result.output in forms for result in results]
        generated.append((any(right[:1]), any(right), not results))
    many = morphology.analyze_many(readings, READINGS, stems=stems)
    for wanted, results in zip(readings.values(), many, strict=True):
        lemmas = list(dict.fromkeys(plain(result.lemma) for result in results))[:BEST_FEW]
        right = [lemma in dict(wanted) for lemma in lemmas]
        whole = [(plain(each.lemma), tuple(sorted(each.tags))) in wanted for each in results[:1]]
        analysed.append((any(right[:1]), any(right), any(whole), not results))
    generation = ["best_right", "right_in_best_3", "no_result"]
    analysis = ["best_lemma_right", "lemma_in_best_3", "best_lemma_and_tags_right", "no_result"]
    return {
        "generation": {"cells": len(cells), **percentages(generation, generated)},
        "analysis": {"forms": len(readings), **percentages(analysis, analysed)},
    }


def percentages(names: Sequence[str], rows: Sequence[Sequence[bool]]) -> dict[str, float]:
    columns = zip(names, zip(*rows, strict=True), strict=True)
    return {name: 100 * sum(column) / len(rows) for name, column in columns}
