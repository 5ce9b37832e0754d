"""The rule that a linguist would write, from a table of the size that one collects in a day."""

import random
import re

import pytest

import fstrules
from fstrules.api.sources import compiled_in_memory
from fstrules.formats.table import Row, read_table
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.generalisation import ordering
from fstrules.learners.stems.learner import learn_rows
from fstrules.learners.summary import summary
from tests import table_languages as made


def learned(language, lemmas, **options):
    rows = made.rows_of(language, lemmas.split() if isinstance(lemmas, str) else lemmas)
    return learn_rows([Row(a, b, tuple(t.split(";"))) for a, b, t in rows], LearnOptions(**options))


def mistakes(grammar, language, lemmas):
    model = StemGrammar.of(grammar)
    script, rows = model.script, made.rows_of(language, lemmas)
    best = (ranked(Paradigm(model, script.romanize(lemma)).words(cell)) for lemma, _, cell in rows)
    return [
        form
        for (_, form, _), found in zip(rows, best, strict=True)
        if [script.restore(each.text) for each in found[:1]] != [form]
    ]


def assimilating(lemma):
    return {"N;GEN": re.sub("lt(.)$", r"ll\1", lemma) + "n"}


def hushing(lemma):
    return {"N;PL": lemma[:-1] + ("и" if lemma[-2] in "кгхшжч" else "ы"), "N;DAT": lemma[:-1] + "е"}


def two_declensions(lemma):
    stem, is_first = re.sub("(a|us)$", "", lemma), lemma.endswith("a")
    endings = ("ae", "am", "arum", "is") if is_first else ("i", "um", "orum", "is")
    cells = "N;GEN;SG", "N;ACC;SG", "N;GEN;PL", "N;DAT;PL"
    return {cell: stem + ending for cell, ending in zip(cells, endings, strict=True)}


def participles(lemma):
    stem, is_bare = lemma[:-2], re.match("be|ver|.*ieren", lemma)
    ending = "et" if stem[-1] in "dt" else "t"
    return {"V;PTCP": ("" if is_bare else "ge") + stem + ending, "V;PRS": stem + ending}


def rounding(lemma):
    vowels = re.findall("[aáoóueéöü]", lemma)
    is_back = [v for v in ("e", *vowels) if v != "é"][-1] in "aáoóu"
    third = "o" if is_back else "ö" if vowels[-1] in "öü" else "e"
    a = "a" if is_back else "e"
    return {"N;ALL": f"{lemma}h{third}z", "N;DAT": f"{lemma}n{a}k", "N;INE": f"{lemma}b{a}n"}


def korean(lemma):
    is_closed = (ord(lemma[-1]) - ord("가")) % 28
    return {"N;NOM": lemma + "가이"[bool(is_closed)], "N;COM": lemma + "와과"[bool(is_closed)]}


@pytest.mark.parametrize(
    ("language", "table", "new"),
    [
        (
            assimilating,
            "ilta kulta pelto valta muna lumi pesä vene koira suola hiha",
            "silta risti kirje paasto",
        ),
        (
            hushing,
            "нога дуга мука щука блоха каша лужа дача куча роза пила коса стена пума липа гора",
            "сова нимфа вода река ноша",
        ),
        (
            two_declensions,
            "aqua cena fama hora ira luna mora unda cibus locus ludus modus oculus rivus filius",
            "pagus ramus turba vita",
        ),
        (
            participles,
            "holen malen loben legen lachen suchen zeigen leiten heiraten retten besagen belegen "
            "bewohnen behaupten verlegen verlosen verkochen notieren rasieren kopieren",
            "verwalten bewerten raten datieren leben",
        ),
        (
            rounding,
            "bab hal kapu tó doboz ló fal kert hely test gép név rés kör fül öt kürt bör "
            "tányér kávé fazék málé levél egér",
            "kötél szatén öv nép",
        ),
        (korean, "문 길 방 손 돈 신발 나라 구두 머리 비 차 노루", "꽃 밤 코 여우 새"),
    ],
)
def test_new_words(language, table, new):
    grammar = learned(language, table)
    assert not mistakes(grammar, language, new.split())
    assert ("[spelling]" in grammar.files["rules.txt"]) == (language is rounding)


def test_long_words_with_one_ending_speak_for_short_ones():
    def plural(lemma):
        return {"N;PL": re.sub("ne$", "se", lemma) + "d"}

    table = "tavaline lugemine inimene kana muna poni mini onu sauna kasiino bikiini pesa"
    assert not mistakes(learned(plural, table), plural, ["hobune", "sinine", "lina"])


def test_harmony_is_found_where_every_ending_has_it():
    def essive(lemma):
        return {"N;NOM": lemma, "N;ESS": lemma + ("na" if re.search("[aou]", lemma) else "nä")}

    table = (
        "talo kala puu lumi koti sali auto muna purje aarre kylä työ mäki käsi tie pesä levy söpö"
    )
    assert not mistakes(learned(essive, table), essive, ["paperi", "hotelli", "tyyli"])


