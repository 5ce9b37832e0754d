import random
from pathlib import Path

import pytest

from benchmarks.recognition import agreement, replays
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.learners.stems.explanation import Explanation
from fstrules.learners.stems.recognition import Recogniser

ESTONIAN = Grammar.read(Path(__file__).parents[3] / "grammars" / "et")
RECOGNISER = Recogniser.of(ESTONIAN)


def edited(changes):
    files = {**ESTONIAN.files, **changes}
    return Recogniser.of(Grammar({name: text for name, text in files.items() if text is not None}))


def rules(pair, recogniser=RECOGNISER):
    changes = recogniser.explain(*pair.split()).changes
    return ", ".join(f"{change.kind or change.stage}: {change}" for change in changes)


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        ("ütle öel", "7: le -> el / _ #, 1: t -> ε / ü _ e, secondary: ü -> ö / _ e"),
        ("sepp sepa", "7: ε -> a / _ #, 4: pp -> p / e _ a"),
        ("kimmel kimli", "7: el -> li / _ #, secondary: mm -> m / _ l"),
        ("kuppel kupli", "7: el -> li / _ #, secondary: pp -> p / _ l"),
        ("aabe aape", "3: b -> p / a _ e"),
        ("haudu hau", "1: d -> ε / u _ u, secondary: u -> ε / au _"),
        ("kareda kare", "7: da -> ε / _ #"),
        ("varre vars", "7: e -> ε / _ #, 6: rr -> rs / a _ #"),
        ("modernne modernse", "7: ne -> se / _ #"),
        ("tõrges tõrksa", "7: es -> sa / _ #, 3: g -> k / r _ s"),
        ("sünnis sündsa", "7: is -> sa / _ #, 6: nn -> nd / ü _ s"),
    ],
)
def test_the_cases_of_the_paper(pair, expected):
    assert rules(pair) == expected


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        ("kikas kikka", "7: s -> ε / _ #, 5: k -> kk / i _ a"),
        ("vagu vakku", "5: g -> kk / a _ u"),
        ("pühe pühkme", "7: e -> me / _ #, 2: ε -> k / h _ m"),
        ("sõud sõu", "7: ε -> u / _ #, 1: d -> ε / u _ u, secondary: u -> ε / õu _"),
        ("aeg aja", "7: ε -> a / _ #, 1: g -> ε / e _ a, secondary: e -> j / a _ a"),
        ("kristallne kristalse", "7: ne -> se / _ #, secondary: ll -> l / _ s"),
        ("café cafét", "7: ε -> t / _ #"),
        ("musi musi", ""),
    ],
)
def test_pairs_that_are_not_among_the_examples(pair, expected):
    assert pair.replace(" ", "\t") + "\t" not in ESTONIAN.files["examples.tsv"]
    assert rules(pair) == expected


@pytest.mark.parametrize(
    "pair", ["hea parem", "mine läks", "kass koer", "kala kirik", "tikutops tigudopsi"]
)
def test_exceptions(pair):
    assert RECOGNISER.explain(*pair.split()) is None


def test_the_decision_list_does_the_classifying():
    assert rules("sepp sepa", edited({"decision-list.txt": ""})) == "7: p -> a / _ #"
    own = edited({"decision-list.txt": "[class 1]\n(Q) : (#)"})
    assert rules("kareda kare", own) == "7: a -> ε / _ #, 1: d -> ε / e _ #"


def test_a_missing_list_is_learned_from_the_examples():
    own = edited({"decision-list.txt": None, "examples.tsv": "sepp\tsepa\t3\n"})
    assert rules("kott koti", own) == "3: t -> i / t _ #"


def test_secondary_changes_come_from_the_grammar():
    assert rules("kimmel kimli", edited({"distribution.txt": None})) == "7: mel -> li / _ #"
    own = edited({"distribution.txt": "C1C1 -> C1 / #kW _ C2W#"})
    assert rules("kimmel kimli", own) == "7: el -> li / _ #, secondary: mm -> m / #ki _ li#"
    assert rules("trummel trumli", own) == "7: mel -> li / _ #"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("C -> ε / _ l", "needs an index"), ("a -> e / X _", "class X"), ("a e", "expected a rule")],
)
def test_a_bad_secondary_rule_is_refused_with_its_line(rule, cause):
    with pytest.raises(FstrulesError, match=f"distribution.txt:2: .*{cause}"):
        edited({"distribution.txt": f"; comment\n{rule}"})


@pytest.mark.parametrize("recogniser", [RECOGNISER, Recogniser.of(Grammar({}))])
def test_any_rule_set_leads_to_the_variant_in_the_order_of_stages(recogniser):
    chance, order, seen = random.Random(1), ["end", "grade", "secondary"], set()
    for _ in range(5000):
        start, *ends = ("".join(chance.choices("aeouktlmé", k=chance.randint(0, 4))) for _ in "123")
        explanation = Explanation.of(start + ends[0], start + ends[1], recogniser)
        if explanation.rule_set:
            stages = [change.stage for change in explanation.rule_set.changes]
            assert stages == [stage for stage in order if stage in stages] != ["secondary"]
            assert replays(explanation.fields())
            seen.update(stages)
    assert seen >= {"end", "grade"}


def test_the_dictionary(shared):
    rows = [
        row.split("\t") for row in (shared / "et/cmd-pairs.tsv").read_text("utf-8").splitlines()
    ]
    answers = [Explanation.of(*row[:2], RECOGNISER).fields() for row in rows]
    assert agreement(answers, [row[-1] for row in rows]) >= 99.9
    assert all(map(replays, answers))
