"""The machines for listed words, which read from left to right.

A word is its head, then the state of its inflection class, then a continuation. In analysis:

    sep --> (class of sepp, lepp, ...) --a:p--> (continuation) --le:+N+Sg+All--> end

Only the heads are many. They go into a `WordGraph`; the rest is built once for each class.
"""

from collections.abc import Hashable, Iterable, Sequence

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import only_arcs, with_arcs
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.continuations import Ending
from fstrules.compiler.stems.costs import DERIVED_COST, Costs
from fstrules.compiler.stems.inflection_classes import InflectionClass, ListedWord, Listing, Variant
from fstrules.compiler.stems.word_graph import WordGraph
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON
from fstrules.grammar.stems.lexicon import parts

BOUNDARY = ord(COMPOUND_BOUNDARY)
# Stands for the boundary between parts until the graph is built, since at the edge of a word # is
# a letter. Unicode keeps this code point for such use.
_JOINT = "\uffff"


class WordTrie:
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
        # Otherwise generation takes a compound lemma with its boundaries or without them.
        self._needs_boundaries = needs_boundaries
        self._end = self.builder.state()
        self.builder.final(self._end)
        self._graph = WordGraph()
        self._writing = self.builder.writer()
        self._states: dict[Hashable, int] = {}
        self._after_head: dict[InflectionClass, tuple[str, int]] = {}

    def add(self, start: int, listed: ListedWord, listings: list[Listing]) -> None:
        """Add a word by some listings of its class, which must be the same for all its words."""
        cost = self._costs.word(listed.word) if self._costs else 0.0
        if not listed.head:
            self._add_listings(start, listings, cost)
            return
        if listed.inflection not in self._after_head:
            self._after_head[listed.inflection] = self._class_state(listings)
        letters, state = self._after_head[listed.inflection]
        self._graph.link(start, _with_joints(listed.head) + letters, state, cost)

    def add_texts(
        self, start: int, head: str, tails: tuple[str, ...], end: int, cost: float = 0.0
    ) -> None:
        """Copy a head and any one of its tails, on the way to `end`."""
        if not head:
            for tail in tails:
                self._graph.link(start, _with_joints(tail), end, cost)
        elif tails:
            if (tails, end) not in self._states:
                self._states[tails, end] = self.builder.state()
                self.add_texts(self._states[tails, end], "", tails, end)
            self._graph.link(start, _with_joints(head), self._states[tails, end], cost)

    def machine(self) -> Machine:
        joints = [(EPSILON, BOUNDARY) if self._costs else (BOUNDARY, EPSILON)]
        if not (self._costs or self._needs_boundaries):
            joints.append((EPSILON, EPSILON))
        return _with_joints_as(self._graph.added_to(self.builder.machine()), joints)

    def _class_state(self, listings: list[Listing]) -> tuple[str, int]:
        """The letters that all forms have after the head, and the state that follows them."""
        if len(listings) == 1 and listings[0].variants:
            shared, rest = _split(listings[0].lemma, listings[0].shared)
            return shared, self._fork(rest, listings[0].variants)
        state = self.builder.state()
        self._add_listings(state, listings, 0.0)
        return "", state

    def _add_listings(self, start: int, listings: list[Listing], cost: float) -> None:
        own = listings[0].lemma, listings[0].family
        for lemma, family, letters, variants, front in listings:
            if variants:
                shared, rest = _split(lemma[len(front[0]) :], letters)
                sides = map(self._alphabet.spell, front[:: -1 if self._costs else 1])
                state = self.builder.branch(start, *sides) if any(front) else start
                extra = DERIVED_COST if self._costs and (lemma, family) != own else 0.0
                self._graph.link(state, shared, self._fork(rest, variants), cost + extra)

    def _fork(self, rest: str, variants: tuple[Variant, ...]) -> int:
        """From the shared letters, through the rest of the lemma, to each form."""
        if (rest, variants) not in self._states:
            fork = self._states[rest, variants] = self.builder.state()
            builder, spell = self.builder, self._alphabet.spell
            if self._costs:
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
                tags = self._alphabet.tags([*cell.split(";"), *filter(None, [clitic])])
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
    words: Iterable[tuple[str, InflectionClass]], alphabet: Alphabet, with_stems: bool
) -> Machine:
    """The lemmas of some heads and classes, with their boundaries and their first tags."""
    builder, graph = Builder(), WordGraph()
    end = builder.state()
    builder.final(end)
    tag_states: dict[str, int] = {}
    class_states: dict[InflectionClass, int] = {}

    def add_tails(start: int, inflection: InflectionClass) -> int:
        stems = [inflection.stems] if with_stems and inflection.stems else []
        for listing in (*inflection.listings, *stems):
            if listing.family not in tag_states:
                tag_states[listing.family] = builder.state()
                builder.copies(tag_states[listing.family], alphabet.tags([listing.family]), end)
            graph.link(start, _with_joints(listing.lemma), tag_states[listing.family])
        return start

    for head, inflection in words:
        if not head:
            add_tails(0, inflection)
            continue
        if inflection not in class_states:
            class_states[inflection] = add_tails(builder.state(), inflection)
        graph.link(0, _with_joints(head), class_states[inflection])
    spelled = _with_joints_as(graph.added_to(builder.machine()), [(BOUNDARY, BOUNDARY)])
    lemmas = spelled.to_fst().rmepsilon()
    return Machine.from_fst(pynini.determinize(lemmas)) if tag_states else Builder().machine()


def _with_joints(text: str) -> str:
    return _JOINT.join(parts(text)) if COMPOUND_BOUNDARY in text else text


def _with_joints_as(machine: Machine, pairs: list[tuple[int, int]]) -> Machine:
    """Each arc for a joint replaced by one for each of these pairs of labels."""
    is_joint = machine.arcs["input"] == ord(_JOINT)
    result = only_arcs(machine, ~is_joint)
    for upper, lower in pairs:
        arcs = machine.arcs[is_joint]
        arcs["input"], arcs["output"] = upper, lower
        result = with_arcs(result, machine.sources[is_joint], arcs)
    return result


def _split(lemma: str, letters: int) -> tuple[str, str]:
    """Cut a lemma after so many letters. The text before the cut has joints."""
    before = []
    for part in parts(lemma):
        before.append(part[:letters])
        letters -= len(part)
        if letters <= 0:
            break
    shared = _JOINT.join(before)
    return shared, lemma[len(shared) :]
