"""Lookup beside its peers: whole processes on one core, with their output written.

Needs HFST on the PATH, and the `bench` extra, in this Python or in the one that
FSTRULES_PEER_PYTHON names.
"""

import filecmp
import os
import statistics
import sys
import time
from collections import Counter
from itertools import cycle, islice
from random import Random

import pynini

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from benchmarks.interop import ANALYSERS, TO_ATT, TRAINING
from fstrules.api.loading import archive_path, load
from fstrules.compiler.archive import read_compiled
from fstrules.compiler.machine import Builder
from fstrules.formats.conllu import read_tokens
from fstrules.formats.table import read_table

PEER_PYTHON = os.environ.get("FSTRULES_PEER_PYTHON", sys.executable)
TOKENS, PYNINI_WORDS, GUESSED_WORDS = 1_000_000, 1000, 2000
TOLERANCE = 0.001
OURS, THEIRS = WORK / "ours.txt", WORK / "theirs.txt"
VABAMORF = """import sys
from estnltk.vabamorf.morf import Vabamorf
analyze = Vabamorf.instance().analyze
while words := [line.strip() for line in sys.stdin.readlines(500)]:
    for word in analyze(words, disambiguate=False):
        for found in word["analysis"]:
            print(f"{word['text']}\\t{found['lemma']}+{found['partofspeech']}+{found['form']}")
        print()"""


def run(report):
    full = full_analyser()
    guesser(report)
    omorfi(report)
    running_text(report, full)
    start_up(report, full)
    jobs(report, full)
    composition(report)


def full_analyser():
    path = WORK / "speed-full.far"
    corpora = [f"--corpus={corpus}" for corpus in sorted((DATA / "et").glob("ewt-*.conllu"))]
    measure(FSTRULES, "compile", "et", "--lexicon", DATA / "et" / "fs_lex", *corpora, "-o", path)
    return path


def tokens_of(language):
    paths = sorted((DATA / language).glob("*.conllu"))
    return [token.form for path in paths for token in read_tokens(path)]


def distinct_estonian():
    """The words of the treebanks, and then the forms of the dev table, shuffled."""
    forms = sorted({row.form for row in read_table(DATA / "et" / "forms.dev.tsv")})
    Random(0).shuffle(forms)
    return list(dict.fromkeys([*tokens_of("et"), *forms]))


def word_file(words):
    path = WORK / "words.txt"
    path.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")
    return path


def race(report, name, target, words, options, peer):
    source = word_file(words)
    ours = measure(FSTRULES, "analyze", *options, stdin=source, stdout=OURS, one_core=True)
    theirs = measure(*peer, stdin=source, stdout=THEIRS, one_core=True)
    rates = f"{len(words) / ours.seconds:,.0f} / {len(words) / theirs.seconds:,.0f}"
    report(f"{name}: words/s, ours / the peer's", rates)
    report(f"{name}: times as fast", theirs.seconds / ours.seconds, target)


def exported(archive):
    path = WORK / "speed.hfstol"
    measure(FSTRULES, "export", archive, "--to", "hfstol", "-o", path)
    return path


def printed_outputs(path):
    """The outputs of each word that has any."""
    found = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.endswith(("\t+?", "+?\tinf")):
            word, output, *_ = line.split("\t")
            found.setdefault(word, set()).add(output)
    return found


def guesser(report):
    words, archive = distinct_estonian()[:GUESSED_WORDS], archive_path("et")
    name = f"Estonian guesser, best result, {len(words):,} distinct words"
    peer = ["hfst-optimized-lookup", "-n", 1, exported(archive)]
    race(report, name, "10", words, ["-n", 1], peer)
    theirs, et, same = printed_outputs(THEIRS), load(archive), 0
    # Of results that tie, either may come first. This peer's weights drift from word to word, by
    # rounding, so weights are compared with hfst-lookup's, in interop.py.
    for word, ties in zip(words, et.analyze_many(words, n=0, beam=TOLERANCE), strict=True):
        outputs = theirs.get(word, set())
        same += any(result.output in outputs for result in ties) or not (ties or outputs)
    report(f"{name}: same result", f"{same:,}", "all")


