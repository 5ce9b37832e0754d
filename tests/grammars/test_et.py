"""The endings and the exception list of the built-in grammar, through the plain interpreter."""

from collections import defaultdict
from pathlib import Path

import pytest

from fstrules.compiler.stems.classifier import InflectionClassifier
from fstrules.compiler.stems.homonyms import listed_words
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.table import read_table
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.lexicon import plain, words_of
from fstrules.grammar.stems.model import StemGrammar

# Run early and by one worker, which then reads the dictionary once.
pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def grammar():
    return StemGrammar.of(Grammar.read(Path(__file__).parents[2] / "grammars" / "et"))


@pytest.fixture(scope="module")
def entries(shared):
    return read_lexicon(shared / "et" / "fs_lex").entries


@pytest.fixture(scope="module")
def dictionary(grammar, entries):
    words = defaultdict(list)
    for word in words_of(entries, "fs_lex", grammar.endings, grammar.stem_slots):
        words[plain(word.lemma), word.family].append(word)
    return words


def paradigm(grammar, lemma, family, given=None):
    citation = grammar.endings.citation(family)
    return Paradigm(grammar, plain(lemma).removesuffix(citation), citation, given, best_only=True)


def forms(grammar, words, cells):
    paradigms = [paradigm(grammar, word.lemma, word.family, word.forms) for word in words]
    return {(cell, form.text) for each in paradigms for cell in cells for form in each.forms(cell)}


@pytest.mark.parametrize(
    ("lemma", "cell", "expected"),
    [
        ("mina", "Pron;Sg;All", "mulle minule"),
        ("mina", "Pron;Pl;Ade", "meil"),
        ("see", "Pron;Pl;Ela", "nendest neist"),
        ("miski", "Pron;Sg;Ine", "milleski"),
        ("kaks", "Num;Sg;Com", "kahega"),
        ("olema", "V;Ind;Prs;Pl3", "on"),
        ("olema", "V;Ind;Prs;Neg", "pole"),
        ("olema", "V;Cond;Prt;Sg3", "olnuks"),
        ("minema", "V;Ind;Prt;Sg3", "läks"),
        ("minema", "V;PrtPrc", "läinud"),
        ("ütlema", "V;Ind;Prs;4", "öeldakse üteldakse"),
        ("tegema", "V;Ger", "tehes"),
        ("tegema", "V;Ja;Pl;Par", "tegijaid"),
        ("tooma", "V;Inf", "tuua"),
        ("tooma", "V;Imprt;Pl2", "tooge"),
        ("panema", "V;Ind;Prt;Sg1", "panin"),
        ("andma", "V;PrtPrc;4", "antud"),
        ("võtma", "V;PrsPrc", "võttev"),
        ("võtma", "V;PrsPrc;Sg;Ine", "võtvas"),
        ("lugema", "V;Mine;Sg;Par", "lugemist"),
        ("käsi", "N;Sg;Ill", "kätte käesse"),
        ("mees", "N;Pl;Par", "mehi"),
        ("voodi", "N;Pl;Par", "voodeid"),
        ("sepp", "N;Pl;Par", "seppi seppasid"),
        ("raamat", "N;Sg;Ill", "raamatusse"),
        ("hea", "A;Pl;Par", "häid"),
        ("hea", "A;Comp;Sg;Nom", "parem"),
        ("vana", "A;Comp;Pl;Gen", "vanemate"),
        ("suur", "A;Superl;Sg;Nom", "suurim"),
        ("kiire", "A;Adv", "kiirelt"),
    ],
)
def test_listed_words_have_their_forms_commonest_first(grammar, lemma, cell, expected):
    family = cell.split(";")[0]
    (word,) = [
        w for w in grammar.exceptions if (w.lemma, w.family, w.is_whole) == (lemma, family, True)
    ]
    made = ranked(paradigm(grammar, lemma, family, word.forms).forms(cell))
    assert [form.text for form in made] == expected.split()


@pytest.mark.parametrize(
    ("lemma", "cell", "expected"),
    [
        ("plõksutama", "V;Quo;Prt", "plõksutanuvat"),
        ("plõksutama", "V;Cond;Prt;4", "plõksutatuks"),
        ("plõksutama", "V;Tu;Pl;Gen", "plõksutatute"),
        ("plõksuti", "N;Pl;Par", "plõksuteid"),
        ("plõksuti", "N;Sg;Ill", "plõksutisse"),
        ("plõksuline", "A;Comp;Sg;Ade", "plõksulisemal"),
    ],
)
def test_unlisted_words_take_the_same_endings(grammar, lemma, cell, expected):
    made = ranked(paradigm(grammar, lemma, cell.split(";")[0]).forms(cell))
    assert made[0].text == expected


