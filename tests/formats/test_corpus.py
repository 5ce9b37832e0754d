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
