"""alternations.txt: changes inside the stem and at its edges, all made in one pass."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from fstrules.grammar.notation import EDGE, Line, escape, read_rule, unescape
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.templates.decision_list import Choice, Outcome, weigh
from fstrules.grammar.templates.patterns import MARKS, STEM_END, STEM_START, WORD_EDGE

ALTERNATIONS_FILE = "alternations.txt"
MAX_WIDTH = 6

_MARK_OF_SIGN = {"<": STEM_START, ">": STEM_END, EDGE: WORD_EDGE}
_SIGN_OF_MARK = {mark: sign for sign, mark in _MARK_OF_SIGN.items()}
_ELEMENT = re.compile(r"\{(?:\\.|[^\\{}])+\}|\\.|.")

# A set of letters or a mark for each place; the empty set stands for any letter.
Context = tuple[frozenset[str], ...]


@dataclass(frozen=True)
class Alternation:
    source: str
    left: Context
    right: Context
    outcomes: tuple[Outcome, ...]

    def fits(self, text: str, at: int) -> bool:
        end = at + len(self.source)
        return (
            text.startswith(self.source, at)
            and len(self.left) <= at <= end <= len(text) - len(self.right)
            and all(map(admits, self.left, text[at - len(self.left) :]))
            and all(map(admits, self.right, text[end:]))
        )


def admits(element: frozenset[str], symbol: str) -> bool:
    return symbol in element if element else symbol not in MARKS


def changes_of(symbol: str, fitting: Iterable[Alternation]) -> list[Choice]:
    """What may become of a symbol at which these rules fit. Marks leave no trace."""
    unchanged = Outcome("" if symbol in MARKS else symbol, None, source=symbol)
    return weigh((rule.outcomes for rule in fitting), unchanged)


def alternate(text: str, rules: Sequence[Alternation], at: int = 0) -> Iterator[tuple[Choice, ...]]:
    """Every way to rewrite an underlying word, as the choice made at each place."""
    if at == len(text):
        yield ()
        return
    for choice in changes_of(text[at], (rule for rule in rules if rule.fits(text, at))):
        for rest in alternate(text, rules, at + len(choice.outcome.source)):
            yield (choice, *rest)


def show_marks(text: str) -> str:
    return text.strip(WORD_EDGE).translate(str.maketrans(_SIGN_OF_MARK))


def write_context(context: Context, sounds: Sounds) -> str:
    names = {letters: name for name, letters in sounds.letters.items() if name != ANY}

    def write(element: frozenset[str]) -> str:
        letters = "".join(sorted(element))
        if len(letters) == 1:
            return _SIGN_OF_MARK.get(letters) or escape(letters)
        return names.get(element) or f"{{{escape(letters)}}}"

    return "".join(map(write, context))


def read_alternations(lines: Iterable[Line], sounds: Sounds) -> list[Alternation]:
    parsed = []
    for line in lines:
        rule = read_rule(line)
        if rule.conditions:
            raise line.place.error(f"an alternation takes no condition: {rule.conditions[0]}")
        source, target = (_read_letters(side, line) for side in (rule.source, rule.target))
        if not source:
            raise line.place.error("to insert, rewrite a neighbouring letter, as in 'a -> ay'")
        left, right = (_read_context(side, sounds, line) for side in (rule.left, rule.right))
        if max(len(source), len(left), len(right)) > MAX_WIDTH:
            raise line.place.error(f"a source or context is over the limit of {MAX_WIDTH} places")
        parsed.append(((source, left, right), Outcome(target, rule.count, line, source)))
    return [
        Alternation(source, left, right, tuple(outcome for _, outcome in group))
        for (source, left, right), group in groupby(parsed, key=lambda pair: pair[0])
    ]


def _read_letters(field: str, line: Line) -> str:
    if sign := re.search(r"[A-Z<>#{}]", re.sub(r"\\.", "", field)):
        cause = f"{sign[0]} belongs in a context; the letter is written \\{sign[0]}"
        raise line.place.error(cause)
    return unescape(field)


def _read_context(field: str, sounds: Sounds, line: Line) -> Context:
    def read(element: str) -> frozenset[str]:
        if element in _MARK_OF_SIGN:
            return frozenset(_MARK_OF_SIGN[element])
        if element in ("{", "}"):
            raise line.place.error("a set of letters is written {abc}")
        if element == "+":
            raise line.place.error("the stem starts at < and ends at >; the letter is written \\+")
        if element.startswith("{"):
            return frozenset(unescape(element[1:-1]))
        if not re.fullmatch("[A-Z]", element):
            return frozenset(unescape(element)) or frozenset(element)
        if element not in sounds.letters:
            raise line.place.error(f"no class {element} is defined; the letter is \\{element}")
        return frozenset() if element == ANY else sounds.letters[element]

    return tuple(map(read, _ELEMENT.findall(field)))
