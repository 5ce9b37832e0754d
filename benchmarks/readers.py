"""Other tools' files as Debian ships them: Apertium's analysers, and a Hunspell dictionary."""

import random
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from unicodedata import normalize

from benchmarks.harness import FSTRULES, WORK, measure
from fstrules import load

APERTIUM = Path("/usr/share/apertium")
ANALYSERS = {
    "apertium-afr-nld": APERTIUM / "apertium-afr-nld" / "afr-nld.automorf.bin",
    "apertium-hin": APERTIUM / "apertium-hin" / "hin.automorf.bin",
}
MYSPELL_ET = Path("/usr/share/hunspell/et_EE.dic")
WALKS_PER_SECTION = 5000
# These are syntax in lt-proc's input or output.
STREAM_SYNTAX = re.compile(r"[][^$/\\<>@{}*]")


def run(report):
    for package, binary in ANALYSERS.items():
        if binary.is_file():
            agreement(report, package, binary)
        else:
            report(package, "not installed")
    if MYSPELL_ET.is_file():
        hunspell(report)
    else:
        report("myspell-et", "not installed")


def sample_words(dump, walks):
    """The inputs of random paths through each section of what lt-print wrote."""
    rng, words = random.Random(1), set()
    for section in dump.split("--\n"):
        arcs = defaultdict(list)
        for state, *fields in (line.split("\t") for line in section.splitlines()):
            arcs[state].append(fields[:2] if len(fields) > 1 else None)
        for _ in range(walks):
            state, word = "0", ""
            while arc := rng.choice(arcs[state]):
                state, word = arc[0], word + arc[1].replace("ε", "")
            words.add(word)
    return sorted(word for word in words if word and not STREAM_SYNTAX.search(word))


def lt_proc_readings(binary, words):
    """Pairs of word and reading, for the words that lt-proc takes as one token."""
    command = ["lt-proc", "--case-sensitive", "--null-flush", binary]
    text = "".join(f"{word}\n\0" for word in words)
    answers = subprocess.check_output(command, input=text, encoding="utf-8").split("\0")
    return {
        (normalize("NFC", word), normalize("NFC", reading))
        for word, answer in zip(words, answers, strict=False)
        if (token := re.fullmatch(rf"\^{re.escape(word)}/([^$*]*)\$\n", answer))
        for reading in token[1].split("/")
    }


def agreement(report, package, binary):
    dump, corpus, archive = (WORK / f"{package}.{end}" for end in ("att", "txt", "far"))
    measure("lt-print", binary, stdout=dump)
    expected = lt_proc_readings(binary, sample_words(dump.read_text("utf-8"), WALKS_PER_SECTION))
    words = sorted({word for word, _ in expected})
    corpus.write_text("".join(f"{word}\t1\n" for word in words[::10]), "utf-8")
    measure(FSTRULES, "weigh", dump, "--corpus", corpus, "-o", archive)
    analyze = load(archive).analyze
    found = {(word, result.output) for word in words for result in analyze(word, 0)}
    name = f"{package}, {len(words):,} words: readings of lt-proc lost / added"
    report(name, f"{len(expected - found)} / {len(found - expected)}", "0 / 0")
    # A dictionary may list a word twice, composed and decomposed, with different readings.
    unexplained = found - expected - lt_proc_readings(binary, words)
    report(f"{package}: added, but not by the word's other Unicode spelling", len(unexplained), "0")


def hunspell(report):
    command = [FSTRULES, "compile", "et", "--lexicon", MYSPELL_ET, "-o", WORK / "myspell.far"]
    for name, options in {"compile --lean": ["--lean"], "compile": []}.items():
        usage = measure(*command, *options)
        figures = f"{usage.seconds:.0f} / {usage.megabytes:,.0f}"
        report(f"`{name}` with myspell-et: seconds / MB", figures, "60 / 1,000")
