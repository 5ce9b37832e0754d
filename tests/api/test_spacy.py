import pickle
import shutil
import subprocess
import sys

import pytest

import fstrules

TEXT = "Ma ei tee tööd.\n\nSee tee on pikk."


@pytest.fixture
def spacy(require_module):
    require_module("spacy")
    import spacy

    return spacy


def pipeline(spacy, **config):
    nlp = spacy.blank("et")
    nlp.add_pipe("fstrules", config=config)
    return nlp


def columns(doc):
    return [(t.text, t.lemma_, t.pos_, t.tag_, t.morph.to_dict()) for t in doc if not t.is_space]


@pytest.mark.parametrize("has_sentences", [False, True])
def test_spacys_tokens_get_what_tag_gives(spacy, has_sentences):
    nlp = pipeline(spacy, grammar="et")
    if has_sentences:
        nlp.add_pipe("sentencizer", first=True)
    tokens = [token for sentence in fstrules.load("et").tag(TEXT) for token in sentence]
    assert columns(nlp(TEXT)) == [(t.form, t.lemma, t.upos, t.xpos, t.feats) for t in tokens]
    assert nlp(TEXT)[5].pos_ == "SPACE"
    assert columns(nlp("")) == columns(nlp(" \n")) == []


def test_the_options_of_tag(spacy):
    doc = pipeline(spacy, relax=True, lemmas="treebank")("Vanaema on v2ga lahke")
    assert [token.lemma_ for token in doc[:3]] == ["vana_ema", "olema", "väga"]


def test_it_is_the_same_in_other_processes_and_after_bytes(spacy):
    nlp = pipeline(spacy)
    expected = columns(nlp(TEXT))
    assert list(map(columns, nlp.pipe([TEXT] * 4, n_process=2, batch_size=1))) == [expected] * 4
    assert columns(pickle.loads(pickle.dumps(nlp))(TEXT)) == expected
    assert columns(pipeline(spacy, grammar="gone").from_bytes(nlp.to_bytes())(TEXT)) == expected


def test_a_saved_pipeline_needs_neither_its_grammar_nor_an_import(spacy, tmp_path):
    (tmp_path / "table").write_text("cat\tcats\tN;PL\ndog\tdogs\tN;PL\n")
    fstrules.learn(tmp_path / "table").save(tmp_path / "g")
    pipeline(spacy, grammar=str(tmp_path / "g")).to_disk(tmp_path / "saved")
    shutil.rmtree(tmp_path / "g")
    spacy.load(tmp_path / "saved").to_disk(tmp_path / "saved")
    program = (
        "import spacy; token = spacy.load('saved')('cups')[0]; print(token.lemma_, token.tag_)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path) == b"cup N+PL\n"
