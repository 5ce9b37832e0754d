"""Every real table, learned, compiled and looked up as a user would: one row of figures for each.

Run it before and after a change to the learner, the compiler or the kernel. Its settings:

    TABLES="vot hun"   only these tables, or these groups: field, languages, et, inflection
    SAVE=before.json   keep the figures, or add them to those that the file has
    COMPARE=before.json   show each figure after the saved one, and list the losses
    COMMIT=main        measure that commit, and not the working tree
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks import omorfi, release
from benchmarks.estonian import FORMS, learn_without_dev_lemmas
from benchmarks.harness import DATA, FSTRULES, ROOT, WORK, lines_a_second, measure
from fstrules.formats.table import read_table
from fstrules.grammar.description import rule_count
from fstrules.grammar.folder import Grammar
from fstrules.lookup.paradigm import spell

DEFAULT_GROUPS = "field languages et"
FOLDS = 5
# The most distinct inputs that are timed.
INPUTS = 10_000
# A step that takes longer leaves its figures out.
PATIENCE_SECONDS = 300


class Column(NamedTuple):
    heading: str
    decimals: int
    more_is_better: bool
    noise: float  # the share by which a figure may worsen between two runs of the same code


COLUMNS = {
    "form": Column("best form, %", 1, True, 0),
    "lemma": Column("best lemma, %", 1, True, 0),
    "rules": Column("rules", 0, False, 0),
    "learn": Column("learn, s", 1, False, 0.3),
    "compile": Column("compile, s", 1, False, 0.3),
    "memory": Column("its memory, MB", 0, False, 0.1),
    "archive": Column("archive, MB", 1, False, 0.02),
    "analyze": Column("`analyze`, words/s", 0, True, 0.3),
    "generate": Column("`generate`, words/s", 0, True, 0.3),
    # A machine's speed drifts within minutes, so the peer runs beside each table.
    "peer": Column("Omorfi, words/s", 0, True, 1),
}
VERBS = "analyze", "generate"


class Table(NamedTuple):
    name: str
    group: str
    learn: Callable  # takes the command and a folder, writes the grammar, and returns the usage
    unseen: Path | None  # rows of other lemmas; without it, `rows` is cut into folds
    rows: tuple[Path, ...]  # whose words are looked up


def tables():
    def learning(path):
        return lambda command, folder: measure(command, "learn", path, "-o", folder)

    def built_in(_command, folder):
        shutil.copytree(ROOT / "grammars" / "et", folder)

    for path in sorted((DATA / "field").glob("*.tsv")):
        yield Table(path.stem, "field", learning(path), None, (path,))
    for group in ("languages", "inflection"):
        for train in sorted((DATA / group).glob("*.train*.tsv")):
            dev = train.with_name(f"{train.name.partition('.')[0]}.dev.tsv")
            yield Table(train.stem.replace(".train", ""), group, learning(train), dev, (dev, train))
    yield Table("et", "et", learn_without_dev_lemmas, FORMS, (FORMS,))
    # It was learned from these lemmas too, so it has no figure for unseen ones.
    yield Table("et-built-in", "et", built_in, None, (FORMS,))


def run(report):
    wanted, known = os.environ.get("TABLES", DEFAULT_GROUPS).split(), list(tables())
    if unknown := set(wanted).difference(*((each.name, each.group) for each in known)):
        sys.exit(f"TABLES: no table or group {' '.join(sorted(unknown))}")
    command = release.command(os.environ["COMMIT"]) if os.environ.get("COMMIT") else FSTRULES
    before = saved(os.environ["COMPARE"]) if os.environ.get("COMPARE") else {}
    figures = {}
    print(f"\n| table | {' | '.join(column.heading for column in COLUMNS.values())} |")
    print("| --- " * (len(COLUMNS) + 1) + "|", flush=True)
    chosen = [each for each in known if {each.name, each.group}.intersection(wanted)]
    for table in chosen:
        row = figures[table.name] = measured(table, command)
        print(row_text(table.name, row, before.get(table.name)), flush=True)
        if path := os.environ.get("SAVE"):
            earlier = saved(path) if Path(path).exists() else {}
            Path(path).write_text(json.dumps(earlier | figures, indent=1))
    print("\n| measure | value | target |\n| --- | --- | --- |")
    for group in dict.fromkeys(each.group for each in chosen):
        summarise(report, group, {t.name: figures[t.name] for t in chosen if t.group == group})
    if before:
        report("losses", "; ".join(losses(figures, before)) or "none", "none")


def saved(path):
    return json.loads(Path(path).read_text())


def measured(table, command):
    folder, archive = WORK / f"sweep-{table.name}", WORK / "sweep.far"
    shutil.rmtree(folder, ignore_errors=True)
    learning = table.learn(command, folder)
    row = {"rules": rule_count(Grammar.read(folder)), "peer": omorfi.words_a_second()}
    if learning:
        row["learn"] = learning.cpu_seconds
    patient = "prlimit", f"--cpu={PATIENCE_SECONDS}", command
    try:
        compiling = measure(*patient, "compile", folder, "--lean", "-o", archive)
        row |= {"compile": compiling.cpu_seconds, "memory": compiling.megabytes}
        row["archive"] = archive.stat().st_size / 1e6
        rows = [each for path in table.rows for each in read_table(path)]
        Random(0).shuffle(rows)
        row["analyze"] = speed(patient, "analyze", archive, (each.form for each in rows))
        row["generate"] = speed(
            patient, "generate", archive, (spell(r.lemma, r.tags) for r in rows)
        )
        if table.unseen:
            row |= accuracy(patient, table.unseen, "-g", archive)
        elif learning:
            row |= accuracy(patient, table.rows[0], "--folds", FOLDS)
    except subprocess.CalledProcessError as error:
        print(f"{table.name}: a step ended with status {error.returncode}", file=sys.stderr)
    return row


def speed(command, verb, archive, texts):
    """Distinct inputs a second with the command's defaults. As for the peer, starting is free."""
    inputs = list(dict.fromkeys(texts))[:INPUTS]
    return lines_a_second((*command, verb, "-g", archive), inputs)


