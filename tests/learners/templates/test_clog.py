from itertools import product

from fstrules.learners.templates.cells import Paradigm
from fstrules.learners.templates.clog import Case, Clog


def test_exceptions_go_above_general_rules_that_name_only_what_matters():
    rows = [
        Case((voice, tense, person), "as" if (voice, tense) == ("PASS", "IMP") else affix)
        for (voice, affix), tense, person in product(
            [("ACT", ""), ("PASS", "te")], ["PFV", "IPFV", "IMP"], "123"
        )
    ]
    clauses = Clog(rows).learn("")
    assert [(c.conditions, c.outcome, len(c.examples)) for c in clauses] == [
        (("PASS", "IMP"), "as", 3),
        (("PASS",), "te", 6),
        ((), "", 9),
    ]


def test_a_narrow_majority_makes_no_rule():
    rows = [Case(("x",), "b")] * 11 + [Case(("x",), "a")] * 10 + [Case(("y",), "a")] * 20
    assert [clause.conditions for clause in Clog(rows).learn()] == [()]


def test_gaps_are_filled_but_no_gender_is_invented_or_dropped():
    persons = ["1;SG", "1;PL", "2;SG;MASC", "2;SG;FEM", "2;PL", "3;SG;MASC", "3;SG;FEM", "3;PL"]
    cells = [f"V;{t};{p}{v}" for t, p, v in product(["PFV", "IPFV", "IMP"], persons, ["", ";PASS"])]
    gaps = {c for c in cells if c.startswith("V;IMP") and "PASS" in c} | {"V;PFV;2;PL"}
    seen = [tuple(cell.split(";")) for cell in cells if cell not in gaps]
    assert set(map(";".join, Paradigm(seen).unseen)) == gaps
