from fstrules.lookup.result import Result
from fstrules.lookup.table import format_table

NOUN = [("N", case, number) for case in ("NOM", "GEN") for number in ("PL", "SG")]
VERB = [("V", "Prs", "Sg3"), ("V", "Inf"), ("V", "Prs", "Sg1"), ("V", "Prs", "Pl1")]
AGENT = [("V", "Er", *slot[1:]) for slot in NOUN]


def table(asked, *cells):
    forms = [Result((form, 0, False, "a", list(tags)), ("", "")) for tags, form in cells]
    return format_table("a", asked, forms, NOUN + VERB + AGENT).splitlines()


def test_numbers_are_columns_and_parallel_forms_share_a_cell():
    assert table((), (NOUN[0], "as"), (NOUN[0], "ai"), (NOUN[1], "a"), (NOUN[3], "an")) == [
        "a N  SG  PL",
        "NOM  a   as, ai",
        "GEN  an  -",
        "",
    ]


def test_persons_are_in_order_and_a_derived_word_is_one_line():
    cells = [
        *zip(VERB, ["at", "ar", "am", "amus"], strict=True),
        *((tags, "aer") for tags in AGENT),
    ]
    assert table((), *cells) == [
        "a V    Sg  Pl",
        "Prs 1  am  amus",
        "Prs 3  at  -",
        "Inf    ar",
        "",
        "derived words",
        "a+V+Er  aer",
        "",
    ]
    assert table(("V", "Er"), *cells[4:])[:2] == ["a V Er  SG   PL", "NOM     aer  aer"]
