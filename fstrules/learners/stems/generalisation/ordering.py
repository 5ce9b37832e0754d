"""Put contexts in an order that reads well, and decides as the learned order does.

In go contexts in deciding order; out they come with the commonest first, and each before its own
exceptions. Two things allow that. Contexts that no word matches both of may change places. And a
table lets a context decide before any that contains it, wherever it is written.

    learned                     written
    y -> ies / C _ #     3      ε -> s   / _ #    24
    ε -> es  / s _ #     4      ε -> es  / s _ #   4
    ε -> s   / _ #      24      y -> ies / C _ #   3

In a long section, most exceptions only overlap their general rule, and so would stand before it.
There they are indented under it, which says that they decide first.
"""

import heapq
from collections.abc import Sequence

from fstrules.learners.stems.generalisation.trimming import ContextLines

# A section of up to so many contexts is read at a glance, and needs no indenting.
SHORT_SECTION = 40

# Each entry with its depth of indenting.
Outline = list[tuple[int, ContextLines]]


def readable_order(entries: Sequence[ContextLines]) -> Outline:
    if len(entries) > SHORT_SECTION:
        return _outline(entries)
    # Runs of entries, each led by one that contains the rest of its run.
    runs: list[list[ContextLines]] = []
    for entry in _commonest_first(entries):
        inside: list[ContextLines] = []
        while runs and entry.context.contains(runs[-1][0].context):
            inside[:0] = runs.pop()
        runs.append([entry, *inside])
    return [(0, entry) for run in runs for entry in run]


def _outline(entries: Sequence[ContextLines]) -> Outline:
    """The commonest context, and under it all that must decide before it; then the next."""
    overlapping: list[set[int]] = []
    preceding: list[set[int]] = []
    for at, (context, _) in enumerate(entries):
        overlapping.append({n for n in range(at) if context.overlaps(entries[n].context)})
        preceding.append(overlapping[at].union(*(preceding[n] for n in overlapping[at])))

    def outline(waiting: set[int], heads: set[int], depth: int) -> Outline:
        """`heads` are the exceptions to the rule above. The others are exceptions to those."""
        found: Outline = []
        for at in sorted(
            waiting, key=lambda n: (n not in heads, -len(entries[n].options[0].lemmas), n)
        ):
            if at in waiting:
                under = waiting & preceding[at]
                waiting = waiting - under - {at}
                found += [(depth, entries[at]), *outline(under, overlapping[at], depth + 1)]
        return found

    return outline(everything := set(range(len(entries))), everything, 0)


def _commonest_first(entries: Sequence[ContextLines]) -> list[ContextLines]:
    """A topological sort, in which contexts that overlap keep their order."""
    contexts = [entry.context for entry in entries]
    followers = [
        [later for later in range(at + 1, len(entries)) if context.overlaps(contexts[later])]
        for at, context in enumerate(contexts)
    ]
    # A context is as urgent as any that waits for it, but for one that will be moved before it.
    urgency = [len(entry.options[0].lemmas) for entry in entries]
    waiting_for = [0] * len(entries)
    for at in reversed(range(len(entries))):
        for later in followers[at]:
            waiting_for[later] += 1
            if urgency[later] > urgency[at] and not contexts[later].contains(contexts[at]):
                urgency[at] = urgency[later]
    ready = sorted((-urgency[at], at) for at, count in enumerate(waiting_for) if not count)
    ordered = []
    while ready:
        _, at = heapq.heappop(ready)
        ordered.append(entries[at])
        for later in followers[at]:
            waiting_for[later] -= 1
            if not waiting_for[later]:
                heapq.heappush(ready, (-urgency[later], later))
    return ordered
