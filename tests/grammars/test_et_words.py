"""The built-in grammar, compiled, on words as people type them."""

import pytest

import fstrules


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


def test_stems(et):
    assert et.analyze("sepa", stems=True)[0].lemma == "sepp"
    assert {result.output for result in et.generate("sepp", stems=True)} == {"sepa", "seppa"}


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("suur+A+Comp+Sg+All", "suuremale"),
        ("lugema+V+PrsPrc+Pl+Ela", "lugevatest"),
        ("klopp+N+Pl+Com", "kloppidega"),
    ],
)
def test_the_first_form(et, analysis, form):
    assert et.generate(analysis)[0].output == form
