import json
from pathlib import Path

import pytest

import fstrules

TURKISH = Path(__file__).parents[2] / "examples" / "turkish.tsv"
TEXT = "Evde bebek, bebeğe bebekten. Bebekler odada; 12 masaya masada masalar ev ev."


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("suggest")
    fstrules.learn(TURKISH).save(path / "turkish")
    (path / "text.txt").write_text(TEXT, "utf-8")
    return path


def test_forms_of_one_lemma_support_each_other(folder, cli):
    done = cli("suggest", "text.txt", "-g", "turkish", "-f", "json", cwd=folder)
    found = list(map(json.loads, done.stdout.splitlines()))
    assert "cover 36.4% of 11 tokens, and 30.0% of 10 distinct words" in done.stderr
    assert [(each["lemma"], each["tags"], each["like"]) for each in found] == [
        ("bebek", ["N"], "köpek"),
        ("masa", ["N"], "oda"),
    ]
    assert found[0]["forms"] == {"Bebekler": 1, "bebek": 1, "bebekten": 1, "bebeğe": 1}
    assert found[0]["weight"] < found[1]["weight"]
    assert fstrules.suggest(folder / "text.txt", folder / "turkish", n=1) == found[:1]


def test_the_table_goes_into_a_lexicon_and_into_learn(folder, tmp_path, cli):
    table = cli("suggest", "text.txt", "-g", "turkish", "-f", "table", cwd=folder).stdout
    assert "bebek\tbebekler\tN;NOM;PL\n" in table
    (new := tmp_path / "new.tsv").write_text(table, "utf-8")
    fstrules.compile(folder / "turkish", tmp_path / "more.far", lexicon=new, lean=True)
    for grammar in (tmp_path / "more.far", fstrules.learn([TURKISH, new])):
        assert fstrules.suggest(folder / "text.txt", grammar) == []


@pytest.mark.parametrize(
    "corpus",
    [
        "masaya 3\nmasada 2\nmasalar 1\n",
        "".join(
            f"{n}\t{form}\tnot-looked-at\tNOUN\t_\t_\t0\troot\t_\t_\n"
            for n, form in enumerate(["masaya"] * 3 + ["masada"] * 2 + ["masalar"], 1)
        ),
    ],
)
def test_frequency_lists_and_conllu(folder, tmp_path, corpus):
    (tmp_path / "corpus").write_text(corpus, "utf-8")
    [found] = fstrules.suggest(tmp_path / "corpus", folder / "turkish")
    assert (found["lemma"], found["forms"]) == ("masa", {"masaya": 3, "masada": 2, "masalar": 1})


@pytest.mark.long
def test_estonian_names_keep_their_capital(tmp_path):
    text = "Vurtsikas nägi vurtsikat ja vurtsikaid. Plõmberg, Plõmbergile ja Plõmbergiga."
    (tmp_path / "text.txt").write_text(text, "utf-8")
    found = fstrules.suggest(tmp_path / "text.txt")
    assert {each["lemma"] for each in found} == {"vurtsikas", "Plõmberg"}
    assert {each["like"] for each in found} <= {each["name"] for each in fstrules.classes("et")}


def test_a_corpus_without_words_is_refused(folder, tmp_path, cli):
    (tmp_path / "numbers.txt").write_text("1 2 3 4 5 6 7.\n", "utf-8")
    done = cli("suggest", tmp_path / "numbers.txt", "-g", folder / "turkish", status=1)
    assert "numbers.txt: the corpus has no words" in done.stderr
