"""Listed words, lexicons, compounds, corpus counts and real tokens, on a small grammar."""

import os

import pytest

import fstrules
from fstrules.compiler.stems.build import build
from tests import stem_grammars as toy

EXCEPTIONS = """\
[words N]
käsi  N;Gen=käe Sg;Par=kätt  300
[words Adv]
ikka
[words Num]
<number>  +Sg;Nom=ε +Sg;All=-le
[words Punct]
<punctuation>
[forms N]
tuli  Sg;Gen=tule
"""
COMMON = {"common-words": "[common N]\nlukk  N;Gen=luku  50\n"}
SOURCE = toy.grammar(rules=toy.RULES, endings=toy.ENDINGS, exceptions=EXCEPTIONS, **COMMON)


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return toy.morphology(SOURCE, tmp_path_factory.mktemp("bare"))


@pytest.fixture
def compiled(tmp_path):
    def with_files(**texts):
        for name, text in texts.items():
            (tmp_path / name).write_text(text, "utf-8")
        fstrules.compile(SOURCE, tmp_path / "a.far", **{name: tmp_path / name for name in texts})
        return fstrules.load(tmp_path / "a.far")

    return with_files


def forms(morphology, analysis, **options):
    return [result.output for result in morphology.generate(analysis, 0, **options)]


def weights(morphology, word):
    return {result.output: result.weight for result in morphology.analyze(word, 0)}


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("sepp+N+Sg+All", "sepale"),
        ("sepp+N+Sg+Par", "seppa"),
        ("kuppel+N+Sg+Gen", "kupli"),
        ("paladi+N+Pl+Par", "paladisid"),
        ("sepp+N+Sg+Nom+Foc", "seppki"),
        ("käsi+N+Sg+All+Foc", "käelegi"),
        ("käsi+N+Sg+Par+Foc", "kättki"),
        ("käsi+N+Dim+Sg+Nom", "käeke"),
        ("käeke+N+Sg+All", "käekesele"),
        ("tuli+N+Sg+All", "tulele"),
        ("tuli+N+Sg+Par", "tulit"),
        ("puu#sepp+N+Sg+Gen", "puusepa"),
        ("selja#käsi+N+Sg+Gen", "seljakäe"),
        ("Žé-2'sepp+N+Sg+Gen", "Žé-2'sepa"),
        ("12+Num+Sg+All", "12-le"),
    ],
)
def test_the_best_form(bare, analysis, form):
    assert forms(bare, analysis)[0] == form


@pytest.mark.parametrize(
    ("word", "analysis", "guessed"),
    [
        ("käele", "käsi+N+Sg+All", False),
        ("Käele", "käsi+N+Sg+All", False),
        ("KÄELE", "käsi+N+Sg+All", False),
        ("ikka", "ikka+Adv", False),
        ("3,5-le", "3,5+Num+Sg+All", True),
        ("...", "...+Punct", True),
    ],
)
def test_the_best_reading(bare, word, analysis, guessed):
    (best,) = bare.analyze(word, 1)
    assert (best.output, best.guessed) == (analysis, guessed)


def test_a_guess_keeps_or_lowers_its_capital(bare):
    found = weights(bare, "Lätisepale")
    assert found["Lätisepp+N+Sg+All"] < found["lätisepp+N+Sg+All"]
    assert "lätisepp+N+Sg+All" in weights(bare, "LÄTISEPALE")


def test_a_table_gives_a_word_exactly_its_forms(compiled):
    full = compiled(lexicon="kepp\tkepi\tN;Gen\nkepp\tkeppi\tN;Par\n")
    assert forms(full, "kepp+N+Sg+All") == ["kepile"]
    assert forms(full, "kepp+N+Gen", stems=True) == ["kepi"]
    listed, *others = full.analyze("kepile")
    assert (listed.output, listed.guessed) == ("kepp+N+Sg+All", False)
    assert all(other.guessed and other.weight > listed.weight for other in others)
    assert full.generate("sepp+N+Sg+All")[0].guessed


def test_a_bare_lemma_takes_the_likely_choices_but_yields_to_an_exception(compiled):
    full = compiled(lexicon="lill\nkäsi\n")
    assert forms(full, "lill+N+Sg+Gen")[:2] == ["lilli", "lilla"]
    assert forms(full, "käsi+N+Sg+Gen") == ["käe"]


@pytest.mark.parametrize(("lexicon", "guessed"), [("lill", True), ("lukk", False)])
def test_a_common_word_is_a_guess_until_a_lexicon_lists_it(compiled, lexicon, guessed):
    best = compiled(lexicon=lexicon).generate("lukk+N+Sg+All")[0]
    assert (best.output, best.guessed) == ("lukule", guessed)


def test_a_bare_lemma_adds_nothing_to_an_entry_with_forms(tmp_path):
    paths = [tmp_path / "lemmas.txt", tmp_path / "table.tsv"]
    paths[0].write_text("lill\n")
    paths[1].write_text("lill\tlille\tN;Sg;Gen\n")
    fstrules.compile(SOURCE, tmp_path / "a.far", lexicon=paths)
    assert forms(fstrules.load(tmp_path / "a.far"), "lill+N+Sg+All") == ["lillele"]


def test_what_a_lexicon_may_not_have_meant_is_said(compiled, caplog):
    compiled(lexicon="lill\tlille\tN;SG;GEN\n")
    compiled(lexicon="lill\nkala 5\n")
    assert "did you mean N;Sg;Gen?" in caplog.text
    assert "lexicon:2: expected one lemma a line" in caplog.text


