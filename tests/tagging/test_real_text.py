"""What real text holds, and what the tools that read our output demand."""

import subprocess
import sys
import tracemalloc
from unicodedata import normalize

import pytest

import fstrules
from fstrules.tagging.documents import read_document
from fstrules.tagging.files import Spellings
from fstrules.tagging.sentences import Abbreviations
from fstrules.tagging.treebank_lemmas import TreebankSpeller, learn_spellings


@pytest.fixture(scope="module")
def et():
    return fstrules.load("et")


def tokens(et, text, **options):
    return [token for sentence in et.tag(text, **options) for token in sentence]


@pytest.mark.parametrize(
    "symbol", ["https://näide.ee/Majades", "www.example.org/kassid", "Mari@example.org", "🐈", ":P"]
)
def test_addresses_and_emoji_are_their_own_lemmas(et, symbol):
    token = tokens(et, f"Vaata {symbol} homme")[1]
    assert (token.form, token.lemma, token.upos) == (symbol, symbol, "SYM")


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("3l vett", ["3", "l", "vett"]),
        ("tööl.siis", ["tööl", ".", "siis"]),
        ("neti.ee", ["neti.ee"]),
    ],
)
def test_what_is_written_together_is_cut(et, text, forms):
    assert [token.form for token in tokens(et, text)] == forms


@pytest.mark.parametrize("space", " \xa0\u202f\u2009")
def test_a_number_may_hold_any_space(et, space):
    assert [token.upos for token in tokens(et, f"Tuli 35{space}000 inimest")][1] == "NUM"


def test_a_guess_is_marked(cli):
    lines = cli("tag", "Ta on vurtsikas ja").stdout.split("\n")[2:6]
    assert ["Guessed=Yes" in line for line in lines] == [False, False, True, False]


def row(number, form, misc="_"):
    return f"{number}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}\n"


@pytest.mark.parametrize(
    "text",
    [
        normalize("NFD", "Öö on  pime.\n\nPealkiri\n\n1\xa0000 a|b\t=\u2028kassi 🐈\n"),
        row("1-2", "Pole", "SpaceAfter=No") + row(1, "Ei") + row(2, "ole") + row(3, "!") + "\n",
        row(1, "Jah", "CorrectSpaceAfter=No|Gloss=a\xa0b") + row(2, ".") + "\n",
    ],
)
def test_the_validator_of_universal_dependencies_passes_our_output(
    cli, require_module, tmp_path, text
):
    require_module("udtools")
    printed = cli("tag", input=text).stdout
    assert ("Gloss=a\xa0b" in printed) == ("Gloss" in text)
    (tmp_path / "out.conllu").write_text(printed, "utf-8")
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "et", "--level", "1"]
    done = subprocess.run([*validator, tmp_path / "out.conllu"], capture_output=True, text=True)
    assert "PASSED" in done.stderr, done.stderr


def test_a_multiword_token_keeps_its_space_in_python(et):
    text = row("1-2", "Pole", "SpaceAfter=No") + row(1, "Ei") + row(2, "ole") + row(3, "!") + "\n"
    assert et.tag(text)[0].text == "Pole!"
    assert et.tag(text)[0][1].space_after == ""


def test_a_heading_is_a_window_of_its_own_in_constraint_grammar(cli, require_tool, tmp_path):
    require_tool("vislcg3")
    rules = tmp_path / "rules.cg3"
    rules.write_text('DELIMITERS = "<.>" ;\nSECTION\nADD (Opens) (*) IF (-1 (>>>)) ;\n')
    cohorts = cli("tag", "-f", "cg", input="Uudised\n\nKoer haugub.").stdout
    printed = subprocess.check_output(["vislcg3", "-g", rules], input=cohorts, encoding="utf-8")
    assert printed.count("Opens") == 2


def test_memory_stays_flat_without_a_space():
    def peak(pieces):
        tracemalloc.start()
        for _ in read_document(("ab" * 8000 for _ in range(pieces)), Abbreviations(), None):
            pass
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(400) < 1.5 * peak(100)


def test_lemmas_are_spelled_as_in_the_treebank(et):
    assert tokens(et, "Vanaema magab.", lemmas="treebank")[0].lemma == "vana_ema"
    assert tokens(et, "Vanaema magab.")[0].lemma == "vana#ema"


def test_a_new_lemma_gets_the_marks_of_those_that_end_alike():
    seen = [f"{stem}=mine" for stem in ("ela", "ole", "tule", "luge", "vaata", "istu")] + [
        "öö_kull"
    ]
    pairs = [(lemma, "NOUN", lemma.replace("=", "").replace("_", "#")) for lemma in seen]
    spellings = learn_spellings(pairs, Spellings("", {}))
    speller = TreebankSpeller(spellings, spellings.lemmas)
    assert speller.spelled("une#magamine", "NOUN") == "une_maga=mine"


def test_any_treebanks_marks_are_learned(english, treebank, tmp_path):
    with pytest.raises(fstrules.FstrulesError, match="CoNLL-U"):
        english().tag("she walks", lemmas="treebank")
    treebank.write_text(treebank.read_text().replace("\tdrink\t", "\tdr|ink\t"))
    fstrules.weigh(english().archive.path, tmp_path / "a.far", corpus=treebank, lean=True)
    found = tokens(fstrules.load(tmp_path / "a.far"), "she drinks the walks", lemmas="treebank")
    assert [token.lemma for token in found] == ["she", "dr|ink", "the", "walk"]
