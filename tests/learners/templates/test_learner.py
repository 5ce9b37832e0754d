import json
import os

import pytest

import fstrules
from fstrules.formats.errors import FstrulesError
from fstrules.scoring.templates import evaluate
from tests import template_languages as languages
from tests.template_languages import sample, split_by_root, write_table


def learned(rows, folder):
    grammar = fstrules.learn(write_table(folder / "train.tsv", rows), method="templates")
    fstrules.compile(grammar, folder / "g.far", lean=True)
    return grammar, fstrules.load(folder / "g.far")


def figures(rows, morphology, folder):
    found = evaluate(write_table(folder / "gold.tsv", rows), morphology)
    return {**found["analysis"], **found["generation"]}


def rules(grammar, name):
    return [" ".join(line.fields) for line in grammar.lines(name)]


@pytest.mark.parametrize(
    ("language", "least"),
    [("arabic", 100), ("hebrew", 100), ("maltese", 100), ("unvowelled_arabic", 90)],
)
def test_unseen_roots(language, least, tmp_path):
    train, test = split_by_root(getattr(languages, language)())
    found = figures(test, learned(train, tmp_path)[1], tmp_path)
    assert min(found["root"], found["root_and_tags_in_best_5"], found["best_right"]) >= least


def test_affix_combinations_absent_from_training(tmp_path):
    def absent(row):
        return "FUT;1;PL" in row[2] or ("PST" in row[2] and "OBJ3F" in row[2])

    train, test = split_by_root(languages.arabic(objects=True))
    grammar, morphology = learned(sample([r for r in train if not absent(r)], 1000), tmp_path)
    found = figures(filter(absent, test), morphology, tmp_path)
    assert (found["root_and_tags_in_best_5"], found["best_right"]) == (100, 100)
    assert any(rule.startswith("FUT -> sa ") for rule in rules(grammar, "affixes.txt"))


def test_cells_by_analogy_can_be_switched_off_and_a_complete_table_gets_none(tmp_path):
    def has_the_gap(rows, **options):
        table = write_table(tmp_path / "t.tsv", rows)
        return "V;FUT;3;PL" in rules(
            fstrules.learn(table, method="templates", **options), "affixes.txt"
        )

    complete = [row for row in languages.hebrew() if row[2] != "V;FUT;3;PL"]
    sparse = sample(complete, 80)
    assert has_the_gap(sparse)
    assert not has_the_gap(sparse, analogy=False)
    assert not has_the_gap(complete)


def test_roots_keep_their_separator_and_long_radicals(tmp_path):
    best = learned(languages.maltese(), tmp_path)[1].analyze("jgħammar")[0]
    assert (best.root, best.stem, best.template) == ("għ-m-r", "għammar", "CVCCVC")


def amharic(stems):
    """The paper's kinds of example: l is y before i, and a hollow stem is given in full."""
    cells = {
        "V;PFV;1;SG": ("", "1e2e3", "ku"),
        "V;PFV;3;PL": ("", "1e2e3", "u"),
        "V;IMP;2;SG;FEM": ("", "12e3", "i"),
        "V;IMP;3;SG;MASC": ("y", "12e3", ""),
    }
    for root in ["sbr", "gdl", "kfl", "ngr", "mwt", "zwr", "lbs", "qdm"]:
        for tags, (prefix, template, suffix) in cells.items():
            stem = languages.fill(template, root)
            lemma, word = (
                text.replace("ewe", "o").replace("we", "u").replace("li", "yi")
                for text in (languages.fill("1e2e3e", root), prefix + stem + suffix)
            )
            yield lemma, word, tags, root, *[stem] * stems


@pytest.mark.parametrize(("stems", "stem"), [(False, "qom"), (True, "qewem")])
def test_a_stem_column_is_followed_and_else_inferred(stems, stem, tmp_path):
    grammar, morphology = learned(amharic(stems), tmp_path)
    best = morphology.analyze("qomku")[0]
    assert (best.output, best.root, best.stem) == ("qome+V+PFV+1+SG", "qwm", stem)
    assert morphology.generate("tekele+V+IMP+2+SG+FEM")[0].output == "tkeyi"
    assert "l -> y / _ >i 2" in rules(grammar, "alternations.txt")


def test_a_stem_column_decides_where_the_stem_ends(tmp_path):
    rows = [
        (f"{r[0]}a{r[1]}a", f"{r[0]}a{r[1]}atu", "V;PST", r, f"{r[0]}a{r[1]}a")
        for r in ("kb", "dr")
    ]
    assert learned(rows, tmp_path)[1].analyze("salatu")[0].stem == "sala"
    assert learned([row[:4] for row in rows], tmp_path)[1].analyze("salatu")[0].stem == "sal"


def test_a_listed_lemma_keeps_its_own_template(tmp_path):
    rows = [*amharic(False), ("felege", "yfelg", "V;IMP;3;SG;MASC", "flg")]
    morphology = learned(rows, tmp_path)[1]
    assert morphology.generate("felege+V+IMP+3+SG+MASC")[0].output == "yfelg"
    assert morphology.generate("felege+V+PFV+1+SG")[0].output == "felegku"
    assert morphology.generate("derese+V+IMP+3+SG+MASC")[0].output == "ydres"


