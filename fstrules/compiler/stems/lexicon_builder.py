"""The machines for listed words, which read from left to right.

In: listed words. Out: paths through an invariant, the state of an inflection class, and a
continuation. In analysis:

    sep --> (class of sepp, lepp, ...) --a:p--> (continuation) --le:+N+Sg+All--> end

Only the invariants are many. They go into a `WordGraph`; the rest is built once for each class.
"""

from collections.abc import Hashable, Iterable, Sequence

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import minimized
from fstrules.compiler.stems.continuations import Ending
from fstrules.compiler.stems.costs import DERIVED_COST, Costs
from fstrules.compiler.stems.inflection_classes import (
    InflectionClass,
    LexcEntry,
    ListedWord,
    Variant,
)
from fstrules.compiler.stems.word_graph import WordGraph
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON
from fstrules.grammar.stems.endings import Endings, tags_of
from fstrules.grammar.stems.lexicon import parts

BOUNDARY = ord(COMPOUND_BOUNDARY)
# Stands for the boundary between parts until the graph is built, since at the edge of a word # is
# a letter. Unicode keeps this code point for such use.
_BOUNDARY_STAND_IN = "\uffff"


class LexiconBuilder:
    """Builds a machine of listed words: for analysis if it has costs, else for generation."""

    def __init__(
        self,
        continuations: Sequence[tuple[Ending, ...]],
        alphabet: Alphabet,
        costs: Costs | None,
        *,
        needs_boundaries: bool = False,
    ) -> None:
        self.builder = Builder()
        self._continuations = continuations
        self._alphabet = alphabet
        self._costs = costs
        self._analyses = costs is not None
        # Otherwise generation takes a compound lemma with its boundaries or without them.
        self._needs_boundaries = needs_boundaries
        self._end = self.builder.state()
        self.builder.final(self._end)
        self._graph = WordGraph()
        self._writing = self.builder.writer()
        # The states that words share, each by what follows it.
        self._states: dict[Hashable, int] = {}
        self._after_invariant: dict[InflectionClass, tuple[str, int]] = {}

    def add(self, start: int, listed: ListedWord, entries: list[LexcEntry]) -> None:
        """Add a word by some entries of its class, which must be the same for all its words."""
        cost = self._costs.word(listed.word) if self._costs else 0.0
        if not listed.invariant:
            self._add_entries(start, entries, cost)
            return
        if listed.inflection not in self._after_invariant:
            self._after_invariant[listed.inflection] = self._class_state(entries)
        letters, state = self._after_invariant[listed.inflection]
        self._graph.link(start, _with_stand_ins(listed.invariant) + letters, state, cost)

    def add_first_parts(
        self, start: int, invariant: str, suffixes: tuple[str, ...], end: int, cost: float = 0.0
    ) -> None:
        """Copy an invariant and any one of its suffixes, on the way to `end`."""
        if not invariant:
            for suffix in suffixes:
                self._graph.link(start, _with_stand_ins(suffix), end, cost)
        elif suffixes:
            if (suffixes, end) not in self._states:
                self._states[suffixes, end] = self.builder.state()
                self.add_first_parts(self._states[suffixes, end], "", suffixes, end)
            self._graph.link(start, _with_stand_ins(invariant), self._states[suffixes, end], cost)

    def machine(self) -> Machine:
        # A word has no # between its parts, and its lemma has one.
        boundaries = [(EPSILON, BOUNDARY) if self._analyses else (BOUNDARY, EPSILON)]
        if not (self._analyses or self._needs_boundaries):
            boundaries.append((EPSILON, EPSILON))
        return _with_stand_ins_as(self._graph.added_to(self.builder.machine()), boundaries)

    def _class_state(self, entries: list[LexcEntry]) -> tuple[str, int]:
        """The letters that all forms have after the invariant, and the state that follows them."""
        if len(entries) == 1 and entries[0].variants:
            shared, rest = _split(entries[0].lemma, entries[0].shared)
            return shared, self._fork(rest, entries[0].variants)
        state = self.builder.state()
        self._add_entries(state, entries, 0.0)
        return "", state

    def _add_entries(self, start: int, entries: list[LexcEntry], cost: float) -> None:
        own = entries[0].lemma, entries[0].family
        for lemma, family, letters, variants, prefix in entries:
            if variants:
                shared, rest = _split(lemma[len(prefix.removed) :], letters)
                sides = map(self._alphabet.spell, reversed(prefix) if self._analyses else prefix)
                state = self.builder.branch(start, *sides) if any(prefix) else start
                extra = DERIVED_COST if self._analyses and (lemma, family) != own else 0.0
                self._graph.link(state, shared, self._fork(rest, variants), cost + extra)

    def _fork(self, rest: str, variants: tuple[Variant, ...]) -> int:
        """From the shared letters, through the rest of the lemma, to each form."""
        if (rest, variants) not in self._states:
            fork = self._states[rest, variants] = self.builder.state()
            builder, spell = self.builder, self._alphabet.spell
            if self._analyses:
                for letters, number, cost in variants:
                    state = builder.branch(fork, spell(letters), ())
                    self._write(state, spell(rest), self._continuation(number), cost)
            else:
                unmarked = rest if self._needs_boundaries else rest.replace(COMPOUND_BOUNDARY, "")
                for written in sorted({rest, unmarked}):
                    state = builder.branch(fork, spell(written), ())
                    for letters, number, cost in variants:
                        self._write(state, spell(letters), self._continuation(number), cost)
        return self._states[rest, variants]

    def _continuation(self, number: int) -> int:
        if number not in self._states:
            start = self._states[number] = self.builder.state()
            for cell, clitic, letters, cost in self._continuations[number]:
                tags = self._alphabet.tags([*tags_of(cell), *filter(None, [clitic])])
                read, written = self._alphabet.spell(letters), tags
                if self._costs:
                    cost += self._costs.cell(cell, clitic)
                else:
                    read, written = written, read
                self._write(self.builder.branch(start, read, ()), written, self._end, cost)
        return self._states[number]

    def _write(self, source: int, labels: list[int], target: int, cost: float) -> None:
        """The cost is on the first arc, so that paths with different costs share the rest."""
        first = labels[0] if labels else EPSILON
        self.builder.arc(source, EPSILON, first, self._writing(labels[1:], target), cost)


