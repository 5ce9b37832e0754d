"""Estonian beside the last release: compiling, an edit of a rule, and lookup with a dictionary."""

import filecmp
import shutil
import statistics

from benchmarks import release
from benchmarks.harness import DATA, FSTRULES, ROOT, WORK, line_file, measure
from fstrules.formats.conllu import read_tokens

# A process takes a few seconds or less, so the median of several is reported.
RACES = 5


def run(report):
    commands = {"ours": FSTRULES, "release": release.command()}
    for options in (["--lean"], []):
        usage = measure(FSTRULES, "compile", "et", *options, "-o", WORK / "et.far")
        figures = f"{usage.cpu_seconds:.1f}; {(WORK / 'et.far').stat().st_size / 1e6:.1f}"
        report(f"`{' '.join(['compile et', *options])}`: s; MB", figures)
    race(report, "the answer after an edit", "2.5", after_an_edit, commands)
    with_dictionary(report, commands)


def race(report, what, target, seconds, commands):
    rounds = [[seconds(*each) for each in commands.items()] for _ in range(RACES)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    report(f"{what}: s, ours / the release's", f"{ours:.2f} / {theirs:.2f}")
    report(f"{what}: times as fast", theirs / ours, target)


def after_an_edit(_name, command):
    """The edit adds one rule for the stem's end."""
    grammar = WORK / "et-edited"
    for folder in (WORK / "cache", grammar):
        shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "grammars" / "et", grammar)
    measure(command, "analyze", "-g", grammar, "sepale")
    with (grammar / "rules.txt").open("a", encoding="utf-8") as rules:
        rules.write("\n[end N;Gen]\nε -> u / #krupp _ #  3\n")
    return measure(command, "analyze", "-g", grammar, "sepale").seconds


def with_dictionary(report, commands):
    for name, command in commands.items():
        options = "--lean", "--lexicon", DATA / "et" / "fs_lex", "-o", WORK / f"{name}.far"
        measure(command, "compile", "et", *options)
    tokens = line_file(token.form for token in read_tokens(DATA / "et" / "edt-train.conllu"))

    def seconds(name, command):
        options = "-g", WORK / f"{name}.far", "--guess", "unknown"
        files = {"stdin": tokens, "stdout": WORK / f"{name}.txt"}
        return measure(command, "analyze", *options, **files, one_core=True).cpu_seconds

    what = "`analyze --guess unknown` with `fs_lex`, on the tokens of `edt-train`"
    race(report, what, "1.5", seconds, commands)
    same = filecmp.cmp(*(WORK / f"{name}.txt" for name in commands), shallow=False)
    report("the same output, byte for byte", same)
