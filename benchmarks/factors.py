"""Lean and plain archives of Estonian: their sizes, and compiling and lookup beside the release."""

import filecmp
import os
import shutil
import statistics
from unittest.mock import patch

from benchmarks import release
from benchmarks.harness import DATA, FSTRULES, ROOT, WORK, measure
from fstrules.formats.conllu import read_tokens
from fstrules.formats.table import read_table

# A whole process takes a second or less, so the best of several is reported.
RACES = 5
STARTS = 21


def run(report):
    sizes(report)
    commands = {"ours": FSTRULES, "release": release.command()}
    compiling(report, commands)
    lookup(report, commands)


def word_file(words):
    path = WORK / "factors-words.txt"
    path.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")
    return path


def sizes(report):
    lean, plain = WORK / "et-lean.far", WORK / "et-plain.far"
    for path, options, target in ((lean, ["--lean"], "8"), (plain, [], "50")):
        usage = measure(FSTRULES, "compile", "et", *options, "-o", path)
        report(f"`{path.stem}`: MB", path.stat().st_size / 1e6, target)
        report(f"`{path.stem}`: seconds to compile", usage.seconds)
    forms = {row.form for row in read_table(DATA / "et" / "forms.dev.tsv")}
    words = word_file(sorted(forms | {t.form for t in read_tokens(DATA / "et" / "edt-dev.conllu")}))
    outputs = [path.with_suffix(".txt") for path in (lean, plain)]
    for path, output in zip((lean, plain), outputs, strict=True):
        measure(FSTRULES, "analyze", "-g", path, "-n", 1, stdin=words, stdout=output)
    report("lean and plain: the same best results", filecmp.cmp(*outputs, shallow=False), "True")


def compiling(report, commands):
    """Each compiles its own built-in grammar. The edit adds one rule for the stem's end."""
    first_use, after_edit = {}, {}
    for name, command in commands.items():
        cache, grammar = WORK / f"cache-{name}", WORK / f"et-{name}"
        for folder in (cache, grammar):
            shutil.rmtree(folder, ignore_errors=True)
        if name == "ours":
            shutil.copytree(ROOT / "grammars" / "et", grammar)
        else:
            release.copy_grammar("et", grammar)
        with patch.dict(os.environ, FSTRULES_CACHE=str(cache)):
            first_use[name] = measure(command, "analyze", "sepale").seconds
            with (grammar / "rules.txt").open("a", encoding="utf-8") as rules:
                rules.write("\n[end N;Gen]\nε -> u / #krupp _ #  3\n")
            after_edit[name] = measure(command, "analyze", "-g", grammar, "sepale").seconds
    for what, seconds, target in (("first use", first_use, "5"), ("an edit", after_edit, "8")):
        report(f"{what}: s, ours / the release's", "{ours:.1f} / {release:.1f}".format(**seconds))
        report(f"{what}: times as fast", seconds["release"] / seconds["ours"], target)


def lookup(report, commands):
    words = dict.fromkeys(token.form for token in read_tokens(DATA / "et" / "edt-train.conllu"))
    races = {
        f"guesser, {len(words):,} distinct words": (["-i", word_file(words)], RACES, min),
        "start-up": (["sepale"], STARTS, statistics.median),
    }

    def seconds(name, arguments):
        with patch.dict(os.environ, FSTRULES_CACHE=str(WORK / f"cache-{name}")):
            return measure(commands[name], "analyze", *arguments, one_core=True).seconds

    for what, (arguments, count, summary) in races.items():
        rounds = [[seconds(name, arguments) for name in commands] for _ in range(count)]
        ours, theirs = map(summary, zip(*rounds, strict=True))
        report(f"{what}: s, ours / the release's", f"{ours:.3f} / {theirs:.3f}")
        report(f"{what}: times as fast", theirs / ours, "1")
