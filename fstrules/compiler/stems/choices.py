"""A table of rules as states that read a word from its end and make exactly one choice.

A path picks an edit first, and pays for it once it has read enough to know which context decides.
"""

from collections import defaultdict
from functools import cached_property

from fstrules.compiler.stems.decisions import Decisions
from fstrules.compiler.stems.tails import Tails, label_of
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.table import Context, History, RuleTable

# A state and the cost of entering it.
Way = tuple[int, float]


class TableStates:
    """Adds the states of one table to a builder. Equal states are made once."""

    def __init__(self, table: RuleTable, tails: Tails) -> None:
        self.table = table
        self.tails = tails
        self.builder = tails.builder
        self.decisions = Decisions(table, tails.letters)
        self._offering: dict[Edit, int] = defaultdict(int)
        for number, context in enumerate(table.contexts):
            for edit in context.probabilities.keys() - {BLOCKED}:
                self._offering[edit] |= 1 << number
        self._known: dict[tuple[int, Edit, int], list[Way]] = {}
        self._states: dict[object, int] = {}
        self._verdicts: dict[int, list[tuple[str, int, Context]]] = {}

    def entries(self, history: History) -> list[tuple[Edit, int, float]]:
        """For each edit, where the words start that may take it."""
        start = self.decisions.start(history)
        edits = sorted(self._offering)
        return [(edit, *way) for edit in edits for way in self._ways(start, edit, edit.offset)]

    def _ways(self, node: int, edit: Edit, before: int) -> list[Way]:
        """`before` letters are still to be copied before the edit; -1 once it is made."""
        if not self.decisions.nodes[node][1] & self._offering[edit]:
            return []
        key = node, edit, before
        if key not in self._known:
            if before == 0:
                self._known[key] = self._editing(node, edit)
            elif before < 0 and self.decisions.is_leaf(node):
                self._known[key] = self._finishing(node, edit)
            else:
                self._known[key] = self._copying(node, edit, before)
        return self._known[key]

    def _editing(self, node: int, edit: Edit) -> list[Way]:
        for letter in reversed(edit.source):
            node = self.decisions.child(node, letter)
        ways = self._ways(node, edit, -1)
        if not edit.source and not edit.target:
            return ways
        for target, _ in ways:
            if (target, edit[1:]) not in self._states:
                state = self._states[target, edit[1:]] = self.builder.state()
                source, written = map(ord, edit.source[::-1]), map(ord, edit.target[::-1])
                self.builder.path(state, source, written, target)
        return [(self._states[target, edit[1:]], cost) for target, cost in ways]

    def _copying(self, node: int, edit: Edit, before: int) -> list[Way]:
        labels_by_way: dict[Way, frozenset[int]] = defaultdict(frozenset)
        for child, labels in self.decisions.children(node).items():
            for way in self._ways(child, edit, max(before - 1, -1)):
                labels_by_way[way] |= labels
        final = self._cost(self.decisions.at_word_start(node), edit) if before < 0 else None
        costs = [cost for _, cost in labels_by_way] + ([] if final is None else [final])
        if not costs:
            return []
        least = min(costs)
        final = None if final is None else round(final - least, 4)
        arcs = {(to, round(cost - least, 4), by) for (to, cost), by in labels_by_way.items()}
        if final == 0 and arcs == {(self.tails.free, 0, self._all_labels)}:
            return [(self.tails.free, least)]
        key = final, frozenset(arcs)
        if key not in self._states:
            state = self._states[key] = self.builder.state()
            if final is not None:
                self.builder.final(state, final)
            for target, cost, labels in sorted(arcs, key=lambda arc: arc[:2]):
                self.builder.copies(state, sorted(labels), target, cost)
        return [(self._states[key], least)]

    def _finishing(self, node: int, edit: Edit) -> list[Way]:
        """Only traits are left to decide: assume each answer, and let a tail check it."""
        traits = self.decisions.nodes[node][3]
        if node not in self._verdicts:
            self._verdicts[node] = self.decisions.verdicts(node, self.tails.harmonies(traits))
        counts: dict[tuple[str, float], list[int]] = defaultdict(list)
        for vowel, count, context in self._verdicts[node]:
            if (cost := self._cost(context, edit)) is not None:
                counts[vowel, cost].append(count)
        vowels: dict[tuple[frozenset[int], float], set[str]] = defaultdict(set)
        for (vowel, cost), each in counts.items():
            vowels[frozenset(each), cost].add(vowel)
        tails = [
            (self.tails.checking(traits, each, frozenset(harmonies)), cost)
            for (each, cost), harmonies in vowels.items()
        ]
        return [(tail, cost) for tail, cost in tails if tail is not None]

    def _cost(self, context: Context, edit: Edit) -> float | None:
        return self.table.costs(context).get(edit)

    @cached_property
    def _all_labels(self) -> frozenset[int]:
        return frozenset(map(label_of, self.tails.letters))
