"""The templates method on Amharic verbs: accuracy, and the time to learn and compile."""

import fstrules
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.evaluate.templates import evaluate
from fstrules.formats.table import read_table
from fstrules.learn.templates.scripts import choose_script

VERBS = DATA / "am"
DEV = VERBS / "verbs.dev.tsv"


def write(name, rows, spell=str):
    path = WORK / f"am-{name}.tsv"
    cells = ((spell(r.lemma), spell(r.form), ";".join(r.tags), spell(r.extra[0])) for r in rows)
    path.write_text("".join("\t".join(row) + "\n" for row in cells), encoding="utf-8")
    return path


def learned(table):
    fstrules.compile(fstrules.learn(table, method="templates"), WORK / "am-scratch.far")
    return fstrules.load(WORK / "am-scratch.far")


def run(report):
    WORK.mkdir(parents=True, exist_ok=True)
    dev = read_table(DEV)
    distinct = write("distinct", [row for row in dev if row.extra[0][-1] != row.extra[0][-2]])
    for train, target, seconds in (("train-216", 87, 10), ("train", 95, "")):
        folder, archive = WORK / f"am-{train}", WORK / f"am-{train}.far"
        table = VERBS / f"verbs.{train}.tsv"
        steps = [
            measure(FSTRULES, "learn", table, "--method", "templates", "-o", folder),
            measure(FSTRULES, "compile", folder, "-o", archive),
        ]
        morphology = fstrules.load(archive)
        figures = evaluate(DEV, morphology)
        analysis, name = figures["analysis"], f"Amharic, {train}"
        report(f"{name}: root and tags of the best analysis, %", analysis["root_and_tags"], target)
        report(f"{name}: among the best 5, %", analysis["root_and_tags_in_best_5"])
        others = evaluate(distinct, morphology)["analysis"]["root_and_tags"]
        report(f"{name}: best, without roots whose last two radicals are alike, %", others)
        report(f"{name}: best generated form, %", figures["generation"]["best_right"])
        report(f"{name}: learn and compile, s", sum(step.seconds for step in steps), seconds)
        report(f"{name}: archive, MB", archive.stat().st_size / 1e6)

    small = read_table(VERBS / "verbs.train-216.tsv")
    geez = choose_script(None, [row.form for row in small])[1].restore
    figures = evaluate(write("geez-dev", dev, geez), learned(write("geez", small, geez)))
    report(
        "Amharic, train-216 in Ge'ez script: root and tags, %", figures["analysis"]["root_and_tags"]
    )

    right = 0.0
    for cell in sorted({row.tags for row in small}):
        morphology = learned(write("gap", [row for row in small if row.tags != cell]))
        figures = evaluate(write("cell", [row for row in dev if row.tags == cell]), morphology)
        right += figures["rows"] * figures["analysis"]["root_and_tags"] / len(dev)
    report("Amharic, train-216 less the word's own cell: root and tags, %", right)
