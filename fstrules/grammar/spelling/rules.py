"""Read the lines of `[spelling]` into rules.

A rule with indices stands for one instance for each value that they can take. With `D = d t`,
`D1 -> D1D1 / W _ >` has the instances `d -> dd / W _ >` and `t -> tt / W _ >`.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fstrules.grammar.context import (
    ENDING_MARK,
    PREFIX_MARK,
    WORD_EDGE,
    Choice,
    Expression,
    LetterSet,
    Sound,
    Star,
    Syntax,
    read_expression,
    sounds_in,
)
from fstrules.grammar.expansion import MAX_EXPANSIONS, bindings, expansions, letters_of, substituted
from fstrules.grammar.notation import ARROWS, EDGE, Line, Place
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.spelling.automaton import ANY_LETTER, Automaton

SPELLING = "spelling"
SIGNS = {"<": PREFIX_MARK, ">": ENDING_MARK, EDGE: WORD_EDGE}
# Lookup composes the rules, and its work grows with their number.
MAX_RULES = 500
# Longer than a word. A repeat counts once, and of alternatives the longest.
MAX_LENGTH = 40
# The letters and classes of all the instances of a rule; its automata have as many states.
MAX_SOUNDS = 20_000

_SYNTAX = Syntax(SIGNS)
_SIGN = re.compile(r"\\.|->|.")
_SHARE = re.compile(r"(?<![A-Z}\\])[0-9]+(?:[.,][0-9]+)? ?%$")
_EXAMPLE = "expected a rule such as 'y -> ie / C _ > s #' (ε is empty)"


class Instance(NamedTuple):
    """A rule without indices."""

    left: Expression
    source: Expression
    target: str
    right: Expression


@dataclass(frozen=True, eq=False)
class SpellingRule:
    instances: tuple[Instance, ...]
    # How often an optional rule applies where it fits; 1 for any other.
    share: float
    sounds: Sounds
    line: Line

    def __str__(self) -> str:
        return " ".join(self.line.fields)

    @property
    def is_optional(self) -> bool:
        return self.share < 1

    @property
    def inserts(self) -> bool:
        return not self.instances[0].source

    @property
    def cost(self) -> float:
        return math.log(1 / self.share)

    @property
    def cost_of_declining(self) -> float:
        return -math.log(1 - self.share)

    @cached_property
    def source_length(self) -> int:
        """The symbols in the longest source; what is repeated counts once."""
        # A state's number is above those before it, so only a repeat leads to a lower one.
        lengths = [0] * len(self.sources.following)
        for state, following in enumerate(self.sources.following):
            for later in following:
                if later > state:
                    lengths[later] = max(lengths[later], lengths[state] + 1)
        return max(lengths)

    @cached_property
    def lefts(self) -> Automaton:
        """Fed the word so far, it matches the instances whose left context holds."""
        return Automaton([each.left for each in self.instances], self.sounds, floating=True)

    @cached_property
    def sources(self) -> Automaton:
        return Automaton([each.source for each in self.instances], self.sounds)

    @cached_property
    def rights(self) -> Automaton:
        """Fed the rest of the word from its end, it matches those whose right context holds."""
        rights = [each.right for each in self.instances]
        return Automaton(rights, self.sounds, floating=True, backwards=True)

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The letters and marks that the rule names; to the rule, all other letters are alike."""
        read = (s for each in (self.lefts, self.sources, self.rights) for s in each.symbols)
        written = (each.target for each in self.instances)
        return frozenset[str]().union(*read, *written) - {ANY_LETTER}


def read_spelling(lines: Iterable[Line], sounds: Sounds) -> list[SpellingRule]:
    rules: list[SpellingRule] = []
    for line in lines:
        if line.version < 2:
            raise line.header_place.error(f"[{SPELLING}] needs 'format = 2' in grammar.toml")
        if len(line.header) > 1:
            raise line.header_place.error(f"[{SPELLING}] takes no tags: its rules see every word")
        if len(rules) == MAX_RULES:
            raise line.place.error(f"a grammar is limited to {MAX_RULES} spelling rules")
        rules.append(_read_rule(line, sounds))
    return rules


def _read_rule(line: Line, sounds: Sounds) -> SpellingRule:
    place = line.place
    fields, share = _split_share(line)
    left, source, target, right = (
        read_expression(part, _SYNTAX, sounds, place) for part in _split_parts(fields, place)
    )
    if max(map(_length, (left, source, target, right))) > MAX_LENGTH:
        raise place.error(f"each part of a rule is limited to {MAX_LENGTH} sounds in a row")
    _check_change(source, target, left + source + right, place)
    source = _with_listed_letters(source, sounds)
    parts = left, source, target, right
    named = [sound for part in parts for sound in sounds_in(part)]
    values = {sound: sorted(sounds.members(sound.name)) for sound in named if sound.number}
    size = sum(1 + sum(map(len, sounds.long_sounds.get(s.name, ()))) for s in named if not s.number)
    size += sum(bool(sound.number) for sound in named)
    instances: dict[Instance, None] = {}
    for binding in bindings(values, place):
        before, old, new, after = (substituted(part, binding) for part in parts)
        for (written,) in expansions([new], sounds, place):
            instances[Instance(before, old, letters_of(written), after)] = None
        if len(instances) > MAX_EXPANSIONS or len(instances) * size > MAX_SOUNDS:
            limits = f"{MAX_EXPANSIONS:,} instances or {MAX_SOUNDS:,} sounds"
            raise place.error(f"with its indices spelled out, this rule has over {limits}")
    if not instances:
        raise place.error("different indices need different sounds, and a class has too few")
    return SpellingRule(tuple(instances), share, sounds, line)


