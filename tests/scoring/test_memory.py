import pytest

import fstrules
from fstrules.api.evaluating import evaluate
from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Segmentation, read_analysis
from fstrules.learners.memory.instances import encode
from fstrules.learners.memory.learner import learn_from
from fstrules.scoring.memory_scores import score
from tests.segmented_words import TABLE, WORDS


def scored(*rows):
    gold = [Segmentation(word, read_analysis(wanted)) for word, wanted, _ in rows]
    return score(gold, [encode(word, read_analysis(found)) for word, _, found in rows], {"m", "i"})


def test_each_granularity_forgives_what_it_does_not_look_at():
    figures = scored(
        ("lagen", "laag[N]+en[m]", "lag[N]+en[m]"),
        ("gouden", "goud[N]+en[A_N*]", "goud[N]+en[m]"),
        ("bakken", "bak[N/V]+en[i/m]", "bak[V]+en[i]"),
        ("ook", "ook[B]", "oo[B]+k[m]"),
    )
    assert figures["word_accuracy"] == {"full": 25, "derivation_inflection": 50, "segmentation": 75}
    assert figures["instance_accuracy"] == {
        "full": 85,
        "derivation_inflection": 90,
        "segmentation": 95,
    }
    assert figures["spelling_changes"] == 50
    assert figures["word_class"] == {"exact": 50, "among_alternatives": 75}
    for level, right in {"full": 4, "base_spelling": 5, "segmentation": 6}.items():
        expected = {"precision": right / 0.08, "recall": right / 0.07, "f1": right / 0.075}
        assert figures["morphemes"][level] == pytest.approx(expected)


def test_morphemes_are_matched_as_multisets_and_gold_without_classes_asks_for_none():
    figures = scored(("bonbon", "bon+bon", "bon[N]+b[N]+on[N]"))
    assert figures["morphemes"]["full"]["f1"] == 40
    assert not {"word_class", "spelling_changes"} & set(figures)


def test_the_free_text_estimate_takes_one_word_in_twenty_as_new(tmp_path):
    fstrules.compile(learn_from(WORDS, 5), tmp_path / "nl.far")
    (tmp_path / "gold.tsv").write_text("doeken\tdoek @@en\tN m\nkeuken\tkeuken\tN\n")
    archive = evaluate(tmp_path / "gold.tsv", fstrules.load(tmp_path / "nl.far"))["archive"]
    assert archive["word_accuracy"]["segmentation"] == 50
    assert archive["free_text_estimate"]["word_accuracy"]["segmentation"] == pytest.approx(97.5)


def test_cross_validation_holds_words_out(tmp_path):
    (tmp_path / "gold.tsv").write_text(TABLE + TABLE)
    figures = evaluate(tmp_path / "gold.tsv", folds=3)
    assert (figures["words"], figures["folds"]) == (len(WORDS), 3)
    for system in ("archive", "ib1_ig"):
        assert 30 < figures[system]["morphemes"]["base_spelling"]["f1"] < 90
        assert figures["standard_deviation"][system]["instance_accuracy"]["full"] > 0
    with pytest.raises(FstrulesError, match="24 words cannot be cut into 25 folds"):
        evaluate(tmp_path / "gold.tsv", folds=25)


def test_unknown_classes_are_named(tmp_path, caplog):
    fstrules.compile(learn_from(WORDS, 5), tmp_path / "nl.far")
    (tmp_path / "gold.tsv").write_text("doeken\tdoek @@en\tN m\nhoeken\thoek @@en\tN PL\n")
    evaluate(tmp_path / "gold.tsv", tmp_path / "nl.far")
    assert "gold.tsv:2: note: 1 of 2 rows have classes that are unknown" in caplog.text
