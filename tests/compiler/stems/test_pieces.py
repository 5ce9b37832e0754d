"""Tables that are cut into pieces, prefixes that are, and the limits on a table's size."""

import random
from itertools import product

import pytest

from fstrules.compiler.stems import affixes, lexicon, table_states
from fstrules.compiler.stems.build import build
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from tests import stem_grammars as toy

CONDITIONS = ["syllables=1", "syllables=2+", "harmony=B", "end=ε>W", "end=ε>ε"]
ENDINGS = """[words N]
    Nom = stem
    Gen = N;Gen + {A}
    Par = {P} + N;Par + lᴀ
    Ade = pu + {P} + {P} + N;Gen + {A}
    Abl = pule + Gen
    All = puleka + Par + {A}
    """
PREFIXES = """[prefix P]
    ε -> ke 5
    ε -> ε / # _ W end=ε>W 3
    Q1 -> Q1aQ1 / # _ a syllables=2+ 9
    a -> ε / #C _ grade=ε>ε 4
    """
SPELLING = """[spelling]
    ᴀ -> a / B (C|>|<|N|ᴀ)* _
    ᴀ -> ä
    k -> g / W > _
    """


def random_grammar(rng, has_spelling):
    targets = ["ε -> ᴀk"] * has_spelling
    rules = "[slots]\nN;Gen N;Par\n[end]\n"
    rules += toy.random_rules(rng, 8, [*CONDITIONS[:3], "slot=Gen"], targets=targets)
    rules += "[grade N;Gen]\n" + toy.random_rules(rng, 4, CONDITIONS, ("#", "WC*#", "#"))
    rules += "[ending A]\n" + toy.random_rules(rng, 4, CONDITIONS, targets=targets)
    rules += PREFIXES + SPELLING * has_spelling
    return toy.grammar(rules=rules, endings=ENDINGS if has_spelling else ENDINGS.replace("ᴀ", "a"))


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(table_states, "PIECE_STATES", 14)
    monkeypatch.setattr(table_states, "STATES_PER_CONTEXT", 0)
    monkeypatch.setattr(table_states, "EDGE_TABLE_FACTOR", 1)
    monkeypatch.setattr(affixes, "MOST_PIECES", 2)


def weights(results):
    return {result.output: result.weight for result in results}


