import pytest

from fstrules import compile, learn, load
from fstrules.formats.errors import FstrulesError
from fstrules.interop.reading import read_analyzers, read_lexicons, transducer_format

ROOT = "Multichar_Symbols +N\nLEXICON Root\nNouns ;\nEND\nnot lexc\n"
STEMS = "! stems\nLEXICON Nouns\nõun+N:õun Number ;\n"
AFFIXES = "Multichar_Symbols +Pl\nLEXICON Number\n+Pl:ad # ;\n"


def analyses(shop, files, word):
    """Each analysis as its symbols, which shows whether the tags were declared."""
    machine, alphabet = read_analyzers([shop.file(text) for text in files])
    paths = machine.to_fst().paths()
    names = {label: symbol for symbol, label in alphabet.labels.items()}
    found = set()
    while not paths.done():
        if "".join(names[label] for label in paths.ilabels() if label) == word:
            found.add(" ".join(names[label] for label in paths.olabels() if label))
        paths.next()
    return found


@pytest.mark.parametrize("files", [(ROOT, STEMS, AFFIXES), (AFFIXES, STEMS, ROOT)])
def test_files_are_compiled_together_in_any_order(shop, hfst_source, caplog, files):
    assert analyses(shop, files, "õunad") == {"õ u n +N +Pl"}
    assert not caplog.text


def test_symbols_may_have_a_file_of_their_own(shop, with_hfst):
    files = ["LEXICON Root\na+N:a # ;\n", "Multichar_Symbols\n+N\n"]
    assert analyses(shop, files, "a") == {"a +N"}


def test_whole_lexicons_stay_apart(shop, with_hfst):
    files = [f"LEXICON Root\n{a} End ;\nLEXICON End\n{b} # ;\n" for a, b in ("ab", "cd")]
    assert len(read_lexicons([shop.file(text) for text in files])) == 2
    assert [len(analyses(shop, files, word)) for word in ("ab", "cd", "ad")] == [1, 1, 0]


def test_other_formats_are_united_with_lexc(shop, with_hfst):
    assert analyses(shop, ["LEXICON Root\nx:a # ;\n", "0\t1\ta\ty\n1\n"], "a") == {"x", "y"}


@pytest.mark.parametrize(
    "opening",
    [
        "MULTICHAR_SYMBOLS +N\nLEXICON Root",
        "Lexicon Root",
        "DEFINITIONS V = a;\nLEXICON Root",
        "Declarations\nV = a;\nLexicon Root",
        "NOFLAGS Root;\nLEXICON Root",
    ],
)
def test_every_keyword_that_hfst_takes(shop, with_hfst, opening):
    assert analyses(shop, [f"{opening}\nb:a # ;\n"], "a") == {"b"}


@pytest.mark.parametrize(
    "text", ["Definitions\nsepp\n", "lexicon\nsepp\n", "Lexicon of nouns\nsepp\tsepa\tN;Gen\n"]
)
def test_a_list_may_open_with_such_a_word(shop, text):
    assert transducer_format(shop.file(text)) is None


def test_warnings_are_passed_on_with_their_place(shop, hfst_source, caplog):
    stems = shop.file("LEXICON Nouns\nsepp # ;\nõun Numbr ;\n")
    read_analyzers([shop.file(ROOT), stems])
    [message] = caplog.messages
    assert f"{stems}:3: note: HFST warns" in message
    assert "not defined. (Numbr)" in message


def test_a_fault_is_placed_in_its_own_file(shop, hfst_source):
    faulty = shop.file("LEXICON Number\nad # ;\na b c d ;\n")
    with pytest.raises(FstrulesError, match="HFST cannot compile it: syntax error") as caught:
        read_analyzers([shop.file(ROOT), faulty, shop.file(STEMS)])
    assert (caught.value.path, caught.value.line) == (str(faulty), 3)


def test_weighing_adds_no_reading_to_a_wildcard(shop, with_hfst, cli):
    source, archive = shop.file("LEXICON Root\n< k ?:? > # ;\n"), shop.path(".far")
    cli("weigh", source, "--corpus", shop.file("ko ku ku"), "-o", archive)
    inverted = shop.run("hfst-invert", input=shop.run("hfst-lexc", source))
    expected = shop.theirs(shop.file(shop.run("hfst-fst2fst", "-w", input=inverted)), ["ko"])
    assert {("ko", result.output) for result in load(archive).analyze("ko", 0)} == expected.keys()


def test_the_commands_take_several_files(shop, with_hfst, cli):
    root = shop.file("Multichar_Symbols +Sg\nLEXICON Root\nNouns ;\n")
    nouns, archive = shop.file("LEXICON Nouns\nev+Sg:ev # ;\n"), shop.path(".far")
    cli("weigh", nouns, root, "--corpus", shop.file("ev"), "-o", archive)
    assert [result.output for result in load(archive).analyze("ev")] == ["ev+Sg"]
    grammar = learn(shop.file("ev\tevler\tN;PL\nel\teller\tN;PL\n"))
    compile(grammar, archive, lexicon=[nouns, root])
    assert [result.output for result in load(archive).analyze("ev")] == ["ev+Sg"]
