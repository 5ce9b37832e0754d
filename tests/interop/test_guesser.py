import pytest

from fstrules.compiler.compiled import Part
from fstrules.formats.errors import FstrulesError
from fstrules.interop import difference
from fstrules.interop.export import export
from fstrules.interop.public_keys import as_plain
from fstrules.weighing.fallback import add_guesser

IDENTITY = "@_IDENTITY_SYMBOL_@"
WORDS = ["ö", "aö", "öb", "c", "ac", "abab", "bbba"]


def guesser(shop, att):
    compiled = shop.compiled(att)
    compiled.keys["analyzer"] = [Part(compiled.keys["analyzer"][0].factors)]
    return compiled


def case(shop, seed):
    """An analyser, a guesser with other letters and many parallel arcs, and what both give."""
    known = shop.compiled(shop.random_att(seed, flags=seed % 2, wildcards=seed % 3 == 0))
    parallel = "".join(f"0\t4\t{'ab'[n % 2]}\t+T{n}\t{n}\n" for n in range(80))
    loops = f"0\t0\t{IDENTITY}\t{IDENTITY}\n0\t0\tö\to\n0\t0\ta\ta\n"
    grammar = guesser(shop, shop.random_att(seed + 100, wildcards=True) + parallel + loops)
    words = [*shop.words, *WORDS]
    readings = shop.ours(known, words)
    guesses = shop.ours(grammar, set(words) - {word for word, _ in readings})
    assert readings and guesses
    return known, grammar, words, readings, guesses


def exported(shop, compiled):
    path = shop.path()
    export(compiled, "analyzer", "hfstol", path)
    return path


@pytest.mark.parametrize("seed", [1, 2, 4, 5, 7, 8, 10])
@pytest.mark.usefixtures("with_hfst")
def test_exactly_the_words_that_the_analyser_lacks_are_guessed(shop, seed):
    known, grammar, words, readings, guesses = case(shop, seed)
    compiled = add_guesser(known, grammar)
    assert shop.ours(compiled, words) == readings | guesses
    assert shop.theirs(exported(shop, compiled), words) == readings | guesses
    analyze = shop.load(compiled).analyze
    assert {word for word, _ in readings | guesses if analyze(word)[0].guessed} == {
        word for word, _ in guesses
    }


@pytest.mark.usefixtures("with_hfst")
def test_beyond_the_size_limit_the_advised_beam_does_the_same(shop, monkeypatch):
    monkeypatch.setattr(difference, "MOST_ARCS", 10)
    known, grammar, words, readings, guesses = case(shop, 1)
    warnings = []
    compiled = as_plain(add_guesser(known, grammar), warnings.append)
    expected = readings | {pair: weight + 1000 for pair, weight in guesses.items()}
    assert "--beam=500" in warnings[0]
    assert shop.ours(compiled, words) == readings | guesses
    command = "hfst-lookup", "-q", "--beam=500"
    assert shop.theirs(exported(shop, compiled), words, command) == expected


def test_a_second_guesser_is_refused(shop):
    known, grammar, *_ = case(shop, 1)
    with pytest.raises(FstrulesError, match="guesses already"):
        add_guesser(add_guesser(known, grammar), grammar)
