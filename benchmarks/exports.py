"""The exported guessers in `hfst-optimized-lookup`, beside its own speed on unweighted Omorfi.

Each gives all readings of distinct words of running text. Loading the transducer is not timed.
"""

import math

from benchmarks import omorfi
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.loading import load
from fstrules.formats.conllu import read_tokens
from fstrules.scoring.text import bare_lemma

OUTPUT = WORK / "exports.txt"


def run(report):
    peer = omorfi.words_a_second()
    report("unweighted Omorfi: words/s", round(peer))

    tokens = [t for t in read_tokens(DATA / "et" / "edt-dev.conllu") if t.form.isalpha()]
    words, path, full = [t.form for t in tokens], WORK / "exports.hfstol", WORK / "exports.far"
    measure(FSTRULES, "compile", "et", "--lexicon", DATA / "et" / "fs_lex", "--lean", "-o", full)
    for grammar, guesser, target in ((full, "none", "0.5"), ("et", "fast", "0.1")):
        usage = measure(
            FSTRULES, "export", grammar, "--to=hfstol", "--guesser", guesser, "-o", path
        )
        name, speed = f"`--guesser {guesser}`", omorfi.hfst_speed(path, words, OUTPUT, runs=1)
        report(f"{name}: s to export; MB", f"{usage.seconds:.0f}; {path.stat().st_size / 1e6:.0f}")
        report(f"{name}: words/s", round(speed))
        report(f"{name}: share of Omorfi's speed", speed / peer, target)

    theirs = best_lemmas()
    morphology = load("et")
    ours = {word: best.lemma for word in theirs for best in morphology.analyze(word, 1)}
    types = list({(token.form, token.lemma): token for token in tokens}.values())
    for unit, gold in (("tokens", tokens), ("distinct words", types)):
        fast, exact = (percent_right(lemmas, gold) for lemmas in (theirs, ours))
        name = f"best lemma right, {unit} of `edt-dev`: `--guesser fast` / `analyze`"
        report(name, f"{fast:.1f} / {exact:.1f}", "within 1.5")


def best_lemmas():
    """Of each word in the last output."""
    best = {}
    for row in (line.split("\t") for line in OUTPUT.read_text(encoding="utf-8").splitlines()):
        if len(row) == 3 and row[2] != "+?":
            best[row[0]] = min((float(row[2]), row[1]), best.get(row[0], (math.inf, "")))
    return {word: analysis.split("+")[0] for word, (_, analysis) in best.items()}


def percent_right(lemmas, tokens):
    right = sum(bare_lemma(lemmas.get(t.form, "")) == bare_lemma(t.lemma) for t in tokens)
    return 100 * right / len(tokens)
