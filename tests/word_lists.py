"""Small analysers, written as AT&T text."""

import itertools


def att(entries):
    """An entry is a word, the space-separated symbols of its analysis, and perhaps a weight."""
    lines, states = [], itertools.count(1)
    for word, analysis, *weight in entries:
        state = 0
        for read, written in itertools.zip_longest(word, analysis.split(), fillvalue="@0@"):
            lines.append(f"{state}\t{(state := next(states))}\t{read}\t{written}\n")
        lines.append(f"{state}\t{sum(weight)}\n")
    return "".join(lines)
