"""Compiled stems grammars against the plain interpreter, pynini's composition, and cdrewrite."""

import random
import re

import pynini
import pytest

import fstrules
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from tests import stem_grammars as toy

TRAITS = ["syllables=1", "syllables=2", "syllables=3+", "harmony=B", "harmony=F"]
HISTORY = ["end=ε>W", "end=ε>ε", "end=a>ε"]


def random_grammar(rng):
    rules = "[slots]\nN;Gen N;Par\n[end]\n" + toy.random_rules(rng, 8, [*TRAITS, "slot=Gen"])
    rules += "[grade N;Gen]\n" + toy.random_rules(rng, 4, [*TRAITS, *HISTORY], ("#", "#", ""))
    rules += "[secondary]\n" + toy.random_rules(rng, 2, ["grade=ε>ε"], ("#", "#"))
    endings = """[stems]
        N;Gen N;Par
        [words N]
        lemma = stem + s
        Nom = lemma
        Gen = N;Gen + {A}
        Par = N;Par + t + {A} 2
        Par = te + Gen + l
        Ade = {P} + N;Par + la
        [clitics]
        Foc = {A}
        [ending A]
        """
    endings += toy.random_rules(rng, 4, [*TRAITS, *HISTORY], targets=["ε -> *"])
    endings += "[prefix P]\nε -> ke 5\nε -> ε / # _ W 3\nQ1 -> Q1aQ1 / # _ a 9\n"
    return toy.grammar(rules=rules, endings=endings)


def costs(forms):
    return {form.text: pytest.approx(form.cost, abs=1e-3) for form in ranked(forms)}


def weights(results):
    return {result.output: result.weight for result in results}


@pytest.mark.parametrize("seed", range(12))
def test_the_archive_generates_what_the_interpreter_does(seed, tmp_path):
    rng = random.Random(seed)
    source = random_grammar(rng)
    model, compiled = StemGrammar.of(source), toy.morphology(source, tmp_path)
    for _ in range(40):
        stem = toy.random_word(rng)
        paradigm = Paradigm(model, stem, "s")
        for slot in ("Gen", "Par"):
            made = compiled.generate(f"{stem}+N+{slot}", 0, stems=True)
            assert weights(made) == costs(paradigm.forms(f"stem N;{slot}"))
        for slot in ("Nom", "Gen", "Par", "Ade"):
            forms = paradigm.forms(f"N;{slot}")
            assert weights(compiled.generate(f"{stem}s+N+{slot}", 0)) == costs(forms)
            for form in ranked(forms)[:1] if len(stem) < 4 else ():
                if form.text:
                    assert f"{stem}s+N+{slot}" in weights(compiled.analyze(form.text, 0))
        (clitic,) = model.endings.clitics["Foc"]
        forms = [new for form in paradigm.forms("N;Par") for new in paradigm.attach(clitic, form)]
        assert weights(compiled.generate(f"{stem}s+N+Par+Foc", 0)) == costs(forms)


@pytest.mark.parametrize("seed", range(4))
def test_the_stages_compose_to_the_stem_generator(seed):
    rng = random.Random(seed)
    source = random_grammar(rng)
    model, (alphabet, machines) = StemGrammar.of(source), toy.public_keys(source)
    cascade = machines["stem_end"] @ machines["stem_grade"] @ machines["secondary"]
    for _ in range(30):
        stem = toy.random_word(rng).replace("é", "z")
        labels = alphabet.spell(stem) + alphabet.tags(["N", "Gen"])
        expected = costs(Paradigm(model, stem).forms("stem N;Gen"))
        assert toy.outputs(cascade, labels) == expected
        assert toy.outputs(machines["stem_generator"], labels) == expected
        rewritten = toy.outputs(machines["rewriter"], labels + alphabet.spell(">le"))
        assert rewritten == {f"{form}le": cost for form, cost in expected.items()}


@pytest.mark.parametrize("seed", range(4))
def test_a_stage_is_what_cdrewrite_makes_of_its_rules(seed, tmp_path):
    rng = random.Random(seed)
    lines = toy.random_rules(rng, 25, anchors=("#", "#")).splitlines()
    without_indices = [line for line in lines if not re.search("[A-Z][1-9]", line)]
    source = toy.grammar(rules="\n".join(["[grade N;Gen]", *without_indices]))
    oracle = toy.by_cdrewrite(StemGrammar.of(source).stages["grade"], "auäeikptdlsé")
    compiled = toy.morphology(source, tmp_path)
    changed = 0
    for word in (toy.random_word(rng) for _ in range(60)):
        expected = toy.outputs(oracle, list(map(ord, word)))
        made = weights(compiled.generate(f"{word}+N+Gen", 0))
        assert made == pytest.approx(expected, abs=1e-3)
        changed += set(made) != {word}
    assert changed


def test_every_key_of_the_interface_opens_in_pynini(tmp_path):
    fstrules.compile(toy.grammar(rules=toy.RULES), tmp_path / "test.far")
    far = pynini.Far(str(tmp_path / "test.far"))
    keys = "analyzer generator stem_analyzer stem_generator stem_end stem_grade secondary rewriter"
    for key in keys.split():
        assert far[key].input_symbols().member("+Gen")
        assert far[key].verify()
