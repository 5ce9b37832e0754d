"""The marks > and < on their way through the affix factors to the spelling rules.

A table of endings chooses by the letters alone, so its machine is built without marks and then
made to pass them: `vood>i` and the rule `i -> eid` give `vood>>eid`. `grammar/stems/marks.py` is
the same for strings.
"""

from dataclasses import replace

import numpy as np

from fstrules.compiler.alphabet import MARK_LABELS
from fstrules.compiler.arcs import relabelled, with_arcs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.stems.marks import marked_target
from fstrules.grammar.stems.patterns import Edit

MARKS = (PREFIX_MARK, ENDING_MARK)


def written_with_mark(edit: Edit, is_prefix: bool) -> str:
    """Padded with epsilons, so that no arc of the edit looks like one that copies a letter."""
    return marked_target(edit, is_prefix) + chr(EPSILON) * len(edit.source)


def passing_marks(table: Machine) -> Machine:
    """Marks stay if the letter that is read next is copied, and go if it is replaced.

    Each state gets two twins for the time between the marks and that letter, one for each case.
    """
    arcs, size = table.arcs, len(table.finals)
    reads = arcs["input"] != EPSILON
    copies = reads & (arcs["input"] == arcs["output"])
    machine = replace(
        table, finals=np.concatenate([table.finals, table.finals, np.full(size, np.inf, "f4")])
    )
    for first_twin, chosen, keeps in ((size, copies, True), (2 * size, reads & ~copies, False)):
        machine = with_arcs(machine, table.sources[chosen] + first_twin, arcs[chosen])
        states = np.arange(size)
        for mark in map(ord, MARKS):
            passing = make_arcs(mark, mark if keeps else EPSILON, 0.0, states + first_twin)
            machine = with_arcs(
                machine, np.append(states, states + first_twin), np.tile(passing, 2)
            )
    return machine


def single_marks() -> Machine:
    """Of equal marks in a row, one is left."""
    builder = Builder()
    after = {ord(mark): builder.state() for mark in MARKS}
    for state in (0, *after.values()):
        builder.final(state)
        builder.arc(state, IDENTITY, IDENTITY, 0)
        for mark, target in after.items():
            builder.arc(state, mark, EPSILON if target == state else mark, target)
    return builder.machine()


def with_mark_labels(machine: Machine) -> Machine:
    """Machines are built with the marks' code points, which lookup would take for letters."""
    return relabelled(machine, {ord(mark): label for mark, label in MARK_LABELS.items()})
