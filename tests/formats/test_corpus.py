import pytest

from fstrules.formats.conllu import Token, read_tokens
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.errors import FstrulesError

CONLLU = """\
# text = Seppa pole
1\tSeppa\tsepp\tNOUN\tS\tCase=Par|Number=Sing\t2\tnsubj\t_\t_
2-3\tpole\t_\t_\t_\t_\t_\t_\t_\t_
2\tpole\t_\t_\t_\t_\t0\troot\t_\t_
2.1\tole\tolema\tAUX\t_\t_\t_\t_\t_\t_

"""


def counts(path):
    return {token.form: count for token, count in read_corpus(path).items()}


@pytest.mark.parametrize(
    "text",
    [
        CONLLU,
        CONLLU.replace("\n", " \r\n").replace("\t", " \t"),
        CONLLU.partition("\n")[2].strip(),
        "My treebank\n\n" + CONLLU,
    ],
)
def test_conllu_gives_words_with_their_annotation(saved, text):
    assert read_corpus(saved(text)) == {
        CorpusToken("Seppa", "sepp", "NOUN", ("Case=Par", "Number=Sing")): 1,
        CorpusToken("pole"): 1,
    }


def test_tokens_know_their_lines(saved):
    assert list(read_tokens(saved(CONLLU)))[1] == Token("pole", "_", "_", {}, 4)


@pytest.mark.parametrize(
    "text",
    [
        "ja\t1200\nõun\t37\nsepp\t5\n",
        "ja 1200\nõun 37\nsepp 5\n",
        "   1200 ja\n     37 õun\n      5 sepp\n",
        "word,count\nja,1200\nõun,37\nsepp,5\nkass,0\n",
        "Sagedused\n\nsõna;sagedus\nja;1 200\nõun;37\nsepp;5\n",
        '"ja","1,200"\n"õun","37"\n"sepp","5"\n',
        "ja\t1.200\nõun\t37\nsepp\t5\nTotal\t1.242\n",
        "ja\t1.2E+03\nõun\t37.0\nsepp\t５\n",
        "101\tja\t1200\n102\tõun\t37\n105\tsepp\t5\n",
        "rank,share,word,frequency\n1,0.9,ja,1200\n2,0.1,õun,37\n3,0.0,sepp,5\n",
        "ja\t1000\nõun\t37\nsepp\t5\nja\t200\n",
    ],
)
def test_frequency_lists(saved, text):
    assert counts(saved(text)) == {"ja": 1200, "õun": 37, "sepp": 5}


@pytest.mark.parametrize("separator", ["\t", ",", ";", " ", ", ", "|", "   "])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    "columns",
    [
        "word count POS",
        "count word POS",
        "word POS count",
        "POS word count",
        "rank word count share POS",
    ],
)
def test_further_columns_keep_the_counts(saved, separator, header, columns):
    rows = [
        {"rank": "1", "word": "ja", "count": "1200", "POS": "CONJ", "share": "96.6"},
        {"rank": "2", "word": "õun", "count": "37", "POS": "N", "share": "3.0"},
        {"rank": "3", "word": "sepp", "count": "5", "POS": "N", "share": "0.4"},
    ]
    names = columns.split()
    lines = [names] * header + [[row[name] for name in names] for row in rows]
    text = "".join(separator.join(cells) + "\n" for cells in lines)
    assert counts(saved(text)) == {"ja": 1200, "õun": 37, "sepp": 5}


