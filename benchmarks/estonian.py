"""Whole Estonian words: the dictionary's own forms, and running text."""

import shutil
from collections import Counter, defaultdict

import fstrules
from benchmarks import vabamorf
from benchmarks.harness import DATA, FSTRULES, ROOT, WORK, measure
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.table import read_table
from fstrules.grammar.stems.lexicon import plain
from fstrules.lookup.query import Query, ignore
from fstrules.scoring import text

FS_LEX, FORMS, TEXT = (DATA / "et" / n for n in ("fs_lex", "forms.dev.tsv", "edt-dev.conllu"))


def learn_without_dev_lemmas(command, folder):
    """A grammar for which neither the dictionary nor the written lists held a dev lemma."""
    lemmas = {row.lemma for row in read_table(FORMS)}
    dropped = {entry.line for entry in read_lexicon(FS_LEX).entries if entry.lemma in lemmas}
    lines = FS_LEX.read_text().split("\n")
    dictionary = WORK / "fs_lex-held-out"
    dictionary.write_text("\n".join(s for n, s in enumerate(lines, 1) if n not in dropped))
    usage = measure(command, "learn", dictionary, "-o", folder)
    (folder / "learned-exceptions.txt").unlink()
    for path in (folder / "exceptions.txt", folder / "common-words.txt"):
        lines = path.read_text().split("\n")
        path.write_text("\n".join(s for s in lines if plain(s.partition(" ")[0]) not in lemmas))
    return usage


def dictionary_forms(morphology):
    """The percentages of gold forms that are generated, and of generated forms that are gold."""
    cells = defaultdict(set)
    for row in read_table(FORMS):
        cells["+".join((row.lemma, *row.tags))].add(row.form)
    made = {cell: {result.output for result in morphology.generate(cell, 0)} for cell in cells}
    both = 100 * sum(len(made[cell] & forms) for cell, forms in cells.items())
    return both / sum(map(len, cells.values())), both / sum(map(len, made.values()))


def listed_forms(morphology, lemma, family, cells):
    """Each pair of a cell and a form that is no guess."""
    queries = ["+".join([lemma, family, *filter(None, cell.split(";"))]) for cell in cells]
    answers = Query(morphology.archive, "generator", 0, None, guess="never").search(queries, ignore)
    return {
        (cell, form)
        for cell, results in zip(cells, answers, strict=True)
        for form, _, guessed, *_ in results
        if not guessed
    }


def against_vabamorf(report, morphology, paradigm=vabamorf.paradigm):
    """Every lemma of every word class. Those that differ are written to a file."""
    words = dict.fromkeys((plain(e.lemma), e.word_class) for e in read_lexicon(FS_LEX).entries)
    verdicts, degrees, differing = Counter(), Counter(), []
    for lemma, family in words:
        ours = listed_forms(morphology, lemma, family, vabamorf.cells_of(family))
        verdict = vabamorf.verdict(lemma, family, ours, paradigm)
        verdicts[verdict] += 1
        if "different" in verdict:
            differing.append(f"{lemma}\t{family}\n")
        if family == "A" and verdict == "same":
            genitives = {form for cell, form in ours if cell == "Sg;Gen"}
            for degree, tag, ending in (("C", "Comp", "m"), ("U", "Superl", "im")):
                made = {form for _, form in listed_forms(morphology, lemma, "A", [f"{tag};Sg;Nom"])}
                candidates = made or {genitive + ending for genitive in genitives}
                degrees[tag, vabamorf.comparison_forms(candidates, degree) == made] += 1
    (WORK / "differ-from-vabamorf.tsv").write_text("".join(differing))
    same, stray = verdicts["same"], verdicts["stray plural"]
    compared = same + stray + verdicts["different"]
    report("with fs_lex: lemmas compared with Vabamorf", f"{compared:,}")
    report("the same forms in every cell, %", 100 * same / compared, "99.5")
    report(
        "the same but for Vabamorf's one plural of a singular-only word, %", 100 * stray / compared
    )
    report("other differences, %", 100 * verdicts["different"] / compared)
    phrases = verdicts["phrase, same"] + verdicts["phrase, different"]
    report(
        "phrases whose last word has Vabamorf's forms, %", 100 * verdicts["phrase, same"] / phrases
    )
    report("lemmas that Vabamorf lacks", verdicts["unknown"])
    for tag in ("Comp", "Superl"):
        share = degrees[tag, True] / (degrees[tag, True] + degrees[tag, False])
        report(f"adjectives whose {tag} is Vabamorf's, %", 100 * share)


def compiling(report):
    for options in (["--lean"], []):
        usage = measure(FSTRULES, "compile", "et", *options, "-o", WORK / "et.far")
        figures = f"{usage.cpu_seconds:.1f}; {(WORK / 'et.far').stat().st_size / 1e6:.1f}"
        report(f"`{' '.join(['compile et', *options])}`: s; MB", figures)
    grammar = shutil.copytree(ROOT / "grammars" / "et", WORK / "et-edited", dirs_exist_ok=True)
    shutil.rmtree(WORK / "cache", ignore_errors=True)
    measure(FSTRULES, "analyze", "-g", grammar, "sepale")
    (grammar / "own-rules.txt").write_text("[end N;Gen]\nε -> u / #krupp _ #\n", "utf-8")
    seconds = measure(FSTRULES, "analyze", "-g", grammar, "sepale").seconds
    (grammar / "own-rules.txt").unlink()
    report("the answer after an edit of one rule, s", seconds)


def run(report):
    compiling(report)
    figures = text.evaluate(TEXT, fstrules.load("et"))
    report("text, built-in grammar: first lemma right, %", figures["first_right"], "88")

    archive = WORK / "et-full.far"
    inputs = ["--lexicon", FS_LEX, "--corpus", DATA / "et" / "ewt-train.conllu"]
    usage = measure(FSTRULES, "compile", "et", "--lean", *inputs, "-o", archive)
    report("compile --lean with fs_lex and counts, s", usage.seconds, "180")
    report("the same, memory, MB", usage.megabytes, "4,096")
    report("the same, archive, MB", archive.stat().st_size / 1e6, "30")
    full = fstrules.load(archive)
    recall, precision = dictionary_forms(full)
    report("with fs_lex: gold forms generated, %", recall, "99.5")
    report("with fs_lex: generated forms that are gold, %", precision, "99.5")
    figures = text.evaluate(TEXT, full)
    report("text, with fs_lex and counts: first lemma right, %", figures["first_right"], "95")
    among = figures["first_right"] + figures["later_right"]
    report("the same: right lemma among all readings, %", among, "99.3")
    against_vabamorf(report, full)
