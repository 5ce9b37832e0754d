import random

from fstrules.formats.segmentation import Morpheme, read_analysis
from fstrules.learners.memory.instances import decode, encode, windows


def shown(word, analysis):
    classes = encode(word, read_analysis(analysis))
    return " ".join(
        c.piece.replace("\0", "·").replace("\t", "+") + "".join(c.labels) for c in classes
    )


def test_the_papers_example():
    found = shown("abnormaliteiten", "abnormaal[A]+iteit[N_A*]+en[m]")
    assert found == "+·A · · · · · · a· +·N_A* · · · · +·m ·"


def test_spelling_changes_stay_out_of_the_suffix():
    assert shown("stoppen", "stop+en") == "+· · · ·  +· ·"
    assert shown("huizen", "huis+en") == "+· · · s +· ·"
    assert shown("baked", "bake+ed") == "+· · · e+· ·"


def test_decoding_undoes_encoding():
    chance = random.Random(1)

    def text(most):
        return "".join(chance.choices("ab+ž", k=chance.randint(1, most)))

    for _ in range(500):
        word = text(6)
        analysis = tuple(
            Morpheme(text(3), chance.choice("NV")) for _ in range(chance.randint(1, 4))
        )
        assert decode(word, encode(word, analysis)) == analysis


def test_a_window_never_sees_the_next_word():
    rows = ["".join(map(chr, row)).replace("\n", "_") for row in windows(["ab", "ž"], 2)]
    assert rows == ["__ab_", "_ab__", "__ž__"]