def test_a_change_at_the_front_spares_a_long_sound_and_asks_no_more_than_it_must():
    def softening(lemma):
        return {"N;SOFT": re.sub("^c", "g", re.sub("^d(?!d)", "dd", lemma))}

    seed = Grammar.create("stems", {"sounds.txt": "W = a e i o\nC = c d f g l n r s dd\n"})
    grammar = learned(
        softening,
        "danosalen dolenaril dilarosan caneralos coronesal cilanoren nosalerin",
        seed=seed,
    )
    assert not mistakes(grammar, softening, ["dren", "ddol", "crasolen"])


def test_own_rules_for_hangul_are_written_in_syllables():
    own = Grammar({"own-rules.txt": "[end N;NOM]\n나 -> 내가 / # _ #\n"})
    grammar = learned(korean, "문 길 방 손 나라 구두 머리 비", own_rules=own)
    assert compiled_in_memory(grammar).generate("나+N+NOM", 1)[0].output == "내가"


def test_hangul_is_answered_in_syllables():
    morphology = compiled_in_memory(learned(korean, "문 길 방 손 나라 구두 머리 비"))
    assert morphology.generate("코+N+COM", 1)[0].output == "코와"
    assert morphology.analyze("꽃과", 1)[0].output == "꽃+N+COM"


def test_a_sound_of_several_letters_is_one_sound():
    def doubling(lemma):
        return {"N;INS": re.sub("(sz|cs|.)$", lambda end: end[0][0] + end[0], lemma) + "al"}

    sounds = "W = a o u á\nC = b c d f g h j k l m n p r s t v z sz cs\n"
    seed = Grammar.create("stems", {"sounds.txt": sounds})
    table = "kosz gyász dísz rács kulcs ács ház gáz sas kos hal bot rab lap nap hang pont"
    grammar = learned(doubling, table, seed=seed)
    assert not mistakes(grammar, doubling, ["vász", "korcs", "borz", "sors", "kard"])
    assert grammar.files["sounds.txt"] == sounds and not re.search(
        "[\U00100000-\U0010ffff]", grammar.files["rules.txt"]
    )


GENDERS = """lemma,gender,N;PL,N;GEN
mur,M,mure,murs
tal,M,tale,tals
bok,M,boke,boks
lin,M,line,lins
dar,F,daren,dar
sol,F,solen,sol
pek,F,peken,pek
lin,F,linen,lin
"""


def test_a_lemma_may_have_two_genders_and_one_with_none_is_noted(tmp_path, caplog):
    (path := tmp_path / "table.csv").write_text("lemma,gender,N;PL\nmur,M/F,mure\ntal,,tale\n")
    assert [";".join(row.tags) for row in read_table(path)] == ["N;M;PL", "N;F;PL", "N;PL"]
    assert "has no gender" in caplog.text


def test_a_column_of_genders_gives_each_lemma_the_cells_of_its_own(tmp_path):
    (path := tmp_path / "table.csv").write_text(GENDERS)
    morphology = compiled_in_memory(fstrules.learn(path))
    assert [morphology.generate(f"ran+N+{g}+PL", 1)[0].output for g in "MF"] == ["rane", "ranen"]
    assert {form.output for form in morphology.generate("dar", 0)} == {"daren", "dar"}
    assert len(morphology.generate("lin", 0)) == 4


@pytest.mark.parametrize("name", ["gender", "Animacy", "noun class"])
def test_such_a_column_stands_after_the_word_class_in_a_table_of_rows(tmp_path, name):
    (path := tmp_path / "table.csv").write_text(
        f"lemma,form,tags,{name}\nmur,mure,N;PL,7\na,ab,N;PL,\n"
    )
    assert [row.tags for row in read_table(path)] == [("N", "7", "PL"), ("N", "PL")]


@pytest.mark.parametrize("others", [True, False])
def test_only_listed_words_are_reduplicated(tmp_path, others):
    def doubling(lemma):
        plural = {"N;PL": "pepohonan" if lemma == "pohon" else f"{lemma}-{lemma}"}
        return plural | ({"N;POSS": f"{lemma}nya"} if others else {})

    notes = []
    grammar = learned(doubling, "daun sapi jalan pintu pohon", warn=notes.append)
    assert "N;PL repeat the whole word" in notes[0]
    (words := tmp_path / "words.txt").write_text("kuda\n")
    fstrules.compile(grammar, tmp_path / "test.far", lexicon=words)
    morphology = fstrules.load(tmp_path / "test.far")
    made_of = {
        lemma: [form.output for form in morphology.generate(f"{lemma}+N+PL", 0)]
        for lemma in ("sapi", "kuda", "pohon", "roda")
    }
    assert made_of == {
        "sapi": ["sapi-sapi"],
        "kuda": ["kuda-kuda"],
        "pohon": ["pepohonan"],
        "roda": [],
    }
    assert morphology.analyze("kuda-kuda", 1)[0].output == "kuda+N+PL"


