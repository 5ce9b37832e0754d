import json
import random

import pytest

import fstrules
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.classes.changes import ChangeFinder

VOWELS = frozenset("aeiouäöü")
# Two declensions. Nothing in a lemma tells which it has, but its genitive does.
A_STEMS = ["sepp", "lepp", "kott", "mutt", "lakk", "rull", "tamm"]
I_STEMS = ["kapp", "latt", "sokk", "pall", "kumm"]


def rows():
    for lemma in A_STEMS + I_STEMS:
        vowel, plural = ("a", "u") if lemma in A_STEMS else ("i", "e")
        yield lemma, lemma, "N;NOM;SG"
        yield lemma, lemma[:-1] + vowel, "N;GEN;SG"
        yield lemma, lemma[:-1] + vowel + "st", "N;ELA;SG"
        yield lemma, lemma + vowel + "de", "N;GEN;PL"
        yield lemma, lemma + plural, "N;PAR;PL"


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    table = tmp_path_factory.mktemp("classes") / "table.tsv"
    table.write_text("".join("\t".join(row) + "\n" for row in rows()), "utf-8")
    return fstrules.learn(table)


def forms(grammar, lemma, tmp_path, files=(), lexicon=None):
    archive, words = tmp_path / "words.far", tmp_path / "words.txt"
    words.write_text(lexicon or "", "utf-8")
    edited = Grammar({**grammar.files, **dict(files)})
    fstrules.compile(edited, archive, lexicon=[words] if lexicon else [], lean=True)
    generate = fstrules.load(archive).generate
    return [generate(f"{lemma}+N+{cell}")[0].output for cell in ("ELA+SG", "GEN+PL", "PAR+PL")]


@pytest.mark.parametrize(
    ("text", "variant", "other", "expected"),
    [
        ("sepp", "sepa", "latt", "lata"),
        ("lind", "linnu", "kuld", "kullu"),
        ("Hut", "Hüte", "Stuhl", "Stühle"),
        ("rikas", "rikka", "ratas", "ratta"),
        ("sagen", "gesagt", "loben", "gelobt"),
        ("sepp", "sepa", "kand", None),
        ("Hut", "Hüte", "Tag", None),
    ],
)
def test_a_change_is_made_in_other_words(text, variant, other, expected):
    assert ChangeFinder(VOWELS).between(text, variant).applied(other) == expected


def test_any_change_leads_back_to_its_variant():
    finder, rng = ChangeFinder(VOWELS), random.Random(0)
    for _ in range(3000):
        text, variant = ("".join(rng.choices("aakkti", k=rng.randint(0, 7))) for _ in range(2))
        variant = text[: rng.randint(0, 4)] + variant
        assert finder.between(text, variant).applied(text) == variant, (text, variant)


def test_a_stem_that_the_class_lacks_comes_from_one_that_agrees(tmp_path):
    """Most u-stems of the table have no illative, and the rules would give them that of i-stems."""
    kinds = {
        ("i", "Gen", "Ill"): "kark park vurk sirk nork tork pirk märk",
        ("u", "Gen"): "kalk salk pilk valk kulk",
        ("u", "Gen", "Ill"): "tulk kerk",
    }
    table = "".join(
        f"{lemma}\t{lemma}{vowel}\tN;{slot}\n"
        for (vowel, *slots), lemmas in kinds.items()
        for lemma in lemmas.split()
        for slot in slots
    )
    (tmp_path / "stems.tsv").write_text(table, "utf-8")
    (tmp_path / "new.tsv").write_text("lirk\tlirku\tN;Gen\n", "utf-8")
    grammar = fstrules.learn(tmp_path / "stems.tsv", sounds="et")
    assert "N;Ill=*" in grammar.files["classes.txt"]
    fstrules.compile(grammar, tmp_path / "a.far", lexicon=tmp_path / "new.tsv", lean=True)
    assert fstrules.load(tmp_path / "a.far").generate("lirk+N+Ill")[0].output == "lirku"


