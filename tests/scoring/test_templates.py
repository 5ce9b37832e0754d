import fstrules
from fstrules.grammar.folder import Grammar
from fstrules.scoring.templates import evaluate
from tests.template_languages import HAND_WRITTEN, write_table


def test_each_figure_counts_its_own_kind_of_error(tmp_path):
    fstrules.compile(Grammar(HAND_WRITTEN), tmp_path / "g.far")
    rows = [
        ("gedele", "gedelku", "V;PFV;1", "g-d-l"),
        ("gedele", "gedelku", "V;PFV;3", "gdl"),
        ("zore", "zorku", "V;PFV;1", "zyr"),
        ("ale", "a", "V;PFV;3", "hlw"),
    ]
    assert evaluate(
        write_table(tmp_path / "gold.tsv", rows), fstrules.load(tmp_path / "g.far")
    ) == {
        "rows": 4,
        "analysis": {
            "analysed": 75,
            "lemma_and_tags": 50,
            "root": 50,
            "root_and_tags": 25,
            "root_and_tags_in_best_5": 25,
        },
        "generation": {"cells": 4, "best_right": 50},
    }
