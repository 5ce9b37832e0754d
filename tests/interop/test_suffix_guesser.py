"""`export --guesser suffix`, run in HFST and compared with the exact guesser."""

from collections import defaultdict

import pynini
import pytest
from pynini.lib import rewrite

import fstrules
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.interop.suffixes import machine, samples
from fstrules.interop.suffixes.cuts import Reading, Starts, lost_diacritics, samples_of
from fstrules.interop.suffixes.ends import known_ends
from tests import stem_grammars as toy
from tests import table_languages as languages
from tests.conftest import ROOT

OPTIMIZED = "hfst-optimized-lookup", "-w"


@pytest.fixture(autouse=True)
def few_samples(monkeypatch):
    monkeypatch.setattr(samples, "MOST_SAMPLES", 6000)


def learned(shop, language, make=None):
    """The archive, and the lemma of each form of unseen lemmas."""
    lemmas = languages.lemmas(80, make)
    rows = ["\t".join(row) + "\n" for row in languages.rows_of(language, lemmas[:60])]
    archive = shop.path(".far")
    fstrules.compile(fstrules.learn(shop.file("".join(rows))), archive, lean=True)
    return archive, {form: lemma for lemma, form, _ in languages.rows_of(language, lemmas[60:])}


def in_hfst(shop, grammar, words, guesser="suffix", command=OPTIMIZED):
    """The readings of each word, best first."""
    shop.require_tool("hfst-fst2fst")
    fstrules.export(grammar, path := shop.path(), to="hfstol", guesser=guesser)
    found, readings = shop.theirs(path, words, command), defaultdict(dict)
    for word, analysis in sorted(found, key=found.get):
        readings[word][analysis] = found[word, analysis]
    return readings


def best_lemma(readings):
    return next(iter(readings)).split("+")[0]


@pytest.mark.parametrize(
    ("language", "make", "most_loops"),
    [
        (languages.umlauting, None, 40),
        (languages.harmonic, languages.harmonic_lemma, 40),
        (languages.particle_verbs, languages.particle_lemma, 40),
        (languages.prefixing, None, 40),
        (languages.prefixing, None, 1),
    ],
)
def test_unseen_words_get_a_few_readings_and_nearly_the_exact_guessers_best(
    shop, language, make, most_loops, monkeypatch
):
    monkeypatch.setattr(machine, "MOST_LOOPS", most_loops)
    archive, lemmas = learned(shop, language, make)
    readings, analyze = in_hfst(shop, archive, lemmas), fstrules.load(archive).analyze
    assert all(1 <= len(readings[word]) <= 5 for word in lemmas if analyze(word, 1)[0].guessed)
    right = sum(best_lemma(readings[word]) == lemma for word, lemma in lemmas.items())
    assert right >= 0.9 * sum(analyze(w, 1)[0].lemma == lemma for w, lemma in lemmas.items()) > 0


@pytest.mark.parametrize("most_loops", [1, 40])
def test_a_prefix_goes_only_with_its_own_cell(shop, most_loops, monkeypatch):
    monkeypatch.setattr(machine, "MOST_LOOPS", most_loops)
    archive, lemmas = learned(shop, languages.prefixing)
    readings, generate = in_hfst(shop, archive, lemmas), fstrules.load(archive).generate
    fstrules.export(archive, path := shop.path(), to="pynini", fst="analyzer", guesser="suffix")
    analyzer = pynini.Far(str(path))["analyzer"]
    for word in lemmas:
        assert readings[word]
        assert all(generate(analysis, 1)[0].output == word for analysis in readings[word])
        assert set(rewrite.rewrites(word, analyzer)) == set(readings[word])


@pytest.fixture
def nouns(shop):
    listed = "[words N]\nkäsi  N;Gen=käe  300\nsepp  20\n"
    toy.grammar(rules=toy.RULES, endings=toy.ENDINGS, exceptions=listed).save(path := shop.path())
    return path


def test_listed_words_keep_their_readings_and_weights(shop, nouns):
    words = ["käele", "Käele", "SEPALE", "sepakäele"]
    listed, readings = in_hfst(shop, nouns, words, "none"), in_hfst(shop, nouns, words)
    for word in words:
        assert listed[word] and listed[word].items() <= readings[word].items()
    assert next(iter(readings["käele"])) == "käsi+N+Sg+All"


@pytest.mark.parametrize("command", [OPTIMIZED, ("hfst-lookup", "-q")])
def test_a_capital_is_kept_or_lowered_and_unknown_letters_pass(shop, nouns, command):
    words = ["tulepale", "Tulepale", "TULEPALE", "žulepale", "tuleжale", "TuLepale", "a", "A"]
    readings = in_hfst(shop, nouns, words, command=command)
    plain = readings["tulepale"]
    assert "tulepp+N+Sg+All" in plain
    names = {analysis.title()[0] + analysis[1:]: plain[analysis] for analysis in list(plain)[:3]}
    lowered = {analysis: plain[analysis] + 0.5 for analysis in list(plain)[:2]}
    assert readings["Tulepale"] == pytest.approx(names | lowered, abs=1e-3)
    assert list(readings["TULEPALE"]) == list(plain)
    assert "žulepp+N+Sg+All" in readings["žulepale"]
    assert all(1 <= len(readings[word]) <= 5 for word in words)
    assert all("ж" in analysis for analysis in readings["tuleжale"])


