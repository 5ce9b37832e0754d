"""The automaton that reads a word from its end and finds the context that decides."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property, partial

from fstrules.compiler.stems.tails import label_of
from fstrules.grammar.stems.rules import OTHER, OUTSIDE
from fstrules.grammar.stems.table import Context, History, RuleTable
from fstrules.grammar.stems.traits import MAX_SYLLABLES, Traits

MAX_NODES = 200_000

# What is known after some letters: their number, the contexts still open, and the letters and
# traits that those will ask about.
Node = tuple[int, int, tuple[tuple[int, str], ...], Traits]


class Decisions:
    """Deterministic, and built as far as it is walked. Nodes go by number."""

    def __init__(self, table: RuleTable, letters: Sequence[str]) -> None:
        self.table = table
        self._labels = {letter: label_of(letter) for letter in letters}
        self.nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}
        self._children: dict[int, dict[int, frozenset[int]]] = {}
        sieve = table.sieve
        positions = range(table.width)
        self._passed = [{c: sieve.passed(at, c) for c in letters} for at in positions]
        self._comparing = [0] * table.width
        for pair in table.pairs:
            self._comparing[pair[0]] |= sieve.asking[pair]
        self._traits_after = cache(partial(Traits.after, sounds=table.sounds))
        alike: dict[object, int] = defaultdict(int)
        for number, context in enumerate(table.contexts):
            alike[context.tests.get("syllables"), context.tests.get("harmony")] |= 1 << number
        self._alike = list(alike.values())
        self._asks_syllables = sieve.asking.get("syllables", 0)
        self._asks_harmony = sieve.asking.get("harmony", 0)
        # From each position on: the contexts with letters to test, and those a word's end leaves.
        self._pending, self._ending = [0], [sieve.all]
        for position in reversed(range(table.width)):
            self._pending.insert(0, self._pending[0] | sieve.asking.get(position, 0))
            self._ending.insert(0, self._ending[0] & sieve.passed(position, OUTSIDE))

    def start(self, history: History) -> int:
        return self._number(0, self.table.open_after(history), (), Traits())

    def is_leaf(self, number: int) -> bool:
        return self.nodes[number][0] == self.table.width

    def at_word_start(self, number: int) -> Context:
        position, mask, _, traits = self.nodes[number]
        return self.table.first_with(mask & self._ending[position], traits)

    def verdicts(self, number: int, harmonies: list[str]) -> list[tuple[str, int, Context]]:
        """At a leaf, the deciding context for each harmony vowel and number of syllables."""
        _, mask, _, traits = self.nodes[number]
        return [
            (vowel, count, self.table.first_with(mask, Traits(count, False, vowel)))
            for vowel in (harmonies if mask & self._asks_harmony else [OTHER])
            for count in range(traits.syllables, MAX_SYLLABLES + 1)
        ]

    def children(self, number: int) -> dict[int, frozenset[int]]:
        """Each node that one more letter leads to, with the labels of those letters."""
        if number not in self._children:
            node, children = self.nodes[number], defaultdict(list)
            for letter, label in self._labels.items():
                children[self._news(node, letter)].append(label)
            merged: dict[int, frozenset[int]] = defaultdict(frozenset)
            self._children[number] = merged
            for news, labels in children.items():
                merged[self._number(*news)] |= frozenset(labels)
        return self._children[number]

    def child(self, number: int, letter: str) -> int:
        return next(node for node, labels in self.children(number).items() if ord(letter) in labels)

    def _news(self, node: Node, letter: str) -> Node:
        table, (position, mask, remembered, traits) = self.table, node
        if position < table.width:
            mask &= self._passed[position][letter]
            for earlier, seen in remembered:
                same = table.same((seen, letter), 0, 1)
                mask &= table.sieve.passed((earlier, position), same)
            if mask & self._comparing[position]:
                remembered = (*remembered, (position, letter))
            position += 1
        if mask & table.asks_traits:
            traits = self._traits_after(traits, letter)
        return position, mask, remembered, traits

    def _number(
        self, position: int, mask: int, remembered: tuple[tuple[int, str], ...], traits: Traits
    ) -> int:
        """Forget all that can no longer matter, so that nodes with one future are one node."""
        table, sieve = self.table, self.table.sieve
        mask &= self._possible[traits.syllables]
        unsettled = self._asks_syllables & ~self._assured[traits.syllables]
        if traits.harmony:
            mask &= sieve.passed("harmony", traits.harmony)
        else:
            unsettled |= self._asks_harmony
        matched = mask & ~self._pending[position] & ~unsettled
        mask &= ((matched & -matched) << 1) - 1
        waiting = mask & ~self._pending[position] & unsettled
        for alike in self._alike if waiting & (waiting - 1) else ():
            # Of those that wait for the same traits, only the first can decide.
            if first := waiting & alike:
                mask &= ~alike | ((first & -first) << 1) - 1
        if not mask & self._pending[position]:
            position = table.width
        if not mask & self._asks_syllables:
            traits = Traits(0, False, traits.harmony)
        if not mask & self._asks_harmony:
            traits = Traits(traits.syllables, traits.in_vowels)
        if remembered:
            needed = {i for i, j in table.pairs if j >= position and mask & sieve.asking[i, j]}
            remembered = tuple(each for each in remembered if each[0] in needed)
        node = position, mask, remembered, traits
        if node not in self._numbers:
            if len(self.nodes) == MAX_NODES:
                cause = f"these contexts overlap in over {MAX_NODES:,} ways; anchor them with #"
                raise table.contexts[0].rules[0].line.header_place.error(cause)
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    @cached_property
    def _possible(self) -> list[int]:
        """For each number of syllables read, the contexts that some final number would pass."""
        masks = [0]
        for count in reversed(range(MAX_SYLLABLES + 1)):
            masks.insert(0, masks[0] | self.table.sieve.passed("syllables", count))
        return masks

    @cached_property
    def _assured(self) -> list[int]:
        """The same for the contexts that every final number would pass."""
        masks = [self.table.sieve.all]
        for count in reversed(range(MAX_SYLLABLES + 1)):
            masks.insert(0, masks[0] & self.table.sieve.passed("syllables", count))
        return masks
