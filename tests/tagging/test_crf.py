"""The kernel against a sum over every path."""

import math
from collections import Counter
from itertools import product
from random import Random

import pytest

from fstrules.tagging._crf import EDGE, Crf
from fstrules.tagging.templates import Source

TEMPLATES = [
    (Source.WORD, 0, 0, 0),
    (Source.WORD, 1, 0, 0),
    (Source.NEAREST_WORD, -1, 1, 0),
    (Source.PREVIOUS_CANDIDATE, 0, 0, 0),
]


def features(clues, path):
    for place, trait in enumerate(path):
        marked = [mark for _, mark in clues[:place] if mark]
        yield 0, clues[place][0], trait
        yield 1, clues[place + 1][0] if place + 1 < len(clues) else EDGE, trait
        yield 2, marked[-1] if marked else EDGE, trait
        if place:
            yield 3, path[place - 1], trait


def sentence(random):
    clues = [(random.choice("abc"), random.choice(["", "", "m", "n"])) for _ in range(5)]
    return clues, [random.sample("WXYZ", random.randint(1, 4)) for _ in clues]


def words_of(crf, clues, options):
    return [
        crf.word(clue, [(trait,) for trait in traits], [0.0] * len(traits), traits)
        for clue, traits in zip(clues, options, strict=True)
    ]


@pytest.mark.parametrize("seed", range(20))
def test_it_chooses_the_greatest_marginals(seed):
    random, crf = Random(seed), Crf(TEMPLATES, 1)
    keys = product(range(4), [*"abcmnWXYZ", EDGE], "WXYZ")
    weights = {key: random.uniform(-1, 1) for key in keys}
    for key, value in weights.items():
        crf.set_weight(*key, value)
    clues, options = sentence(random)
    marginals = Counter()
    for path in product(*options):
        odds = math.exp(sum(weights[key] for key in features(clues, path)))
        marginals.update(dict.fromkeys(enumerate(path), odds))
    expected = [
        traits.index(max(traits, key=lambda trait: marginals[place, trait]))
        for place, traits in enumerate(options)
    ]
    assert crf.choose(words_of(crf, clues, options)) == expected


def test_a_lemma_wins_by_the_sum_of_its_candidates():
    crf = Crf(TEMPLATES, 1)
    word = crf.word(("a", ""), [("X",), ("Y",), ("Z",)], [0.5, 0.0, 0.1], ["one", "two", "two"])
    assert crf.choose([word]) == [2]


@pytest.mark.parametrize("seed", range(5))
def test_it_learns_the_right_path(seed):
    random, crf = Random(seed), Crf(TEMPLATES, 1)
    crf.start_learning(0.5, 0.0)
    _, options = sentence(random)
    clues = [(letter, "") for letter in "abcde"]
    right = [random.randrange(len(traits)) for traits in options]
    for _ in range(30):
        crf.learn(words_of(crf, clues, options), [(place,) for place in right])
    again = Crf(TEMPLATES, 1)
    for weight in crf.weights():
        again.set_weight(*weight)
    assert again.choose(words_of(again, clues, options)) == right
