"""The exported guessers in `hfst-optimized-lookup`, beside its own speed on unweighted Omorfi.

Each gives all readings of distinct words. Loading the transducer is not timed. `suffix` is measured
on the unseen lemmas of the sweep's tables, which TABLES chooses as for the sweep.
"""

import math
import os
import shutil
from collections import defaultdict
from random import Random

from benchmarks import omorfi, sweep
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.loading import load
from fstrules.formats.conllu import read_tokens
from fstrules.formats.table import read_table
from fstrules.lookup.paradigm import spell
from fstrules.scoring.text import bare_lemma

OUTPUT, EXPORT = WORK / "exports.txt", WORK / "exports.hfstol"


def run(report):
    running_text(report)
    print("\n| table | export, s | MB | words/s | % of Omorfi's | best lemma, % | by `analyze` |")
    print("| --- " * 7 + "|")
    wanted = os.environ.get("TABLES", "languages et").split()
    for table in sweep.tables():
        if table.unseen and {table.name, table.group}.intersection(wanted):
            print(f"| {table.name} | {' | '.join(unseen_lemmas(table))} |", flush=True)


def running_text(report):
    tokens = [t for t in read_tokens(DATA / "et" / "edt-dev.conllu") if t.form.isalpha()]
    gold, full = [(t.form, {bare_lemma(t.lemma)}) for t in tokens], WORK / "exports.far"
    measure(FSTRULES, "compile", "et", "--lexicon", DATA / "et" / "fs_lex", "--lean", "-o", full)
    for grammar, guesser in ((full, "none"), (full, "suffix"), ("et", "suffix"), ("et", "fast")):
        name = f"`{guesser}`, {'built in' if grammar == 'et' else 'with `fs_lex`'}"
        seconds, megabytes, speed, share, theirs, ours = exported(grammar, guesser, gold)
        report(f"{name}: s to export; MB", f"{seconds:.0f}; {megabytes:.0f}")
        report(f"{name}: words/s; % of Omorfi's", f"{speed:,.0f}; {share:.0f}")
        report(f"{name}: best lemma right, % of tokens; by `analyze`", f"{theirs:.1f}; {ours:.1f}")


def unseen_lemmas(table):
    folder, archive, lemmas = WORK / "exports-grammar", WORK / "exports.far", defaultdict(set)
    shutil.rmtree(folder, ignore_errors=True)
    table.learn(FSTRULES, folder)
    measure(FSTRULES, "compile", folder, "--lean", "-o", archive)
    rows = read_table(table.unseen)
    for row in rows:
        lemmas[row.form].add(bare_lemma(row.lemma))
    more = more_forms(load(archive), rows)
    gold = list(lemmas.items())
    seconds, megabytes, speed, share, *right = exported(archive, "suffix", gold, more)
    figures = f"{seconds:.0f}", f"{megabytes:.1f}", f"{speed:,.0f}", f"{share:.0f}"
    return *figures, *(f"{each:.1f}" for each in right)


def more_forms(morphology, rows):
    """The rows are too few to time, so their lemmas are inflected in one another's cells too."""
    cells, random = defaultdict(list), Random(0)
    for row in rows:
        cells[row.tags[0]].append(row.tags)
    drawn = random.choices(rows, k=2 * sweep.INPUTS) if len(rows) < sweep.INPUTS else []
    analyses = (spell(row.lemma, random.choice(cells[row.tags[0]])) for row in drawn)
    return [form.output for each in analyses for form in morphology.generate(each, 1)]


def exported(grammar, guesser, gold, more_words=()):
    """Time, size, speed, its share of Omorfi's, and how often it and `analyze` are right."""
    usage = measure(FSTRULES, "export", grammar, "--to=hfstol", "--guesser", guesser, "-o", EXPORT)
    words = list(dict(gold))
    speed = omorfi.hfst_speed(EXPORT, [*words, *more_words], OUTPUT)
    share = 100 * speed / omorfi.words_a_second()
    answers = zip(words, load(grammar).analyze_many(words, 1), strict=True)
    ours = {word: best.lemma for word, results in answers for best in results}
    right = (
        100 * sum(bare_lemma(found.get(word, "")) in lemmas for word, lemmas in gold) / len(gold)
        for found in (best_lemmas(), ours)
    )
    return usage.seconds, EXPORT.stat().st_size / 1e6, speed, share, *right


def best_lemmas():
    """Of each word in the last output."""
    best = {}
    for row in (line.split("\t") for line in OUTPUT.read_text(encoding="utf-8").splitlines()):
        if len(row) == 3 and row[2] != "+?":
            best[row[0]] = min((float(row[2]), row[1]), best.get(row[0], (math.inf, "")))
    return {word: analysis.split("+")[0] for word, (_, analysis) in best.items()}
