"""What spelling rules mean, and what a mistake in one is told."""

import math
import random

import pytest

from fstrules.compiler.spelling.cascade import Cascade
from fstrules.formats.errors import FstrulesError
from tests import spelling_cascades as cascades
from tests.spelling_cascades import interpreted, rules_of

SOUNDS = """\
W = a e i o u
C = D c f h k s v w x y z
D = b d g l m n p r t
Hiss = s x z ch sh
"""


@pytest.mark.parametrize(
    ("rules", "word", "spelled"),
    [
        ("ε -> e / ({Hiss}|o) > _ s #", "wish>s", "wishes"),
        ("ε -> e / ({Hiss}|o) > _ s #", "path>s", "paths"),
        ("y->ie/C_>s#", "spy>s", "spies"),
        ("D1 -> D1D1 / # C* W _ > W", "strip>ed", "stripped"),
        ("D1 -> D1D1 / # C* W _ > W", "edit>ed", "edited"),
        ("n -> m / _ <? (b|p)", "in<put", "imput"),
        ("a e -> æ", "aeae", "ææ"),
        ("ae -> æ", "a>e", "ae"),
        ("a -> o / Z _", "ж>aжa", "жaжo"),
        ("a -> o / o _", "oaaa", "oooo"),
        ("a -> o / _ o", "aaao", "aaoo"),
        ("aa -> o", "aaa", "oa"),
        ("a -> o\no -> u", "ao", "uu"),
        ("o -> u\na -> o", "ao", "ou"),
        ("ε -> -", "ab", "-a-b-"),
        ("\\V -> W1 / W1 > h _", "talo>hVn", "talohon"),
        ("{Hiss}1 -> ε / {Hiss1} > _", "wish>sha>sh", "wishash"),
        ("W2 -> j / W1 _", "aai", "aaj"),
        ("e> -> ε / _ i\nk -> c / _ i", "make>ing", "macing"),
        ("\\> -> a\n␣ -> \\?", "b>b b", "bb?b"),
        ("a -> o 100%", "a", "o"),
    ],
)
def test_a_rule_rewrites_every_place_from_left_to_right(rules, word, spelled):
    assert interpreted(rules_of(rules, SOUNDS), word) == {spelled: 0.0}


def test_an_optional_rule_is_paid_for_at_each_place_where_it_fits():
    costs = interpreted(rules_of("aa -> o 20%"), "aaa")
    shares = {text: math.exp(-cost) for text, cost in costs.items()}
    assert shares == pytest.approx({"oa": 0.2, "ao": 0.8 * 0.2, "aaa": 0.8 * 0.8})


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("0 -> e / _ #", "nothing is written ε"),
        ("e -> 0", "nothing is written ε"),
        ("a -> e || s _", "a context follows one /"),
        ("a -> e / .#. _", "written #"),
        ("a -> e / [s|x] _", r"written \(a\|b\)"),
        ("a -> e / Hiss _", "is written {Hiss}"),
        ("a -> e / {Hsis} _", "did you mean Hiss"),
        ("a -> e / (s|x _", "not closed"),
        ("a -> e / s) _", "closes nothing"),
        ("a -> e / *s _", r"unexpected \*"),
        ("a -> e / s _ , _ s", "needs one _"),
        ("a -> e 12", "takes no count"),
        ("a -> e 120%", "at most 100%"),
        ("a -> e syllables=2", "takes no syllables=2"),
        ("a? -> e", "may be empty"),
        ("a -> W", "needs an index"),
        ("a -> W1 / W1? _", "needs an index"),
        ("a# -> e", "belongs in a context"),
        ("a ->", "expected a rule"),
        ("C1C2C3 -> ε", "over 2,000"),
        ("a -> e / " + "(" * 50 + "s" + ")" * 50 + " _", "depth of 10"),
        ("a -> e / " + "s" * 2000 + " _", "1,000 signs"),
    ],
)
def test_a_mistake_gets_file_line_and_cause(rule, cause):
    with pytest.raises(FstrulesError, match=f"rules.txt:2: .*{cause}"):
        rules_of(rule, SOUNDS)


def test_a_mistyped_rule_compiles_or_is_refused():
    generator, outcomes = random.Random(0), set()
    for _ in range(300):
        try:
            if rules := rules_of(cascades.mistyped_rule(generator)):
                Cascade(rules)
            outcomes.add("compiled")
        except FstrulesError as error:
            assert error.line == 2
            outcomes.add("refused")
    assert outcomes == {"compiled", "refused"}
