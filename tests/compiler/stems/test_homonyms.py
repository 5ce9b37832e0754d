"""A grammar's own words joined with a lexicon."""

from fstrules.compiler.stems.classifier import InflectionClassifier
from fstrules.compiler.stems.homonyms import listed_words
from fstrules.formats.entry import Entry
from tests import stem_grammars as toy

KASI = "[words N]\nkäsi  N;Gen=käe Sg;Par=kätt,kättä  300\n"


def forms(lemma, cell, entries=(), exceptions=KASI, endings=toy.ENDINGS):
    """The forms of a cell, best first. No two may cost the same."""
    grammar = toy.model(rules=toy.RULES, endings=endings, exceptions=exceptions)
    classifier, costs = InflectionClassifier(grammar), {}
    for word in listed_words(grammar, [("lexicon", list(entries))]):
        for entry in classifier.classify(word).entries():
            for form in classifier.spelled_out(entry):
                if (entry.lemma, form.cell, form.clitic) == (lemma, cell, None):
                    costs[form.letters] = min(form.cost, costs.get(form.letters, form.cost))
    assert len(set(costs.values())) == len(costs), costs
    return sorted(costs, key=costs.get)


def noun(lemma, line=1, **cells):
    forms = {f"Sg;{case}": tuple(text.split()) for case, text in cells.items()}
    return Entry(lemma, "N", forms, line)


def test_of_two_homonyms_the_one_that_the_grammar_lists_comes_first():
    entries = [noun("käsi", 1, Gen="käda"), noun("käsi", 2, Gen="käe")]
    assert forms("käsi", "N;Sg;All", entries) == ["käele", "kädale"]


def test_of_unlisted_homonyms_the_one_that_the_rules_expect_comes_first():
    entries = [noun("kutt", 1, Gen="kuta"), noun("kutt", 2, Gen="kuti")]
    assert forms("kutt", "N;Sg;All", entries) == ["kutile", "kutale"]
    entries = [noun("lepp", 1, Gen="lepi"), noun("lepp", 2, Gen="lepa")]
    assert forms("lepp", "N;Sg;All", entries) == ["lepale", "lepile"]


def test_the_grammars_own_homonyms_go_by_their_frequencies():
    listed = "[words N]\npalk  N;Gen=palda  20\npalk  N;Gen=paldi  200\n"
    assert forms("palk", "N;Sg;Gen", exceptions=listed) == ["paldi", "palda"]


def test_a_lexicon_adds_to_a_listed_words_forms_and_keeps_their_order():
    assert forms("käsi", "N;Sg;Par", [noun("käsi", Par="kädet kätt")]) == ["kätt", "kättä", "kädet"]


def test_a_lexicon_that_shares_no_form_of_a_cell_corrects_it():
    entries = [noun("käsi", Par="kädet")]
    assert forms("käsi", "N;Sg;Par", entries) == ["kädet"]
    assert forms("käsi", "N;Sg;All", entries) == ["käele"]


def test_a_bare_lemma_keeps_the_forms_that_are_listed_for_it():
    listed = "[forms N]\ntuli  Sg;Gen=tule\n"
    assert forms("tuli", "N;Sg;All", [Entry("tuli", None, {})], listed) == ["tulele"]


def test_an_uninflected_word_stays_beside_a_homonym_of_another_class():
    entries = [Entry("käsi", "Adv", {}), Entry("sepp", "Adv", {}), noun("sepp", Gen="sepa")]
    assert [forms(lemma, "Adv", entries) for lemma in ("käsi", "sepp")] == [["käsi"], ["sepp"]]


def test_each_parallel_lemma_of_a_derived_word_has_its_own_form():
    endings = toy.ENDINGS + "[words N;Adv]\nε = N;Gen + lt 9\nε = N;Gen + ti 1\nas Adv = ε\n"
    assert [forms(each, "Adv", endings=endings) for each in ("käelt", "käeti")] == [
        ["käelt"],
        ["käeti"],
    ]