def accuracy(command, *arguments):
    output = WORK / "sweep.json"
    measure(*command, "evaluate", *arguments, "-f", "json", stdout=output)
    scores = saved(output)
    return {
        "form": scores["generation"]["best_right"],
        "lemma": scores["analysis"]["best_lemma_right"],
    }


def row_text(name, row, earlier):
    def shown(key):
        values = [each.get(key) for each in (earlier, row) if each is not None]
        texts = ("-" if v is None else f"{v:,.{COLUMNS[key].decimals}f}" for v in values)
        return " → ".join(dict.fromkeys(texts))

    return f"| {name} | {' | '.join(map(shown, COLUMNS))} |"


def summarise(report, group, rows):
    if forms := [row["form"] for row in rows.values() if "form" in row]:
        report(f"{group}: best form right, mean of {len(forms)}, %", statistics.mean(forms))
    for verb in VERBS:
        shares = {name: 100 * row.get(verb, 0) / row["peer"] for name, row in rows.items()}
        slowest = min(shares, key=shares.get)
        report(f"{group}: `{verb}`, % of Omorfi's speed, the slowest ({slowest})", shares[slowest])
        report(f"{group}: the same, the median", float(statistics.median(shares.values())))


def losses(figures, before):
    for name, row in figures.items():
        for key, old in before.get(name, {}).items():
            column, new = COLUMNS[key], row.get(key)
            if key in VERBS and new:
                new *= before[name].get("peer", row["peer"]) / row["peer"]
            if (
                new is None
                or (old - new if column.more_is_better else new - old) > column.noise * old
            ):
                yield f"{name}: {column.heading}"
