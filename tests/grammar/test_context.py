"""The notation that all sections share: long class names, long sounds and alternatives."""

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import read_sounds
from fstrules.grammar.spelling.interpreter import show_marks
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar

SOUNDS = "W = Back e i\nBack = a o\nC = Hiss Q h l\nQ = k t\nHiss = s ch sh\n"


def model(version=2, sounds=SOUNDS, **files):
    files = {f"{name}.txt": text for name, text in files.items()}
    return StemGrammar.of(
        Grammar({"grammar.toml": f"format = {version}", "sounds.txt": sounds, **files})
    )


def best(grammar, stem):
    return ranked(Paradigm(grammar, stem).words("N;Gen"))[0].text


@pytest.mark.parametrize(
    ("rule", "stem", "variant"),
    [
        ("ε -> e / {Hiss} _ #", "kach", "kache"),
        ("ε -> e / {Hiss} _ #", "kah", "kah"),
        ("ε -> e / #CWC _ #", "shach", "shache"),
        ("ε -> a / C _ #\nε -> e / {Hiss} _ #", "kach", "kache"),
        ("{Hiss} -> t", "kach", "kat"),
        ("{Hiss}1 -> {Hiss}1a{Hiss}1", "kach", "kachach"),
        ("ε -> e / {Hiss}1a{Hiss}2 _ #", "chach", "chach"),
        ("ε -> e / (#|l)at? _ #", "at", "ate"),
        ("ε -> e / (#|l)at? _ #", "kat", "kat"),
        ("a -> e / _ Q*#", "aktk", "ektk"),
        ("ε -> a harmony=Back", "koti", "koti"),
        ("ε -> a harmony={Back}", "kot", "kota"),
    ],
)
def test_a_stage_takes_long_names_long_sounds_and_alternatives(rule, stem, variant):
    assert best(model(rules=f"[end N;Gen]\n{rule}"), stem) == variant


def test_in_format_1_a_question_mark_is_a_letter():
    rules = "[end N;Gen]\nε -> e / a? _ #"
    old, new = model(1, "W = a", rules=rules), model(2, "W = a", rules=rules)
    assert [best(old, "ka?"), best(old, "ka"), best(new, "ka")] == ["ka?e", "ka", "kae"]


@pytest.mark.parametrize(
    ("sounds", "rules"),
    [
        ("Vowel = a", "[end N;Gen]\nε -> e"),
        ("W = a ai", "[end N;Gen]\nε -> e"),
        ("W = a", "[end N;Gen]\nε -> e / (a|e) _"),
        ("W = a", "[spelling]\na -> e"),
    ],
)
def test_format_1_names_the_version_that_new_notation_needs(sounds, rules):
    with pytest.raises(FstrulesError, match="'format = 2' in grammar"):
        model(1, sounds, rules=rules)


def test_sounds_are_written_as_they_are_read():
    sounds = read_sounds(SOUNDS, "")
    assert read_sounds(sounds.text(), "") == sounds
    assert sounds.members("C") == {"s", "ch", "sh", "k", "t", "h", "l"}
    assert sounds.lineage("a") == ("Z", "W")


TABLES = """\
[ending Pl]
i -> eid
ε -> t / a _ #
[prefix Ge]
ε -> ge
ε -> ε / # _ l
"""


@pytest.mark.parametrize(
    ("recipe", "stem", "marked"),
    [
        ("un + lemma + s + ε + ki", "kat", "un<kat>s>ki"),
        ("lemma + {Pl}", "kati", "kat>eid"),
        ("lemma + {Pl}", "kat", "kat"),
        ("lemma + l + a + {Pl}", "kat", "kat>l>a>t"),
        ("lemma + li + {Pl}", "kat", "kat>l>eid"),
        ("{Ge} + a + lemma", "kat", "ge<a<kat"),
        ("{Ge} + lemma + t", "lak", "lak>t"),
    ],
)
def test_where_the_marks_stand(recipe, stem, marked):
    grammar = model(rules="[spelling]\nx -> y", endings=f"[words N]\nGen = {recipe}\n{TABLES}")
    [form] = Paradigm(grammar, stem).forms("N;Gen")
    assert show_marks(form.marked_text) == marked
