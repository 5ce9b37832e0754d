import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems import positions
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar

POSITIONS = """
[position Subject Negative]
1;SG = ni  si
2;SG = u   hu
3;PL = wa  *
[position Object]
ε    = ε
OBJ1 = ni
[words V]
"""


def paradigm(lines, head=POSITIONS):
    grammar = StemGrammar.of(Grammar.create("stems", {"endings.txt": head + lines}))
    made = Paradigm(grammar, "ona")
    return {cell: [form.text for form in ranked(made.words(cell))] for cell in grammar.cells()}


def test_a_line_makes_a_cell_for_each_combination_of_values():
    assert paradigm("PST;{Subject};{Object} = {Subject} + li + {Object} + stem") == {
        "V;PST;1;SG": ["niliona"],
        "V;PST;1;SG;OBJ1": ["niliniona"],
        "V;PST;2;SG": ["uliona"],
        "V;PST;2;SG;OBJ1": ["uliniona"],
        "V;PST;3;PL": ["waliona"],
        "V;PST;3;PL;OBJ1": ["waliniona"],
    }


def test_a_feature_is_marked_twice_and_a_gap_in_either_position_leaves_the_cell_out():
    assert paradigm("NEG;{Subject} = {Negative} + kuwa␣ + {Subject} + ki + stem") == {
        "V;NEG;1;SG": ["sikuwa nikiona"],
        "V;NEG;2;SG": ["hukuwa ukiona"],
    }


def test_an_empty_affix_may_come_first_or_last():
    assert paradigm("{Object} = {Object} + stem + {Object}") == {
        "V": ["ona"],
        "V;OBJ1": ["nionani"],
    }


@pytest.mark.parametrize("step", [1, -1])
def test_the_line_with_fewer_positions_holds_wherever_it_stands(step):
    lines = [
        "{Subject};{Object} = {Subject} + {Object} + stem",
        "1;SG;{Object} = na + {Object} + stem",
        "OBJ1;1;SG = naji + stem",
    ]
    made = paradigm("\n".join(lines[::step]))
    assert (made["V;2;SG"], made["V;1;SG"]) == (["uona"], ["naona"])
    assert made["V;OBJ1;1;SG"] == ["najiona"]
    assert "V;1;SG;OBJ1" not in made


@pytest.mark.parametrize(
    ("head", "line", "message"),
    [
        (POSITIONS, "{Subjet} = stem", r":10: there is no \[position Subjet\].*Subject"),
        (POSITIONS, "PST = {Subject} + stem", ":10: {Subject} has no affix for the tags PST"),
        ("[position A B]\n1 = ni\n", "", ":2: expected tags, =, and an affix for each of A, B"),
        ("[position A]\n1 = ni\n1 = na\n", "", ":3: A already has an affix for 1"),
        ("[position]\n1 = ni\n", "", ":1: expected a name"),
    ],
)
def test_mistakes_are_named(head, line, message):
    with pytest.raises(FstrulesError, match=message):
        paradigm(line, head)


def test_too_many_cells_are_refused(monkeypatch):
    monkeypatch.setattr(positions, "MAX_CELLS", 5)
    with pytest.raises(FstrulesError, match="at most 5 cells"):
        paradigm("{Subject};{Object} = {Subject} + stem")
