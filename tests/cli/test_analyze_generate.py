import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from fstrules import __version__, learn
from fstrules.api.loading import load
from fstrules.cli.main import COMMANDS, commands
from fstrules.compiler.archive import write_archive
from tests.lookup.machines import analyzer, toy_grammar


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    path = tmp_path_factory.mktemp("toy") / "toy.far"
    write_archive(toy_grammar(), path)
    return path


def start(*arguments, **pipes):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | pipes
    command = [sys.executable, "-m", "fstrules", *map(str, arguments)]
    return subprocess.Popen(command, encoding="utf-8", **pipes)


def test_the_lookup_format_is_hfsts(cli, tmp_path):
    arcs = [(0, 1, "a", "x", 9.412), (0, 1, "a", "y", -0.05), (0, 1, "a", "z", 2.0**70)]
    analyzer(tmp_path / "a.far", arcs, {1: 0})
    printed = cli("analyze", "-g", tmp_path / "a.far", "a", "???", "a").stdout
    block = f"a\ty\t-0.050000\na\tx\t9.412000\na\tz\t{2**70}.000000\n\n"
    assert printed == f"{block}???\t???+?\tinf\n\n{block}"


def test_json_has_the_input_as_given_and_the_fields_of_python(cli, toy):
    words = ["o\u0308o\u0308", "sepale", 'a"\\b', "sepale"]
    printed = cli(
        "analyze", "-g", toy, "-f", "json", "--beam", 4, input="\r\n\n".join(words)
    ).stdout
    expected = [[result.as_dict() for result in load(toy).analyze(w, beam=4)] for w in words]
    assert list(map(json.loads, printed.splitlines())) == [
        {"input": word, "results": results} for word, results in zip(words, expected, strict=True)
    ]
    assert expected[0][0]["lemma"] == "öö"


def test_cg_is_a_stream_of_cohorts(cli, toy):
    printed = cli("analyze", "-g", toy, "-f", "cg", "-n", 1, "sepale", "a\\").stdout
    assert printed.splitlines() == [
        '"<sepale>"',
        '\t"sepp" N Sg All <W:2.000000>',
        '"<a\\\\>"',
        '\t"a\\\\" N Sg Gen <W:5.500000>',
    ]


def test_conllu_comes_back_with_only_its_lemmas_changed(cli, toy):
    rest = "\tNOUN\t_\tCase=All\t0\troot\t_\tSpaceAfter=No\n"
    text = "# text = sepale\n1-2\tsepa\t_{0}1\tsepale\t{1}{0}1.1\tsepa\t_{0}2\to\u0308ö\t{2}{0}\n"
    printed = cli("analyze", "-g", toy, "-f", "conllu", input=text.format(rest, "_", "x")).stdout
    assert printed == text.format(rest, "sepp", "öö")
    refused = cli("analyze", "-g", toy, "-f", "conllu", input="# a\nsepale\n", status=1)
    assert refused.stderr.startswith("fstrules: <stdin>:2: CoNLL-U has 10 columns")


@pytest.mark.parametrize("output_format", ["lookup", "json"])
def test_threads_and_the_memory_of_words_do_not_change_the_output(
    cli, toy, tmp_path, output_format
):
    words = [f"s{number * number % 4001}le" for number in range(12_000)]
    (tmp_path / "words").write_text("\n".join(words))
    run = ["analyze", "-g", toy, "-i", tmp_path / "words", "-f", output_format]
    printed = cli(*run).stdout
    assert cli(*run, "--jobs", 3).stdout == printed
    for word, results in zip(words[-9:], load(toy).analyze_many(words[-9:]), strict=True):
        assert f"{word[:-2]}+N+Sg+All" == results[1].output
        assert printed.count(results[1].output) == words.count(word)


def test_answers_stay_right_when_the_memory_of_words_overflows(cli, toy):
    words = [str(number % 140_000) for number in range(150_000)]
    printed = cli("analyze", "-g", toy, "-n", 1, input="\n".join(words)).stdout
    assert printed == "".join(f"{w}\t{w}+N+Sg+Gen\t{5 + len(w) / 4:.6f}\n\n" for w in words)


