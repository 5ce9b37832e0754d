"""Grammar folders of every released format keep their meaning. Never edit the fixtures."""

from pathlib import Path

import pytest

import fstrules

FORMAT_1 = Path(__file__).parent / "fixtures" / "format-1"
FORMAT_2 = FORMAT_1.with_name("format-2")


def check_pair(folder, analysis, word, n):
    morphology = fstrules.load(folder)
    assert analysis in [result.output for result in morphology.analyze(word, n)]
    if folder.name != "memory":
        assert morphology.generate(analysis)[0].output == word


@pytest.mark.parametrize(
    ("method", "analysis", "word"),
    [
        ("stems", "sepp+N+Sg+All+Foc", "sepalegi"),
        ("stems", "kuppel+N+Sg+Ine", "kuplissa"),
        ("stems", "käpp+N+Sg+Ine", "käpissä"),
        ("stems", "käsi+N+Sg+Ill", "kätte"),
        ("stems", "käeke+N+Sg+All", "käekesele"),
        ("stems", "lill+N+Sg+All", "lillele"),
        ("stems", "tuli+N+Sg+All", "tulele"),
        ("stems", "pidada+V+Ptcp", "kepeat"),
        ("stems", "sisseelada+V+Prs", "elas sisse"),
        ("stems", "see+Pron+Nom", "see"),
        ("stems", "7+Num+Sg+All", "7-le"),
        ("templates", "sebere+V+PFV+1+PASS", "teseberku"),
        ("templates", "gedele+V+IMP+FEM", "gdeyi"),
        ("memory", "huis[N]+en[m]", "huizen"),
        ("memory", "boek[N]+en[m]", "boeken"),
    ],
)
def test_format_1(method, analysis, word):
    check_pair(FORMAT_1 / method, analysis, word, n=5)


@pytest.mark.parametrize(
    ("folder", "analysis", "word"),
    [
        ("stems", "kupp+N+Ine", "kupise"),
        ("stems", "kesh+N+Ine", "keshese"),
        ("stems", "kitar+N+Gen", "kitarun"),
        ("stems", "sepp+N+Ess", "sepine"),
        ("stems", "kupp+N+Par", "kupja"),
        ("stems", "lume+N+Par", "lumee"),
        ("stems", "pal+N+Neg", "umpal"),
        ("stems", "pel+N+Neg", "unpel"),
        ("spelling", "fly>s", "flies"),
        ("templates", "kabat+V+F", "kubuči"),
        ("templates", "kabat+V+PL", "kubučya"),
        ("templates", "kabat+V+M", "kubuto"),
        ("memory", "huis[N]+en[m]", "huizen"),
        ("memory", "boek[N]+en[m]", "boeken"),
    ],
)
def test_format_2(folder, analysis, word):
    check_pair(FORMAT_2 / folder, analysis, word, n=0)


def test_a_newer_format_is_refused_by_name(tmp_path):
    (tmp_path / "grammar.toml").write_text("format = 4\n")
    with pytest.raises(fstrules.FstrulesError, match="format version 4 is newer"):
        fstrules.load(tmp_path)
