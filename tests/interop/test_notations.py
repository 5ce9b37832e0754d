"""The ways in which other analysers write lemmas and tags, and their uncompiled sources."""

import re
import subprocess
from itertools import zip_longest

import pytest

import fstrules


def weighed(shop, readings, corpus):
    """Each reading is a word, and its analysis with | between the symbols of several letters."""
    lines, state = [], 0
    for word, analysis in readings:
        pieces = enumerate(analysis.split("|"))
        symbols = [each for at, piece in pieces for each in ([piece] if at % 2 else piece)]
        for place, pair in enumerate(zip_longest(word, symbols, fillvalue="@0@")):
            cells = (state if place else 0, state + 1, *pair)
            lines.append("\t".join(map(str, cells)).replace(" ", "@_SPACE_@"))
            state += 1
        lines.append(str(state))
    archive = shop.path(".far")
    fstrules.weigh(shop.file("\n".join(lines) + "\n"), archive, corpus=shop.file(corpus))
    return archive


APERTIUM = [
    ("run", "run|<vblex>||<inf>|"),
    ("run", "run|<n>||<sg>|"),
    ("ran off", "run|<vblex>||<past>|# off"),
    ("ran", "run|<vblex>||<past>|"),
    ("im", "in|<pr>|+der|<det>|"),
]


def test_apertiums_rules_work_on_our_cohorts(shop, cli):
    printed = cli("analyze", "-g", weighed(shop, APERTIUM, "run im run"), "-f", "cg", "run", "im")
    assert re.search(r'\n\t"der" det <W:.*>\n\t\t"in" pr\n', printed.stdout)
    rules = shop.file("SECTION\nSELECT (n) ;\n")
    chosen = shop.run("vislcg3", "-g", rules, input=printed.stdout).decode()
    assert '"run" n sg' in chosen and "vblex" not in chosen


def test_the_end_of_a_multiword_is_no_second_part(shop):
    morphology = fstrules.load(weighed(shop, APERTIUM, "run im run"))
    (phrase,), (word,), (joined,) = map(morphology.analyze, ["ran off", "ran", "im"])
    assert (phrase.lemma, phrase.tags) == ("run# off", ["vblex", "past"])
    assert phrase.weight == pytest.approx(word.weight, abs=3)
    assert (joined.lemma, joined.tags) == ("in#der", ["det"])


@pytest.mark.parametrize(
    ("word", "analysis", "lemma"),
    [
        ("megírta", "meg|[/Prev]|ír|[/V]|ta|[Pst.Def.3Sg]|", "megír"),
        ("gpp", "g++|+N||+Sg|", "g++"),
    ],
)
def test_a_lemma_is_whole(shop, word, analysis, lemma):
    assert fstrules.load(weighed(shop, [(word, analysis)], word)).analyze(word)[0].lemma == lemma


@pytest.mark.parametrize(
    ("tool", "kind", "source"),
    [
        ("foma", "foma or xfst", 'define N {cup} ;\nregex N "+Pl":s ;\n'),
        ("lexd", "lexd", "PATTERNS\nNoun Number\n\nLEXICON Noun\ncup\n\nLEXICON Number\n<pl>:s\n"),
        ("hfst-twolc", "twolc", 'Alphabet c u p s z z:s ;\nRules\n"voice"\nz:s <=> p _ ;\n'),
    ],
)
def test_source_code_is_named_with_commands_that_compile_it(shop, tool, kind, source):
    shop.require_tool(tool)
    shop.require_tool("hfst-lexc")
    corpus, archive, folder = shop.file("cups"), shop.path(".far"), shop.folder
    lexicon = shop.file("Multichar_Symbols +Pl\nLEXICON Root\ncup+Pl:cupz # ;\n")
    shop.run("hfst-lexc", lexicon, "-o", folder / "lexicon.hfst")
    (folder / "mine.src").write_text(source)
    with pytest.raises(fstrules.FstrulesError, match=f"this is (a )?{kind}") as raised:
        fstrules.weigh(folder / "mine.src", archive, corpus=corpus)
    commands = raised.value.cause.partition("compiles: ")[2]
    subprocess.run(commands, shell=True, cwd=folder, check=True, capture_output=True)
    fstrules.weigh(next(folder.glob("mine.*fst")), archive, corpus=corpus)
    assert fstrules.load(archive).analyze("cups")[0].lemma == "cup"