@pytest.mark.parametrize("output_format", ["lookup", "json"])
def test_a_word_over_the_limit_is_named_by_line_and_the_stream_goes_on(cli, toy, output_format):
    lines = "\n".join(["sepa", "", "a" * 10_001, "sepale"])
    done = cli("analyze", "-g", toy, "-f", output_format, input=lines)
    assert "sepp+N+Sg+All" in done.stdout
    (message,) = done.stderr.splitlines()
    assert message.startswith("fstrules: <stdin>:3: 'aaa")
    assert "limit of 10,000 letters" in message


def test_generate_shows_the_slot_of_each_form_of_a_bare_lemma(cli, toy):
    assert cli("generate", "-g", toy, "sepp", "sepp+All+Sg+N").stdout.splitlines() == [
        "sepp+N+Sg+Gen\tsepa\t1.000000",
        "sepp+N+Sg+All\tsepale\t2.000000",
        "sepp+N+IN+ABL\tsepast\t2.500000",
        "",
        "sepp+All+Sg+N\tsepale\t2.000000",
        "",
    ]


def test_mistyped_tags_get_a_suggestion(cli, toy):
    done = cli("generate", "-g", toy, "sepp+N+Sg+all", "sepp+N+All", "öö+N+Sg+All", "sepp N;Sg;All")
    assert done.stdout.count("+?\tinf") == 4
    assert done.stderr.splitlines() == [
        "fstrules: unknown tag +all; did you mean +All?",
        "fstrules: no slot has the tags +N+All; did you mean +N+Sg+All?",
        "fstrules: each tag takes a plus; did you mean sepp+N+Sg+All?",
    ]


def test_a_trace_names_the_lines_behind_a_result(cli, tmp_path):
    pairs = [("kapp", "kapi"), ("sepp", "sepi"), ("nupp", "nupi"), ("tass", "tassi")]
    (tmp_path / "table").write_text("".join(f"{a}\t{b}\tN;Gen\n" for a, b in pairs))
    folder = tmp_path / "grammar"
    learn(tmp_path / "table").save(folder)
    arguments = ["-g", folder, "--trace", "-n", 1]
    (result,) = json.loads(cli("generate", *arguments, "-f", "json", "napp+N+Gen").stdout)[
        "results"
    ]
    assert result["output"] == result["trace"][-1]["result"] == "napi"
    for step in result["trace"]:
        line = Path(step["file"]).read_text(encoding="utf-8").splitlines()[step["line"] - 1]
        assert "".join(line.split()).startswith("".join(step["rule"].split()))
    head, *steps = cli("analyze", *arguments, "kapi").stdout.strip().splitlines()
    assert head.startswith("kapi\t")
    assert any(step.startswith(f"\t{folder / 'rules.txt'}:") for step in steps)
    assert steps[-1].endswith("\tkapi")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_program_can_talk_to_it_and_interrupt_it(toy, jobs):
    # A shell ignores Ctrl-C in a background job, and the command would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with start("analyze", "-g", toy, "-f", "json", "-j", jobs) as process:
        for word in ("sepa", "öö"):
            print(word, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["input"] == word
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, "")


@pytest.mark.parametrize("jobs", [1, 2])
def test_what_precedes_a_fault_in_the_input_is_answered(cli, toy, jobs):
    done = cli("analyze", "-g", toy, "-j", jobs, input="sepa\n" * 3000 + "\0", status=1)
    assert done.stdout.count("\n\n") == 3000
    assert done.stderr.startswith("fstrules: <stdin>:3001: ")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_it_quietly(toy, jobs):
    with start("analyze", "-g", toy, "-j", jobs) as process:
        process.stdout.close()
        print("sepa", file=process.stdin, flush=True)
        assert (process.wait(), process.stderr.read()) == (141, "")


