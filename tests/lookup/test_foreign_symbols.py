"""Flag diacritics, wildcards and long input symbols, against HFST's own lookup."""

import itertools
import subprocess
from random import Random

import pytest

from fstrules.formats.symbols import IDENTITY_NAME, UNKNOWN_NAME
from tests.lookup.machines import analyzer, random_arcs

FLAGS = [f"@{kind}.{name}.{value}@" for kind in "PNRDU" for name in "FG" for value in "AB"]
FLAGS += [f"@{kind}.{name}@" for kind in "RDC" for name in "FG"]


@pytest.fixture
def compare(require_tool, tmp_path, far):
    """Check that both give the same, and return how many results that was."""
    require_tool("hfst-lookup")

    def run(arcs, finals, words):
        rows = [(a, b, up or "@0@", down or "@0@", w) for a, b, up, down, w in sorted(arcs)]
        text = "".join("\t".join(map(str, row)) + "\n" for row in [*rows, *finals.items()])
        binary = tmp_path / "test.hfstol"
        subprocess.run(["hfst-txt2fst", "-f", "olw", "-o", binary], input=text.encode(), check=True)
        lookup = ["hfst-lookup", "-q", binary]
        printed = subprocess.check_output(lookup, input="\n".join(words) + "\n", encoding="utf-8")
        expected = {}
        for word, output, weight in (line.split("\t") for line in printed.splitlines() if line):
            if weight != "inf":
                expected[word, output] = min(float(weight), expected.get((word, output), 1e9))
        ours = analyzer(far, arcs, finals)
        found = {(w, r.output): r.weight for w in words for r in ours.analyze(w, 0)}
        assert found == expected
        return len(found)

    return run


def test_every_three_flags_in_a_row_pass_or_block_as_in_hfst(compare):
    flags = [flag for flag in FLAGS if ".F" in flag]
    arcs = []
    for place, (number, flag) in itertools.product(range(3), enumerate(flags)):
        middle = 4 + place * len(flags) + number
        arcs += [(place, middle, flag, flag, 0), (middle, place + 1, "a", chr(97 + number), 0)]
    assert 0 < compare(arcs, {3: 0}, ["aaa"]) < len(flags) ** 3


def test_random_machines_with_flags_agree_with_hfst(compare):
    words = ["".join(word) for size in (1, 2) for word in itertools.product("ab", repeat=size)]
    results = 0
    for seed in range(15):
        inputs = [*FLAGS, *["", "a", "b"] * 4]
        arcs, finals = random_arcs(Random(seed), inputs, ["", "x", "+Y"], [0, 0.5, 2], arcs=28)
        results += compare([(0, 1, "a", "a", 0), *arcs], finals, words)
    assert results > 500


def test_wildcards_match_only_letters_outside_the_alphabet(compare):
    arcs = [
        (0, 0, IDENTITY_NAME, IDENTITY_NAME, 1),
        (0, 0, UNKNOWN_NAME, "u", 2),
        (0, 0, "a", "b", 0),
        (0, 0, "c", "c", 0),
    ]
    assert compare(arcs, {0: 0}, ["a", "é", "aé😀c"]) == 7


def test_a_letter_that_is_only_written_is_not_unknown(far):
    arcs = [(0, 0, IDENTITY_NAME, IDENTITY_NAME, 0), (0, 0, "a", "b", 0)]
    assert analyzer(far, arcs, {0: 0}).analyze("b") == []


def test_long_input_symbols_are_split_by_longest_match(compare):
    symbols = ["n", "g", "ng", "ngõ", "+", "+N", "+Nom", "o"]
    arcs = [(0, 0, symbol, f"<{symbol}>", 0) for symbol in symbols]
    assert compare(arcs, {0: 0}, ["nng", "ngõg", "++No", "+Nom+"]) == 4


def test_a_long_symbol_that_is_only_written_does_not_split_the_input(far):
    arcs = [(0, 0, "+", "+", 0), (0, 0, "N", "N", 0), (0, 1, "", "+N", 0)]
    (result,) = analyzer(far, arcs, {1: 0}).analyze("N+N")
    assert (result.output, result.lemma, result.tags) == ("N+N+N", "N+N", ["N"])
