"""The kernel against pynini, on random machines, and on machines built to make it explode."""

import itertools
from random import Random

import pynini
import pytest

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.machine import Builder
from fstrules.lookup.morphology import Morphology
from tests.lookup.machines import analyzer, machine, random_arcs

WORDS = ["".join(word) for size in range(4) for word in itertools.product("aõ", repeat=size)]
# Few weights make many ties, and the symbols spell some texts in several ways.
INPUTS, OUTPUTS = ["", "a", "õ"], ["", "", "a", "b", "𐍈", "+N", "ab", "+"]
WEIGHTS = [0, 0, 0.5, 1, -0.25]


def by_pynini(alphabet, fst, word):
    """The least weight of each output."""
    spelled = Builder()
    spelled.final(spelled.path(0, alphabet.spell(word), alphabet.spell(word)))
    names = {0: ""} | {label: name for name, label in alphabet.labels.items()}
    paths, best = pynini.compose(spelled.fst(), fst).paths(), {}
    while not paths.done():
        text = "".join(names[label] for label in paths.olabels())
        best[text] = min(float(paths.weight()), best.get(text, float("inf")))
        paths.next()
    return best


def ranked(results):
    return sorted(results, key=lambda result: (result[1], result[0]))


@pytest.mark.parametrize("seed", range(40))
def test_results_are_pyninis_in_order_of_weight_and_text(seed, far):
    alphabet = Alphabet()
    fst = machine(alphabet, *random_arcs(Random(seed), INPUTS, OUTPUTS, WEIGHTS))
    machines = {"analyzer": fst, "reversed": pynini.reverse(fst)}
    parts = {"reversed": [Part("reversed", backwards=True)]}
    write_archive(Compiled("weighed", alphabet, machines, parts), far)
    search = Morphology(far).search
    for word, key in itertools.product(WORDS, machines):
        expected = ranked((*pair, True) for pair in by_pynini(alphabet, fst, word).items())
        for n in (1, 2, 5, 300):
            assert search(key, word, n) == expected[:n]
        near = [result for result in expected if result[1] <= expected[0][1] + 0.5]
        assert search(key, word, 300, 0.5) == near[:300]


@pytest.mark.parametrize("seed", range(40))
def test_parts_merge_and_a_result_is_guessed_if_only_a_guess_has_its_weight(seed, far):
    random, alphabet = Random(seed), Alphabet()
    known, guess = (
        machine(alphabet, *random_arcs(random, INPUTS, ["", "a", "b", "+N"], WEIGHTS, arcs=16))
        for _ in range(2)
    )
    machines = {"analyzer": known, "guess": pynini.reverse(guess)}
    parts = [Part("guess", backwards=True), Part("analyzer", start=1, guessed=False)]
    write_archive(Compiled("stems", alphabet, machines, {"analyzer": parts}), far)
    known.set_start(1)
    for word in WORDS:
        best = {text: (weight, True) for text, weight in by_pynini(alphabet, guess, word).items()}
        for text, weight in by_pynini(alphabet, known, word).items():
            best[text] = min((weight, False), best.get(text, (weight, False)))
        expected = ranked((text, *rest) for text, rest in best.items())
        for n in (1, 3, 300):
            assert Morphology(far).search("analyzer", word, n) == expected[:n]


@pytest.mark.parametrize("seed", range(4))
def test_what_is_learned_from_dead_ends_loses_no_result_of_a_later_word(seed, far):
    """Three states with many arcs, joined by strings that fail early, late or not at all."""
    random, alphabet, arcs, last = Random(seed), Alphabet(), [], 3
    for hub, number in itertools.product(range(3), range(30)):
        state = hub
        for upper in ["", *random.choices("aaõõ", k=random.randrange(1, 7))][random.randrange(2) :]:
            last += 1
            arcs.append((state, last, upper, "", 0))
            state = last
        arcs.append((state, random.randrange(hub + 1, 4), "", f"<{number}>", random.randrange(9)))
    fst = machine(alphabet, arcs, {3: 0})
    write_archive(Compiled("weighed", alphabet, {"analyzer": fst}), far)
    words = ["".join(word) for size in range(8) for word in itertools.product("aõ", repeat=size)]
    expected, search = (
        {word: by_pynini(alphabet, fst, word) for word in words},
        Morphology(far).search,
    )
    for word in random.choices(words, k=800):
        assert {text: weight for text, weight, _ in search("analyzer", word, 0)} == expected[word]


