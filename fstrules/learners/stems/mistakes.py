"""The exception list: the training forms that the rules get wrong.

In go a grammar and the right forms; out comes the text of the list. If the rules give *goed* for
*go*, the lemma gets a line with *went* in that slot, and nothing for the slots that they get right.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.stems.endings import is_stem_parent, slot_of
from fstrules.grammar.stems.exceptions import exception_line
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.model import StemGrammar

# A right form that ranks lower than this is listed, so that lookup shows it unasked.
SHOWN = 3
# Costs are single floats in an archive; closer than this, the order is not sure.
TIE = 0.001

# The right forms of one lemma, by full slot name, parents before their children.
Gold = Mapping[str, Sequence[str]]


def exceptions_text(
    grammar: StemGrammar, paradigms: Iterable[tuple[str, str, Gold]], *, names_all: bool
) -> str:
    """`paradigms` has each lemma, its word class and its right forms.

    With `names_all`, a lemma that the rules get right has a line too, for `classes` and `like=`.
    """
    by_class = defaultdict(list)
    for lemma, word_class, gold in paradigms:
        citation = grammar.endings.citation(word_class)
        citation *= lemma.endswith(citation)
        paradigm = Paradigm(grammar, lemma.removesuffix(citation), citation)
        # The guesser takes this sign for a boundary, and the interpreter for a letter.
        is_odd = COMPOUND_BOUNDARY in lemma
        wrong = {
            slot: forms
            for slot, forms in gold.items()
            if forms and (is_odd or not _right(paradigm, slot, forms))
        }
        if wrong or names_all:
            named = {_name(slot, word_class): forms for slot, forms in wrong.items()}
            by_class[word_class].append(exception_line(lemma, named))
    lines = ["; Training lemmas, with the forms that the rules get wrong."]
    for word_class, each in by_class.items():
        lines += ["", f"[forms {word_class}]", *each]
    return "\n".join([*lines, ""])


def _right(paradigm: Paradigm, slot: str, gold: Sequence[str]) -> bool:
    forms = ranked(paradigm.forms(slot))
    best = [form.text for form in forms if form.cost < forms[0].cost + TIE]
    return set(best) <= set(gold) <= {form.text for form in forms[:SHOWN]}


def _name(slot: str, word_class: str) -> str:
    if is_stem_parent(slot):
        return slot_of(slot)
    return slot.removeprefix(word_class).removeprefix(";") or "ε"
