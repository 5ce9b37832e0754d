import shlex

from tests import table_languages as made


def learn(cli, tmp_path, *flags):
    rows = made.rows_of(made.prefixing, made.lemmas(40))
    rows = [row for row in rows[::2] if row[2] != "V;FUT;3"] + [("go", "went", "V;PST;1")]
    table = tmp_path / "my table.tsv"
    table.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    return cli("learn", table, "-o", tmp_path / "grammar", *flags).stderr.splitlines()


def test_learn_ends_with_what_it_made_and_commands_that_run(cli, tmp_path):
    lines = learn(cli, tmp_path)
    facts, _, *commands = lines[-5:]
    rules = (tmp_path / "grammar" / "rules.txt").read_text("utf-8").splitlines()
    count = sum(line.split()[1:2] == ["->"] for line in rules)
    assert f": {count} rule" in facts
    assert "1 listed exception, 1 cell added by analogy (V;FUT;3; --no-analogy" in facts
    for command in commands:
        name, *arguments = shlex.split(command, comments=True)
        assert name == "fstrules"
        assert cli(*arguments).returncode == 0


def test_analogy_can_be_switched_off(cli, tmp_path):
    assert "0 cells added by analogy." in learn(cli, tmp_path, "--no-analogy")[-5]
    assert "FUT;3" not in (tmp_path / "grammar" / "endings.txt").read_text("utf-8")