def test_with_the_dictionary_the_endings_give_the_forms_of_the_table(grammar, dictionary, shared):
    gold = defaultdict(set)
    for row in read_table(shared / "et" / "forms.dev.tsv"):
        gold[row.lemma, row.tags[0]].add((";".join(row.tags), row.form))
    cells = defaultdict(set)
    for (_, family), pairs in gold.items():
        cells[family].update(cell for cell, _ in pairs)
    sample = list(gold)[::5]
    made = {key: forms(grammar, dictionary[key], cells[key[1]]) for key in sample}
    right = sum(len(made[key] & gold[key]) for key in sample)
    assert right / sum(len(gold[key]) for key in sample) > 0.999
    assert right / sum(map(len, made.values())) > 0.998


def test_listed_words_agree_with_the_dictionary(grammar, dictionary):
    """The list leaves most cells to the learned rules, so relearning can break them."""
    cases = ["Sg;Gen", "Sg;Par", "Sg;Ill", "Pl;Gen", "Pl;Par"]
    verb = ["Inf", "Ind;Prs;Sg3", "Ind;Prt;Sg1", "Ind;Prt;Sg3", "Imprt;Pl2", "PrtPrc", "PrtPrc;4"]
    made, wrong = 0, set()
    for word in grammar.exceptions:
        known = dictionary.get((plain(word.lemma), word.family))
        if known and word.is_whole and word.family in ("N", "A", "V"):
            cells = [f"{word.family};{slot}" for slot in (verb if word.family == "V" else cases)]
            own = forms(grammar, [word], cells)
            made += len(own)
            wrong |= own - forms(grammar, known, cells)
    assert made > 10_000
    assert len(wrong) / made < 0.01, sorted(wrong)


@pytest.fixture(scope="module")
def listed(grammar, entries):
    """Gives a lemma's words and its forms by cell, best first, with the dictionary or without."""
    wanted = {plain(word.lemma) for word in grammar.exceptions}
    lexicon = [entry for entry in entries if plain(entry.lemma) in wanted]
    classifier, words = InflectionClassifier(grammar), defaultdict(list)
    for has_dictionary in (False, True):
        for word in listed_words(grammar, [("fs_lex", lexicon)] if has_dictionary else []):
            words[plain(word.lemma), word.family, has_dictionary].append(word)

    def find(lemma, family, has_dictionary=True):
        found = words[lemma, family, has_dictionary]
        entries = (each for word in found for each in classifier.classify(word).entries())
        own = (each for each in entries if (plain(each.lemma), each.family) == (lemma, family))
        forms = [form for each in own for form in classifier.spelled_out(each) if not form.clitic]
        by_cell = defaultdict(list)
        for form in sorted(forms, key=lambda form: (round(form.cost, 3), form.letters)):
            by_cell[form.cell].append(form.letters)
        return found, by_cell

    return find


def test_the_dictionary_makes_no_listed_word_worse(grammar, listed):
    """It may only take a form from a common word, whose paradigm the rules have guessed."""
    worse, corrected = [], set()
    words = [word for word in grammar.exceptions if not word.is_token_kind]
    for word in words:
        key = plain(word.lemma), word.family
        (_, before), (merged, after) = listed(*key, False), listed(*key)
        assert max(each.per_million or 0 for each in merged) >= word.per_million, key
        for cell, (first, *_) in before.items():
            if word.is_common and first not in after[cell]:
                corrected.add(key)
            elif after[cell][:1] != [first]:
                worse.append((word.lemma, cell, first, after[cell]))
    assert worse == []
    assert len(corrected) < 0.005 * len(words), sorted(corrected)


@pytest.mark.parametrize(
    ("lemma", "cell", "expected"),
    [
        ("kaksteist", "Num;Sg;Ine", "kaheteistkümnes"),
        ("silm", "N;Pl;Com", "silmadega"),
        ("hea", "A;Comp;Sg;Nom", "parem"),
        ("hea", "A;Superl;Sg;Nom", "parim"),
        ("väike", "A;Comp;Sg;Nom", "väiksem"),
        ("kool", "N;Sg;Ine", "koolis"),
        ("kott", "N;Sg;Gen", "koti"),
        ("tee", "N;Pl;Par", "teid"),
        ("teine", "Num;Sg;Par", "teist"),
    ],
)
def test_the_first_form_with_the_dictionary(listed, lemma, cell, expected):
    assert listed(lemma, cell.split(";")[0])[1][cell][0] == expected
