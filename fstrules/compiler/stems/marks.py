"""The marks > and < on their way through the affix factors to the spelling rules.

A table of endings chooses by the letters alone, so its machine is built without marks and then
made to pass them: `vood>i` and the rule `i -> eid` give `vood>>eid`. `grammar/stems/marks.py` is
the same for strings.
"""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from fstrules.compiler.alphabet import MARK_LABELS
from fstrules.compiler.arcs import relabelled, with_arcs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.stems.endings import Recipe
from fstrules.grammar.stems.marks import marked_target
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import Edit
from fstrules.grammar.stems.problems import missing_marks

# In the order in which they can meet, around an empty stem.
MARKS = (PREFIX_MARK, ENDING_MARK)


def written_with_mark(edit: Edit, is_prefix: bool) -> str:
    """Padded with epsilons, so that no arc of the edit looks like one that copies a letter."""
    return marked_target(edit, is_prefix) + chr(EPSILON) * len(edit.source)


def passing_marks(table: Machine, most: int) -> Machine:
    """Marks stay if the letter that is read next is copied, and go if it is replaced.

    A state gets a copy for the time after each mark of a row, for either case. A word has at `most`
    so many marks; without that bound, analysis would restore replaced ones without end.
    """
    arcs, machine = table.arcs, table
    reads = arcs["input"] != EPSILON
    copies = reads & (arcs["input"] == arcs["output"])
    for chosen, keeps in ((copies, True), (reads & ~copies, False)):
        ends = np.flatnonzero(np.isfinite(table.finals) & keeps)
        states = earlier = np.union1d(table.sources[chosen], ends)
        for _ in range(1 if keeps else most):
            twins = len(machine.finals) + np.arange(len(states))
            sources = twins[np.searchsorted(states, table.sources[chosen])]
            machine = with_arcs(machine, sources, arcs[chosen], new_states=len(states))
            machine.finals[twins] = table.finals[states] if keeps else np.inf
            for mark in map(ord, MARKS):
                passing = make_arcs(mark, mark if keeps else EPSILON, 0.0, twins)
                for source in (earlier, twins) if keeps else (earlier,):
                    machine = with_arcs(machine, source, passing)
            earlier = twins
    return machine


def single_marks(grammar: StemGrammar) -> Machine:
    """Takes the marks in a row that the grammar can write, and leaves one of each kind.

    In analysis, the spelling rules offer any marks in any place. This keeps the rest from the
    larger factors.
    """
    builder, missing = Builder(), missing_marks(grammar)
    most, earlier = 1 + _most_rewriting_tables(grammar), [0]
    for mark in (ord(mark) for mark in MARKS if mark not in missing):
        run = [builder.state() for _ in range(most)]
        for state in earlier:
            builder.arc(state, mark, mark, run[0])
        for state, following in pairwise(run):
            builder.arc(state, mark, EPSILON, following)
        earlier += run
    for state in earlier:
        builder.final(state)
        builder.arc(state, IDENTITY, IDENTITY, 0)
    return builder.machine()


def _most_rewriting_tables(grammar: StemGrammar) -> int:
    """In one word. Each can replace a whole ending, so that its mark meets the next."""
    endings = grammar.endings
    rewriting = {a for a, table in grammar.tables.items() if any(e.source for e in table.edits)}

    def among(recipes: Iterable[Recipe]) -> int:
        counts = (up_to(r.parent) + sum(a in rewriting for a in r.affixes) for r in recipes)
        return max(counts, default=0)

    @cache
    def up_to(slot: str) -> int:
        return among(endings.recipes.get(slot, ()))

    if not rewriting:
        return 0
    return max(map(up_to, endings.recipes)) + max(map(among, endings.clitics.values()), default=0)


def with_mark_labels(machine: Machine) -> Machine:
    """Machines are built with the marks' code points, which lookup would take for letters."""
    return relabelled(machine, {ord(mark): label for mark, label in MARK_LABELS.items()})
