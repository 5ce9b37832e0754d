"""`tag` on held-out text: tokens, lemmas, parts of speech and features.

The Finnish row needs the packages kfst and pyomorfi, in this Python or in the one that
FSTRULES_PEER_PYTHON names.
"""

import os
import sys
from functools import cache
from unicodedata import combining, normalize

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from benchmarks.interop import ANALYSERS, TO_ATT, TRAINING
from fstrules.api.loading import load
from fstrules.formats.conllu import read_sentences
from fstrules.scoring.text import cutting_scores, exact_lemmas, tagging_scores

PEER_PYTHON = os.environ.get("FSTRULES_PEER_PYTHON", sys.executable)
ESTONIAN_DEV = DATA / "et" / "edt-dev.conllu"
FINNISH_DEV = DATA / "fi" / "tdt-dev.conllu"


def run(report):
    cutting = cutting_scores(ESTONIAN_DEV, load("et").tagger().abbreviations, None)
    report("token F1, from the raw text run together", cutting["token_f1"], "99.6")
    report("sentence F1, likewise", cutting["sentence_f1"])
    estonian(report, "built-in grammar", "et", lemma="94.5", exact="92.2")
    estonian(report, "`fs_lex` and `ewt-train`", full_analyser(), lemma="96.6")
    targets = {"lemma": "97.7", "upos": "96", "feats": "92.5", "exact": "96.5"}
    estonian(report, "`fs_lex` and `edt-train`", full_analyser("edt-train"), **targets)
    relaxed(report)
    finnish(report)


@cache
def dictionary():
    path = WORK / "tagging-fs_lex.far"
    measure(FSTRULES, "compile", "et", "--lean", "--lexicon", DATA / "et" / "fs_lex", "-o", path)
    return path


@cache
def full_analyser(corpus="ewt-train"):
    """What `compile --lexicon --corpus` gives, with the dictionary compiled only once."""
    path, text = WORK / f"tagging-{corpus}.far", DATA / "et" / f"{corpus}.conllu"
    measure(FSTRULES, "weigh", dictionary(), "--lean", "--corpus", text, "-o", path)
    return path


@cache
def omorfi():
    package, file, boundary = ANALYSERS["Omorfi"]
    att, path = WORK / "tagging-omorfi.att", WORK / "tagging-omorfi.far"
    measure(PEER_PYTHON, "-c", TO_ATT, package, file, att)
    corpora = [f"--corpus={corpus}" for corpus in TRAINING]
    measure(FSTRULES, "weigh", att, "--lean", *corpora, "--boundary", boundary, "-o", path)
    return path


def estonian(report, name, grammar, **targets):
    sentences, morphology = list(read_sentences(ESTONIAN_DEV)), load(grammar)
    scores = tagging_scores(sentences, morphology.tagger())
    scores["exact"] = exact_lemmas(sentences, morphology.tagger(lemmas="treebank"))
    for column in ("lemma", "exact", "upos", "feats"):
        report(f"{name}: {column} right, %", scores[column], targets.get(column, ""))


def relaxed(report):
    def bare(token):
        letters = (each for each in normalize("NFD", token.form) if not combining(each))
        return token._replace(form="".join(letters))

    morphology, written = load(full_analyser()), list(read_sentences(ESTONIAN_DEV))
    stripped = [list(map(bare, sentence)) for sentence in written]
    for name, sentences, relax, target in (
        ("without diacritics", stripped, False, ""),
        ("without diacritics, `--relax`", stripped, True, "95.3"),
        ("as written, `--relax`", written, True, "at most 0.2 lower"),
    ):
        right = tagging_scores(sentences, morphology.tagger(relax))["lemma"]
        report(f"`fs_lex` and `ewt-train`, {name}: lemma right, %", right, target)


def finnish(report):
    """Of the alphabetic tokens whose lemma some reading has. Capitals count, and boundaries not."""
    morphology, sentences = load(omorfi()), list(read_sentences(FINNISH_DEV))
    tagged = morphology.tagger().tag([[token.form for token in tokens] for tokens in sentences])

    @cache
    def lemmas(form):
        found = morphology.analyze(form, 0) + morphology.analyze(form.lower(), 0)
        return {result.lemma.replace("#", "") for result in found}

    verdicts = [
        analysis.lemma.replace("#", "") == token.lemma.replace("#", "")
        for tokens, analyses in zip(sentences, tagged, strict=True)
        for token, analysis in zip(tokens, analyses, strict=True)
        if token.form.isalpha() and token.lemma.replace("#", "") in lemmas(token.form)
    ]
    name = "Omorfi weighed on `pud` and `ood`"
    share = 100 * sum(verdicts) / len(verdicts)
    report(f"{name}: lemma right where some reading has it, %", share, "97.5")
    scores = tagging_scores(sentences, morphology.tagger())
    for column in ("upos", "feats"):
        report(f"{name}: {column} right, %", scores[column])