def test_beside_a_lexicon_a_name_comes_first(shop, nouns):
    lexicon = shop.file("lukk\tlukile\tN;Sg;All\n")
    fstrules.compile(nouns, archive := shop.path(".far"), lexicon=lexicon, lean=True)
    readings = in_hfst(shop, archive, ["lukile", "Tulepale"])
    assert best_lemma(readings["lukile"]) == "lukk"
    assert [analysis[0] for analysis in readings["Tulepale"]] == list("TTTtt")


def test_behind_a_foreign_analyser_only_unknown_words_are_guessed(shop, nouns):
    analyser, archive = shop.file("0\t1\tk\tk\n1\t2\ta\ta\n2\t3\t@0@\t+X\n3\n"), shop.path(".far")
    fstrules.weigh(analyser, archive, corpus=shop.file("ka ka\n"), guesser=nouns, lean=True)
    readings = in_hfst(shop, archive, ["ka", "käele", "tulepale"])
    assert list(readings["ka"]) == ["ka+X"]
    assert next(iter(readings["käele"])) == "käsi+N+Sg+All"
    assert "tulepp+N+Sg+All" in readings["tulepale"] and len(readings["tulepale"]) <= 5


def test_one_grammar_gives_one_export(shop, nouns, cli):
    paths = shop.path(), shop.path()
    for path in paths:
        cli("export", nouns, "--to", "att", "--guesser", "suffix", "-o", path)
    assert paths[0].read_bytes() == paths[1].read_bytes()


@pytest.mark.parametrize("method", ["templates", "memory"])
def test_the_other_methods_are_refused_with_the_reason(shop, method):
    folder = ROOT / "tests" / "fixtures" / "format-2" / method
    with pytest.raises(FstrulesError, match=f"a {method} grammar changes the inside of a word"):
        fstrules.export(folder, shop.path(), to="att", guesser="suffix")


def test_spelling_rules_alone_are_refused(shop):
    files = {"sounds.txt": "W = a\n", "rules.txt": "[spelling]\na -> e / _ >\n"}
    Grammar.create("stems", files).save(folder := shop.path())
    with pytest.raises(FstrulesError, match="this has none"):
        fstrules.export(folder, shop.path(), to="att", guesser="suffix")


@pytest.mark.usefixtures("with_hfst")
def test_an_exact_export_for_hfst_names_the_quick_one(shop, nouns, cli):
    def note(*options):
        return cli("export", nouns, *options, "-o", shop.path()).stderr

    assert "--guesser suffix" in note("--to", "hfstol")
    assert "slow" not in note("--to", "hfstol", "--fst", "generator") + note("--to", "openfst")


def test_only_ends_that_change_the_answer_are_kept():
    lemmas = {f"{c}ula": f"{c}u" for c in "bdfgh"} | {f"{c}ila": f"{c}is" for c in "bdf"}
    readings = {word: [Reading(lemma, ("+N",), 1.0)] for word, lemma in lemmas.items()}
    ends = known_ends(samples_of(readings, {}, lambda letter: 0.0)[1])[""]
    assert sorted(ends, key=len) == ["", "a", "la", "ila"]
    assert [ends[end][0][0][1:3] for end in ("la", "ila")] == [(2, ""), (2, "s")]


def test_a_start_is_certain_only_after_the_letter_that_ends_it():
    starts = Starts([machine.PrefixChange("a"), machine.PrefixChange("ali")])
    splits = [starts.split(word) for word in ("alika", "aloka", "oka", "al")]
    assert splits == [("ali", "ka"), ("a", "ka"), ("", "ka"), ("a", "")]


def test_a_diacritic_that_lemmas_lack_is_dropped_anywhere():
    pairs = {"dígame": "digar", "añade": "añadir"}
    readings = {word: [Reading(lemma, (), 0.0)] for word, lemma in pairs.items()}
    assert lost_diacritics(readings) == {ord("í"): ord("i")}


def test_tags_are_not_transliterated_with_the_samples(shop):
    """P, S and T are letters of the romanised Ge'ez."""
    nouns = ["ቤት", "ልጅ", "በር", "ዛፍ", "ወንዝ", "መንገድ", "ቀን"]
    rows = [
        f"{noun}\t{noun}{end}\tN;{tag}\n"
        for noun in nouns
        for end, tag in [("", "SG"), ("ና", "PSS")]
    ]
    fstrules.learn(shop.file("".join(rows))).save(folder := shop.path())
    assert (
        next(iter(in_hfst(shop, folder, ["በግና"], command=("hfst-lookup", "-q"))["በግና"]))
        == "በግ+N+PSS"
    )
