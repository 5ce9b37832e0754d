"""A table without a word class behaves as the same table with one, but for that tag."""

import re

import pytest
from click.testing import CliRunner

import fstrules
from fstrules.cli.main import commands

CELLS = "NOM;SG", "GEN;SG", "NOM;PL", "GEN;PL", "ABL;PL"
DECLENSIONS = {
    ("us", "i", "i", "orum", "is"): ("hort", "cib", "riv", "nid"),
    ("us", "oris", "ora", "orum", "oribus"): ("corp", "temp"),
    ("a", "ae", "ae", "arum", "is"): ("vi", "al", "tog"),
}


def table(start, declensions=DECLENSIONS):
    return "".join(
        f"{stem}{endings[0]}\t{stem}{ending}\t{start}{cell}\n"
        for endings, stems in declensions.items()
        for stem in stems
        for cell, ending in zip(CELLS, endings, strict=True)
    )


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """Each has the table, its grammar, and an archive with more words."""
    found = []
    for start in ("N;", ""):
        found.append(folder := tmp_path_factory.mktemp("latin"))
        (folder / "table.tsv").write_text(table(start))
        (folder / "wrong.tsv").write_text(f"lacus\tlacuum\t{start}GEN;PL\n")
        more = f"litus\tlitoris\t{start}GEN;SG\nlitus\t#DEF#\t{start}ABL;PL\n"
        (folder / "more.tsv").write_text(more)
        (folder / "text.txt").write_text("lepus lepora leporibus leporis hortis\n")
        fstrules.learn(folder / "table.tsv").save(folder / "g")
        fstrules.compile(folder / "g", folder / "more.far", lexicon=folder / "more.tsv")
    return found


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("analyze -g g hortis lepora", "lepus+NOM+PL"),
        ("analyze -g g --trace togarum", "+ rum"),
        ("generate -g g corpus rota", "corporibus"),
        ("generate -g more.far litus", "litora"),
        ("classes g", "2 lemmas: corpus, tempus"),
        ("classes g -f json", '"tags": []'),
        ("suggest text.txt -g g", "like=corpus"),
        ("suggest text.txt -g g -f table", "lepus\tlepora\tNOM;PL"),
        ("test table.tsv wrong.tsv -g g", "rules.txt:"),
        ("evaluate table.tsv --folds 3 -f json", "best_right"),
    ],
)
def test_commands_answer_alike(folders, monkeypatch, command, shown):
    outputs = []
    for folder in folders:
        monkeypatch.chdir(folder)
        outputs.append(CliRunner().invoke(commands, command.split()).stdout)
    assert shown in outputs[1]
    assert "+ε" not in outputs[1]
    named, classless = (re.sub(r'[+"]?\b[Nε]\b[;"]?', "", text).split() for text in outputs)
    assert classless == named


@pytest.mark.parametrize(
    "options",
    [["lexc"], ["att"], ["att", "--guesser", "suffix"], ["att", "--fst", "rewriter"]],
    ids=" ".join,
)
def test_exports_have_no_tag_for_the_class(folders, cli, tmp_path, options):
    cli("export", folders[1] / "g", "-o", tmp_path / "out", "--to", *options)
    text = (tmp_path / "out").read_text()
    assert "+GEN" in text
    assert "+ε" not in text


def test_the_files_have_one_word_class(folders):
    for name in ("endings.txt", "learned-exceptions.txt", "classes.txt"):
        headers = re.findall(r"^\[\w+ (.*)\]", (folders[1] / "g" / name).read_text(), re.M)
        assert headers == ["ε"]


def test_a_listed_word_may_stand_under_a_first_tag(tmp_path):
    (tmp_path / "table.tsv").write_text(table(""))
    fstrules.learn(tmp_path / "table.tsv").save(tmp_path / "g")
    (tmp_path / "g" / "exceptions.txt").write_text("[forms GEN]\nlacus PL=lacuum\n")
    assert fstrules.load(tmp_path / "g").generate("lacus+GEN+PL")[0].output == "lacuum"


def test_nouns_and_verbs_with_the_same_lemmas_stay_two_classes(tmp_path):
    rows = (f"{w}\t{w}s\tN;PL\n{w}\t{w}ed\tV;PST\n" for w in ("walk", "jump", "kick"))
    (tmp_path / "table.tsv").write_text("".join(rows))
    endings = fstrules.learn(tmp_path / "table.tsv").files["endings.txt"]
    assert re.findall(r"^\[words (.*)\]", endings, re.M) == ["N", "V"]
