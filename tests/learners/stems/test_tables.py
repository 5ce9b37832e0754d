import os
import random

import pytest

import fstrules
from fstrules.learners.stems.paradigms import lemmas
from tests import stem_grammars as toy
from tests import table_languages as made

CYRILLIC = "абцдефгхийклмнопчрстувшжыз"
GEORGIAN = "აბცდეფგჰიჯკლმნოპქრსტუვწხყზ"
DEVANAGARI = "ाबचदेफगहिजकलमनोपखरसतुवशषयझ"


def write(rows, path):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    return path


@pytest.fixture
def learned(tmp_path):
    """The grammar and the loaded archive for a table, which must give back all its rows."""

    def learn(rows):
        grammar = fstrules.learn(write(rows, tmp_path / "table.tsv"))
        fstrules.compile(grammar, tmp_path / "table.far", lean=True)
        morphology = fstrules.load(tmp_path / "table.far")
        for lemma, form, tags in rows:
            right = {each for other, each, its in rows if (other, its) == (lemma, tags)}
            forms = generated(morphology, lemma, tags)
            assert forms[0] in right
            assert form in forms
            assert analysis(lemma, tags) in [r.output for r in morphology.analyze(form, n=0)]
        return grammar, morphology

    return learn


def analysis(lemma, tags):
    return "+".join([lemma, *tags.split(";")])


def generated(morphology, lemma, tags):
    return [result.output for result in morphology.generate(analysis(lemma, tags))]


def share_right(morphology, rows):
    right = [generated(morphology, lemma, tags)[:1] == [form] for lemma, form, tags in rows]
    return sum(right) / len(right)


def sparse_and_new(language, make=None, size=200):
    """Some rows of each of many lemmas, and all the rows of ten other lemmas."""
    words = made.lemmas(110, make)
    rows = made.rows_of(language, words[10:])
    return random.Random(1).sample(rows, size), made.rows_of(language, words[:10])


@pytest.mark.parametrize(
    ("language", "make"),
    [
        (made.prefixing, None),
        (made.particle_verbs, made.particle_lemma),
        (made.umlauting, None),
        (made.with_neutral_vowels, made.neutral_lemma),
        (made.periphrastic, None),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_new_lemmas_are_generated_and_analysed(learned, language, make):
    rows, new = sparse_and_new(language, make)
    _, morphology = learned(rows)
    assert share_right(morphology, new) == 1
    for lemma, form, tags in new:
        assert analysis(lemma, tags) in [r.output for r in morphology.analyze(form, n=5)]


@pytest.mark.parametrize("letters", [CYRILLIC, GEORGIAN, DEVANAGARI])
def test_other_scripts(learned, letters):
    rows, new = (made.in_script(each, letters) for each in sparse_and_new(made.periphrastic))
    assert share_right(learned(rows)[1], new) == 1


def test_harmony_gives_cells_the_endings_that_the_table_never_shows(learned):
    rows, new = sparse_and_new(made.harmonic, made.harmonic_lemma, 300)
    grammar, morphology = learned(rows)
    sounds = grammar.sounds()
    # The table has no â, û, é or ø, which go with the vowels that are most like them.
    classes = {
        name: "".join(sorted(letters & set("aıâouûeiéöüø")))
        for name, letters in sounds.letters.items()
    }
    placed = {
        "BackRounded": "ouû",
        "FrontUnrounded": "eié",
        "FrontRounded": "öøü",
        "BackUnrounded": "aâı",
    }
    assert classes.items() >= placed.items()
    assert share_right(morphology, new) > 0.95


def test_neutral_vowels_are_written_out(learned):
    grammar, _ = learned(sparse_and_new(made.with_neutral_vowels, made.neutral_lemma)[0])
    assert grammar.sounds().letters["Neutral"] == {"e", "i"}


def test_a_cell_seen_once_takes_the_stem_of_its_neighbours(learned):
    rows, new = sparse_and_new(made.umlauting)
    rows = [row for row in rows if row[2] != "N;DAT;PL"] + [("tomak", "tomäkern", "N;DAT;PL")]
    _, morphology = learned(rows)
    assert share_right(morphology, [row for row in new if row[2] == "N;DAT;PL"]) == 1


def test_known_forms_choose_the_others(learned):
    words = made.lemmas(60)
    rows = made.rows_of(made.theme_vowels, words[:40])
    others = made.rows_of(made.theme_vowels, words[40:])
    _, morphology = learned(rows + [row for row in others if row[2] == "N;ADE;SG"])
    assert share_right(morphology, others) == 1
    assert not morphology.analyze(others[-1][1], n=1)[0].guessed


@pytest.mark.parametrize(
    ("language", "make", "missing"),
    [
        (made.prefixing, None, {"V;PST;2", "V;FUT;3"}),
        (made.periphrastic, None, {"V;PRF;NEG"}),
        (made.harmonic, made.harmonic_lemma, {"N;ABL;PL;PSS1P", "N;LOC;SG;PSS2S", "N;DAT;PL"}),
    ],
    ids=["prefixes", "words", "suffixes"],
)
def test_unseen_combinations_of_known_tags(learned, language, make, missing):
    rows, new = sparse_and_new(language, make, 400)
    _, morphology = learned([row for row in rows if row[2] not in missing])
    assert share_right(morphology, [row for row in new if row[2] in missing]) == 1


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ([("cat", "cats", "N;PL")], ("dog", "dogs", "N;PL")),
        ([("cat", "cats", "PL"), ("cat", "cat", "SG")], ("dog", "dogs", "PL")),
        ([("soma", "kusoma", "V;NFIN")], ("pika", "kupika", "V;NFIN")),
        ([("mach", "gemacht", "V;PTCP"), ("sag", "gesagt", "V;PTCP")], ("lob", "gelobt", "V;PTCP")),
        ([("kass", "kassid", "N;Case=Nom"), ("mees", "mehed", "N;Case=Nom")], None),
        ([("go", "went", "V;PST"), ("be", "was", "V;PST"), ("be", "were", "V;PST")], None),
        ([("a", "stem a", "X;lemma2"), ("A 1", "{B};=,+ ~", "X;pl"), ("b", "plb", "X;sg")], None),
    ],
)
def test_tiny_tables(learned, rows, wanted):
    _, morphology = learned(rows)
    if wanted:
        assert share_right(morphology, [wanted]) == 1


