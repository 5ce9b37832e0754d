"""AT&T text, held to the tools that print it."""

import gzip

import pytest

from fstrules.formats.errors import FstrulesError

SYMBOLS = "<eps> 0\na 97\nb 98\n+N 300\n"


def readings(shop, content, *words):
    return shop.ours(shop.compiled(content), words)


def fstprint(shop, text, *options, tables=True):
    table = shop.file(SYMBOLS)
    named = [f"--isymbols={table}", f"--osymbols={table}"]
    binary = shop.run("fstcompile", *named, *options, input=text)
    return shop.run("fstprint", *named * tables, *options, input=binary)


@pytest.mark.parametrize(
    ("first", "second", "weight"),
    [("0.5", "1.25", 1.75), ("0", "2", 2.0), ("12", "3", 15.0), ("-1.5", "1e-05", -1.5)],
)
def test_an_acceptor_keeps_its_weights(shop, first, second, weight):
    text = fstprint(shop, f"0 1 a {first}\n1 2 b {second}\n2\n", "--acceptor")
    assert readings(shop, text, "ab") == {("ab", "ab"): pytest.approx(weight, abs=1e-3)}


def test_digits_are_letters_beside_other_symbols(shop, caplog):
    text = "0\t1\t1\t1\n1\t2\t@0@\t+Num\n2\n"
    assert readings(shop, text, "1") == {("1", "1+Num"): 0.0}
    assert readings(shop, "0\t1\t1\t2\t0.000000\n1\t0.000000\n", "1") == {("1", "2"): 0.0}
    assert not caplog.text
    assert readings(shop, "0\t1\tV\t5\n1\n", "V") == {("V", "5"): 0.0}
    assert "read as digits" in caplog.text


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0 1 a b\n1 2 <eps> +N\n2\n", []),
        ("0 1 a b 0.5\n1\n", []),
        ("0 1 a\n1\n", ["--acceptor"]),
        ("0 1 a 0.5\n1\n", ["--acceptor"]),
    ],
)
def test_numeric_labels_are_refused(shop, text, options):
    with pytest.raises(FstrulesError, match=r"labels are numbers.*--isymbols"):
        shop.compiled(fstprint(shop, text, *options, tables=False))


def test_numeric_labels_on_one_side_are_refused(shop):
    with pytest.raises(FstrulesError, match="labels are numbers"):
        shop.compiled("0\t1\ta\t98\n1\t2\tb\t0\n2\n")


@pytest.mark.parametrize("end", ["\t0.000000\t", "\t", ""])
def test_lt_print_writes_epsilon_as_a_greek_letter(shop, end):
    text = f"0\t1\ta\ta{end}\n1\t2\tε\t<n>{end}\n2\n"
    assert readings(shop, text, "a", "aε") == {("a", "a<n>"): 0.0}


@pytest.mark.parametrize("last", ["@0@\t+P", "μ\t+P"])
def test_elsewhere_it_is_the_letter(shop, last):
    found = readings(shop, f"0\t1\tε\tε\n1\t2\t{last}\n2\n", "ε", "εμ", "μ")
    assert [analysis for _, analysis in found] == ["ε+P"]


def test_greek_from_plain_lt_print_is_refused(shop):
    text = "".join(f"0\t1\t{chr(code)}\tε\t0.000000\t\n" for code in range(0x3B1, 0x3C9)) + "1\n"
    with pytest.raises(FstrulesError, match="lt-print -H"):
        shop.compiled(text)


@pytest.mark.parametrize("seed", range(4))
def test_sections_are_a_union_as_in_hfst(shop, seed):
    text = "--\n".join([shop.random_att(seed, wildcards=True), "0\t1\té\t+X\t1\n1\n"])
    binary = shop.run("hfst-txt2fst", input=text)
    expected = shop.theirs(shop.file(shop.run("hfst-fst2fst", "-w", input=binary)), shop.words)
    assert ("é", "+X") in expected
    for content in (text, binary, gzip.compress(text.encode())):
        assert readings(shop, content, *shop.words) == expected


def test_a_byte_order_mark_is_a_symbol_like_another(shop):
    text = "\ufeff0\t1\ta\ta\n0\t1\t\ufeff\t\ufeff\n1\n"
    assert readings(shop, text, "a", "", "\ufeff").keys() == {("a", "a"), ("\ufeff", "\ufeff")}


def test_a_long_acceptor_without_weights_is_no_table(shop):
    text = "".join(f"{state}\t{state + 1}\ta\n" for state in range(250)) + "250\n"
    assert len(readings(shop, text, "a" * 250)) == 1


def test_damaged_gzip_is_refused(shop):
    with pytest.raises(FstrulesError, match="gzip file that is damaged"):
        shop.compiled(gzip.compress(b"0\t1\ta\ta\n1\n")[:-6])
