"""The deterministic automata of a rule's contexts, and the limit on their size.

They can be exponential: the left context `a Z Z Z Z Z Z Z Z Z Z` has to remember which of the last
eleven letters were a, in 2,048 states. Such a rule is refused before pynini meets it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from fstrules.grammar.context import WORD_EDGE
from fstrules.grammar.spelling.automaton import MARKS, Automaton
from fstrules.grammar.spelling.rules import SpellingRule

# A list of a hundred short words fits. Finding that a context does not takes well under a second.
MAX_STATES = 1000
# A rule's transducer has about a state for each pair of a left and a right state.
MAX_STATE_PAIRS = 10_000


@dataclass(frozen=True)
class Dfa:
    """State 0 is the one after the edge of the word."""

    # For each state: the state that each symbol leads to.
    steps: list[dict[str, int]]
    # For each state: the numbers of the expressions that have matched.
    matched: list[frozenset[int]]


@dataclass(frozen=True)
class Contexts:
    # Reads what a rule has written, and matches the instances whose left context holds.
    behind: Dfa
    # Reads the word from its end. Of n instances, it matches i where the source and the right
    # context of instance i start, and n + i where its right context does.
    ahead: Dfa


def contexts_of(rule: SpellingRule, symbols: Sequence[str]) -> Contexts:
    """Raises an error for a rule that is too large to compile."""
    places = [each.source + each.right for each in rule.instances]
    rights = [each.right for each in rule.instances]
    backwards = Automaton(places + rights, rule.sounds, floating=True, backwards=True)
    behind, ahead = _dfa(rule.lefts, symbols, rule), _dfa(backwards, symbols, rule)
    if len(behind.steps) * len(ahead.steps) > MAX_STATE_PAIRS:
        cause = f"the two contexts together are over the limit of {MAX_STATE_PAIRS:,} states"
        raise rule.line.place.error(f"{cause}; shorten them, or split the rule")
    return Contexts(behind, ahead)


def _dfa(automaton: Automaton, symbols: Sequence[str], rule: SpellingRule) -> Dfa:
    # Symbols that the automaton cannot tell apart are tried once.
    distinct = set(automaton.symbols)
    firsts: dict[tuple[bool, ...], str] = {}
    standing_for = {
        symbol: firsts.setdefault((symbol in MARKS, *(symbol in s for s in distinct)), symbol)
        for symbol in symbols
    }
    subsets = [automaton.step(automaton.start, WORD_EDGE)]
    numbers, steps = {subsets[0]: 0}, []
    for subset in subsets:
        reached = {symbol: automaton.step(subset, symbol) for symbol in firsts.values()}
        for target in reached.values():
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
        if len(subsets) > MAX_STATES:
            cause = f"a context is over the limit of {MAX_STATES:,} states"
            raise rule.line.place.error(f"{cause}; shorten it, or split the rule")
        steps.append({symbol: numbers[reached[standing_for[symbol]]] for symbol in symbols})
    return Dfa(steps, [automaton.matched(subset) for subset in subsets])