def _split_share(line: Line) -> tuple[list[str], float]:
    text = " ".join(line.fields)
    if closing := _SHARE.search(text[-30:]):
        share = float(closing[0].rstrip(" %").replace(",", ".")) / 100
        if not 0 < share <= 1:
            raise line.place.error(f"a share is above 0% and at most 100%, not {closing[0]}")
        return re.findall(r"(?:\\.|\S)+", text.removesuffix(closing[0])), share
    *before, last = line.fields
    if re.fullmatch("[0-9.]+", last) and before and before[-1] not in ARROWS:
        cause = "a spelling rule takes no count; a share such as 20% makes it optional"
        raise line.place.error(cause)
    if re.fullmatch(r"[a-z]+=\S+", last):
        raise line.place.error(f"a spelling rule sees only the word, and takes no {last}")
    return list(line.fields), 1.0


def _split_parts(fields: list[str], place: Place) -> tuple[str, str, str, str]:
    """The text of the left context, the source, the target and the right context."""
    signs = [sign for field in fields for sign in _SIGN.findall(field)]
    # In `a-> -> a`, the first -> is a hyphen and a mark.
    spaced = [at for at, field in enumerate(fields) if field in ARROWS]
    if spaced:
        arrow = sum(len(_SIGN.findall(field)) for field in fields[: spaced[0]])
    else:
        arrow = next((at for at, sign in enumerate(signs) if sign in ARROWS), 0)
    source, rest = signs[:arrow], signs[arrow + 1 :]
    if "||" in fields or "//" in fields:
        raise place.error("a context follows one /, as in 'a -> b / left _ right'")
    slash = rest.index("/") if "/" in rest else len(rest)
    target, context = rest[:slash], rest[slash + 1 :] if "/" in rest else ["_"]
    if not source or not target:
        raise place.error(_EXAMPLE)
    if "*" in target:
        raise place.error("* cannot stand right of ->; the letter is written \\*")
    if "_" in target:
        raise place.error("a context follows a /, as in 'a -> b / left _ right'")
    if context.count("_") != 1:
        raise place.error("a context needs one _; write a rule for each context")
    if ".#." in "".join(context):
        raise place.error("the edge of the word is written #, without dots")
    gap = context.index("_")
    return "".join(context[:gap]), "".join(source), "".join(target), "".join(context[gap + 1 :])


def _check_change(source: Expression, target: Expression, read: Expression, place: Place) -> None:
    if Sound(WORD_EDGE) in sounds_in(source + target):
        raise place.error(f"{EDGE} belongs in a context; the letter is written \\{EDGE}")
    if source and _may_be_empty(source):
        raise place.error("what is left of -> may be empty; to insert, write another rule with ε")
    for sound in sounds_in(target):
        if sound.is_class and not (sound.number and _always_has(read, sound)):
            cause = f"{sound} on the right of -> needs an index that the rule always reads too"
            raise place.error(cause)


def _length(expression: Expression) -> int:
    def length(item: Sound | Choice | Star | LetterSet) -> int:
        if isinstance(item, Star):
            return max(1, _length(item.repeated))
        return max(1, *map(_length, item.alternatives)) if isinstance(item, Choice) else 1

    return sum(map(length, expression))


def _may_be_empty(expression: Expression) -> bool:
    return all(
        isinstance(item, Star)
        or (isinstance(item, Choice) and any(map(_may_be_empty, item.alternatives)))
        for item in expression
    )


def _always_has(expression: Expression, sound: Sound) -> bool:
    return any(
        item == sound
        or (isinstance(item, Choice) and all(_always_has(a, sound) for a in item.alternatives))
        for item in expression
    )


def _with_listed_letters(source: Expression, sounds: Sounds) -> Expression:
    """A transducer can only rewrite the letters that it knows, so there Z is the listed ones."""

    def listed(item: Sound | Choice | Star | LetterSet) -> Sound | Choice | Star | LetterSet:
        if isinstance(item, Star):
            return Star(_with_listed_letters(item.repeated, sounds))
        if isinstance(item, Choice):
            return Choice(tuple(_with_listed_letters(a, sounds) for a in item.alternatives))
        return LetterSet(sounds.letters[ANY]) if item == Sound(ANY, True) else item

    return tuple(map(listed, source))
