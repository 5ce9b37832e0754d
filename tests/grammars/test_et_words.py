"""The built-in grammar, compiled, on words as people type them."""

import pytest

import fstrules
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar


@pytest.fixture(scope="module")
def et():
    return fstrules.load("et")


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("sepale", "sepp+N+Sg+All"),
        ("jalgadega", "jalg+N+Pl+Com"),
        ("öeldakse", "ütlema+V+Ind+Prs+4"),
        ("o\u0308eldakse", "ütlema+V+Ind+Prs+4"),
        ("voodeid", "voodi+N+Pl+Par"),
        ("sepalegi", "sepp+N+Sg+All+Foc"),
        ("mulle", "mina+Pron+Sg+All"),
        ("häid", "hea+A+Pl+Par"),
        ("läks", "minema+V+Ind+Prt+Sg3"),
        ("lugemisele", "lugemine+N+Sg+All"),
        ("Sepale", "sepp+N+Sg+All"),
        ("SEPALE", "sepp+N+Sg+All"),
        ("MAJAS", "maja+N+Sg+Ine"),
        ("NATO-le", "NATO+Abbr+Sg+All"),
        ("e-posti", "e-post+N+Sg+Gen"),
        ("jne.", "jne+Abbr"),
        ("lapse-", "laps+N+Sg+Gen+Hyph"),
        ("Mari-taolisele", "Mari-taoline+A+Sg+All"),
        ("2026", "2026+Num+Sg+Nom"),
        (",", ",+Punct"),
    ],
)
def test_the_first_reading(et, word, analysis):
    assert et.analyze(word)[0].output == analysis


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("k-rühmale", "k-rühm"),
        ("500-meetrise", "500-meetrine"),
        ("krüptograafilistele", "krüptograafiline"),
        ("glämmeeritakse", "glämmeerima"),
        ("Düsseldorfile", "Düsseldorf"),
        ("café", "café"),
    ],
)
def test_the_first_lemma_of_a_word_that_is_not_listed(et, word, lemma):
    (best,) = et.analyze(word, 1)
    assert (best.lemma, best.guessed) == (lemma, True)


def test_only_the_exception_list_vouches_for_a_word(et):
    assert [et.analyze(word)[0].guessed for word in ("käele", "sepale")] == [False, True]


def test_a_paradigm_comes_in_order_and_without_the_forms_that_a_word_lacks(et):
    assert [result.output for result in et.generate("sepp")[:3]] == ["sepp", "sepa", "seppa"]
    assert et.generate("lugema")[0].output == "loen"
    assert not [result for result in et.generate("parem") if "Comp" in result.tags]


def test_nothing_has_no_reading(et, cli):
    assert cli("analyze", "", " ").stdout == ""
    assert et.analyze("") == []


def test_a_dictionary_of_nouns_keeps_the_rules_for_verbs(tmp_path):
    lines = [f"x:1|{c}<opp {c}<oppa {c}opa!\\S\\.22^I^!\n" for c in "kst"]
    (tmp_path / "fs_lex").write_text("".join(lines))
    model = StemGrammar.of(fstrules.learn(tmp_path / "fs_lex"))
    assert ranked(Paradigm(model, "lopp").forms("N;Sg;All"))[0].text == "lopale"
    assert ranked(Paradigm(model, "kirjuta", "ma").forms("V;Inf"))[0].text == "kirjutada"


def test_stems(et):
    assert et.analyze("sepa", stems=True)[0].lemma == "sepp"
    assert {result.output for result in et.generate("sepp", stems=True)} == {"sepa", "seppa"}


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("suur+A+Comp+Sg+All", "suuremale"),
        ("lugema+V+PrsPrc+Pl+Ela", "lugevatest"),
        ("hea+A+Comp+Sg+All", "paremale"),
        ("kalamees+N+Sg+All", "kalamehele"),
        ("Kask+N+Sg+Gen", "Kase"),
        ("klopp+N+Pl+Com", "kloppidega"),
    ],
)
def test_the_first_form(et, analysis, form):
    assert et.generate(analysis)[0].output == form


def test_teine_is_a_pronoun_and_an_ordinal(et):
    assert {"Pron", "Num"} <= {result.tags[0] for result in et.analyze("teine", 0)}
