"""One spelling rule to one transducer, by `pynini.cdrewrite` (Mohri and Sproat, 1996).

    y -> ie / C _ > s #        cdrewrite(cross("y", "ie"), C, ">s" + end, sigma)

One call takes one left and one right context, and can decline only a whole match. A rule that
needs more goes to `bimachine.py`.
"""

from collections.abc import Iterable

import pynini

from fstrules.compiler.spelling.bimachine import bimachine
from fstrules.compiler.spelling.context_automata import contexts_of
from fstrules.compiler.spelling.sigma import Sigma, any_string, reduced, string
from fstrules.formats.symbols import IDENTITY
from fstrules.grammar.spelling.automaton import Automaton
from fstrules.grammar.spelling.rules import SpellingRule

# The two edges of a word, while a rule is compiled. They lie between IDENTITY and the tags.
START = IDENTITY + 8
END = IDENTITY + 9
# cdrewrite looks for a source before every right context at once, which can take two to the
# power of its length in states.
LONGEST_SOURCE = 8


def rule_transducer(rule: SpellingRule, sigma: Sigma) -> pynini.Fst:
    """From a marked word to what the rule makes of it."""
    contexts = contexts_of(rule, sigma.symbols)
    if fits_cdrewrite(rule):
        return reduced(_by_cdrewrite(rule, sigma))
    return reduced(bimachine(rule, contexts, sigma))


def fits_cdrewrite(rule: SpellingRule) -> bool:
    lefts = {each.left for each in rule.instances}
    changes = {(each.source, each.target) for each in rule.instances}
    rights = {each.right for each in rule.instances}
    # An index that stands in two parts, as in `C1 -> ε / C1 _`, ties them together.
    are_independent = len(lefts) * len(changes) * len(rights) == len(rule.instances)
    return (
        are_independent
        and rule.source_length <= LONGEST_SOURCE
        and not (rule.is_optional and can_overlap(rule.sources))
    )


def _by_cdrewrite(rule: SpellingRule, sigma: Sigma) -> pynini.Fst:
    sounds, instances = rule.sounds, rule.instances
    changes = [
        pynini.cross(sigma.acceptor([source], sounds, END), _letters(target)) + _cost(rule.cost)
        for source, target in dict.fromkeys((each.source, each.target) for each in instances)
    ]
    if rule.is_optional:
        kept = sigma.acceptor([each.source for each in instances], sounds, END)
        changes.append(kept + _cost(rule.cost_of_declining))
    left = sigma.acceptor([each.left for each in instances], sounds, START)
    right = sigma.acceptor([each.right for each in instances], sounds, END)
    anything = any_string([*sigma.labels, START, END])
    if rule.inserts:
        # Nothing is inserted outside the edges.
        left = pynini.intersect(anything + left, string([START], [START]) + sigma.star)
    change = reduced(pynini.union(*changes))
    rewriter = pynini.cdrewrite(change, left, right, anything, direction="ltr", mode="obl")
    with_edges = string([], [START]) + sigma.star + string([], [END])
    return with_edges @ rewriter @ pynini.invert(with_edges)


def can_overlap(sources: Automaton) -> bool:
    """Whether a match may start inside another, as aa does in aaa."""
    first = sources.following[0]
    later = set[int]().union(*sources.following[1:])
    return not _symbols(sources, first).isdisjoint(_symbols(sources, later))


def _symbols(automaton: Automaton, states: Iterable[int]) -> set[str]:
    return set[str]().union(*(automaton.symbols[state] for state in states))


def _letters(text: str) -> pynini.Fst:
    return string(map(ord, text), map(ord, text))


def _cost(cost: float) -> pynini.Fst:
    return string([], [], cost)
