import math

import pytest

from fstrules.weighing.choices import Candidate, Choice, Choices, Prior

NOUN, VERB = ("+N",), ("+V",)


def tee(count, allowed, noun_weight=0.0):
    pairs = [(noun_weight, NOUN), (0.0, VERB)]
    return Choice(count, [Candidate(weight, [tag], tag in allowed) for weight, tag in pairs])


@pytest.mark.parametrize("noun_weight", [0.0, 5.0])
def test_fitting_gives_the_corpus_its_odds_whatever_the_analyser_thought(noun_weight):
    choices = Choices([tee(900, [NOUN], noun_weight), tee(100, [VERB], noun_weight)])
    weights = choices.fitted({}, lambda pattern: Prior(variance=100))
    assert weights[VERB] - weights[NOUN] - noun_weight == pytest.approx(math.log(9), abs=0.1)


def test_fitting_keeps_within_the_bounds():
    weights = Choices([tee(1000, [NOUN])]).fitted({}, lambda pattern: Prior(100, least=0, most=2))
    assert weights == {NOUN: 0, VERB: 2}


def test_allowed_candidates_share_a_count_by_their_probabilities():
    choices = Choices([tee(8, [NOUN, VERB]), tee(2, [VERB])])
    assert choices.frequencies({VERB: math.log(3)}) == pytest.approx({NOUN: 6, VERB: 4})
    assert choices.frequencies({}, most=1) == pytest.approx({NOUN: 0.5, VERB: 1.5})
