"""What ten times the work costs, and what the hardest words cost."""

import re
import subprocess
import time
from itertools import groupby
from pathlib import Path

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from benchmarks.speed import distinct_estonian, full_analyser
from fstrules.api.loading import load

HARD_WORDS = {
    "1,000 times a": "a" * 1000,
    "1,000 letters of short words": "maatee" * 166 + "eesa",
    "1,000 capitals": "SEPALE" * 166 + "SEPA",
    "a compound of 50 ambiguous parts": "aja" * 25 + "tee" * 25,
}


def run(report):
    archive = full_analyser()
    long_words(report, archive)
    long_stream(report, archive)
    training_rows(report)
    lexicon_entries(report)


def megabytes(status, field):
    return int(re.search(rf"^{field}:\s*(\d+)", status, re.MULTILINE)[1]) / 1024


def usage_of(*arguments):
    """The seconds and the peak megabytes of a command."""
    usage = measure(FSTRULES, *arguments)
    return usage.seconds, usage.megabytes


def tenfold(report, name, small, large):
    ratios = f"{large[0] / small[0]:.1f} / {large[1] / small[1]:.1f}"
    report(f"ten times the {name}: times the time / memory", ratios, "at most 12")


def long_words(report, archive):
    analyze = load(archive).analyze

    def seconds(word, n=5):
        start = time.perf_counter()
        if not analyze(word, n):
            raise ValueError(f"no result for {word[:30]}")
        return time.perf_counter() - start

    for name, word in HARD_WORDS.items():
        taken = measure(FSTRULES, "analyze", "-g", archive, word).seconds
        everything = measure(FSTRULES, "analyze", "-g", archive, "-n", 0, word).seconds
        report(f"{name}, seconds: best 5 / `-n 0`", f"{taken:.2f} / {everything:.2f}", "1")
    short, long = (
        (min(seconds(word) for _ in range(9)), usage_of("analyze", "-g", archive, word)[1])
        for word in ("maatee" * 16 + "tele", "maatee" * 166 + "tele")
    )
    tenfold(report, "word length (100 to 1,000 letters)", short, long)


def long_stream(report, archive):
    words = distinct_estonian()
    command = [FSTRULES, "analyze", "-g", archive, "-n", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        for count, prefix in enumerate("ptkmnlrsvh", 1):
            process.stdin.write("".join(f"{prefix}{word}\n" for word in words).encode())
            if count in (1, 3, 10):
                status = Path(f"/proc/{process.pid}/status").read_text()
                own, mapped = megabytes(status, "RssAnon"), megabytes(status, "RssFile")
                name = f"MB after {count * len(words):,} distinct words: own / mapped and shared"
                report(name, f"{own:.0f} / {mapped:.0f}", "flat")


def in_two_sizes(groups):
    """A file of every tenth group of lines, and one of them all."""
    for step in (10, 1):
        path = WORK / f"every-{step}.txt"
        path.write_bytes(b"".join(line for group in groups[::step] for line in group))
        yield path


def training_rows(report):
    rows = (DATA / "et" / "stems.train.tsv").read_bytes().splitlines(keepends=True)
    lemmas = [list(group) for _, group in groupby(rows, lambda row: row.split(b"\t")[0])]
    folder = WORK / "scaling-grammar"
    usages = [
        usage_of("learn", table, "--sounds", "et", "--force", "-o", folder)
        for table in in_two_sizes(lemmas)
    ]
    tenfold(report, "training rows", *usages)


def lexicon_entries(report):
    entries = [[line] for line in (DATA / "et" / "fs_lex").read_bytes().splitlines(keepends=True)]
    usages = [
        usage_of("compile", "et", "--lean", "--lexicon", lexicon, "-o", WORK / "scaling.far")
        for lexicon in in_two_sizes(entries)
    ]
    tenfold(report, "lexicon entries", *usages)
