"""The automaton that reads a word from its end and finds the context that decides.

In: a table of rules. Out: nodes, each the set of contexts that still match. With the contexts
`epp _ #` and `C _ #`, both are open after `p` and `pp`, and `e` or any other letter then decides.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from fstrules.grammar.stems.rules import OTHER, OUTSIDE
from fstrules.grammar.stems.table import Context, History, RuleTable
from fstrules.grammar.stems.traits import MAX_SYLLABLES, Traits

# A table with more would take minutes to compile. Those of Estonian have a few thousand.
MAX_NODES = 200_000

# Letters that a later one will be compared with, as in `C1C1`, each after its position.
Remembered = tuple[tuple[int, str], ...]


class Node(NamedTuple):
    """What is known after the last letters of a word."""

    position: int  # how many were read; the table's width once no context asks about more
    contexts: int  # those still open, as bits
    remembered: Remembered
    traits: Traits


class Child(NamedTuple):
    """Where some letters lead from a node."""

    node: int
    contexts: int  # of that node
    letters: int  # as bits, in the order of the letters that `ContextAutomaton` was given


class ContextAutomaton:
    """Deterministic, and built as far as it is walked. Nodes go by number.

    A `mask` is a set of the table's contexts, with one bit for each in their order of priority.
    """

    def __init__(self, table: RuleTable, letters: Sequence[str]) -> None:
        self.table = table
        self._bits = {letter: 1 << place for place, letter in enumerate(letters)}
        self.nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}
        self._settled: dict[tuple[int, int, Remembered, Traits], int] = {}
        self._children: dict[int, list[Child]] = {}
        index = table.index
        positions = range(table.width + 1)
        # At each position: the contexts that each letter passes, and those that must remember it.
        self._passed = [{c: index.passed(at, c) for c in letters} for at in positions]
        self._comparing = [0] * len(positions)
        for earlier, later in table.pairs:
            self._comparing[earlier] |= index.asking[earlier, later]
        self._traits_after = cache(self._each_letters_traits)
        # The contexts in groups that ask the same of syllables and harmony.
        alike: dict[object, int] = defaultdict(int)
        for number, context in enumerate(table.contexts):
            alike[context.tests.get("syllables"), context.tests.get("harmony")] |= 1 << number
        self._alike = list(alike.values())
        self._asks_syllables = index.asking.get("syllables", 0)
        self._asks_harmony = index.asking.get("harmony", 0)
        # From each position on: the contexts with letters to test, and those a word's end leaves.
        self._pending, self._ending = [0], [index.all]
        for position in reversed(range(table.width)):
            self._pending.insert(0, self._pending[0] | index.asking.get(position, 0))
            self._ending.insert(0, self._ending[0] & index.passed(position, OUTSIDE))

    def start(self, history: History) -> int:
        return self._number(0, self.table.open_after(history), (), Traits())

    def is_leaf(self, number: int) -> bool:
        return self.nodes[number].position == self.table.width

    def at_word_start(self, number: int) -> Context:
        position, mask, _, traits = self.nodes[number]
        return self.table.first_with(mask & self._ending[position], traits)

    def deciding_contexts(
        self, number: int, harmonies: list[str]
    ) -> list[tuple[str, int, Context]]:
        """At a leaf, the deciding context for each harmony vowel and number of syllables."""
        _, mask, _, traits = self.nodes[number]
        return [
            (vowel, count, self.table.first_with(mask, Traits(count, harmony=vowel)))
            for vowel in (harmonies if mask & self._asks_harmony else [OTHER])
            for count in range(traits.syllables, MAX_SYLLABLES + 1)
        ]

    def children(self, number: int) -> list[Child]:
        if number not in self._children:
            letters_to: dict[int, int] = defaultdict(int)
            for known, letters in self._after_each_letter(self.nodes[number]).items():
                if (child := self._settled.get(known)) is None:
                    child = self._settled[known] = self._number(*known)
                letters_to[child] |= letters
            self._children[number] = [
                Child(child, self.nodes[child].contexts, letters)
                for child, letters in letters_to.items()
            ]
        return self._children[number]

    def child(self, number: int, letter: str) -> int:
        bit = self._bits[letter]
        return next(child.node for child in self.children(number) if child.letters & bit)

    def _after_each_letter(self, node: Node) -> dict[tuple[int, int, Remembered, Traits], int]:
        """What is known after one more letter, with the letters that lead there."""
        table, position, asks_traits = self.table, node.position, self.table.asks_traits
        found: dict[tuple[int, int, Remembered, Traits], int] = defaultdict(int)
        is_inside = position < table.width
        passed, comparing = self._passed[position], self._comparing[position]
        for letter, bit, traits in self._traits_after(node.traits):
            mask, remembered = node.contexts & passed[letter], node.remembered
            for earlier, seen in remembered if is_inside else ():
                mask &= table.index.passed((earlier, position), table.same((seen, letter), 0, 1))
            if mask & comparing:
                remembered = (*remembered, (position, letter))
            traits = traits if mask & asks_traits else node.traits
            found[position + is_inside, mask, remembered, traits] |= bit
        return found

    def _each_letters_traits(self, traits: Traits) -> list[tuple[str, int, Traits]]:
        sounds = self.table.sounds
        return [(letter, bit, traits.after(letter, sounds)) for letter, bit in self._bits.items()]

    def _number(self, position: int, mask: int, remembered: Remembered, traits: Traits) -> int:
        """Forget all that can no longer matter, so that nodes with one future are one node."""
        table, index = self.table, self.table.index
        mask &= self._possible[traits.syllables]
        unsettled = self._asks_syllables & ~self._assured[traits.syllables]
        if traits.harmony:
            mask &= index.passed("harmony", traits.harmony)
        else:
            unsettled |= self._asks_harmony
        matched = mask & ~self._pending[position] & ~unsettled
        # The lowest bit wins, so no context after the first certain match can decide.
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
            needed = {i for i, j in table.pairs if j >= position and mask & index.asking[i, j]}
            remembered = tuple((at, letter) for at, letter in remembered if at in needed)
        node = Node(position, mask, remembered, traits)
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
            masks.insert(0, masks[0] | self.table.index.passed("syllables", count))
        return masks

    @cached_property
    def _assured(self) -> list[int]:
        """The same for the contexts that every final number would pass."""
        masks = [self.table.index.all]
        for count in reversed(range(MAX_SYLLABLES + 1)):
            masks.insert(0, masks[0] & self.table.index.passed("syllables", count))
        return masks
