"""The search for vowel harmony must not depend on which lemmas a table happens to have."""

import pytest

from fstrules.formats.table import read_table
from fstrules.grammar.stems.differences import Comparer
from fstrules.learners.stems.learner import cells_of
from fstrules.learners.stems.paradigms.harmony_search import find_harmony
from fstrules.scoring.folds import split

VOWELS = frozenset("aáäeéiíoóöőuúüűyAÁEÉIÍOÓÖUÜ")


def harmony_of(rows):
    """Without the forms of several words, whose fronts the learner would take off first."""
    words = [row for row in rows if " " not in row.form]
    return find_harmony(cells_of(words).values(), Comparer(VOWELS))


@pytest.mark.parametrize("fold", [2, 4])
@pytest.mark.parametrize(
    ("table", "classes", "ending", "shapes"),
    [("hun", "öae", "höz", {"hoz", "höz", "hez"}), ("fin", "aä", "ssa", {"ssa", "ssä"})],
)
def test_each_fold_has_the_same_classes(shared, table, classes, ending, shapes, fold):
    rows = read_table(shared / "languages" / f"{table}.train.tsv")
    harmony = harmony_of(split(rows, 5, lambda row: [row.lemma])[fold].training)
    assert sorted(map(harmony.class_of, classes)) == list(range(len(harmony.classes)))
    assert set(harmony.shapes(harmony.abstract(ending, harmony.class_of(classes[0])))) == shapes


def test_estonian_has_no_harmony(shared):
    rows = read_table(shared / "inflection" / "estonian.train-medium.tsv")
    assert len(harmony_of(rows).classes) == 1
