import random

import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.script import read_transliteration
from fstrules.learners.scripts import choose_script


def test_any_ethiopic_text_comes_back():
    _, script = choose_script(None, ["ሰበረ"])
    assert script.romanize("ትገድያለሽ አጠበ ሰብሯል") == "tgedyalex ?aTebe sebrWal"
    chance, letters = random.Random(1), [*script.spellings, " "]
    for _ in range(3000):
        text = "".join(chance.choices(letters, k=4))
        assert script.restore(script.romanize(text)) == text


@pytest.mark.parametrize(
    ("words", "attached"),
    [(["?aTebe", "sebere"], True), (["kataba", "yaktubu"], False), (["aTaba"], False)],
)
def test_latin_words_get_the_table_only_if_they_are_spelled_by_it(words, attached):
    assert bool(choose_script(None, words)[0]) == attached


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("s = с\ns = ш", 2, "already on line 1"),
        ("s = с\nz = с", 2, "already on line 1"),
        ("s = с\nh = х\nsh = ш", 3, "sh could also be read as s before h"),
        ("s = с\nс = ш", 2, "has a letter of the script"),
        ("[a i]\nk = か", 2, "2 of the script's letters"),
        ("s = сс", 1, "one letter"),
    ],
)
def test_a_table_that_is_not_reversible_is_refused(text, line, cause):
    with pytest.raises(FstrulesError, match=f"^transliteration.txt:{line}: .*{cause}"):
        read_transliteration(Grammar({"transliteration.txt": text}))
