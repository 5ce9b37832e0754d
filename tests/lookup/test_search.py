"""The kernel against pynini, on random machines, and on machines built to make it explode."""

import functools
import itertools
from random import Random

import pynini
import pytest

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled, Part, Source
from fstrules.compiler.machine import Builder
from fstrules.compiler.product import product
from fstrules.lookup.morphology import Morphology
from tests.lookup.machines import analyzer, factor, machine, random_arcs, write_analyzer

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
    keys = {
        "analyzer": [Part((factor(fst),))],
        "reversed": [Part((factor(pynini.reverse(fst), backwards=True),))],
        "inverted": [Part((factor(pynini.invert(fst), inverted=True),))],
        "product": [Part((factor(pynini.reverse(fst), backwards=True, group="product"),))],
    }
    write_archive(Compiled("weighed", alphabet, keys), far)
    search = Morphology(far).search
    for word, key in itertools.product(WORDS, keys):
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
    backwards = Part((factor(pynini.reverse(guess), backwards=True),))
    write_analyzer(far, alphabet, backwards, Part.listed(factor(known, start=1)))
    known.set_start(1)
    for word in WORDS:
        best = {text: (weight, True) for text, weight in by_pynini(alphabet, guess, word).items()}
        for text, weight in by_pynini(alphabet, known, word).items():
            best[text] = min((weight, False), best.get(text, (weight, False)))
        expected = ranked((text, *rest) for text, rest in best.items())
        for n in (1, 3, 300):
            assert Morphology(far).search("analyzer", word, n) == expected[:n]


@pytest.mark.parametrize("group", [None, "product"])
@pytest.mark.parametrize("seed", range(60))
def test_a_cascade_gives_what_pynini_composes(seed, group, far):
    """Each factor reads in a direction of its own, and by either side of its arcs."""
    random, alphabet, letters = Random(seed), Alphabet(), ["", "a", "a", "õ"]
    fsts = [
        machine(alphabet, *random_arcs(random, letters, letters, WEIGHTS, states=4, arcs=9))
        for _ in range(random.choice([2, 3]))
    ]
    factors = []
    for fst in fsts:
        backwards, inverted = random.random() < 0.5, random.random() < 0.3
        stored = pynini.reverse(fst) if backwards else fst.copy()
        stored = stored.invert() if inverted else stored
        factors.append(factor(stored, backwards=backwards, inverted=inverted, group=group))
    # The second part starts as the first does, and so takes over its lattices.
    parts = [Part(tuple(factors)), Part(tuple(factors[:-1]))]
    search = write_analyzer(far, alphabet, *parts).search
    expected = functools.reduce(pynini.compose, fsts) | functools.reduce(pynini.compose, fsts[:-1])
    multiplied = product(parts).to_fst()
    for word in (
        "".join(each) for size in range(4) for each in itertools.product("aõ", repeat=size)
    ):
        found = {text: weight for text, weight, _ in search("analyzer", word, 0)}
        assert found == by_pynini(alphabet, expected, word) == by_pynini(alphabet, multiplied, word)


@pytest.mark.parametrize(
    ("guess", "found"),
    [(0, ["lcg", "cg", "g"]), (1, ["l", "c", "g"]), (2, ["l", "c", ""])],
    ids=["always", "unknown", "never"],
)
def test_guess_chooses_the_parts_by_their_source(guess, found, far):
    alphabet, parts = Alphabet(), []
    for source, output in zip(Source, "lcg", strict=True):
        arcs = [(0, 1, word, output, source) for word in "xyz"[: source + 1]]
        parts.append(Part((factor(machine(alphabet, arcs, {1: 0})),), source))
    archive = write_analyzer(far, alphabet, *parts).archive
    answers = archive.use("analyzer", lambda kernel: kernel.search(list("xyz"), 0, 9, guess))
    assert ["".join(result[0] for result in results) for results, _ in answers] == found


def test_a_fallback_part_answers_only_for_what_the_others_lack(far):
    alphabet = Alphabet()
    fst = machine(alphabet, [(0, 2, "a", "x", 9), (1, 2, "a", "y", 0), (1, 2, "b", "y", 0)], {2: 0})
    parts = [Part((factor(fst, start=1),), fallback=True), Part.listed(factor(fst))]
    search = write_analyzer(far, alphabet, *parts).search
    assert search("analyzer", "a") == [("x", 9, False)]
    assert search("analyzer", "b") == [("y", 0, True)]


def outputs(morphology, word, n=0):
    return [(result.output, result.weight) for result in morphology.analyze(word, n)]


@pytest.mark.parametrize("weight", [1, 0, -1])
def test_a_cycle_that_reads_nothing_is_followed_five_times(weight, far):
    looping = analyzer(far, [(0, 0, "", "a", weight), (0, 1, "x", "b", 0)], {1: 0})
    assert outputs(looping, "x") == ranked(("a" * laps + "b", laps * weight) for laps in range(6))


def test_a_group_with_a_cycle_or_a_flag_is_searched_factor_by_factor(far):
    alphabet = Alphabet()
    looping = machine(alphabet, [(0, 0, "", "a", 1), (0, 1, "x", "b", 0)], {1: 0})
    copying = machine(alphabet, [(0, 0, "a", "a", 0), (0, 0, "b", "c", 0)], {0: 0})
    flags = [(0, 1, "@P.F.A@", "", 0), (1, 2, "y", "b", 0), (2, 3, "@R.F.A@", "", 0)]
    flagged = machine(alphabet, [*flags, (2, 3, "@D.F.A@", "a", 0)], {3: 0})
    parts = [Part((factor(f, group="g"), factor(copying, group="g"))) for f in (looping, flagged)]
    grouped = write_analyzer(far, alphabet, *parts)
    assert outputs(grouped, "x") == [("a" * laps + "c", laps) for laps in range(6)]
    assert outputs(grouped, "y") == [("c", 0)]


def test_the_best_outputs_are_found_behind_many_paths_for_the_first(far):
    """Lookup ranks only the best paths of a lattice that is spelled backwards."""
    alphabet = Alphabet()
    arcs = [(0, 0, "a", "xx", 0), (0, 1, "a", "x", 0), (1, 0, "", "x", 0), (0, 0, "a", "y", 1)]
    part = Part((factor(machine(alphabet, arcs, {0: 0}), backwards=True),))
    found = outputs(write_analyzer(far, alphabet, part), "a" * 9, 3)
    assert found == [("x" * 18, 0), ("x" * 16 + "y", 1), ("x" * 14 + "yxx", 1)]


def test_a_cycle_is_left_by_any_state_wherever_it_was_entered(far):
    arcs = [(0, 1, "", "p", 0), (0, 2, "", "q", 0), (1, 2, "", "", 1), (2, 1, "", "", 1)]
    for order in (arcs, arcs[::-1]):
        ring = analyzer(far, [*order, (1, 3, "x", "", 0)], {3: 0})
        assert outputs(ring, "x") == [("p", 0), ("q", 1)]


def test_an_empty_machine_has_no_results(far):
    assert outputs(write_analyzer(far, Alphabet(), Part((factor(pynini.Fst()),))), "a") == []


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
