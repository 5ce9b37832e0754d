import pytest

from fstrules.formats.columns import read_columns
from fstrules.formats.errors import FstrulesError

PAIRS = "sepp\tsepa\n'aabe\t'aape\nütle\töel\n"


def cells(path, at_least):
    return [row for _, row in read_columns(path, at_least)]


@pytest.mark.parametrize(
    "text",
    [
        PAIRS,
        *(PAIRS.replace("\t", separator) for separator in [",", ", ", ";", " ; ", " ", "    "]),
        "stem\tvariant\n" + PAIRS,
        "tüvi\tvariant\n" + PAIRS,
        "Nimetav\tOmastav\n" + PAIRS,
        "My pairs\n\nStem\tVariant\n\n" + PAIRS,
        "My pairs\n" + PAIRS + "# the end\n",
        '"sepp";"sepa"\n"\'aabe";"\'aape"\n;\n"ütle";"öel"\n',
        "variant,stem\nsepa,sepp\n'aape,'aabe\nöel,ütle\n",
    ],
)
def test_pair_lists(saved, text):
    assert cells(saved(text), 2) == [line.split("\t") for line in PAIRS.splitlines()]


@pytest.mark.parametrize(
    "first", ["minema\tläks", "word\twords", "form\tform @@ed", "stem\tstem\t000", "Tartu\tTartus"]
)
def test_a_first_pair_is_no_header(saved, first):
    assert cells(saved(f"{first}\n{PAIRS}"), 2)[0] == first.split("\t")


@pytest.mark.parametrize(
    "text",
    [
        "sepp\nalla andma\nõun\n",
        " sepp \n\nalla  andma\t\nõun",
        'lemma\n"sepp"\n"alla andma"\n"õun"\n',
        "My word list\n\nsepp\nalla andma\nõun\n",
        "My word list\nWords\nsepp,\nalla andma,\nõun,\n",
    ],
)
def test_word_lists(saved, text):
    assert cells(saved(text), 1) == [["sepp"], ["alla andma"], ["õun"]]


@pytest.mark.parametrize("separator", ",;")
def test_pairs_may_have_several_words(saved, separator):
    assert cells(saved(f"alla andma{separator}annab alla"), 2) == [["alla andma", "annab alla"]]


def test_segmentations_keep_their_spaces(saved):
    path = saved("classes,word,segmentation\nN m,huizen,huis @@en\nN,boom,boom\n")
    assert read_columns(path, 2) == [
        (2, ["huizen", "huis @@en", "N m"]),
        (3, ["boom", "boom", "N"]),
    ]


def test_the_largest_sheet_of_a_workbook_is_read(workbook):
    path = workbook(notes=[["by", "me"]], pairs=[["sepp", "sepa", 22], ["jalg", "jala"]])
    assert cells(path, 2) == [["sepp", "sepa", "22"], ["jalg", "jala"]]


@pytest.mark.parametrize(
    ("row", "message"), [("jalg", ":4: expected 2 columns"), ("\tjala", ":4: column 1 is empty")]
)
def test_a_short_row_is_named(saved, row, message):
    with pytest.raises(FstrulesError, match=message):
        read_columns(saved(PAIRS + row), 2)


def test_the_public_lists_are_read_as_they_stand(shared, caplog):
    for path in [*shared.glob("segmentation/*.dev.tsv"), shared / "et/cmd-pairs.tsv"]:
        lines = path.read_text(encoding="utf-8").splitlines()
        assert cells(path, 2) == [[" ".join(c.split()) for c in line.split("\t")] for line in lines]
    assert not caplog.text
