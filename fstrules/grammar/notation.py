"""The line notation of grammar files: comments, `[sections]`, escapes, and rules."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from fstrules.formats.errors import FstrulesError

# The newest version of the grammar format, in which learners write.
FORMAT = 3

EMPTY = "ε"
EMPTY_SIGNS = (EMPTY, "∅")
ARROWS = ("->", "→")
EDGE = "#"
SPACE = "␣"
# Sums of such counts are still exact in a float.
MAX_COUNT = 1e15

# What needs a backslash to be a letter.
_SPECIAL = re.compile(r"[A-Z0-9\\;/_#\[\]{}*+=|>→<ε∅␣()?]|[^\S ]")
# A semicolon at the start of a line, or after a space that is not escaped.
_COMMENT = re.compile(r";(?<!\S;)(?<!\\\s;)")
_FIELD = re.compile(r"(?:\\.|\S)+")
_ESCAPED = re.compile(rf"\\(.)|{SPACE}")
_CONDITION = re.compile(r"[a-z]+=\S+")
_LIKE_A_NUMBER = re.compile(r"[-+]?[0-9][0-9.,e+-]*")
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")


# These three are not frozen, which would make them three times as slow to build.
@dataclass(slots=True, unsafe_hash=True)
class Place:
    """A line of a grammar file."""

    path: str = ""
    line: int = 0

    def error(self, cause: str) -> FstrulesError:
        return FstrulesError(cause, self.path, self.line)

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"


@dataclass(slots=True, unsafe_hash=True)
class Line:
    """A line with content, split at white space, under the words of its section's header."""

    place: Place
    fields: tuple[str, ...]
    comment: str
    header: tuple[str, ...]
    header_place: Place
    # The format version of the grammar that the line is in.
    version: int = FORMAT
    indent: int = 0


@dataclass(slots=True, unsafe_hash=True)
class RuleText:
    """`source -> target / left _ right conditions count`, each part still as written."""

    source: str
    target: str
    left: str = ""
    right: str = ""
    conditions: tuple[str, ...] = ()
    count: float | None = None

    def __str__(self) -> str:
        change = f"{self.source or EMPTY} -> {self.target or EMPTY}"
        context = f"/ {self.left} _ {self.right}" if self.left or self.right else ""
        return " ".join(_FIELD.findall(" ".join((change, context, *self.conditions))))


def escape(text: str) -> str:
    """Write letters so that none reads as notation."""
    return _SPECIAL.sub(r"\\\g<0>", text).replace(" ", SPACE)


def is_sign(character: str, has_operators: bool) -> bool:
    """Whether a character needs a backslash to be a letter. In format 1, ? needs none."""
    if character == SPACE or (character == "?" and not has_operators):
        return False
    return bool(_SPECIAL.match(character))


def unescape(field: str) -> str:
    """The letters of a field that holds no classes."""
    if field == EMPTY:
        return ""
    if "\\" not in field:
        return field.replace(SPACE, " ")
    return _ESCAPED.sub(lambda match: match[1] or " ", field)


def read_lines(text: str, path: str, version: int = FORMAT) -> Iterator[Line]:
    header: tuple[str, ...] = ()
    header_place = Place(path, 0)
    for number, raw in enumerate(text.split("\n"), 1):
        # Most lines have neither a comment nor an escape, and a grammar may have 100,000.
        content, comment = raw, ""
        if ";" in raw and (match := _COMMENT.search(raw)):
            content, comment = raw[: match.start()], raw[match.end() :].strip()
        fields = tuple(_FIELD.findall(content) if "\\" in content else content.split())
        if not fields:
            continue
        place = Place(path, number)
        if fields[0][0] == "[":
            if not fields[-1].endswith("]"):
                raise place.error("a section header must end with ]")
            header, header_place = tuple(_FIELD.findall(content.strip()[1:-1])), place
        else:
            indent = len(raw) - len(raw.lstrip()) if version >= 3 else 0
            yield Line(place, fields, comment, header, header_place, version, indent)


def split_count(line: Line) -> tuple[list[str], float | None]:
    """A line's fields without the count that may close them, and that count."""
    *fields, last = line.fields
    if not (fields and _LIKE_A_NUMBER.fullmatch(last)):
        return list(line.fields), None
    if not (count := _count(last)):
        raise line.place.error(f"a count must be a positive number such as 12 or 0.5: {last}")
    return fields, count


@lru_cache(maxsize=4096)
def _count(text: str) -> float | None:
    is_count = _NUMBER.fullmatch(text) and 1 / MAX_COUNT <= float(text) <= MAX_COUNT
    return float(text) if is_count else None


def read_rule(line: Line) -> RuleText:
    if len(line.fields) == 3 and line.fields[1] in ARROWS and line.fields[2] == "0":
        raise line.place.error(f"nothing is written {EMPTY}, and the letter 0 is written \\0")
    fields, count = split_count(line)
    conditions: list[str] = []
    while fields and _CONDITION.fullmatch(fields[-1]):
        conditions.insert(0, fields.pop())
    if len(fields) < 3 or fields[1] not in ARROWS or fields[2] == "/":
        raise line.place.error(
            f"expected a rule such as 'a -> b / left _ right 12' ({EMPTY} is empty)"
        )
    source, _, target, *context = fields
    left = right = ""
    if context:
        if context[0] != "/":
            raise line.place.error(f"expected / or a count after the change, not {context[0]}")
        if context.count("_") != 1:
            raise line.place.error("a context needs one _, with spaces around it")
        gap = context.index("_")
        left, right = "".join(context[1:gap]), "".join(context[gap + 1 :])
    source, target = ("" if side in EMPTY_SIGNS else side for side in (source, target))
    return RuleText(source, target, left, right, tuple(conditions), count)
