import json

import pytest

import fstrules
from fstrules.api.evaluating import evaluate
from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import Row
from fstrules.learners.templates.examples import has_roots
from fstrules.scoring import templates
from fstrules.scoring.folds import split
from tests import template_languages as languages
from tests.template_languages import write_table

REGULAR = ["cat", "dog", "hand", "lamp", "book", "tree", "road", "cup", "bird", "wall", "pen"]
NOUNS = [
    row
    for lemma, plural in [*((noun, noun + "s") for noun in REGULAR), ("ox", "oxen")]
    for row in ((lemma, lemma, "N;SG"), (lemma, plural, "N;PL"))
]


def test_a_held_out_lemma_is_not_learned(tmp_path, cli):
    table = write_table(tmp_path / "nouns.tsv", NOUNS)
    figures = json.loads(cli("evaluate", table, "--folds", 3, "-f", "json").stdout)
    assert (figures["folds"], figures["generation"]["cells"]) == (3, 24)
    assert figures["generation"]["best_right"] == pytest.approx(100 * 23 / 24)
    assert figures["standard_deviation"]["generation"]["best_right"] > 0
    assert "cells" not in figures["standard_deviation"]["generation"]


def test_rows_linked_by_a_root_or_a_lemma_stay_in_one_fold():
    pairs = [("a", "ktb"), ("b", "k-t-b"), ("b", "drs"), ("c", "drs"), ("d", "qtl"), ("e", "šrb")]
    rows = [Row(lemma, "x", ("V",), (root,)) for lemma, root in pairs]
    folds = split(rows, 3, templates.fold_keys)
    assert sorted("".join(row.lemma for row in f.held_out) for f in folds) == ["abbc", "d", "e"]
    assert all(sorted(fold.training + fold.held_out) == sorted(rows) for fold in folds)


def test_a_table_with_roots_gets_the_templates_method(tmp_path):
    figures = evaluate(write_table(tmp_path / "verbs.tsv", languages.hebrew()), folds=2)
    assert figures["rows"] == 242
    assert figures["analysis"]["root_and_tags"] > 70


@pytest.mark.parametrize("language", ["arabic", "unvowelled_arabic", "hebrew", "maltese"])
def test_roots_are_recognised(language):
    rows = [Row(*row[:2], ("V",), row[3:]) for row in getattr(languages, language)()]
    assert has_roots(rows, None)


@pytest.mark.parametrize("column", [str, len, lambda lemma: "", lambda lemma: "checked"])
def test_another_fourth_column_is_no_root(column):
    rows = [Row(lemma, form, ("N",), (str(column(lemma)),)) for lemma, form, _ in NOUNS]
    assert not has_roots(rows, None)


def test_too_many_folds_are_refused(tmp_path):
    with pytest.raises(FstrulesError, match=r"nouns\.tsv: 12 lemmas cannot be cut into 13 folds"):
        evaluate(write_table(tmp_path / "nouns.tsv", NOUNS), folds=13)


def test_unknown_tags_are_named_and_reordered_ones_are_not(tmp_path, caplog):
    fstrules.compile(fstrules.learn(write_table(tmp_path / "t.tsv", NOUNS)), tmp_path / "g.far")
    rows = [("hat", "hats", "PL;N"), ("hat", "hats", "N;Plur"), ("hat", "hat", "N;SG")]
    figures = evaluate(write_table(tmp_path / "gold.tsv", rows), tmp_path / "g.far")
    assert figures["generation"]["best_right"] == pytest.approx(200 / 3)
    assert "gold.tsv:2: note: 1 of 3 rows have tags that are unknown" in caplog.text
    assert "unknown tag +Plur" in caplog.text
