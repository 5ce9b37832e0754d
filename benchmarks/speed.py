"""Lookup and tagging beside their peers: whole processes on one core, with their output written.

Needs HFST on the PATH, and the `bench` extra, in this Python or in the one that
FSTRULES_PEER_PYTHON names.
"""

import filecmp
import statistics
import sys
from random import Random

from benchmarks.harness import DATA, FSTRULES, WORK, line_file, measure
from benchmarks.interop import finnish_words
from benchmarks.tagging import PEER_PYTHON, full_analyser, omorfi
from fstrules.api.loading import load
from fstrules.formats.conllu import read_sentences, read_tokens
from fstrules.formats.table import read_table
from fstrules.formats.text import read_lines

TEXT = DATA / "et" / "edt-train.conllu"
OURS, THEIRS = WORK / "ours.txt", WORK / "theirs.txt"
# An odd number, for the median.
START_UPS = 11
VABAMORF = """import sys
from estnltk.vabamorf.morf import Vabamorf
analyze = Vabamorf.instance().analyze
def show(words):
    for word in words:
        for found in word["analysis"]:
            print(f"{word['text']}\\t{found['lemma']}+{found['partofspeech']}+{found['form']}")
        print()
"""
VABAMORF_WORDS = f"""{VABAMORF}
while words := [line.strip() for line in sys.stdin.readlines(500)]:
    show(analyze(words, disambiguate=False))"""
VABAMORF_SENTENCES = f"""{VABAMORF}
for line in sys.stdin:
    show(analyze(line.strip().split("\\t"), disambiguate=True))"""


def run(report):
    finnish(report)
    running_text(report, full_analyser())
    start_up(report, full_analyser())
    jobs(report, full_analyser())


def distinct_estonian():
    """The words of the training text, and then the forms of the dev table, shuffled."""
    forms = sorted({row.form for row in read_table(DATA / "et" / "forms.dev.tsv")})
    Random(0).shuffle(forms)
    return list(dict.fromkeys([*(token.form for token in read_tokens(TEXT)), *forms]))


def race(report, name, target, words, ours, theirs):
    """`ours` and `theirs` are each a command and its input file. Time is that of the processor."""
    our_seconds, their_seconds = (
        measure(*command, stdin=source, stdout=output, one_core=True).cpu_seconds
        for (command, source), output in ((ours, OURS), (theirs, THEIRS))
    )
    rates = f"{words / our_seconds:,.0f} / {words / their_seconds:,.0f}"
    report(f"{name}: words/s, ours / the peer's", rates)
    report(f"{name}: times as fast", their_seconds / our_seconds, target)


def printed_outputs(path):
    """The outputs of each word that has any."""
    found = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.endswith(("\t+?", "+?\tinf")):
            word, output, *_ = line.split("\t")
            found.setdefault(word, set()).add(output)
    return found


def finnish(report):
    archive, exported = omorfi(), WORK / "speed.hfstol"
    measure(FSTRULES, "export", archive, "--to", "hfstol", "-o", exported)
    words = finnish_words()
    name, source = f"weighed Omorfi, all readings, {len(words):,} distinct words", line_file(words)
    ours = [FSTRULES, "analyze", "-g", archive, "-n", 0], source
    race(report, name, "2", len(words), ours, (["hfst-optimized-lookup", exported], source))
    ours, theirs = printed_outputs(OURS), printed_outputs(THEIRS)
    same = sum(ours.get(word) == theirs.get(word) for word in words)
    report(f"{name}: same readings", f"{same:,}", "all")


def running_text(report, archive):
    """`tag` gets the raw text, but Vabamorf the treebank's sentences and tokens, ready cut."""
    sentences = [[token.form for token in tokens] for tokens in read_sentences(TEXT)]
    words = [word for sentence in sentences for word in sentence]
    size = f"{len(words):,} tokens ({len(set(words)):,} distinct)"

    source = line_file(words)
    ours = [FSTRULES, "analyze", "-g", archive, "--guess", "unknown"], source
    theirs = [PEER_PYTHON, "-c", VABAMORF_WORDS], source
    name = f"`analyze --guess unknown`, {size}, against Vabamorf"
    race(report, name, "15", len(words), ours, theirs)

    comments = (line for _, line in read_lines(TEXT) if line.startswith("# text = "))
    raw = line_file((line.removeprefix("# text = ") for line in comments), "text.txt")
    ours = [FSTRULES, "tag", "-g", archive], raw
    theirs = [PEER_PYTHON, "-c", VABAMORF_SENTENCES], line_file(map("\t".join, sentences))
    name = "`tag` on the same text, against Vabamorf with its disambiguator"
    race(report, name, "5", len(words), ours, theirs)


def start_up(report, archive):
    load("et")
    commands = [
        [sys.executable, "-c", "import click"],
        [FSTRULES, "analyze", "sepale"],
        [FSTRULES, "analyze", "-g", archive, "sepale"],
        [FSTRULES, "tag", "Lapsed mängivad õues."],
    ]
    rounds = [
        [measure(*command, one_core=True).seconds for command in commands] for _ in range(START_UPS)
    ]
    click, built_in, full, tag = map(statistics.median, zip(*rounds, strict=True))
    report("`import click`, ms", 1000 * click)
    report("`fstrules analyze sepale`, times that", built_in / click, "at most 2")
    report(f"the same with a {archive.stat().st_size / 1e6:.0f} MB archive", full / click)
    report("`fstrules tag` on one sentence, times that", tag / click)


def jobs(report, archive):
    words = list(dict.fromkeys(token.form for token in read_tokens(TEXT)))
    command = [FSTRULES, "analyze", "-g", archive, "-i", line_file(words), "--jobs"]
    one, two = (
        measure(*command, count, stdout=output).seconds
        for count, output in ((1, OURS), (2, THEIRS))
    )
    report(f"full analyser, {len(words):,} distinct words: words/s", round(len(words) / one))
    report("`--jobs 2`: times as fast as `--jobs 1`", one / two, "1.7")
    report("`--jobs 2`: same output", filecmp.cmp(OURS, THEIRS, shallow=False), "True")
