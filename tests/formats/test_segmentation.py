import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import (
    Morpheme,
    read_analysis,
    read_segmentations,
    word_class,
    write_analysis,
)


@pytest.fixture
def read(tmp_path):
    def read(text, warn=pytest.fail):
        (tmp_path / "words.tsv").write_text(text, encoding="utf-8")
        entries = read_segmentations(tmp_path / "words.tsv", warn=warn)
        return [write_analysis(entry.analysis) for entry in entries]

    return read


def test_a_third_column_with_a_label_for_each_morpheme_is_classes(read):
    assert read("huizen\thuis @@en\tN m\nboek\tboek\tN\n") == ["huis[N]+en[m]", "boek[N]"]


def test_a_code_for_the_whole_word_is_ignored(read):
    assert read("cat\tcat\t000\ncats\tcat @@s\t100\n") == ["cat", "cat+s"]


def test_classes_that_almost_fit_are_ignored_with_a_warning(read):
    warnings = []
    assert read("cats\tcat @@s\tN m\ndogs\tdog @@s\tN\n", warnings.append) == ["cat+s", "dog+s"]
    assert len(warnings) == 1 and "words.tsv:2: not one class" in warnings[0]


def test_empty_morphemes_go_and_inner_spaces_stay(read):
    assert read("ice ages\tice age  @@ @@s\n") == ["ice age+s"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cats\tcat+s\n", ":1: no segmented word"),
        ("cats\tcat @@s\ndogs\t@@\n", ":2: expected a word"),
        (f"cats\tcat @@s\n{'a' * 201}\ta\n", ":2: a word is over the limit"),
    ],
)
def test_bad_files_are_refused_by_line(read, text, message):
    with pytest.raises(FstrulesError, match=message):
        read(text)


def test_notation_keeps_its_own_signs_apart_from_letters():
    analysis = (Morpheme("C++", "N[x]"), Morpheme("[\\]", "PL+GEN"), Morpheme("s"))
    assert read_analysis(write_analysis(analysis)) == analysis


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        ("abnormaal[A]+iteit[N_A*]+en[m]", "N"),
        ("ver[V_*A]+groot[A]+en[i]", "V"),
        ("bak[V/N]+en[i/m]", "N/V"),
        ("cat+s", ""),
    ],
)
def test_a_word_has_the_class_of_its_head(analysis, expected):
    assert word_class(read_analysis(analysis), ["m", "i"]) == expected
