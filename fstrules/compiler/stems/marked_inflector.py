"""The forms of listed words as the spelling rules are to see them: with their marks.

The compiled `Inflector` knows no marks, so it is left with the stems, which have none. Slots with
affixes come from the plain interpreter: `N;Par` of `sepp` is `seppa>t`. A `finished` cell is one
that may be a listed form, and such a form closes with a mark that keeps the rules off it.
"""

from collections.abc import Mapping

from fstrules.compiler.stems._inflector import Inflector
from fstrules.grammar.context import AS_WRITTEN
from fstrules.grammar.spelling.interpreter import spell, without_marks
from fstrules.grammar.stems.interpreter import Form, Paradigm
from fstrules.grammar.stems.marks import with_single_marks
from fstrules.grammar.stems.model import StemGrammar

# Put before a cell's name, this asks for its finished words. No cell's own name has a space.
FINISHED = "word "
# A slot keeps the forms that cost at most this much more than its best. It is BEAM of
# _inflector.pyx, a C constant that Python cannot import; a test holds the two to one value.
BEAM = 4.0


def finished(cell: str) -> str:
    return FINISHED + cell


def text_of(form: Form) -> str:
    return form.marked_text + AS_WRITTEN * form.is_spelled


def form_of(text: str) -> Form:
    marked = text.removesuffix(AS_WRITTEN)
    return Form(without_marks(marked), marked=marked, is_spelled=marked != text)


def surface(grammar: StemGrammar, text: str) -> str:
    """The likeliest spelling of one of these forms."""
    if not grammar.spelling or text.endswith(AS_WRITTEN):
        return text.removesuffix(AS_WRITTEN)
    return spell(grammar.spelling, with_single_marks(text))[0].text


class MarkedInflector:
    """Has the interface of `Inflector`."""

    def __init__(self, grammar: StemGrammar) -> None:
        self._grammar, self._stems = grammar, Inflector(grammar)
        self._paradigm = Paradigm(grammar, "")
        self._has_interpreted = False

    @property
    def unread(self) -> int:
        """How many first letters of the stem counted only as syllables; negative if none did."""
        return -1 if self._has_interpreted else self._stems.unread

    def start(
        self, stem: str, citation: str, given: Mapping[str, tuple[str, ...]], best_only: bool
    ) -> None:
        self._stems.start(stem, citation, given, best_only)
        self._paradigm = Paradigm(self._grammar, stem, citation, given, best_only)
        self._has_interpreted = False

    def likely_forms(self, slots: tuple[str, ...]) -> list[list[tuple[str, float]]]:
        return [
            self._interpreted(slot)
            if slot.startswith(FINISHED) or slot in self._grammar.endings.recipes
            else self._stems.likely_forms((slot,))[0]
            for slot in slots
        ]

    def _interpreted(self, slot: str) -> list[tuple[str, float]]:
        self._has_interpreted = True
        costs: dict[str, float] = {}
        forms = self._paradigm.forms(slot.removeprefix(FINISHED))
        for form in sorted(forms, key=lambda form: (round(form.cost, 5), form.text)):
            text = text_of(form) if slot.startswith(FINISHED) else form.marked_text
            costs.setdefault(text, form.cost)
        least = min(costs.values(), default=0.0)
        kept = ((text, cost - least) for text, cost in costs.items() if cost <= least + BEAM)
        return [(text, round(cost, 2)) for text, cost in kept]
