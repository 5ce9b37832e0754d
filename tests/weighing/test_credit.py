from typing import NamedTuple

from fstrules.formats.corpus import CorpusToken
from fstrules.weighing.credit import best_agreeing


class Reading(NamedTuple):
    lemma: str
    tags: tuple
    weight: float = 0.0
    guessed: bool = False


FIRE, CAME = Reading("tuli", ("N", "Sg", "Nom")), Reading("tulla", ("V", "Prt", "Sg3"))


def test_the_lemma_counts_before_the_tags():
    assert best_agreeing(CorpusToken("tuli", "tulla", "NOUN"), [FIRE, CAME]) == [CAME]
    assert best_agreeing(CorpusToken("tuli", None, "NOUN"), [FIRE, CAME]) == [FIRE]
    assert best_agreeing(CorpusToken("tuli"), [FIRE, CAME]) == [FIRE, CAME]


def test_a_compound_is_matched_whatever_its_marks_or_else_by_its_last_part():
    father, udder = Reading("isä#isä", ("N",)), Reading("isä#nisä", ("N",))
    assert best_agreeing(CorpusToken("isänisä", "isä_isä"), [udder, father]) == [father]
    assert best_agreeing(CorpusToken("isänisä", "isäin#isä"), [udder, father]) == [father]


def test_a_guess_with_another_lemma_gets_nothing():
    token = CorpusToken("tuli", "tule-", "VERB")
    assert best_agreeing(token, [FIRE, CAME]) == [CAME]
    assert best_agreeing(token, [CAME._replace(guessed=True)]) == []


def test_a_far_guess_does_not_take_a_listed_words_tokens():
    listed, guess = Reading("oma", ("Pron",), 5.0), Reading("oma", ("A",), 25.0, guessed=True)
    token = CorpusToken("oma", "oma", "ADJ")
    assert best_agreeing(token, [listed, guess]) == [listed]
    near = guess._replace(weight=7.0)
    assert best_agreeing(token, [listed, near]) == [near]