@pytest.mark.parametrize(
    "text",
    [
        "ja;1200;96,6;1,5\nõun;37;3,0;0,5\nsepp;5;0,4;0,1\n",
        "ja 1200 96,6\nõun 37 3,0\nsepp 5 0,4\n",
        "ja,1200,Conj\nõun,37,N;Sg;Nom\nsepp,5,N;Sg;Nom\n",
        "ja;1 200\nõun;37;N\nsepp;5;N\n",
        '"ja","1,200","and, also"\n"õun","37","apple"\n"sepp","5","smith"\n',
        "word,count,gloss\nja,1200,and\nõun,37,the fruit of an apple tree\nsepp,5,one who forges\n",
        "Sagedused\n\nsõna,sagedus,liik\nja,1200,J\nõun,37,S\nsepp,5,S\n",
    ],
)
def test_further_columns_may_hold_other_separators(saved, text):
    assert counts(saved(text)) == {"ja": 1200, "õun": 37, "sepp": 5}


@pytest.mark.parametrize(
    "text",
    [
        "ta ostis 2 õuna\n",
        "Ta ostis 2 õuna.\nMa ostsin 3 pirni.\n",
        "ta ostis 2 õuna\nma ostsin 3 väga suurt pirni\n",
        "Ta luges: üks, 2, kolm\n",
        "Kilo maksis turul eile 2,5, ta ostis\nsee oli kallis, aga hea\n",
    ],
)
def test_numbers_do_not_make_running_text_a_list(saved, text):
    assert counts(saved(text.lower()))["ta"] == 1


def test_a_frequency_list_may_hold_any_token(saved):
    path = saved('"\t9\n,\t8\n#\t7\n2020\t6\nja\t5\non\t3\n')
    assert counts(path) == {'"': 9, ",": 8, "#": 7, "2020": 6, "ja": 5, "on": 3}


def test_a_frequency_list_may_be_a_workbook_with_lemmas(workbook):
    path = workbook(counts=[["word", "lemma", "count"], ["sepa", "sepp", 3]])
    assert read_corpus(path) == {CorpusToken("sepa", "sepp"): 3}


def test_running_text_gives_words_of_any_script(saved):
    path = saved("„Sepp“ sai e-posti, 2,5 EU:n raha...ja\nकिताबें, raha (vaa'an) ja 12\n")
    words = ["Sepp", "sai", "e-posti", "2,5", "EU:n", "किताबें", "vaa'an", "12"]
    assert counts(path) == {**dict.fromkeys(words, 1), "raha": 2, "ja": 2}


def test_a_word_list_counts_each_line(saved):
    assert counts(saved("sepp\nõun\nsepp\n")) == {"sepp": 2, "õun": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "no words"),
        *((f"1{s}1200\n2{s}37\n3{s}5\n", ":1: counts but no words") for s in "\t,; "),
        ("rank,count\n1,1200\n2,37\n", ":1: counts but no words"),
        ("count,POS\n1200,N\n37,V\n", ":1: counts but no words"),
        ("\t1200\tN\n\t37\tN\n\t5\tV\n", ":1: counts but no words"),
        ("word,count,POS\n", ":1: columns but no counts"),
        ("count\n1200\n37\n", "counts but no words"),
        ("1200\n37\n5\n", "counts but no words"),
        ("word,count\n,1200\n,37\n", ":2: the row has a count but no word"),
        (CONLLU + "3\tja\tja\n", ":7: CoNLL-U has 10 columns"),
        (CONLLU.replace("\t", " "), ":2: CoNLL-U has 10 columns"),
        (CONLLU.replace("Case=Par", "Par"), ":2: expected features"),
        *((f"ja\t9\non\t{n}\nei\t3\nka\t2\n", ":2: a count must") for n in ["-1", "1.5", "x", ""]),
        ("ja\tNaN\non\t4\nei\t3\n", ":1: a count must"),
        ("ja\t1.200\non\t4.000\n", ":1: 1.200 may be a decimal"),
        ("sepp\tsepa\tN;Gen\n", ":1: columns but no counts"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(FstrulesError, match=message):
        read_corpus(saved(text))


def test_a_public_treebank_loses_no_word(shared):
    path = shared / "fi/pud.conllu"
    lines = path.read_text(encoding="utf-8").splitlines()
    assert read_corpus(path).total() == sum(line.partition("\t")[0].isdigit() for line in lines)
