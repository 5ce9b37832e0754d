"""Spell the stem that a lemma has in a cell, and name the affixes of that cell.

In go a lemma and its tags; out come the stem and a marker for each affix (see affixes.py).

    gedele ⟨3⟩ +V +IPFV +2 +SG +FEM   to   gedl ⟨t-⟩ ⟨-iyalex⟩

`⟨3⟩` is the number of a shape, here the class `1e2e3e` with the template `1e23`. Lookup finds a
result's root and stem from it.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.templates.affixes import Affixes
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.templates.model import Model
from fstrules.grammar.templates.patterns import SLOTS, fill, slots_of
from fstrules.grammar.templates.roots import RootClass

# As a radical: any letter outside the alphabet.
_OTHER = ""


class Shape(NamedTuple):
    """A class of roots, and the pattern of the stem that results show for it."""

    root_class: RootClass
    pattern: str


class _Stem(NamedTuple):
    """One of the stems of a class."""

    template: str
    shape_label: int
    cells: int  # the state from which the cells with this stem are read


class _Segment(NamedTuple):
    """A piece of the lemma's pattern and of the stem's, which needs one more radical."""

    slot: str
    lemma: str
    stem: str
    later_slots: set[str]  # those that either pattern has after this piece


class Stems:
    """Builds one machine. `shapes` gets the label of each shape that it has."""

    def __init__(
        self, model: Model, alphabet: Alphabet, affixes: Affixes, shapes: dict[Shape, int]
    ) -> None:
        self._model, self._alphabet, self._affixes, self._shapes = model, alphabet, affixes, shapes
        self._builder = Builder()
        self._stems_of: dict[tuple[RootClass, frozenset[str]], list[_Stem]] = {}

    def guessed(self) -> Machine:
        """For every lemma that fits a class."""
        model = self._model
        letters = {chr(label) for label in self._alphabet.letters()}
        radicals = [*sorted(filter(model.can_be_radical, letters | model.roots.radicals)), _OTHER]
        for found in model.roots.classes:
            costs = {
                slot: model.roots.radical_costs(found, slot, radicals)
                for slot in slots_of(found.root)
            }
            for stem in self._stems(found, model.traits(found)):
                last = self._with_any_root(found, fill(stem.template, found.root), costs)
                cost = model.class_cost(found)
                self._builder.arc(last, stem.shape_label, EPSILON, stem.cells, cost)
        return self._builder.machine()

    def listed(self) -> Machine:
        """For the lemmas that the grammar lists."""
        for lemma in self._model.roots.lemmas:
            found, cost = lemma.root_class, self._model.lemma_cost(lemma)
            for stem in self._stems(found, self._model.traits(found, lemma.text)):
                last = self._spell(0, lemma.text, fill(stem.template, lemma.root))
                self._builder.arc(last, stem.shape_label, EPSILON, stem.cells, cost)
        return self._builder.machine()

    def _stems(self, found: RootClass, traits: frozenset[str]) -> list[_Stem]:
        """Lemmas with the same traits share their stems' cells, which are built once."""
        if (found, traits) not in self._stems_of:
            builder = self._builder
            starts: dict[tuple[str, int], int] = defaultdict(builder.state)
            for tags, cell_cost in self._model.cells.items():
                for frame in self._model.frames(found, traits, tags):
                    template = frame.template.outcome
                    shape = self._shape_label(Shape(found, template.source or template.text))
                    markers = self._affixes.markers(frame.prefix, frame.suffix)
                    start = starts[template.text, shape]
                    end = builder.branch(start, self._alphabet.tags(tags), markers)
                    builder.final(end, cell_cost + frame.cost)
            self._stems_of[found, traits] = [_Stem(*key, start) for key, start in starts.items()]
        return self._stems_of[found, traits]

    def _shape_label(self, shape: Shape) -> int:
        if shape not in self._shapes:
            self._shapes[shape] = self._alphabet.label(f"⟨{len(self._shapes)}⟩")
        return self._shapes[shape]

    def _spell(self, state: int, lemma: str, stem: str) -> int:
        return self._builder.branch(state, map(ord, lemma), map(ord, stem))

    def _with_any_root(
        self, found: RootClass, stem: str, costs: dict[str, dict[str, float]]
    ) -> int:
        """Spell the lemma above the stem for every root, and return the state after both.

        Radicals are chosen one slot at a time. A state remembers an earlier radical only while it
        may be written again (`1e2a2e3`), or a later one must differ from it.
        """
        opening, *segments = _segments(found.lemma, stem)
        must_differ = self._model.roots.unlike(found)
        remembered_slots: list[str] = []
        # The state for each choice of the remembered radicals.
        states: dict[tuple[str, ...], int] = {(): self._spell(0, opening.lemma, opening.stem)}
        for slot, upper, lower, later_slots in segments:
            known_slots = [*remembered_slots, slot]
            rivals = {earlier for later, earlier in must_differ.items() if later > slot}
            remembered_slots = [each for each in known_slots if each in later_slots | rivals]
            # The letters after the last slot are the same for every root.
            upper, upper_rest = _cut_after_slots(upper)
            lower, lower_rest = _cut_after_slots(lower)
            # An unknown letter can be copied by one identity arc, but not repeated.
            takes_other = slot not in later_slots and upper == lower == slot
            reached: dict[tuple[str, ...], int] = defaultdict(self._builder.state)
            for (memory, state), (radical, cost) in product(states.items(), costs[slot].items()):
                root = dict(zip(known_slots, (*memory, radical), strict=True))
                rival = root.get(must_differ.get(slot, ""))
                is_allowed = takes_other if radical == _OTHER else radical != rival
                if is_allowed:
                    target = reached[tuple(root[each] for each in remembered_slots)]
                    self._builder.path(
                        state, _labels(upper, root), _labels(lower, root), target, cost
                    )
            states = {
                memory: self._spell(state, upper_rest, lower_rest)
                for memory, state in reached.items()
            }
        return states[()]


def _segments(lemma: str, stem: str) -> Iterator[_Segment]:
    """The letters before any slot, and then a segment for each slot in the order of the root."""
    waiting = slots_of(lemma)
    for slot in ("", *sorted(waiting)):
        waiting.discard(slot)
        lemma_end, stem_end = (
            next((at for at, part in enumerate(pattern) if part in waiting), len(pattern))
            for pattern in (lemma, stem)
        )
        later_slots = slots_of(lemma[lemma_end:] + stem[stem_end:])
        yield _Segment(slot, lemma[:lemma_end], stem[:stem_end], later_slots)
        lemma, stem = lemma[lemma_end:], stem[stem_end:]


def _cut_after_slots(pattern: str) -> tuple[str, str]:
    end = max((at + 1 for at, part in enumerate(pattern) if part in SLOTS), default=0)
    return pattern[:end], pattern[end:]


def _labels(pattern: str, root: dict[str, str]) -> list[int]:
    """The labels of a pattern with these radicals in its slots."""
    texts = (root.get(part, part) for part in pattern)
    return [label for text in texts for label in ([IDENTITY] if text == _OTHER else map(ord, text))]
