"""Measure a templates archive on a table; with a fourth column, its roots too."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from fstrules.formats.table import read_table
from fstrules.formats.transliteration import Transliteration
from fstrules.learn.templates.examples import split_root
from fstrules.lookup.morphology import Morphology

_BEST = 5


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> dict[str, Any]:
    """Each row counts once. A word that fills several cells is right in only one of its rows."""
    rows = read_table(gold, encoding=encoding)
    script = Transliteration(morphology.archive.facts["transliteration"])

    def radicals(root: str | None) -> str:
        return "".join(split_root(script.romanize(root or "")))

    right: Counter[str] = Counter()
    rooted = 0
    forms = defaultdict(set)
    for row, results in zip(
        rows, morphology.analyze_many((r.form for r in rows), _BEST), strict=True
    ):
        analysis = "+".join((row.lemma, *row.tags))
        forms[analysis].add(row.form)
        right["analysed"] += bool(results)
        right["lemma_and_tags"] += any(result.output == analysis for result in results[:1])
        if row.extra and row.extra[0]:
            rooted += 1
            same_root = [radicals(result.root) == radicals(row.extra[0]) for result in results]
            both = [
                same and tuple(r.tags) == row.tags
                for same, r in zip(same_root, results, strict=True)
            ]
            right["root"] += any(same_root[:1])
            right["root_and_tags"] += any(both[:1])
            right[f"root_and_tags_in_best_{_BEST}"] += any(both)
    generated = sum(
        result.output in answers
        for analysis, answers in forms.items()
        for result in morphology.generate(analysis, 1)
    )
    return {
        "rows": len(rows),
        "analysis": {
            name: 100 * count / (rooted if name.startswith("root") else len(rows))
            for name, count in right.items()
        },
        "generation": {"cells": len(forms), "best_right": 100 * generated / len(forms)},
    }
