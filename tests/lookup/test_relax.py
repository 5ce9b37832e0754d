"""`relax` finds a listed word however its diacritics were typed."""

import json
from itertools import product
from random import Random

import pytest

import fstrules
from fstrules.lookup.query import RELAX_COST
from tests import word_lists

# What may be typed for each letter, by hand: the oracle knows nothing of Unicode.
TYPED_FOR = {"a": "a", "ä": "aä", "á": "aá", "ø": "oø", "o": "o", "ế": "eéêế"}


def weighed(tmp_path, words):
    (tmp_path / "a.att").write_text(
        word_lists.att([(w, " ".join([*w, "+N"])) for w in words]), "utf-8"
    )
    (tmp_path / "corpus").write_text(words[0], "utf-8")
    fstrules.weigh(tmp_path / "a.att", tmp_path / "a.far", corpus=tmp_path / "corpus", lean=True)
    return fstrules.load(tmp_path / "a.far")


@pytest.mark.parametrize("seed", range(3))
def test_a_foreign_analyser_gives_the_readings_of_every_spelling(tmp_path, seed):
    random = Random(seed)
    words = sorted({"".join(random.choices(list(TYPED_FOR), k=3)) for _ in range(30)})
    morphology, expected = weighed(tmp_path, words), {}
    for word in words:
        (reading,) = morphology.analyze(word)
        for typed in product(*(TYPED_FOR[letter] for letter in word)):
            cost = RELAX_COST * sum(a != b for a, b in zip(typed, word, strict=True))
            expected.setdefault("".join(typed), {})[reading.output] = reading.weight + cost
    for typed, readings in expected.items():
        found = {each.output: each.weight for each in morphology.analyze(typed, 0, relax=True)}
        assert found == pytest.approx(readings, abs=1e-3)


@pytest.mark.parametrize("typed", ["ohtul", "6htul", "Ohtul", "õhtul"])
def test_estonian_as_people_type_it(typed):
    assert fstrules.load("et").analyze(typed, relax=True)[0].output == "õhtu+N+Sg+Ade"


def test_guesses_keep_their_letters():
    et = fstrules.load("et")
    assert et.analyze("vurtsikale", 20, relax=True) == et.analyze("vurtsikale", 20)


def test_the_form_stays_as_typed(cli):
    printed = cli("tag", "--relax", "-f", "json", "See on v2ga hea p2ev").stdout
    pairs = [(token["form"], token["lemma"]) for token in json.loads(printed)["tokens"]]
    assert pairs[2::2] == [("v2ga", "väga"), ("p2ev", "päev")]
    assert cli("analyze", "--relax", "-n", 1, "p2ev").stdout.startswith("p2ev\tpäev+N")


def test_a_bad_variant_is_named_with_its_line(tmp_path):
    (tmp_path / "table").write_text("öö\tööd\tN;PL\ntöö\ttööd\tN;PL\n", "utf-8")
    fstrules.learn(tmp_path / "table").save(tmp_path / "g")
    (tmp_path / "g" / "variants.txt").write_text("oe -> ö\n", "utf-8")
    assert fstrules.load(tmp_path / "g").analyze("toeoed", relax=True)[0].lemma == "töö"
    (tmp_path / "g" / "variants.txt").write_text("oe -> ö\nae\n", "utf-8")
    with pytest.raises(fstrules.FstrulesError, match=r"variants.txt:2: "):
        fstrules.load(tmp_path / "g")
    (tmp_path / "words").write_text("vöö\n", "utf-8")
    with pytest.raises(fstrules.FstrulesError, match=r"variants.txt:2: "):
        fstrules.compile(tmp_path / "g", tmp_path / "a.far", lexicon=tmp_path / "words")


def test_a_word_with_a_tab_leaves_three_columns(cli):
    done = cli("analyze", "-n", 1, input="majas\t31\n")
    assert done.stdout.split("\t")[:2] == ["majas", "maja+N+Sg+Ine"]
    assert done.stdout.count("\t") == 2 and "note" in done.stderr
