import json
import subprocess
import sys
from unicodedata import normalize

import pytest

PAIRS = "j'alg\tj'alga\t22\nkala\tkala\nhõive\th'õive\nsilm\tsilma\nsepp\tsepa\nhea\tparem\n"


def answers(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "grammar.toml").write_text("format = 1\n")
    (tmp_path / "sounds.txt").write_text("W = a e i o u\nC = g l t s '\n")
    return tmp_path


def test_json(cli):
    assert answers(cli("explain", "ütle", "öel", "-f", "json")) == [
        {
            "stem": "ütle",
            "variant": "öel",
            "quantity": False,
            "steps": ["ütle", "ütel", "üel", "öel"],
            "rules": [
                {"stage": "end", "class": 7, "from": "le", "to": "el", "left": "", "right": "#"},
                {"stage": "grade", "class": 1, "from": "t", "to": "", "left": "ü", "right": "e"},
                {
                    "stage": "secondary",
                    "class": None,
                    "from": "ü",
                    "to": "ö",
                    "left": "",
                    "right": "e",
                },
            ],
        }
    ]


def test_text(cli):
    assert cli("explain", input="s'epp sepa\n\nhea\tparem\n").stdout == (
        "s'epp - sepa\n"
        "  end        class 7  ε -> a / _ #     seppa\n"
        "  grade      class 4  pp -> p / e _ a  sepa\n"
        "  quantity changes\n\n"
        "hea - parem\n"
        "  exception: no rule set links the pair\n\n"
    )


def test_a_file_with_quantity_marks_and_an_exception(cli, tmp_path):
    (tmp_path / "pairs.tsv").write_text(PAIRS, "utf-8")
    found = answers(cli("explain", "-i", tmp_path / "pairs.tsv", "-f", "json"))
    assert [answer["quantity"] for answer in found] == [False, False, True, False, False, False]
    assert (found[0]["stem"], found[0]["steps"]) == ("j'alg", ["jalg", "jalga"])
    assert (found[2]["steps"], found[2]["rules"]) == (["hõive"], [])
    assert [answer["stem"] for answer in found if answer.get("exception")] == ["hea"]


def test_decomposed_letters(cli):
    [answer] = answers(cli("explain", normalize("NFD", "ütle"), "öel", "-f", "json"))
    assert answer["steps"] == ["ütle", "ütel", "üel", "öel"]


def test_curly_quantity_marks(cli):
    [answer] = answers(cli("explain", "‘aadelk’ond", "'aadelk'onda", "-f", "json"))
    assert (answer["quantity"], answer["steps"]) == (False, ["aadelkond", "aadelkonda"])


def test_summary(cli):
    [summary] = answers(cli("explain", "--summary", "-f", "json", input=PAIRS))
    totals = [summary[name] for name in ("pairs", "unchanged", "quantity_only", "exceptions")]
    assert totals == [6, 1, 1, 1]
    shares = {row["stages"]: row["share"] for row in summary["combinations"] if row["count"]}
    assert shares == {"end": 66.67, "end+grade": 33.33}
    assert [rule_set["count"] for rule_set in summary["rule_sets"]] == [2, 1]
    text = cli("explain", "--summary", input=PAIRS).stdout
    assert "2  end ε -> a / _ #  ; j'alg - j'alga\n" in text
    assert "1   33.33%  end+grade\n" in text


def test_an_answer_comes_before_the_input_ends():
    command = [sys.executable, "-m", "fstrules", "explain", "-f", "json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b"sepp\tsepa\n")
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["steps"] == ["sepp", "seppa", "sepa"]


def test_an_apostrophe_that_is_a_sound_is_no_mark(cli, folder):
    [answer] = answers(cli("explain", "auto", "auto's", "-g", folder, "-f", "json"))
    assert (answer["quantity"], answer["steps"]) == (False, ["auto", "auto's"])


def test_contradictory_examples_are_reported(cli, folder):
    (folder / "examples.tsv").write_text("lagi\tlai\t1\nlagi\tlai\t7\n")
    assert "examples.tsv:1: lagi-lai" in cli("explain", "-g", folder, "a", "at").stderr


def test_bad_input(cli, folder):
    done = cli("explain", input="sepp sepa\nsepp\n", status=1)
    assert "seppa" in done.stdout
    assert done.stderr == "fstrules: <stdin>:2: expected a stem and its variant\n"
    assert "two words" in cli("explain", "sepp", status=2).stderr
    assert "not both" in cli("explain", "sepp", "sepa", "-i", "pairs.tsv", status=2).stderr
    (folder / "grammar.toml").write_text('format = 1\nmethod = "memory"\n')
    assert "stems method" in cli("explain", "-g", folder, "a", "at", status=1).stderr
