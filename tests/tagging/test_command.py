import json
import re
import subprocess
import sys
from itertools import zip_longest
from pathlib import Path

import pytest

import fstrules
from tests.console_blocks import assert_page_runs

CONLLU = """# sent_id = a
1-2	she's	_	_	_	_	_	_	_	SpaceAfter=No
1	she	x	X	x	A=B	0	root	_	_
2	's	x	X	x	_	1	dep	_	_
2.1	walks	_	_	_	_	_	_	_	_
3	, 20	x	X	x	_	1	dep	_	Note=1
1	walks	_	_	_	_	_	_	_	_
"""


def rebuilt(conllu):
    text = ""
    for cells in (line.split("\t") for line in conllu.split("\n") if line[:1].isdigit()):
        misc = dict(pair.split("=") for pair in cells[9].split("|") if pair != "_")
        after = misc.get("SpacesAfter", "" if "SpaceAfter" in misc else " ")
        before, after = (
            gap.replace("\\s", " ").encode().decode("unicode_escape")
            for gap in (misc.get("SpacesBefore", ""), after)
        )
        text += before + cells[1] + after
    return text


def test_estonian_is_tagged_in_context():
    sentences = fstrules.load("et").tag(
        "Kass magab too\xadli all. Ma ei tee tööd. See tee on pikk."
    )
    assert sentences[1].text == "Ma ei tee tööd."
    assert [(t.lemma, t.upos) for t in sentences[0][2:4]] == [("tool", "NOUN"), ("all", "ADP")]
    assert sentences[0][2].feats == {"Case": "Gen", "Number": "Sing"}
    assert (sentences[1][2].lemma, sentences[2][1].lemma) == ("tegema", "tee")


def test_the_manual_shows_what_is_printed(tmp_path):
    assert_page_runs(Path(__file__).parents[2] / "docs" / "tagging.md", tmp_path)


def test_the_text_can_be_rebuilt(cli, english):
    text = "\n  She walks,\tthe\xa0walks.\n\nShe  talks!\n\n"
    printed = cli("tag", "-g", english().archive.path, input=text).stdout
    assert rebuilt(printed) == text
    assert re.findall("# text = (.*)", printed) == ["She walks, the walks.", "She talks!"]
    assert "2\twalks\twalk\t_\tN+Pl\t_\t_\t_\t_\tSpaceAfter=No\n" in printed


def test_conllu_keeps_its_tokens_and_other_columns(cli, english):
    assert cli("tag", "-g", english().archive.path, input=CONLLU).stdout.split("\n") == [
        "# sent_id = a",
        "# text = she's, 20",
        "1-2\tshe's\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No",
        "1\tshe\tshe\t_\tPrn\t_\t0\troot\t_\t_",
        "2\t's\t's\t_\t_\t_\t1\tdep\t_\t_",
        "2.1\twalks\t_\t_\t_\t_\t_\t_\t_\t_",
        "3\t, 20\t, 20\t_\t_\t_\t1\tdep\t_\tNote=1",
        "",
        "# sent_id = 2",
        "# text = walks",
        "1\twalks\twalk\t_\tN+Pl\t_\t_\t_\t_\t_",
        "",
        "",
    ]


def test_json_has_the_fields_of_python_and_cg_one_reading_each(cli, english):
    morphology = english()
    printed = cli("tag", "-g", morphology.archive.path, "-f", "json", "she", "walks").stdout
    (sentence,) = morphology.tag("she walks")
    assert json.loads(printed) == {"text": "she walks", "tokens": [t.as_dict() for t in sentence]}
    printed = cli("tag", "-g", morphology.archive.path, "-f", "cg", "she walks", "# 1").stdout
    assert printed.split("\n\n")[:2] == [
        '"<she>"\n\t"she" Prn\n"<walks>"\n\t"walk" N Pl\n<STREAMCMD:FLUSH>',
        '"<#>"\n\t"#" ?\n"<1>"\n\t"1" ?\n<STREAMCMD:FLUSH>',
    ]


def test_a_sentence_comes_out_before_the_input_ends(english):
    command = [sys.executable, "-m", "fstrules", "tag", "-g", english().archive.path, "-f", "json"]
    pipes = dict.fromkeys(["stdin", "stdout"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        process.stdin.write("She walks.\n")
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["text"] == "She walks."


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("õ.\nb\n".encode() + b"\xff", "in.txt:3: byte 0xFF"),
        (b"a long enough line of text\nb\0c", "in.txt:2: a NUL"),
        (b"# text = a\n1\ta\n", "in.txt:2: CoNLL-U has 10 columns"),
    ],
)
def test_bad_input_is_refused_with_its_line(cli, english, tmp_path, content, message):
    (tmp_path / "in.txt").write_bytes(content)
    done = cli("tag", "-g", english().archive.path, "-i", tmp_path / "in.txt", status=1)
    assert message in done.stderr


def test_weigh_makes_a_tagger_of_a_foreign_analyser(cli, treebank, tmp_path):
    lines, state = [], 0
    readings = [("the", "the", "<det>"), ("she", "she", "<prn>")]
    for stem in ("walk", "talk", "drink", "look", "jump", "cook", "paint", "call", "dream"):
        readings += [(f"{stem}s", stem, "<n>"), (f"{stem}s", stem, "<vblex>")]
    for word, lemma, tag in readings:
        for place, pair in enumerate(zip_longest(word, [*lemma, tag], fillvalue="@0@")):
            lines.append("\t".join(map(str, (state if place else 0, state + 1, *pair))))
            state += 1
        lines.append(str(state))
    (tmp_path / "a.att").write_text("\n".join(lines) + "\n")
    cli("weigh", tmp_path / "a.att", "--corpus", treebank, "-o", tmp_path / "a.far")
    (sentence,) = fstrules.load(tmp_path / "a.far").tag("She dreams the dreams")
    assert [token.upos for token in sentence] == ["PRON", "VERB", "DET", "NOUN"]
    assert [token.xpos for token in sentence] == ["<prn>", "<vblex>", "<det>", "<n>"]
    assert (
        "grammar" in cli("report", tmp_path / "a.far", "-o", tmp_path / "a.html", status=1).stderr
    )
