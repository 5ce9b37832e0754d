"""Write a context and its options as lines of rules.txt.

Contexts and rewrites list their sounds from the end of the word, and a line has them from left to
right. With a consonant at distance 0, a vowel at 1 and doubling as the rewrite, the line is
`C1 -> C1C1 / W _ #`.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fstrules.grammar.notation import EDGE, RuleText, escape
from fstrules.grammar.sounds import ANY
from fstrules.grammar.stems.patterns import NO_FORM, Sound
from fstrules.learners.stems.generalisation.contexts import Context
from fstrules.learners.stems.generalisation.features import CONDITIONS, DOUBLE, LETTER, SLOT, Column
from fstrules.learners.stems.generalisation.rewrites import BLOCK, KEEP, Rewrite
from fstrules.learners.stems.generalisation.slots import SlotNames
from fstrules.learners.stems.generalisation.trimming import ContextLines
from fstrules.learners.stems.generalisation.unseen import Unseen

# The examples in a line's comment.
SHOWN_WORDS = 2
# The remark on sounds that the table never has where the rule looks, and the most that it lists.
UNSEEN, SHOWN_SOUNDS = "; never seen in place of ", 8
# Most rules are narrower than this, so their counts stand in one column.
RULE_WIDTH = 44
INDENT = "  "


class _RuleParts(NamedTuple):
    """`source -> target / left _ right`, each as it is written."""

    source: str
    target: str
    left: str
    right: str


def lines_of(
    lines: ContextLines, depth: int, unseen: Unseen | None, slot_names: SlotNames, backwards: bool
) -> Iterator[str]:
    """`backwards` says that the words were read so, as those of a prefix table are."""
    conditions = tuple(_conditions(lines.context, slot_names))
    for rewrite, lemmas in lines.options:
        rule = RuleText(*_parts(lines.context, rewrite, backwards), conditions)
        shown = ", ".join(sorted(lemmas, key=len)[:SHOWN_WORDS])
        if unseen and rewrite == lines.options[0].rewrite:
            more = " ..." * (len(unseen.sounds) > SHOWN_SOUNDS)
            shown += f"{UNSEEN}{unseen.place}: {' '.join(unseen.sounds[:SHOWN_SOUNDS])}{more}"
        yield f"{INDENT * depth + str(rule):<{RULE_WIDTH}} {len(lemmas):>5}  ; {shown}"


def guard_line(context: Context, slot_names: SlotNames, backwards: bool) -> str:
    """It has no count, since no word of the table bears it out."""
    rule = RuleText(*_parts(context, KEEP, backwards), tuple(_conditions(context, slot_names)))
    return (
        f"{rule!s:<{RULE_WIDTH}}        ; one sound, which the rule for its letter must not split"
    )


def _parts(context: Context, rewrite: Rewrite, backwards: bool) -> _RuleParts:
    """`near` is the context on the side of the word's edge, and `far` that on the other side."""
    sounds, tail = _sounds(context, rewrite), list(reversed(context.view.anchor.tail))
    if rewrite in (KEEP, BLOCK):
        near, source, far = [], [], tail + sounds
        target = [NO_FORM] if rewrite == BLOCK else []
    else:
        start, end = rewrite.offset, rewrite.offset + len(rewrite.source)
        near, source, far = tail + sounds[:start], sounds[start:end], sounds[end:]
        written = dict(zip(reversed(rewrite.source), source, strict=True))
        target = [written[s] if s.is_class else str(s) for s in reversed(rewrite.target)]

    def joined(part: list[str]) -> str:
        return "".join(part if backwards else reversed(part))

    left, right = ([EDGE, *near], far) if backwards else (far, [EDGE, *near])
    return _RuleParts(joined(source), joined(target), joined(left), joined(right))


def _sounds(context: Context, rewrite: Rewrite) -> list[str]:
    """What the context has at each distance from its anchor, with the indices that it needs."""
    # A class is a Sound, and anything else is already written out.
    sounds: list[Sound | str] = [Sound(ANY, True)] * context.width
    if before := context.view.anchor.before:
        sounds[0] = Sound(before, True)
    for (kind, distance), test in context.tests.items():
        if kind == LETTER and test.name:
            sounds[distance] = EDGE if test.name == EDGE else Sound(test.name, True)
        elif kind == LETTER:
            letters = "|".join(map(escape, sorted(test.values)))
            sounds[distance] = letters if len(test.values) == 1 else f"({letters})"

    def breadth(sound: Sound | str) -> int:
        return len(sound.letters(context.view.sounds)) if isinstance(sound, Sound) else 0

    # The distances that share one index, by the nearest of them.
    source = enumerate(reversed(rewrite.source), rewrite.offset)
    indexed = {distance: [distance] for distance, sound in source if sound.is_class}
    for (kind, distance), test in context.tests.items():
        if kind == DOUBLE:
            narrowest = min(Sound(test.name, True), *sounds[distance : distance + 2], key=breadth)
            sounds[distance] = sounds[distance + 1] = narrowest
            indexed.pop(distance + 1, None)
            indexed[distance] = [distance, distance + 1]
    used: Counter[str] = Counter()
    for nearest in sorted(indexed, reverse=True):
        if isinstance(sound := sounds[nearest], Sound):
            used[sound.name] += 1
            for distance in indexed[nearest]:
                sounds[distance] = sound._replace(number=used[sound.name])
    return list(map(str, sounds))


def _conditions(context: Context, slot_names: SlotNames) -> Iterator[str]:
    for kind in CONDITIONS:
        if test := context.tests.get(Column(kind)):
            names = slot_names.of(test.values) if kind == SLOT else None
            yield f"{kind}={','.join(names or [test.name])}"
