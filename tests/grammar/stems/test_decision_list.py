import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.notation import read_lines
from fstrules.grammar.sounds import read_sounds
from fstrules.grammar.stems.decision_list import Site, read_decision_list

SOUNDS = read_sounds("W = a e i\nC = Q L\nQ = k p t b\nL = l m", "")


def read(text):
    return read_decision_list(read_lines(text, "list"), SOUNDS)


@pytest.mark.parametrize(
    ("pattern", "site", "covered"),
    [
        ("(Q1Q1) : (Q1W)", Site("kapp", "kapi", 3), True),
        ("(Q1Q1) : (Q2W)", Site("kapp", "kapi", 3), False),
        ("(Q1Q1) : (Q2W)", Site("kappa", "kaba", 2), True),
        ("(QQ) : (QW)", Site("kappa", "kaba", 2), True),
        ("(Q) : (W)", Site("kapp", "kapi", 3), False),
        ("#CW(Q)# : (#)", Site("lap", "la", 2), True),
        ("#W(Q) : (#)", Site("lap", "la", 2), False),
        ("Z(Q) : (Z)", Site("éta", "éña", 1), True),
        ("(Q) : (Z)", Site("lap", "la", 2), False),
        ("(p) : (b)W", Site("lapa", "laba", 2), True),
        ("(t) : (b)W", Site("lapa", "laba", 2), False),
        (r"(\:) : (\A)", Site("a:", "aA", 1), True),
    ],
)
def test_what_a_pattern_covers(pattern, site, covered):
    assert read(f"[class 1]\n{pattern}").classify(site) == (1 if covered else 7)


def test_the_first_pattern_decides_and_survives_writing():
    written = read("[class 7]\nC(Q) : C(W) 2 ; why\n[class 1]\n(Q) : (W)")
    again = read(written.text())
    assert again.clauses == written.clauses
    assert again.classify(Site("alka", "ala", 2)) == 7
    assert again.classify(Site("laki", "lai", 2)) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(Q) : (W)", "list:1: patterns stand under a header"),
        ("[class 8]\n(Q) : (W)", "list:1: patterns stand under a header"),
        ("[class 1]\nQ : W", "list:2: expected a pattern"),
        ("[class 1]\n(QQ) : (W)", "list:2: both brackets"),
        ("[class 1]\nX(Q) : (W)", "list:2: no sound class X"),
    ],
)
def test_mistakes_name_their_line(text, message):
    with pytest.raises(FstrulesError, match=message):
        read(text)
