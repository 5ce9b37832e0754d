"""The one parser for the parts of a rule, in every method: text in, a tree of sounds out.

    read_expression("# C* ({Sibilant}|o)", ...)
    -> (Sound(WORD_EDGE), Star(Sound("C", True)), Choice((Sound("Sibilant", True),), (Sound("o"),)))

The methods differ only in their `Syntax`: which marks they have, and what format 1 let pass.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.grammar.notation import EMPTY_SIGNS, Place, escape, is_sign, unescape
from fstrules.grammar.sounds import Sounds, written_class

# Marks are Unicode noncharacters, so a marked word is a string and no letter is taken for a mark.
PREFIX_MARK = "\ufde0"
ENDING_MARK = "\ufde1"
WORD_EDGE = "\ufde2"
# Closes a listed form that the spelling rules are to leave alone.
AS_WRITTEN = "\ufde3"

# Room for a list of a hundred short words as alternatives.
MAX_SIGNS = 1000
# Far beyond what a reader can follow, and far below Python's limit on recursion.
MAX_NESTING = 10

_OPERATORS = frozenset("(|)?*")
_TOKEN = re.compile(r"(?:\{(?:\\.|[^\\{}])+\}|[A-Z])[1-9]?|\\.|.")
_TOKEN_WITHOUT_INDEX = re.compile(r"\{(?:\\.|[^\\{}])+\}|\\.|.")
_ONE_SIGN = re.compile(r"\\.|.")
# No word or rule may hold these: NUL, and the noncharacters that marks and slots are made of.
RESERVED = re.compile("[\x00\ufdd0-\ufdef]")
# What a user of foma, xfst or regular expressions probably meant.
_ADVICE = {
    "0": "nothing is written ε",
    "+": "one or more is written as in CC*",
    "[": "alternatives are written (a|b)",
    "]": "alternatives are written (a|b)",
    "{": "a class is written {Name}",
    "}": "a class is written {Name}",
}


class Sound(NamedTuple):
    """A letter, a mark or a class. Equal indices mark equal sounds, and others different ones."""

    name: str
    is_class: bool = False
    number: int = 0

    def __str__(self) -> str:
        if self.is_class:
            return f"{written_class(self.name)}{self.number or ''}"
        return escape(self.name)

    def letters(self, sounds: Sounds) -> frozenset[str]:
        return sounds.letters[self.name] if self.is_class else frozenset(self.name)


@dataclass(frozen=True)
class Choice:
    """`(a|b)`; also `a?`, whose second alternative is empty."""

    alternatives: tuple["Expression", ...]


@dataclass(frozen=True)
class Star:
    repeated: "Expression"


@dataclass(frozen=True)
class LetterSet:
    """`{dt}`, in the alternations of a templates grammar."""

    letters: frozenset[str]


Expression = tuple[Sound | Choice | Star | LetterSet, ...]


@dataclass(frozen=True)
class Syntax:
    """What the rules of one kind of section may hold, beside letters."""

    # The symbol that each sign, such as # or >, stands for.
    marks: Mapping[str, str]
    # Whether ( | ) ? * and ε are notation; they are from format 2 on.
    has_operators: bool = True
    has_classes: bool = True
    has_indices: bool = True
    has_letter_sets: bool = False
    # Whether a sign that has no meaning here is a letter, as in format 1 outside stems grammars.
    is_lenient: bool = False


def read_expression(text: str, syntax: Syntax, sounds: Sounds, place: Place) -> Expression:
    if len(text) > MAX_SIGNS:
        raise place.error(f"each part of a rule is limited to {MAX_SIGNS:,} signs")
    return _Parser(text, syntax, sounds, place).whole()


def sounds_in(expression: Expression) -> Iterator[Sound]:
    """Every letter, mark and class, at any depth."""
    for item in expression:
        if isinstance(item, Sound):
            yield item
        elif isinstance(item, Star):
            yield from sounds_in(item.repeated)
        elif isinstance(item, Choice):
            for alternative in item.alternatives:
                yield from sounds_in(alternative)


class _Parser:
    """Recursive descent: alternatives, of sequences, of items with ? or * after them."""

    def __init__(self, text: str, syntax: Syntax, sounds: Sounds, place: Place) -> None:
        self.text, self.syntax, self.sounds, self.place = text, syntax, sounds, place
        token = _TOKEN if syntax.has_indices else _TOKEN_WITHOUT_INDEX
        # The next token is the last.
        self.tokens = (token if syntax.has_classes else _ONE_SIGN).findall(text)[::-1]
        self.operators = _OPERATORS if syntax.has_operators else frozenset()

    def whole(self) -> Expression:
        expression = self._alternatives(depth=0)
        if self.tokens:
            raise self.place.error(f"a ) in {self.text} closes nothing; the letter is written \\)")
        return expression

    def _takes(self, operator: str) -> bool:
        if self.tokens and self.tokens[-1] == operator and operator in self.operators:
            self.tokens.pop()
            return True
        return False

    def _alternatives(self, depth: int) -> Expression:
        if depth > MAX_NESTING:
            raise self.place.error(f"brackets are limited to a depth of {MAX_NESTING}")
        alternatives = [self._sequence(depth)]
        while self._takes("|"):
            alternatives.append(self._sequence(depth))
        return alternatives[0] if len(alternatives) == 1 else (Choice(tuple(alternatives)),)

    def _sequence(self, depth: int) -> Expression:
        sequence: Expression = ()
        while self.tokens and not (self.operators and self.tokens[-1] in "|)"):
            item = self._item(depth)
            if self._takes("*"):
                item = (Star(item),)
            elif self._takes("?"):
                item = (Choice((item, ())),)
            sequence += item
        return sequence

    def _item(self, depth: int) -> Expression:
        if self._takes("("):
            inside = self._alternatives(depth + 1)
            if not self._takes(")"):
                raise self.place.error(f"a ( in {self.text} is not closed")
            return inside
        token = self.tokens.pop()
        if token in self.syntax.marks:
            symbol = self.syntax.marks[token]
            return (Sound(symbol),) if symbol else ()
        if token in EMPTY_SIGNS and self.operators:
            return ()
        if token[0] == "{" and len(token) > 1:
            return (self._braced(token),)
        if "A" <= token[0] <= "Z":
            self._refuse_bare_name(token[0])
            return (self._class(token[0], token[1:]),)
        return (self._letter(token),)

    def _braced(self, token: str) -> Sound | LetterSet:
        name, _, index = token[1:].rpartition("}")
        is_named = name in self.sounds.letters or "A" <= name[0] <= "Z"
        if self.syntax.has_letter_sets and not (self.operators and is_named):
            return LetterSet(frozenset(unescape(name)))
        if not self.operators and name not in self.sounds.letters:
            raise self._unexpected("{")
        if name[-1] in "123456789" and not index and name not in self.sounds.letters:
            name, index = name[:-1], name[-1]
        return self._class(name, index)

    def _class(self, name: str, index: str) -> Sound:
        if not self.syntax.has_classes:
            cause = f"these rules have no sound classes; the letter is written \\{name}"
            raise self.place.error(cause)
        if name not in self.sounds.letters:
            advice = suggestion(name, list(self.sounds.letters))
            if len(name) == 1:
                advice = f"; the letter is written \\{name}"
            elif not advice:
                advice = "; add it to sounds.txt, or if `learn` knows it, learn again"
            raise self.place.error(f"no class {name} is defined{advice}")
        return Sound(name, True, int(index or 0))

    def _refuse_bare_name(self, first: str) -> None:
        """`Cons` without braces would be read, in silence, as the class C and three letters."""
        if self.sounds.long_names:
            rest = first + "".join(reversed(self.tokens))
            for name in self.sounds.long_names:
                # Two signs, such as Ch or CW, are as likely to be meant one by one.
                is_likely = len(name) > 2 or first not in self.sounds.letters
                if is_likely and rest.startswith(name) and not name.isupper():
                    raise self.place.error(f"the class {name} is written {{{name}}} in a rule")

    def _letter(self, token: str) -> Sound:
        if len(token) == 1 and is_sign(token, self.syntax.has_operators):
            if not self.syntax.is_lenient or (token in "{}+" and self.syntax.has_letter_sets):
                raise self._unexpected(token)
            return Sound(token)
        if RESERVED.search(token):
            raise self.place.error(f"U+{ord(token[-1]):04X} is no letter")
        return Sound(unescape(token))

    def _unexpected(self, sign: str) -> FstrulesError:
        advice = _ADVICE.get(sign, "")
        if sign in "{}" and self.syntax.has_letter_sets:
            advice = "a set of letters is written {abc}"
        elif sign == "+" and ">" in self.syntax.marks:
            advice = "the stem starts at < and ends at >"
        elif sign in "(|){" and not self.operators:
            advice = "alternatives and {Name} need 'format = 2' in grammar.toml"
        elif sign in "<>":
            advice = "only [spelling] and alternations see the marks < and >"
        advice = f"{advice}, and " if advice else ""
        cause = f"unexpected {sign} in {self.text}; {advice}the letter is written \\{sign}"
        return self.place.error(cause)
