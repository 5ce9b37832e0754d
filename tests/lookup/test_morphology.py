import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from fstrules.api.loading import load
from fstrules.compiler.archive import write_archive
from fstrules.formats.errors import FstrulesError
from fstrules.lookup.paradigm import Paradigm
from fstrules.lookup.result import Result
from tests.lookup.machines import toy_grammar


def test_a_result_has_the_json_fields_as_attributes(toy):
    result = load(toy).analyze("sepale", n=1)[0]
    fields = {"output": "sepp+N+Sg+All", "weight": 2, "lemma": "sepp", "tags": ["N", "Sg", "All"]}
    assert result.as_dict() == {**fields, "guessed": False}
    assert {name: getattr(result, name) for name in fields} == fields
    assert not hasattr(result, "root")


def test_a_methods_fields_are_worked_out_once_and_only_on_demand():
    calls = []

    def details(word, analysis):
        calls.append((word, analysis))
        return {"lemma": "huis", "root": "hs"}

    result = Result(("huis+en", 1.0, True, "huis+en", []), ("huizen", "huis+en"), details)
    assert (result.output, calls) == ("huis+en", [])
    assert (result.root, result.lemma, calls) == ("hs", "huis", [("huizen", "huis+en")])
    assert pickle.loads(pickle.dumps(result)).root == "hs"


def test_unknown_letters_pass_and_accents_are_composed(toy):
    assert load(toy).analyze("zoe\u0308😀le")[1].output == "zoë😀+N+Sg+All"
    assert load(toy).generate("o\u0308o\u0308+N+Sg+Gen")[0].output == "öö"


def test_a_tag_may_hold_a_plus_and_so_may_a_lemma(toy):
    (form,) = load(toy).generate("c++N+IN+ABL")
    assert (form.output, form.lemma, form.tags) == ("c+st", "c+", ["N", "IN+ABL"])


@pytest.mark.parametrize("analysis", ["sepp+All+N+Sg", "sepp+Sg+All+N"])
def test_tags_may_come_in_any_order(toy, analysis):
    assert load(toy).generate(analysis) == load(toy).generate("sepp+N+Sg+All") != []


def test_a_clitic_is_a_known_tag_of_no_slot_and_goes_last():
    paradigm = Paradigm([("N", "Sg")], ["N", "Sg", "Foc"])
    assert paradigm.reordered("a+Foc+Sg+N") == "a+N+Sg+Foc"
    assert paradigm.complaint("a+N+Sg+Foc") is None
    assert paradigm.complaint("a+N+Sg+Fok") == "unknown tag +Fok; did you mean +Foc?"


def test_a_listed_lemma_is_not_guessed_in_its_own_word_class(toy):
    assert [(r.output, r.guessed) for r in load(toy).generate("sepp+N+Sg+All")] == [
        ("sepale", False)
    ]
    assert [(r.output, r.guessed) for r in load(toy).generate("sepp+V+Inf")] == [("seppda", True)]


def test_without_a_lexicon_it_is(far):
    write_archive(replace(toy_grammar(), facts={}), far)
    assert [r.output for r in load(far).generate("sepp+N+Sg+All")] == ["sepale", "sepple"]
    assert [r.output for r in load(far).generate("sepp")] == ["sepa", "sepale", "sepast"]


def test_analysis_keeps_the_guesses_of_listed_lemmas_as_an_export_does(toy):
    assert ("sepp+N+Sg+All", True) in [(r.output, r.guessed) for r in load(toy).analyze("sepple")]


def test_a_bare_lemma_gets_its_paradigm(toy):
    assert [r.output for r in load(toy).generate("sepp")] == ["sepa", "sepale", "sepast"]
    assert [r.output for r in load(toy).generate("elu")] == ["elu", "elule", "elust", "eluda"]


def test_analyze_many_is_lazy(toy):
    endless = load(toy).analyze_many(itertools.cycle(["sepa", "öö"]), n=1)
    lemmas = [results[0].lemma for results in itertools.islice(endless, 1000)]
    assert lemmas == ["sepp", "öö"] * 500


def test_it_survives_pickling_and_a_change_of_folder(toy, monkeypatch, tmp_path):
    monkeypatch.chdir(toy.parent)
    pickled = pickle.dumps(load(toy.name))
    monkeypatch.chdir(tmp_path)
    assert pickle.loads(pickled).analyze("sepale") == load(toy).analyze("sepale")


def test_threads_share_it(toy):
    morphology = load(toy)
    batches = [[f"{n}s{m}le" for m in range(600)] for n in range(8)]

    def analyze(words):
        return list(morphology.analyze_many(words))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(analyze, batches)) == list(map(analyze, batches))


def test_bad_arguments_are_refused(toy):
    morphology = load(toy)
    for bad in ({"n": -1}, {"beam": -1}, {"beam": float("nan")}):
        with pytest.raises(ValueError, match="0 or more"):
            morphology.analyze("a", **bad)
    with pytest.raises(TypeError):
        morphology.analyze_many("sepale")
    with pytest.raises(FstrulesError, match="not valid Unicode"):
        morphology.analyze("\udcff")
    with pytest.raises(FstrulesError, match="no stem_analyzer"):
        morphology.analyze("a", stems=True)
    assert morphology.analyze("a\0") == []


def test_guesses_are_made_always_or_for_unknown_words_or_never(toy):
    def sources(word, guess):
        return {result.guessed for result in load(toy).analyze(word, guess=guess)}

    assert sources("sepale", "always") == {False, True}
    assert sources("sepale", "unknown") == sources("sepale", "never") == {False}
    assert (sources("elule", "unknown"), sources("elule", "never")) == ({True}, set())
    assert list(load(toy).analyze_many(["elule"], guess="never")) == [[]]
    assert load(toy).generate("elu", guess="never") == []
    with pytest.raises(ValueError, match="always, unknown, never"):
        load(toy).analyze("a", guess="sometimes")


@pytest.mark.parametrize("mark", "\xad\u200b\u200c\u200d\u2060\u200e")
def test_an_invisible_character_hides_no_word(toy, mark):
    morphology = load(toy)
    assert morphology.analyze(f"se{mark}pale") == morphology.analyze("sepale")
    assert morphology.analyze(f"e{mark}lule") == morphology.analyze("elule")
    assert morphology.generate(f"se{mark}pp+N+Sg+All")[0].output == "sepale"
