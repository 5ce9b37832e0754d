"""Tagged examples: pairs of stem variants with the class of their first change."""

from collections.abc import Iterable
from typing import NamedTuple

from fstrules.grammar.notation import Line, Place, escape, unescape
from fstrules.grammar.stems.decision_list import CLASSES, Site
from fstrules.learners.stems.changes import GRADE_LENGTHS, grade_change
from fstrules.learners.stems.distribution import Distribution

EXAMPLES_FILE = "examples.tsv"
# The header over examples whose class may depend on the very letters that change.
BY_LETTER = ("by", "letter")


class TaggedExample(NamedTuple):
    site: Site
    kind: int
    by_letter: bool = False
    place: Place = Place()

    def __str__(self) -> str:
        return f"{self.site.stem}-{self.site.variant}"


def read_examples(lines: Iterable[Line], distribution: Distribution) -> list[TaggedExample]:
    return [_read_example(line, distribution) for line in lines]


def examples_text(examples: Iterable[TaggedExample]) -> str:
    """The text of a file of examples that are all tagged by letter."""
    rows = (f"{escape(e.site.stem)}\t{escape(e.site.variant)}\t{e.kind}\n" for e in examples)
    return f"[{' '.join(BY_LETTER)}]\n{''.join(rows)}"


def _read_example(line: Line, distribution: Distribution) -> TaggedExample:
    if line.header not in ((), BY_LETTER):
        raise line.header_place.error(f"the only header here is [{' '.join(BY_LETTER)}]")
    if len(line.fields) != 3 or line.fields[2] not in map(str, CLASSES):
        raise line.place.error("expected a stem, its variant and a class from 1 to 7")
    stem, variant, kind = unescape(line.fields[0]), unescape(line.fields[1]), int(line.fields[2])
    if stem == variant:
        raise line.place.error("the stem and its variant are the same, so there is no change")
    example = TaggedExample(distribution.site(stem, variant), kind, bool(line.header), line.place)
    if kind in GRADE_LENGTHS and grade_change(example.site, kind) is None:
        raise line.place.error(f"{example} has too few letters for class {kind}, {CLASSES[kind]}")
    return example
