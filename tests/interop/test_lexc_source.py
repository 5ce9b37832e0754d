import subprocess
from pathlib import Path

import pytest

import fstrules
from fstrules.grammar.folder import Grammar
from fstrules.lookup.paradigm import spell

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def pairs_in_hfst(tmp_path, require_tool):
    def pairs(grammar):
        source, compiled = tmp_path / "words.lexc", tmp_path / "words.hfst"
        fstrules.export(grammar, source, to="lexc")
        done = subprocess.run(
            [require_tool("hfst-lexc"), "-f", "openfst-tropical", source, "-o", compiled],
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0
        assert "warning" not in done.stderr.lower()
        lines = subprocess.check_output(["hfst-fst2strings", compiled], encoding="utf-8")
        return set(lines.splitlines()), source.read_text("utf-8")

    return pairs


def listed_pairs(archive, lemmas):
    morphology = fstrules.load(archive)
    cells = (
        spell(lemma, slot) for lemma in lemmas for slot in morphology.archive.slots["generator"]
    )
    return {
        f"{cell}:{result.output}"
        for cell in cells
        for result in morphology.generate(cell, 0)
        if not result.guessed
    }


def learned(rows, tmp_path):
    (tmp_path / "table.tsv").write_text("".join("\t".join(r) + "\n" for r in rows), "utf-8")
    fstrules.learn(tmp_path / "table.tsv").save(tmp_path / "learned")
    return tmp_path / "learned"


def test_harmony_is_spelled_out_and_each_word_has_one_entry(tmp_path, pairs_in_hfst):
    rows = [line.split("\t") for line in (EXAMPLES / "turkish.tsv").read_text("utf-8").splitlines()]
    folder, lemmas = learned(rows, tmp_path), {row[0] for row in rows}
    pairs, source = pairs_in_hfst(folder)
    assert pairs == listed_pairs(folder, lemmas)
    entries = source.partition("LEXICON N\n")[2].partition("\n\n")[0].splitlines()
    assert sorted(entry.split()[0].split(":")[0] for entry in entries) == sorted(lemmas)
    assert "çiçek:çiçe N_köpek ;" in entries


def test_prefixes_and_a_regular_language_in_few_lines(tmp_path, pairs_in_hfst):
    lemmas = [a + b for a in ("so", "pi", "ta", "ku", "le") for b in ("ma", "ka", "na", "ra")]
    rows = [
        (lemma, prefix + lemma + ending, f"V;{tense};{person}")
        for lemma in lemmas
        for tense, prefix in (("PRS", ""), ("PST", "ge"))
        for person, ending in enumerate(["n", "s", "t", "mo", "te", "vat"], 1)
    ]
    pairs, source = pairs_in_hfst(learned(rows, tmp_path))
    assert pairs == {f"{spell(lemma, tags.split(';'))}:{form}" for lemma, form, tags in rows}
    assert 2 * len(source.splitlines()) < len(rows)


def test_syllables_are_written_in_their_script(tmp_path, pairs_in_hfst):
    nouns = {"집": "이", "물": "이", "책": "이", "나무": "가", "코": "가", "바다": "가"}
    rows = [(lemma, lemma + ending, "N;NOM") for lemma, ending in nouns.items()]
    pairs, _ = pairs_in_hfst(learned(rows, tmp_path))
    assert pairs == {f"{lemma}+N+NOM:{form}" for lemma, form, _ in rows}


def test_a_lexicon_with_signs_clitics_and_derived_lemmas(tmp_path, pairs_in_hfst):
    endings = "[words N]\nSg = lemma\nP0 = lemma + d\n[words N;Dim]\nSg = lemma + ke\nas N = Sg\n"
    grammar = Grammar.create("stems", {"endings.txt": endings + "[clitics]\nFoc = gi\n"})
    lemmas = ["LEXICON", "END", "a b", "b0!", "c%<d>", 'e;"f', "@g@", "maa#ilm", "h{i}"]
    (tmp_path / "words.tsv").write_text(
        "".join(f"{x}\t{x.replace('#', '')}\tN;Sg\n" for x in lemmas)
    )
    fstrules.compile(grammar, tmp_path / "words.far", lexicon=tmp_path / "words.tsv", lean=True)
    cells = [("+N+Sg", ""), ("+N+P0", "d"), ("+N+Dim+Sg", "ke"), ("ke+N+Sg", "ke")]
    expected = {
        f"{lemma}{tags}{clitic_tag}:{lemma.replace('#', '')}{ending}{clitic}"
        for lemma in lemmas
        # A lemma of several words has no derived lemmas.
        for tags, ending in cells[: 3 if " " in lemma else 4]
        for clitic_tag, clitic in (("", ""), ("+Foc", "gi"))
    }
    assert pairs_in_hfst(tmp_path / "words.far")[0] == expected


def test_what_has_no_list_of_words_is_refused(tmp_path, cli):
    Grammar.create("stems", {"endings.txt": "[words N]\nSg = lemma\n"}).save(tmp_path / "bare")
    done = cli("export", "bare", "--to", "lexc", "-o", "out", cwd=tmp_path, status=1)
    assert "it lists no words" in done.stderr
    done = cli("export", "et", "--to", "lexc", "--guesser", "suffix", "-o", "-", status=1)
    assert "no guesser" in done.stderr
