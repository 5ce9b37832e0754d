"""Apply spelling rules to one marked word, with no transducer.

    y -> ie / C _ > s #        try>s -> trie>s -> tries

Each rule walks the word from the left. Its left context is matched against what it has written,
and its right context against what it has yet to read. The marks go after the last rule.
"""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from typing import NamedTuple

from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK, WORD_EDGE
from fstrules.grammar.spelling.automaton import States
from fstrules.grammar.spelling.rules import SpellingRule

# An optional rule doubles the spellings at each place where it fits. Past so many, the
# costliest are dropped.
MAX_SPELLINGS = 5000

_SHOWN = str.maketrans({PREFIX_MARK: "<", ENDING_MARK: ">"})
_MARKED = str.maketrans({"<": PREFIX_MARK, ">": ENDING_MARK})
_UNMARKED = str.maketrans({PREFIX_MARK: None, ENDING_MARK: None})


class Respelled(NamedTuple):
    """A rule that changed the word or declined to, and the marked word before and after it."""

    rule: SpellingRule
    before: str
    result: str


class Spelling(NamedTuple):
    text: str
    cost: float = 0.0
    steps: tuple[Respelled, ...] = ()


class _Partial(NamedTuple):
    cost: float
    # The state of the left contexts after what has been written.
    left: States


def with_marks(written: str) -> str:
    """A word whose < and > are marks."""
    return written.translate(_MARKED)


def show_marks(marked: str) -> str:
    return marked.translate(_SHOWN)


def without_marks(marked: str) -> str:
    return marked.translate(_UNMARKED)


def spell(rules: Sequence[SpellingRule], marked: str) -> list[Spelling]:
    """The cheapest way to each surface form of a marked word, best first."""
    spellings = [Spelling(marked)]
    for rule in rules:
        spellings = _cheapest(
            Spelling(text, old.cost + cost, (*old.steps, Respelled(rule, old.text, text)))
            if cost or text != old.text
            else old
            for old in spellings
            for text, cost in rewrite(rule, old.text).items()
        )
    return _cheapest(each._replace(text=without_marks(each.text)) for each in spellings)


def rewrite(rule: SpellingRule, word: str) -> dict[str, float]:
    """What one rule makes of a marked word, and at what cost."""
    matches = _matches(rule, word)
    if not any(matches):
        return {word: 0.0}
    lefts = rule.lefts
    # For each number of symbols read: what may have been written for them.
    reached: list[dict[str, _Partial]] = [{} for _ in range(len(word) + 2)]
    reached[0][""] = _Partial(0.0, lefts.step(lefts.start, WORD_EDGE))

    def write(end: int, written: str, old: _Partial, more: str, cost: float) -> None:
        known = reached[end].get(written + more)
        if known is None or old.cost + cost < known.cost:
            reached[end][written + more] = _Partial(old.cost + cost, lefts.run(old.left, more))

    for at in range(len(word) + 1):
        symbol = word[at : at + 1]
        for written, partial in nsmallest(MAX_SPELLINGS, reached[at].items(), _partial_cost):
            holding = lefts.matched(partial.left)
            fitting = [(number, end) for number, end in matches[at] if number in holding]
            for number, end in fitting:
                target = rule.instances[number].target
                if rule.inserts:  # once in each place, so the next symbol is copied
                    write(at + 1, written, partial, target + symbol, rule.cost)
                else:
                    write(end, written, partial, target, rule.cost)
            if not fitting or rule.is_optional:
                write(at + 1, written, partial, symbol, rule.cost_of_declining if fitting else 0.0)
        reached[at].clear()
    return {written: partial.cost for written, partial in reached[-1].items()}


def _matches(rule: SpellingRule, word: str) -> list[list[tuple[int, int]]]:
    """For each place: the instances whose source and right context fit, and where they end."""
    rights, sources = rule.rights, rule.sources
    states, holding = rights.start, []
    for symbol in reversed(word + WORD_EDGE):
        states = rights.step(states, symbol)
        holding.append(rights.matched(states))
    holding.reverse()
    matches: list[list[tuple[int, int]]] = []
    for start in range(len(word) + 1):
        matches.append([])
        states, end = sources.start, start
        while states:
            matches[-1] += [(number, end) for number in sources.matched(states) & holding[end]]
            states = sources.step(states, word[end]) if end < len(word) else frozenset()
            end += 1
    return matches


def _partial_cost(item: tuple[str, _Partial]) -> float:
    return item[1].cost


def _cheapest(spellings: Iterator[Spelling]) -> list[Spelling]:
    best: dict[str, Spelling] = {}
    for spelling in sorted(spellings, key=lambda each: (round(each.cost, 5), each.text)):
        best.setdefault(spelling.text, spelling)
    return list(best.values())[:MAX_SPELLINGS]
