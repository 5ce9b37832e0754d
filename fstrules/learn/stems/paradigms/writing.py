"""Write a design as endings.txt."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.stems.endings import HIDDEN, LEMMA, STEM
from fstrules.learn.stems.paradigms.design import Design, Frame
from fstrules.learn.stems.paradigms.sharing import Tags

PARTICLE_TABLE = "Particle"
HARMONY_NAMES = "ABDEFGHIJK"

_PREAMBLE = """\
; How each cell is made: prefix + stem + ending. The stems and the {tables} are in rules.txt.
; A slot with ~ is no cell, and one that ends in a harmony class has only the stems of that class.
"""


def harmony_table(pool: str, number: int) -> str:
    return f"{pool}-Harmony{HARMONY_NAMES[number]}"


def base_slot(frame: Frame) -> str:
    """The stem after the change at its front, as a word class names it."""
    return (
        f"{HIDDEN}{frame.front.split('-')[-1]}-{_short(frame.stem)}" if frame.front else frame.stem
    )


def class_slot(frame: Frame, number: int) -> str:
    """The base, if it is of this harmony class."""
    name = base_slot(frame) if frame.front else HIDDEN + _short(frame.stem)
    return f"{name}-{HARMONY_NAMES[number]}"


def cell_slot(tags: Tags) -> str:
    return ";".join(tags[1:]) or EMPTY


def is_harmonic(frame: Frame) -> bool:
    return len(set(frame.ending)) > 1


def endings_text(
    design: Design, inferred: Mapping[Tags, Frame], examples: Mapping[Tags, tuple[str, str]]
) -> str:
    """`examples` has a lemma and its form for each cell of the table."""
    by_class: dict[str, dict[Tags, Frame]] = defaultdict(dict)
    for tags, frame in (*sorted(design.frames.items()), *sorted(inferred.items())):
        by_class[tags[0]][tags] = frame
    lines = [_PREAMBLE]
    for name, frames in by_class.items():
        names = {LEMMA, STEM, *map(cell_slot, frames)}
        lines += [f"[words {name}]", *sorted({n for f in frames.values() for n in _hidden(f)})]
        for tags, frame in frames.items():
            remark = ": ".join(examples[tags]) if tags in examples else "by analogy"
            first, *others = (f"{cell_slot(tags)} = {each}" for each in _recipes(frame, names))
            lines += [f"{first:<56} ; {remark}", *others]
        lines.append("")
    return "\n".join(lines)


def _short(stem: str) -> str:
    return stem.split(";")[-1]


def _hidden(frame: Frame) -> Iterator[str]:
    if frame.front:
        yield f"{base_slot(frame)} = {{{frame.front}}} + {frame.stem}"
    for number in range(len(frame.ending)) if is_harmonic(frame) else ():
        table = harmony_table(frame.pool, number)
        yield f"{class_slot(frame, number)} = {base_slot(frame)} + {{{table}}}"


def _recipes(frame: Frame, slot_names: Collection[str]) -> Iterator[str]:
    def written(letters: str) -> str:
        return "\\" * (escape(letters) in slot_names) + escape(letters)

    parents = [class_slot(frame, n) for n in range(len(frame.ending))]
    particle = f"<{PARTICLE_TABLE}>" * frame.moves_particle
    parents = parents if is_harmonic(frame) else [base_slot(frame)]
    for parent, ending in zip(parents, frame.ending, strict=False):
        parts = written(frame.prefix), parent, written(ending), particle
        yield " + ".join(filter(None, parts))