@pytest.mark.parametrize("seed", range(6))
def test_a_table_without_any_order_is_still_given_back(learned, seed):
    draw = random.Random(seed)

    def word():
        return " ".join("".join(draw.choices("abäo", k=draw.randint(1, 5))) for _ in range(2))

    words = [word()[: draw.randint(1, 9)].strip() for _ in range(8)]
    tags = ["N;A", "N;B", "N;A;C", "V;A", "V.X"]
    learned([(draw.choice(words), word(), draw.choice(tags)) for _ in range(3 + 5 * seed)])


def test_a_table_of_bare_stems_keeps_its_slots_as_stem_slots(tmp_path):
    pairs = {"sepp": "sepa", "kukk": "kuke", "park": "pargi", "laul": "laulu", "aasta": "aasta"}
    rows = [(lemma, stem, "N;Gen") for lemma, stem in pairs.items()]
    grammar = fstrules.learn(write(rows, tmp_path / "stems.tsv"))
    assert [n.fields for n in grammar.lines("rules.txt") if n.header == ("slots",)] == [("N;Gen",)]


def test_stems_and_the_rewriter_answer_for_every_cell(learned):
    grammar, morphology = learned(sparse_and_new(made.umlauting)[0])
    assert morphology.generate("batum+N+DAT+PL", n=1, stems=True)[0].output == "batümern"
    alphabet, keys = toy.public_keys(grammar)
    labels = alphabet.spell("batum") + alphabet.tags(["N", "NOM", "PL"]) + alphabet.spell(">s")
    found = toy.outputs(keys["rewriter"], labels)
    assert min(found, key=found.get) == "batümers"


def test_a_lemma_with_many_prefixes_is_listed_for_its_own_rows_only(learned, monkeypatch):
    monkeypatch.setattr(lemmas, "MOST_WHOLE_CELLS", 1)
    rows, _ = sparse_and_new(made.prefixing)
    grammar, morphology = learned(rows)
    assert "[forms V]" in grammar.files["learned-exceptions.txt"]
    assert share_right(morphology, made.rows_of(made.prefixing, [rows[0][0]])) == 1


def test_guesses_follow_the_forms_of_a_learned_lemma(learned):
    rows = sparse_and_new(made.theme_vowels)[0]
    lemma, _, tags = rows[0]
    first, *others = learned(rows)[1].generate(analysis(lemma, tags))
    assert (first.guessed, {result.guessed for result in others}) == (False, {True})


def test_learning_does_not_depend_on_hashing(cli, tmp_path):
    rows = sparse_and_new(made.harmonic, made.harmonic_lemma, 100)[0]
    rows += sparse_and_new(made.particle_verbs, made.particle_lemma, 60)[0]
    table, grammars = write(rows, tmp_path / "table.tsv"), []
    for seed in "12":
        cli("learn", table, "-o", tmp_path / seed, env={**os.environ, "PYTHONHASHSEED": seed})
        grammars.append({path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()})
    assert grammars[0] == grammars[1]
