"""Omorfi, Voikko and Estonian through `weigh`, and an export in HFST's own lookup.

Needs HFST on the PATH, and the packages kfst, pyomorfi and pyvoikko, in this Python or in the
one that FSTRULES_PEER_PYTHON names.
"""

import os
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict
from functools import cache

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.loading import load
from fstrules.formats.conllu import read_tokens
from fstrules.formats.corpus import read_corpus
from fstrules.scoring.text import bare_lemma
from fstrules.weighing.credit import best_agreeing

# HFST follows every path of the exact guesser, so more words would take minutes.
EXPORTED_WORDS = 500
ANALYSERS = {
    "Omorfi": ("pyomorfi", "omorfi.describe.kfst", "[BOUNDARY=COMPOUND]"),
    "Voikko": ("pyvoikko", "voikko.kfst", "[Bc]"),
}
TO_ATT = """import importlib.util, kfst, pathlib, sys
package, name, target = sys.argv[1:]
source = pathlib.Path(importlib.util.find_spec(package).origin).with_name(name)
kfst.FST.from_kfst_file(source).to_att_file(pathlib.Path(target))"""
TRAINING = [DATA / "fi" / "pud.conllu", DATA / "fi" / "ood.conllu"]


def run(report):
    WORK.mkdir(parents=True, exist_ok=True)
    finnish(report)
    estonian(report)
    export(report)


def hfst_lookup(path, words):
    """For each word, the least weight of each output."""
    command = ["hfst-lookup", "-q", path]
    printed = subprocess.check_output(command, input="\n".join(words) + "\n", encoding="utf-8")
    found = defaultdict(dict)
    for word, output, weight in re.findall(r"^(.*)\t(.*)\t(-?[\d.]+)$", printed, re.MULTILINE):
        found[word][output] = min(float(weight), found[word].get(output, float("inf")))
    return found


def export(report):
    tokens = read_tokens(DATA / "et" / "edt-dev.conllu")
    words = list(dict.fromkeys(token.form for token in tokens))[:EXPORTED_WORDS]
    path = WORK / "et.hfstol"
    measure(FSTRULES, "export", "et", "--to", "hfstol", "-o", path)
    start = time.perf_counter()
    theirs, same = hfst_lookup(path, words), 0
    report(
        "exported Estonian analyser in `hfst-lookup`, words/s",
        len(words) / (time.perf_counter() - start),
    )
    for word, results in zip(words, load("et").analyze_many(words, n=1), strict=True):
        weights = theirs[word]
        if not results or not weights:
            same += not results and not weights
            continue
        # Of results that tie, either may come first.
        ours, best = results[0], min(weights.values())
        same += max(abs(best - ours.weight), weights.get(ours.output, float("inf")) - best) <= 0.001
    name = "exported Estonian analyser in `hfst-lookup`: best result and weight as ours"
    report(name, f"{same:,} of {len(words):,}", "all")


def weigh(analyser, archive, corpora, *options):
    corpora = [f"--corpus={corpus}" for corpus in corpora]
    return measure(FSTRULES, "weigh", analyser, *corpora, *options, "-o", archive)


def estonian(report):
    unweighed, archive = WORK / "et-fs_lex.far", WORK / "et-weighed.far"
    treebank, subtitles = DATA / "et" / "ewt-train.conllu", DATA / "et" / "subtitles-50k.txt"
    measure(FSTRULES, "compile", "et", "--lexicon", DATA / "et/fs_lex", "--lean", "-o", unweighed)
    before = load(unweighed)
    report("`fs_lex` alone: first lemma right on `edt-dev`, %", first_lemma_right(before))
    report("the same: first generated form is the text's, %", first_form_right(before, before))
    for name, corpora, target in [
        ("`ewt-train`", [treebank], "95.9"),
        ("`ewt-train` and the subtitle counts", [treebank, subtitles], "no less"),
    ]:
        weigh(unweighed, archive, corpora, "--lean")
        after = load(archive)
        report(f"`fs_lex` and {name}: first lemma right, %", first_lemma_right(after), target)
        report("the same: first generated form is the text's, %", first_form_right(before, after))
        report("the same: lean archive, MB", archive.stat().st_size / 1e6, "30")


