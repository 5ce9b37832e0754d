"""The transducers of spelling rules, against the plain interpreter and foma."""

import random

import pynini
import pytest

from fstrules.compiler.spelling.cascade import MARK_CODES, MAX_FACTOR_STATES, Cascade
from fstrules.compiler.spelling.rewrite import fits_cdrewrite
from fstrules.compiler.spelling.sigma import string
from fstrules.formats.errors import FstrulesError
from tests import spelling_cascades as cascades
from tests.spelling_cascades import interpreted, rules_of, transduced


def random_cases(seed, count, for_foma=False):
    generator = random.Random(seed)
    for _ in range(count):
        texts = cascades.random_cascade(generator, for_foma)
        words = [cascades.random_word(generator) for _ in range(8)]
        yield texts, rules_of("\n".join(text.ours for text in texts)), words


def test_random_cascades_have_the_interpreters_outputs_and_weights():
    constructions = set()
    for texts, rules, words in random_cases(1, 60):
        cascade = Cascade(rules)
        constructions.update(map(fits_cdrewrite, rules))
        for word in words:
            expected = pytest.approx(interpreted(rules, word), abs=1e-3)
            assert transduced(cascade, word) == expected, (texts, word)
    assert constructions == {True, False}


def test_random_cascades_have_fomas_outputs(require_tool, tmp_path):
    require_tool("foma")
    for texts, rules, words in random_cases(2, 25, for_foma=True):
        cascade = Cascade(rules)
        ours = [set(transduced(cascade, word)) for word in words]
        assert ours == cascades.by_foma(texts, words, tmp_path), (texts, words)


@pytest.mark.parametrize(
    "rule",
    [
        "aa -> k 20%",
        "C1 -> ε / C1 _",
        "ε -> W1 / W1 C* _ #",
        "W1 -> W2 / W2 C* _ 30%",
        "C C* -> ε / W _ #",
        "ε -> a",
        "aaaaaaaaaa -> (k|t)",
    ],
)
def test_rules_at_the_edge_of_what_cdrewrite_can_do(rule):
    rules = rules_of(rule)
    cascade = Cascade(rules)
    for word in ["", "aaa", "kkktt", "akesst", "ekakata", "a" * 11]:
        assert transduced(cascade, word) == pytest.approx(interpreted(rules, word), abs=1e-3)


def test_a_long_cascade_is_several_small_factors():
    pairs = ["ak", "ks", "st", "te"]
    cascade = Cascade(rules_of("\n".join(f"{a} -> {b} / {b} Z Z _ Z {a}" for a, b in pairs)))
    assert len(cascade.factors) > 1
    assert max(len(factor.finals) for factor in cascade.factors) <= MAX_FACTOR_STATES
    assert transduced(cascade, "keeaeas>") == {"keekeas": 0.0}


def test_a_deletion_is_undone_three_times_in_a_guess_and_any_number_otherwise():
    cascade = Cascade(rules_of("k -> ε / _ a?"))
    assert transduced(cascade, "kkkakk") == {"a": 0.0}
    [factor] = cascade.bounded_factors()
    lattice = pynini.compose(factor.to_fst(), string(b"a", b"a"))
    lattice.relabel_pairs(ipairs=[(mark, 0) for mark in MARK_CODES]).project("input")
    sources = set(lattice.optimize().paths().istrings())
    assert sources == {"k" * m + "a" + "k" * n for m in range(4) for n in range(4 - m)}


def test_a_deletion_that_its_context_bounds_is_left_alone():
    cascade = Cascade(rules_of("a -> ε / k _ k\n> -> ε"))
    assert cascade.bounded_factors() is cascade.factors


@pytest.mark.parametrize(
    "context", ["k" + "Z" * 30 + " _", "_" + "Z" * 30 + "k", "kZZZZZZZ_ZZZZZZZk"]
)
def test_a_context_with_too_many_states_is_refused(context):
    with pytest.raises(FstrulesError, match=r"rules.txt:2: .* limit of [0-9,]+ states"):
        Cascade(rules_of(f"a -> e / {context}"))
