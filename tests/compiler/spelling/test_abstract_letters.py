"""Harmony by abstract letters, as the learner writes it, must not make analysis run away."""

import warnings

from fstrules.learners.sounds import induce_sounds
from tests import stem_grammars as toy

SOUNDS = "W = A B\nA = a o u\nB = e ö ü\nC = k l n r s t\n"
ENDINGS = "[words N]\nPl = N;Stem + lᴀrᴜnᴏk\n"
RULES = """\
[end N;Stem]
ε -> ε  50
ε -> ᴮ / s _ #  9
[spelling]
ᴀ -> a / (A|ᴬ) (C|>|ᴀ|ᴜ|ᴏ)* _
ᴀ -> e
ᴜ -> u / (A|ᴬ) (C|>|ᴜ|ᴏ)* _
ᴜ -> ü
ᴏ -> o / (A|ᴬ) (C|>|ᴏ)* _
ᴏ -> ö
ᴬ -> ε
ᴮ -> ε
ᴰ -> ε
"""


def test_a_long_word_has_only_lemmas_of_real_letters(tmp_path):
    morphology = toy.morphology(toy.grammar(sounds=SOUNDS, rules=RULES, endings=ENDINGS), tmp_path)
    for stem, ending in (("katolu" * 5, "larunok"), ("katolu" * 5 + "s", "lerünök")):
        assert morphology.generate(f"{stem}+N+Pl")[0].output == stem + ending
        with warnings.catch_warnings(action="error"):
            assert [r.output for r in morphology.analyze(stem + ending, 0)] == [f"{stem}+N+Pl"]


def test_only_a_small_table_gets_every_letter_of_its_script():
    words = [f"ka{'l' * (n % 60)}o{'t' * (n // 60)}" for n in range(3000)]
    few, many = (induce_sounds(w, for_new_words=True).letters["Z"] for w in (words[:50], words))
    assert {"b", "ø"} <= few
    assert "b" in many and "ø" not in many