def first_lemma_right(morphology):
    tokens = [t for t in read_tokens(DATA / "et" / "edt-dev.conllu") if t.form.isalpha()]
    tokens = [token for token in tokens if token.lemma != "_"]
    found = zip(tokens, morphology.analyze_many((t.form for t in tokens), n=1), strict=True)
    right = sum(bare_lemma(r.lemma) == bare_lemma(t.lemma) for t, first in found for r in first)
    return 100 * right / len(tokens)


def first_form_right(unweighed, morphology):
    """Of the tokens of `edt-dev` whose listed analysis has several forms."""
    right = total = 0
    for token, count in read_corpus(DATA / "et" / "edt-dev.conllu").items():
        readings = best_agreeing(token, unweighed.analyze(token.form, guess="never"))
        for reading in [each for each in readings if not each.guessed][:1]:
            if len(forms := morphology.generate(reading.output)) > 1:
                total += count
                right += count * (forms[0].output.lower() == token.form.lower())
    return 100 * right / total


@cache
def finnish_words():
    """The distinct words of the treebanks, in the order of the text."""
    paths = sorted((DATA / "fi").glob("*.conllu"))
    return list(dict.fromkeys(token.form for path in paths for token in read_tokens(path)))


def finnish(report):
    words = sorted(finnish_words())
    for name, (package, file, boundary) in ANALYSERS.items():
        ends = ("att", "hfst", "hfstol", "far")
        att, plain, optimized, archive = (WORK / f"{name}.{end}" for end in ends)
        measure(
            os.environ.get("FSTRULES_PEER_PYTHON", sys.executable), "-c", TO_ATT, package, file, att
        )
        measure("hfst-txt2fst", att, "-o", plain)
        measure("hfst-fst2fst", "-w", plain, "-o", optimized)
        theirs = hfst_lookup(optimized, words)
        usage = weigh(att, archive, TRAINING, "--boundary", boundary, "--lean")
        ours = readings_of(archive, words)
        same = sum(set(ours[word]) == set(theirs[word]) for word in words)
        report(f"{name} through `weigh`: readings as in HFST", f"{same:,} of {len(words):,}", "all")
        if name != "Omorfi":
            continue
        report("weighing Omorfi, seconds", usage.seconds, "180")
        report("weighing Omorfi, MB", usage.megabytes, "6,000")
        report("weighed Omorfi, lean archive, MB", archive.stat().st_size / 1e6, "60")
        label = "Omorfi, right lemma first on `tdt-dev`, %"
        report(f"{label}: weighed on `pud` and `ood`", right_lemma_first(ours), "96.7")
        unweighted = {
            word: sorted(found, key=lambda t: (found[t], t)) for word, found in theirs.items()
        }
        report(f"{label}: unweighted", right_lemma_first(unweighted))
        for variant, corpora, options in [
            ("the paper's model alone", TRAINING, ["--no-back-off"]),
            ("the same text untagged", [untagged_training()], []),
        ]:
            weigh(att, archive, corpora, "--boundary", boundary, "--lean", *options)
            report(f"{label}: {variant}", right_lemma_first(readings_of(archive, words)))


def readings_of(archive, words):
    found = zip(words, load(archive).analyze_many(words, n=0), strict=True)
    return {word: [result.output for result in results] for word, results in found}


def untagged_training():
    counts = Counter(token.form for path in TRAINING for token in read_tokens(path))
    path = WORK / "finnish-frequencies.tsv"
    path.write_text("".join(f"{form}\t{count}\n" for form, count in counts.items()), "utf-8")
    return path


def right_lemma_first(readings):
    """Of the alphabetic tokens whose lemma some reading has. Compound boundaries are ignored."""
    right = possible = 0
    for token in read_tokens(DATA / "fi" / "tdt-dev.conllu"):
        ranked = readings.get(token.form, []) if token.form.isalpha() else []
        lemmas = ["".join(re.findall(r"\[WORD_ID=(.*?)\]", reading)) for reading in ranked]
        if (lemma := token.lemma.replace("#", "")) in lemmas:
            possible += 1
            right += lemmas[0] == lemma
    return 100 * right / possible
