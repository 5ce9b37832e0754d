"""Languages learned from a table alone: the tables of CoNLL-SIGMORPHON 2017, task 1."""

import json
import shutil
from dataclasses import dataclass

from benchmarks.harness import DATA, FSTRULES, WORK, Usage, measure

SIZES = {"high": "10,000", "medium": "1,000", "low": "100"}
# Half a point under the figures of the first release.
TARGETS = {
    "estonian": {"high": "97.6 (baseline 76.1)", "medium": "81.9 (baseline 62.9)", "low": 38.9},
    "finnish": {"high": "91.4 (baseline 78.4)", "medium": "72.7 (baseline 42.7)", "low": 16.1},
    "dutch": {"high": "95.5 (baseline 86.9)", "medium": "85.9 (baseline 71.6)", "low": 51.7},
}


@dataclass
class Run:
    """The figures of a learned grammar, what it took to make, and the size of its lean archive."""

    generation: dict
    analysis: dict
    learning: Usage
    compiling: Usage
    megabytes: float


def run(report):
    tables = DATA / "inflection"
    for language, targets in TARGETS.items():
        for size, rows in SIZES.items():
            name = f"{language.title()}, {rows} rows"
            train, dev = tables / f"{language}.train-{size}.tsv", tables / f"{language}.dev.tsv"
            each = learned(f"{language}-{size}", train, dev)
            report(f"{name}: best form right, %", each.generation["best_right"], targets[size])
            report(f"{name}: right form in the best 3, %", each.generation["right_in_best_3"])
            report(f"{name}: best lemma right, %", each.analysis["best_lemma_right"])
            report(f"{name}: right lemma in the best 3, %", each.analysis["lemma_in_best_3"])
            if size == "high":
                report(f"{name}: learn, CPU s", each.learning.cpu_seconds, 60)
                report(f"{name}: compile, CPU s", each.compiling.cpu_seconds, 20)
                report(f"{name}: memory of compiling, MB", each.compiling.megabytes, "1,000")
                report(f"{name}: lean archive, MB", each.megabytes, 20)


def learned(name, train, dev):
    """Learn from one table, compile, and evaluate on the other, as a user would."""
    WORK.mkdir(parents=True, exist_ok=True)
    folder = WORK / name
    archive, output = folder.with_suffix(".far"), folder.with_suffix(".json")
    shutil.rmtree(folder, ignore_errors=True)
    learning = measure(FSTRULES, "learn", train, "-o", folder)
    compiling = measure(FSTRULES, "compile", folder, "--lean", "-o", archive)
    measure(FSTRULES, "evaluate", dev, "-g", archive, "-f", "json", stdout=output)
    figures, megabytes = json.loads(output.read_text("utf-8")), archive.stat().st_size / 1e6
    archive.unlink()
    return Run(figures["generation"], figures["analysis"], learning, compiling, megabytes)
