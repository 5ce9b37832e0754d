"""The design of a learned grammar, judged by its text and by the plain interpreter."""

import random
import re
from itertools import product

import pytest

import fstrules
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from tests import table_languages as made


class Learned:
    def __init__(self, rows, folder, **options):
        path = folder / "table.tsv"
        path.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
        self.grammar = fstrules.learn(path, **options)
        self.model = StemGrammar.of(self.grammar)
        self.added = set(self.model.cells()) - {tags for _, _, tags in rows}

    def form(self, lemma, tags):
        script = self.model.script
        return script.restore(
            ranked(Paradigm(self.model, script.romanize(lemma)).words(tags))[0].text
        )

    def wrong(self, rows):
        return [
            (form, self.form(lemma, tags))
            for lemma, form, tags in rows
            if self.form(lemma, tags) != form
        ]

    def lines(self, name, section):
        lines = self.grammar.lines(name)
        return [" ".join(line.fields) for line in lines if line.header[0] == section]


@pytest.fixture
def learn(tmp_path):
    return lambda rows, **options: Learned(rows, tmp_path, **options)


def sample_and_new(language, size, make=None):
    words = made.lemmas(64, make)
    rows = random.Random(2).sample(made.rows_of(language, words[4:]), size)
    return rows, made.rows_of(language, words[:4])


def test_many_cells_are_built_from_positions_and_unseen_ones_work(learn):
    rows, new = sample_and_new(made.polypersonal, 450)
    learned = learn(rows)
    assert len(learned.added) > 30
    assert learned.wrong(new) == []
    assert len(learned.lines("endings.txt", "words")) <= 10
    assert set(learned.model.cells()) == {tags for _, _, tags in new}


def test_without_analogy_positions_add_no_cell(learn):
    rows, new = sample_and_new(made.polypersonal, 450)
    learned = learn(rows, analogy=False)
    assert learned.added == set()
    assert learned.wrong([row for row in new if row[2] in learned.model.endings.recipes]) == []


def test_a_complete_table_keeps_its_gaps_and_its_irregular_cells(learn):
    def language(lemma):
        forms = made.polypersonal(lemma)
        kept = {tags: form for tags, form in forms.items() if not re.search(r"S(\d);O\1", tags)}
        return kept | {"V;PST;S1;O2": f"xo{lemma}"}

    words = made.lemmas(3)
    learned = learn(made.rows_of(language, words[:2]))
    assert learned.added == set()
    assert learned.wrong(made.rows_of(language, words[2:])) == []


@pytest.mark.parametrize("blanks", [0, 3, 20])
def test_one_pair_of_cells_supports_no_analogy(learn, blanks):
    rows = [row for row in made.rows_of(made.umlauting, made.lemmas(20)) if row[2] != "N;GEN;SG"]
    assert learn(random.Random(0).sample(rows, len(rows) - blanks)).added == set()


def test_a_mood_with_two_persons_gains_no_third(learn):
    def language(lemma):
        persons = {"1": "o", "2": "as", "3": "at", "4": "amus", "5": "atis", "6": "ant"}
        tenses = {"PRS": "", "PST": "ab", "FUT": "ar"}
        forms = {f"V;{t};{p}": lemma + tenses[t] + persons[p] for t, p in product(tenses, persons)}
        return forms | {"V;IMP;2": f"{lemma}a", "V;IMP;5": f"{lemma}ate"}

    assert learn(sample_and_new(language, 400)[0]).added == set()


def test_stems_are_named_after_a_cell_that_uses_them(learn):
    learned = learn(made.rows_of(made.umlauting, made.lemmas(30)))
    assert sorted(learned.model.stem_slots) == ["N;NOM-PL", "N;NOM-SG"]
    assert "DAT;PL = N;NOM-PL + ern" in learned.lines("endings.txt", "words")


def test_the_cell_without_tags_does_not_name_a_stem_after_its_whole_class(learn):
    def language(lemma):
        return {"N": lemma, "N;PL": made.umlauting(lemma)["N;NOM;PL"]}

    rows, new = sample_and_new(language, 100)
    assert learn(rows).wrong(new) == []


def test_a_prefix_stays_at_the_edge(learn):
    rows = [(lemma, f"u{lemma}", "N;SG") for lemma in ("kuta", "fito", "zima", "pepo", "bavu")]
    learned = learn(rows)
    assert learned.wrong([("shanga", "ushanga", "N;SG"), ("so", "uso", "N;SG")]) == []


def test_harmony_is_one_ending_and_spelling_rules(learn):
    rows, new = sample_and_new(made.harmonic, 500, made.harmonic_lemma)
    learned = learn(rows)
    assert len(learned.wrong(new)) <= 0.02 * len(new)
    assert all(len(recipes) == 1 for recipes in learned.model.endings.recipes.values())
    assert len(learned.lines("rules.txt", "spelling")) == 6


def test_stems_that_go_against_harmony_are_marked_by_a_rule(learn):
    def language(lemma):
        front = lemma.replace("aat", "eet")
        return {tags: form.replace(front, lemma) for tags, form in made.harmonic(front).items()}

    rows = made.rows_of(language, made.lemmas(40, made.harmonic_lemma))
    rows += made.rows_of(language, ["saat", "kaat", "dilaat", "bulaat", "sunaat", "zaat"])
    learned = learn(random.Random(0).sample(rows, 700))
    assert learned.form("manaat", "N;LOC;PL") == "manaatlerde"
    assert learned.form("manal", "N;LOC;PL") == "manallarda"


