"""From a table of stem variants to rules that carry over to new words."""

import itertools

import pytest

import fstrules
from fstrules.formats.errors import FstrulesError

VOWELS = "aeiou"


def table():
    """Short stems in a double stop weaken, -el loses its vowel, and one word is odd."""
    rows = [("susi", "soe", "hunti")]
    for first, vowel, stop in itertools.product("lmrsv", VOWELS, "kp"):
        start = first + vowel
        rows.append((start + stop * 2, f"{start}{stop}a", f"{start}{stop * 2}a"))
        rows.append((f"{start}n{stop}el", f"{start}n{stop}li", f"{start}n{stop}li"))
        rows.append((f"{start}r{vowel}ne", f"{start}r{vowel}se", f"{start}r{vowel}s"))
    return [(a, b, slot) for a, *both in rows for b, slot in zip(both, ("Gen", "Par"), strict=True)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, cli):
    folder = tmp_path_factory.mktemp("learned")
    text = "".join(f"{lemma}\t{form}\tN;{slot}\n" for lemma, form, slot in table())
    (folder / "table.tsv").write_text(text, "utf-8")
    cli("learn", folder / "table.tsv", "--sounds", "et", "-o", folder / "grammar")
    return folder


@pytest.fixture(scope="module")
def learned(folder):
    return fstrules.load(folder / "grammar")


def test_every_training_pair_is_the_best_result_and_is_analysed(learned):
    for lemma, form, slot in table():
        assert learned.generate(f"{lemma}+N+{slot}", stems=True)[0].output == form
        assert f"{lemma}+N+{slot}" in [each.output for each in learned.analyze(form, 0, stems=True)]


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("nott+N+Gen", "nota"),
        ("nott+N+Par", "notta"),
        ("händel+N+Gen", "händli"),
        ("çüline+N+Par", "çülis"),
    ],
)
def test_rules_hold_for_sounds_that_training_lacked(learned, analysis, form):
    assert learned.generate(analysis)[0].output == form


def test_the_rules_are_few_and_the_odd_word_is_an_exception(folder, learned):
    assert (folder / "grammar" / "rules.txt").read_text("utf-8").count(" -> ") < 25
    assert "susi" in (folder / "grammar" / "learned-exceptions.txt").read_text("utf-8")
    assert not learned.analyze("soe")[0].guessed


def test_evaluate_scores_a_table(folder, cli, tmp_path):
    (tmp_path / "gold.tsv").write_text("nott\tnota\tN;Gen\nnott\tnotu\tN;Par\n", "utf-8")
    shown = cli("evaluate", tmp_path / "gold.tsv", "-g", folder / "grammar", "-f", "json").stdout
    assert '"generation": {"cells": 2, "best_right": 50.0' in shown


def test_evaluate_puts_each_token_of_a_text_in_one_column(folder, cli, tmp_path):
    pairs = [("Soe", "susi"), ("soe", "su_si"), ("soe", "soe"), ("soe", "xyz"), ("3", "3")]
    lines = [f"{n}\t{a}\t{b}\tX\t_\t_\t0\t_\t_\t_\n" for n, (a, b) in enumerate(pairs, 1)]
    (tmp_path / "gold.conllu").write_text("".join(lines), "utf-8")
    shown = cli("evaluate", tmp_path / "gold.conllu", "-g", folder / "grammar").stdout
    assert [line.split()[-1] for line in shown.splitlines()[:5]] == [
        "4",
        "50.00",
        "25.00",
        "25.00",
        "0.00",
    ]


def test_learning_again_gives_the_same_text_and_spares_edits(folder, tmp_path):
    grammar = fstrules.learn(folder / "table.tsv", sounds="et")
    assert grammar.files == {p.name: p.read_text("utf-8") for p in (folder / "grammar").iterdir()}
    grammar.save(tmp_path)
    (tmp_path / "exceptions.txt").write_text("; mine\n")
    grammar.save(tmp_path)
    (tmp_path / "rules.txt").write_text("; edited\n")
    with pytest.raises(FstrulesError, match="--force"):
        grammar.save(tmp_path)
    assert (tmp_path / "rules.txt").read_text() == "; edited\n"
    grammar.save(tmp_path, force=True)
    assert (tmp_path / "rules.txt").read_text("utf-8") == grammar.files["rules.txt"]
    assert (tmp_path / "exceptions.txt").read_text() == "; mine\n"


@pytest.mark.parametrize("sounds", ["et", None])
@pytest.mark.parametrize("tag", ["ACC,GEN", "{DAT/GEN}", "NOM(1,SG)", "3", "Case=Nom", "IN+ABL"])
def test_odd_tags_and_lemmas_come_back(tag, sounds, tmp_path):
    slots = {"Gen": "Gen", "Par": tag}
    rows = [(a, b, slots[slot]) for a, b, slot in table()[:40]] + [("C#", "C#", "Gen")]
    (tmp_path / "t.tsv").write_text("".join(f"{a}\t{b}\tN;{t}\n" for a, b, t in rows), "utf-8")
    fstrules.compile(fstrules.learn(tmp_path / "t.tsv", sounds=sounds), tmp_path / "t.far")
    learned = fstrules.load(tmp_path / "t.far")
    assert [learned.generate(f"{a}+N+{t}")[0].output for a, _, t in rows] == [r[1] for r in rows]


@pytest.mark.parametrize("tag", ["~A", "ε", "lemma", "[PL]", "A->B"])
def test_a_tag_that_a_grammar_cannot_hold_is_refused_at_its_line(tag, tmp_path):
    (tmp_path / "t.tsv").write_text(f"kala\tkala\tN;Gen\nkala\tkalat\tN;{tag}\n", "utf-8")
    with pytest.raises(FstrulesError, match=r"t\.tsv:2: rename the tag"):
        fstrules.learn(tmp_path / "t.tsv")
