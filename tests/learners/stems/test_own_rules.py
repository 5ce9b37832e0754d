"""own-rules.txt: the user's rules win, hold for the cells that they name, and survive learning."""

import pytest

import fstrules
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar
from tests import stem_grammars as toy

LEMMAS = "dal tas kol yol kan buz nar son"


def table(tmp_path, *irregular):
    rows = [(lemma, lemma) for lemma in LEMMAS.split()] + list(irregular)
    lines = [f"{lemma},{lemma},{stem}a,{lemma}da\n" for lemma, stem in rows]
    (tmp_path / "table.csv").write_text("".join(["lemma,N;NOM;SG,N;DAT;SG,N;LOC;SG\n", *lines]))
    return tmp_path / "table.csv"


def forms(folder, lemma):
    generate = fstrules.load(folder).generate
    return [generate(f"{lemma}+N+{case}+SG", 1)[0].output for case in ("NOM", "DAT", "LOC")]


def rule_lines(folder):
    return [" ".join(n.fields) for n in Grammar.read(folder).lines("rules.txt") if "->" in n.fields]


def test_a_rule_for_a_cell_spares_the_others_on_its_stem_and_survives_learning(cli, tmp_path):
    folder, own = tmp_path / "grammar", "; mine\r\n[end N;DAT;SG]\r\np -> b / _ #\r\n"
    cli("learn", table(tmp_path), "-o", folder)
    assert forms(folder, "kitap") == ["kitap", "kitapa", "kitapda"]
    (folder / "own-rules.txt").write_bytes(own.encode())
    assert forms(folder, "kitap") == ["kitap", "kitaba", "kitapda"]
    for flags in ((), ("--force",)):
        cli("learn", table(tmp_path, ("ok", "og"), ("ak", "ag")), "-o", folder, *flags)
        assert forms(folder, "kitap") == ["kitap", "kitaba", "kitapda"]
        assert forms(folder, "tak")[1] == "taga"
        assert (folder / "own-rules.txt").read_bytes() == own.encode()
    assert fstrules.load(folder).analyze("kitaba", 0)[0].lemma in ("kitap", "kitab")
    assert "own-rules.txt:3" in cli("generate", "-g", folder, "--trace", "kitap+N+DAT+SG").stdout


@pytest.mark.parametrize(
    "own", ["[end N;DAT;SG]\np -> b / _ #\n", "[spelling]\np -> b / _ > W\n", "[end DAT]\np -> b\n"]
)
def test_what_own_rules_explain_is_not_learned_again(cli, tmp_path, own):
    folder, data = tmp_path / "grammar", table(tmp_path, ("kap", "kab"), ("sap", "sab"))
    cli("learn", data, "-o", folder)
    assert any("p -> b" in line for line in rule_lines(folder))
    (folder / "own-rules.txt").write_text(own)
    cli("learn", data, "-o", folder)
    assert not any("-> b" in line for line in rule_lines(folder))
    assert "=" not in (folder / "learned-exceptions.txt").read_text()
    assert forms(folder, "dolap") == ["dolap", "dolaba", "dolapda"]


def test_a_form_of_the_table_that_an_own_rule_gets_wrong_is_listed(tmp_path):
    (own := tmp_path / "mine.txt").write_text("[end N;DAT;SG]\nl -> y / _ #\n")
    fstrules.learn(table(tmp_path), own_rules=own).save(tmp_path / "grammar")
    assert forms(tmp_path / "grammar", "dal")[1] == "dala"
    assert forms(tmp_path / "grammar", "bal")[1] == "baya"


def with_own(own, version=3):
    files = {**toy.grammar(rules=toy.RULES, endings=toy.ENDINGS).files, "own-rules.txt": own}
    listed = "[words N]\nkäsi  N;Gen=käe\nlepp\n"
    return Grammar(files | {"grammar.toml": f"format = {version}\n", "exceptions.txt": listed})


def test_an_own_rule_wins_over_narrower_ones_in_the_interpreter_and_the_archive(tmp_path):
    source = with_own("[end N;Sg;All]\nε -> u / C _ #\n[ending Par]\nε -> d / a _ #\n")
    model, generate = StemGrammar.of(source), toy.morphology(source, tmp_path).generate
    for lemma, cell, form in (
        ("sepp", "N;Sg;All", "sepule"),
        ("sepp", "N;Sg;Gen", "sepa"),
        ("sepp", "N;Sg;Par", "seppad"),
        ("lepp", "N;Sg;All", "lepule"),
    ):
        assert ranked(Paradigm(model, lemma).words(cell))[0].text == form
        assert generate(f"{lemma}+{cell.replace(';', '+')}", 1)[0].output == form
    assert generate("käsi+N+Sg+All", 1)[0].output == "käele"


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ("\n[end N;Sg;Al]\na -> e\n", "own-rules.txt:2: no cell or stem has N;Sg;Al"),
        ("[end N;Sg;Nom]\na -> e\n", "own-rules.txt:1: N;Sg;Nom is made from the lemma itself"),
        ("[slots]\nN;X\n", "own-rules.txt:1: own-rules.txt has no section"),
        ("[end N]\na -> e / {Velar} _\n", "own-rules.txt:2: "),
    ],
)
def test_a_mistake_is_reported_with_its_line(own, message):
    with pytest.raises(FstrulesError, match=message):
        StemGrammar.of(with_own(own))


def test_an_older_format_answers_as_before_and_says_why(cli, tmp_path):
    with_own("[end N]\nε -> u\n", version=2).save(tmp_path / "old")
    done = cli("generate", "-g", tmp_path / "old", "-n", "1", "sepp+N+Sg+Gen")
    assert "\tsepa\t" in done.stdout and "format = 3" in done.stderr
