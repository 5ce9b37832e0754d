"""Saving a grammar, or writing beside one, never costs a user's edits."""

import pytest

from fstrules import FstrulesError, Grammar


def learned(**files):
    return Grammar.create("stems", {f"{name}.txt": text for name, text in files.items()})


@pytest.fixture
def folder(tmp_path):
    learned(sounds="W = a\n", rules="[end N]\nε -> a\n").save(tmp_path)
    return tmp_path


def test_learning_again_replaces_and_removes_what_it_wrote(folder):
    learned(rules="new\n").save(folder)
    assert sorted(path.name for path in folder.iterdir()) == ["grammar.toml", "rules.txt"]
    assert (folder / "rules.txt").read_text() == "new\n"


@pytest.mark.parametrize("name", ["rules.txt", "sounds.txt", "grammar.toml"])
def test_an_edited_file_goes_only_by_force(folder, name):
    edited = (folder / name).read_text() + "# mine\n"
    (folder / name).write_text(edited)
    with pytest.raises(FstrulesError, match=f"{name}: has edits"):
        learned(rules="new\n").save(folder)
    assert (folder / name).read_text() == edited
    learned(rules="new\n").save(folder, force=True)
    assert Grammar.read(folder).files == learned(rules="new\n").files


def test_an_edit_that_the_learner_copied_is_still_an_edit(folder):
    (folder / "sounds.txt").write_text("W = a e\n")
    learned(sounds="W = a e\n", rules="new\n").save(folder)
    with pytest.raises(FstrulesError, match="has edits"):
        learned(sounds="W = a\n", rules="new\n").save(folder)


@pytest.mark.parametrize("command", [["compile"], ["export", "--to", "att"], ["report"]])
def test_no_output_replaces_a_file_of_the_grammar(folder, cli, command):
    done = cli(*command, folder, "-o", folder / "rules.txt", status=1)
    assert "would replace an input" in done.stderr
    assert (folder / "rules.txt").read_text("utf-8") == "[end N]\nε -> a\n"
