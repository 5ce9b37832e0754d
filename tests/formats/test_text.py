import gzip
import io
import os
import subprocess
import sys
import tracemalloc
from unicodedata import normalize

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import MAX_LINE_LENGTH, items, read_lines, read_text, stream_batches

TEXT = "sepp\nõun\n\nšokolaad\nžürii\nkäsi\n"


class Pipe(io.BufferedIOBase):
    """A stream that hands over the given pieces one at a time."""

    def __init__(self, pieces):
        self.pieces = iter(pieces)

    def read1(self, size=-1):
        return next(self.pieces, b"")


def piped(pieces, encoding=None):
    return [line for batch in stream_batches(Pipe(pieces), encoding) for line in batch.lines]


SAVED_FORMS = {
    "utf-8": TEXT.encode(),
    "mark": TEXT.encode("utf-8-sig"),
    "joined files": TEXT[:5].encode("utf-8-sig") + TEXT[5:].encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + TEXT).encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "no last line end": TEXT.rstrip().encode(),
    "decomposed": normalize("NFD", TEXT).encode(),
    "cp1257": TEXT.encode("cp1257"),
    "cp1252": TEXT.encode("cp1252"),
    "iso-8859-15": TEXT.encode("iso-8859-15"),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_every_saved_form_gives_the_same_text(saved, form):
    assert read_text(saved(SAVED_FORMS[form])) == TEXT


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_pipe_may_break_anywhere(form):
    assert piped(bytes([byte]) for byte in SAVED_FORMS[form]) == TEXT.splitlines()


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_needs_no_mark(saved, encoding):
    assert read_text(saved(TEXT, encoding)) == TEXT
    assert read_text(saved(TEXT, encoding), "utf-16") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("päivä\nyö\n", "cp1252"),
        ("öö\n", "cp1257"),
        ("geëerd\ncafé\nruïne\n", "cp1252"),
        ("maður\nþú\n", "cp1252"),
        ("māja\nšķīvis\nēst\n", "cp1257"),
        ("„õun“ – 5 €\n", "cp1257"),
        ("sepp\n" * 20_000 + "šokk\n" + "sepp\n" * 20_000 + "õun\n", "cp1257"),
    ],
    ids=lambda value: value[:8],
)
def test_code_pages_that_can_be_told_apart(saved, caplog, text, encoding):
    assert read_text(saved(text, encoding)) == text
    assert "--encoding" in caplog.text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("šokk", "cp1257"),
        ("maður", "cp1252"),
        ("příliš žluťoučký kůň", "cp1250"),
        ("děti čtou řádky", "iso-8859-2"),
        ("gęś łąka", "cp1250"),
        ("kőműves kávé öt", "cp1250"),
        ("ağaç ışık göz", "cp1254"),
        ("дом кошка", "cp1251"),
        ("да", "cp1251"),
        ("päivä yö", "mac-roman"),
        ("päivä yö", "cp850"),
        ("汉语", "gbk"),
    ],
)
def test_other_code_pages_are_refused_until_named(saved, text, encoding):
    path = saved(f"sepp\n{text}\n", encoding)
    with pytest.raises(FstrulesError, match=r"input:2: not UTF-8.*--encoding"):
        read_text(path)
    assert read_text(path, encoding) == f"sepp\n{text}\n"


def test_a_stray_byte_is_reported_at_its_line(saved):
    with pytest.raises(FstrulesError, match=r"input:7: byte 0xE4 is not valid UTF-8"):
        read_text(saved(TEXT.encode() + "käsi\n".encode("cp1252")))
    with pytest.raises(FstrulesError, match=r"input:1: not UTF-8"):
        read_text(saved("käsi\n".encode("cp1252") + TEXT.encode()))


@pytest.mark.parametrize("form", ["utf-8", "mark", "utf-16"])
def test_the_encoding_option_leaves_unicode_files_alone(saved, form):
    assert read_text(saved(SAVED_FORMS[form]), "cp1257") == TEXT


@pytest.mark.parametrize("name", ["estonian", "hex", ""])
def test_unknown_encoding(saved, name):
    with pytest.raises(FstrulesError, match="unknown encoding"):
        read_text(saved(TEXT), name)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"sepp"), "gzip"),
        (b"sepp\nsepa\0\n", "input:2: a NUL"),
        (b"sepp\n" + b"a" * (MAX_LINE_LENGTH + 1) + b"\n", "input:2: the line is over the limit"),
        (("a" + "\u0301\u0323" * 100_000).encode(), "accents in a row"),
    ],
    ids=["gzip", "nul", "long", "accents"],
)
def test_what_is_not_text_is_named(saved, data, message):
    with pytest.raises(FstrulesError, match=message):
        read_text(saved(data))


def test_the_longest_line_is_read_and_an_endless_one_refused():
    assert piped([b"a" * 1000] * (MAX_LINE_LENGTH // 1000)) == ["a" * MAX_LINE_LENGTH]
    with pytest.raises(FstrulesError, match="over the limit"):
        piped(iter(lambda: b"a" * 60_000, None))


def test_only_line_ends_end_lines(saved):
    assert list(read_lines(saved("a\u2028b\x0cc\x85d\n"))) == [(1, "a\u2028b\x0cc\x85d")]


@pytest.mark.parametrize("first", [b"a\n", b"\n", b"a\r", "õ\n".encode(), b"k\xe4e\n"])
def test_a_line_is_handed_over_before_more_is_read(first):
    pipe = Pipe([first, b"later\n"])
    assert len(next(stream_batches(pipe)).lines) == 1
    assert pipe.read1() == b"later\n"


def test_memory_stays_flat():
    tracemalloc.start()
    batches = stream_batches(Pipe([("õun" * 50 + "\n").encode() * 200] * 300))
    assert sum(len(batch.lines) for batch in batches) == 60_000
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1_000_000


def test_items_keep_the_input_beside_its_clean_form():
    [batch] = stream_batches(io.BytesIO(" o\u0303un \n\n \t\nsepp\n".encode()))
    assert items(batch) == (["o\u0303un", "sepp"], ["õun", "sepp"])
    [batch] = stream_batches(io.BytesIO("ei\xa0 ole\n\u200b\nsepp\n".encode()))
    assert items(batch) == (["ei\xa0 ole", "sepp"], ["ei ole", "sepp"])


def test_a_pipe_given_by_name_can_be_read_twice():
    reading, writing = os.pipe()
    os.write(writing, TEXT.encode())
    os.close(writing)
    assert [read_text(f"/dev/fd/{reading}") for _ in range(2)] == [TEXT, TEXT]
    os.close(reading)


def test_reading_text_imports_nothing_slow():
    code = "import sys; known = {*sys.modules}; import fstrules.formats.text; "
    code += "print(*{*sys.modules} - known)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "fstrules.formats.text" in imported
    assert not {"logging", "csv", "dataclasses", "openpyxl"} & {*imported}
