from itertools import product

import pytest

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import read_sounds
from fstrules.learners.sounds import induce_sounds, sounds_text


@pytest.mark.parametrize(
    ("text", "vowels"),
    [
        ("kylä syksy talo hyvä pöytä", "aoyäö"),
        ("yaya ayak koyu yeni", "aeiou"),
        ("молоко рыба сила нос река мой лес фара", "аеиоы"),
        ("καλος νερο μητερα πολυ", "αεηου"),
        ("მამა დედა ნინო პური", "აეიოუ"),
        ("किताब पानी", "ािी"),
        ("كَتَبَ كُتِبَ", "َُِ"),
        ("가다 먹다", "가다"),
    ],
)
def test_finds_the_vowels(text, vowels):
    assert induce_sounds(text.split()).vowels == set(vowels)


def test_harmony_leaves_neutral_vowels_out():
    words = [
        f"k{a}t{b}l{c}{end}"
        for group in ("aoui", "äöyi")
        for a, b, c, end in product(group, group, group, "nst")
    ]
    letters = induce_sounds(words).letters
    assert (letters["A"], letters["B"]) == (set("aou"), set("äöy"))


@pytest.mark.parametrize("text", ["", "123 ?!", "漢字", "ሰበረ ይሰብራል", "たべる のむ", "Tebeqe ?aTa;"])
def test_the_written_file_reads_back(text):
    words = text.split()
    assert read_sounds(sounds_text(None, words), "").letters == induce_sounds(words).letters


def test_a_seed_keeps_its_sounds():
    assert sounds_text(Grammar({"sounds.txt": "W = x\n"}), ["aba"]) == "W = x\n"


def test_letters_whose_names_mislead_need_no_neighbours():
    assert induce_sounds(["стс", "ст", "я", "ίῦ", "ῥ"]).vowels == set("яίῦ")


def test_the_rest_of_the_alphabet_gets_its_classes():
    letters = induce_sounds(["baum", "стол"], for_new_words=True).letters
    assert set("kzщ") < letters["C"]
    assert set("öю") < letters["W"]
    assert set("kgх") < letters["Velar"]
    assert "K" not in letters["Z"]
    assert "K" in induce_sounds(["Baum"], for_new_words=True).letters["C"]
