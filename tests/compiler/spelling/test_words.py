"""Grammars with spelling rules, compiled whole, against the plain interpreter."""

import random

import pytest

from fstrules.api.building import build
from fstrules.compiler.archive import archive_bytes
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.stems.describe import rule_rows, trace
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology
from tests import spelling_cascades as cascades
from tests import stem_grammars as toy

STAGES = "[end N;Obl]\nε -> a / C _ # 3\nε -> ε / C _ # 1\n[grade]\nkk -> k / _ W\n"
ENDINGS = """\
[words N]
Nom = lemma
Gen = N;Obl + s
Acc = Gen
Par = N;Obl + {A}
Ill = Gen + e + {A}
Ade = {P} + te + Gen + t
Ess = e + {P} + lemma + {A}
[clitics]
Foc = {A}
[ending A]
ε -> t      2
ε -> ε      1
e -> ka     5
s -> ε / a _ #
a -> e / _ k#
[prefix P]
ε -> ke
t -> s / # _ e
"""
CELLS = ["Nom", "Gen", "Acc", "Par", "Ill", "Ade", "Ess"]
# Marks are what the compiler is most likely to misplace, so these rules show where they stand.
SHOWING = "> -> x\n< -> xx\n"


def compiled(source):
    return Morphology(Archive(archive_bytes(build(source))))


def grammar(spelling, **files):
    files = {"sounds": cascades.SOUNDS, "endings": ENDINGS, **files}
    return toy.grammar(rules=f"{STAGES}[spelling]\n{spelling}", **files)


def weights(results):
    return {result.output: result.weight for result in results}


def spelling_of(seed):
    rules = cascades.random_cascade(random.Random(seed)) if seed else []
    return "".join(f"{rule.ours}\n" for rule in rules if "ε -> " not in rule.ours) + SHOWING


@pytest.mark.parametrize("seed", range(5))
def test_a_guessed_word_has_the_interpreters_forms_and_weights(seed):
    source, generator = grammar(spelling_of(seed)), random.Random(seed)
    model, morphology = StemGrammar.of(source), compiled(source)
    for _ in range(12):
        lemma = "".join(generator.choices("aekstж", k=generator.randint(1, 3)))
        for cell in CELLS:
            for clitic in (None, "Foc"):
                analysis = f"{lemma}+N+{cell}" + "+Foc" * bool(clitic)
                forms = ranked(Paradigm(model, lemma).words(f"N;{cell}", clitic))
                expected = pytest.approx({form.text: form.cost for form in forms}, abs=2e-3)
                assert weights(morphology.generate(analysis, 0)) == expected, analysis
                if not seed and forms[0].text:
                    assert analysis in weights(morphology.analyze(forms[0].text, 0))


@pytest.mark.parametrize("seed", range(3))
def test_a_listed_word_has_the_interpreters_forms(seed):
    listed = "[words N]\nkakk\nase Gen=aases\ntet N;Obl=tate Par=tas\nsas Ade=kea"
    source = grammar(spelling_of(seed), exceptions=listed)
    model, morphology = StemGrammar.of(source), compiled(source)
    for word in model.exceptions:
        paradigm = Paradigm(model, word.lemma, "", word.forms, best_only=True)
        for cell in CELLS:
            analysis = f"{word.lemma}+N+{cell}"
            made = {each.output for each in morphology.generate(analysis, 0) if not each.guessed}
            assert made == {form.text for form in paradigm.words(f"N;{cell}")}, analysis
            with_clitic = morphology.generate(f"{analysis}+Foc", 0)
            expected = {form.text for form in paradigm.words(f"N;{cell}", "Foc")}
            assert expected <= {each.output for each in with_clitic if not each.guessed}
            for form in filter(None, made):
                readings = morphology.analyze(form, 0)
                assert analysis in [each.output for each in readings if not each.guessed]


SIMPLE = "[words N]\nSg = lemma\nPl = lemma + s\nAbl = Pl + t\n[compounds]\nN;Pl"


def test_a_listed_form_is_not_respelled_but_what_is_built_on_it_is():
    listed = "[words N]\nkat Pl=kaat\n[words Adv]\ntaas"
    morphology = compiled(grammar("aa -> e", endings=SIMPLE, exceptions=listed))
    forms = [morphology.generate(each)[0].output for each in ("kat+N+Pl", "kat+N+Abl", "taas+Adv")]
    assert forms == ["kaat", "kett", "taas"]


def test_the_first_part_of_a_compound_is_spelled():
    source = grammar("ε -> e / t > _", endings=SIMPLE, exceptions="[words N]\nkat\nsat")
    assert compiled(source).analyze("katessates")[0].output == "kates#sat+N+Pl"


def test_a_deletion_everywhere_is_bounded_in_guesses_only():
    morphology = compiled(grammar("k -> ε", endings=SIMPLE, exceptions="[words N]\nkakakakak"))
    assert morphology.generate("kkkkkkat+N+Sg")[0].output == "at"
    assert morphology.analyze("aaaa")[0].output == "kakakakak+N+Sg"
    guesses = [each.output for each in morphology.analyze("te", 0)]
    assert max(guess.count("k") for guess in guesses) == 3


def test_a_guessed_lemma_has_no_abstract_letter_and_may_have_had_a_capital():
    endings = "[words N]\nPl = lemma + \\At"
    morphology = compiled(grammar("\\A -> a / # C W C > _\n\\A -> e", endings=endings))
    assert morphology.analyze("eseset")[0].output == "eses+N+Pl"
    assert morphology.analyze("Kesat")[0].output == "kes+N+Pl"


def test_a_grammar_of_spelling_rules_alone():
    source = toy.grammar(rules="[spelling]\ny -> ie / _ > s #")
    morphology = compiled(source)
    assert weights(morphology.generate("try>s")) == {"tries": 0.0}
    assert {"try>s", "tries", "t>r>ies"} <= weights(morphology.analyze("tries", 0)).keys()
    assert [step.result for step in trace(source, "tries", "try>s")] == ["trie>s"]
    with pytest.raises(FstrulesError, match=r"exceptions.txt:2: the grammar has no cells"):
        build(toy.grammar(rules="[spelling]\ny -> i", exceptions="[words N]\ntry"))


def test_a_grammar_in_latin_letters_answers_in_the_users_script():
    files = {"transliteration": "k = к\na = а\nt = т\ns = с\ne = е", "endings": SIMPLE}
    source = grammar("ε -> e / t > _", exceptions="[words N]\nkat", **files)
    morphology = compiled(source)
    assert [morphology.generate(f"{w}+N+Pl")[0].output for w in ("сат", "sat")] == [
        "сатес",
        "sates",
    ]
    assert morphology.analyze("катес")[0].output == "кат+N+Pl"
    assert trace(source, "катес", "кат+N+Pl")[-1].result == "kat>es"


def test_traces_and_reports_show_spelling_rules():
    source = grammar("a -> e / _ > 25%  ; katas\nx -> k", endings=ENDINGS)
    step = trace(source, "kates", "kat+N+Gen")[-1]
    assert (str(step.place), step.stage, step.result) == ("rules.txt:7", "spelling", "kate>s")
    row = next(row for row in rule_rows(source) if row.stage == "spelling")
    assert (row.rule, row.examples) == ("a -> e / _ > 25%", "katas")
    assert row.cost == pytest.approx(1.386, abs=1e-3)