def test_the_stages_compose_to_a_listed_stem_too():
    alphabet, machines = toy.public_keys(SOURCE)
    end, grade, secondary = (machines[k] for k in ("stem_end", "stem_grade", "secondary"))
    labels = alphabet.spell("käsi") + alphabet.tags(["N", "Gen"])
    found = toy.outputs(end @ grade @ secondary, labels)
    assert found == pytest.approx(toy.outputs(machines["stem_generator"], labels))
    assert min(found, key=found.get) == "käe"


def test_compounds_need_no_boundary_to_generate_and_get_one_in_analysis(compiled):
    full = compiled(lexicon="puu#sepp\nlill\nsepp\n")
    assert forms(full, "puusepp+N+Sg+Gen")[0] == forms(full, "puu#sepp+N+Sg+Gen")[0] == "puusepa"
    assert full.analyze("puusepale")[0].output == "puu#sepp+N+Sg+All"
    assert full.analyze("lillisepakäele")[0].output == "lilli#sepa#käsi+N+Sg+All"
    assert forms(full, "lillikäsi+N+Sg+Gen")[0] == "lillikäe"
    assert {r.lemma for r in full.analyze("KULAKÄELE", 0) if "#" in r.lemma} == {"kula#käsi"}
    assert full.analyze("e-sepale")[0].output == "e-sepp+N+Sg+All"


@pytest.mark.parametrize(
    ("corpus", "first"),
    [("pea sepp sepp", "sepa#pea"), ("pea 3\nsep 9\napea 9\n", "sep#apea")],
)
def test_the_corpus_chooses_where_a_compound_divides(compiled, corpus, first):
    full = compiled(lexicon="sepp\nsep\npea\napea\n", corpus=corpus)
    assert full.analyze("sepapea")[0].lemma == first


@pytest.mark.parametrize(("lemma", "case"), [("sepp", "Gen"), ("sepa", "Nom")])
def test_a_treebank_chooses_between_readings(compiled, lemma, case):
    line = f"1\tsepa\t{lemma}\tNOUN\t_\tCase={case}|Number=Sing\t0\troot\t_\t_\n\n"
    full = compiled(lexicon="sepp\nsepa\n", corpus=line * 3)
    assert full.analyze("sepa")[0].output == f"{lemma}+N+Sg+{case}"


def test_an_unseen_part_costs_more_than_a_seen_one(compiled):
    full = compiled(lexicon="kala\nkula\nsepp\n", corpus="kala sepp")
    seen, unseen, common = (full.analyze(f"{w}sepp")[0].weight for w in ("kala", "kula", "käsi"))
    assert seen < min(unseen, common)


def test_an_exception_comes_before_a_certain_ending(tmp_path):
    source = toy.grammar(endings="[words N]\nPl = lemma + s", exceptions="[forms N]\nsit Pl=siz")
    assert forms(toy.morphology(source, tmp_path), "sit+N+Pl") == ["siz", "sits"]


def test_a_table_of_rules_may_follow_a_moved_particle(tmp_path):
    endings = "[words V]\nA = stem + <P>\nB = {G} + A\n[prefix P]\nal -> ε\n[prefix G]\nε -> ke"
    assert forms(toy.morphology(toy.grammar(endings=endings), tmp_path), "allak+V+B") == [
        "kelak al"
    ]


def test_the_archive_does_not_depend_on_hashing(tmp_path, cli):
    exceptions = "[words N]\npuu#sepp  Sg;Gen=pule\nkala#käsi  Sg;Gen=kee\n"
    toy.grammar(rules=toy.RULES, endings=toy.ENDINGS, exceptions=exceptions).save(tmp_path)
    archives = set()
    for seed in "1234":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        cli("compile", tmp_path, "-o", tmp_path / "a.far", env=environment)
        archives.add((tmp_path / "a.far").read_bytes())
    assert len(archives) == 1


def test_a_name_inflects_as_the_listed_word_that_it_is(bare):
    best = bare.generate("Käsi+N+Sg+All")[0]
    assert (best.output, best.guessed) == ("Käele", True)


def test_after_a_hyphen_an_open_class_comes_before_a_closed_one(tmp_path):
    endings = toy.ENDINGS + "[words Pron]\nSg;All = N;Gen + le\n[closed]\nPron\n"
    listed = "[words Pron]\nsepp  50\n[words N]\nsepp  40\n"
    source = toy.grammar(rules=toy.RULES, endings=endings, exceptions=listed)
    morphology = toy.morphology(source, tmp_path)
    assert morphology.analyze("sepale")[0].output == "sepp+Pron+Sg+All"
    assert morphology.analyze("e-sepale")[0].output == "e-sepp+N+Sg+All"


def test_the_stems_of_a_listed_compound_are_found_in_both_directions(compiled):
    full = compiled(lexicon="puu#sepp\tpuusepu\tN;Gen\n")
    for lemma in ("puu#sepp", "puusepp"):
        assert forms(full, f"{lemma}+N+Gen", stems=True) == ["puusepu"]
    listed = [r for r in full.analyze("puusepu", 0, stems=True) if not r.guessed]
    assert [result.output for result in listed] == ["puu#sepp+N+Gen"]
    assert full.analyze("käe", stems=True)[0].weight < listed[0].weight


def test_only_a_word_that_starts_with_a_capital_is_guessed_as_upper_case():
    keys = build(SOURCE).keys
    [factor] = [p.factors[0] for p in keys["analyzer"] if p.factors[0].name == "uppercase"]
    fst = factor.machine.to_fst()
    assert toy.outputs(fst, list(map(ord, "SEPA-2"))) == {"sepa-2": 1.0}
    assert not toy.outputs(fst, list(map(ord, "12")))