def omorfi(report):
    package, file, boundary = ANALYSERS["Omorfi"]
    att, archive = WORK / "speed-omorfi.att", WORK / "speed-omorfi.far"
    measure(PEER_PYTHON, "-c", TO_ATT, package, file, att)
    corpora = [f"--corpus={corpus}" for corpus in TRAINING]
    measure(FSTRULES, "weigh", att, *corpora, "--boundary", boundary, "-o", archive)
    words = list(dict.fromkeys(tokens_of("fi")))
    name = f"weighed Omorfi, all readings, {len(words):,} distinct words"
    peer = ["hfst-optimized-lookup", exported(archive)]
    race(report, name, "2", words, ["-g", archive, "-n", 0], peer)
    ours, theirs = printed_outputs(OURS), printed_outputs(THEIRS)
    same = sum(ours.get(word) == theirs.get(word) for word in words)
    report(f"{name}: same readings", f"{same:,}", "all")


def running_text(report, archive):
    """The treebanks over and over: as they are, and with new forms for the words that occur once.

    Plain repetition has far fewer distinct words than real text of its length, which flatters the
    memory of answers.
    """
    text = tokens_of("et")
    counts, forms = Counter(text), iter(distinct_estonian()[len(set(text)) :])
    repeated = list(islice(cycle(text), TOKENS))
    varied = text + [w if counts[w] > 1 else next(forms, w) for w in repeated[len(text) :]]
    for words in (repeated, varied):
        name = f"full analyser, {TOKENS:,} tokens ({len(set(words)):,} distinct), against Vabamorf"
        race(report, name, "20", words, ["-g", archive], [PEER_PYTHON, "-c", VABAMORF])


def start_up(report, archive):
    commands = [
        [sys.executable, "-c", "import click"],
        [FSTRULES, "analyze", "sepale"],
        [FSTRULES, "analyze", "-g", archive, "sepale"],
    ]
    rounds = [[measure(*command, one_core=True).seconds for command in commands] for _ in range(21)]
    click, built_in, full = map(statistics.median, zip(*rounds, strict=True))
    report("`import click`, ms", 1000 * click)
    report("`fstrules analyze sepale`, times that", built_in / click, "at most 2")
    report(f"the same with a {archive.stat().st_size / 1e6:.0f} MB archive", full / click)


def jobs(report, archive):
    words = distinct_estonian()
    command = [FSTRULES, "analyze", "-g", archive, "-i", word_file(words), "--jobs"]
    one, two = (
        min(measure(*command, count, stdout=output).seconds for _ in range(3))
        for count, output in ((1, OURS), (2, THEIRS))
    )
    report(f"full analyser, {len(words):,} distinct words: words/s", round(len(words) / one))
    report("`--jobs 2`: times as fast as `--jobs 1`", one / two, "1.7")
    report("`--jobs 2`: same output", filecmp.cmp(OURS, THEIRS, shallow=False), "True")


def composition(report):
    """Both in this process, with their machines loaded."""
    compiled, et = read_compiled(archive_path("et")), load("et")
    fst, labels = compiled.machines["stem_analyzer"].arcsort("ilabel"), compiled.alphabet.labels
    names = {0: ""} | {label: name for name, label in labels.items()}
    stems = sorted({row.form for row in read_table(DATA / "et" / "stems.dev.tsv")})
    stems = Random(0).sample([stem for stem in stems if set(stem) <= set(labels)], PYNINI_WORDS)

    def acceptor(stem):
        word = Builder()
        word.final(word.path(0, map(ord, stem), map(ord, stem)))
        return word.fst()

    acceptors = list(map(acceptor, stems))
    start = time.process_time()
    paths = [pynini.shortestpath(pynini.compose(word, fst)).paths() for word in acceptors]
    theirs = [("".join(map(names.get, path.olabels())), float(path.weight())) for path in paths]
    middle = time.process_time()
    ours = list(et.analyze_many(stems, n=1, stems=True))
    ratio = (middle - start) / (time.process_time() - middle)
    same = 0
    for stem, (best,), (output, weight) in zip(stems, ours, theirs, strict=True):
        ties = [result.output for result in et.analyze(stem, 0, TOLERANCE, stems=True)]
        same += output in ties and abs(weight - best.weight) <= TOLERANCE
    name = f"best analysis of {len(stems):,} stems, against pynini's `compose` and `shortestpath`"
    report(f"{name}: times as fast", ratio, "10")
    report(f"{name}: same result", f"{same:,}", "all")
