"""The files of foma and lttoolbox give the readings of flookup and lt-proc."""

import gzip
import itertools
from pathlib import Path

import pytest

from benchmarks.readers import lt_proc_readings, sample_words
from fstrules.formats.errors import FstrulesError
from fstrules.interop.reading import Format, transducer_format

DIX = """<dictionary><alphabet>abcdefghijklmnopqrstuvwxyz</alphabet>
<sdefs><sdef n="n"/><sdef n="sent"/></sdefs>
<section id="main" type="standard">
<e><p><l>ice<b/>creams</l><r>ice<b/>cream<s n="n"/></r></p></e>
<e><p><l>με</l><r>με<s n="n"/></r></p></e>
</section><section id="final" type="inconditional">
<e><p><l>.</l><r>.<s n="sent"/></r></p></e>
</section></dictionary>"""
AFRIKAANS = Path("/usr/share/apertium/apertium-afr-nld/afr-nld.automorf.bin")


@pytest.fixture
def lttoolbox_binary(shop):
    shop.run("lt-comp", "lr", shop.file(DIX), binary := shop.path())
    return binary.read_bytes()


def foma(shop, *commands):
    script = [part for command in commands for part in ("-e", command)]
    shop.run("foma", "-q", *script, "-e", f"save stack {(binary := shop.path())}", "-s")
    return binary


def flookup(shop, binary, words):
    lines = shop.run("flookup", binary, input="\n".join(words) + "\n").decode().splitlines()
    return {tuple(line.split("\t")) for line in lines if line and not line.endswith("+?")}


def test_an_lttoolbox_binary_is_converted(shop, lttoolbox_binary):
    found = shop.ours(shop.compiled(lttoolbox_binary), ["ice creams", "με", "μ", "."])
    assert found.keys() == {("ice creams", "ice cream<n>"), ("με", "με<n>"), (".", ".<sent>")}


def test_an_old_one_is_told_without_its_magic_number(shop, lttoolbox_binary):
    assert transducer_format(shop.file(lttoolbox_binary[12:])) is Format.LTTOOLBOX


def test_a_dump_of_a_real_pair_gives_the_readings_of_lt_proc(shop, require_file):
    require_file(AFRIKAANS)
    dump = shop.run("lt-print", AFRIKAANS).decode()
    expected = lt_proc_readings(AFRIKAANS, sample_words(dump, 300))
    assert len(expected) > 200
    assert shop.ours(shop.compiled(dump), {word for word, _ in expected}).keys() == expected


def test_a_foma_binary_is_read_as_flookup_reads_it(shop):
    binary = foma(shop, 'regex [? - a] "+N":0 (" ":b);')
    words = ["a", "ab", "c", "cb", "b"]
    expected = flookup(shop, binary, words)
    assert ("cb", "c+N ") in expected
    assert shop.ours(shop.compiled(binary.read_bytes()), words).keys() == expected


def test_the_equality_flag_of_foma(shop):
    settings = " ".join(f'[0 a | b "@P.{name}.x@" | c "@U.{name}.y@"]' for name in "AB")
    binary = foma(shop, f'regex {settings} "@E.A.B@" d;')
    words = ["".join(pair) + "d" for pair in itertools.product("abc", repeat=2)]
    found = shop.ours(shop.compiled(binary.read_bytes()), words).keys()
    assert found == flookup(shop, binary, words) == {(w, w) for w in ("aad", "bbd", "ccd")}
    with pytest.raises(FstrulesError, match="eliminate flags"):
        shop.compiled(foma(shop, 'regex "@N.A.x@" "@E.A.B@" d;').read_bytes())


def test_without_the_tool_the_message_gives_the_command(shop, lttoolbox_binary, monkeypatch):
    foma_binary = foma(shop, "regex a;").read_bytes()
    monkeypatch.setattr("fstrules.interop.binaries.which", lambda tool: None)
    with pytest.raises(FstrulesError, match=r"an lttoolbox binary.*lt-print -H "):
        shop.compiled(lttoolbox_binary)
    with pytest.raises(FstrulesError, match=r'a foma binary.*foma -e "load stack '):
        shop.compiled(foma_binary)


def test_bad_binaries_are_refused(shop, lttoolbox_binary):
    two = foma(shop, "regex a;", "regex b;").read_bytes()
    for content, cause in [
        (two, "several of foma's networks"),
        (gzip.compress(gzip.decompress(two)[:90]), "cut short"),
        (lttoolbox_binary[:40], "lt-print"),
    ]:
        with pytest.raises(FstrulesError, match=cause):
            shop.compiled(content)
