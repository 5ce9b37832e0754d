"""The cache, with a stand-in for the compiler that counts its runs."""

import os
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fstrules.api import cache, compilers
from fstrules.api.loading import archive_path, load, locate
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import Far
from tests.lookup.machines import analyzer


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.setenv("FSTRULES_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "g").mkdir()
    (tmp_path / "g" / "grammar.toml").write_text("format = 1\n")
    (tmp_path / "g" / "rules.txt").write_text("x")
    return tmp_path / "g"


@pytest.fixture
def compiled(monkeypatch):
    """The rules that were compiled. `a` is analysed as the rules' text."""
    runs = []

    def compile_(folder, path):
        runs.append((folder / "rules.txt").read_text())
        size = 100_000 if runs[-1] == "large" else 2
        filling = [(state, state + 1, "b", "b", 0) for state in range(1, size)]
        analyzer(path, [(0, size // 2, "a", runs[-1], 0), *filling], {size // 2: 0})

    monkeypatch.setattr(compilers, "compile_folder", compile_)
    return runs


def answer(grammar):
    return load(grammar).analyze("a")[0].output


def test_a_folder_is_compiled_once_for_each_content(grammar, compiled):
    assert answer(grammar) == answer(grammar) == "x"
    times = (grammar / "rules.txt").stat()
    (grammar / "rules.txt").write_text("y")
    os.utime(grammar / "rules.txt", ns=(times.st_atime_ns, times.st_mtime_ns))
    assert answer(grammar) == answer(grammar.rename(grammar.with_name("moved"))) == "y"
    assert compiled == ["x", "y"]


def test_an_edit_during_compiling_does_not_poison_the_cache(grammar, compiled, monkeypatch):
    compile_ = compilers.compile_folder

    def edit_first(folder, path):
        (folder / "rules.txt").write_text("y")
        compile_(folder, path)

    monkeypatch.setattr(compilers, "compile_folder", edit_first)
    assert answer(grammar) == "y"
    monkeypatch.setattr(compilers, "compile_folder", compile_)
    (grammar / "rules.txt").write_text("x")
    assert answer(grammar) == "x"


@pytest.mark.parametrize("kept", [0, 100, -1])
def test_a_damaged_archive_is_compiled_again(grammar, compiled, kept):
    path = archive_path(grammar)
    path.write_bytes(path.read_bytes()[:kept])
    assert answer(grammar) == answer(grammar) == "x"
    assert compiled == ["x", "x"]


@pytest.mark.parametrize("use", [answer, archive_path])
def test_so_is_one_whose_damage_shows_only_when_it_is_read(grammar, compiled, use):
    (grammar / "rules.txt").write_text("large")
    path = archive_path(grammar)
    data = bytearray(path.read_bytes())
    data[Far(path).manifest["machines"]["words"]["states"] + 20 * 50_000] ^= 1
    path.write_bytes(data)
    load(grammar)
    assert compiled == ["large"]
    use(grammar)
    assert compiled == ["large", "large"]
    assert answer(grammar) == "large"


def test_a_cache_that_cannot_be_written_has_a_private_stand_in(grammar, compiled, tmp_path):
    (tmp_path / "cache").write_text("a file, since permissions do not stop root")
    assert answer(grammar) == answer(grammar) == "x"
    assert compiled == ["x"]
    spare = archive_path(grammar).parent
    assert (spare.parent, spare.stat().st_mode & 0o777) == (tmp_path, 0o700)
    spare.chmod(0o777)
    with pytest.raises(FstrulesError, match="set FSTRULES_CACHE"):
        load(grammar)


def test_two_first_runs_at_once_both_work(grammar, compiled, monkeypatch, tmp_path):
    compile_, both_missed = compilers.compile_folder, threading.Barrier(2, timeout=60)
    monkeypatch.setattr(
        compilers, "compile_folder", lambda *to: (both_missed.wait(), compile_(*to))
    )
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(answer, [grammar, grammar])) == ["x", "x"]
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_old_archives_go_and_other_files_stay(grammar, compiled, monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "KEPT_ARCHIVES", 2)
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / "mine.far").touch()
    for rules in "abcd":
        (grammar / "rules.txt").write_text(rules)
        assert answer(grammar) == rules
    names = [path.name for path in (tmp_path / "cache").iterdir()]
    assert (len(names), "mine.far" in names) == (3, True)


def test_a_built_in_name_wins_over_a_folder(grammar, monkeypatch):
    monkeypatch.chdir(grammar.parent)
    grammar.rename("et")
    assert (locate("et") / "sounds.txt").exists()
    assert locate("./et").resolve() == grammar.with_name("et")
