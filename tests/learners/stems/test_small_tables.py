"""What a person would conclude from a few rows."""

import random
import re

import pytest

from fstrules.formats.table import Row
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import read_sounds
from fstrules.grammar.stems.endings import stem_parent
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.learners.options import LearnOptions
from fstrules.learners.sounds import induce_sounds
from fstrules.learners.stems.learner import learn_rows
from fstrules.learners.stems.sections import RuleLearner
from fstrules.learners.stems.staging import Division, Variant, staged

DOUBLING = """
    tap-tapped nod-nodded wag-wagged hum-hummed pat-patted lift-lifted kick-kicked seem-seemed
    load-loaded wait-waited edit-edited enter-entered help-helped hunt-hunted
    dry-dried copy-copied marry-married pray-prayed annoy-annoyed like-liked move-moved"""
GRADATION = """
    lupa-luvan apu-avun tapa-tavan pata-padan koti-kodin takki-takin kuppi-kupin katto-katon
    hinta-hinnan kunto-kunnon ilta-illan lasi-lasin auto-auton kesto-keston sana-sanan"""
VELARS = """
    дом-домы сад-сады нос-носы шкаф-шкафы зуб-зубы звук-звуки флаг-флаги знак-знаки шаг-шаги"""
REDUPLICATION = "basa-babasa sulat-susulat takbo-tatakbo lipad-lilipad kain-kakain dulo-dudulo"
INFIX = "sulat-sumulat basa-bumasa takbo-tumakbo lipad-lumipad kain-kumain dating-dumating"
VOWEL_COPY = "talo-taloon kala-kalaan koti-kotiin koulu-kouluun nukke-nukkeen sana-sanaan"
SIBILANTS = """
    bus-buses box-boxes lass-lasses tax-taxes cat-cats dog-dogs roof-roofs pen-pens cliff-cliffs
    map-maps bed-beds"""


def learned(pairs, tags=("X", "F")):
    rows = [Row(*pair.split("-"), tags, line) for line, pair in enumerate(pairs.split())]
    return learn_rows(rows, LearnOptions())


def best(grammar, lemma, cell="X;F"):
    return ranked(Paradigm(StemGrammar.of(grammar), lemma).words(cell))[0].text


@pytest.mark.parametrize(
    ("table", "new"),
    [
        (DOUBLING, "grab-grabbed scan-scanned cook-cooked fry-fried stray-strayed fade-faded"),
        (GRADATION, "rapu-ravun sota-sodan lakki-lakin pinta-pinnan pesä-pesän"),
        (VELARS, "слух-слухи бык-быки гриб-грибы"),
        (REDUPLICATION, "punta-pupunta gising-gigising salita-sasalita"),
        (INFIX, "punta-pumunta ganda-gumanda balita-bumalita"),
        (VOWEL_COPY, "kylä-kylään pallo-palloon"),
        (SIBILANTS, "fez-fezes chef-chefs"),
    ],
    ids=lambda text: text.split()[0],
)
def test_a_few_rows_inflect_new_words(table, new):
    grammar, wanted = learned(table), dict(pair.split("-") for pair in new.split())
    assert {lemma: best(grammar, lemma) for lemma in wanted} == wanted


def test_doubling_is_one_rule_with_a_variable():
    rules = learned(DOUBLING).files["rules.txt"]
    assert len(re.findall(r"^(\S+1) -> \1\1", rules, re.M)) == 1
    assert "[secondary" not in rules


def stem_rules(variants):
    words = [word for variant in variants for word in (variant.lemma, variant.stem)]
    sounds = induce_sounds(words, for_new_words=True).text()
    learner = RuleLearner(read_sounds(sounds, ""), LearnOptions(), (v.slot for v in variants))
    learner.add_stems(variants)
    return Grammar.create("stems", {"sounds.txt": sounds, "rules.txt": learner.text()})


def best_stem(model, lemma, slot):
    return ranked(Paradigm(model, lemma).forms(stem_parent(slot)))[0].text


