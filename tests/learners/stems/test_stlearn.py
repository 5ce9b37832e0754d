import random
from pathlib import Path

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import read_sounds
from fstrules.grammar.stems.decision_list import read_decision_list
from fstrules.learners.stems.changes import grade_change
from fstrules.learners.stems.distribution import Distribution
from fstrules.learners.stems.examples import TaggedExample, read_examples
from fstrules.learners.stems.recognition_files import recognition_files
from fstrules.learners.stems.stlearn import STLearn, learn_decision_list

ESTONIAN = Grammar.read(Path(__file__).parents[3] / "grammars" / "et")
SOUNDS = ESTONIAN.sounds()
DISTRIBUTION = Distribution(ESTONIAN.lines("distribution.txt"), SOUNDS)


def examples(text):
    lines = Grammar({"examples.tsv": text.replace(", ", "\n")}).lines("examples.tsv")
    return read_examples(lines, DISTRIBUTION)


def description(text, kind, sounds=SOUNDS):
    found = STLearn(examples(text), sounds).describe(kind)
    return {str(pattern): sorted(map(str, cover)) for pattern, cover in found.items()}


def test_figure_5():
    positive = "viske vise 1, lagi lae 1, käsi käe 1, raag rao 1, paas pae 1"
    negative = "aabe aape 3, armsa armas 7, aetud aetu 7, sipelgas sipelga 7"
    assert description(f"{positive}, {negative}", 1) == {
        "(Q) : (W)": ["lagi-lae", "viske-vise"],
        "W(M) : W(W)": ["käsi-käe"],
        "WW(H) : WW(#)": ["paas-pae", "raag-rao"],
    }


def test_the_right_extension_wins_by_cover():
    text = "varre vars 6, tonne tonse 7"
    assert list(description(text, 6)) == ["(L1L1)W : (L1M)#"]


def test_indices_tell_a_long_stop_from_a_cluster():
    text = "abi appi 5, kabi kapja 3"
    assert list(description(text, 5)) == ["(Q1W) : (Q2Q2)"]
    assert list(description(text, 3)) == ["(Q1) : (Q2)"]


def test_complements_merge_up_the_hierarchy():
    assert list(description("sepp sepa 4, kauss kausi 4", 4)) == ["(H1H1) : (H1W)"]
    assert list(description("sepp sepa 4, kauss kausi 4, linn lina 4", 4)) == ["(C1C1) : (C1W)"]
    assert len(description("sepp sepa 4, linn lina 4", 4)) == 2


def test_no_merge_takes_in_a_counterexample_of_a_third_subclass():
    sounds = read_sounds("W = a e i\nC = Q M L\nQ = g\nM = s\nL = l m", "")
    assert list(description("lagi lai 1, lasi lai 1", 1, sounds)) == ["(C) : (W)"]
    assert len(description("lagi lai 1, lasi lai 1, lami lai 7", 1, sounds)) == 2


def test_examples_by_letter_are_told_apart_within_a_class():
    assert list(description("[by letter], katu kadu 3, kadu katu 7", 3)) == ["(t) : (d)"]


@pytest.mark.parametrize("rival", ["lagi lae 7", "madu mao 7"])
def test_contradictions_are_reported_and_the_rest_is_learned(rival):
    warnings = []
    given = examples(f"lagi lae 1, {rival}, sepp sepa 4")
    learned = learn_decision_list(given, SOUNDS, warnings.append)
    [warning] = warnings
    assert warning.startswith("examples.tsv:1: lagi-lae (class 1) contradicts")
    assert "(class 7, line 2)" in warning
    assert [clause.kind for clause in learned.clauses] == [4]


@pytest.mark.parametrize("seed", range(20))
def test_random_tags_are_either_learned_or_reported(seed):
    chance = random.Random(seed)
    given = []
    for _ in range(60):
        start, *ends = ("".join(chance.choices("aiktsl-(", k=chance.randint(1, 3))) for _ in "123")
        site, kind = DISTRIBUTION.site(start + ends[0], start + ends[1]), chance.randint(1, 7)
        if ends[0] != ends[1] and (kind == 7 or grade_change(site, kind)):
            given.append(TaggedExample(site, kind, by_letter=seed % 2 == 1))
    learner = STLearn(given, SOUNDS)
    for kind in range(1, 7):
        learner.describe(kind)
    reported = {example for example, _ in learner.contradictions}
    text = learn_decision_list(given, SOUNDS, lambda message: None).text()
    learned = read_decision_list(Grammar({"list": text}).lines("list"), SOUNDS)
    for example in given:
        assert learned.classify(example.site) == (7 if example in reported else example.kind)


def test_the_built_in_list_is_what_its_examples_give():
    learned = recognition_files(ESTONIAN, SOUNDS, [], pytest.fail)
    assert learned == {name: ESTONIAN.files[name] for name in learned}
    assert set(learned) == {"examples.tsv", "decision-list.txt", "distribution.txt"}


def test_the_built_in_examples_cover_the_sounds_of_each_class():
    changing = {kind: set() for kind in range(1, 7)}
    for example in read_examples(ESTONIAN.lines("examples.tsv"), DISTRIBUTION):
        if change := grade_change(example.site, example.kind):
            changing[example.kind].update(change.source + change.target)
    expected = ["bdgkpts", "bdgkts", "bdgkptjv", "kptsšf", "bdgkptsšfhjlmnrv", "bdslmnr"]
    for kind, letters in enumerate(expected, 1):
        assert changing[kind] >= set(letters)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sepp sepa", "expected a stem"),
        ("sepp sepa 8", "from 1 to 7"),
        ("sepp sepp 4", "no change"),
        ("kala kalad 1", "too few letters"),
        ("[nouns], sepp sepa 4", "only header"),
    ],
)
def test_a_bad_example_is_refused_with_its_line(line, cause):
    with pytest.raises(FstrulesError, match=f"examples.tsv:2: .*{cause}"):
        examples(f"lagi lae 1, {line}")
