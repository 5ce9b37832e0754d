"""Doubly weak roots, which a table seldom shows in full, by analogy with the singly weak ones.

In goes the grammar so far; out come further classes and their templates. The classes
`?-2-3 -> ?a2e3e` and `1-2-? -> 1e2a` give `?-2-? -> ?a2a`, and their templates `a23` and `1e2`
give `a2`.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from fstrules.grammar.templates.model import Model, Tags
from fstrules.grammar.templates.patterns import SLOTS, fill, write_pattern, write_template
from fstrules.grammar.templates.roots import RootClass
from fstrules.learners.templates import tuning
from fstrules.learners.templates.clog import Case, Clog
from fstrules.learners.templates.examples import Parse
from fstrules.learners.templates.lists import rule_line


class _Crossing(NamedTuple):
    """A class whose stems start as in `first`, and go on as in `second` from the slot `pivot`."""

    first: RootClass
    second: RootClass
    pivot: str
    crossed: RootClass


def cross_classes(model: Model, parses: Sequence[Parse]) -> tuple[list[RootClass], list[str]]:
    """New classes, and template rules for them and for their like that have few examples."""
    new, lines = [], []
    for first, second, pivot, crossed in _crossings(model.roots.classes):
        templates = {
            p.example.tags: write_template(p.base, p.template)
            for p in parses
            if p.root_class == crossed
        }
        if 2 * len(templates) > len(model.cells):
            continue
        for tags in model.cells:
            starts, ends = (_best_stem(model, found, tags) for found in (first, second))
            if all(pivot in pattern for pattern in (*starts, *ends)):
                base, template = map(_splice, starts, ends, (pivot, pivot))
                if crossed.takes(template):
                    templates.setdefault(tags, write_template(base, template))
        if not templates:
            continue
        if crossed not in model.roots.classes:
            new.append(crossed)
        conditions = (*crossed.fixed(), crossed.name())
        comment = f"by analogy with {write_pattern(first.lemma)} and {write_pattern(second.lemma)}"
        rows = [Case(model.cell_traits(tags), t) for tags, t in templates.items()]
        for clause in Clog(rows).learn():
            rule = f"{' '.join(clause.conditions + conditions)} -> {clause.outcome}"
            lines.append(rule_line(rule, 1, comment))
    return new, lines


def _crossings(classes: list[RootClass]) -> Iterator[_Crossing]:
    commonest: dict[tuple[str, ...], RootClass] = {}
    for found in classes:
        if len(found.fixed()) == 1:
            commonest.setdefault(found.root, found)
    total = sum(found.count for found in classes)
    for first, second in permutations(commonest.values(), 2):
        place, later = (
            next(at for at, radical in enumerate(found.root) if radical != SLOTS[at])
            for found in (first, second)
        )
        expected = round(first.count * second.count / total, 1)
        if (
            len(first.root) == len(second.root)
            and place + 1 < later
            and expected >= tuning.MIN_EXPECTED
        ):
            pivot = SLOTS[place + 1]
            root = first.root[: place + 1] + second.root[place + 1 :]
            lemma = fill(_splice(first.lemma, second.lemma, pivot), root)
            yield _Crossing(first, second, pivot, RootClass(root, lemma, expected))


def _best_stem(model: Model, found: RootClass, tags: Tags) -> tuple[str, str]:
    """The stem's base pattern and its template."""
    for frame in model.frames(found, model.traits(found), tags):
        outcome = frame.template.outcome
        return outcome.source or outcome.text, outcome.text
    return "", ""


def _splice(start: str, end: str, pivot: str) -> str:
    return start[: start.index(pivot)] + end[end.index(pivot) :]
