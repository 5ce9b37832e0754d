from collections import Counter

import pytest

from fstrules.api.evaluating import evaluate
from fstrules.formats.errors import FstrulesError
from fstrules.tagging import files
from fstrules.tagging.attested import attested_lemmas
from fstrules.tagging.files import Entry, Label
from fstrules.tagging.labels import LabelMap
from fstrules.tagging.learning import learn_tagger
from fstrules.tagging.readings import Reading


def columns(morphology, text):
    return [(t.lemma, t.upos, t.xpos) for sentence in morphology.tag(text) for t in sentence]


def test_without_a_model_a_token_gets_its_best_reading_in_any_case(english):
    assert columns(english(), "She DREAMS Zzz") == [
        ("she", "_", "Prn"),
        ("dream", "_", "N+Pl"),
        ("Zzz", "_", "_"),
    ]


def test_neighbours_decide_for_words_that_the_corpus_lacks(english, treebank):
    tagging = english(learn_tagger(english(), [treebank]))
    assert columns(tagging, "She dreams the dreams.") == [
        ("she", "PRON", "Prn"),
        ("dream", "VERB", "V+Sg3"),
        ("the", "DET", "Det"),
        ("dream", "NOUN", "N+Pl"),
        (".", "PUNCT", "_"),
    ]
    assert tagging.tag("she fishs")[0][1].feats == {"Person": "3"}


def test_the_corpus_gives_words_and_abbreviations_that_the_analyser_lacks(english, treebank):
    (sentence,) = english(learn_tagger(english(), [treebank])).tag("the walks etc. she talks")
    assert (sentence[2].form, sentence[2].lemma, sentence[2].upos) == ("etc.", "etcetera", "ADV")


def test_a_small_corpus_adds_to_the_model_that_is_there(english, treebank, tmp_path):
    small = tmp_path / "small.conllu"
    small.write_text("1\twow\twow\tINTJ\t_\t_\t0\troot\t_\t_\n\n" * 3)
    first = english(learn_tagger(english(), [treebank]))
    both = english(learn_tagger(first, [small]))
    assert [upos for _, upos, _ in columns(both, "she dreams wow")] == ["PRON", "VERB", "INTJ"]


def test_untagged_corpora_give_no_model(english, tmp_path):
    (tmp_path / "text").write_text("she walks\n")
    (tmp_path / "bare").write_text("1\tshe\t_\t_\t_\t_\t0\troot\t_\t_\n")
    assert learn_tagger(english(), [tmp_path / "text", tmp_path / "bare"]) == {}


def test_evaluate_scores_ranking_and_tagging_apart(english, treebank):
    before = evaluate(treebank, english())
    after = evaluate(treebank, english(learn_tagger(english(), [treebank])))
    assert before["first_right"] == after["first_right"] == 100
    assert "upos" not in before["tag"]
    assert after["tag"]["upos"] == after["tag"]["feats"] == 100
    assert before["tag"]["token_f1"] < after["tag"]["token_f1"] == 100


def test_tags_that_were_never_seen_together_get_the_features_of_each():
    def entries(tags, feats):
        return [Entry(form, form, tags, Label("NOUN", feats)) for form in "abc"]

    labels = LabelMap(
        entries(("n", "sg", "nom"), "Case=Nom|Number=Sing")
        + entries(("n", "pl", "nom"), "Case=Nom|Number=Plur")
        + entries(("n", "sg", "gen"), "Case=Gen|Number=Sing")
    )
    usual = labels.choices(("n", "pl", "gen"), True).usual
    assert usual == [(Label("NOUN", "Case=Gen|Number=Plur"), 0)]


def test_untagged_words_go_to_the_lemma_that_accounts_for_most():
    def word(*lemmas):
        return [Reading(lemma, lemma, ("N",), weight, True) for weight, lemma in enumerate(lemmas)]

    words = [word("sepa", "sepp"), word("sepp"), word("seppa", "sepp"), word("sepi", "sepp")]
    assert attested_lemmas(words) == {("sepp", "N"): 4}


def test_any_word_survives_the_files():
    forms = ["[a]", ";", "a ×2", "-x", "20 000", "Öö"]
    labels = [Label("NOUN", "_"), Label("X", "A=B")]
    entries = Counter(
        {
            Entry(form, lemma, tags, label): count
            for count, form in enumerate(forms, 1)
            for lemma, tags in [(form, ()), ("+b", ("[K=v]", "<n>"))]
            for label in labels
        }
    )
    assert files.read_words(files.word_files(entries)) == entries


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (files.WEIGHTS_FILE, "[lable]\n\tX\tX 1\n", r"weights.txt:2: .*did you mean label\?"),
        (files.WEIGHTS_FILE, "[label]\n\tX\tX nan\n", "weights.txt:2: expected a number"),
        (files.WORDS_FILE, "; c\n\t-\t+\ta\n", r"words.txt:2: expected a \[heading\]"),
        (files.NOUNS_FILE, "[N]\tNOUN\t_\n\t-s\t+\tcat\n", "nouns.txt:2: 'cat' does not end in"),
        (files.LEMMAS_FILE, "[N]\n\tmany\tcat\n", "lemmas.txt:2: expected a number"),
    ],
)
def test_a_damaged_model_is_refused_with_its_line(english, name, text, message):
    with pytest.raises(FstrulesError, match=message):
        english({name: text}).tag("she")
