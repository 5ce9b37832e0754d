"""Name what cells share after one of those cells.

The stem of `N;GEN;SG`, `N;INE;SG` and `N;NOM;PL` is `GEN-SG`, the cell that adds least to it. A
name is one tag, so that `slot=GEN-SG` in a rule means that stem and no other.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from typing import TypeVar

from fstrules.learners.stems.paradigms.frames import Frame, Tags

# A name has so many of its cell's tags, and more only if another has the same.
USUAL_TAGS = 4
# The name after a cell that has no tag but its word class.
NO_TAGS = "Base"
# What would read as notation in a name, and the brackets and commas of nested tags.
_SIGNS = re.compile(r"[^\w.+]+")

Shared = TypeVar("Shared", bound=Hashable)


def names_after_cells(
    shared: Mapping[Tags, Shared], frames: Mapping[Tags, Frame], counts: Mapping[Tags, int]
) -> dict[Shared, str]:
    """`shared` has the stem, or whatever is to be named, of each cell."""
    users = defaultdict(list)
    for tags, each in shared.items():
        users[each].append(tags)

    def plainness(tags: Tags) -> tuple[bool, int, int, int, Tags]:
        frame = frames[tags]
        count = counts.get(tags, 0)
        return not count, len(frame.prefix + frame.ending), len(tags), -count, tags

    uses = Counter(word for tags in frames for word in _words(tags))
    # A name that is a word class would mean all its stems.
    taken = {tags[0] for tags in frames}
    # A cell that is nothing but the stem of its own name is that stem, so an exception for the
    # cell would reach all the others on the stem.
    taken |= {
        tags[1]
        for tags, frame in frames.items()
        if len(tags) == 2 and not (frame.prefix or frame.front or frame.ending)
    }
    names: dict[Shared, str] = {}
    for each, cells in sorted(users.items(), key=lambda item: (-len(item[1]), min(item[1]))):
        words = _words(min(cells, key=plainness))
        # Of a long name, the tags stay that best tell these cells from the others.
        own = Counter(word for tags in cells for word in _words(tags))
        ranked = sorted(words, key=lambda word: uses[word] / len(frames) - own[word] / len(cells))
        choices = [
            "-".join(word for word in words if word in ranked[:size])
            for size in range(min(USUAL_TAGS, len(words)), len(words) + 1)
        ]
        if choices[-1] in taken and len(words) == 1:
            choices.append(f"{words[0]}-Stem")
        names[each] = first_free(choices, taken)
        taken.add(names[each])
    return names


def first_free(choices: list[str], taken: set[str]) -> str:
    """The first choice that is not taken, or else the last with a number."""
    numbered = (f"{choices[-1]}-{number}" for number in range(2, len(taken) + 3))
    return next(name for name in (*choices, *numbered) if name not in taken)


def words_of(tag: str) -> list[str]:
    """`NOM(3,SG)` is NOM, 3 and SG."""
    return [word for word in _SIGNS.split(tag) if word]


def _words(tags: Tags) -> list[str]:
    return list(dict.fromkeys(word for tag in tags[1:] for word in words_of(tag))) or [NO_TAGS]
