"""Sort lemmas into classes: a weak radical, one that tends to vanish, is fixed in its class.

In go the lemmas with their radicals found; out comes the class of each. `sebere` (s-b-r) gets
`1-2-3 -> 1e2e3e`, and `qome` (q-w-m) gets `1-w-3 -> 1o3e`.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping

from fstrules.grammar.templates.patterns import SLOTS, Root, fill
from fstrules.grammar.templates.roots import RootClass
from fstrules.learners.templates import tuning
from fstrules.learners.templates.radicals import Placement

Lexeme = tuple[str, Root]

# Stands for any radical that repeats the one before it.
_REPEAT = ""


def find_classes(
    lemmas: Mapping[Lexeme, Placement], lost: Mapping[Lexeme, set[int]]
) -> dict[Lexeme, RootClass]:
    """`lost` has, for each lexeme, the places of the radicals that any of its words lacks."""
    # By the length of the root, a place in it and the radical there: the roots that have that
    # radical, and those that lose it.
    having: Counter[tuple[int, int, str]] = Counter()
    losing: Counter[tuple[int, int, str]] = Counter()
    for (lemma, root), places in lost.items():
        for place, radical in enumerate(root):
            if _repeats(root, place):
                kind, loses = _REPEAT, bool(places & {place - 1, place})
            elif _repeats(root, place + 1):
                continue
            else:
                kind, loses = radical, place in lost[lemma, root]
            having[len(root), place, kind] += 1
            losing[len(root), place, kind] += loses
    weak = {kind for kind, count in having.items() if losing[kind] >= tuning.WEAK_SHARE * count}

    classes = {}
    for lexeme, placement in lemmas.items():
        root = lexeme[1]
        pattern = list(SLOTS[: len(root)])
        for place, radical in enumerate(root):
            if (len(root), place, radical) in weak:
                pattern[place] = radical
            elif _repeats(root, place) and (
                (len(root), place, _REPEAT) in weak or lost[lexeme] & {place - 1, place}
            ):
                pattern[place] = pattern[place - 1]
            elif place in lost[lexeme]:
                pattern[place] = radical
        classes[lexeme] = _with_lemma(root, pattern, placement)
    # Lemmas such as madda show every radical, but only roots with a repeat have their pattern.
    members = defaultdict(list)
    for (_, root), found in classes.items():
        members[found].append(root)
    tied = {found: _with_repeats(found, roots) for found, roots in members.items()}
    return {lexeme: tied[found] for lexeme, found in classes.items()}


def _with_repeats(found: RootClass, roots: list[Root]) -> RootClass:
    slots = list(SLOTS)
    for place in range(1, len(found.root)):
        free = found.root[place - 1 : place + 1] == tuple(SLOTS[place - 1 : place + 1])
        if free and len(roots) > 1 and all(_repeats(root, place) for root in roots):
            slots[place] = slots[place - 1]
    return RootClass(
        tuple(fill(radical, slots) for radical in found.root), fill(found.lemma, slots)
    )


def _repeats(root: Root, place: int) -> bool:
    return 0 < place < len(root) and root[place] == root[place - 1]


def _with_lemma(root: Root, pattern: list[str], lemma: Placement) -> RootClass:
    """The class, in which a radical that the lemma does not show as it is must be fixed too."""
    shown = list(zip(pattern, root, lemma.surfaces, strict=True))
    free = {part for part, radical, surface in shown if surface == radical}
    pattern = [part if part in free else radical for part, radical, _ in shown]
    parts = [
        part if surface == radical else surface
        for part, (_, radical, surface) in zip(pattern, shown, strict=True)
    ]
    return RootClass(tuple(pattern), fill(lemma.pattern, parts))
