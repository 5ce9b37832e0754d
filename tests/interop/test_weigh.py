import math

import pynini
import pytest

from fstrules.api.corpora import with_corpora
from fstrules.compiler.compiled import Part
from fstrules.formats.errors import FstrulesError

# The lexicon of Lindén and Pirinen's figures, with the udder.
FATHERS = """LEXICON Root
isä First ; isän First ; nisä First ; nisän First ;
isä Case ; nisä Case ;
LEXICON First
%#:0 Root ;
LEXICON Case
+sg+nom:0 # ; +sg+gen:n # ; +sg+all:lle # ;
"""
NOUNS_AND_VERBS = [
    ("tuli", "t u l i +N +Sg +Nom"),
    ("tuli", "t u l l a +V +Prt +Sg3"),
    ("tulen", "t u l i +N +Sg +Gen"),
    ("tulen", "t u l l a +V +Prs +Sg1"),
    ("kuusi", "k u u s i +N +Sg +Nom"),
    ("kuusi", "k u u s i +Num +Sg +Nom"),
    ("voi", "v o i +N +Sg +Nom"),
    ("voi", "v o i d a +V +Prt +Sg3"),
    ("voin", "v o i d a +V +Prs +Sg1"),
]


def treebank(*tokens):
    rows = (token.split() for token in tokens)
    return "".join(
        f"1\t{w}\t{lemma}\t{upos}\t_\t{f}\t0\troot\t_\t_\n\n" for w, lemma, upos, f in rows
    )


def weighed(shop, analyser, corpus, **options):
    return with_corpora(shop.compiled(analyser), [shop.file(corpus)], **options)


def best(shop, compiled, *words):
    analyze = shop.load(compiled).analyze
    return [analyze(word)[0].output for word in words]


@pytest.mark.parametrize("back_off", [False, True])
@pytest.mark.parametrize("declared", ["", "Multichar_Symbols +sg +nom +gen +all\n"])
@pytest.mark.usefixtures("with_hfst")
def test_the_father_ranks_above_the_udder(shop, declared, back_off):
    compiled = weighed(shop, declared + FATHERS, "isä isä isän isälle ja äiti", back_off=back_off)
    assert best(shop, compiled, "isänisälle", "isänisänisänisä") == [
        "isän#isä+sg+all",
        "isän#isän#isän#isä+sg+nom",
    ]


@pytest.mark.usefixtures("with_hfst")
def test_the_costs_are_the_papers(shop):
    compiled = weighed(shop, FATHERS, "isä isä isän isälle ja äiti", back_off=False)
    assert shop.ours(compiled, ["isänisälle", "nisä"]) == pytest.approx(
        {
            ("isänisälle", "isän#isä+sg+all"): -math.log(2 / 6) - math.log(2 / 6),
            ("isänisälle", "isä#nisä+sg+all"): -math.log(3 / 6) + math.log(1 + 6),
            ("nisä", "nisä+sg+nom"): math.log(1 + 6),
        },
        abs=1e-4,
    )


def test_existing_weights_are_kept(shop):
    analyser = shop.word_list([("a", "a +N", 2.5), ("b", "b +N", -1)])
    found = shop.ours(weighed(shop, analyser, "a x y z", back_off=False), "ab")
    expected = {("a", "a+N"): 2.5 + math.log(4 / 2), ("b", "b+N"): math.log(5) - 1}
    assert found == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(2, 10))