def test_classes_are_listed_largest_first(learned, tmp_path, cli):
    learned.save(tmp_path / "toy")
    lines = cli("classes", tmp_path / "toy", "-f", "json").stdout.splitlines()
    found = list(map(json.loads, lines))
    assert found == fstrules.classes(learned)
    assert [(each["name"], each["tags"], each["lemmas"]) for each in found] == [
        ("kott", ["N"], 7),
        ("kapp", ["N"], 5),
    ]
    assert set(found[1]["examples"]) == set(I_STEMS)
    assert any("Z1Z1 -> Z1i" in rule for rule in found[1]["rules"])
    assert "kapp N  5 lemmas: kapp, kumm" in cli("classes", tmp_path / "toy").stdout


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("nepp like=latt", ["nepist", "neppide", "neppe"]),
        ("nepp like=sepp", ["nepast", "neppade", "neppu"]),
        ("nepp like=tepp\ntepp like=sokk", ["nepist", "neppide", "neppe"]),
        ("nepp like=latt PAR;PL=neppi", ["nepist", "neppide", "neppi"]),
        ("nepp GEN;SG=nepi", ["nepist", "neppide", "neppe"]),
        ("nepp PAR;PL=neppe", ["nepist", "neppide", "neppe"]),
        ("nepp PAR;PL=neppu", ["nepast", "neppade", "neppu"]),
    ],
)
def test_a_listed_word_follows_its_class(learned, tmp_path, line, expected):
    assert forms(learned, "nepp", tmp_path, {"exceptions.txt": f"[words N]\n{line}\n"}) == expected


@pytest.mark.parametrize("lexicon", ["nepp\tnepist\tN;ELA;SG\n", "nepp like=latt\nturr\n"])
def test_a_word_of_a_lexicon_follows_its_class(learned, tmp_path, lexicon):
    assert forms(learned, "nepp", tmp_path, lexicon=lexicon) == ["nepist", "neppide", "neppe"]
    assert [each["lemmas"] for each in fstrules.classes(tmp_path / "words.far")] == [7, 6]


def test_a_rule_of_the_users_wins_over_a_guessed_class(learned, tmp_path):
    files = {
        "exceptions.txt": "[words N]\nnepp ELA;SG=nepist\n",
        "own-rules.txt": "[end N;PAR;PL]\nε -> o / nepp _ #\n",
    }
    assert forms(learned, "nepp", tmp_path, files) == ["nepist", "neppide", "neppo"]


def test_a_folder_of_format_2_guesses_slot_by_slot(tmp_path):
    files = {
        "rules.txt": "[end N;Gen N;Par]\nε -> a / _ # 9\nε -> i / _ # 1\n",
        "exceptions.txt": "[words N]\nnepp N;Gen=neppo\n",
        "classes.txt": "[classes N]\nlatt N;Gen=latto N;Par=lattu 5\n",
    }
    for version, expected in ((2, "neppa"), (3, "neppu")):
        grammar = Grammar({**files, "grammar.toml": f"format = {version}\n"})
        fstrules.compile(grammar, tmp_path / "nepp.far", lean=True)
        assert fstrules.load(tmp_path / "nepp.far").generate("nepp+N+Par")[0].output == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("nepp like=lattt", "exceptions.txt:2: like=lattt names no listed word.*did you mean latt"),
        ("nepp like=tepp\ntepp like=nepp", "like= goes in a circle: nepp, tepp, nepp"),
    ],
)
def test_a_bad_model_is_refused_with_its_line(learned, tmp_path, line, cause):
    with pytest.raises(fstrules.FstrulesError, match=cause):
        forms(learned, "nepp", tmp_path, {"exceptions.txt": f"[words N]\n{line}\n"})


def test_a_choice_that_does_not_fit_is_named(learned, tmp_path, caplog):
    found = forms(learned, "kand", tmp_path, {"exceptions.txt": "[words N]\nkand like=latt\n"})
    assert found[1:] == ["kandide", "kande"]
    assert "exceptions.txt:2: warning: kand cannot follow latt" in caplog.text


def test_like_gives_a_word_the_gender_of_its_model(tmp_path):
    nouns = {"FEM": ["Tür", "Zahl", "Uhr", "Burg"], "MASC": ["Tag", "Arm", "Berg", "Weg"]}
    lines = ["lemma,form,tags,gender"]
    for gender, lemmas in nouns.items():
        for lemma in lemmas:
            plural = lemma + ("en" if gender == "FEM" else "e")
            lines += [f"{lemma},{lemma},N;SG,{gender}", f"{lemma},{plural},N;PL,{gender}"]
    (tmp_path / "nouns.csv").write_text("\n".join(lines), "utf-8")
    files = {**fstrules.learn(tmp_path / "nouns.csv").files}
    files["exceptions.txt"] = "[words N]\n\\Frau like=\\Uhr\n"
    fstrules.compile(Grammar(files), tmp_path / "nouns.far", lean=True)
    made = fstrules.load(tmp_path / "nouns.far").generate("Frau")
    assert {(result.output, result.tags[1]) for result in made} == {
        ("Frau", "FEM"),
        ("Frauen", "FEM"),
    }
    assert [each["tags"] for each in fstrules.classes(Grammar(files))] == [
        ["N", "FEM"],
        ["N", "MASC"],
    ]
