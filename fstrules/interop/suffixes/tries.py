"""Ends as paths from left to right, in tries whose equal states are made once.

The end `kale` with the cut of `le` is the path "copy k, copy a, drop l, drop e", and then the
writing of `s+N+Sg+All`. Each letter before an end bars other ends, so each has a trie of its own.
These tries differ in few paths, and share the states of all others.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.interop.suffixes.ends import Answer

# In place of the state of a trie without paths. It is the builder's start, which no arc enters.
NO_STATE = 0

# For each reading, the symbols to write and the cost.
Outputs = tuple[tuple[tuple[str, ...], float], ...]
# A letter, and whether it is copied.
Step = tuple[str, bool]


class Path(NamedTuple):
    steps: tuple[Step, ...]
    outputs: Outputs


class Trie:
    def __init__(self, paths: Iterable[Path] = ()) -> None:
        self.children: dict[Step, Trie] = {}
        self.outputs: Outputs = ()
        # The state of each child, once those are made.
        self.arcs: dict[Step, int] | None = None
        for steps, outputs in paths:
            node = self
            for step in steps:
                node = node.children.get(step) or node.children.setdefault(step, Trie())
            node.outputs = outputs


class TrieStates:
    """Adds states to a builder. An arc that reads a letter has that letter's cost."""

    def __init__(
        self, alphabet: Alphabet, copied_as: Mapping[int, int], letter_cost: Callable[[str], float]
    ) -> None:
        self.builder, self.alphabet, self.copied_as = Builder(), alphabet, copied_as
        self.letter_cost = cache(letter_cost)
        self._state, self.with_outputs = cache(self._add_state), cache(self._add_outputs)
        self._end, self._writing = self.builder.state(), self.builder.writer()
        self.builder.final(self._end)

    def path(self, end: str, answer: Answer) -> Path:
        """It copies the letters that no cut takes."""
        copied = len(end) - max((cut.length for cut, _ in answer), default=0)
        kept = end.translate(self.copied_as)
        outputs = tuple(
            ((*kept[copied : len(end) - cut.length], *cut.added, *cut.tags), cost)
            for cut, cost in answer
        )
        return Path(tuple((letter, at < copied) for at, letter in enumerate(end)), outputs)

    def state_of(self, trie: Trie, without: Sequence[Path] = ()) -> int:
        """The state for the paths of a trie, or for all but some."""
        if trie.arcs is None:
            trie.arcs = {step: self.state_of(trie.children[step]) for step in sorted(trie.children)}
        arcs, outputs = trie.arcs, trie.outputs
        if without:
            arcs, left_out = dict(arcs), defaultdict(list)
            for steps, _ in without:
                if steps:
                    left_out[steps[0]].append(Path(steps[1:], ()))
                else:
                    outputs = ()
            for step, paths in left_out.items():
                arcs[step] = self.state_of(trie.children[step], paths)
        return self._state(tuple(arc for arc in arcs.items() if arc[1] != NO_STATE), outputs)

    def add_trie(self, state: int, trie: Trie) -> None:
        """Its root's arcs go on the state itself, which saves HFST a step at each letter."""
        arcs = ((step, self.state_of(child)) for step, child in trie.children.items())
        self.add_arcs(state, arcs, trie.outputs)

    def add_arcs(self, state: int, arcs: Iterable[tuple[Step, int]], outputs: Outputs = ()) -> None:
        for (letter, is_copied), target in arcs:
            if target != NO_STATE:
                label = ord(letter)
                written = self.copied_as.get(label, label) if is_copied else EPSILON
                self.builder.arc(state, label, written, target, self.letter_cost(letter))
        if outputs:
            self.builder.arc(state, EPSILON, EPSILON, self.with_outputs(outputs))

    def copy(self, source: int, labels: Iterable[int], target: int) -> None:
        for label in labels:
            cost = self.letter_cost("" if label == IDENTITY else chr(label))
            self.builder.arc(source, label, self.copied_as.get(label, label), target, cost)

    def write(self, source: int, symbols: Iterable[str], target: int, cost: float) -> None:
        first, *rest = self.alphabet.spell(symbols) or [EPSILON]
        self.builder.arc(source, EPSILON, first, self._writing(rest, target), cost)

    def _add_state(self, arcs: tuple[tuple[Step, int], ...], outputs: Outputs) -> int:
        if not arcs:
            return self.with_outputs(outputs) if outputs else NO_STATE
        self.add_arcs(state := self.builder.state(), arcs, outputs)
        return state

    def _add_outputs(self, outputs: Outputs) -> int:
        state = self.builder.state()
        for symbols, cost in outputs:
            self.write(state, symbols, self._end, cost)
        return state
