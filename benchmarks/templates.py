"""The templates method on Amharic verbs: accuracy by folds over roots, size and time."""

import random
import statistics

import fstrules
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.sources import compiled_in_memory
from fstrules.formats.table import read_table
from fstrules.learners.options import LearnOptions
from fstrules.learners.scripts import choose_script
from fstrules.learners.templates.examples import examples_of
from fstrules.learners.templates.learner import learn_from
from fstrules.scoring import templates
from fstrules.scoring.folds import split

VERBS = DATA / "am"
DEV = VERBS / "verbs.dev.tsv"
FOLDS = 5
# The size of the paper's training set.
FEW_ROWS = 216
# The figure varies by several points with the rows drawn, so each fold has several draws.
DRAWS = 3


def run(report):
    WORK.mkdir(parents=True, exist_ok=True)
    cross_validated(report)
    on_dev(report)


def scored(training, held_out):
    grammar = learn_from(examples_of(training, VERBS), LearnOptions())
    return templates.measure(held_out, compiled_in_memory(grammar))


def cross_validated(report):
    rows = read_table(VERBS / "verbs.train.tsv") + read_table(DEV)
    folds, chance = split(rows, FOLDS, templates.fold_keys), random.Random(0)
    few = [(chance.sample(f.training, FEW_ROWS), f.held_out) for f in folds for _ in range(DRAWS)]
    for size, splits, target in ((f"{FEW_ROWS} rows", few, 88), ("all rows", folds, 94)):
        runs = [scored(*each) for each in splits]
        name = f"Amharic, {FOLDS} folds over roots, from {size}"
        for label, table, figure, wanted in (
            ("root and tags of the best analysis", "analysis", "root_and_tags", target),
            ("among the best 5", "analysis", "root_and_tags_in_best_5", ""),
            ("best generated form", "generation", "best_right", ""),
        ):
            report(f"{name}: {label}, %", statistics.fmean(r[table][figure] for r in runs), wanted)


def on_dev(report):
    for train, seconds in (("train-216", 10), ("train", "")):
        folder, archive = WORK / f"am-{train}", WORK / f"am-{train}.far"
        table, name = VERBS / f"verbs.{train}.tsv", f"Amharic, {train}"
        steps = [
            measure(FSTRULES, "learn", table, "--method", "templates", "-o", folder),
            measure(FSTRULES, "compile", folder, "-o", archive),
        ]
        figures = templates.evaluate(DEV, fstrules.load(archive))
        report(f"{name}: root and tags on dev, %", figures["analysis"]["root_and_tags"])
        report(f"{name}: learn and compile, CPU s", sum(s.cpu_seconds for s in steps), seconds)
        report(f"{name}: archive, MB", archive.stat().st_size / 1e6)

    few, dev = read_table(VERBS / "verbs.train-216.tsv"), read_table(DEV)
    geez = choose_script(None, [row.form for row in few])[1].restore

    def in_geez(row):
        return row._replace(lemma=geez(row.lemma), form=geez(row.form), extra=(geez(row.extra[0]),))

    figures = scored(list(map(in_geez, few)), list(map(in_geez, dev)))["analysis"]
    report("Amharic, train-216 in Ge'ez script: root and tags on dev, %", figures["root_and_tags"])
