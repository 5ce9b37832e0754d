"""What rule files mean, and what a mistake in one is told."""

import math

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.stems.describe import rule_rows, trace
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.table import SMOOTHING
from tests import stem_grammars as toy


def variants(rules, stem):
    forms = ranked(Paradigm(toy.model(rules=rules), stem).forms("N;Gen"))
    return {form.text: math.exp(-form.cost) for form in forms}


def test_a_cost_is_the_relative_frequency_smoothed_towards_the_wider_context():
    rules = "[end N;Gen]\nε -> i / C _ # 30\nε -> a / C _ # 10\nε -> a / pp _ # 2"
    wide = 30 / (40 + SMOOTHING)
    assert variants(rules, "kask")["kaski"] == pytest.approx(wide, abs=1e-3)
    assert variants(rules, "kask")["kask"] == pytest.approx(SMOOTHING / (40 + SMOOTHING), abs=1e-3)
    narrow = wide * SMOOTHING / (2 + SMOOTHING)
    assert variants(rules, "sepp")["seppi"] == pytest.approx(narrow, abs=1e-3)


@pytest.mark.parametrize(
    ("rules", "stem", "variant"),
    [
        ("ε -> i\nε -> a / Q _ #\nε -> u / t _ #", "kat", "katu"),
        ("ε -> u / t _ #\nε -> a / Q _ #\nε -> i", "kak", "kaka"),
        ("ε -> i\nε -> a / aC _ #\nε -> u / t _ #", "kat", "kata"),
        ("ε -> i\nε -> u / t _ #\nε -> a / aC _ #", "kat", "katu"),
        ("ε -> i / Q1Q1 _ #\nε -> a / Q1Q2 _ #", "akt", "akta"),
        ("ε -> i / Q1Q1 _ #\nε -> a / tt _ #", "att", "atta"),
        ("ε -> i / #CWC _ #", "skat", "skat"),
        ("ε -> i syllables=2\nε -> a syllables=1", "kaut", "kauta"),
        ("ε -> a\nε -> ä harmony=F", "käsil", "käsilä"),
        ("∅ -> u", "kat", "katu"),
        ("Z -> ε", "kaw", "kaw"),
        ("a -> e / _ \\\\#", "ka\\", "ke\\"),
        ("ε -> ␣\\A\\1", "kat", "kat A1"),
        ("ε -> ε\n[grade]\nt -> d / W _ W", "patatal", "patadal"),
    ],
)
def test_the_most_specific_context_decides(rules, stem, variant):
    assert list(variants(f"[end N;Gen]\n{rules}", stem)) == [variant]


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("rules", "ε -> i", 1, "section header"),
        ("rules", "[ned N;Gen]\nε -> i", 1, "did you mean end"),
        ("rules", "[end N;Gen]\n\nε i / C _ #", 3, "expected a rule"),
        ("rules", "[end N;Gen]\nε -> i / X _ #", 2, "no class X"),
        ("rules", "[end N;Gen]\nε -> i / C #", 2, "needs one _"),
        ("rules", "[end N;Gen]\nε -> i / C _ # -3", 2, "positive number"),
        ("rules", "[end N;Gen]\nQ -> Q", 2, "needs an index"),
        ("rules", "[end N;Gen]\nε -> i sylables=2", 2, "did you mean syllables"),
        ("rules", "[end N;Gen]\nε -> i slot=Gne", 2, "no stem slot has Gne"),
        ("rules", "[end N;Gen]\nε -> i / " + "a" * 50 + " _ #", 2, "limited to 40"),
        ("rules", "[end N;Gen]\nε -> i / [s]a _ #", 2, r"unexpected \["),
        ("sounds", "W = a\nC = W C", 2, "contain itself"),
        ("endings", "[words N]\nSg;Gen = N;Gne + l", 2, "did you mean N;Gen"),
        ("endings", "[words N]\nNom = lemma\nAll = Nom + {Le}", 3, r"no rules under \[ending Le\]"),
        ("endings", "[words N]\nAll = Ade + e\nAde = All + l", 3, "made from itself"),
        ("endings", "[words N;Dim]\nlemma = stem + a", 2, r"set in \[words N\]"),
        ("exceptions", "[words N]\nkäsi Gne=käe", 2, "did you mean Gen"),
    ],
)
def test_a_mistake_gets_file_line_and_cause(name, text, line, cause):
    with pytest.raises(FstrulesError, match=cause) as error:
        toy.model(**{"rules": toy.RULES, name: text})
    assert (error.value.path, error.value.line) == (f"{name}.txt", line)


def test_a_trace_names_each_line_in_order():
    source = toy.grammar(rules=toy.RULES, endings=toy.ENDINGS)
    steps = trace(source, "sepalegi", "sepp+N+Sg+All+Foc")
    assert [(str(step.place), step.result) for step in steps] == [
        ("rules.txt:4", "seppa"),
        ("rules.txt:9", "sepa"),
        ("endings.txt:5", "sepa"),
        ("endings.txt:6", "sepale"),
        ("endings.txt:23", "sepalegi"),
        ("endings.txt:21", "sepalegi"),
    ]


def test_a_rule_without_an_edge_is_one_row_of_a_report():
    (row,) = [row for row in rule_rows(toy.grammar(rules=toy.RULES)) if row.stage == "grade"]
    assert (row.rule, row.slot, row.count) == ("Q1Q1 -> Q1 / W _ W", "N;Gen", 40)
    assert row.cost == pytest.approx(math.log((40 + SMOOTHING) / 40), abs=1e-3)
