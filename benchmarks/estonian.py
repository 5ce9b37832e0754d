"""Whole Estonian words: held-out paradigms, the dictionary's own forms, and running text."""

import shutil
from collections import defaultdict

import fstrules
from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.evaluate import table, text
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.table import read_table
from fstrules.grammar.stems.lexicon import plain

FS_LEX, FORMS, TEXT = (DATA / "et" / n for n in ("fs_lex", "forms.dev.tsv", "edt-dev.conllu"))


def without_dev_lemmas():
    """A grammar for which neither the dictionary nor the written lists held a dev lemma."""
    lemmas = {row.lemma for row in read_table(FORMS)}
    dropped = {entry.line for entry in read_lexicon(FS_LEX).entries if entry.lemma in lemmas}
    lines = FS_LEX.read_text().split("\n")
    dictionary, folder = WORK / "fs_lex-held-out", WORK / "et-held-out"
    dictionary.write_text("\n".join(s for n, s in enumerate(lines, 1) if n not in dropped))
    measure(FSTRULES, "learn", dictionary, "-o", folder, "--force")
    (folder / "learned-exceptions.txt").unlink()
    for path in (folder / "exceptions.txt", folder / "common-words.txt"):
        lines = path.read_text().split("\n")
        path.write_text("\n".join(s for s in lines if plain(s.partition(" ")[0]) not in lemmas))
    return fstrules.load(folder)


def dictionary_forms(morphology):
    """The percentages of gold forms that are generated, and of generated forms that are gold."""
    cells = defaultdict(set)
    for row in read_table(FORMS):
        cells["+".join((row.lemma, *row.tags))].add(row.form)
    made = {cell: {result.output for result in morphology.generate(cell, 0)} for cell in cells}
    both = 100 * sum(len(made[cell] & forms) for cell, forms in cells.items())
    return both / sum(map(len, cells.values())), both / sum(map(len, made.values()))


def run(report):
    figures = table.evaluate(FORMS, without_dev_lemmas())
    report("held-out forms: best lemma right, %", figures["analysis"]["best_lemma_right"], "90")
    report(
        "held-out forms: in the best 3 lemmas, %", figures["analysis"]["lemma_in_best_3"], "98.7"
    )
    report("held-out forms: best form right, %", figures["generation"]["best_right"], "95")

    shutil.rmtree(WORK / "cache", ignore_errors=True)
    report("first use of the built-in grammar, s", measure(FSTRULES, "analyze", "x").seconds, "30")
    figures = text.evaluate(TEXT, fstrules.load("et"))
    report("text, built-in grammar: first lemma right, %", figures["first_right"], "88")

    shutil.rmtree(WORK / "cache" / "stages", ignore_errors=True)
    archive = WORK / "et-full.far"
    corpora = [f"--corpus={DATA / 'et' / f'ewt-{part}.conllu'}" for part in ("dev", "test")]
    usage = measure(FSTRULES, "compile", "et", "--lexicon", FS_LEX, *corpora, "-o", archive)
    report("compile with fs_lex and counts, s", usage.seconds, "180")
    report("the same, memory, MB", usage.megabytes, "4,096")
    report("the same, archive, MB", archive.stat().st_size / 1e6, "100")
    full = fstrules.load(archive)
    recall, precision = dictionary_forms(full)
    report("with fs_lex: gold forms generated, %", recall, "99.5")
    report("with fs_lex: generated forms that are gold, %", precision, "99.5")
    figures = text.evaluate(TEXT, full)
    report("text, with fs_lex and counts: first lemma right, %", figures["first_right"], "95")
    among = figures["first_right"] + figures["later_right"]
    report("the same: right lemma among all readings, %", among, "99.3")
