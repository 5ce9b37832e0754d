"""A table of rules as states that read a word from its end and make exactly one choice.

In: the rules `ε -> a / epp _ #` and `ε -> i / C _ #`. Out: states that write `a` or `i` at once,
copy `ppe`, and then pay what the deciding context asks for that edit. A cascade of optional rules
would let a path skip them all for free; here "no change" is a choice with a cost of its own.
"""

from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache, reduce

from fstrules.compiler.operations import WEIGHT_DECIMALS
from fstrules.compiler.stems.context_automaton import ContextAutomaton
from fstrules.compiler.stems.copy_states import CopyStates, label_of
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.table import Context, History, RuleTable, bits

# A state, and the cost of entering it. A plain pair, since a compilation makes a million.
Entry = tuple[int, float]
# For each entry, the letters that are copied on the way to it, as bits.
Copies = dict[Entry, int]
# The state and cost after an edit, then what the edit reads and what it writes.
Move = tuple[int, float, str, str]


class TableStates:
    """Adds the states of one table to a builder. Equal states are made once."""

    def __init__(
        self,
        table: RuleTable,
        copy_states: CopyStates,
        representatives: Mapping[Edit, Edit] | None = None,
        written: Callable[[Edit], str] = lambda edit: edit.target,
    ) -> None:
        """Edits that later rules need not tell apart form a group, which has its own entries.

        `representatives` maps each edit to the one that names its group; without it, all edits
        are one group. `written` gives the letters that an edit writes.
        """
        self.table = table
        self.copy_states = copy_states
        self.written = written
        self.builder = copy_states.builder
        self.automaton = ContextAutomaton(table, copy_states.letters)
        # For each edit, the contexts that offer it, as bits.
        self._offering: dict[Edit, int] = defaultdict(int)
        for number, context in enumerate(table.contexts):
            for edit in context.probabilities.keys() - {BLOCKED}:
                self._offering[edit] |= 1 << number
        self._groups: dict[Edit, list[Edit]] = defaultdict(list)
        for edit in sorted(self._offering.keys() - {NO_CHANGE}):
            self._groups[representatives[edit] if representatives else NO_CHANGE].append(edit)
        self._entries_before: dict[object, list[Entry]] = {}
        self._entries_after: dict[Edit, dict[int, list[Entry]]] = defaultdict(dict)
        # The states so far, by final weight, copies and moves. Sigma star is there already.
        any_letter = copy_states.sigma_star, 0.0, (1 << len(copy_states.letters)) - 1
        self._states: dict[object, int] = {(0.0, (any_letter,), ()): copy_states.sigma_star}
        self._labels = cache(self._labels_of)
        self._deciding: dict[int, list[tuple[str, int, Context]]] = {}

    def entries(self, history: History) -> list[tuple[Edit, int, float]]:
        """Where the words start that stay as they are, and those for each group of edits."""
        start = self.automaton.start(history)
        entries = [(NO_CHANGE, *entry) for entry in self._after(start, NO_CHANGE)]
        for name, edits in self._groups.items():
            entries += [(name, *entry) for entry in self._before(start, tuple(edits), 0)]
        return entries

    def _before(self, node: int, edits: tuple[Edit, ...], position: int) -> list[Entry]:
        """One of these edits is still to be made, here or further on."""
        contexts, offering = self.automaton.nodes[node].contexts, self._offering
        edits = tuple([e for e in edits if e.offset >= position and contexts & offering[e]])
        key = node, edits, position
        if edits and key not in self._entries_before:
            moves, copies = set(), Copies()
            for edit in (edit for edit in edits if edit.offset == position):
                past = reduce(self.automaton.child, reversed(edit.source), node)
                change = edit.source, self.written(edit)
                moves |= {(*entry, *change) for entry in self._after(past, edit)}
            if later := tuple([edit for edit in edits if edit.offset > position]):
                for child, _, letters in self.automaton.children(node):
                    for entry in self._before(child, later, position + 1):
                        copies[entry] = copies.get(entry, 0) | letters
            self._entries_before[key] = self._state(copies, moves)
        return self._entries_before.get(key, [])

    def _after(self, node: int, edit: Edit) -> list[Entry]:
        """The edit is made, and is paid for when the deciding context is known."""
        automaton, offering, known = self.automaton, self._offering[edit], self._entries_after[edit]
        if not automaton.nodes[node].contexts & offering:
            return []
        if node in known:
            return known[node]
        if automaton.is_leaf(node):
            return known.setdefault(node, self._finishing(node, edit))
        copies = Copies()
        for child, contexts, letters in automaton.children(node):
            if contexts & offering:
                for entry in known[child] if child in known else self._after(child, edit):
                    copies[entry] = copies.get(entry, 0) | letters
        final = self._cost(automaton.at_word_start(node), edit)
        return known.setdefault(node, self._state(copies, set(), final))

    def _state(self, copies: Copies, moves: set[Move], final: float | None = None) -> list[Entry]:
        """The state with these arcs. Its least cost goes on the way in, so that more are equal."""
        costs = [cost for _, cost in copies] + [cost for _, cost, _, _ in moves]
        costs += [] if final is None else [final]
        if not costs:
            return []
        least = min(costs)
        final = None if final is None else round(final - least, WEIGHT_DECIMALS)
        arcs = sorted(
            [
                (to, round(cost - least, WEIGHT_DECIMALS), each)
                for (to, cost), each in copies.items()
            ]
        )
        edits = sorted(
            [(to, round(cost - least, WEIGHT_DECIMALS), old, new) for to, cost, old, new in moves]
        )
        key = final, tuple(arcs), tuple(edits)
        state = self._states.get(key)
        if state is None:
            state = self._states[key] = self.builder.state()
            if final is not None:
                self.builder.final(state, final)
            for target, cost, letters in arcs:
                self.builder.copies(state, self._labels(letters), target, cost)
            for target, cost, old, new in edits:
                self.builder.path(state, map(ord, old[::-1]), map(ord, new[::-1]), target, cost)
        return [(state, least)]

    def _labels_of(self, letters: int) -> "array[int]":
        return array("i", [label_of(self.copy_states.letters[place]) for place in bits(letters)])

    def _finishing(self, node: int, edit: Edit) -> list[Entry]:
        """Only traits are left to decide: assume each answer, and let a copy state check it."""
        traits = self.automaton.nodes[node].traits
        if node not in self._deciding:
            self._deciding[node] = self.automaton.deciding_contexts(
                node, self.copy_states.harmonies(traits)
            )
        counts: dict[tuple[str, float], list[int]] = defaultdict(list)
        for vowel, count, context in self._deciding[node]:
            if (cost := self._cost(context, edit)) is not None:
                counts[vowel, cost].append(count)
        vowels: dict[tuple[frozenset[int], float], set[str]] = defaultdict(set)
        for (vowel, cost), each in counts.items():
            vowels[frozenset(each), cost].add(vowel)
        entries = [
            (self.copy_states.checking(traits, each, frozenset(harmonies)), cost)
            for (each, cost), harmonies in vowels.items()
        ]
        return [(state, cost) for state, cost in entries if state is not None]

    def _cost(self, context: Context, edit: Edit) -> float | None:
        return self.table.costs(context).get(edit)
