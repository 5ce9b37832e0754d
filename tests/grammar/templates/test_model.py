import math
import random

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.describe import rule_rows, trace
from fstrules.grammar.templates.interpreter import derive
from fstrules.grammar.templates.model import Model
from tests.template_languages import HAND_WRITTEN, edited


def forms(lemma, tags, files=HAND_WRITTEN):
    derivations = derive(Model(Grammar(files)), lemma, tuple(tags.split(";")))
    return list(dict.fromkeys(derivation.word for derivation in derivations))


@pytest.mark.parametrize(
    ("lemma", "tags", "best"),
    [
        ("gedele", "V;PFV;1", "gedelku"),
        ("gedele", "V;PFV;1;PASS", "tegedelku"),
        ("gedele", "V;IMP;FEM", "gdeyi"),
        ("sebere", "V;PFV;3;FREQ", "sebabere"),
        ("zore", "V;PFV;1", "zorku"),
        ("berere", "V;IMP;FEM", "beri"),
        ("mereke", "V;PFV;1", "mereku"),
    ],
)
def test_best_form(lemma, tags, best):
    assert forms(lemma, tags)[0] == best


def test_a_rule_without_a_count_is_certain_and_counts_rank_alternatives():
    assert forms("gedele", "V;PFV;3") == ["gedele"]
    first, second, *_ = derive(Model(Grammar(HAND_WRITTEN)), "gedeme", ("V", "IMP", "FEM"))
    assert (first.word, second.word) == ("gdemi", "gedmi")
    assert second.cost - first.cost == pytest.approx(math.log(3))


def test_a_lemma_of_no_class_and_a_cell_not_listed_have_no_forms():
    assert forms("gdl", "V;PFV;3") == forms("gedele", "V;IMP") == []


def test_a_template_of_digits_is_no_count():
    assert forms("gedele", "V;PFV;1", edited("templates.txt", "* -> 1e2e3", "* -> 123")) == [
        "gdlku"
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("templates.txt", "IMP 3=2", "IMPP 3=2", 2, "tag IMPP; did you mean IMP?"),
        ("templates.txt", "2=w ->", "2=y ->", 1, "nothing in this grammar has 2=y"),
        ("templates.txt", "2=w -> 1o3", "2=w 1o3", 1, "expected a rule"),
        ("templates.txt", "1o3", "1o34", 1, "fits no class"),
        ("templates.txt", "12e3  3", "12e3  -3", 3, "positive number"),
        ("templates.txt", "12e3  3", "12e3 many", 3, "expected a count"),
        ("templates.txt", "1e2a2e3", "123123", 5, "more than 2 radicals"),
        ("templates.txt", "1o3", "1o3>", 1, "a stem and its alternant"),
        ("affixes.txt", "[suffix 1]", "[sufix 1]", 3, "did you mean suffix 1?"),
        ("affixes.txt", "[prefix 1]\n", "", 1, "expected a section header"),
        ("affixes.txt", "PFV -> e", "PFV -> 2e", 6, "radical"),
        ("affixes.txt", "V;PFV;1  4", "V;PFV;3", 9, "listed twice"),
        ("affixes.txt", "V;PFV;1  4", "V PFV 1", 9, "joined by ;"),
        ("roots.txt", "1-2-3", "123", 2, "put - between radicals"),
        ("roots.txt", "1o3e", "1o2e", 4, "same digits"),
        ("roots.txt", "b 1 2 0", "b 1 2", 6, "three whole counts"),
        ("roots.txt", "[radicals]", "[radicals 2=y]", 5, "no class has 2=y"),
        ("roots.txt", "s-b-r", "s-b-l", 8, "makes sebere from s-b-l"),
        ("alternations.txt", "_ >i", "_ +i", 1, "ends at >"),
        ("alternations.txt", "_ >i", "_ >F", 1, "no class F"),
        ("alternations.txt", "_ >i", "_ {ie", 1, "{abc}"),
        ("alternations.txt", "l -> y", "ε -> y", 1, "to insert"),
        ("alternations.txt", "l -> y", "l -> N", 1, "written \\N"),
        ("alternations.txt", "_ >i", "_ CCCCCCC", 1, "limit of 6"),
        ("grammar.toml", "format = 1", "format = 1\nroot_separator = 1", 2, "text in quotes"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(name, old, new, line, cause):
    with pytest.raises(FstrulesError) as caught:
        Model(Grammar(edited(name, old, new)))
    assert (caught.value.path, caught.value.line) == (name, line)
    assert cause in caught.value.cause


@pytest.mark.parametrize("name", ["roots.txt", "templates.txt", "affixes.txt"])
def test_a_missing_file_is_named(name):
    with pytest.raises(FstrulesError, match=f"^{name}: the grammar needs"):
        Model(Grammar({**HAND_WRITTEN, name: ""}))


def test_random_damage_gives_a_message_or_a_grammar():
    chance, refused = random.Random(5), 0
    for _ in range(1500):
        name = chance.choice(sorted(HAND_WRITTEN))
        text = HAND_WRITTEN[name]
        at = chance.randrange(len(text))
        damage = chance.choice(["", *"\\-*ε{}[]<>#;=_/ 1490\nWa", " -> ", "\ufdd1"])
        files = {**HAND_WRITTEN, name: text[:at] + damage + text[at + chance.randrange(3) :]}
        try:
            forms("gedele", "V;IMP;FEM", files)
        except FstrulesError as error:
            refused += 1
            assert error.path in files
    assert 300 < refused < 1400


def test_trace_goes_from_the_root_to_the_word():
    steps = trace(Grammar(HAND_WRITTEN), "gdeyi", "gedele+V+IMP+FEM")
    assert [(step.stage, step.rule, step.result, str(step.place)) for step in steps] == [
        ("root", "1-2-3 -> 1e2e3e", "g-d-l", "roots.txt:2"),
        ("template", "IMP -> 12e3", "gdel", "templates.txt:3"),
        ("suffix", "IMP;FEM -> i", "<gdel>i", "affixes.txt:4"),
        ("alternation", "l -> y / _ >i", "<gdey>i", "alternations.txt:1"),
    ]
    assert trace(Grammar(HAND_WRITTEN), "gdeli", "gedele+V+IMP+FEM") == []


def test_report_rows_have_counts_and_costs():
    rows = {row.rule: row for row in rule_rows(Grammar(HAND_WRITTEN))}
    assert len(rows) == 16
    assert (rows["IMP -> 1e23"].slot, rows["IMP -> 1e23"].cost) == ("IMP", math.log(4))


def test_more_smoothing_makes_the_counts_of_radicals_matter_less():
    def gap(setting):
        model = Model(Grammar(edited("roots.txt", "[lemmas]", f"{setting}[lemmas]")))
        found = model.roots.classes[0]
        return model.guess_cost(found, tuple("kgl")) - model.guess_cost(found, tuple("kbl"))

    assert gap("") == gap("[smoothing]\nroots 15\n") > gap("[smoothing]\nroots 60\n") > 0
    with pytest.raises(FstrulesError, match=r"roots\.txt:8: expected 'roots' and a count"):
        gap("[smoothing]\nwords 3\n")


def test_a_question_mark_is_a_plain_radical():
    roots = "[classes]\n1-2-? -> 1e2a\n[radicals 3=?]\nb 4 0 0\n[lemmas]\nbela b-l-?\n"
    files = {**HAND_WRITTEN, "roots.txt": roots, "templates.txt": "3=? -> 1e2a\n"}
    assert derive(Model(Grammar(files)), "bela", ("V", "PFV", "1"))[0].word == "belaku"
