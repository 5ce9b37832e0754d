"""Estonian stem variants: learn on the training table, and generate the development table."""

import shutil
from collections import defaultdict

import fstrules
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.formats.table import read_table


def is_hard(lemma, variants):
    """No right answer starts with the lemma, is a prefix of it, or is the -ne to -s(e) change."""
    regular = {lemma[:-2] + "s", lemma[:-2] + "se"} if lemma.endswith("ne") else set()
    return not any(v.startswith(lemma) or lemma.startswith(v) or v in regular for v in variants)


def scores(morphology, table):
    """For each cell: whether the best result is right, one of the best 3, and the cell is hard."""
    cells = defaultdict(set)
    for row in read_table(table):
        cells[row.lemma, row.tags].add(row.form)
    for (lemma, tags), variants in cells.items():
        found = [r.output for r in morphology.generate("+".join((lemma, *tags)), 3, stems=True)]
        yield bool(variants & set(found[:1])), bool(variants & set(found)), is_hard(lemma, variants)


def percent(truths):
    return 100 * sum(truths) / len(truths)


def run(report):
    train, folder, archive = DATA / "et" / "stems.train.tsv", WORK / "stems", WORK / "stems.far"
    shutil.rmtree(WORK / "cache" / "stages", ignore_errors=True)
    learning = measure(FSTRULES, "learn", train, "--sounds", "et", "-o", folder, "--force")
    compiling = measure(FSTRULES, "compile", folder, "-o", archive)
    morphology = fstrules.load(archive)
    dev = list(scores(morphology, DATA / "et" / "stems.dev.tsv"))
    report("dev: best right, %", percent([best for best, _, _ in dev]), "96.0")
    report("dev: hard cells, %", percent([best for best, _, hard in dev if hard]), "85")
    report("dev: right in the best 3, %", percent([few for _, few, _ in dev]), "99.0")
    report("train: best right, %", percent([s[0] for s in scores(morphology, train)]), "100")
    lines = (folder / "rules.txt").read_text().splitlines()
    report("rules", sum(" -> " in line for line in lines if line[:1] != ";"), "at most 5,000")
    report("learn, s", learning.seconds, "60")
    report("compile, s", compiling.seconds, "30")
    report("memory, MB", max(learning.megabytes, compiling.megabytes), "2,048")
