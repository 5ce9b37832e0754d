"""Lean and plain archives, their copies and their exports all give the results of lookup."""

import random
import re
import subprocess
from pathlib import Path

import pynini
import pytest
from pynini.lib import rewrite

import fstrules
from fstrules.compiler import product
from fstrules.interop import determinized, public_keys
from tests import stem_grammars as toy

DOCS = Path(__file__).parents[2] / "docs"
FILES = {
    "rules": toy.RULES,
    "endings": toy.ENDINGS.replace("[words N;Dim]", "Sg;Ill = ke + N;Gen\n[words N;Dim]"),
    "exceptions": "[words N]\nkäsi N;Gen=käe Sg;Par=kätt 300\nlill 20\n",
    "shapes": "[letters]\ne 9\np 4\n[shapes N]\nε 9\np 5\npp 4\nepp 3\na 2\n",
}
WORDS = ["sepale", "Sepale", "SEPALE", "käele", "lillikäele", "kesepa", "s😀pale", "жuppi", "lilli"]
WORDS += [toy.random_word(random.Random(seed)) + "le" for seed in range(12)]


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archives")
    for name in ("plain", "lean"):
        fstrules.compile(toy.grammar(**FILES), folder / f"{name}.far", lean=name == "lean")
    return folder


def readings(path, word, **options):
    found = fstrules.load(path).analyze(word, 0, **options)
    return {result.output: pytest.approx(result.weight, abs=1e-3) for result in found}


def by_pynini(fst, text):
    found = {}
    paths = (pynini.accep(text) @ fst).project("output").rmepsilon()
    for _, output, weight in paths.paths().items() if paths.num_states() else ():
        found[output] = min(float(weight), found.get(output, float("inf")))
    return found


def exported(archives, tmp_path, name="lean", **options):
    fstrules.export(archives / f"{name}.far", tmp_path / "out.far", to="pynini", **options)
    return pynini.Far(str(tmp_path / "out.far"))


def test_only_a_plain_archive_has_the_public_keys(archives):
    plain, lean = (dict(pynini.Far(str(archives / f"{name}.far"))) for name in ("plain", "lean"))
    public = (
        "analyzer generator stem_analyzer stem_generator stem_end stem_grade secondary rewriter"
    )
    assert plain.keys() - lean.keys() == set(public.split())
    for word in WORDS:
        assert readings(archives / "plain.far", word) == readings(archives / "lean.far", word)


@pytest.mark.parametrize("name", ["plain", "lean"])
def test_the_export_for_pynini_reads_plain_strings(archives, tmp_path, name):
    far, morphology = exported(archives, tmp_path, name), fstrules.load(archives / "lean.far")
    analyzer, generator = far["analyzer"], far["generator"]
    for word in WORDS:
        assert by_pynini(analyzer, word) == readings(archives / "lean.far", word)
    for analysis in ("käsi+N+Sg+All", "ж😀#kepp+N+Sg+Ill+Foc"):
        forms = {result.output: result.weight for result in morphology.generate(analysis, 0)}
        assert forms and by_pynini(generator, analysis) == pytest.approx(forms, abs=1e-3)
    assert rewrite.top_rewrite("sepp+N+Gen>le", far["rewriter"]) == "sepale"
    stages = far["stem_end"] @ far["stem_grade"] @ far["secondary"]
    assert rewrite.top_rewrite("sepp+N+Gen", stages) == "sepa"


def test_the_fast_guesser_has_the_same_readings(archives, tmp_path, monkeypatch):
    monkeypatch.setattr(determinized, "WEIGHT_STEP", 0.25)
    analyzer = exported(archives, tmp_path, guesser="fast", fst="analyzer")["analyzer"]
    for word in WORDS:
        exact = {r.output: r.weight for r in fstrules.load(archives / "lean.far").analyze(word, 0)}
        # The weights of a few arcs on each path are rounded.
        assert by_pynini(analyzer, word) == pytest.approx(exact, abs=2 * determinized.WEIGHT_STEP)


