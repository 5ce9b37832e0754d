"""The example grammars and their page, in our lookup, HFST and pynini."""

import re
import shutil
import subprocess
from pathlib import Path

import pynini
import pytest
from pynini.lib import rewrite

import fstrules
from tests import spelling_cascades as cascades
from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "spelling.md"
FORMS = {
    "english": {
        "fox+N+Pl": "foxes",
        "echo+N+Pl": "echoes",
        "piano+N+Pl": "pianos",
        "play+V+3Sg": "plays",
        "spy+V+Past": "spied",
        "spy+V+PresPart": "spying",
        "hop+V+PresPart": "hopping",
        "hope+V+PresPart": "hoping",
        "visit+V+Past": "visited",
        "agree+V+Past": "agreed",
        "agree+V+PresPart": "agreeing",
        "die+V+PresPart": "dying",
        "make+V+Past": "made",
        "big+A+Superl": "biggest",
        "happy+A+Comp": "happier",
    },
    "finnish": {
        "kukka+N+Sg+Gen": "kukan",
        "kukka+N+Sg+Par": "kukkaa",
        "tyttö+N+Sg+Ade": "tytöllä",
        "kauppa+N+Sg+Ill": "kauppaan",
        "katu+N+Sg+Ess": "katuna",
        "ranta+N+Sg+All": "rannalle",
        "silta+N+Pl+Nom": "sillat",
        "leipä+N+Sg+Ela": "leivästä",
        "kenkä+N+Sg+Ine": "kengässä",
        "puku+N+Sg+Gen": "puvun",
        "jalka+N+Sg+Gen": "jalan",
        "matka+N+Sg+Gen": "matkan",
        "tuoli+N+Sg+Ine": "tuolissa",
        "peli+N+Sg+Ine": "pelissä",
    },
}


@pytest.fixture(scope="module", params=FORMS)
def example(request, tmp_path_factory, require_tool):
    require_tool("hfst-lexc")
    folder, archive = ROOT / "examples" / request.param, tmp_path_factory.mktemp("far") / "a.far"
    fstrules.compile(folder, archive, lexicon=folder.glob("*.lexc"), lean=True)
    return archive, FORMS[request.param]


def test_an_example_has_the_forms_of_its_language(example):
    archive, forms = example
    morphology = fstrules.load(archive)
    assert {each: morphology.generate(each)[0].output for each in forms} == forms
    for analysis, form in forms.items():
        assert analysis in [result.output for result in morphology.analyze(form, 0)]


@pytest.mark.parametrize("key", ["generator", "analyzer"])
def test_hfst_gives_the_same_results(example, key, cli, tmp_path):
    archive, forms = example
    morphology, exported = fstrules.load(archive), tmp_path / "a.hfstol"
    ask = morphology.generate if key == "generator" else morphology.analyze
    inputs = list(forms if key == "generator" else forms.values())
    cli("export", archive, "--fst", key, "--to", "hfstol", "-o", exported)
    command = ["hfst-lookup", "-q", exported]
    printed = subprocess.check_output(command, input="\n".join(inputs), encoding="utf-8")
    for text, block in zip(inputs, printed.strip().split("\n\n"), strict=True):
        rows = sorted((line.split("\t") for line in block.split("\n")), key=lambda r: -float(r[2]))
        ours = {result.output: result.weight for result in ask(text, 0)}
        assert {output: float(weight) for _, output, weight in rows} == pytest.approx(
            ours, abs=0.01
        )


def test_pynini_gives_the_same_results(example, cli, tmp_path):
    archive, forms = example
    cli("export", archive, "--to", "pynini", "-o", tmp_path / "bytes.far")
    far, morphology = pynini.Far(str(tmp_path / "bytes.far")), fstrules.load(archive)
    for analysis, form in forms.items():
        assert rewrite.top_rewrite(analysis, far["generator"]) == form
        readings = {result.output for result in morphology.analyze(form, 0)}
        assert set(rewrite.rewrites(form, far["analyzer"])) == readings
    assert rewrite.top_rewrite("un<talo>n", far["spelling"]) == "untalon"


def test_the_commands_of_the_page_print_what_it_shows(tmp_path, require_tool):
    require_tool("hfst-lexc")
    assert_page_runs(PAGE, shutil.copytree(ROOT / "examples", tmp_path / "work"))


def test_the_notations_on_the_page_say_the_same(tmp_path, require_tool):
    require_tool("foma")
    rows = re.findall(r"^\| `(.+ -> .+)` \| `(.+)`.* \| (.+) \|$", PAGE.read_text("utf-8"), re.M)
    words = ["aetty>s", "s>x>", "dder", "ter", "thad>", "t>a", "hah"]
    letter = pynini.union(*"adehirstxyæ")
    names = {**vars(pynini), "C": pynini.union(*"dt"), "letter": letter}
    names["cdrewrite"] = lambda *parts: pynini.cdrewrite(*parts, pynini.union(letter, ">").star)
    assert len(rows) == 8
    for row in rows:
        ours, foma, call = (cell.replace("\\|", "|") for cell in row)
        rules = cascades.rules_of(ours, "C = d t\nD = d t")
        expected = [set(cascades.interpreted(rules, word)) for word in words]
        in_foma = cascades.Text(ours, foma.replace("C", "[d|t]"))
        assert cascades.by_foma([in_foma], words, tmp_path) == expected, ours
        if call.startswith("`"):
            fst = eval(call.strip("`"), names)
            made = [{s.replace(">", "") for s in rewrite.rewrites(word, fst)} for word in words]
            assert made == expected, ours
