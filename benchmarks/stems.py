"""Estonian stem variants of unseen lemmas, beside a linear SVM on the same five folds."""

import re
import time
from collections import defaultdict
from statistics import fmean

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.svm import LinearSVC

from benchmarks.harness import DATA
from fstrules.api.sources import read_seed
from fstrules.formats.table import read_table
from fstrules.grammar.alignment import shared_start
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.endings import stem_parent
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.sections import RuleLearner, Variant
from fstrules.scoring.folds import split

FOLDS = 5
# The SVM sees as many letters as a rule does.
DEPTH = 7
PENALTY = 0.1


def is_hard(lemma, variants):
    """No right answer starts with the lemma, is a prefix of it, or is the -ne to -s(e) change."""
    regular = {lemma[:-2] + "s", lemma[:-2] + "se"} if lemma.endswith("ne") else set()
    return not any(v.startswith(lemma) or lemma.startswith(v) or v in regular for v in variants)


def by_rules(training, cells, seed):
    """The stems of each cell, best first, and the number of rules.

    No listed exception can bear on an unseen lemma, so only the rules are learned.
    """
    learner = RuleLearner(seed.sounds(), LearnOptions(seed), sorted({v.slot for v in training}))
    learner.add_stems(training)
    files = {"sounds.txt": seed.files["sounds.txt"], "rules.txt": learner.text()}
    grammar = Grammar.create("stems", files)
    model = StemGrammar.of(grammar)
    found = {
        (lemma, slot): [f.text for f in ranked(Paradigm(model, lemma).forms(stem_parent(slot)))]
        for lemma, slot in cells
    }
    return found, sum("->" in line.fields for line in grammar.lines("rules.txt"))


def features(word, sounds):
    """Suffixes in letters and in classes, alone and with the number of syllables."""
    broad = "#" + "".join("W" if letter in sounds.vowels else "C" for letter in word)
    narrow = "#" + "".join(sounds.lineage(letter)[-1] for letter in word)
    syllables, word = min(len(re.findall("W+", broad)), 5), f"#{word}"
    found = {("syllables", syllables)}
    for size in range(1, DEPTH + 1):
        found |= {("letters", word[-size:]), ("letters", word[-size:], syllables)}
        found |= {("broad", broad[-size:]), ("broad", broad[-size:], syllables)}
        found |= {("narrow", narrow[-size:])}
        found |= {("mixed", broad[-size - kept : -kept], word[-kept:]) for kept in (1, 2)}
    return sorted(found, key=str)


def feature_matrix(words, sounds):
    numbers = {}
    rows = [[numbers.setdefault(f, len(numbers)) for f in features(w, sounds)] for w in words]
    columns = np.concatenate(rows).astype(np.int32)
    starts = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    return csr_matrix((np.ones(len(columns)), columns, starts))


def by_svm(training, cells, lemmas, matrix):
    """One classifier for each slot and change of suffix, over the lemmas that the change fits."""
    numbers = {lemma: number for number, lemma in enumerate(lemmas)}
    makers, known = defaultdict(set), defaultdict(set)
    for lemma, slot, stem in training:
        kept = shared_start(lemma, stem)
        makers[slot, lemma[kept:], stem[kept:]].add(numbers[lemma])
        known[slot].add(numbers[lemma])
    ending_in = defaultdict(list)
    for number, lemma in enumerate(lemmas):
        for start in range(len(lemma) + 1):
            ending_in[lemma[start:]].append(number)
    scored = {cell: [] for cell in cells}
    for (slot, old, new), positives in makers.items():
        asked = [n for n in ending_in[old] if (lemmas[n], slot) in scored]
        seen = [n for n in ending_in[old] if n in known[slot]]
        if not asked:
            continue
        # The classifier needs both answers, and lemmas with other endings supply the second.
        seen += sorted(known[slot].difference(seen))[:: len(known[slot]) // 100]
        svm = LinearSVC(C=PENALTY, tol=0.1, dual=True, random_state=0)
        svm.fit(matrix[seen], [n in positives for n in seen])
        for n, score in zip(asked, svm.decision_function(matrix[asked]), strict=True):
            scored[lemmas[n], slot].append((-score, lemmas[n].removesuffix(old) + new))
    return {cell: [stem for _, stem in sorted(each)] for cell, each in scored.items()}


def scores(gold, found):
    """In percent: best result right, the same in hard cells, and a right one in the best 3."""
    best = {cell: not stems.isdisjoint(found[cell][:1]) for cell, stems in gold.items()}
    hard = [best[cell] for cell, stems in gold.items() if is_hard(cell[0], stems)]
    few = [not stems.isdisjoint(found[cell][:3]) for cell, stems in gold.items()]
    return [100 * fmean(each) for each in (best.values(), hard, few)]


def folds():
    """For each fold, the training variants and the right stems of each held-out cell."""
    tables = (DATA / "et" / f"stems.{part}.tsv" for part in ("train", "dev"))
    variants = [Variant(r.lemma, ";".join(r.tags), r.form) for t in tables for r in read_table(t)]
    for training, held_out in split(variants, FOLDS, lambda variant: [variant.lemma]):
        gold = defaultdict(set)
        for lemma, slot, stem in held_out:
            gold[lemma, slot].add(stem)
        yield training, dict(gold)


def run(report):
    seed, parts = read_seed("et", None), list(folds())
    lemmas = sorted({lemma for _, gold in parts for lemma, _ in gold})
    matrix = feature_matrix(lemmas, seed.sounds())
    ours, theirs, counts, seconds = [], [], [], []
    for training, gold in parts:
        start = time.process_time()
        found, count = by_rules(training, gold, seed)
        seconds.append(time.process_time() - start)
        ours.append(scores(gold, found))
        counts.append(count)
        theirs.append(scores(gold, by_svm(training, gold, lemmas, matrix)))
    names = "best right", "hard cells", "right in the best 3"
    for name, own, svm in zip(names, np.mean(ours, 0), np.mean(theirs, 0), strict=True):
        report(f"5 folds: {name}, %", float(own), f"linear SVM {svm:.2f}")
    report("rules, most in a fold", max(counts), "at most 1,000")
    report("learning and applying the rules of a fold, CPU s", fmean(seconds))