def test_a_change_is_found_by_its_syllable_whatever_follows():
    ends = ["a", "it", "ai", "ant"]
    pairs = [
        (f"{start}hk{end}", f"{start}g{end}")
        for start, end in zip(["jo", "ma", "lu", "se"] * 2, ends + ends[::-1], strict=True)
    ]
    pairs += [(word, word) for word in ("ahkilas", "sohkana", "lihkemit", "gova", "ruset")]
    model = StemGrammar.of(stem_rules([Variant(lemma, "N;Gen", stem) for lemma, stem in pairs]))
    assert best_stem(model, "vuhkoist", "N;Gen") == "vugoist"
    assert best_stem(model, "vuhkala", "N;Gen") == "vuhkala"


def test_a_context_does_not_speak_for_a_slot_that_never_makes_its_change():
    lemmas = ["kan", "pot", "sul", "mer", "tik", "lampa", "roka", "sena"]
    variants = [Variant(lemma, "N;Sg", lemma.removesuffix("a") + "u") for lemma in lemmas]
    variants += [Variant(lemma, "N;Pl", lemma.removesuffix("a") + "i") for lemma in lemmas]
    model = StemGrammar.of(stem_rules(variants))
    for lemma in ("zob", "kino", "ж"):
        assert not best_stem(model, lemma, "N;Pl").endswith("u")
        assert not best_stem(model, lemma, "N;Sg").endswith("i")


@pytest.mark.parametrize("seed", range(4))
def test_the_written_rules_decide_as_they_were_learned_and_none_is_idle(seed):
    """A language without exceptions, whose changes are drawn at random."""
    draw = random.Random(seed)
    vowel = {last: draw.choice("aiu") for last in "kptlsn"}
    weak = dict(zip(draw.sample("kpt", 2), "gv", strict=True))
    lemmas = {"".join(map(draw.choice, ["lmrs", "aeio", ["", "l"], "kptlsn"])) for _ in range(150)}
    variants = []
    for lemma in sorted(lemmas):
        last = weak.get(lemma[-1], lemma[-1]) if len(lemma) == 3 else lemma[-1]
        variants.append(Variant(lemma, "N;Par", lemma + vowel[lemma[-1]]))
        variants.append(Variant(lemma, "N;Gen", lemma[:-1] + last + vowel[lemma[-1]]))

    def wrong(grammar):
        model = StemGrammar.of(grammar)
        return [each for each in variants if best_stem(model, each.lemma, each.slot) != each.stem]

    grammar = stem_rules(variants)
    text = grammar.files["rules.txt"]
    assert wrong(grammar) == []
    assert "ZZ" not in text
    for line in re.findall("^ε -> ε .*\n", text, re.M):
        assert wrong(Grammar({**grammar.files, "rules.txt": text.replace(line, "")}))


def test_the_commonest_rule_comes_first():
    pairs = [pair.split("-") for pair in (VELARS + " рог-рога путь-пути").split()]
    rules = stem_rules([Variant(lemma, "N;Pl", stem) for lemma, stem in pairs]).files["rules.txt"]
    counts = [int(count) for count in re.findall(r"(\d+)  ;", rules)]
    assert len(counts) > 2
    assert counts[0] == max(counts)


def test_a_change_that_accompanies_others_is_secondary_when_alone_too():
    pairs = "guolli-gulii giella-gilii duoddi-dudii muorra-murii suoli-sulii bassi-basii"
    variants = [Variant(pair.split("-")[0], "N;Ill", pair.split("-")[1]) for pair in pairs.split()]
    divisions = staged(variants, frozenset("aeiou"))
    assert divisions[variants[0]] == Division(
        Edit(0, "", "i"), Edit(2, "ll", "l"), Edit(3, "o", "")
    )
    assert divisions[variants[4]] == Division(Edit(0, "", "i"), NO_CHANGE, Edit(3, "o", ""))
