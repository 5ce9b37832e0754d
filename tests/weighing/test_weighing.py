"""`weigh` and `compile --corpus`, from files to lookup. None of these needs HFST."""

import itertools
import shutil
from pathlib import Path

import pynini
import pytest

import fstrules
from fstrules import weigh
from fstrules.compiler.unpack import read_compiled
from tests import stem_grammars as toy
from tests.word_lists import att

GRAMMAR = toy.grammar(rules=toy.RULES, endings=toy.ENDINGS)
FIRE = [
    ("tuli", "t u l i +N +Sg +Nom"),
    ("tuli", "t u l l a +V +Prt +Sg3"),
    ("tulen", "t u l i +N +Sg +Gen"),
    ("tulessa", "t u l i +N +Sg +Ine"),
]
# Two nouns with one lemma.
HOMONYMS = """\
[words N]
kool  N;Gen=koola N;Par=koola
kool  N;Gen=kooli N;Par=kooli
sepp  N;Gen=sepa N;Par=seppa
"""


@pytest.fixture
def file(tmp_path):
    names = (tmp_path / f"file{number}" for number in itertools.count())

    def written(text=""):
        (path := next(names)).write_text(text, "utf-8")
        return path

    return written


@pytest.fixture
def weighed(file):
    def load(analyser, *corpora, **options):
        weigh(file(analyser), archive := file(), corpus=map(file, corpora), **options)
        return fstrules.load(archive)

    return load


@pytest.fixture
def compiled(file):
    def load(grammar, *corpora):
        fstrules.compile(grammar, archive := file(), corpus=map(file, corpora), lean=True)
        return fstrules.load(archive)

    return load


def token(form, lemma, upos, features="_"):
    return f"1\t{form}\t{lemma}\t{upos}\t_\t{features}\t0\troot\t_\t_\n\n"


def weights(results):
    return {result.output: result.weight for result in results}


def test_a_treebank_overrules_the_analysers_own_weights(weighed):
    analyser = att([FIRE[0], (*FIRE[1], 12.0)])
    assert weighed(analyser, token("tuli", "tulla", "VERB")).analyze("tuli")[0].lemma == "tulla"


def test_a_large_frequency_list_does_not_drown_a_treebank(weighed):
    treebank = 3 * token("tuli", "tulla", "VERB") + token("tuli", "tuli", "NOUN")
    counts = "tuli 90000000\ntulen 5000000\ntulessa 4000000\n"
    assert weighed(att(FIRE), counts).analyze("tuli")[0].lemma == "tuli"
    assert weighed(att(FIRE), treebank, counts).analyze("tuli")[0].lemma == "tulla"


@pytest.mark.parametrize("count", [1, 1000, 10**9])
def test_untagged_text_does_not_blow_up_a_small_difference(weighed, count):
    analyser = att([("ab", "a +N", 1.0), ("ab", "b +N", 1.1)])
    first, second = weighed(analyser, f"ab {count}\nja {count}\n").analyze("ab")
    assert first.lemma == "a"
    assert second.weight - first.weight < 0.6


def test_the_public_key_has_one_path_for_each_reading_with_the_weight_of_lookup(weighed):
    compounds = [("tulituli", f"{one} # {two}") for _, one in FIRE[:2] for _, two in FIRE[:2]]
    corpus = token("tuli", "tulla", "VERB") + token("tulen", "tuli", "NOUN")
    analyser = weighed(att(FIRE + compounds), corpus)
    key = read_compiled(analyser.archive.path).whole["analyzer"].to_fst().arcsort("ilabel")
    paths = pynini.compose(pynini.accep("tulituli"), key).paths()
    expected = [result.weight for result in analyser.analyze("tulituli")]
    assert len(expected) == 4
    assert sorted(map(float, paths.weights())) == pytest.approx(expected, abs=1e-3)


def test_a_tag_that_the_corpus_lacks_costs_more_than_one_that_it_has(weighed):
    for rare, common in [("+Abe", "+Nom"), ("+ A b e", "+ N o m")]:
        analyser = att([("a", f"a {common}"), ("b", f"b {rare}"), ("b", f"b {common}")])
        assert weighed(analyser, "a a a").analyze("b")[0].output == "b+Nom"


