import os
import random
import threading

import pytest

from fstrules.api.weighing import read_analyzer
from fstrules.formats.errors import FstrulesError
from fstrules.interop.lexicon import is_transducer_lexicon

ATT = "0\t1\tä\t@_SPACE_@\t0.5\n1\t2\t@0@\t+N\n2\t0.25\n"
SYMBOLS = "<eps> 0\nä 7\n@_SPACE_@ 3\n+N 4\n"
EXPECTED = {("ä", " +N"): 0.75}


def openfst_binary(shop, *options):
    table = shop.file(SYMBOLS)
    tables = f"--isymbols={table}", f"--osymbols={table}"
    return shop.run("fstcompile", *tables, *options, input=ATT.replace("@0@", "<eps>"))


@pytest.mark.parametrize(
    "content",
    [
        ATT,
        ATT.replace("\t", "  ").replace("\n", "\r\n"),
        ATT.replace("@_SPACE_@", " ").replace("@0@", "@_EPSILON_SYMBOL_@"),
        ATT.replace("ä", "a\u0308").encode("utf-16"),
        "2\t0.25\n1\t2\t@0@\t+N\n0\t1\tä\t@_SPACE_@\t0.5\n--\n",
        "1\t2\t@0@\t+N\n0\t1\tä\t@_SPACE_@\t0.5\n2\t0.25\n",
        "9000000000\t1\tä\t@_SPACE_@\t0.5\n0\t0.25\n1\t0\t<eps>\t+N\n",
    ],
)
def test_dialects_of_att_text(shop, content):
    assert shop.ours(shop.compiled(content), ["ä"]) == EXPECTED


@pytest.mark.parametrize("kind", ["-t", "-w"])
def test_hfst_binaries(shop, hfst_source, kind):
    binary = shop.run("hfst-fst2fst", kind, input=shop.run("hfst-txt2fst", input=ATT))
    assert shop.ours(shop.compiled(binary), ["ä"]) == EXPECTED


@pytest.mark.parametrize("option", ["--fst_type=vector", "--fst_type=const", "--arc_type=log"])
def test_openfst_binaries(shop, option):
    binary = openfst_binary(shop, "--keep_isymbols", "--keep_osymbols", option)
    assert shop.ours(shop.compiled(binary), ["ä"]) == EXPECTED


def test_a_wildcard_does_not_match_a_symbol_that_is_on_no_arc(shop):
    all_but_a = shop.run("hfst-regexp2fst", input="? - a")
    assert shop.ours(shop.compiled(all_but_a), "ab") == {("b", "b"): 0.0}


def test_lexc_is_read_from_its_lower_side(shop, hfst_source):
    lexc = 'Multichar_Symbols +N\nLEXICON Root\nsäde+N:sädeme # "weight: 2" ;\n'
    assert shop.ours(shop.compiled(lexc), ["sädeme"]) == {("sädeme", "säde+N"): 2.0}


def test_a_fault_in_lexc_is_placed(shop, hfst_source):
    with pytest.raises(FstrulesError, match="HFST cannot compile") as caught:
        shop.compiled("LEXICON Root\nsepp # ;\nlepp:a:b c d # ;\n")
    assert caught.value.line == 3
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (ATT + "1\tx\ta\ta\n", "not a state", 4),
        (ATT + "1\t2\ta\ta\tnan\n", "not a weight", 4),
        (ATT + "1\t2\ta\ta\t1\t1\n", "6 fields", 4),
        (ATT + "--\n0\t1\ta\ta\n", "no final state", None),
        ("0\t1\ta\ta\n", "no final state", None),
        ("0\t1\ta\ta\n2\n", "accepts nothing", None),
        ("sepp\tsepa\tN;Gen\n", "not a transducer", None),
        ("", "not a transducer", None),
    ],
)
def test_bad_text_is_refused_by_line(shop, content, cause, line):
    with pytest.raises(FstrulesError, match=cause) as caught:
        shop.compiled(content)
    assert caught.value.line == line


def test_bad_binaries_are_refused(shop, hfst_source, capfd):
    binary = shop.run("hfst-txt2fst", input=ATT)
    for content, cause in [
        (binary[:-20], "HFST cannot read"),
        (openfst_binary(shop), "no symbol tables"),
        (openfst_binary(shop, "--keep_isymbols", "--keep_osymbols")[:-20], "damaged"),
    ]:
        with pytest.raises(FstrulesError, match=cause):
            shop.compiled(content)
    assert capfd.readouterr().err == ""


def test_garbled_att_text_is_read_or_refused(shop):
    rng, outcomes = random.Random(1), set()
    for seed in range(150):
        text = list(shop.random_att(seed, flags=True, wildcards=True))
        for _ in range(2):
            text[rng.randrange(len(text))] = rng.choice(["\t", "\n", " ", "-", "9" * 30, "²", ""])
        try:
            outcomes.add(shop.compiled("".join(text)).method)
        except FstrulesError:
            outcomes.add("refused")
    assert outcomes == {"weighed", "refused"}


def test_without_hfst_the_message_says_how_to_get_it(shop, monkeypatch):
    monkeypatch.setattr("fstrules.interop.hfst_files.which", lambda tool: None)
    monkeypatch.setattr("fstrules.interop.hfst_files.find_spec", lambda name: None)
    with pytest.raises(FstrulesError, match=r"pip install .*\[hfst\].*PATH"):
        read_analyzer([shop.file(b"HFST\0...")])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (ATT, True),
        ("".join(f"{state}\n" for state in range(2, 500)) + ATT, True),
        ("! nouns\n\nLEXICON Root\nsepp # ;\n", True),
        ("LEXICON Root\nsäde # ;\n".encode("cp1257"), True),
        ("sepp\tsepa\tN;Gen\n", False),
        ("1\t1\tNUM;Nom\n2\t2\tNUM;Nom\n", False),
        ("sepp\nLEXICON\n", False),
        ("1\n2\n3\n", False),
        ("vvs:2000|s<epp:sepa!\\S\\.22\n", False),
        (b"PK\x03\x04\xff\x00", False),
        ("", False),
    ],
)
def test_lexicons_are_told_by_content(shop, content, expected):
    assert is_transducer_lexicon(shop.file(content)) is expected


@pytest.mark.parametrize("kind", ["att", "hfst", "openfst"])
def test_an_analyser_may_come_through_a_pipe(shop, kind):
    content = {
        "att": ATT.encode(),
        "hfst": shop.run("hfst-txt2fst", input=ATT),
        "openfst": openfst_binary(shop, "--keep_isymbols", "--keep_osymbols"),
    }
    os.mkfifo(pipe := shop.path())
    threading.Thread(target=pipe.write_bytes, args=[content[kind]], daemon=True).start()
    assert shop.ours(read_analyzer([pipe]), ["ä"]) == EXPECTED
