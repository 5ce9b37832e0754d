"""Exports in HFST's own lookup, and Omorfi and Voikko through `weigh`.

Needs HFST on the PATH, and the packages kfst, pyomorfi and pyvoikko, in this Python or in the
one that FSTRULES_PEER_PYTHON names.
"""

import os
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.loading import load
from fstrules.formats.conllu import read_tokens

EXPORTED_WORDS = 5000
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


def hfst_lookup(path, words):
    """For each word, the least weight of each output."""
    command = ["hfst-lookup", "-q", path]
    printed = subprocess.check_output(command, input="\n".join(words) + "\n", encoding="utf-8")
    found = defaultdict(dict)
    for word, output, weight in re.findall(r"^(.*)\t(.*)\t(-?[\d.]+)$", printed, re.MULTILINE):
        found[word][output] = min(float(weight), found[word].get(output, float("inf")))
    return found


def estonian(report):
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


def finnish(report):
    paths = sorted((DATA / "fi").glob("*.conllu"))
    words = sorted({token.form for path in paths for token in read_tokens(path)})
    for name, (package, file, boundary) in ANALYSERS.items():
        att, plain, optimized = (WORK / f"{name}.{end}" for end in ("att", "hfst", "hfstol"))
        measure(
            os.environ.get("FSTRULES_PEER_PYTHON", sys.executable), "-c", TO_ATT, package, file, att
        )
        measure("hfst-txt2fst", att, "-o", plain)
        measure("hfst-fst2fst", "-w", plain, "-o", optimized)
        theirs = hfst_lookup(optimized, words)
        ours, usage = weighed(att, TRAINING, boundary, words)
        same = sum(set(ours[word]) == set(theirs[word]) for word in words)
        report(f"{name} through `weigh`: readings as in HFST", f"{same:,} of {len(words):,}", "all")
        if name != "Omorfi":
            continue
        report("weighing Omorfi, seconds", usage.seconds, "180")
        report("weighing Omorfi, MB", usage.megabytes, "6,000")
        label = "Omorfi, right lemma first on `tdt-dev`, %"
        report(f"{label}: weighed on `pud` and `ood`", right_lemma_first(ours), "94.5")
        unweighted = {
            word: sorted(found, key=lambda t: (found[t], t)) for word, found in theirs.items()
        }
        report(f"{label}: unweighted", right_lemma_first(unweighted))
        paper, _ = weighed(att, TRAINING, boundary, words, "--no-back-off")
        report(f"{label}: the paper's model alone", right_lemma_first(paper))
        untagged, _ = weighed(att, [untagged_training()], boundary, words)
        report(f"{label}: the same text untagged", right_lemma_first(untagged))


def weighed(att, corpora, boundary, words, *options):
    archive = att.with_suffix(".far")
    corpora = [argument for corpus in corpora for argument in ("--corpus", corpus)]
    usage = measure(
        FSTRULES, "weigh", att, *corpora, "--boundary", boundary, *options, "-o", archive
    )
    found = zip(words, load(archive).analyze_many(words, n=0), strict=True)
    return {word: [result.output for result in results] for word, results in found}, usage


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
