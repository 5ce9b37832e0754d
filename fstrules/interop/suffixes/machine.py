"""The known ends as a transducer that reads from left to right, with few paths for a word.

In: the trees of ends. Out: a machine in which a word takes this way:

    start   its first letters tell its start, and each change of that start opens a *lane*
    loop    the lane copies letters, and after each one tries whether the word's end begins here
    end     a deterministic trie of the ends; a wrong try dies after a letter or two
    answer  the end's cuts write their letters and tags

An end is entered by the letter before it, unless that letter makes a longer known end. So only the
longest end fits. A lane is what ties a prefix to its cells. The commonest lanes have a loop each,
and the others share one, in which flag diacritics remember the lane.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from fstrules.compiler.machine import Machine
from fstrules.compiler.stems.inflection_classes import PrefixChange
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.frequencies import START
from fstrules.interop.suffixes.cuts import Starts
from fstrules.interop.suffixes.ends import Answer
from fstrules.interop.suffixes.tries import Outputs, Path, Trie, TrieStates

# A loop takes about 20 kB in HFST's optimised format, which spells out the common letters.
MOST_LOOPS = 40
# A flag has so many values. HFST tries them all at each letter, so several small flags are quicker.
FLAG_VALUES = 6


class _Loop(NamedTuple):
    """The states that copy letters, by what they have read last."""

    nothing: int
    anything: int
    other_letter: int  # one that no end has


class _Lane(NamedTuple):
    change: PrefixChange
    flags: list[str]  # those that enter it
    loop: _Loop
    without_end: Outputs  # for a word that is over before its start is certain


class SuffixMachine:
    def __init__(
        self, states: TrieStates, starts: Starts, ends: Mapping[str, Mapping[str, Answer]]
    ) -> None:
        """The alphabet has every letter of the starts and ends."""
        self._states, self._builder, self._starts, self._ends = states, states.builder, starts, ends
        letters = {letter for tree in ends.values() for end in tree for letter in end} - {START}
        self._end_letters = sorted(letters.union(*starts.onward.values()))
        known = set(map(ord, self._end_letters))
        self._other_letters = [n for n in (*states.alphabet.letters(), IDENTITY) if n not in known]
        self._shared_loop, self._next_letter = cache(self._add_loop), cache(self._add_next_letter)

    def machine(self) -> Machine:
        """Its flags are on the output side only."""
        states, lanes = self._states, self._lanes()
        for node, onward in self._starts.onward.items():
            state = self._builder.branch(0, map(ord, node), ())
            cost = sum(map(states.letter_cost, node))
            for change, flags, loop, without_end in lanes[self._starts.longest(node)]:
                written = change.added + node[len(change.removed) :].translate(states.copied_as)
                entry = self._next_letter(loop, frozenset(onward)) if onward else loop.nothing
                states.write(state, [*written, *flags], entry, cost)
                if onward and written and without_end:
                    states.write(state, written, states.with_outputs(without_end), cost)
        return self._builder.machine()

    def _lanes(self) -> dict[str, list[_Lane]]:
        """By start. Each lane has the readings with its change, of the ends that have any."""
        answers: dict[tuple[str, PrefixChange], dict[str, Answer]] = defaultdict(dict)
        longer: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for start, tree in self._ends.items():
            for end, answer in tree.items():
                longer[start][end[1:]].update(end[:1])
                for change in dict.fromkeys(cut.prefix for cut, _ in answer):
                    answers[start, change][end] = tuple(e for e in answer if e[0].prefix == change)
        digits = math.ceil(math.log(max(len(answers) - MOST_LOOPS, 2), FLAG_VALUES))
        lanes = defaultdict(list)
        for number, key in enumerate(sorted(answers, key=lambda k: -len(answers[k])), -MOST_LOOPS):
            (start, change), places = key, range(digits if number >= 0 else 0)
            flags = [f"Lane{at}.{number // FLAG_VALUES**at % FLAG_VALUES}@" for at in places]
            loop = self._shared_loop() if flags else self._add_loop()
            has_letters = bool(change.added or self._starts.onward[start])
            self._add_ends(
                loop, [f"@R.{f}" for f in flags], answers[key], longer[start], has_letters
            )
            without_end = self._states.path("", answers[key].get("", ())).outputs
            lanes[start].append(_Lane(change, [f"@P.{f}" for f in flags], loop, without_end))
        return lanes

    def _add_loop(self) -> _Loop:
        builder = self._builder
        loop = _Loop(builder.state(), builder.state(), builder.state())
        for state in (loop.nothing, loop.other_letter):
            builder.arc(state, EPSILON, EPSILON, loop.anything)
        self._states.copy(loop.anything, map(ord, self._end_letters), loop.anything)
        self._states.copy(loop.anything, self._other_letters, loop.other_letter)
        return loop

    def _add_next_letter(self, loop: _Loop, but: frozenset[str]) -> int:
        """Copies the letter which shows that the start is no longer."""
        state = self._builder.state()
        if but:
            self._builder.arc(state, EPSILON, EPSILON, self._next_letter(loop, frozenset()))
        labels = [ord(c) for c in self._end_letters if c not in but] if but else self._other_letters
        self._states.copy(state, labels, loop.nothing)
        return state

    def _add_ends(
        self,
        loop: _Loop,
        flags: list[str],
        answers: Mapping[str, Answer],
        longer: Mapping[str, set[str]],
        has_letters: bool,
    ) -> None:
        """`longer` has the letters that make each end a longer one.

        Unless the lemma `has_letters` before the loop, no cut may leave it empty.
        """
        states = self._states
        anywhere, at_start, guarded = [], [], []
        barred: dict[str, list[Path]] = defaultdict(list)
        for marked, answer in answers.items():
            end, before = marked.removeprefix(START), longer[marked]
            whole = tuple(e for e in answer if has_letters or e[0].added or e[0].length < len(end))
            if marked == end and not before and whole == answer:
                anywhere.append(states.path(end, answer))
                continue
            if START not in before:
                at_start.append(states.path(end, whole))
            if marked == end:
                guarded.append(path := states.path(end, answer))
                for letter in before:
                    barred[letter].append(path)

        def tested(state: int) -> int:
            return self._builder.branch(state, (), states.alphabet.spell(flags))

        states.add_trie(tested(loop.anything), Trie(anywhere))
        if at_start:
            states.add_trie(tested(loop.nothing), Trie(at_start))
        if guarded:
            states.add_trie(tested(loop.other_letter), trie := Trie(guarded))
            after = (((c, True), states.state_of(trie, barred[c])) for c in self._end_letters)
            states.add_arcs(tested(loop.anything), after)
