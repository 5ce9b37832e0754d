"""alternations.txt: changes inside the stem and at its edges, all made in one pass.

In go the rules and an underlying word, with `<` and `>` around its stem; out comes each way to
rewrite it. `l -> y / _ >i` turns `<gdel>i` into *gdeyi*. Contexts are matched against the
underlying word, so no rule feeds another.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from fstrules.grammar.context import WORD_EDGE, LetterSet, Sound, Syntax, read_expression
from fstrules.grammar.expansion import expansions
from fstrules.grammar.notation import EDGE, Line, escape, read_rule, unescape
from fstrules.grammar.sounds import ANY, Sounds, written_class
from fstrules.grammar.templates.decision_list import Choice, Outcome, weigh
from fstrules.grammar.templates.patterns import MARKS, STEM_END, STEM_START

ALTERNATIONS_FILE = "alternations.txt"
# The longest source, and the longest context to each side. A transducer must remember as much.
MAX_WIDTH = 6

_MARK_OF_SIGN = {"<": STEM_START, ">": STEM_END, EDGE: WORD_EDGE}
_SIGN_OF_MARK = {mark: sign for sign, mark in _MARK_OF_SIGN.items()}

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
    # Two alternatives of one line may fit, and the line counts once.
    return weigh({id(rule.outcomes): rule.outcomes for rule in fitting}.values(), unchanged)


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
    names = {
        letters: written_class(name)
        for name, letters in sounds.letters.items()
        if name != ANY and name not in sounds.long_sounds
    }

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
        contexts = _read_contexts(rule.left, rule.right, sounds, line)
        if max(len(source), *(len(side) for each in contexts for side in each)) > MAX_WIDTH:
            raise line.place.error(f"a source or context is over the limit of {MAX_WIDTH} places")
        parsed.append(((source, contexts), Outcome(target, rule.count, line, source)))
    alternations = []
    for (source, contexts), group in groupby(parsed, key=lambda pair: pair[0]):
        outcomes = tuple(outcome for _, outcome in group)
        alternations += [Alternation(source, left, right, outcomes) for left, right in contexts]
    return alternations


def _read_letters(field: str, line: Line) -> str:
    if sign := re.search(r"[A-Z<>#{}]", re.sub(r"\\.", "", field)):
        cause = f"{sign[0]} belongs in a context; the letter is written \\{sign[0]}"
        raise line.place.error(cause)
    return unescape(field)


def _read_contexts(left: str, right: str, sounds: Sounds, line: Line) -> list[tuple[Context, ...]]:
    """The left and the right context, for each reading of their alternatives."""
    syntax = Syntax(
        _MARK_OF_SIGN,
        has_operators=line.version >= 2,
        has_indices=False,
        has_letter_sets=True,
        is_lenient=line.version < 2,
    )

    def admitted(item: Sound | LetterSet) -> frozenset[str]:
        if isinstance(item, LetterSet):
            return item.letters
        return frozenset() if item == Sound(ANY, True) else item.letters(sounds)

    sides = [read_expression(side, syntax, sounds, line.place) for side in (left, right)]
    readings = expansions(sides, sounds, line.place)
    return [tuple(tuple(map(admitted, side)) for side in reading) for reading in readings]
