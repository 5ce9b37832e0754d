import csv
import io

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import Row, is_table, read_table

ROWS = [
    ["sepp", "sepa", "N;Sg;Gen"],
    ["sepp", "seppa", "N;Sg;Par"],
    ["õun", "õuna", "N;Sg;Gen"],
    ["olema", "ei ole", "V;Ind;Prs;Neg"],
    ["käsi", "käes", "N;IN+ESS;SG"],
]


def written(rows, separator="\t", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n", **options).writerows(rows)
    return text.getvalue()


def joined(rows, separator):
    return "".join(separator.join(row) + "\n" for row in rows)


def cells(path):
    return [[row.lemma, row.form, ";".join(row.tags), *row.extra] for row in read_table(path)]


HEADER = ["Lemma", "Form", "Tags"]
TAGS_BEFORE_FORM = [[lemma, tags, form] for lemma, form, tags in ROWS]
SAVED_FORMS = {
    "tabs": written(ROWS),
    "commas": written(ROWS, ","),
    "semicolons": written(ROWS, ";"),
    "semicolons without quotes": joined(ROWS, ";"),
    "semicolons without quotes, under a header": joined([HEADER, *ROWS], ";"),
    "quoted tabs": written(ROWS, quoting=csv.QUOTE_ALL),
    "spaces around quotes": written(ROWS, ",", quoting=csv.QUOTE_ALL).replace(",", " , "),
    "declared separator": "sep=;\n" + written(ROWS, ";"),
    "aligned with spaces": joined(ROWS, "   "),
    "stray spaces": joined(ROWS, " \t\xa0").replace("\n", " \n").replace("ei ", "ei  "),
    "spaces in tags": written(ROWS).replace(";", "; "),
    "empty rows": "\n\t\t\n" + written(ROWS).replace("\n", "\n \n\t\t\n"),
    "empty columns": written([["", *row, ""] for row in ROWS], ","),
    "numbered rows": written([["", *HEADER], *([n, *row] for n, row in enumerate(ROWS))], ","),
    "header": written([HEADER, *ROWS]),
    "repeated header": written([HEADER, *ROWS[:2], HEADER, *ROWS[2:]]),
    "header in Estonian": written([["sõna", "sõnavorm", "tunnused"], *ROWS]),
    "header in capitals": written([["ALGVORM", "KUJU", "TUNNUSED"], *ROWS], ";"),
    "header, other order": written([row[::-1] for row in [HEADER, *ROWS]], ","),
    "header, remarks": written([[*HEADER, "Remarks"], *([*row, "checked"] for row in ROWS)]),
    "title": written([["Estonian words"], [], *ROWS]),
    "title with commas": "Nouns, verbs, and more\n" + written([HEADER, *ROWS], ","),
    "title over semicolons": "Words, 2nd list;;\n;;\n" + written([HEADER, *ROWS], ";"),
    "export details": "# Source: me, myself\nDate:\ttoday\n" + written(ROWS),
    "code fence": f"```tsv\n{written(ROWS)}```\n",
    "tags before the form": written(TAGS_BEFORE_FORM),
    "tags before the form, commas": written(TAGS_BEFORE_FORM, ","),
    "tags before the form, bare semicolons": joined(TAGS_BEFORE_FORM, ";"),
    "reversed": written([row[::-1] for row in ROWS], ","),
    "word class apart": written([[*row[:2], *row[2].split(";", 1)] for row in ROWS]),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_every_saved_form_gives_the_same_rows(saved, form):
    assert cells(saved(SAVED_FORMS[form])) == ROWS


@pytest.mark.parametrize(
    "rows",
    [
        [["sebere", "ysebral", "V;IPFV;3;SG;MASC", "sbr", "sebr"]],
        [["kataba", "yaktubu", "V;IPFV", "KTB"], ["darasa", "yadrusu", "V;IPFV", "DRS"]],
        [["ሰበረ", "ይሰብራል", "V;IPFV;3"], ["किताब", "किताबें", "N;PL"]],
        [["word", "words", "N;PL"], ["form", "forms", "N;PL"]],
        [["lemma", "lemmas", "N;PL"], ["cat", "cats", "N;PL"]],
        [["base", "based", "PST"], ["walk", "walked", "PST"]],
        [["minema", "läks", "V;Pst"], *ROWS],
        [["ja", "ja", "Conj"], *ROWS],
        [["go", "went", "PST"]],
        [["ma:", "ma:d", "N;Pl"], *ROWS],
        [["በላ", "መብላት", "V.MSDR"], *ROWS],
        [["minema", "läks", "PST"], *ROWS],
        [["alla andma", "annab alla", "V;Prs;Sg3"]],
        [["kass", "kassi", "gen"], ["koer", "koera", "gen"], ["koer", "koerad", "pl"]],
        [["Haus", "Häuser", "Plural"], ["Maus", "Mäuse", "Plural"]],
        [["NATO", "NATO", "N;Gen"], ["USA", "USA", "N;Gen"]],
        [["üks, kaks", "ühe, kahe", "N;Gen"], *ROWS],
        [["#silt", "#sildi", "N;Gen"], *ROWS],
        [["gehen", "geht", "V;PRS;NOM(3,SG)"], ["sehen", "sah", "V;PST;NOM(1,SG)"]],
    ],
    ids=lambda rows: rows[0][0],
)
@pytest.mark.parametrize("separator", "\t,;")
def test_data_is_never_taken_for_layout(saved, caplog, rows, separator):
    assert cells(saved(written(rows, separator))) == rows
    assert not caplog.text


def test_a_lone_quotation_mark_between_tabs_is_a_letter(saved):
    rows = [['"a', '"ab', "N;Gen"], ["c", 'cd"', "N;Gen"]]
    assert cells(saved(joined(rows, "\t"))) == rows


def test_a_table_is_told_from_a_list_of_lemmas(saved):
    assert all(is_table(saved(text)) for text in SAVED_FORMS.values())
    assert is_table(saved("lemma,N;Gen\nsepp,sepa\n"))
    for text in ["", "lemma\nsepp\n", "alla andma\nsuur ja lai\n", "lemma,pos\nsepp,N\n"]:
        assert not is_table(saved(text))


def test_rows_know_their_lines(saved):
    path = saved("Words\n\nlemma form tags\nsepp sepa +N+Gen\n")
    assert read_table(path) == [Row("sepp", "sepa", ("N", "Gen"), (), 4)]


def test_root_and_stem_are_put_in_order(saved):
    path = saved("stem,root,tags,form,lemma\nsebr,sbr,V;IPFV,ysebral,sebere\n")
    assert cells(path) == [["sebere", "ysebral", "V;IPFV", "sbr", "sebr"]]


def test_forms_before_lemmas_are_noticed(saved, caplog):
    rows = [["maja", f"maja{end}", f"N;C{end}"] for end in ["d", "s", "st", "l", "lt", "le", "ks"]]
    rows += [["maja", "majaga", "N;Com"]]
    assert cells(saved(written([[form, lemma, tags] for lemma, form, tags in rows]))) == rows
    assert "column 2 is read as the lemma" in caplog.text


def test_a_skipped_title_is_noticed(saved, caplog):
    assert cells(saved("kass kassi N;Gen\n" + written(ROWS))) == ROWS
    assert "input:1: note: 'kass kassi N;Gen' is skipped" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        (written([HEADER]), "no rows"),
        ("sepp\njalg\n", ":1: only 1 of 3 columns"),
        ("sepp\tsepa\njalg\tjala\n", ":1: only 2 of 3 columns"),
        ("kass\tkassi\n" + written(ROWS), ":1: the row has no tags"),
        (written(ROWS) + "kass\n", ":6: the row has no form"),
        (written(ROWS) + "\tkassi\tN;Gen\n", ":6: the row has no lemma"),
        (written(ROWS) + "kass\tN;Gen\tkassi\n", ":6: the tags are not in the column"),
        (written(ROWS, ",") + "a,b,c,N;Gen\n", ":6: the tags are not in the column"),
        (written(ROWS, ",") + '"kass,kassi,N;Gen\n', ":6: a quotation mark"),
        (written([*ROWS, ["kass", "kas\nsi", "N;Gen"]]), ":6: .* a line break"),
        (written([*ROWS, ["kass", "\x1b[1mkassi", "N;Gen"]]), ":6: .* a control character"),
        (written([*ROWS, ["kass", "k\ufffdssi", "N;Gen"]]), ":6: .* a letter that was lost"),
        (written([*ROWS, ["kass", "#REF!", "N;Gen"]]), ":6: #REF! is a formula"),
        (written([*ROWS, ["kass", "s" * 1001, "N;Gen"]]), ":6: a cell is over the limit"),
        (joined(ROWS, " "), ":4: spaces do not show"),
        ("slot,sepp,jalg\nN;Gen,sepa,jala\nN;Par,seppa,jalga\n", "a lemma a row"),
        ("cats\tcat @@s\t100\n", "the memory method"),
        ("1\tsepa\tsepp\tNOUN\tS\t_\t0\troot\t_\t_\n", "this is CoNLL-U"),
    ],
    ids=lambda value: repr(value[-20:]),
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(FstrulesError, match=message):
        read_table(saved(text))


def test_the_public_tables_are_read_as_they_stand(shared, caplog):
    paths = [*shared.glob("inflection/*"), *shared.glob("am/*"), shared / "et/stems.dev.tsv"]
    for path in paths:
        lines = path.read_text(encoding="utf-8").splitlines()
        assert cells(path) == [[" ".join(c.split()) for c in line.split("\t")] for line in lines]
    assert not caplog.text
