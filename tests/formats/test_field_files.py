"""Tables as the field's own projects write them: Paralex, Leipzig's glosses, Wiktextract."""

import json

import pytest

import fstrules
from fstrules.formats.errors import FstrulesError
from fstrules.formats.table import read_table


def rows(path):
    return [(row.lemma, row.form, ";".join(row.tags)) for row in read_table(path)]


@pytest.mark.parametrize(
    "text",
    [
        "form_id,lexeme,cell,phon_form,orth_form,POS\n7,via,abl.pl,w i iː s,viis,noun\n",
        "orth_form,POS,cell,form_id,lexeme\nviis,noun,abl.pl,via_abl_pl,via\n",
        "form_id,lexeme,POS,cell,phon_form\n7,via,noun,abl.pl,v i i s\n",
    ],
)
def test_paralex_is_read_by_the_names_of_its_columns(saved, text):
    assert rows(saved(text)) == [("via", "viis", "noun;abl;pl")]


def test_a_header_with_known_names_is_never_skipped(saved):
    text = "key,lexeme,cell,spelled\nvia1,ala,abl.pl,k1\nvia2,ala,gen.pl,k2\n"
    with pytest.raises(FstrulesError, match=":1: "):
        read_table(saved(text))


def test_a_defective_cell_has_no_form(saved, tmp_path):
    text = "lemma,N;SG,N;PL\nrope,rope,ropes\nlamp,lamp,lamps\nmud,mud,#DEF#\ncup,cup,cups\n"
    assert "#DEF#" not in {form for _, form, _ in rows(saved(text))}
    fstrules.learn(saved(text)).save(tmp_path / "g")
    generate = fstrules.load(tmp_path / "g").generate
    assert [form.output for form in generate("mud")] == ["mud"]
    assert generate("mud+N+PL") == generate("mud+PL+N") == []
    assert generate("bud+N+PL")[0].output == "buds"


def test_a_model_word_lends_all_its_cells_where_the_table_has_no_word_class(saved, tmp_path):
    text = "lemma,GEN.SG,NOM.PL\n" + "".join(f"{s}us,{s}i,{s}i\n" for s in ("hort", "cib", "riv"))
    text += "".join(f"{s}us,{s}oris,{s}ora\n" for s in ("corp", "temp"))
    (tmp_path / "new.txt").write_text("litus like=tempus\n")
    fstrules.compile(fstrules.learn(saved(text)), tmp_path / "a.far", lexicon=tmp_path / "new.txt")
    forms = fstrules.load(tmp_path / "a.far").generate("litus", guess="never")
    assert {form.output for form in forms} == {"litoris", "litora"}


def test_tags_joined_by_full_stops_are_taken_either_way(saved, tmp_path):
    text = "lemma,ACC.SG,ABL.PL\nvia,viam,viis\nala,alam,alis\nara,aram,aris\n"
    fstrules.learn(saved(text)).save(tmp_path / "g")
    morphology = fstrules.load(tmp_path / "g")
    for analysis in ("toga+ABL+PL", "toga+ABL.PL", "toga+PL.ABL"):
        assert morphology.generate(analysis)[0].output == "togis"


def test_unimorphs_tags_keep_their_full_stops(saved):
    assert rows(saved("sing\tsinging\tV.PTCP\n")) == [("sing", "singing", "V.PTCP")]


def test_without_a_column_of_lemmas_the_first_is_taken(saved, caplog):
    found = rows(saved("present,past\nwalk,walked\njump,jumped\n"))
    assert ("walk", "walked", "past") in found
    assert "'present' is taken" in caplog.text


def test_a_row_with_a_reserved_tag_leaves_the_others_to_be_learned(saved, tmp_path, caplog):
    text = "lobo\tlobos\tN;PL\nde+el\tdel\tADP + DET\nvaca\tvacas\tN;PL\n"
    fstrules.learn(saved(text)).save(tmp_path / "g")
    assert ":2: note" in caplog.text
    assert fstrules.load(tmp_path / "g").generate("pato+N+PL")[0].output == "patos"


def test_wiktextract_gives_its_inflected_forms(saved):
    forms = [
        {"form": "fi-decl-valo", "tags": ["inflection-template"]},
        {"form": "talon", "tags": ["genitive", "singular"]},
        {"form": "-", "tags": ["comitative", "singular"]},
    ]
    entries = [{"word": "talo", "pos": "noun", "forms": forms}, {"word": "ja", "pos": "conj"}]
    text = "\n".join(map(json.dumps, entries))
    assert rows(saved(text)) == [("talo", "talon", "noun;genitive;singular")]
    with pytest.raises(FstrulesError, match=":3: expected Wiktextract's JSON"):
        read_table(saved(text + '\n{"word": '))


def test_running_text_is_no_gold_table(saved):
    with pytest.raises(FstrulesError, match="fstrules suggest"):
        fstrules.evaluate(saved("Vana koer magas terve päeva ukse ees.\nKeegi ei tulnud külla.\n"))
