"""`-o -` is standard output for a file, and refused for a folder."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from fstrules.cli.main import commands


def run(command, status=0):
    done = CliRunner().invoke(commands, command, catch_exceptions=False)
    assert done.exit_code == status, done.output
    assert not Path("-").exists()
    return done


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("table.tsv").write_text("ev\tevler\tN;PL\nel\teller\tN;PL\n")
    Path("analyser.att").write_text("0\t1\ta\tb\n1\n")
    Path("corpus.txt").write_text("a a\n")
    run("learn table.tsv -o grammar")


@pytest.mark.parametrize(
    "command",
    [
        "compile grammar",
        "export grammar --to att",
        "report grammar",
        "weigh analyser.att --corpus corpus.txt",
    ],
)
def test_a_file_goes_to_standard_output(command):
    run(f"{command} -o named")
    assert run(f"{command} -o -").stdout_bytes == Path("named").read_bytes()


@pytest.mark.parametrize("command", ["learn table.tsv", "fetch vabamorf"])
def test_a_folder_is_refused(command):
    assert "the output is a folder" in run(f"{command} -o -", status=1).output
