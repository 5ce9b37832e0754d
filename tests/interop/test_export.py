import math
import re

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.interop.export import export

IDENTITY = "@_IDENTITY_SYMBOL_@"
COPYING = (
    f"0\t0\t{IDENTITY}\t{IDENTITY}\t0.5\n0\t0\t+\t+\n0\t0\ta\tx\n0\t0\t@_SPACE_@\t@_SPACE_@\n"
    '0\t1\t@0@\t+N\t1\n0\t1\t"\t+Nom\n1\n'
)


def exported(shop, compiled, kind, key="analyzer", **options):
    path = shop.path()
    export(compiled, key, kind, path, **options)
    return path


def by_openfst(shop, path, word):
    table = shop.path()
    shop.run("fstsymbols", f"--save_isymbols={table}", path)
    text = "".join(f"{i} {i + 1} {letter}\n" for i, letter in enumerate(word)) + f"{len(word)}\n"
    options = "--acceptor", f"--isymbols={table}"
    paths = shop.run("fstcompose", "-", path, input=shop.run("fstcompile", *options, input=text))
    printed = shop.run("fstprint", input=paths).decode()
    rows, found = [line.split("\t") for line in printed.splitlines()], {}

    def walk(state, output, weight):
        for row in (row for row in rows if row[0] == state):
            total = weight + float(row[-1] if len(row) in (2, 5) else 0)
            if len(row) > 2:
                walk(row[1], output + row[3].replace("<eps>", ""), total)
            else:
                found[word, output] = min(total, found.get((word, output), math.inf))

    walk("0", "", 0.0)
    return found


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 6, 7, 9])
@pytest.mark.usefixtures("with_hfst")
def test_hfst_gives_our_results(shop, seed):
    compiled = shop.compiled(shop.random_att(seed, flags=seed % 2, wildcards=True))
    words = [*shop.words, "ac", "c", "a#"]
    ours = shop.ours(compiled, words)
    optimized = exported(shop, compiled, "hfstol")
    assert shop.theirs(optimized, words) == ours
    assert shop.theirs(optimized, words, ("hfst-optimized-lookup", "-w")) == ours
    assert shop.theirs(exported(shop, compiled, "hfst"), words) == ours
    assert shop.theirs(shop.hfstol(exported(shop, compiled, "att").read_text()), words) == ours


@pytest.mark.parametrize("seed", range(4))
def test_openfst_gives_our_results(shop, seed):
    compiled = shop.compiled(
        shop.random_att(seed, flags=seed % 2) + f"4\t4\t{IDENTITY}\t{IDENTITY}"
    )
    path, words = exported(shop, compiled, "openfst"), ["a", "abé", "bab"]
    theirs = {pair: w for word in words for pair, w in by_openfst(shop, path, word).items()}
    assert theirs == shop.ours(compiled, words)


def test_generation_with_a_plus_both_as_a_letter_and_in_tags(shop, hfst_source):
    compiled = shop.compiled(COPYING)
    expected = {("x+ é+N", "a+ é"): 1.5, ("ж+Nom", 'ж"'): 0.5}
    inputs = [*(analysis for analysis, _ in expected), "a+N"]
    path = exported(shop, compiled, "hfstol", "generator")
    assert shop.ours(compiled, inputs, "generator") == expected
    assert shop.theirs(path, inputs) == expected
    assert shop.theirs(path, inputs, ("hfst-optimized-lookup", "-w")) == expected


def test_hfst_lookup_copies_any_letter(shop, hfst_source):
    for kind in ("hfst", "hfstol"):
        path = exported(shop, shop.compiled(COPYING), kind)
        assert shop.theirs(path, ["a猫"]) == {("a猫", "x猫+N"): 1.5}


def test_foma_reads_the_att_text(shop):
    att, binary = exported(shop, shop.compiled(COPYING), "att"), shop.path()
    shop.run("foma", "-e", f"read att {att}", "-e", f"save stack {binary}", "-s")
    assert shop.run("flookup", "-i", binary, input="aé\nx\n").decode() == "aé\txé+N\n\nx\t+?\n\n"


def test_a_drawing_shows_every_arc_with_its_text_escaped(shop):
    drawing = exported(shop, shop.compiled(COPYING), "dot").read_text()
    labels = re.findall(r'-> \d+ \[label = "(.*)"\];', drawing)
    shown = {pair for label in labels for pair in label.split("\\n")}
    assert shown == {"@/0.5", "+", "a:x", "␣", "ε:+N/1", '\\":+Nom'}


def test_a_large_machine_is_drawn_for_one_word(shop):
    compiled = shop.compiled(shop.word_list((f"w{n}", f"{n} +N") for n in range(1000)))
    with pytest.raises(FstrulesError, match="--word"):
        exported(shop, compiled, "dot")
    drawing = exported(shop, compiled, "dot", word="w12").read_text()
    assert re.findall(r'-> \d+ \[label = "(.*)"\];', drawing) == ["w:12", "1:+N", "2:ε"]
    with pytest.raises(FstrulesError, match="no path reads 'é'"):
        exported(shop, compiled, "dot", word="é")


def test_a_failed_export_leaves_the_old_file(shop, cli):
    archive, old = shop.load(shop.compiled(COPYING)).archive.path, shop.file("old")
    done = cli("export", archive, "--to", "att", "--fst", "analyser", "-o", old, status=1)
    assert "did you mean analyzer?" in done.stderr
    assert old.read_text() == "old"
    cli("export", archive, "--to", "att", "-o", archive, status=1)
    cli("export", archive, "--to", "att", "--word", "a", "-o", old, status=2)
