"""What a grammar writer does all day: words with one given form, `suggest`, and lexc source."""

import shutil
import subprocess
from collections import defaultdict
from statistics import fmean

import fstrules
from benchmarks import stems
from benchmarks.harness import DATA, FSTRULES, WORK, line_file, measure
from fstrules.api.sources import read_with_words
from fstrules.formats.conllu import read_tokens
from fstrules.formats.table import read_table
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.stored_words import all_words
from fstrules.lookup.morphology import make_query
from fstrules.lookup.paradigm import spell
from fstrules.scoring.text import bare_lemma

GIVEN_SLOTS = ("N;Gen", "V;Prs")
SUGGESTIONS = 1000
# The words of a large lexicon whose pairs are compared: every so many.
SAMPLED = 50
ARCHIVE, OUTPUT = WORK / "loop.far", WORK / "loop.txt"


def run(report):
    suggestions(report)
    lexc(report)
    by_folds = [other_stems(*fold) for fold in stems.folds()]
    for name, figures in zip(
        ("by class", "slot by slot"), zip(*by_folds, strict=True), strict=True
    ):
        report(f"5 folds: other stems right, given one, {name}, %", fmean(figures))


def other_stems(training, gold):
    """With classes.txt, and without it."""
    table = line_file((f"{v.lemma}\t{v.stem}\t{v.slot}" for v in training), "loop.tsv")
    grammar = fstrules.learn(table, sounds="et")
    given = [
        (lemma, min(each), slot) for (lemma, slot), each in gold.items() if slot in GIVEN_SLOTS
    ]
    lexicon = line_file(map("\t".join, given), "loop.tsv")
    asked = {spell(c[0], c[1].split(";")): s for c, s in gold.items() if c[1] not in GIVEN_SLOTS}
    for files in (grammar.files, {**grammar.files, "classes.txt": ""}):
        fstrules.compile(fstrules.Grammar(files), ARCHIVE, lexicon=lexicon, lean=True)
        generate = fstrules.load(ARCHIVE).generate
        right = (
            any(r.output in s for r in generate(cell, 1, stems=True)) for cell, s in asked.items()
        )
        yield 100 * fmean(right)


def suggestions(report):
    for name in ("ewt-train", "edt-dev"):
        tokens = list(read_tokens(DATA / "et" / f"{name}.conllu"))
        lemmas = {bare_lemma(token.lemma) for token in tokens}
        found = fstrules.suggest(line_file(token.form for token in tokens), n=SUGGESTIONS)
        right = fmean(bare_lemma(each["lemma"]) in lemmas for each in found)
        report(f"{name}: the first {SUGGESTIONS:,} suggestions that are its lemmas, %", 100 * right)
    forms = [token.form for token in read_tokens(DATA / "et" / "edt-train.conllu")]
    text = line_file((" ".join(forms[at : at + 20]) for at in range(0, len(forms), 20)), "text.txt")
    ours = measure(FSTRULES, "suggest", text).cpu_seconds
    peer = measure(FSTRULES, "analyze", stdin=line_file(dict.fromkeys(forms))).cpu_seconds
    report("edt-train: `suggest`; `analyze` of its distinct words, s", f"{ours:.1f}; {peer:.1f}")


def lexc(report):
    for path in sorted((DATA / "field").glob("*.tsv")):
        folder = WORK / "loop-grammar"
        shutil.rmtree(folder, ignore_errors=True)
        fstrules.learn(path).save(folder)
        fstrules.compile(folder, ARCHIVE, lean=True)
        forms = len(read_table(path))
        report(f"lexc of {path.stem}, {forms:,} rows: lines; pairs; that differ", compared(1))
    fstrules.compile("et", ARCHIVE, lexicon=DATA / "et" / "fs_lex", lean=True)
    report(
        f"lexc of `fs_lex`: lines; pairs of every {SAMPLED}th word; that differ", compared(SAMPLED)
    )


def compared(step):
    """HFST's forms for the compiled source, against the archive's listed ones."""
    source, compiled = WORK / "loop.lexc", WORK / "loop.hfst"
    fstrules.export(ARCHIVE, source, to="lexc")
    subprocess.run(["hfst-lexc", "-q", "--Werror", source, "-o", compiled], check=True)
    grammar = read_with_words(ARCHIVE)
    model, morphology = StemGrammar.of(grammar), fstrules.load(ARCHIVE)
    words = [w for w in all_words(grammar, model) if not w.is_token_kind and not w.is_open][::step]
    slots = defaultdict(list)
    for slot in morphology.archive.slots["generator"]:
        slots[slot[0]].append(slot)
    asked = list({spell(w.lemma, slot): None for w in words for slot in slots[w.family]})
    measure("hfst-lookup", "-q", compiled, stdin=line_file(asked), stdout=OUTPUT)
    rows = (line.split("\t") for line in OUTPUT.read_text(encoding="utf-8").splitlines())
    theirs = {(row[0], row[1]) for row in rows if len(row) == 3 and row[2] != "inf"}
    query = make_query(morphology, "generator", False, 0, None)
    answers = zip(asked, query.only_listed().forms(asked, print), strict=True)
    ours = {(analysis, result.output) for analysis, results in answers for result in results}
    lines = len(source.read_text(encoding="utf-8").splitlines())
    return f"{lines:,}; {len(ours):,}; {len(ours ^ theirs):,}"
