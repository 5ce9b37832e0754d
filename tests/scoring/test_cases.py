import json

import pytest

import fstrules
from fstrules.grammar.folder import Grammar

FILES = {
    "sounds.txt": "W = a e i o u\n",
    "rules.txt": "[end N;Obl]\nk -> g / _ #\n",
    "endings.txt": "[words N]\nSg = lemma\nDat = N;Obl + a\nLoc = N;Obl + o\n"
    "Pl = lemma + i 3\nPl = lemma + ot 1\n",
    "exceptions.txt": "[words N]\nbak\nos Sg=on\nnim Pl=*\n",
}
YAML = """\
Config:
  hfst:
    Gen: generator.hfst
Tests:
  Right:  # a remark
    os+N+Sg: on
    bak+N+Pl: [baki, bakot, ~baku]
    bak+Dat+N: [baga, ~baka]
    ~bak+N+Loc: bako
    nim+N+Pl: []
  Wrong:
    tak+N+Dat: taka
    tak+N+Loc: tako
    kip+N+Dat: kiba
    bak+N+Pl: [baki, ~bakot]
    bak+N+Sg: [bak, bakk]
    bak+N+Voc: bake
    tak+N+Voc: take
    bak+N+Dat+Pl: bagai
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("cases")
    Grammar.create("stems", FILES).save(path / "toy")
    (path / "cases.yaml").write_text(YAML, "utf-8")
    return path


def test_each_failure_has_its_line_and_its_forms(folder, cli):
    done = cli("test", "cases.yaml", "-g", "toy", "-f", "json", cwd=folder, status=1)
    outcome = json.loads(done.stdout)
    assert (outcome["passed"], outcome["failed"]) == (5, 8)
    assert [each["line"] for each in outcome["failures"]] == list(range(12, 20))
    assert outcome["failures"][0] == {
        **{"input": "tak+N+Dat", "expected": ["taka"], "got": ["taga"]},
        **{"file": "cases.yaml", "line": 12, "cause": "toy/rules.txt:2: k -> g / _ #"},
    }
    assert outcome["failures"][3]["got"] == ["baki", "bakot"]


def test_failures_with_one_cause_stand_together(folder, cli):
    text = cli("test", "cases.yaml", "-g", "toy", cwd=folder, status=1).stdout
    assert text.startswith(
        "toy/rules.txt:2: k -> g / _ # (2 cases)\n"
        "  cases.yaml:12: tak+N+Dat: expected taka; got taga\n"
        "  cases.yaml:13: tak+N+Loc: expected tako; got tago\n"
    )
    assert "no rule makes p -> b (1 case)" in text
    assert text.count("Voc") == 1
    assert "cases.yaml:17: the grammar has no tag +Voc (2 cases)" in text
    assert text.endswith("no such cell: +N+Dat+Pl (1 case)\n5 passed, 8 failed\n")


@pytest.mark.parametrize(
    "text",
    [
        "bak\tbaki\tN;Pl\nbak\tbakot\tN;Pl\ntak\ttaga\tN;Dat\n",
        "# mine\nbak+N+Pl\tbaki\nbak+N+Pl\tbakot\r\n\ntak+N+Dat\ttaga\n",
        "baki\tbak+N+Pl\t0.000000\nbakot\tbak+N+Pl\t1.000000\ntaga\ttak+N+Dat\t0.000000\n",
        "Tests:\n  One:\n    bak+N+Pl:\n      - baki\n      - bakot\n    tak+N+Dat: taga\n",
    ],
)
def test_and_evaluate_read_every_kind_of_file(folder, tmp_path, cli, text):
    (gold := tmp_path / "gold").write_text(text, "utf-8")
    assert cli("test", gold, "-g", folder / "toy").stdout == "2 passed, 0 failed\n"
    assert fstrules.test(gold, folder / "toy") == {"passed": 2, "failed": 0, "failures": []}
    assert fstrules.evaluate(gold, folder / "toy")["generation"]["cells"] == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Tests:\n  One:\n    bak+N+Pl: [baki\n", "gold:4: not valid YAML"),
        ("Tests:\n  bak+N+Pl: baki\n", "gold:2: expected Tests:"),
        ("Tests:\n  One:\n    bak+N+Pl: {a: b}\n", "gold:3: expected lemma"),
        ("Config:\n  a: b\n", "no cases"),
        ("bak+N+Pl\tbaki\nbak+N+Sg\tbak\nbak+N+Dat\n", "gold:3: expected lemma"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(folder, tmp_path, text, message):
    (gold := tmp_path / "gold").write_text(text, "utf-8")
    with pytest.raises(fstrules.FstrulesError, match=message):
        fstrules.test(gold, folder / "toy")


def test_a_form_that_is_not_analysed_back_fails(folder, tmp_path):
    """No grammar of ours has this fault, so the analyser is taken out of the archive."""
    (gold := tmp_path / "gold").write_text("bak+N+Dat\tbaga\n", "utf-8")
    morphology = fstrules.load(folder / "toy")
    morphology.archive._opened.file.manifest["cascades"]["analyzer"] = []
    [failure] = fstrules.test(gold, morphology)["failures"]
    assert failure["cause"] == "a form is not analysed back"


def test_giellas_own_files(shared):
    assert fstrules.test(shared / "et" / "N-hobune.yaml") == {
        "passed": 28,
        "failed": 0,
        "failures": [],
    }
