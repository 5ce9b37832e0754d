"""Languages of all types, learned from a table alone: those of SIGMORPHON-UniMorph 2023.

Set LANGUAGES to some of the codes, such as "swa nav", to run only those.
"""

import os
from statistics import mean

from benchmarks.harness import DATA
from benchmarks.inflection import learned

# The share of `dev` that the task's non-neural baseline gets right.
BASELINES = {
    "afb": 36.9,
    "amh": 55.6,
    "deu": 77.4,
    "eng": 95.4,
    "fin": 83.2,
    "fra": 88.6,
    "grc": 54.2,
    "heb": 28.1,
    "heb_unvoc": 56.7,
    "hun": 74.6,
    "jap": 59.7,
    "kat": 77.7,
    "nav": 35.7,
    "rus": 86.5,
    "sme": 63.6,
    "spa": 86.1,
    "swa": 59.8,
    "tur": 68.9,
}
TARGETS = {"amh": 80, "nav": 48, "sme": 70, "swa": 90}
MEAN_TARGET = 81.5


def run(report):
    codes = os.environ.get("LANGUAGES", "").split() or list(BASELINES)
    runs = {}
    for code in codes:
        train, dev = (DATA / "languages" / f"{code}.{part}.tsv" for part in ("train", "dev"))
        each = runs[code] = learned(code, train, dev)
        target = f"{TARGETS.get(code, '')} (baseline {BASELINES[code]})".strip()
        report(f"{code}: best form right, %", each.generation["best_right"], target)
        report(f"{code}: best lemma right, %", each.analysis["best_lemma_right"])
        report(
            f"{code}: learn, CPU s; compile, CPU s; its memory, MB; lean archive, MB",
            f"{each.learning.cpu_seconds:.0f}; {each.compiling.cpu_seconds:.1f}; "
            f"{each.compiling.megabytes:.0f}; {each.megabytes:.1f}",
            "60; 20; 1,000; 20",
        )
    right = {code: each.generation["best_right"] for code, each in runs.items()}
    report(f"Mean of {len(runs)}: best form right, %", mean(right.values()), MEAN_TARGET)
    below = [code for code in codes if right[code] < BASELINES[code]]
    report("Languages below the baseline", " ".join(below) or "none", "none")