@pytest.mark.parametrize("has_spelling", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_pieces_give_the_interpreters_forms_and_the_whole_tables_analyses(
    seed, has_spelling, request, tmp_path
):
    rng = random.Random(seed)
    source = random_grammar(rng, has_spelling)
    whole, model = toy.morphology(source, tmp_path), StemGrammar.of(source)
    request.getfixturevalue("small_pieces")
    names = [factor.name for factor in build(source).keys["generator"][-1].factors]
    assert all(names.count(name) > 1 for name in ("stage_end", "prefixes", "startforms"))
    (tmp_path / "cut").mkdir()
    cut = toy.morphology(source, tmp_path / "cut")
    for stem in (toy.random_word(rng)[:4] for _ in range(12)):
        for cell, first in product(("Gen", "Par", "Ade", "Abl", "All"), ("", "tal")):
            forms = ranked(Paradigm(model, stem).words(f"N;{cell}", first_parts=first))
            expected = {form.text: pytest.approx(form.cost, abs=1e-3) for form in forms}
            analysis = f"{first}{'#' * bool(first)}{stem}+N+{cell}"
            assert weights(whole.generate(analysis, 0)) == expected
            assert weights(cut.generate(analysis, 0)) == expected
            for word in filter(None, list(expected)[: not first]):
                readings = weights(whole.analyze(word, 0))
                assert analysis in readings
                assert weights(cut.analyze(word, 0)) == readings


def test_the_public_stages_are_whole_though_the_tables_are_cut(small_pieces):
    rng = random.Random(1)
    source = random_grammar(rng, has_spelling=False)
    model, (alphabet, machines) = StemGrammar.of(source), toy.public_keys(source)
    stages = machines["stem_end"] @ machines["stem_grade"] @ machines["secondary"]
    for stem in (toy.random_word(rng).replace("é", "z") for _ in range(20)):
        for fst, slot, cell in (
            (stages, "stem N;Gen", "Gen"),
            (machines["generator"], "N;All", "All"),
        ):
            forms = ranked(Paradigm(model, stem).forms(slot))
            made = toy.outputs(fst, alphabet.spell(stem) + alphabet.tags(["N", cell]))
            assert made == {form.text: pytest.approx(form.cost, abs=1e-3) for form in forms}


@pytest.mark.parametrize("has_spelling", [False, True])
def test_a_lexicon_with_many_prefixes_generates_the_same_from_the_end(
    has_spelling, monkeypatch, tmp_path
):
    files = random_grammar(random.Random(2), has_spelling).files
    source = Grammar({**files, "exceptions.txt": "[words N]\nkala  Abl=pulkal\nlukk  N;Gen=luku"})
    from_start = toy.morphology(source, tmp_path)
    monkeypatch.setattr(lexicon, "MOST_PREFIXES_TO_TRY", 1)
    assert build(source).keys["generator"][0].factors[1].backwards
    (tmp_path / "turned").mkdir()
    from_end = toy.morphology(source, tmp_path / "turned")
    alphabet, machines = toy.public_keys(source)
    for lemma, cell in product(("kala", "Kala", "é#lukk", "é-lukk"), ("Gen", "Ade", "Abl", "All")):
        expected = from_start.generate(f"{lemma}+N+{cell}", 0)
        assert from_end.generate(f"{lemma}+N+{cell}", 0) == expected
        if "é" not in lemma:
            made = toy.outputs(
                machines["generator"], alphabet.spell(lemma) + alphabet.tags(["N", cell])
            )
            assert made == pytest.approx(weights(expected), abs=1e-3)


def stage_arcs(source):
    machines = {id(f.machine): f.machine for f in build(source).factors() if "stage" in f.name}
    return sum(len(machine.arcs) for machine in machines.values())


def test_contexts_that_overlap_in_millions_of_ways_grow_by_their_sum(tmp_path):
    """Each asks about a letter of its own, and then about the same far one."""
    lines = [
        f"ε -> {'u' * n} / {'kptdls'[n % 6]}{'Z' * (23 - n)}a{'Z' * n} _ #" for n in range(1, 23)
    ]
    source = toy.grammar(rules="\n".join(["[end N;Gen]", *lines]))
    assert stage_arcs(source) < 2**22 // 2
    compiled, model, rng = (
        toy.morphology(source, tmp_path),
        StemGrammar.of(source),
        random.Random(0),
    )
    for stem in ("k" + "".join(rng.choices("attt", k=24)) for _ in range(30)):
        [form] = ranked(Paradigm(model, stem).forms("N;Gen"))
        assert [result.output for result in compiled.generate(f"{stem}+N+Gen")] == [form.text]


def with_many_consonants(*lines):
    sounds = "W = a e\nC = b c d f g h j k l m n p q r s t v w x z\n"
    rules = "\n".join(["[end N;Gen]", "ε -> e", *lines])
    return Grammar.create("stems", {"sounds.txt": sounds, "rules.txt": rules})


def test_a_context_that_is_too_large_by_itself_is_refused_with_its_line():
    with pytest.raises(FstrulesError, match=r"rules.txt:3: this context needs over 30,000 states"):
        build(with_many_consonants("ε -> a / C1C2C3C4C5C1C2C3C4C5 _ #"))


def test_many_large_contexts_are_refused_with_their_lines(monkeypatch):
    monkeypatch.setattr(table_states, "MAX_CONTEXT_WORK", 40_000)
    lines = [f"ε -> a / C1C2C3{'a' * n}C1C2C3 _ #" for n in range(4)]
    with pytest.raises(
        FstrulesError, match=r"rules.txt:3: these contexts need .*also.* rules.txt:4"
    ):
        build(with_many_consonants(*lines))
