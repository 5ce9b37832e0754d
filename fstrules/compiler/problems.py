"""Tell the author of a grammar what compiles but is probably not meant."""

from collections.abc import Iterable

from fstrules.formats.notice import warning
from fstrules.grammar.description import Problem

# One slip, such as a mistyped header, can put a whole section out of use.
MAX_WARNINGS = 30


def warn_about(problems: Iterable[Problem]) -> None:
    ordered = sorted(set(problems), key=lambda each: (each.place.path, each.place.line, each.cause))
    for place, cause in ordered[:MAX_WARNINGS]:
        warning(cause, place.path, place.line)
    if len(ordered) > MAX_WARNINGS:
        warning(f"and {len(ordered) - MAX_WARNINGS:,} more")