def test_no_reading_is_lost_or_added(shop, seed):
    att = shop.random_att(seed, flags=seed % 2, wildcards=seed % 3)
    compiled = weighed(shop, att, "a ab ab bé aaa", back_off=seed < 8)
    assert (
        shop.ours(compiled, shop.words).keys() == shop.theirs(shop.hfstol(att), shop.words).keys()
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_guessing_archive_gets_the_same_costs_as_a_lexicon(shop, seed):
    att, corpus = shop.random_att(seed, wildcards=True), "a ab ab bé a b"
    guessing = shop.compiled(att)
    guessing.keys["analyzer"] = [Part(guessing.keys["analyzer"][0].factors)]
    guessing = with_corpora(guessing, [shop.file(corpus)], back_off=False)
    expected = shop.ours(weighed(shop, att, corpus, back_off=False), shop.words)
    assert shop.ours(guessing, shop.words) == pytest.approx(expected, abs=1e-3)


def test_epsilon_cycles_end(shop):
    att = "0\t1\ta\ta\n1\t1\t@0@\t+X\t1\n1\t1\t@0@\t@0@\n1\t1\t@P.F.x@\t@P.F.x@\n1\n"
    results = shop.load(weighed(shop, att, "a b c")).analyze("a", n=3)
    assert [result.output for result in results] == ["a", "a+X", "a+X+X"]


def test_a_token_goes_to_the_reading_with_its_lemma_and_tags(shop):
    corpus = treebank("Tuli tulla VERB Tense=Past", "kuusi kuusi NUM Case=Nom", "ja ja CCONJ _")
    compiled = weighed(shop, shop.word_list(NOUNS_AND_VERBS), corpus)
    assert best(shop, compiled, "tuli", "kuusi") == ["tulla+V+Prt+Sg3", "kuusi+Num+Sg+Nom"]


def test_an_unseen_reading_backs_off_to_its_lemma_and_then_its_tags(shop):
    analyser, corpus = shop.word_list(NOUNS_AND_VERBS), treebank("tuli tulla VERB Tense=Past")
    compiled = weighed(shop, analyser, corpus)
    assert best(shop, compiled, "tulen", "voi") == ["tulla+V+Prs+Sg1", "voida+V+Prt+Sg3"]
    unseen = shop.ours(compiled, ["tulen", "voi", "kuusi"])
    assert min(unseen.values()) > math.log(1 + 1)
    assert (
        len(set(shop.ours(weighed(shop, analyser, corpus, back_off=False), ["tulen"]).values()))
        == 1
    )


def test_in_untagged_text_a_clear_form_speaks_for_its_lemma(shop):
    compiled = weighed(shop, shop.word_list(NOUNS_AND_VERBS), "Voin, voin. Voi!")
    assert best(shop, compiled, "voi") == ["voida+V+Prt+Sg3"]


def test_extension_adds_only_what_the_analyser_lacks(shop):
    analyser = shop.word_list(NOUNS_AND_VERBS)
    corpus = treebank("Åbon Åbo PROPN Case=Gen", "voin voi NOUN _", "kuusi kuusi NUM _")
    words = ["Åbon", "voin", "kuusi"]
    plain = shop.ours(weighed(shop, analyser, corpus), words).keys()
    extended = shop.ours(weighed(shop, analyser, corpus, extend=True), words).keys()
    assert extended == {*plain, ("Åbon", "Åbo+PROPN+Case=Gen"), ("voin", "voi+NOUN")}
    assert best(shop, weighed(shop, analyser, "voin klo", extend=True), "klo") == ["klo"]


def test_the_command_takes_a_boundary_and_its_own_archives(shop, cli):
    pairs = [("ab", "a [Bc] b"), ("ab", "a b"), ("a", "a"), ("b", "b")]
    analyser, corpus = shop.file(shop.word_list(pairs)), shop.file("a b a b")
    first, second = shop.path(".far"), shop.path(".far")
    cli("weigh", analyser, "--corpus", corpus, "--boundary", "[Bc]", "-o", first)
    done = cli("weigh", first, "--corpus", corpus, "--boundary", "[bc]", "-o", second)
    assert "did you mean [Bc]?" in done.stderr
    assert cli("analyze", "-g", first, "-n", "1", "ab").stdout == "ab\ta[Bc]b\t0.575364\n\n"
    assert cli("generate", "-g", second, "a[Bc]b").stdout.split("\t")[1] == "ab"


def test_an_empty_corpus_is_refused(shop):
    with pytest.raises(FstrulesError, match=r"no words|empty"):
        weighed(shop, shop.word_list(NOUNS_AND_VERBS), "\n")


@pytest.mark.parametrize(
    ("analysis", "lemma", "tags"),
    [
        ("[ID= a ] [N] [Bc] [ID= b ] [N] [NOTE= x ] [Sg]", "a#b", ["[N]", "[Sg]"]),
        ("[Ln] [Xp] a b [X] a [Sg] b", "ab", ["[Ln]", "[Xp]", "[X]", "[Sg]"]),
        ("a +N +Cmp[Bc] b +N + S g", "a#b", ["N", "Sg"]),
    ],
)
def test_results_have_a_lemma_and_tags_in_any_notation(shop, analysis, lemma, tags):
    compiled = weighed(shop, shop.word_list([("ab", analysis)]), "ab", boundary="[Bc]")
    (result,) = shop.load(compiled).analyze("ab")
    assert (result.lemma, result.tags) == (lemma, tags)


@pytest.mark.parametrize("keys", [["MORPH"], ["analyzer", "generator"]])
def test_a_far_that_another_program_wrote(keys, tmp_path, cli):
    symbols = pynini.SymbolTable()
    for symbol in ("<eps>", "a", "b"):
        symbols.add_symbol(symbol)
    fst = pynini.cross(*(pynini.accep(side, token_type=symbols) for side in ("a", "b b")))
    with pynini.Far(str(tmp_path / "own.far"), "w") as far:
        for key in keys:
            far[key] = fst.set_input_symbols(symbols).set_output_symbols(symbols)
    (tmp_path / "text").write_text("a a\n")
    cli("weigh", tmp_path / "own.far", "--corpus", tmp_path / "text", "-o", tmp_path / "out.far")
    assert cli("analyze", "-g", tmp_path / "out.far", "a").stdout.split()[:2] == ["a", "bb"]
