import random
import subprocess

import pynini
import pytest

import fstrules
from fstrules.compiler.machine import Builder
from fstrules.compiler.templates.alternations import Alternations
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.interpreter import derive
from fstrules.grammar.templates.model import Model
from fstrules.learners.scripts import choose_script
from tests.template_languages import HAND_WRITTEN, edited

ETHIOPIC = {**HAND_WRITTEN, "transliteration.txt": choose_script(None, ["ሰበረ"])[0]}


def load(files, folder):
    fstrules.compile(Grammar(files), folder / "g.far", lean=True)
    return fstrules.load(folder / "g.far")


def random_alternations(chance):
    def context():
        return "".join(chance.choices([*"WCZ<>#bkle", "{bk}"], k=chance.randrange(3)))

    return "".join(
        f"{chance.choice([*'bklei', 'ku', 'eb'])} -> {chance.choice([*'bxeε', 'ay'])}"
        f" / {context()} _ {context()} {chance.choice(['', 1, 5])}\n"
        for _ in range(6)
    )


@pytest.mark.parametrize("seed", range(12))
def test_both_directions_equal_the_interpreter(seed, tmp_path):
    chance = random.Random(seed)
    files = {**HAND_WRITTEN, "alternations.txt": random_alternations(chance)}
    if seed % 2:
        files["templates.txt"] = "IMP -> 3a2e1 2\nPASS -> 12a12e3 1\n" + files["templates.txt"]
    model, morphology = Model(Grammar(files)), load(files, tmp_path)
    lemmas = ["sebere", "kore", "bekeke", *("e".join(chance.sample("bklg", 3)) + "e" for _ in "ab")]
    for lemma in lemmas:
        for tags in model.cells:
            analysis = "+".join((lemma, *tags))
            expected = {d.word: d.cost for d in reversed(derive(model, lemma, tags))}
            found = {result.output: result.weight for result in morphology.generate(analysis, 0)}
            assert expected
            assert found == pytest.approx(expected, abs=0.01)
            word = min(expected, key=expected.get)
            back = {result.output: result.weight for result in morphology.analyze(word, 0)}
            assert back[analysis] == pytest.approx(expected[word], abs=0.01)


@pytest.mark.parametrize(
    ("rule", "parts"),
    [("b -> k / e _ l", ("b", "k", "e", "l")), ("eb -> ε / _ e", ("eb", "", "", "e"))],
)
def test_a_certain_alternation_equals_cdrewrite(rule, parts):
    model = Model(Grammar({**HAND_WRITTEN, "alternations.txt": rule}))
    ours = Alternations(model.alternations, "bekl")
    source, target, left, right = parts
    letters = pynini.union(*"bekl").closure()
    theirs = pynini.cdrewrite(pynini.cross(source, target), left, right, letters, "sim")
    chance = random.Random(0)
    for _ in range(200):
        word, builder = "".join(chance.choices("beekl", k=7)), Builder()
        builder.final(builder.path(0, word.encode(), word.encode()))
        assert ours.apply(builder.fst()).string() == (word @ theirs).string()


def test_results_have_root_stem_and_template(tmp_path):
    morphology = load(HAND_WRITTEN, tmp_path)
    listed = morphology.analyze("teseberku")[0].as_dict()
    assert listed | {"weight": 0} == {
        "output": "sebere+V+PFV+1+PASS",
        "weight": 0,
        "lemma": "sebere",
        "tags": ["V", "PFV", "1", "PASS"],
        "root": "sbr",
        "stem": "seber",
        "template": "CVCVC",
        "guessed": False,
    }
    made = morphology.generate("zore+V+PFV+1")[0]
    assert (made.output, made.root, made.stem, made.guessed) == ("zorku", "zwr", "zor", True)


def test_a_letter_outside_the_alphabet_is_a_radical(tmp_path):
    morphology = load(HAND_WRITTEN, tmp_path)
    assert morphology.generate("ŋeðele+V+IMP+FEM")[0].output == "ŋðeyi"
    assert morphology.analyze("ŋeðeþku")[0].root == "ŋðþ"


def test_both_scripts_work_in_one_archive(tmp_path):
    morphology = load(ETHIOPIC, tmp_path)
    geez, latin = morphology.analyze("ተገደልኩ")[0], morphology.analyze("tegedelku")[0]
    assert (geez.output, geez.root, geez.stem) == ("ገደለ+V+PFV+1+PASS", "gdl", "ገደል")
    assert (latin.lemma, latin.weight) == ("gedele", pytest.approx(geez.weight))
    assert morphology.generate("ገደለ+V+IMP+FEM")[0].output == "ግደዪ"


def test_contexts_that_need_too_many_states_are_refused(tmp_path):
    rules = "".join(f"k -> x / {letter}ZZZZZ _\n" for letter in "bdglmrs")
    with pytest.raises(FstrulesError, match=r"^alternations.txt:1: .*states, the limit"):
        load(edited("alternations.txt", "l -> y / _ >i\n", rules), tmp_path)


@pytest.mark.parametrize(
    ("key", "pairs"),
    [
        ("analyzer", {"ተገደልኩ": "ገደለ+V+PFV+1+PASS", "ŋedelku": "ŋedele+V+PFV+1"}),
        ("generator", {"ገደለ+V+IMP+FEM": "ግደዪ", "zore+V+PFV+1": "zorku"}),
    ],
)
def test_hfst_gives_the_same_answers(key, pairs, tmp_path, cli, require_tool):
    lookup, morphology = require_tool("hfst-lookup"), load(ETHIOPIC, tmp_path)
    cli("export", tmp_path / "g.far", "--to", "hfstol", "--fst", key, "-o", tmp_path / "g.hfstol")
    command = [lookup, "-q", tmp_path / "g.hfstol"]
    done = subprocess.run(command, input="\n".join(pairs), capture_output=True, encoding="utf-8")
    for (given, expected), block in zip(pairs.items(), done.stdout.split("\n\n"), strict=False):
        weight, output = min(
            (float(r[2]), r[1]) for r in (x.split("\t") for x in block.split("\n"))
        )
        assert output == expected
        assert weight == pytest.approx(morphology.search(key, given)[0][1], abs=0.01)
    assert done.stdout.count("\n\n") == len(pairs)