def test_the_files_are_written_for_a_reader():
    def voicing(lemma):
        stem = "sobs" if lemma == "son" else re.sub("k$", "g", lemma)
        return {
            "N;NOM": lemma,
            "N;DAT": stem + "a",
            "N;LOC": lemma + ("ta" if lemma[-1] in "kst" else "da"),
        }

    grammar = learned(voicing, "pak tok bak sat kus dal pan son kan bun tun yan kor")
    rules, (seen, unseen) = grammar.files["rules.txt"], grammar.files["sounds.txt"].split("lacks")
    classes = re.findall(r"^(\w+) = (.*)", seen, re.MULTILINE)
    assert (
        {name for name, _ in classes} == {"W", "C", *re.findall(r"\{(\w+)\}", rules)} > {"W", "C"}
    )
    assert (
        all(set(letters) <= set(" abcdgklnoprstuy") for _, letters in classes) and " z " in unseen
    )
    assert "bs" not in rules and "sobs" in grammar.files["learned-exceptions.txt"]
    assert re.search(r"never seen.*\n  rules.txt:\d+ .* \([^)]*p", summary(grammar, "g", None))


def test_learn_names_the_rules_of_few_lemmas():
    grammar = learned(lambda w: {"N;PL": re.sub("f$", "ve", w) + "s"}, "leaf wolf cat dog pen map")
    assert re.search(
        r"one or two lemmas:\n  rules.txt:\d+  f -> ve .*leaf", summary(grammar, "g", None)
    )


def made_up_language(rng):
    """Two or three regular rules, each in a cell of its own."""
    a, b, c = rng.sample("aeiou", 3)
    rules = [
        lambda w: w + (f"n{a}" if w[-1] in "aeiou" else a),
        lambda w: re.sub("[aeiou]$", "", w) + f"{b}m",
        lambda w: w + (f"t{c}" if w[-1] in "ptks" else f"d{c}"),
        lambda w: w + (f"{a}s" if w[-1] in "sz" else "s"),
        lambda w: re.sub("([^aeiou])$", r"\1\1", w) + f"{b}r",
        lambda w: (f"{c}l" if w[0] in "aeiou" else c) + w,
        lambda w: w + ("ler" if re.search("[ei][^aeiou]*$", w) else "lar"),
    ]
    chosen = rng.sample(rules, rng.choice([2, 3]))
    return lambda lemma: {f"N;C{number}": rule(lemma) for number, rule in enumerate(chosen)}


@pytest.mark.parametrize("seed", range(12))
def test_a_made_up_language_is_learned_from_forty_lemmas(seed):
    def lemma(draw):
        shape = [["", *"bdklmnpst"][:: draw([1, 9])], "aeiou", "bdgklmnprst", "aeiou"]
        return "".join(map(draw, shape)) + draw(["", "", "", *"ptksszlmnr"])

    language, lemmas = made_up_language(random.Random(seed)), made.lemmas(100, lemma, seed)
    wrong = mistakes(learned(language, lemmas[:40]), language, lemmas[40:])
    assert len(wrong) <= 3, wrong


def test_a_long_section_puts_exceptions_under_their_rule_and_decides_the_same(monkeypatch):
    rng = random.Random(0)
    endings = {letter: rng.choice(["a", "i", "u", "e"]) for letter in "aeiou" + made.CONSONANTS}

    def irregular(lemma):
        return {
            "N;GEN": lemma + ("o" if lemma[2] in "kg" else endings[lemma[-1 - (lemma[-1] > "m")]])
        }

    lemmas = made.lemmas(500)
    flat = learned(irregular, lemmas[:300])
    monkeypatch.setattr(ordering, "SHORT_SECTION", 1)
    nested = learned(irregular, lemmas[:300])
    assert "\n  ε" in nested.files["rules.txt"] and "\n  ε" not in flat.files["rules.txt"]
    counts = [int(n.fields[-1]) for n in nested.lines("rules.txt") if n.header[0] == "end"]
    assert counts[0] == max(counts)
    models = StemGrammar.of(flat), StemGrammar.of(nested)
    for lemma in lemmas:
        first, second = (ranked(Paradigm(model, lemma).words("N;GEN")) for model in models)
        assert [form[:2] for form in first] == [form[:2] for form in second]


@pytest.mark.parametrize(("version", "form"), [(2, "kali"), (3, "kalu")])
def test_an_indented_rule_decides_before_the_one_above_it(version, form):
    rules = "[end N;Gen]\nε -> i / l _ # 9\nε -> e / l _ # 1\n  ε -> u / aZ _ # 2\n"
    files = {"grammar.toml": f"format = {version}", "sounds.txt": "W = a", "rules.txt": rules}
    assert ranked(Paradigm(StemGrammar.of(Grammar(files)), "kal").words("N;Gen"))[0].text == form
