"""A table of rules as a few small machines, its pieces, which make one choice between them.

One automaton for all contexts needs a state for each way in which they overlap, and these ways can
multiply. Where they do, the contexts are cut into runs, in their order of priority. The piece of a
run makes an edit if one of its contexts matches, and else passes the word on to the next piece. So
a table grows with the sum of its pieces, and not with their product.
"""

import struct
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import zip_longest
from operator import and_, or_
from typing import Any, NamedTuple

import numpy as np

from fstrules.compiler.machine import Machine, make_arcs
from fstrules.compiler.operations import WEIGHT_DECIMALS
from fstrules.compiler.spelling.sigma import label_of
from fstrules.compiler.stems import _tables
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.description import lines_text
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.rules import OTHER, OUTSIDE
from fstrules.grammar.stems.table import Context, History, RuleTable
from fstrules.grammar.stems.traits import MAX_SYLLABLES, Traits

# A piece may have so many states, and so many more for each context; else it is cut in two. Smaller
# pieces make a smaller archive, and slower lookup. These three were chosen on the sweep's tables.
PIECE_STATES = 1000
STATES_PER_CONTEXT = 10
# Where all edits are at the edge, the contexts mostly form a tree, and cutting it saves little.
EDGE_TABLE_FACTOR = 4
# The automaton of the contexts has more nodes than the piece has states, since many come out equal.
NODES_PER_STATE = 6
# A context that is a piece by itself cannot be cut, and may have this many states.
MAX_CONTEXT_STATES = 30_000
# The nodes and states of all such contexts of a grammar that pass PIECE_STATES: a few seconds of
# work. That on all other pieces is bounded by the number of contexts.
MAX_CONTEXT_WORK = 1_000_000

# The choice of a piece in which no context matches.
PASS = Edit(-2, "", "")
# In every piece, the one state that is final. It has this number in tables/states.hpp too.
EXIT = 0
_COST_UNIT = 10**WEIGHT_DECIMALS

# For each group of edits that it can start with: a state, and the cost of entering it.
Entries = dict[Edit, tuple[int, float]]


class Piece(NamedTuple):
    machine: Machine
    entries: dict[History, Entries]


@dataclass
class Use:
    """What is asked of a table."""

    table: RuleTable
    histories: Sequence[History]  # those that a word can come with
    # Edits that later rules need not tell apart form a group, which has its own entries.
    group: Callable[[Edit], Edit]
    written: Callable[[Edit], str]  # what an edit writes
    # A table that reads towards the marker of the history learns it last: the marker of each.
    late: Mapping[int, History] | None = None


