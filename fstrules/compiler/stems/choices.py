"""A table of rules as states that read a word from its end and make exactly one choice.

A path makes an edit first, and pays for it once it has read enough to know which context decides.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property, partial, reduce

from fstrules.compiler.stems.decisions import Decisions
from fstrules.compiler.stems.tails import Tails, label_of
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.table import Context, History, RuleTable

# A state and the cost of entering it.
Way = tuple[int, float]


class TableStates:
    """Adds the states of one table to a builder. Equal states are made once."""

    def __init__(
        self,
        table: RuleTable,
        tails: Tails,
        standing_for: Mapping[Edit, Edit] | None = None,
        written: Callable[[Edit], str] = lambda edit: edit.target,
    ) -> None:
        """Edits for which the same one stands share their states until they are made."""
        self.table = table
        self.tails = tails
        self.written = written
        self.builder = tails.builder
        self.decisions = Decisions(table, tails.letters)
        self._offering: dict[Edit, int] = defaultdict(int)
        for number, context in enumerate(table.contexts):
            for edit in context.probabilities.keys() - {BLOCKED}:
                self._offering[edit] |= 1 << number
        self._groups: dict[Edit, list[Edit]] = defaultdict(list)
        for edit in sorted(self._offering.keys() - {NO_CHANGE}):
            self._groups[standing_for[edit] if standing_for else NO_CHANGE].append(edit)
        self._known: dict[object, list[Way]] = {}
        self._states: dict[object, int] = {}
        self._verdicts: dict[int, list[tuple[str, int, Context]]] = {}

    def entries(self, history: History) -> list[tuple[Edit, int, float]]:
        """Where the words start that stay as they are, and those for each group of edits."""
        start = self.decisions.start(history)
        entries = [(NO_CHANGE, *way) for way in self._after(start, NO_CHANGE)]
        for name, edits in self._groups.items():
            entries += [(name, *way) for way in self._before(start, tuple(edits), 0)]
        return entries

    def _before(self, node: int, edits: tuple[Edit, ...], position: int) -> list[Way]:
        """One of these edits is still to be made, here or further on."""
        mask = self.decisions.nodes[node][1]
        edits = tuple(e for e in edits if e.offset >= position and mask & self._offering[e])
        key = node, edits, position
        if edits and key not in self._known:
            moves = set()
            for edit in (edit for edit in edits if edit.offset == position):
                past = reduce(self.decisions.child, reversed(edit.source), node)
                change = edit.source, self.written(edit)
                moves |= {(*way, *change) for way in self._after(past, edit)}
            later = tuple(edit for edit in edits if edit.offset > position)
            onward = partial(self._before, edits=later, position=position + 1)
            self._known[key] = self._state(self._copies(node, onward) if later else {}, moves)
        return self._known.get(key, [])

    def _after(self, node: int, edit: Edit) -> list[Way]:
        """The edit is made, and is paid for when the deciding context is known."""
        if not self.decisions.nodes[node][1] & self._offering[edit]:
            return []
        if (node, edit) not in self._known:
            if self.decisions.is_leaf(node):
                self._known[node, edit] = self._finishing(node, edit)
            else:
                copies = self._copies(node, partial(self._after, edit=edit))
                final = self._cost(self.decisions.at_word_start(node), edit)
                self._known[node, edit] = self._state(copies, set(), final)
        return self._known[node, edit]

    def _copies(self, node: int, onward: Callable[[int], list[Way]]) -> dict[Way, frozenset[int]]:
        labels_by_way: dict[Way, frozenset[int]] = defaultdict(frozenset)
        for child, labels in self.decisions.children(node).items():
            for way in onward(child):
                labels_by_way[way] |= labels
        return labels_by_way

    def _state(
        self,
        copies: dict[Way, frozenset[int]],
        moves: set[tuple[int, float, str, str]],
        final: float | None = None,
    ) -> list[Way]:
        """The state with these arcs. Its least cost goes on the way in, so that more are equal."""
        costs = [cost for _, cost in copies] + [move[1] for move in moves]
        costs += [] if final is None else [final]
        if not costs:
            return []
        least = min(costs)
        final = None if final is None else round(final - least, 4)
        arcs = {(to, round(cost - least, 4), labels) for (to, cost), labels in copies.items()}
        moves = {(to, round(cost - least, 4), old, new) for to, cost, old, new in moves}
        if final == 0 and arcs == {(self.tails.free, 0, self._all_labels)}:
            return [(self.tails.free, least)]
        key = final, frozenset(arcs), frozenset(moves)
        if key not in self._states:
            state = self._states[key] = self.builder.state()
            if final is not None:
                self.builder.final(state, final)
            for target, cost, labels in sorted(arcs, key=lambda arc: arc[:2]):
                self.builder.copies(state, sorted(labels), target, cost)
            for target, cost, old, new in sorted(moves):
                self.builder.path(state, map(ord, old[::-1]), map(ord, new[::-1]), target, cost)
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
