import math

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Morpheme, Segmentation, read_analysis, write_analysis
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.classes import find_inflections, join_ambiguous, unpack_ambiguous
from fstrules.grammar.memory.describe import rule_rows, trace
from fstrules.grammar.memory.lexicon import POOL, WORD_EDGE, read_lexicon
from fstrules.grammar.memory.rules import read_rules
from fstrules.learners.memory.learner import learn_from
from tests.segmented_words import WORDS

WRITTEN = Grammar.create(
    "memory",
    {
        "rules.txt": "[letters]\ne -> e 9\ne -> +e / _ n# 5\ne -> e / oo _ 3\nz -> s / _ en\n",
        "morphemes.txt": "[morphemes]\nhuis/N 2\nen/m 5\n[pairs]\nhuis/N en/m 2\nmuis/N en/m 1\n",
        "words.tsv": "ogen\toog @@en\tN m\n",
    },
)


def test_the_longest_context_decides_and_then_the_left_one():
    rules = read_rules(WRITTEN)
    assert rules.context_at("ten", 1) == ("", "e", "n\n")
    assert rules.context_at("tent", 1) == ("", "e", "")
    assert rules.context_at("ooen", 2) == ("oo", "e", "")


def test_a_rule_without_a_count_is_certain():
    rules = read_rules(WRITTEN)
    assert rules.ticks(rules.context_at("zen", 0)) == {"s": 0}
    assert rules.ticks(rules.context_at("zon", 0)) == {"z": 0}


def test_the_units_after_any_morpheme_share_all_probability():
    lexicon = read_lexicon(learn_from(WORDS, 5))
    for history in (WORD_EDGE, Morpheme("slag", "N"), Morpheme("", "N"), Morpheme("", "X"), None):
        assert sum(math.exp(-lexicon.cost(history, u)) for u in lexicon.units) == pytest.approx(1)


def test_the_pairs_of_a_morpheme_that_is_not_listed_count_for_nothing():
    lexicon = read_lexicon(WRITTEN)
    assert set(lexicon.units) == {("huis", "N"), ("en", "m"), POOL, WORD_EDGE}
    assert len(lexicon.pairs) == 1


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("rules.txt", "[grade]\na -> b", "stand under"),
        ("rules.txt", "[letters]\nε -> +", "for one letter"),
        ("rules.txt", "[letters]\na -> b / W _", "no sound classes"),
        ("rules.txt", "[letters]\na -> b / a# _", "outer end"),
        ("rules.txt", "[letters]\na -> b / + _", "letters only"),
        ("rules.txt", "[letters]\na -> b / _ abcdefghijk", "over the limit"),
        ("morphemes.txt", "[morphemes]\n* 3", "one morpheme"),
        ("morphemes.txt", "[pairs]\nhuis 3", "two morphemes"),
        ("morphemes.txt", "[morphemes]\n/N 3", "expected a morpheme"),
        ("words.tsv", "ogen\toog @@en\tN m\nlagen\tlaag @@en\tN", "one class for each"),
    ],
)
def test_faults_are_named_by_line(name, text, message):
    with pytest.raises(FstrulesError, match=f"{name}:2: .*{message}"):
        rule_rows(Grammar.create("memory", {name: text}))


def test_a_trace_names_the_lines_behind_an_analysis():
    steps = trace(WRITTEN, "huizen", "huis[N]+en[m]")
    assert [(step.rule, step.result, str(step.place)) for step in steps] == [
        ("z -> s / _ en", "huisen", "rules.txt:5"),
        ("e -> +e / _ n#", "huis+en", "rules.txt:3"),
        ("huis/N", "huis[N]", "morphemes.txt:2"),
        ("en/m", "huis[N]+en[m]", "morphemes.txt:3"),
        ("huis/N en/m", "huis[N]+en[m]", "morphemes.txt:5"),
    ]
    assert [str(step.place) for step in trace(WRITTEN, "ogen", "oog[N]+en[m]")] == ["words.tsv:1"]


def test_the_report_lists_rules_and_morphemes():
    rows = {row.rule: row for row in rule_rows(WRITTEN)}
    assert len(rows) == 6
    assert rows["e -> +e / _ n#"].count == 5
    assert rows["en/m"].cost < rows["huis/N"].cost


def test_ambiguous_classes_are_joined_and_unpacked():
    readings = ["bak[V]+en[i]", "bak[N]+en[m]"]
    joined = join_ambiguous(Segmentation("bakken", read_analysis(text)) for text in readings)
    assert joined == WORDS[-1:]
    unpacked = {
        write_analysis(e.analysis): n for e, n in unpack_ambiguous(WORDS) if e.word == "bakken"
    }
    assert unpacked == dict.fromkeys(readings, 0.5)


def test_inflections_are_told_from_stems_and_derivational_affixes():
    assert find_inflections(WORDS) == ["i", "m"]