def test_several_files_are_joined_and_a_lean_archive_answers_alike(file, cli):
    files, corpus = [file(att(FIRE[:1])), file(att(FIRE[1:]))], file("tulen tuli")
    cli("weigh", *files, "--corpus", corpus, "--lean", "-o", lean := file())
    weigh(files, plain := file(), corpus=corpus)
    assert len(fstrules.load(lean).analyze("tuli")) == 2
    assert fstrules.load(lean).analyze("tuli") == fstrules.load(plain).analyze("tuli")
    assert not read_compiled(lean).whole
    with pytest.raises(fstrules.FstrulesError, match="weighed alone"):
        weigh([files[0], plain], file(), corpus=corpus)
    with pytest.raises(fstrules.FstrulesError, match="replace an input"):
        weigh(files, files[1], corpus=corpus)


def test_compile_and_weigh_give_the_same_weights_and_lose_no_guess(file, compiled):
    corpus = 2 * token("kupli", "kuppel", "NOUN", "Case=Gen") + token("sepa", "sepp", "NOUN")
    before, after = compiled(GRAMMAR), compiled(GRAMMAR, corpus)
    weigh(before.archive.path, archive := file(), corpus=file(corpus), lean=True)
    for word in ("kupli", "kuplile", "sepale", "Žepa"):
        found = weights(after.analyze(word, 0))
        assert found == weights(fstrules.load(archive).analyze(word, 0))
        assert found.keys() == weights(before.analyze(word, 0)).keys()
    assert before.analyze("sepale")[0].lemma == "sep"
    assert after.analyze("sepale")[0].lemma == "sepp"
    assert after.analyze("kupli")[0].lemma == "kuppel"


@pytest.mark.parametrize("stem", ["kooli", "koola"])
@pytest.mark.parametrize("is_tagged", [False, True])
def test_generation_prefers_the_corpus_s_homonym_in_every_cell(compiled, stem, is_tagged):
    grammar = toy.grammar(rules=toy.RULES, endings=toy.ENDINGS, exceptions=HOMONYMS)
    use = token(f"{stem}le", "kool", "NOUN", "Case=All") if is_tagged else f"{stem}le ja "
    before, after = compiled(grammar), compiled(grammar, 5 * use)
    assert after.generate("kool+N+Sg+All")[0].output == f"{stem}le"
    assert after.generate("kool+N+Sg+Gen")[0].output == stem
    assert after.generate("sepp+N+Sg+All") == before.generate("sepp+N+Sg+All")
    made = (weights(each.generate("kool+N+Sg+All", 0)).keys() for each in (before, after))
    assert next(made) == next(made)


@pytest.mark.parametrize("method", ["stems", "templates", "memory"])
def test_a_grammar_of_any_method_can_be_weighed(method, file, tmp_path):
    folder = Path(__file__).parents[1] / "fixtures" / "format-1" / method
    before = fstrules.load(shutil.copytree(folder, tmp_path / method))
    words = {"stems": "sepale", "templates": "teseberku", "memory": "huizen"}
    lemma = before.analyze(words[method])[0].lemma
    corpora = [file(words[method]), file(token(words[method], lemma, "NOUN"))]
    weigh(tmp_path / method, archive := file(), corpus=corpora, lean=True)
    found = weights(fstrules.load(archive).analyze(words[method], 0))
    assert found and found.keys() == weights(before.analyze(words[method], 0)).keys()


@pytest.mark.parametrize(
    ("entries", "corpus", "advice"),
    [
        ([(["t", "u", "l", "i", "+N"], "t u l e n")], "tulen 1 .", "hfst-invert"),
        ([("TULI", "T U L I +N")], "tuli", "upper case"),
        (FIRE, "огонь и вода", "letters such as о"),
        (FIRE, "null nut tull", "no word of the corpus; is the corpus in its"),
    ],
)
def test_the_note_says_why_almost_no_word_is_known(weighed, caplog, entries, corpus, advice):
    weighed(att(entries), corpus)
    assert advice in caplog.text


def test_there_is_no_note_when_words_are_known(weighed, caplog):
    weighed(att(FIRE), "tuli ja vesi")
    assert not caplog.text