def test_a_front_changes_its_edge_and_a_vowel_inside(learn):
    def lemma(draw):
        return draw(["", "", "hit"]) + "{}i{}e{}".format(*(draw("bdgklmprs") for _ in range(3)))

    def language(lemma):
        start, (one, _, two, _, three) = lemma[:-5], lemma[-5:]
        front = f"{start[1:] or 'e'}{one}a{two}"
        return {
            "V;PST;1": f"{lemma[:-2]}a{three}ti",
            "V;FUT;2": f"t{front}e{three}",
            "V;FUT;3": f"y{front}e{three}",
            "V;FUT;3;PL": f"y{front}{three}u",
        }

    rows, new = sample_and_new(language, 200, lemma)
    assert learn(rows).wrong(new) == []


def test_a_final_letter_changes_its_shape_by_one_rule(learn):
    lemmas = ["גן", "בן", "שן", "קרן", "עץ", "קץ", "ספר", "דג", "סוס", "תוף", "עוף", "חבר", "דב"]
    medial = str.maketrans("ןץףם", "נצפמ")
    endings = {"N;PL": "ים", "N;PSS1": "י", "N;PSS3": "ו"}
    rows = [(w, w.translate(medial) + endings[tags], tags) for w in lemmas for tags in endings]
    learned = learn(rows)
    assert len(learned.model.stem_slots) == 1
    # No lemma of the table ends in this letter.
    assert learned.form("כרם", "N;PL") == "כרמים"


def test_an_accent_that_moves_is_one_change_and_one_spelling_rule(learn):
    acute = str.maketrans("aeiou", "áéíóú")

    def lemma(draw):
        letters = [draw(each) for each in ("kpt", "aeiou", ["l", "nd", "str"], "aeiou", "mn")]
        letters[1] = letters[1].translate(acute)
        return "".join(letters) + "os"

    def language(lemma):
        plain = lemma.translate({new: old for old, new in acute.items()})
        moved = plain[:-4] + plain[-4].translate(acute) + plain[-3]
        return {
            "N;NOM": lemma,
            "N;ACC": f"{lemma[:-1]}n",
            "N;GEN": f"{moved}ou",
            "N;DAT": f"{moved}ois",
        }

    rows, _ = sample_and_new(language, 200, lemma)
    # The accent is further from the end than in any word of the table.
    assert learn(rows).wrong(made.rows_of(language, ["kálstrstrimos", "ándolemos"])) == []


def test_marks_that_only_the_forms_of_some_lemmas_have_teach_no_rule(learn):
    words = made.lemmas(40, lambda draw: made.plain_lemma(draw) + "os")
    rows = []
    for number, lemma in enumerate(words):
        long = lemma[1].translate(str.maketrans("aeiou", "āēīōū")) if number % 3 == 0 else lemma[1]
        stem = lemma[0] + long + lemma[2:-2]
        rows += [
            (lemma, stem + e, f"N;{c}") for c, e in [("NOM", "os"), ("ACC", "on"), ("GEN", "u")]
        ]
    learned = learn(rows)
    assert not re.search("[āēīōū]", " ".join(learned.lines("rules.txt", "grade")))
    assert rows[0][1] in learned.grammar.files["learned-exceptions.txt"]


def test_a_syllabary_is_learned_by_its_sounds(learn):
    plural = dict(zip("ትርምልብድስ", "ቶሮሞሎቦዶሶ", strict=True))
    lemmas = [start + last for start in ("ቤ", "ገበ", "ወን", "ሰ") for last in plural]
    rows = [(w, f"{w[:-1]}{plural[w[-1]]}ች", "N;PL") for w in lemmas]
    assert learn(rows).form("ፊልክ", "N;PL") == "ፊልኮች"


def test_an_exception_for_the_cell_that_names_a_stem_stays_in_that_cell(learn):
    endings = {"N;NOM": "", "N;GEN": "n", "N;DAT": "le"}
    rows = [(w, w + endings[tags], tags) for w in made.lemmas(12) for tags in endings]
    odd = [("kupo", "ra", "N;NOM"), ("kupo", "kupon", "N;GEN"), ("kupo", "kupole", "N;DAT")]
    model = learn(rows + odd).model
    [word] = [word for word in model.exceptions if word.lemma == "kupo"]
    paradigm = Paradigm(model, "kupo", "", word.forms, best_only=True)
    assert [paradigm.words(tags)[0].text for _, _, tags in odd] == ["ra", "kupon", "kupole"]


def test_a_script_of_many_signs_gets_no_rule_that_names_them_all(learn):
    signs = [chr(code) for code in range(ord("一"), ord("一") + 600)]
    words = made.lemmas(30, made.neutral_lemma)
    lemmas = ["".join(signs[number::30]) + word for number, word in enumerate(words)]
    rows = [
        (lemma, lemma.removesuffix(word) + form, tags)
        for lemma, word in zip(lemmas, words, strict=True)
        for tags, form in made.with_neutral_vowels(word).items()
    ]
    assert learn(rows).form("山kotu", "N;ALL") == "山kotulle"
