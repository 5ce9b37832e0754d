"""However an analyser spells its letters, words in NFC get its readings and no others."""

import itertools
import random
from unicodedata import normalize

import pytest

from fstrules import load
from fstrules.formats.spelling import Spelling

# Letters and accents that compose, reorder, or are never composed; then Hangul's jamo.
PIECES = [
    ["e", "t", "é", "\u0301", "\u0323", "\u0302", "e\u0301", "t\u0301", "ệ"],
    ["ज", "\u093c", "\u095b", "\u094d", "न", "\u0929", "कि"],
    ["\u1100", "\u1161", "\u11a8", "가", "각"],
]


def nfc(symbols):
    return normalize("NFC", "".join(s for s in symbols if not s.startswith("@")))


def random_paths(rng, pieces):
    """AT&T text without loops, and every pair of strings in it with its least weight."""
    arcs = []
    for source, _ in itertools.product(range(3), range(4)):
        pair = rng.choices([*pieces, "@0@", "@0@"], k=2) if rng.random() < 0.85 else ["@C.F@"] * 2
        arcs.append((source, rng.randint(source + 1, min(source + 2, 3)), *pair, rng.randrange(4)))
    finals, pairs = {2: 1, 3: 0}, {}
    paths = [(0, [], [], 0)]
    for state, word, analysis, weight in paths:
        if state in finals and nfc(word):
            pair, total = (nfc(word), nfc(analysis)), weight + finals[state]
            pairs[pair] = min(total, pairs.get(pair, total))
        paths += [
            (t, [*word, i], [*analysis, o], weight + w) for s, t, i, o, w in arcs if s == state
        ]
    return "".join("\t".join(map(str, row)) + "\n" for row in [*arcs, *finals.items()]), pairs


@pytest.mark.parametrize("pieces", PIECES)
def test_the_pairs_are_those_of_the_source_in_nfc(shop, pieces):
    rng = random.Random(1)
    words = {nfc(word) for n in (1, 2, 3) for word in itertools.product(pieces, repeat=n)}
    for _ in range(25):
        text, pairs = random_paths(rng, pieces)
        assert shop.ours(shop.compiled(text), words) == pairs, text


def test_no_word_of_hfst_lookup_is_lost(shop):
    entries = [("cafe\u0301", "c a f e \u0301 +N"), ("thé", "t h é +N"), ("\u095bर", "x +V")]
    text, words = shop.word_list(entries), [word for word, _ in entries]
    expected = {(nfc([word]), nfc([text])) for word, text in shop.theirs(shop.hfstol(text), words)}
    assert len(expected) == len(entries)
    compiled = shop.compiled(text)
    assert shop.ours(compiled, [*map(nfc, words), "cafe"]).keys() == expected
    assert shop.ours(compiled, ["café+N"], "generator").keys() == {("café+N", "café")}


def test_a_loop_of_accents_ends(shop):
    text = "0\t1\te\te\n1\t1\t\u0301\t\u0301\n1\t1\t\u0323\t\u0323\n1\n"
    words = [nfc("e" + "\u0301" * n + "\u0323") for n in range(3)] + [nfc("e" + "\u0301" * 9)]
    assert shop.ours(shop.compiled(text), words).keys() == {(word, word) for word in words}


def test_a_wildcard_still_matches_a_letter_that_composing_brings_in(shop):
    any_letter = "0\t2\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n"
    text = "0\t1\te\tx\n1\t2\t\u0301\t@0@\n" + any_letter + "2\n"
    assert shop.ours(shop.compiled(text), "ée").keys() == {("é", "x"), ("é", "é")}


@pytest.mark.parametrize("letter", ["t\u0301", "kʷ", "t\u0361s", "कि", "क्ष"])
def test_a_letter_with_marks_is_no_tag(letter):
    reading = Spelling([letter, "+N", "Sg"], "#").read(f"a{letter}i+NSg")
    assert (reading.lemmas, reading.tags) == ((f"a{letter}i",), ("+N", "Sg"))


@pytest.mark.parametrize(("read", "written"), [("t", "t\u0301"), ("ch", "ch")])
def test_multi_character_letters_belong_to_the_lemma(shop, cli, read, written):
    text = f"0\t1\ta\ta\n1\t2\t{read}\t{written}\n2\t3\ti\ti\n3\t4\t@0@\tNoun\n4\n"
    archive, word = shop.path(".far"), f"a{read}i"
    cli("weigh", shop.file(text), "--corpus", shop.file(word), "-o", archive)
    [result] = load(archive).analyze(word)
    assert (result.lemma, list(result.tags)) == (f"a{written}i", ["Noun"])


def test_a_no_break_space_is_a_letter_of_its_own(shop, cli):
    text, archive = shop.word_list([("a\xa0b", "X"), ("a b", "Y"), ("c d", "Z")]), shop.path(".far")
    cli("weigh", shop.file(text), "--corpus", shop.file("a b\t1\n"), "-o", archive)
    lines = cli("analyze", "-g", archive, input="a\xa0b\na b\nc\xa0d\n").stdout.split("\n")
    assert [line.split("\t")[1] for line in lines if line] == ["X", "Y", "Z"]