@pytest.mark.parametrize("guesser", ["exact", "fast"])
def test_a_large_guesser_is_not_repeated_for_upper_case(archives, tmp_path, monkeypatch, guesser):
    monkeypatch.setattr(product, "MOST_ARCS_TO_REPEAT", 10)
    analyzer = exported(archives, tmp_path, guesser=guesser, fst="analyzer")["analyzer"]
    assert "sepp+N+Sg+All" in by_pynini(analyzer, "Sepale")
    assert "sepp+N+Sg+All" not in by_pynini(analyzer, "SEPALE")
    assert "käsi+N+Sg+All" in by_pynini(analyzer, "KÄELE")


def test_a_guesser_too_large_to_determinise_stays_exact(archives, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(determinized, "MOST_STATES", 10)
    analyzer = exported(archives, tmp_path, guesser="fast", fst="analyzer")["analyzer"]
    assert "too large to determinise" in caplog.text
    assert by_pynini(analyzer, "sepale") == readings(archives / "lean.far", "sepale")


def test_without_the_guesser_listed_words_and_compounds_remain(archives, tmp_path):
    far = exported(archives, tmp_path, guesser="none")
    assert [*by_pynini(far["analyzer"], "Käele")] == ["käsi+N+Sg+All"]
    assert [*by_pynini(far["analyzer"], "lillikäele")] == ["lilli#käsi+N+Sg+All"]
    assert not by_pynini(far["analyzer"], "sepale")
    assert not by_pynini(far["generator"], "sepp+N+Sg+All")


def test_no_guesser_and_no_words_is_refused(tmp_path):
    fstrules.compile(toy.grammar(rules=toy.RULES), tmp_path / "a.far", lean=True)
    with pytest.raises(fstrules.FstrulesError, match="no words are listed"):
        fstrules.export(tmp_path / "a.far", tmp_path / "a.att", to="att", guesser="none")


def test_a_large_plain_archive_is_announced(tmp_path, monkeypatch, caplog):
    fstrules.compile(toy.grammar(rules=toy.RULES), tmp_path / "a.far")
    assert "--lean" not in caplog.text
    monkeypatch.setattr(public_keys, "LARGE_ARCHIVE_BYTES", 2000)
    fstrules.compile(toy.grammar(rules=toy.RULES), tmp_path / "a.far")
    assert "--lean" in caplog.text


def test_the_manuals_recipe_composes_the_factors_as_lookup_does(archives, monkeypatch):
    recipe = re.search(r"```python\n(import json\n.*?)```", (DOCS / "archive.md").read_text(), re.S)
    monkeypatch.chdir(archives)
    names = {}
    exec(recipe[1].replace("et.far", "lean.far"), names)
    for word in (word for word in WORDS if not set(word) & set("😀жé")):
        assert names["look_up"]("analyzer", list(word)) == readings("lean.far", word)
    forms = names["look_up"]("generator", [*"sepp", "+N", "+Sg", "+All"])
    assert min(forms, key=forms.get) == "sepale"


def copied_by_pynini(source, target, _require_tool):
    with pynini.Far(str(target), "w") as copy:
        for key, fst in pynini.Far(str(source)):
            copy[key] = fst


def copied_by_openfst(source, target, require_tool):
    (folder := target.with_suffix("")).mkdir()
    commands = [
        [require_tool("farextract"), source],
        ["sh", "-c", f"{require_tool('farcreate')} * ../{target.name}"],
    ]
    for command in commands:
        assert not subprocess.run(command, cwd=folder, check=True, capture_output=True).stderr


@pytest.mark.parametrize("copy", [copied_by_pynini, copied_by_openfst])
@pytest.mark.parametrize("name", ["plain", "lean"])
def test_a_copy_by_other_tools_opens_whole(archives, name, copy, tmp_path, require_tool, cli):
    original, target = archives / f"{name}.far", tmp_path / "copy.far"
    copy(original, target, require_tool)
    for word in WORDS[:6]:
        assert fstrules.load(target).analyze(word) == fstrules.load(original).analyze(word)
    assert fstrules.load(target).generate("käsi") == fstrules.load(original).generate("käsi")
    assert fstrules.load(target).archive.sources() == fstrules.load(original).archive.sources()
