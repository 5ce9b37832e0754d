"""Find the spelling rules that never apply, and the earlier rules that hide them.

A rule applies to a word only if the word holds its left context, source and right context in a
row. Such words are carried back through the earlier rules; if none is left at some rule, that rule
has used them all up. After `y -> i`, no word is left for `y -> ie / C _`.
"""

from collections.abc import Iterator

import pynini

from fstrules.compiler.spelling.cascade import Cascade
from fstrules.compiler.spelling.rewrite import END
from fstrules.compiler.spelling.sigma import Sigma, any_string, reduced, string
from fstrules.formats.symbols import IDENTITY
from fstrules.grammar.description import Problem, lines_text
from fstrules.grammar.spelling.interpreter import rewrite
from fstrules.grammar.spelling.rules import SpellingRule

# Past so many states, the rule is given the benefit of the doubt.
MAX_STATES = 2000
# An unnamed letter, for a word that shows a rule at work.
_SOME_LETTER = "\U000f0000"


def problems(cascade: Cascade, missing_marks: dict[str, str]) -> Iterator[Problem]:
    """`missing_marks` has, for each mark that no word starts out with, the reason to give."""
    sigma = cascade.sigma
    given = any_string(label for label in sigma.labels if label not in map(ord, missing_marks))
    for number, rule in enumerate(cascade.rules):
        words = _words_that_fit(rule, sigma)
        if not words.num_states():
            cause = "# can only open the left context or close the right one"
        elif _has_example(cascade, number, words @ given):
            continue
        else:
            cause = _cause(cascade, number, words, given, missing_marks)
        if cause:
            yield Problem(rule.line.place, f"this rule never applies: {cause}")


def _words_that_fit(rule: SpellingRule, sigma: Sigma) -> pynini.Fst:
    places = [each.left + each.source + each.right for each in rule.instances]
    anything = any_string([*sigma.labels, END])
    edged = string([END], []) + sigma.star + string([END], [])
    fitting = anything + sigma.acceptor(places, rule.sounds, END) + anything
    return pynini.compose(fitting, edged).project("output").rmepsilon()


def _has_example(cascade: Cascade, number: int, words: pynini.Fst) -> bool:
    """The quick way: the shortest word that fits mostly passes the earlier rules unchanged."""
    if not words.num_states():
        return False
    labels = pynini.shortestpath(words).paths().ilabels()
    word = "".join(chr(label) if label != IDENTITY else _SOME_LETTER for label in labels if label)
    return all(word in rewrite(rule, word) for rule in cascade.rules[:number])


def _cause(
    cascade: Cascade,
    number: int,
    words: pynini.Fst,
    given: pynini.Fst,
    missing_marks: dict[str, str],
) -> str:
    for earlier in reversed(range(number)):
        words = pynini.compose(cascade.transducers[earlier], words).project("input")
        if not words.num_states():
            line = lines_text([cascade.rules[earlier].line.place])
            return f"it is hidden by {line}, after which no word fits it"
        if words.num_states() > MAX_STATES:
            return ""
        words = reduced(pynini.arcmap(words, map_type="rmweight"))
    if (words @ given).num_states():
        return ""
    return "it needs a mark, and " + " and ".join(missing_marks.values())
