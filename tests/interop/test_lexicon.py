import pytest

from fstrules.compiler.unpack import read_compiled
from fstrules.formats.errors import FstrulesError
from fstrules.interop.export import export
from fstrules.interop.lexicon import apply_lexicons
from fstrules.interop.openfst import read_symbol_table

# Copies what it does not know, and makes ap+G> into ba.
REWRITER = (
    "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\t0\ta\ta\n0\t0\tb\tb\n0\t0\tp\tp\n"
    "0\t1\ta\tb\t0.5\n1\t2\tp\ta\n2\t3\t+G\t@0@\n3\t0\t>\t@0@\n0\n"
)
LEXC = """Multichar_Symbols +G +All {A} @P.F.x@ @R.F.x@
LEXICON Root
éap Case ;
@P.F.x@ža@R.F.x@p Case "weight: 1" ;
@R.F.x@ap Case ;
LEXICON Case
+All:+G%>l{A} # ;
# ;
"""
FORMS = {
    ("éap+All", "ébal{A}"): 0.5,
    ("éap", "éap"): 0.0,
    ("žap+All", "žbal{A}"): 1.5,
    ("žap", "žap"): 1.0,
}
ANALYSES = [*(analysis for analysis, _ in FORMS), "ap", "ap+All", "pap"]


@pytest.fixture
def grammar(shop):
    compiled = shop.compiled(REWRITER)
    compiled.whole["rewriter"] = compiled.keys["analyzer"][0].factors[0].machine
    return read_compiled(shop.load(compiled).archive.path)


def lexicon_as(shop, kind):
    binary = shop.run("hfst-lexc", "-q", shop.file(LEXC))
    commands = {"att": ["hfst-fst2txt"], "openfst": ["hfst-fst2fst", "-t", "-b"]}
    if kind in commands:
        return shop.file(shop.run(*commands[kind], input=binary))
    return shop.file(binary if kind == "hfst" else LEXC)


@pytest.mark.parametrize("kind", ["lexc", "hfst", "att", "openfst"])
def test_a_lexicon_gets_its_forms_and_no_guesses(shop, grammar, kind):
    compiled = apply_lexicons(grammar, [lexicon_as(shop, kind)])
    assert shop.ours(compiled, ANALYSES, "generator") == FORMS
    assert shop.ours(compiled, ["žbal{A}", "bal{A}", "pap"]) == {("žbal{A}", "žap+All"): 1.5}
    assert not shop.load(compiled).analyze("éap")[0].guessed


def test_lexicons_are_joined_and_a_flag_on_one_side_counts_both_ways(shop, grammar):
    att = "0\t1\tx\t@P.F.x@\n0\t1\ty\t@0@\n1\t2\t@R.F.x@\tz\n2\n"
    compiled = apply_lexicons(grammar, [lexicon_as(shop, "lexc"), shop.file(att)])
    assert shop.ours(compiled, ["z", "éap"]).keys() == {("z", "x"), ("éap", "éap")}


@pytest.mark.usefixtures("with_hfst")
def test_hfst_compose_gives_the_same(shop, grammar):
    export(grammar, "rewriter", "hfst", rewriter := shop.path())
    composed = shop.run("hfst-compose", "-F", lexicon_as(shop, "hfst"), rewriter)
    assert shop.theirs(shop.file(shop.run("hfst-fst2fst", "-w", input=composed)), ANALYSES) == FORMS


def test_fstcompose_gives_the_same(shop, grammar):
    lexicon, table = lexicon_as(shop, "openfst"), shop.path()
    shop.run("fstsymbols", f"--save_osymbols={table}", lexicon)
    export(
        grammar, "rewriter", "openfst", rewriter := shop.path(), symbols=read_symbol_table(table)
    )
    composed = shop.compiled(shop.run("fstcompose", lexicon, rewriter))
    assert shop.ours(composed, ANALYSES) == FORMS


def test_a_lexicon_that_the_rewriter_cannot_read_is_refused(shop, grammar):
    with pytest.raises(FstrulesError, match="no entry gets a form"):
        apply_lexicons(grammar, [shop.file("0\t1\ta\t+G\n1\n")])
