"""The cascades that inflect and analyse any word by the rules alone.

In: the grammar. Out: factors that read from the end of the word, where the rules are anchored.
`<route>` is the marker of routes.py, here that of "the stem N;Gen, then -le". Analysis runs

    sepale  --endings-->  sepa<route>  --affixes-->  sepa<route>  --stems-->  sepp<route>

and prior.py makes `sepp+N+Sg+All` of that. `affixes` has work only where an ending is chosen by a
table of rules. Generation runs the same stems and affixes the other way:

    sepp+N+Sg+All  --cells-->  sepp<route>  --stems, affixes-->  sepa<route>  --forms-->  sepale
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import widened, with_arcs
from fstrules.compiler.compiled import Factor
from fstrules.compiler.hubs import with_hubs
from fstrules.compiler.machine import Builder, Machine, make_arcs
from fstrules.compiler.operations import inverted, minimized, trimmed
from fstrules.compiler.stems.affixes import affix_machines, copied_symbols, ending_machine
from fstrules.compiler.stems.marks import with_mark_labels
from fstrules.compiler.stems.routes import FIRST_PARTS, Markers, Realisation, routes_of
from fstrules.compiler.stems.stages import stems_machine
from fstrules.formats.symbols import COMPOUND_BOUNDARY, EPSILON, IDENTITY
from fstrules.grammar.stems.model import StemGrammar


@dataclass
class Guesser:
    """The factors that analysis and generation share. They are stored as analysis reads them."""

    alphabet: Alphabet
    letters: frozenset[str]  # those that the grammar names; to the rules, all others are alike
    copied: frozenset[str]  # those, and the marks > and < if there are spelling rules
    markers: Markers
    stems: Factor
    affixes: list[Factor]  # from the stem outwards

    def analyser(self, realisations: Sequence[Realisation]) -> tuple[Factor, ...]:
        """From a word to its stem and route."""
        routes = routes_of(realisations)
        machine = ending_machine(routes, self.markers, self.copied, for_analysis=True)
        endings = _factor("endings", machine, self.letters, self.alphabet)
        return endings, *reversed(self._affixes_of(realisations)), self.stems

    def generator(self, realisations: Sequence[Realisation]) -> tuple[Factor, ...]:
        """From an analysis to a word."""
        machine = ending_machine(
            routes_of(realisations), self.markers, self.copied, for_analysis=False
        )
        machine = _copying_first_parts(machine, self.letters, written=EPSILON)
        endings = _factor("forms", machine, self.letters, self.alphabet)
        rules = [self.stems, *self._affixes_of(realisations)]
        return self._cells(realisations), *(factor.inverse() for factor in rules), endings

    def _affixes_of(self, realisations: Sequence[Realisation]) -> list[Factor]:
        """Bare stems take none."""
        return self.affixes if any(each.route.steps for each in realisations) else []

    def _cells(self, realisations: Sequence[Realisation]) -> Factor:
        """From tags to the marker of a route. Only what follows the last # of a lemma inflects."""
        builder, boundary = Builder(), ord(COMPOUND_BOUNDARY)
        stem, first_parts = builder.state(), builder.state()
        copied = [label for label in self.alphabet.letters() if label != boundary]
        for state, written in ((stem, FIRST_PARTS), (first_parts, EPSILON)):
            builder.final(state)
            builder.copies(state, [*copied, IDENTITY], state)
            builder.arc(state, boundary, written, first_parts)
        for each in realisations:
            state = builder.branch(0, reversed(each.analysis(self.alphabet)), ())
            builder.arc(state, EPSILON, self.markers[each.route], stem, each.cost)
        return Factor("cells", builder.machine(), backwards=True)


def build_guesser(
    grammar: StemGrammar,
    words: Sequence[Realisation],
    bare_stems: Sequence[Realisation],
    letters: frozenset[str],
    alphabet: Alphabet,
) -> Guesser:
    def shared(name: str, machine: Machine) -> Factor:
        machine = _copying_first_parts(machine, letters, written=FIRST_PARTS)
        return _factor(name, inverted(machine), letters, alphabet)

    markers = Markers()
    stems, histories = stems_machine(grammar, routes_of([*words, *bare_stems]), markers, letters)
    affixes = affix_machines(grammar, routes_of(words), markers, histories, letters)
    factors = [shared("affixes", machine) for machine in affixes]
    copied = copied_symbols(grammar, letters)
    return Guesser(alphabet, letters, copied, markers, shared("stems", stems), factors)


def _factor(name: str, machine: Machine, letters: frozenset[str], alphabet: Alphabet) -> Factor:
    """A machine made small, and fitted to the archive's alphabet.

    Its identity arcs were built for every letter outside `letters`. In the archive they stand only
    for those outside the alphabet, so the letters in between get arcs of their own.
    """
    unnamed = set(alphabet.letters()) - set(map(ord, letters))
    machine = with_hubs(minimized(with_mark_labels(trimmed(machine))))
    return Factor(name, widened(machine, unnamed), backwards=True)


def _copying_first_parts(machine: Machine, letters: frozenset[str], written: int) -> Machine:
    """Wherever the word could start, the first parts of a compound may come before it."""
    starts, loop = np.flatnonzero(np.isfinite(machine.finals)), len(machine.finals)
    entering = make_arcs(FIRST_PARTS, written, machine.finals[starts], np.full(len(starts), loop))
    labels = [*sorted(map(ord, letters)), IDENTITY]
    loops = make_arcs(labels, labels, 0.0, [loop] * len(labels))
    machine = with_arcs(
        machine, np.append(starts, loops["target"]), np.append(entering, loops), new_states=1
    )
    machine.finals[loop] = 0.0
    return machine
