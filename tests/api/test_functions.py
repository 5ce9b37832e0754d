"""`evaluate`, `weigh` and `export` from Python give what their commands give."""

import json
import subprocess
import sys

import pynini
import pytest
from pynini.lib import rewrite

import fstrules
from tests.template_languages import write_table
from tests.word_lists import att


def nouns(path, **plurals):
    rows = [(lemma, lemma, "N;SG") for lemma in plurals]
    return write_table(path, rows + [(lemma, form, "N;PL") for lemma, form in plurals.items()])


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """A folder with a regular table, its grammar and archive, and a table with one exception."""
    folder = tmp_path_factory.mktemp("work")
    table = nouns(
        folder / "train.tsv", **{noun: noun + "s" for noun in ("cat", "dog", "pen", "cup")}
    )
    nouns(folder / "gold.tsv", hat="hats", ox="oxen")
    fstrules.learn(table).save(folder / "grammar")
    fstrules.compile(folder / "grammar", folder / "nouns.far", lean=True)
    return folder


def test_evaluate_takes_a_grammar_in_any_form(work, cli):
    gold, archive = work / "gold.tsv", work / "nouns.far"
    printed = json.loads(cli("evaluate", gold, "-g", archive, "-f", "json").stdout)
    assert printed["generation"]["best_right"] == 75
    learned = fstrules.learn(work / "train.tsv")
    for grammar in (archive, str(work / "grammar"), fstrules.load(archive), learned):
        assert fstrules.evaluate(gold, grammar) == printed


def test_evaluate_in_folds(work):
    figures = fstrules.evaluate(work / "train.tsv", folds=2)
    assert (figures["folds"], figures["generation"]["best_right"]) == (2, 100)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grammar": "et", "folds": 2}, "either a grammar or folds"),
        ({"sounds": "et"}, "sounds goes with folds"),
        ({"folds": 0}, "cannot be cut into 0 folds"),
    ],
)
def test_evaluate_refuses_options_that_do_not_fit(work, options, message):
    with pytest.raises(fstrules.FstrulesError, match=message):
        fstrules.evaluate(work / "train.tsv", **options)


def test_weigh_ranks_by_the_corpus(tmp_path, cli):
    analyzer, corpus = tmp_path / "words.att", tmp_path / "text.conllu"
    analyzer.write_text(att([("saw", "s a w +N"), ("saw", "s e e +V")]))
    corpus.write_text("1\tsaw\tsee\tVERB\t_\t_\t0\troot\t_\t_\n\n")
    fstrules.weigh(analyzer, tmp_path / "python.far", corpus=corpus)
    cli("weigh", analyzer, "--corpus", corpus, "-o", tmp_path / "command.far")
    readings = fstrules.load(tmp_path / "python.far").analyze("saw")
    assert [reading.output for reading in readings] == ["see+V", "saw+N"]
    assert readings == fstrules.load(tmp_path / "command.far").analyze("saw")


def test_export_writes_for_pynini(work, tmp_path, cli):
    fstrules.export(work / "nouns.far", tmp_path / "python.far", to="pynini")
    cli("export", work / "nouns.far", "--to", "pynini", "-o", tmp_path / "command.far")
    generator = pynini.Far(str(tmp_path / "python.far"))["generator"]
    assert rewrite.top_rewrite("hat+N+PL", generator) == "hats"
    assert (tmp_path / "python.far").read_bytes() == (tmp_path / "command.far").read_bytes()


def test_a_copied_archive_is_exported_without_the_cache(work, tmp_path, monkeypatch):
    monkeypatch.setenv("FSTRULES_CACHE", str(tmp_path / "cache"))
    with pynini.Far(str(tmp_path / "copy.far"), "w") as copy:
        for key, fst in pynini.Far(str(work / "nouns.far")):
            copy[key] = fst
    fstrules.export(tmp_path / "copy.far", tmp_path / "copy.att", to="att")
    fstrules.export(work / "nouns.far", tmp_path / "original.att", to="att")
    assert (tmp_path / "copy.att").read_bytes() == (tmp_path / "original.att").read_bytes()
    assert not (tmp_path / "cache").exists()


def test_lookup_needs_neither_pynini_nor_numpy(work):
    program = (
        "import sys; sys.modules.update(pynini=None, pywrapfst=None, numpy=None); import fstrules;"
        "print(fstrules.load('nouns.far').analyze('cats')[0].output)"
    )
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=work, text=True)
    assert shown == "cat+N+PL\n"
