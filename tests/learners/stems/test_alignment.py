import pytest

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import read_sounds
from fstrules.learners.stems.recognition import Recogniser
from fstrules.learners.stems.recognition_files import recognition_files

LATIN = "W = a e i o u y ä ö\nC = b d f g h j k l m n p r s t v w z\n"
CYRILLIC = "W = а е и о у\nC = б в г д з к л м н п р с т ц ч\n"


def pairs(text):
    return [tuple(pair.split("-")) for pair in text.split()]


def learned(sounds, text):
    files = recognition_files(None, read_sounds(sounds, ""), pairs(text), pytest.fail)
    return Grammar({**files, "sounds.txt": sounds})


def changes(grammar, pair):
    rule_set = Recogniser.of(grammar).explain(*pair.split("-"))
    return rule_set and [f"{change.source}>{change.target}" for change in rule_set.changes]


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        ("katu-kadulla", [">lla", "t>d"]),
        ("ranta-rannan", [">n", "nt>nn"]),
        ("kukka-kukissa", ["a>issa", "kk>k"]),
        ("talo-talossa", [">ssa"]),
        ("lopen-liep", ["en>", "o>ie"]),
        ("kopen-koopt", ["en>t", "o>oo"]),
        ("kijken-keek", ["en>", "ij>ee"]),
        ("dik-dikke", [">e", "k>kk"]),
        ("werken-gewerkt", None),
    ],
)
def test_one_pair_alone(pair, expected):
    assert changes(Grammar({"sounds.txt": LATIN}), pair) == expected
    assert changes(learned(LATIN, pair), pair) == expected


def test_letters_shared_by_chance_belong_to_the_ending():
    verbs = "sanoa-sanovat puhua-puhuvat asua-asuvat istua-istuvat katsoa-katsovat"
    assert changes(learned(LATIN, verbs), "sanoa-sanovat") == ["a>vat"]


def test_a_change_seen_in_many_stems_needs_no_shared_letters():
    nouns = "katu-kadun koti-kodin pato-padon pöytä-pöydän pata-padoissa"
    assert changes(learned(LATIN, nouns), "pata-padoissa") == ["a>oissa", "t>d"]


def test_another_script_and_unseen_pairs():
    grammar = learned(CYRILLIC, "замок-замка посол-посла стол-стола дом-дома")
    assert changes(grammar, "конец-конца") == [">а", "е>"]
    assert changes(grammar, "нос-носа") == [">а"]


def test_the_written_examples_give_the_same_list_again():
    words = [("ota (se)", "oda (se)n"), ("A:t;u", "A:d;un"), ("ka#u", "ka:un"), ("[ata", "[atan")]
    sounds = read_sounds(LATIN, "")
    files = recognition_files(None, sounds, words, pytest.fail)
    assert recognition_files(Grammar(files), sounds, [], pytest.fail) == files
    recogniser = Recogniser.of(Grammar({**files, "sounds.txt": LATIN}))
    assert [len(recogniser.explain(*pair).changes) for pair in words] == [2, 2, 2, 1]


def test_a_written_list_without_examples_is_kept():
    seed = Grammar({"decision-list.txt": "[class 1]\n(C) : (W)\n"})
    assert recognition_files(seed, read_sounds(LATIN, ""), pairs("a-b"), pytest.fail) == seed.files
