"""Generation and analysis, scored on a table of lemma, form and tags.

Rows and a `Morphology` go in, and figures come out. The row `sepp sepale N;Sg;All` asks two
things: that `sepp+N+Sg+All` generates `sepale`, and that `sepale` is analysed so.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from fstrules.formats.notice import notice
from fstrules.formats.table import Row, read_table
from fstrules.grammar.stems.lexicon import plain
from fstrules.lookup.morphology import Morphology
from fstrules.lookup.paradigm import spell
from fstrules.scoring.figures import Figures, percentages

# A right answer among so many is a near miss.
BEST_FEW = 3
# Enough readings to hold the best few lemmas, each of which may have many sets of tags.
READINGS = 40


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> Figures:
    return measure(read_gold(gold, morphology, encoding), morphology)


def read_gold(path: Path, morphology: Morphology, encoding: str | None) -> list[Row]:
    rows = read_table(path, encoding=encoding)
    _note_unknown_tags(rows, path, morphology)
    return rows


def measure(rows: Sequence[Row], morphology: Morphology) -> Figures:
    """A cell or a form may have several right answers, and any of them counts."""
    stems = _are_bare_stems(rows, morphology)
    generated = list(_generated(rows, morphology, stems))
    analysed = list(_analysed(rows, morphology, stems))
    return {
        "generation": {"cells": len(generated), **percentages(generated)},
        "analysis": {"forms": len(analysed), **percentages(analysed)},
    }


def fold_keys(row: Row) -> list[str]:
    """What two folds must not share."""
    return [plain(row.lemma)]


def forms_by_cell(rows: Sequence[Row]) -> dict[str, set[str]]:
    """The right forms for each input of generation, such as `sepp+N+Sg+All`."""
    forms = defaultdict(set)
    for row in rows:
        forms[spell(row.lemma, row.tags)].add(row.form)
    return forms


def _note_unknown_tags(rows: Sequence[Row], path: Path, morphology: Morphology) -> None:
    """Say so if the figures are low because table and grammar name their cells differently."""
    key = "stem_generator" if _are_bare_stems(rows, morphology) else "generator"
    paradigm = morphology.archive.paradigm(key)
    cells = {row.tags for row in rows}
    unknown = {tags for tags in cells if paradigm.slots and not paradigm.reordered(spell("", tags))}
    if affected := [row for row in rows if row.tags in unknown]:
        first = affected[0]
        notice(
            f"{len(affected):,} of {len(rows):,} rows have tags that are unknown to the grammar, "
            f"and count as wrong; here: {paradigm.complaint(spell('', first.tags))}",
            path,
            first.line,
        )


def _are_bare_stems(rows: Sequence[Row], morphology: Morphology) -> bool:
    return {row.tags for row in rows} <= set(morphology.archive.slots.get("stem_generator", ()))


def _generated(
    rows: Sequence[Row], morphology: Morphology, stems: bool
) -> Iterator[dict[str, bool]]:
    """A verdict for each cell."""
    for cell, forms in forms_by_cell(rows).items():
        right = [
            found.output in forms for found in morphology.generate(cell, BEST_FEW, stems=stems)
        ]
        yield {
            "best_right": any(right[:1]),
            f"right_in_best_{BEST_FEW}": any(right),
            "no_result": not right,
        }


def _analysed(
    rows: Sequence[Row], morphology: Morphology, stems: bool
) -> Iterator[dict[str, bool]]:
    """A verdict for each form. The order of tags does not matter."""
    readings_of = defaultdict(list)
    for row in rows:
        readings_of[row.form].append((plain(row.lemma), sorted(row.tags)))
    answers = morphology.analyze_many(readings_of, READINGS, stems=stems)
    for wanted, results in zip(readings_of.values(), answers, strict=True):
        lemmas = list(dict.fromkeys(plain(result.lemma) for result in results))[:BEST_FEW]
        right = [lemma in dict(wanted) for lemma in lemmas]
        yield {
            "best_lemma_right": any(right[:1]),
            f"lemma_in_best_{BEST_FEW}": any(right),
            "best_lemma_and_tags_right": any(
                (plain(best.lemma), sorted(best.tags)) in wanted for best in results[:1]
            ),
            "no_result": not results,
        }
