import pytest

from fstrules.weighing.tagset import agreement


@pytest.mark.parametrize(
    ("upos", "features", "right", "wrong"),
    [
        ("NOUN", "Case=Gen Number=Sing", "N Sg Gen", ["N Sg Par", "N Pl Gen", "A Sg Gen"]),
        ("NOUN", "Case=Ine Number=Plur", "<n> <pl> <ine>", ["<n> <pl> <ins>", "<n> <sg> <ine>"]),
        (
            "VERB",
            "Number=Sing Person=3 Tense=Past",
            "+V +Prt +Sg3",
            ["+V +Prs +Sg3", "+V +Prt +Sg1"],
        ),
        ("AUX", "Mood=Ind", "[UPOS=AUX] [MOOD=INDV]", ["[UPOS=VERB] [MOOD=INDV]", "[UPOS=AUX]"]),
        ("ADJ", "Case=Par", "A Sg Par", ["A Sg Par Foc", "V Pcp Sg Par"]),
        ("VERB", "Connegative=Yes Tense=Pres", "V Prs ConNeg", ["V Prs Sg2"]),
    ],
)
def test_the_right_tags_agree_best(upos, features, right, wrong):
    scores = [agreement(tags.split(), upos, features.split()) for tags in (right, *wrong)]
    assert scores[0] > max(scores[1:])
