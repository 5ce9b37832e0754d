import pytest

from fstrules.grammar.smoothing import Discounted, smoothed, witten_bell

WIDER = {"a": 0.2, "b": 0.3, "c": 0.5}


def test_the_wider_context_counts_as_so_many_examples():
    assert smoothed(3, 3, 0.2, strength=1) == pytest.approx(0.8)


def test_witten_bell_leaves_one_count_for_each_kind_seen():
    assert witten_bell({"a": 7, "b": 1}, WIDER) == pytest.approx({"a": 0.74, "b": 0.16, "c": 0.1})


@pytest.mark.parametrize(
    ("counts", "unlisted", "spared"),
    [({"a": 3, "b": 1}, 0, 0.4), ({"a": 3.5, "b": 0.5}, 1, 0.44), ({}, 0, 1)],
)
def test_discounting_shares_out_what_it_takes(counts, unlisted, spared):
    model = Discounted(counts, 0.8, unlisted)
    assert model.spared == pytest.approx(spared)
    assert sum(model.probability(*pair) for pair in WIDER.items()) == pytest.approx(1)
