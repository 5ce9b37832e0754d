import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import read_table

GRID = [["lemma", "N;Gen", "N;Par"], ["sepp", "sepa", "seppa"], ["käsi", "käe", "kätt"]]
FORMS = ["sepp sepa N;Gen", "sepp seppa N;Par", "käsi käe N;Gen", "käsi kätt N;Par"]


def forms(path):
    return sorted(" ".join([r.lemma, r.form, ";".join(r.tags), *r.extra]) for r in read_table(path))


@pytest.mark.parametrize(
    "text",
    [
        "lemma,N;Gen,N;Par\nsepp,sepa,seppa\nkäsi,käe,kätt",
        'lemma;"N;Gen";"N;Par"\nsepp;sepa;seppa\nkäsi;käe;kätt',
        "lemma;N Gen;N Par\nsepp;sepa;seppa\nkäsi;käe;kätt",
        "sõna\tN+Gen\tN+Par\nsepp\tsepa\tseppa\nkäsi\tkäe\tkätt",
        ",N;Gen,N;Par\nsepp,sepa,seppa\nkäsi,käe,kätt",
        "Nouns,,\n,,\nWord,N;Gen,N;Par\nsepp,sepa,seppa\n,,\nkäsi,käe,kätt",
        "N;Par,N;Gen,lemma\nseppa,sepa,sepp\nkätt,käe,käsi",
        "lemma,POS,Gen,Par\nsepp,N,sepa,seppa\nkäsi,N,käe,kätt",
        "lemma,English,N;Gen,N;Par,Notes\nsepp,smith,sepa,seppa,ok\nkäsi,hand,käe,kätt,",
        "lemma,N;Gen,N;Par,N;Ill\nsepp,sepa,seppa,-\nkäsi,käe,kätt,",
    ],
)
def test_a_lemma_a_row_and_a_slot_a_column(saved, text):
    assert forms(saved(text)) == sorted(FORMS)


@pytest.mark.parametrize("cell", ["jalgu, jalgasid", "jalgu/jalgasid", "jalgu\njalgasid"])
def test_a_cell_may_hold_parallel_forms(saved, cell):
    path = saved(f'lemma,N;Pl;Par\njalg,"{cell}"\n')
    assert forms(path) == ["jalg jalgasid N;Pl;Par", "jalg jalgu N;Pl;Par"]


def test_slots_may_have_plain_names(saved):
    path = saved("infinitive,past,participle\nwalk,walked,has walked\nsing,sang,has sung\n")
    assert forms(path)[:2] == ["sing has sung participle", "sing sang past"]


@pytest.mark.parametrize(
    "head", [",Sg,,Pl,\nlemma,Nom,Gen,Nom,Gen", "lemma,Sg,,Pl,\n,Nom,Gen,Nom,Gen"]
)
def test_a_header_may_have_two_rows(saved, head):
    assert forms(saved(f"{head}\nmaja,maja,maja,majad,majade\nkala,kala,kala,kalad,kalade"))[
        4:
    ] == [
        "maja maja Sg;Gen",
        "maja maja Sg;Nom",
        "maja majad Pl;Nom",
        "maja majade Pl;Gen",
    ]


def test_the_root_goes_with_every_form(saved):
    path = saved("lemma,root,V;PFV,V;IPFV\nsebere,sbr,sebere,ysebral\n")
    assert forms(path) == ["sebere sebere V;PFV sbr", "sebere ysebral V;IPFV sbr"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sepp,sepa,seppa\njalg,jala,jalga\n", ":1: a paradigm table needs a header"),
        ("lemma;N;Gen;N;Par\nsepp;sepa;seppa\n", ":1: the header is wider"),
        ("lemma,N;Gen,N;Par,N;Gen\nsepp,sepa,seppa,seppade\n", ":1: two columns are named"),
        ("lemma,N;Gen,N;Par\nsepp,sepa,seppa,seppi\n", ":1: column 4 has no tags"),
        ("lemma,N;Gen,N;Ill\nmaja,maja,maja(sse)\n", ":2: write the forms"),
        ("lemma,N;Gen,N;Par\nsepp,sepa,#N/A\n", ":2: #N/A is a formula"),
        ("lemma,N;Gen,N;Par\n", "no rows"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(FstrulesError, match=message):
        read_table(saved(text))


def test_every_table_of_a_workbook_is_read(workbook, caplog):
    path = workbook(
        notes=[["Author", "me"], ["Year", 2020]],
        nouns=[[], [None, "Nouns"], *([None, *row] for row in GRID)],
        verbs=[["lugema", "loen", "V;Prs;Sg1"]],
    )
    assert forms(path) == sorted([*FORMS, "lugema loen V;Prs;Sg1"])
    assert "sheet 'notes'" in caplog.text


def test_a_formula_without_a_value_is_no_empty_cell(workbook):
    with pytest.raises(FstrulesError, match=r":4: .* never calculated"):
        read_table(workbook(nouns=[*GRID, ["maja", "maja", '=B4&""']]))


def test_a_damaged_workbook_is_named(workbook, saved):
    with pytest.raises(FstrulesError, match="damaged"):
        read_table(saved(workbook(nouns=GRID).read_bytes()[:-100]))
