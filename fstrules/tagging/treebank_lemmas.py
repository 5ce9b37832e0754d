"""Spell lemmas as a treebank does: `maa_ilm` for our `maa#ilm`, and `kirjuta=mine`.

A lemma that the treebank has is looked up. In any other, a gap between two letters gets a mark if
the treebank's lemmas that end alike from there mostly have one: `=` before *mine*. The analyser's
own boundary counts too.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import product

from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.grammar.smoothing import smoothed
from fstrules.tagging.files import Spellings
from fstrules.weighing.credit import LEMMA_MARKS, unmarked

# The constants were chosen on EWT.
# How likely a mark is in a gap where the analyser has no boundary.
USUAL_SHARE = 0.02
# That weighs as much as this many of the treebank's lemmas.
STRENGTH = 2.5
# Fewer letters before a gap, or between it and a boundary, are no part of a word.
SHORTEST_PART = 3

_CUT = re.compile(f"({LEMMA_MARKS.pattern})")

# The mark before each letter that has one, by its place in the lemma without marks.
Marks = dict[int, str]


def marks_of(lemma: str) -> Marks:
    marks, place = {}, 0
    for number, piece in enumerate(_CUT.split(lemma)):
        if number % 2:
            marks[place] = piece
        else:
            place += len(piece)
    return marks


def learn_spellings(pairs: Iterable[tuple[str, str, str]], inherited: Spellings) -> Spellings:
    """From the treebank's lemma, its UPOS and the analyser's lemma of each token."""
    counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    at_boundaries: Counter[str] = Counter()
    for (lemma, upos, own), count in Counter(pairs).items():
        counts[unmarked(lemma).lower(), upos][lemma] += count
        if unmarked(own).lower() == unmarked(lemma).lower():
            marks = marks_of(lemma)
            at_boundaries.update(marks.get(place, "") for place in marks_of(own))
    # Of two spellings that are equally common, the one with marks says more.
    usual = {key: max(each, key=lambda s: (each[s], len(s), s)) for key, each in counts.items()}
    lemmas = {key: lemma for key, lemma in (inherited.lemmas | usual).items() if marks_of(lemma)}
    seen = at_boundaries or Counter(m for each in lemmas.values() for m in marks_of(each).values())
    # A small corpus may show no compound, where the model that it adds to does.
    kept = inherited.boundary if not at_boundaries else ""
    return Spellings(kept or max(seen, key=seen.__getitem__, default=""), lemmas)


class TreebankSpeller:
    def __init__(self, spellings: Spellings, lemmas: Iterable[tuple[str, str]]) -> None:
        """`lemmas` are all the treebank's, in lower case and unmarked, with their UPOS."""
        self._boundary = spellings.boundary
        self._known: dict[tuple[str, str], Marks] = {
            key: marks_of(spellings.lemmas.get(key, "")) for key in lemmas
        }
        # The marks before each end, by UPOS and without it. "" counts the lemmas that lack one.
        self._ends: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for (plain, upos), marks in self._known.items():
            for (place, mark), each in product(marks.items(), ("", upos)):
                self._ends[plain[place:], each][mark] += 1
        for (plain, upos), marks in self._known.items():
            for place, each in product(range(SHORTEST_PART, len(plain)), ("", upos)):
                if place not in marks and (plain[place:], each) in self._ends:
                    self._ends[plain[place:], each][""] += 1

    def spelled(self, lemma: str, upos: str) -> str:
        """`lemma` is the analyser's, and keeps its capitals."""
        letters = lemma.replace(COMPOUND_BOUNDARY, "")
        plain = letters.lower()
        if len(plain) != len(letters) or not letters.replace("-", "").isalpha():
            return lemma
        marks = self._known.get((plain, upos))
        if marks is None:
            marks = self._guessed(plain, upos, marks_of(lemma))
        return "".join(marks.get(place, "") + letter for place, letter in enumerate(letters))

    def _guessed(self, plain: str, upos: str, boundaries: Mapping[int, str]) -> Marks:
        marks = {}
        for place in range(1, len(plain)):
            ends = [self._ends.get((plain[place:], each), Counter()) for each in ("", upos)]
            if place in boundaries and self._boundary:
                # Lemmas that only end alike, as uuring does with silma#ring, do not count.
                is_marked = True
            else:
                share = USUAL_SHARE
                for counts in ends:
                    share = smoothed(counts.total() - counts[""], counts.total(), share, STRENGTH)
                others = (abs(place - other) for other in (0, *boundaries) if other != place)
                is_marked = share > 1 / 2 and min(others) >= SHORTEST_PART
            if is_marked and "-" not in plain[place - 1 : place + 1]:
                seen = ends[1] if ends[1].total() > ends[1][""] else ends[0]
                marks[place] = max(filter(None, seen), key=seen.__getitem__, default=self._boundary)
        return marks
