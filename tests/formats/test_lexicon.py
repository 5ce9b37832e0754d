import openpyxl
import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        path = tmp_path / "words"
        path.write_bytes(text.encode(encoding))
        return read_lexicon(path)

    return read_text


def test_a_list_of_lemmas_leaves_class_and_forms_to_the_grammar(read):
    lexicon = read("sepp\n\nraud#tee\nsepp\nära minema\n")
    assert [(e.lemma, e.word_class, e.forms, e.line) for e in lexicon.entries] == [
        ("sepp", None, {}, 1),
        ("raud#tee", None, {}, 3),
        ("ära minema", None, {}, 5),
    ]
    assert lexicon.skipped == []


def test_a_stray_row_in_a_list_is_reported(read):
    lexicon = read("sepp\nkass\tkassi\nkoer\nlind\n")
    assert [e.lemma for e in lexicon.entries] == ["sepp", "koer", "lind"]
    assert [error.line for error in lexicon.skipped] == [2]


def test_a_table_gives_one_entry_for_each_lemma_and_class(read):
    rows = ["tee\tteed\tN;Sg;Par", "tee\tteid\tN;Pl;Par", "tee\tteesid\tN;Pl;Par", "tee\ttee\tAdv"]
    noun, adverb = read("\n".join([*rows, rows[1]])).entries
    assert noun.forms == {"Sg;Par": ("teed",), "Pl;Par": ("teid", "teesid")}
    assert (noun.word_class, adverb.word_class, adverb.forms) == ("N", "Adv", {"": ("tee",)})


def test_a_workbook_is_a_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["sepp", "sepa", "N;Sg;Gen"])
    book.save(tmp_path / "words.xlsx")
    (entry,) = read_lexicon(tmp_path / "words.xlsx").entries
    assert entry.forms == {"Sg;Gen": ("sepa",)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_fs_lex_is_told_by_content_however_it_is_saved(read, encoding):
    lexicon = read("my words\r\n\r\nown:0001|no\u0303mbo!\\S\\.16!\r\n", encoding)
    assert [(e.lemma, e.forms["Sg;Par"]) for e in lexicon.entries] == [("nõmbo", ("nõmbot",))]
    assert [error.line for error in lexicon.skipped] == [1]


@pytest.mark.parametrize("text", ["", "\n\n", "sepp\tsepa\nkass\tkassi\n"])
def test_a_file_without_entries_is_refused(read, text):
    with pytest.raises(FstrulesError, match="words"):
        read(text)
