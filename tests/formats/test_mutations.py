"""Damaged files give a result or a one-line FstrulesError, and never anything else."""

import random
from functools import partial

import pytest

from fstrules.formats.columns import read_columns
from fstrules.formats.corpus import read_corpus
from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import is_table, read_table

SAMPLES = [
    "sepp\tsepa\tN;Gen\nõun\tõuna\tN;Par\nolema\tei ole\tV;Neg\n",
    'Nouns,,\n\nlemma,form,tags,root\n"sepp","sepa","N;Gen",spp\nkäsi,käe,N;Gen,ks\n',
    "sepp;N;Sg;Gen;sepa\nkäsi;N;Par;kätt\n",
    ',Sg,,Pl,\nlemma,N;Nom,N;Gen,N;Nom,pos\nmaja,maja,"maja, maja",majad,N\n',
    "stem variant\nsepp sepa\n'aabe 'aape\n",
    "rank;word;count\n1;ja;1.200\n2;on;37\n3;Total;1.237\n",
    "# text = ja\n1\tja\tja\tCCONJ\tJ\tA=B|C=D\t0\troot\t_\t_\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\n",
]
PIECES = [
    *(sign.encode() for sign in '\t\n\r,;" #-.(+=|²①\xa0\u200b\u0301\ufeff'),
    *(b"\0", b"\xff\xfe", b"\xf0", b"\xc3", b"lemma", b"word", b"tags", b"N;", b"1e99", b"sep=,\n"),
]
READERS = [read_table, is_table, read_corpus, read_columns, partial(read_columns, at_least=2)]


def mutated(data, generator):
    for _ in range(generator.randint(1, 5)):
        start = generator.randint(0, len(data))
        end = start + generator.choice([0, 0, 1, 3, 10, 1000])
        other = generator.randint(0, len(data))
        piece = generator.choice([b"", generator.choice(PIECES), data[other : other + 12]])
        data = data[:start] + piece + data[end:]
    return data


def outcomes(path):
    for reader in READERS:
        try:
            result = reader(path)
        except FstrulesError as error:
            assert error.path == str(path)
            assert "\n" not in str(error)
            yield "refused"
        else:
            assert reader is not read_table or all(all(row[:3]) for row in result)
            yield "read"


@pytest.mark.parametrize("seed", range(len(SAMPLES)))
def test_damaged_text(saved, seed):
    generator = random.Random(seed)
    paths = (saved(mutated(SAMPLES[seed].encode(), generator)) for _ in range(150))
    assert {outcome for path in paths for outcome in outcomes(path)} == {"read", "refused"}


def test_damaged_workbooks(saved, workbook):
    data = workbook(nouns=[["lemma", "N;Gen"], ["sepp", "sepa"]]).read_bytes()
    generator = random.Random(0)
    paths = (saved(mutated(data, generator)) for _ in range(30))
    assert "refused" in {outcome for path in paths for outcome in outcomes(path)}
