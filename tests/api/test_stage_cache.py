import pytest

import fstrules
from fstrules.api import stage_cache
from fstrules.compiler.stems import stages
from tests import stem_grammars as toy


@pytest.fixture
def compile_counting(tmp_path, monkeypatch):
    """Compiles rules, and gives the names of the stages that were built, and the archive."""
    monkeypatch.setenv("FSTRULES_CACHE", str(tmp_path))
    monkeypatch.setattr(stage_cache, "LEAST_ARCS", 0)
    real, built = stages._machine, []
    monkeypatch.setattr(stages, "_machine", lambda *given: built.append(given[1]) or real(*given))

    def run(rules):
        built.clear()
        fstrules.compile(toy.grammar(rules=rules, endings=toy.ENDINGS), tmp_path / "a.far")
        return built.copy(), (tmp_path / "a.far").read_bytes()

    return run


def test_an_edit_rebuilds_only_the_stage_that_it_changed(compile_counting, tmp_path):
    first, archive = compile_counting(toy.RULES)
    assert first == ["end", "grade", "secondary"]
    assert compile_counting(toy.RULES) == ([], archive)
    assert compile_counting(toy.RULES.replace("W   40", "W   1"))[0] == ["grade"]
    assert fstrules.load(tmp_path / "a.far").generate("sepp+N+Sg+Gen")[0].output == "seppa"


def test_damaged_stages_are_built_again(compile_counting, tmp_path):
    expected = compile_counting(toy.RULES)
    for number, path in enumerate(sorted((tmp_path / "stages").iterdir())):
        data = path.read_bytes()
        middle = len(data) // 2
        flipped = bytes(byte ^ 0xFF for byte in data[middle : middle + 200])
        path.write_bytes(
            data[:50] if number % 2 else data[:middle] + flipped + data[middle + 200 :]
        )
    assert compile_counting(toy.RULES) == expected