class TableCompiler:
    """Compiles the tables of one grammar, and refuses it if they take too much work."""

    def __init__(self, letters: Iterable[str]) -> None:
        self._letters = [*sorted(letters), OTHER]
        self._large: list[Context] = []
        self._work = 0

    def pieces(self, use: Use) -> list[Piece]:
        traits = _TraitAutomaton(use.table, self._letters)
        factor = 1 if any(edit.offset for edit in use.table.edits) else EDGE_TABLE_FACTOR
        pieces, waiting = [], [range(len(use.table.contexts))]
        while waiting:
            run = waiting.pop()
            most = factor * (PIECE_STATES + STATES_PER_CONTEXT * len(run))
            most = most if len(run) > 1 else MAX_CONTEXT_STATES
            builder = _PieceBuilder(use, run, self._letters, traits, most)
            try:
                pieces.append(builder.piece())
            except OverflowError:
                if len(run) == 1:
                    cause = f"this context needs over {most:,} states; give it fewer indices"
                    raise _refusal([use.table.contexts[run[0]]], cause) from None
                waiting += [run[len(run) // 2 :], run[: len(run) // 2]]
            if len(run) == 1 and builder.states.size() > PIECE_STATES:
                self._count_large(use.table.contexts[run[0]], builder.states.size())
        return pieces

    def _count_large(self, context: Context, work: int) -> None:
        self._large.append(context)
        self._work += work
        if self._work > MAX_CONTEXT_WORK:
            cause = f"these contexts need over {MAX_CONTEXT_WORK:,} states; give them fewer indices"
            raise _refusal(self._large, cause)


def _refusal(contexts: Iterable[Context], cause: str) -> FstrulesError:
    places = list(dict.fromkeys(rule.line.place for each in contexts for rule in each.rules))
    first, *others = places or [Place()]
    return first.error(f"{cause} (also {lines_text(others)})" if others else cause)


class _TraitAutomaton:
    """Counts syllables and finds the harmony vowel, as far as a table tells them apart."""

    def __init__(self, table: RuleTable, letters: Sequence[str]) -> None:
        passed, sounds = table.index.passed, table.sounds
        counts = [passed("syllables", count) for count in range(MAX_SYLLABLES + 1)]
        most = min(count for count in range(len(counts)) if len(set(counts[count:])) == 1)
        firsts: dict[int, str] = {}
        like = {v: firsts.setdefault(passed("harmony", v), v) for v in sorted(sounds.vowels)}

        def after(traits: Traits, letter: str) -> Traits:
            count, in_vowels, vowel = traits.after(letter, sounds)
            harmony = like.get(vowel, "") if "harmony" in table.index.asking else ""
            return Traits(min(count, most), in_vowels and count < most, harmony)

        # Letters of one kind act alike on all traits.
        kinds: dict[Traits, str] = {}
        kind_of = [kinds.setdefault(after(Traits(), letter), letter) for letter in letters]
        states = _closure(Traits(), lambda traits: [after(traits, k) for k in kinds.values()])
        steps = {k: [states.index(after(each, k)) for each in states] for k in kinds.values()}
        self.next = [[steps[kind][state] for kind in kind_of] for state in range(len(states))]
        self.rests = _closure(
            tuple(range(len(states))),
            lambda rest: [tuple(step[state] for state in rest) for step in steps.values()],
        )
        self.passed = [counts[each.syllables] & passed("harmony", each.harmony) for each in states]
        ahead = [{self.passed[rest[at]] for rest in self.rests} for at in range(len(states))]
        self.possible = [reduce(or_, masks) for masks in ahead]
        self.assured = [reduce(and_, masks) for masks in ahead]


def _closure(first: Any, following: Callable[[Any], list[Any]]) -> list[Any]:
    found, seen = [first], {first}
    for each in found:
        new = [other for other in dict.fromkeys(following(each)) if other not in seen]
        found += new
        seen.update(new)
    return found


class _PieceBuilder:
    """Hands a run of contexts to the compiled builder. One more context, the last, offers PASS."""

    def __init__(
        self, use: Use, run: range, letters: list[str], traits: _TraitAutomaton, most_states: int
    ) -> None:
        self._use, self._run, self._letters = use, run, letters
        self._words = struct.Struct(f"<{len(run) // 32 + 1}I")
        self._passing = cache(lambda mask: self._mask(self._own(mask) | 1 << len(run)))
        costs: dict[Edit, dict[int, int]] = defaultdict(dict, {PASS: {len(run): 0}})
        for at, number in enumerate(run):
            for edit, cost in use.table.costs(use.table.contexts[number]).items():
                if edit != BLOCKED:
                    costs[edit][at] = round(cost * _COST_UNIT)
        self._groups: dict[Edit, list[int]] = defaultdict(list)
        for number, edit in enumerate(costs):
            self._groups[PASS if edit == PASS else use.group(edit)].append(number)
        self.states = _tables.TableStates(
            self._tests(traits),
            [self._edit(edit, by_context) for edit, by_context in costs.items()],
            list(map(label_of, letters)),
            list(use.late or [EPSILON]),
            NODES_PER_STATE * most_states,
            most_states,
        )

    def piece(self) -> Piece:
        table, entries, entries_of = self._use.table, {}, cache(self._entries)
        for history in self._use.histories:
            open_contexts = table.index.all if self._use.late else table.open_after(history)
            entries[history] = entries_of(self._passing(open_contexts))
        count, sources, arcs = self.states.arrays()
        inputs, outputs, costs, targets = np.frombuffer(arcs, np.int32).reshape(-1, 4).T
        finals = np.full(count, np.inf, np.float32)
        finals[EXIT] = 0.0
        made = make_arcs(inputs, outputs, costs / _COST_UNIT, targets)
        return Piece(Machine(EXIT, finals, np.frombuffer(sources, np.int32), made), entries)

    def _entries(self, open_contexts: tuple[int, ...]) -> Entries:
        ways = {group: self.states.entry(open_contexts, e) for group, e in self._groups.items()}
        return {group: (way[0], way[1] / _COST_UNIT) for group, way in ways.items() if way}

    def _edit(self, edit: Edit, costs: dict[int, int]) -> dict[str, object]:
        edit = NO_CHANGE if edit == PASS else edit
        source, target = edit.source[::-1], self._use.written(edit)[::-1]
        pairs = list(zip_longest(map(ord, source), map(ord, target), fillvalue=EPSILON))
        inputs, outputs = zip(*pairs or [(EPSILON, EPSILON)], strict=True)
        return {
            "offset": edit.offset,
            "letters": list(map(self._letters.index, source)),
            "inputs": inputs,
            "outputs": outputs,
            "offering": self._mask(sum(1 << context for context in costs)),
            "costs": costs,
        }

    def _tests(self, traits: _TraitAutomaton) -> dict[str, object]:
        """The fields of `Tests` in tables/contexts.hpp."""
        table, passing, late = self._use.table, self._passing, self._use.late
        index = table.index
        pending, at_edge = [0], [index.all]
        for position in reversed(range(table.width)):
            pending.insert(0, pending[0] | index.asking.get(position, 0))
            at_edge.insert(0, at_edge[0] & index.passed(position, OUTSIDE))
        histories = [table.open_after(each) for each in late.values()] if late else [index.all]
        conditions = "syllables", "harmony", *(History._fields if late else ())
        asked = [tuple(map(table.contexts[number].tests.get, conditions)) for number in self._run]
        alike: dict[Hashable, int] = defaultdict(int)
        for at, each in enumerate([*asked, PASS]):
            alike[each] |= 1 << at
        places = {each: place for place, each in enumerate(alike)}
        comparisons = [
            {
                "earlier": pair[0],
                "later": pair[1],
                "asking": self._mask(self._own(index.asking[pair])),
                "if_same": passing(index.passed(pair, True)),
                "if_different": passing(index.passed(pair, False)),
            }
            for pair in table.pairs
            if self._own(index.asking[pair])
        ]
        return {
            "by_letter": [
                [passing(index.passed(position, letter)) for letter in self._letters]
                for position in range(table.width)
            ],
            "pending": [self._mask(self._own(mask)) for mask in pending],
            "at_edge": list(map(passing, at_edge)),
            "comparisons": comparisons,
            "is_comparable": [letter in table.comparable for letter in self._letters],
            "next_traits": traits.next,
            "rests": traits.rests,
            "by_traits": list(map(passing, traits.passed)),
            "possible": list(map(passing, traits.possible)),
            "assured": [passing(reduce(and_, histories, mask)) for mask in traits.assured],
            "asking_traits": self._mask(self._own(table.asks_traits)),
            "by_history": list(map(passing, histories)),
            "alike": list(map(self._mask, alike.values())),
            "groups": [places[each] for each in (*asked, PASS)],
        }

    def _own(self, contexts: int) -> int:
        """Those of the table's contexts that are in the run, numbered from its first."""
        return contexts >> self._run.start & (1 << len(self._run)) - 1

    def _mask(self, contexts: int) -> tuple[int, ...]:
        return self._words.unpack(contexts.to_bytes(self._words.size, "little"))
