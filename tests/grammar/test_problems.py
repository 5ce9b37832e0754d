"""The warnings about rules that never apply, and about names that nothing defines."""

import re

import pytest

from fstrules.api.sources import read_grammar
from fstrules.compiler.spelling import problems as spelling
from fstrules.compiler.spelling.cascade import Cascade
from fstrules.grammar.context import PREFIX_MARK
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems import problems as stems
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.templates import problems as templates
from fstrules.grammar.templates.model import Model
from tests.spelling_cascades import rules_of

FILES = {
    "sounds": "W = a e\nC = k s t\n",
    "rules": "[end N;Weak]\nε -> a / C _ #\n",
    "endings": "[words N]\nNom = lemma\nGen = N;Weak + n\n",
}


def grammar(version=2, method="stems", **files):
    texts = {f"{name}.txt": text for name, text in files.items()}
    return Grammar({"grammar.toml": f'format = {version}\nmethod = "{method}"\n', **texts})


def said(problems):
    return "\n".join(f"{place}: {cause}" for place, cause in problems)


def stems_said(version=2, **files):
    source = grammar(version, **FILES | files)
    return said(stems.problems(source, StemGrammar.of(source)))


@pytest.mark.parametrize(
    ("added", "line", "cause"),
    [
        ("[end N;Gen]\nε -> e", 4, "N;Gen in its header (rules.txt:3) is a cell"),
        ("[end N;Waek]\nε -> e", 4, "did you mean N;Weak"),
        ("[grade]\nk -> s end=ε>e", 4, "no rule under [end] makes"),
        ("ε -> e harmony=C", 3, "harmony= needs"),
        ("ε -> e / #CWC _ # syllables=2", 3, "no word can meet"),
        ("ε -> a / C _ #", 3, "hidden by line rules.txt:2"),
        ("ε -> e / aC _ #\nε -> s / eC _ #\nε -> t / Wk _ #", 5, "lines rules.txt:3, rules.txt:4"),
        ("[ending Par]\nε -> t", 3, "no line of endings.txt uses {Par}"),
    ],
)
def test_a_rule_that_never_applies(added, line, cause):
    [warning] = stems_said(rules=FILES["rules"] + added).splitlines()
    assert warning.startswith(f"rules.txt:{line}: ") and cause in warning


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        (
            "exceptions",
            "[words Noun]\nkas",
            "exceptions.txt:2: nothing defines the word class Noun",
        ),
        ("cells", "[cells]\nN;Gne 3", "cells.txt:2: nothing defines the cell N;Gne"),
        ("shapes", "[shapes V]\na 3", "shapes.txt:1: nothing defines the word class V"),
    ],
)
def test_a_name_that_nothing_defines(name, text, warning):
    assert stems_said(**{name: text}).startswith(warning)


def test_sound_grammars_get_no_warning():
    assert not stems_said(rules=FILES["rules"] + "ε -> e / k _ #\nε -> s / aC _ #\nε -> ε")
    assert not stems_said(exceptions="[words Num]\nkas\n[words Adv]\nka")
    built_in = read_grammar("et")
    assert not said(stems.problems(built_in, StemGrammar.of(built_in)))


LEARNED = """\
[end N;Weak]
ε -> ε / t _ #     9  ; kat
ε -> e / kas _ #   2  ; kas
C1 -> C1C1 / CW _ #
"""


@pytest.mark.parametrize(
    ("version", "form", "hiding"),
    [(2, "settn", "line rules.txt:3;"), (1, "setn", "lines rules.txt:2, rules.txt:3;")],
)
def test_a_rule_added_by_hand_wins_or_the_warning_names_what_hides_it(version, form, hiding):
    model = StemGrammar.of(grammar(version, **FILES | {"rules": LEARNED}))
    assert ranked(Paradigm(model, "set").words("N;Gen"))[0].text == form
    warning = stems_said(version, rules=LEARNED)
    assert warning.startswith("rules.txt:4: ") and hiding in warning


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        ("a -> e\nk -> s\na -> ee / C _", "rules.txt:4: .* hidden by line rules.txt:2"),
        ("a -> e / _ >\nt -> k / _ a > s", "rules.txt:3: .* hidden by line rules.txt:2"),
        ("a -> e / k # _", "rules.txt:2: .* # can only open"),
        ("a -> e / < _", "rules.txt:2: .* no prefix"),
        ("a -> e 50%\na -> k", None),
        ("a -> e\nk -> a\na -> s", None),
        ("a -> e / # _\na -> k", None),
        ("k -> <\na -> e / < _", None),
    ],
)
def test_a_spelling_rule_that_never_applies(rules, warning):
    found = said(spelling.problems(Cascade(rules_of(rules)), {PREFIX_MARK: "no prefix"}))
    assert re.match(warning, found) if warning else not found


def test_hidden_lines_of_a_templates_grammar():
    source = grammar(
        method="templates",
        sounds="W = a e i",
        roots="[classes]\n1-2-3 -> 1e2e3e",
        templates="* -> 1e2e3\nIMP -> 12e3",
        affixes="[suffix 1]\nIMP FEM -> i\nIMP -> a\nIMP FEM -> e\n[cells]\nV;IMP;FEM",
        alternations="l -> y / _ >W\nl -> r / a _ >(i|e)\nl -> n / _ >",
    )
    places = [str(each.place) for each in templates.problems(source, Model(source))]
    assert places == ["templates.txt:2", "affixes.txt:4", "alternations.txt:2"]