def lemma_acceptor(
    words: Iterable[tuple[str, InflectionClass]], alphabet: Alphabet, endings: Endings
) -> Machine:
    """The lemmas of some invariants and classes, with their boundaries and their first tags."""
    builder, graph = Builder(), WordGraph()
    end = builder.state()
    builder.final(end)
    tag_states: dict[str, int] = {}
    class_states: dict[InflectionClass, int] = {}

    def add_lemmas(start: int, inflection: InflectionClass) -> int:
        stems = [inflection.stems] if endings.shown_stems and inflection.stems else []
        for entry in (*inflection.entries, *stems):
            if entry.family not in tag_states:
                tag_states[entry.family] = builder.state()
                first_tags = alphabet.tags(endings.first_tags(entry.family))
                builder.copies(tag_states[entry.family], first_tags, end)
            graph.link(start, _with_stand_ins(entry.lemma), tag_states[entry.family])
        return start

    for invariant, inflection in words:
        if not invariant:
            add_lemmas(0, inflection)
            continue
        if inflection not in class_states:
            class_states[inflection] = add_lemmas(builder.state(), inflection)
        graph.link(0, _with_stand_ins(invariant), class_states[inflection])
    spelled = _with_stand_ins_as(graph.added_to(builder.machine()), [(BOUNDARY, BOUNDARY)])
    if not tag_states:
        return Builder().machine()
    # Lookup walks this acceptor along one path, so it must be deterministic.
    return minimized(Machine.from_fst(pynini.determinize(spelled.to_fst().rmepsilon())))


def _with_stand_ins(text: str) -> str:
    return _BOUNDARY_STAND_IN.join(parts(text)) if COMPOUND_BOUNDARY in text else text


def _with_stand_ins_as(machine: Machine, pairs: list[tuple[int, int]]) -> Machine:
    """Each arc for the stand-in replaced by one for each of these pairs of labels."""
    is_stand_in = machine.arcs["input"] == ord(_BOUNDARY_STAND_IN)
    result = only_arcs(machine, ~is_stand_in)
    for upper, lower in pairs:
        arcs = machine.arcs[is_stand_in]
        arcs["input"], arcs["output"] = upper, lower
        result = with_arcs(result, machine.sources[is_stand_in], arcs)
    return result


def _split(lemma: str, letters: int) -> tuple[str, str]:
    """Cut a lemma after so many letters. Before the cut, each # is its stand-in."""
    before = []
    for part in parts(lemma):
        before.append(part[:letters])
        letters -= len(part)
        if letters <= 0:
            break
    shared = _BOUNDARY_STAND_IN.join(before)
    return shared, lemma[len(shared) :]