def test_output_is_utf8_in_any_locale(cli, toy):
    ascii_locale = os.environ | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"}
    assert "öö+N" in cli("analyze", "-g", toy, "öö", env=ascii_locale).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-g", "ett", "a"], "did you mean et?"),
        (["-g", "ty.far", "a"], "did you mean toy.far?"),
        (["-g", "toy.far", "-i", "none.txt"], "none.txt: No such file"),
        (["-g", "toy.far", "--stems", "a"], "which --stems needs"),
        (["-g", "toy.far", "a\nb"], "not one line"),
        (["-g", "toy.far", "\udcf5"], "UTF-8"),
        (["-g", ".", "a"], "not a grammar folder"),
    ],
)
def test_bad_input_gets_one_line(cli, toy, arguments, message):
    (line,) = cli("analyze", *arguments, status=1, cwd=toy.parent).stderr.splitlines()
    assert message in line


@pytest.mark.parametrize(
    "arguments",
    ["-n -1 a", "--beam nan a", "-i f a", "--encoding rot13", "-f conllu a", "-f cg --trace a"],
)
def test_wrong_usage_has_status_2(cli, toy, arguments):
    assert "Usage:" in cli("analyze", "-g", toy, *arguments.split(), status=2).stderr


def test_version_and_a_mistyped_command(cli):
    assert cli("--version").stdout == f"fstrules {__version__}\n"
    assert "did you mean analyze?" in cli("analyse", status=2).stderr


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(name):
    result = CliRunner().invoke(commands, [name, "--help"])
    assert f"fstrules {name} " in result.output.partition("Example")[2]


def test_a_suggestion_gives_a_result(cli, toy):
    done = cli("generate", "-g", toy, "öö+N+Sg+Al", "sepp+V+Sg+al", "--guess", "never")
    assert done.stderr.splitlines() == [
        "fstrules: unknown tag +Al; did you mean +N+Sg+Gen?",
        "fstrules: unknown tag +al; did you mean +N+Sg+All?",
    ]


def test_sentences_get_one_note_that_points_to_tag(cli, toy):
    done = cli("analyze", "-g", toy, input="sepale\n20 000\nsepp on siin\nja seal ka\n")
    (note,) = done.stderr.splitlines()
    assert note.startswith("fstrules: <stdin>:3: note:")
    assert "fstrules tag" in note


def test_a_foreign_analyser_gets_its_words_as_typed_first(cli, tmp_path):
    words = {"a\xa0b": "X", "a b": "Y", "a\xadb": "Z", "c d": "W"}
    lines = []
    for number, (word, output) in enumerate(words.items()):
        states = [0, 3 * number + 1, 3 * number + 2, 3 * number + 3]
        for place, letter in enumerate(word):
            pair = (letter.replace(" ", "@_SPACE_@"), "@0@" if place else output)
            lines.append("\t".join(map(str, (*states[place : place + 2], *pair))))
        lines.append(str(states[-1]))
    (tmp_path / "a.att").write_text("\n".join(lines) + "\n", encoding="utf-8")
    (tmp_path / "corpus").write_text("e\n")
    cli("weigh", tmp_path / "a.att", "--corpus", tmp_path / "corpus", "-o", tmp_path / "a.far")
    done = cli("analyze", "-g", tmp_path / "a.far", input="\n".join([*words, " c \xa0d"]))
    assert [line.split("\t")[1] for line in done.stdout.split("\n") if line] == list("XYZWW")
    assert not done.stderr


def test_a_table_has_parallel_forms_and_derived_words_apart(cli):
    noun, verb, derived, *_ = cli("generate", "--table", "maja", "elama").stdout.split("\n\n")
    assert ["Ill", "majja,", "majasse", "majadesse"] in map(str.split, noun.splitlines())
    assert ["Ind", "Prs", "1", "elan", "elame"] in map(str.split, verb.splitlines())
    assert ["elama+V+Mine", "elamine"] in map(str.split, derived.splitlines())
    assert "elamise" not in verb + derived
