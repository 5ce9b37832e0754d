"""Tagged examples: pairs of stem variants with the class of their first change."""

from collections.abc import Iterable
from typing import NamedTuple

from fstrules.grammar.notation import Line, Place, escape, unescape
from fstrules.grammar.stems.decision_list import CLASSES, Site
from fstrules.learn.stems.changes import GRADE_LENGTHS, grade_change
from fstrules.learn.stems.distribution import Distribution

EXAMPLES_FILE = "examples.tsv"


class Example(NamedTuple):
    site: Site
    kind: int
    place: Place = Place()

    def __str__(self) -> str:
        return f"{self.site.stem}-{self.site.variant}"


def read_examples(lines: Iterable[Line], distribution: Distribution) -> list[Example]:
    return [_read_example(line, distribution) for line in lines]


def examples_text(examples: Iterable[Example]) -> str:
    return "".join(
        f"{escape(site.stem)}\t{escape(site.variant)}\t{kind}\n" for site, kind, _ in examples
    )


def _read_example(line: Line, distribution: Distribution) -> Example:
    if len(line.fields) != 3 or line.fields[2] not in map(str, CLASSES):
        raise line.place.error("expected a stem, its variant and a class from 1 to 7")
    stem, variant, kind = unescape(line.fields[0]), unescape(line.fields[1]), int(line.fields[2])
    if stem == variant:
        raise line.place.error("the stem and its variant are the same, so there is no change")
    example = Example(distribution.site(stem, variant), kind, line.place)
    if kind in GRADE_LENGTHS and grade_change(example.site, kind) is None:
        raise line.place.error(f"{example} has too few letters for class {kind}, {CLASSES[kind]}")
    return example
