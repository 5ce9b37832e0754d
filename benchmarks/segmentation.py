"""The memory method: morpheme F1, the cost of pruning, and IB1-IG against TiMBL."""

import json
import shutil
import time

import numpy as np

import fstrules
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.formats.segmentation import read_analysis, read_segmentations
from fstrules.learners.memory.classifier import InstanceBase
from fstrules.learners.memory.instances import encode, windows
from fstrules.learners.memory.learner import learn_from
from fstrules.learners.memory.tree import Pruning
from fstrules.scoring.memory_scores import score

SETS = DATA / "segmentation"
ABOVE_IB1 = "above IB1-IG"
LANGUAGES = {"Czech": ("ces", 91), "Mongolian": ("mon", 95), "Dutch": ("nld-frog", ABOVE_IB1)}
FOLDS = 3
WINDOW = 5


def run(report):
    for name in LANGUAGES:
        held_out(report, name)
    english(report)
    pruning(report)
    if shutil.which("timbl"):
        against_timbl(report)


def evaluated(*arguments):
    output = WORK / "segmentation.json"
    measure(FSTRULES, "evaluate", *arguments, "-f", "json", stdout=output)
    return json.loads(output.read_text(encoding="utf-8"))


def f1(figures, level="base_spelling"):
    return figures["morphemes"][level]["f1"]


def report_f1(report, name, figures, target):
    report(f"{name}: morpheme F1, archive", f1(figures["archive"]), target)
    report(f"{name}: morpheme F1, IB1-IG", f1(figures["ib1_ig"]))
    if "word_class" in figures["archive"]:
        for system, key in (("archive", "archive"), ("IB1-IG", "ib1_ig")):
            report(f"{name}: F1 with classes, {system}", f1(figures[key], "full"))
            report(f"{name}: word class right, {system}", figures[key]["word_class"]["exact"])


def held_out(report, name):
    code, target = LANGUAGES[name]
    folder, archive = WORK / f"memory-{code}", WORK / f"memory-{code}.far"
    steps = [
        measure(FSTRULES, "learn", SETS / f"{code}.train.tsv", "--method", "memory", "-o", folder),
        measure(FSTRULES, "compile", folder, "--lean", "-o", archive),
    ]
    report_f1(report, name, evaluated(SETS / f"{code}.dev.tsv", "-g", archive), target)
    seconds, memory = (180, 4096) if name == "Czech" else ("", "")
    size = 40 if name == "Dutch" else ""
    report(f"{name}: learn and compile, CPU s", sum(s.cpu_seconds for s in steps), seconds)
    report(f"{name}: peak memory, MB", max(s.megabytes for s in steps), memory)
    report(f"{name}: lean archive, MB", archive.stat().st_size / 1e6, size)


def english(report):
    figures = evaluated(SETS / "eng.train.tsv", "--folds", FOLDS)
    report_f1(report, f"English, {FOLDS} folds", figures, ABOVE_IB1)


def czech():
    return [read_segmentations(SETS / f"ces.{part}.tsv") for part in ("train", "dev")]


def pruning(report):
    train, dev = czech()
    archive = WORK / "memory-pruned.far"
    for name, limits in {
        "no contexts": Pruning(most_contexts=0),
        "500 contexts": Pruning(most_contexts=500),
        "all contexts of gain 1, 5 letters right": Pruning(1, 10**6, most_right=WINDOW),
    }.items():
        fstrules.compile(learn_from(train, WINDOW, limits), archive, lean=True)
        words = [entry.word for entry in dev]
        best = (results[0].output for results in fstrules.load(archive).analyze_many(words, n=1))
        figures = score(dev, map(encode, words, map(read_analysis, best)), ())
        size = archive.stat().st_size / 1e6
        report(f"Czech with {name}: F1 and lean archive", f"{f1(figures):.2f}, {size:.0f} MB")


def against_timbl(report):
    """Both learn from all of Czech train and classify all of dev."""
    numbers, tables = {}, []
    for name, words in zip(("train", "dev"), czech(), strict=True):
        found = [c for word, analysis, _ in words for c in encode(word, analysis)]
        classes = np.array([numbers.setdefault(c, len(numbers)) for c in found], np.int32)
        tables.append((windows([entry.word for entry in words], WINDOW), classes))
        np.savetxt(WORK / f"timbl.{name}", np.column_stack(tables[-1]), "%d")
    files = ["-f", WORK / "timbl.train", "-t", WORK / "timbl.dev", "-o", WORK / "timbl.out"]
    timbl = measure("timbl", *files, "-w2", "+vS")
    start = time.process_time()
    ours, tied = InstanceBase(*tables[0]).classify(tables[1][0])
    seconds = time.process_time() - start
    same = ours == np.loadtxt(WORK / "timbl.out", usecols=-1)
    report("IB1-IG agrees with TiMBL, ties aside, %", 100 * same[~tied].mean(), 99)
    report("IB1-IG agrees with TiMBL, ties too, %", 100 * same.mean())
    report("CPU s to learn and classify: TiMBL, ours", f"{timbl.cpu_seconds:.2f}, {seconds:.2f}")
    report("IB1-IG, times as fast as TiMBL", timbl.cpu_seconds / seconds, 10)
