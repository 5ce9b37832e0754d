"""Folders and archives of every released format keep their meaning. Never edit the fixtures."""

import gzip
import json
from pathlib import Path

import pytest

import fstrules

FORMAT_1 = Path(__file__).parent / "fixtures" / "format-1"
FORMAT_2 = FORMAT_1.with_name("format-2")
FORMAT_3 = FORMAT_1.with_name("format-3")
ARCHIVES = sorted(FORMAT_1.with_name("archives").glob("*/*.far.gz"))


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


@pytest.mark.parametrize(
    ("analysis", "word"),
    [
        ("sool+N+Gen", "soolu"),  # an indented rule
        ("kam+N+All", "kanle"),  # a rule of own-rules.txt, for a cell
        ("käpp+N+Par", "käppat"),  # like=
        ("tamm+N+Par", "tammat"),  # the class that agrees with a given form
        ("sepp+N+Pl", "sepp-sepp"),
    ],
)
def test_format_3(analysis, word):
    check_pair(FORMAT_3 / "stems", analysis, word, n=0)


def test_the_variants_of_format_3():
    assert fstrules.load(FORMAT_3 / "stems").analyze("k2ppa", relax=True)[0].lemma == "käpp"


@pytest.mark.parametrize("stored", ARCHIVES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_archive_answers_as_its_release_did(cli, tmp_path, stored):
    archive = tmp_path / stored.stem
    archive.write_bytes(gzip.decompress(stored.read_bytes()))
    recorded = map(json.loads, stored.with_name("answers.jsonl").read_text("utf-8").splitlines())
    answers = [each for each in recorded if each["archive"] == archive.name]
    assert answers
    for answer in answers:
        printed = cli(*answer["command"], "-g", archive, "-f", "json").stdout
        assert list(map(json.loads, printed.splitlines())) == answer["printed"]

    # Weighing reads all of the archive, and not only what these words reach.
    (tmp_path / "corpus").write_text(word := answers[0]["command"][1], "utf-8")
    fstrules.weigh(archive, tmp_path / "new.far", corpus=tmp_path / "corpus", lean=True)
    old, new = (fstrules.load(path).analyze(word, 0) for path in (archive, tmp_path / "new.far"))
    assert {each.output for each in new} == {each.output for each in old}


def test_a_newer_format_is_refused_by_name(tmp_path):
    (tmp_path / "grammar.toml").write_text("format = 4\n")
    with pytest.raises(fstrules.FstrulesError, match="format version 4 is newer"):
        fstrules.load(tmp_path)