def verbs_with_a_gap(roots_without_cell):
    """The k of a suffix is h after a stem's final a. Some roots lack the cell D."""
    suffixes = {"V;A": "ku", "V;B": "k", "V;C": "n", "V;D": "ki"}
    for root in ["sbr", "gdl", "zfl", "lbs", "bq?", "fr?", "gf?"]:
        is_weak = root.endswith("?")
        stem = languages.fill("1e2a" if is_weak else "1e2e3", root)
        for tags, suffix in suffixes.items():
            if tags != "V;D" or is_weak != (roots_without_cell == "weak"):
                word = stem + (suffix.replace("k", "h") if is_weak else suffix)
                yield stem if is_weak else stem + "e", word, tags, root


def test_a_change_after_a_vowel_carries_over_to_other_affixes(tmp_path):
    morphology = learned(verbs_with_a_gap("weak"), tmp_path)[1]
    assert morphology.generate("nefa+V+D")[0].output == "nefahi"


def test_a_change_of_an_affix_stays_possible_where_the_table_does_not_show_it(tmp_path):
    morphology = learned(verbs_with_a_gap("weak"), tmp_path)[1]
    assert [r.output for r in morphology.generate("wedeqe+V+A")] == ["wedeqku", "wedeqhu"]


def test_an_affix_seen_only_after_vowels_may_be_a_changed_one(tmp_path):
    morphology = learned(verbs_with_a_gap("strong"), tmp_path)[1]
    assert morphology.analyze("negerki")[0].output == "negere+V+D"


def test_a_template_can_depend_on_there_being_a_prefix(tmp_path):
    prefixes = {"V;1": "l", "V;2": "", "V;3": "y", "V;4": "t", "V;5": "", "V;6": "n", "V;7": ""}
    rows = [
        (languages.fill("1e2e3e", r), p + languages.fill("12e3" if p else "1a2e3", r), tags, r)
        for r in ("sbr", "gdm", "kfz")
        for tags, p in prefixes.items()
    ]
    assert rules(learned(rows, tmp_path)[0], "templates.txt") == [
        "after=# -> 1a2e3 9",
        "* -> 12e3 12",
    ]


def test_learning_from_geez_script(tmp_path):
    rows = [
        (lemma, form, tags, root)
        for lemma, root, *forms in [
            ("ሰበረ", "ስብር", "ሰበርኩ", "ይሰብራል"),
            ("ገደለ", "ግድል", "ገደልኩ", "ይገድላል"),
            ("ለበሰ", "ልብስ", "ለበስኩ", "ይለብሳል"),
        ]
        for form, tags in zip(forms, ["V;PFV;1;SG", "V;IPFV;3;SG"], strict=True)
    ]
    grammar, morphology = learned(rows, tmp_path)
    best = morphology.analyze("ይነግራል")[0]
    assert (best.output, best.root, best.template) == ("ነገረ+V+IPFV+3+SG", "ንግር", "CVCC")
    assert morphology.generate("ነገረ+V+PFV+1+SG")[0].output == "ነገርኩ"
    assert "transliteration.txt" in grammar.files


def test_letters_and_tags_that_look_like_notation(tmp_path):
    roots = ["3ml", ">kl", "$rb", "*hb", "ktb", "7[;", "{_}", "Trε", "\\#="]
    cells = {"V;*;Aspect=Perf": ("1a2a3", "", "5"), "V;[2];->": ("12u3", "y ", "*")}
    rows = [
        (
            languages.fill("1a2a3a", root),
            before + languages.fill(template, root) + after,
            tags,
            root,
        )
        for root in roots
        for tags, (template, before, after) in cells.items()
    ]
    found = figures(rows, learned(rows, tmp_path)[1], tmp_path)
    assert (found["root_and_tags"], found["best_right"]) == (100, 100)


def test_one_row_is_enough(tmp_path):
    morphology = learned([("kataba", "yaktubu", "V;PRS", "ktb")], tmp_path)[1]
    assert morphology.generate("darasa+V+PRS")[0].output == "yadrusu"


@pytest.mark.parametrize(
    ("root", "cause"),
    [("", "root in a fourth column"), ("17", "must hold the root"), ("ktbktbktbk", "1 to 9")],
)
def test_a_table_without_usable_roots_is_refused(root, cause, tmp_path):
    with pytest.raises(FstrulesError, match=f"train.tsv:1: .*{cause}"):
        learned([("kataba", "yaktubu", "V;PRS", root)], tmp_path)


def test_the_commands_agree_whatever_the_hash_seed(tmp_path, cli):
    table = write_table(tmp_path / "t.tsv", sample(languages.arabic(), 300))
    texts = []
    for seed in "12":
        env = {**os.environ, "PYTHONHASHSEED": seed}
        cli("learn", table, "--method", "templates", "-o", tmp_path / seed, env=env)
        texts.append({path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()})
    assert texts[0] == texts[1]
    answer = json.loads(cli("analyze", "yuwaqqifūna", "-g", tmp_path / "1", "-f", "json").stdout)
    assert answer["results"][0]["root"] == "wqf"


@pytest.mark.parametrize(("train", "least"), [("train-216", 87), ("train", 92)])
def test_amharic(train, least, shared, tmp_path):
    grammar = fstrules.learn(shared / "am" / f"verbs.{train}.tsv", method="templates")
    fstrules.compile(grammar, tmp_path / "g.far", lean=True)
    found = evaluate(shared / "am" / "verbs.dev.tsv", fstrules.load(tmp_path / "g.far"))
    assert found["analysis"]["root_and_tags"] >= least
