"""Measure a templates archive on a table; with a fourth column, its roots too.

Rows and a `Morphology` go in, and figures come out. For the row `gedele gedelku V;PFV;1 g-d-l`,
the best analysis of `gedelku` should have that lemma, those tags and the radicals g, d and l.
"""

from collections.abc import Sequence
from pathlib import Path

from fstrules.formats.table import Row
from fstrules.formats.transliteration import Transliteration
from fstrules.learners.templates.examples import root_column, split_root
from fstrules.lookup.morphology import Morphology
from fstrules.lookup.result import Result
from fstrules.scoring.figures import Figures, percentages
from fstrules.scoring.table import forms_by_cell, read_gold

# A right answer among so many is a near miss. It is as many as `analyze` shows by default.
_BEST_FEW = 5


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> Figures:
    return measure(read_gold(gold, morphology, encoding), morphology)


def measure(rows: Sequence[Row], morphology: Morphology) -> Figures:
    """Each row counts once. A word that fills several cells is right in only one of its rows."""
    script = Transliteration(morphology.archive.facts["transliteration"])
    answers = morphology.analyze_many((row.form for row in rows), _BEST_FEW)
    analysed = [_verdict(row, results, script) for row, results in zip(rows, answers, strict=True)]
    generated = [
        {"best_right": any(best.output in forms for best in morphology.generate(cell, 1))}
        for cell, forms in forms_by_cell(rows).items()
    ]
    return {
        "rows": len(rows),
        "analysis": percentages(analysed),
        "generation": {"cells": len(generated), **percentages(generated)},
    }


def fold_keys(row: Row) -> list[str]:
    """What two folds must not share: a root, however its radicals are separated, or a lemma."""
    return [f"root {''.join(split_root(root_column(row)))}", f"lemma {row.lemma}"]


def _verdict(row: Row, results: Sequence[Result], script: Transliteration) -> dict[str, bool]:
    def radicals(root: str | None) -> str:
        return "".join(split_root(script.romanize(root or "")))

    def has_tags(result: Result) -> bool:
        return sorted(result.tags) == sorted(row.tags)

    def has_root(result: Result) -> bool:
        return radicals(result.root) == radicals(root_column(row))

    best = results[:1]
    verdict = {
        "analysed": bool(results),
        "lemma_and_tags": any(result.lemma == row.lemma and has_tags(result) for result in best),
    }
    if root_column(row):
        both = [has_tags(result) and has_root(result) for result in results]
        verdict |= {
            "root": any(map(has_root, best)),
            "root_and_tags": any(both[:1]),
            f"root_and_tags_in_best_{_BEST_FEW}": any(both),
        }
    return verdict
