import subprocess

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon


@pytest.fixture
def lemmas(tmp_path):
    def read(dic, aff=None, encoding="utf-8"):
        (tmp_path / "xx.dic").write_bytes(dic.encode(encoding))
        if aff is not None:
            (tmp_path / "xx.aff").write_bytes(aff.encode(encoding))
        lexicon = read_lexicon(tmp_path / "xx.dic")
        assert lexicon.skipped == []
        return [entry.lemma for entry in lexicon.entries]

    return read


@pytest.mark.parametrize(
    "dic",
    [
        "3\nõun/Zb\nsepp/Z\nja\n",
        "3\r\nõun\r\nsepp\r\nja\r\n",
        "\ufeff3 # roughly\n# fruit\n\tand others\nõun/12,300\nsepp/7\nja/\n",
        "3\nõun/AaBb\tpo:noun\nsepp po:noun is:sg\nja\t4\n",
        "4\nõuna/A st:õun\nõun/A\nseppa\tpo:noun st:sepp\nja\n",
        "õun/Zb\nsepp/Z\nja\n",
    ],
)
def test_entries_give_their_lemmas(lemmas, dic):
    assert lemmas(dic) == ["õun", "sepp", "ja"]


def test_a_word_may_hold_a_slash_or_a_space(lemmas):
    assert lemmas("2\nkm\\/h/Z\nära minema/Z\n") == ["km/h", "ära minema"]


def test_other_lists_keep_their_slashes_and_numbers(lemmas):
    assert lemmas("ja/või\nsepp\n2\n") == ["ja/või", "sepp", "2"]
    assert lemmas("2\nsepp\tsepa\tN;Gen\nõun\tõuna\tN;Gen\n") == ["sepp", "õun"]


@pytest.mark.parametrize(
    ("name", "encoding", "word"),
    [("ISO8859-2", "iso8859-2", "żółw"), ("microsoft-cp1251", "cp1251", "кот")],
)
def test_the_affix_file_names_the_encoding(lemmas, name, encoding, word):
    assert lemmas(f"1\n{word}/A\n", f"# test\nSET {name}\n", encoding) == [word]


def test_an_unknown_encoding_is_named(lemmas):
    with pytest.raises(FstrulesError, match=r"xx\.aff: unknown encoding ISCII-DEVANAGARI"):
        lemmas("1\na/A\n", "SET ISCII-DEVANAGARI\n")


@pytest.mark.parametrize(
    ("aff", "good", "bad"),
    [
        ("FORBIDDENWORD x\n", "ab", "axb"),
        ("FLAG long\nNEEDAFFIX xy\n", "axyb", "abxy"),
        ("FLAG num\nONLYINCOMPOUND 12\n", "1,2,112", "3,12"),
        ("AF 2\nAF ab\nAF ax\nFORBIDDENWORD x\n", "1", "2"),
    ],
)
def test_what_hunspell_rejects_is_no_lemma(lemmas, tmp_path, require_tool, aff, good, bad):
    assert lemmas(f"2\nsepp/{good}\nsep/{bad}\n", aff) == ["sepp"]
    require_tool("hunspell")
    command = ["hunspell", "-d", tmp_path / "xx", "-G"]
    assert subprocess.check_output(command, input="sepp\nsep\n", text=True) == "sepp\n"


@pytest.mark.parametrize(
    ("dic", "aff", "expected"),
    [
        (
            "2\nrue/XA\nlev/XB\n",
            "NEEDAFFIX X\nSFX A Y 1\nSFX A 0 0 .\nSFX B Y 1\nSFX B 0 er .\n",
            ["rue"],
        ),
        ("1\nkniv/XA st:knife\n", "NEEDAFFIX X\nSFX A Y 1\nSFX A 0 es .\n", ["knife"]),
        ("2\nmice\t1\ncup\t2\n", "AM 2\nAM st:mouse is:pl\nAM po:noun\n", ["mouse", "cup"]),
        ("1\ncu[p]\n", "IGNORE []\n", ["cup"]),
    ],
)
def test_the_affix_file_says_what_an_entry_stands_for(lemmas, dic, aff, expected):
    assert lemmas(dic, aff) == expected
