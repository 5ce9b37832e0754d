"""Count what analysis needs beside the rules: cells, letters and the ends of stems.

In go stems with their word classes; out comes shapes.txt. *city* counts for the ends `y`, `ty`,
`ity`, `city` and `#city`, of which the longer are written only if many stems share the shorter.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from fstrules.grammar.notation import EDGE, EMPTY, escape
from fstrules.grammar.stems.frequencies import START

# Longer ends are not counted, which bounds the letters that analysis must remember.
LONGEST_END = 6
# Each end that others continue becomes a state for every rule that may apply there, so it takes
# so many stems.
LEAST_STEMS = 6
# It takes this share of all stems too, so that a large lexicon does not multiply the states.
LEAST_SHARE = 1 / 2500


def cells_text(counts: Mapping[str, int]) -> str:
    lines = [f"{cell}  {count}" for cell, count in counts.items()]
    return "\n".join(["; How common each cell is.", "[cells]", *lines, ""])


def shapes_text(classes_and_stems: Iterable[tuple[str, str]]) -> str:
    stems = defaultdict(set)
    for family, stem in classes_and_stems:
        stems[family].add(stem)
    letters = Counter(letter for each in stems.values() for stem in each for letter in stem.lower())
    lines = ["; What stems look like: how many end in each way. Analysis prefers the usual."]
    lines += ["[letters]", *(f"{escape(c)}  {count}" for c, count in sorted(letters.items()))]
    for family, each in stems.items():
        words = [START + stem for stem in each]
        ends = Counter(
            word[len(word) - size :]
            for word in words
            for size in range(min(LONGEST_END, len(word)) + 1)
        )
        least = max(LEAST_STEMS, len(words) * LEAST_SHARE)
        lines += ["", f"[shapes {family}]"]
        for end in sorted(ends, key=lambda end: end[::-1]):
            if len(end) <= 1 or ends[end[1:]] >= least:
                text = EDGE * end.startswith(START) + escape(end.removeprefix(START))
                lines.append(f"{text or EMPTY}  {ends[end]}")
    return "\n".join([*lines, ""])