def test_a_fallback_part_answers_only_for_what_the_others_lack(far):
    alphabet = Alphabet()
    arcs = [(0, 2, "a", "x", 9), (1, 2, "a", "y", 0), (1, 2, "b", "y", 0)]
    parts = [Part("analyzer", start=1, fallback=True), Part("analyzer", guessed=False)]
    machines = {"analyzer": machine(alphabet, arcs, {2: 0})}
    write_archive(Compiled("weighed", alphabet, machines, {"analyzer": parts}), far)
    assert Morphology(far).search("analyzer", "a") == [("x", 9, False)]
    assert Morphology(far).search("analyzer", "b") == [("y", 0, True)]


def outputs(morphology, word, n=0):
    return [(result.output, result.weight) for result in morphology.analyze(word, n)]


@pytest.mark.parametrize("weight", [1, 0, -1])
def test_a_cycle_that_reads_nothing_is_followed_five_times(weight, far):
    looping = analyzer(far, [(0, 0, "", "a", weight), (0, 1, "x", "b", 0)], {1: 0})
    assert outputs(looping, "x") == ranked(("a" * laps + "b", laps * weight) for laps in range(6))


def test_a_cycle_is_left_by_any_state_wherever_it_was_entered(far):
    arcs = [(0, 1, "", "p", 0), (0, 2, "", "q", 0), (1, 2, "", "", 1), (2, 1, "", "", 1)]
    for order in (arcs, arcs[::-1]):
        ring = analyzer(far, [*order, (1, 3, "x", "", 0)], {3: 0})
        assert outputs(ring, "x") == [("p", 0), ("q", 1)]


def test_an_empty_machine_has_no_results(far):
    write_archive(Compiled("weighed", Alphabet(), {"analyzer": pynini.Fst()}), far)
    assert outputs(Morphology(far), "a") == []


def test_weights_beyond_use_do_no_harm(far):
    arcs = [(0, 1, "a", "x", 2.0**100), (0, 1, "a", "y", float("inf")), (0, 1, "a", "z", -1e-9)]
    assert outputs(analyzer(far, arcs, {1: 0}), "a") == [("z", 0), ("x", 2.0**100)]


@pytest.fixture
def ambiguous(far):
    """Each letter has two readings of equal weight, and each reading two paths."""
    halves = [(0, 1, "a", "", 0), (1, 0, "", "x", 1), (1, 0, "", "y", 1)]
    return analyzer(far, [(0, 0, "a", "y", 1), (0, 0, "a", "x", 1), *halves], {0: 0})


def test_two_to_the_thousand_ties_give_the_first_by_text(ambiguous):
    endings = ["xx", "xy", "yx"]
    assert outputs(ambiguous, "a" * 1000, 3) == [("x" * 998 + end, 1000) for end in endings]


def test_all_results_end_at_the_cap_with_a_warning(ambiguous):
    assert len(outputs(ambiguous, "a" * 13)) == 2**13
    with pytest.warns(RuntimeWarning, match="more results than the limit of 10,000"):
        assert len(outputs(ambiguous, "a" * 50)) == 10_000


def test_a_word_over_the_limit_gets_a_warning_and_the_rest_their_results(ambiguous):
    with pytest.warns(RuntimeWarning, match="over the limit of 10,000 letters"):
        found = list(ambiguous.analyze_many(["a" * 10_000, "a" * 10_001, "a"], n=1))
    assert list(map(len, found)) == [1, 0, 1]


def test_flags_that_multiply_states_meet_the_limit_of_steps(far):
    flags = [(n, n + 1, f"@P.F{n}.{value}@", "", 0) for n in range(40) for value in "AB"]
    tests = [(n + 40, n + 41, f"@R.F{n}.A@", "", 0) for n in range(40)]
    hard = analyzer(far, [*flags, *tests, (80, 81, "a", "a", 0), (0, 81, "b", "b", 0)], {81: 0})
    with pytest.warns(RuntimeWarning, match="over the limit of search steps"):
        assert outputs(hard, "a") == []
    assert outputs(hard, "b") == [("b", 0)]
