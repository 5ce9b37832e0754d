"""Lemma and tags to the underlying word, `#prefix<stem>suffix#`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product, zip_longest

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.templates.model import Model, Tags
from fstrules.grammar.templates.patterns import (
    SLOTS,
    STEM_END,
    STEM_START,
    WORD_EDGE,
    fill,
    slots_of,
)
from fstrules.grammar.templates.roots import RootClass

# What may follow a stem: suffix, tags and cost.
Endings = tuple[tuple[str, Tags, float], ...]
# The state after a prefix, a template, the label of its shape, and the state before its endings.
Paradigm = list[tuple[int, str, int, int]]


def labels(text: str) -> list[int]:
    return list(map(ord, text))


class Words:
    """Builds one machine. Between lemma and tags stands a label that names class and template."""

    def __init__(
        self, model: Model, alphabet: Alphabet, shapes: dict[tuple[RootClass, str], int]
    ) -> None:
        self._model, self._alphabet, self._shapes = model, alphabet, shapes
        self._builder = Builder()
        self._end = self._builder.state()
        self._builder.final(self._end)
        self._trie: dict[tuple[int, int, int], int] = {}
        self._ending_states: dict[Endings, int] = {}
        self._paradigms: dict[tuple[RootClass, frozenset[str]], Paradigm] = {}

    def guessed(self) -> pynini.Fst:
        roots = self._model.roots
        letters = {chr(label) for label in self._alphabet.letters()}
        radicals = [*sorted(filter(self._model.can_be_radical, letters | roots.radicals)), ""]
        for found in roots.classes:
            costs = {
                slot: roots.radical_costs(found, slot, radicals) for slot in slots_of(found.root)
            }
            for start, template, shape, end in self._paradigm(found, self._model.traits(found)):
                last = self._stem(start, found, fill(template, found.root), costs)
                self._builder.arc(last, shape, EPSILON, end, self._model.class_cost(found))
        return self._builder.fst()

    def listed(self) -> pynini.Fst:
        for lemma in self._model.roots.lemmas:
            found, cost = lemma.root_class, self._model.lemma_cost(lemma)
            traits = self._model.traits(found, lemma.text)
            for start, template, shape, end in self._paradigm(found, traits):
                last = self._walk(start, labels(lemma.text), labels(fill(template, lemma.root)))
                self._builder.arc(last, shape, EPSILON, end, cost)
        return self._builder.fst()

    def _paradigm(self, found: RootClass, traits: frozenset[str]) -> Paradigm:
        if (found, traits) not in self._paradigms:
            endings = defaultdict(list)
            for tags, cost in self._model.cells.items():
                for frame in self._model.frames(found, traits, tags):
                    ending = (frame.suffix, tags, cost + frame.cost)
                    stem = frame.template.outcome
                    endings[frame.prefix, stem.text, stem.source or stem.text].append(ending)
            paradigm = self._paradigms[found, traits] = []
            for (prefix, template, base), following in endings.items():
                if (found, base) not in self._shapes:
                    self._shapes[found, base] = self._alphabet.label(f"⟨{len(self._shapes)}⟩")
                start = self._walk(0, [], labels(WORD_EDGE + prefix + STEM_START))
                paradigm.append(
                    (start, template, self._shapes[found, base], self._endings(tuple(following)))
                )
        return self._paradigms[found, traits]

    def _endings(self, endings: Endings) -> int:
        if endings not in self._ending_states:
            start = self._ending_states[endings] = self._builder.state()
            for suffix, tags, cost in endings:
                last = self._walk(start, [], labels(STEM_END + suffix + WORD_EDGE))
                self._builder.arc(last, EPSILON, EPSILON, self._tags(tags), cost)
        return self._ending_states[endings]

    def _tags(self, tags: Tags) -> int:
        """The state from which just these tags remain to be written."""
        state = self._end
        for label in reversed(self._alphabet.tags(tags)):
            if (state, label, -1) not in self._trie:
                self._trie[state, label, -1] = self._builder.state()
                self._builder.arc(self._trie[state, label, -1], label, EPSILON, state)
            state = self._trie[state, label, -1]
        return state

    def _walk(self, state: int, upper: Sequence[int], lower: Sequence[int]) -> int:
        for above, below in zip_longest(upper, lower, fillvalue=EPSILON):
            if (state, above, below) not in self._trie:
                self._trie[state, above, below] = self._builder.state()
                self._builder.arc(state, above, below, self._trie[state, above, below])
            state = self._trie[state, above, below]
        return state

    def _stem(
        self, start: int, found: RootClass, stem: str, costs: dict[str, dict[str, float]]
    ) -> int:
        """Spell the lemma above the stem for every root. States remember radicals that recur."""
        (_, upper, lower, _), *stretches = _stretches(found.lemma, stem)
        states: dict[tuple[str, ...], int] = {(): self._walk(start, labels(upper), labels(lower))}
        unlike = self._model.roots.unlike(found)
        kept: list[str] = []
        for slot, upper, lower, recurring in stretches:
            known = [*kept, slot]
            rivals = {earlier for later, earlier in unlike.items() if later > slot}
            kept = [earlier for earlier in known if earlier in recurring | rivals]
            # The letters after the last slot are the same for every root.
            up, low = _after_slots(upper), _after_slots(lower)
            # An unknown letter can be copied by one identity arc, but not repeated.
            copied = slot not in recurring and upper[:up] == lower[:low] == slot
            reached: dict[tuple[str, ...], int] = defaultdict(self._builder.state)
            for (memory, state), (radical, cost) in product(states.items(), costs[slot].items()):
                bound = dict(zip(known, (*memory, radical), strict=True))
                if bound.get(unlike.get(slot, "")) != radical if radical else copied:
                    target = reached[tuple(bound[earlier] for earlier in kept)]
                    above, below = _spell(upper[:up], bound), _spell(lower[:low], bound)
                    self._builder.path(state, above, below, target, cost)
            rest = labels(upper[up:]), labels(lower[low:])
            states = {memory: self._walk(state, *rest) for memory, state in reached.items()}
        return states[()]


def _stretches(upper: str, lower: str) -> Iterator[tuple[str, str, str, set[str]]]:
    """Cut two patterns so that each stretch brings in one more slot, and name those yet to come."""
    unbound = slots_of(upper)
    for slot in ("", *sorted(unbound)):
        unbound.discard(slot)
        up, low = (
            next((at for at, part in enumerate(side) if part in unbound), len(side))
            for side in (upper, lower)
        )
        yield slot, upper[:up], lower[:low], slots_of(upper[up:] + lower[low:])
        upper, lower = upper[up:], lower[low:]


def _after_slots(pattern: str) -> int:
    return max((at + 1 for at, part in enumerate(pattern) if part in SLOTS), default=0)


def _spell(pattern: str, bound: dict[str, str]) -> list[int]:
    """The empty radical stands for any letter outside the alphabet."""
    return [label for part in pattern for label in labels(bound.get(part, part)) or [IDENTITY]]
