"""Languages learned from a table alone: the tables of CoNLL-SIGMORPHON 2017, task 1."""

import json
import shutil

from benchmarks.harness import DATA, FSTRULES, WORK, measure

SIZES = {"high": "10,000", "medium": "1,000", "low": "100"}
TARGETS = {
    "estonian": {"high": "90 (baseline 76.1)", "medium": "74 (baseline 62.9)"},
    "finnish": {"high": "87 (baseline 78.4)", "medium": "60 (baseline 42.7)"},
    "dutch": {"high": "92 (baseline 86.9)", "medium": "79 (baseline 71.6)"},
}


def run(report):
    WORK.mkdir(parents=True, exist_ok=True)
    for language, targets in TARGETS.items():
        for size, rows in SIZES.items():
            name = f"{language.title()}, {rows} rows"
            figures, usages, archive = learned(language, size)
            generation, analysis = figures["generation"], figures["analysis"]
            report(f"{name}: best form right, %", generation["best_right"], targets.get(size, ""))
            report(f"{name}: right form in the best 3, %", generation["right_in_best_3"])
            report(f"{name}: best lemma right, %", analysis["best_lemma_right"])
            report(f"{name}: right lemma in the best 3, %", analysis["lemma_in_best_3"])
            if size == "high":
                report(f"{name}: learn and compile, s", sum(u.seconds for u in usages), 120)
                report(f"{name}: the same, CPU s", sum(u.cpu_seconds for u in usages))
                report(f"{name}: peak memory, MB", max(u.megabytes for u in usages), 4096)
                report(f"{name}: archive, MB", archive.stat().st_size / 1e6)
            archive.unlink()


def learned(language, size):
    """The figures on dev, what learning and compiling took, and the archive."""
    tables, folder = DATA / "inflection", WORK / f"{language}-{size}"
    archive, figures = folder.with_suffix(".far"), folder.with_suffix(".json")
    shutil.rmtree(folder, ignore_errors=True)
    usages = [
        measure(FSTRULES, "learn", tables / f"{language}.train-{size}.tsv", "-o", folder),
        measure(FSTRULES, "compile", folder, "-o", archive),
    ]
    gold = tables / f"{language}.dev.tsv"
    measure(FSTRULES, "evaluate", gold, "-g", archive, "-f", "json", stdout=figures)
    return json.loads(figures.read_text("utf-8")), usages, archive
