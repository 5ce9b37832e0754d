"""Solve a proportion between frames: `old` is to `new` as `own` is to the answer.

If NOM;SG `ε` is to NOM;PL `lᴀr` as LOC;SG `dᴀ` is to the answer, that is `lᴀrdᴀ` or `dᴀlᴀr`, and
not a sure one. If GEN;SG `ɪn` is to GEN;PL `lᴀrɪn` so, it is `lᴀrdᴀ`, since *lᴀr* has a side.
"""

from collections import Counter, defaultdict

from fstrules.grammar.alignment import shared_end, shared_start
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.design import Design
from fstrules.learners.stems.paradigms.frames import Frame


class Proportions:
    def __init__(self, design: Design) -> None:
        harmony = design.harmony
        added: dict[str, Counter[str]] = defaultdict(Counter)
        for parts in design.parts:
            letters = parts.stem[len(parts.lemma) :] if parts.stem.startswith(parts.lemma) else ""
            abstract = harmony.abstract(letters, harmony.class_of(parts.lemma))
            added[design.frames[parts.tags].stem][abstract] += 1
        # A stem may have taken over the start of an ending, since that start varies (-de, -te).
        self._added = {stem: counts.most_common(1)[0][0] for stem, counts in added.items()}

    def solved(self, old: Frame, new: Frame, own: Frame) -> tuple[Frame, float]:
        """The answer, and how sure it is."""
        stem, ending, weight = self._stem_and_ending(old, new, own)
        backwards, sureness = _letters(old.prefix[::-1], new.prefix[::-1], own.prefix[::-1])
        prefix = backwards[::-1]
        # A prefix of whole words stays one.
        if prefix[-1:] not in " " and all(each.prefix[-1:] in " " for each in (new, own)):
            prefix, sureness = own.prefix, tuning.CLASH**2
        if old.front not in (new.front, own.front):
            sureness *= tuning.CLASH
        front = new.front if own.front == old.front else own.front
        moves = (new if own.moves_particle == old.moves_particle else own).moves_particle
        return Frame(prefix, front, stem, ending, moves), weight * sureness

    def _stem_and_ending(self, old: Frame, new: Frame, own: Frame) -> tuple[str, str, float]:
        if old.stem == new.stem and old.ending == new.ending:
            return own.stem, own.ending, 1.0
        if old.stem == own.stem and old.ending == own.ending:
            return new.stem, new.ending, 1.0
        answer, sureness = _letters(self._whole(old), self._whole(new), self._whole(own))

        def fit(frame: Frame) -> tuple[int, bool]:
            """The stem goes with whatever comes first after it."""
            return shared_start(self._whole(frame), answer), frame.stem != old.stem

        stem = max(own, new, key=fit).stem
        added = self._added.get(stem, "")
        if not answer.startswith(added):
            return own.stem, own.ending, tuning.CLASH**3
        is_known = old.stem in (new.stem, own.stem)
        return stem, answer.removeprefix(added), sureness * (1.0 if is_known else tuning.CLASH)

    def _whole(self, frame: Frame) -> str:
        return self._added.get(frame.stem, "") + frame.ending


def _letters(old: str, new: str, own: str) -> tuple[str, float]:
    if old in (new, own):
        return (own if old == new else new), 1.0
    start = shared_start(old, new)
    end = shared_end(old[start:], new[start:])
    head, tail = old[:start], old[len(old) - end :]
    taken, put = old[start : len(old) - end], new[start : len(new) - end]
    if own.endswith(taken + tail) and (taken or tail):
        return own.removesuffix(taken + tail) + put + tail, tuning.ANCHORED
    if own.startswith(head + taken) and (head or taken):
        return head + put + own.removeprefix(head + taken), tuning.ANCHORED
    if taken:
        before, found, after = own.rpartition(taken)
        return (before + put + after, tuning.SIDED) if found else (own, tuning.CLASH**2)
    if tail and not head:
        return put + own, tuning.SIDED
    return own + put, tuning.SIDED if head and not tail else tuning.UNSIDED
