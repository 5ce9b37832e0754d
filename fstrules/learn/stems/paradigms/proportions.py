"""Solve a proportion between frames: `old` is to `new` as `own` is to the answer."""

from collections import Counter, defaultdict
from os.path import commonprefix

from fstrules.learn.stems.paradigms.design import Design, Frame
from fstrules.learn.stems.paradigms.harmony import Ending

# How sure an answer is: its letters have an anchor, only a side, or not even that.
ANCHORED, SIDED, UNSIDED = 0.8, 0.5, 0.1
# How much less an answer counts if it joins parts that were never seen to go together.
CLASH = 0.05


class Proportions:
    def __init__(self, design: Design) -> None:
        self.harmony = design.harmony
        added: dict[str, Counter[Ending]] = defaultdict(Counter)
        for parts in design.parts:
            letters = parts.stem[len(parts.lemma) :] if parts.stem.startswith(parts.lemma) else ""
            added[design.frames[parts.tags].stem][self.harmony.ending(parts.lemma, letters)] += 1
        # A stem may have taken over the start of an ending, since that start varies (-de, -te).
        self._added = {stem: counts.most_common(1)[0][0] for stem, counts in added.items()}

    def solved(self, old: Frame, new: Frame, own: Frame) -> tuple[Frame, float]:
        """The answer, and how sure it is."""
        stem, ending, weight = self._stem_and_ending(old, new, own)
        backwards, sureness = _letters(old.prefix[::-1], new.prefix[::-1], own.prefix[::-1])
        prefix = backwards[::-1]
        # A prefix of whole words stays one.
        if prefix[-1:] not in " " and all(each.prefix[-1:] in " " for each in (new, own)):
            prefix, sureness = own.prefix, CLASH**2
        if old.front not in (new.front, own.front):
            sureness *= CLASH
        front = new.front if own.front == old.front else own.front
        moves = (new if own.moves_particle == old.moves_particle else own).moves_particle
        return Frame(prefix, front, stem, ending, moves), weight * sureness

    def _stem_and_ending(self, old: Frame, new: Frame, own: Frame) -> tuple[str, Ending, float]:
        if old.stem == new.stem and old.ending == new.ending:
            return own.stem, own.ending, 1.0
        if old.stem == own.stem and old.ending == own.ending:
            return new.stem, new.ending, 1.0
        wholes = [self._whole(frame) for frame in (old, new, own)]
        answers, sureness = zip(*map(_letters, *wholes), strict=True)

        def fit(frame: Frame) -> tuple[int, bool]:
            """The stem goes with whatever comes first after it."""
            return len(commonprefix([self._whole(frame)[0], answers[0]])), frame.stem != old.stem

        stem = max(own, new, key=fit).stem
        added = self._added.get(stem, [""] * len(answers))
        if len(set(map(len, answers))) > 1 or not all(map(str.startswith, answers, added)):
            return own.stem, own.ending, CLASH**3
        ending = tuple(each[len(added[0]) :] for each in self.harmony.agreeing(answers))
        return stem, ending, min(sureness) * (1.0 if old.stem in (new.stem, own.stem) else CLASH)

    def _whole(self, frame: Frame) -> Ending:
        added = self._added.get(frame.stem, [""] * len(frame.ending))
        whole = tuple(start + rest for start, rest in zip(added, frame.ending, strict=True))
        return self.harmony.agreeing(whole)


def _letters(old: str, new: str, own: str) -> tuple[str, float]:
    if old in (new, own):
        return (own if old == new else new), 1.0
    start = len(commonprefix([old, new]))
    end = len(commonprefix([old[start:][::-1], new[start:][::-1]]))
    head, tail = old[:start], old[len(old) - end :]
    taken, put = old[start : len(old) - end], new[start : len(new) - end]
    if own.endswith(taken + tail) and (taken or tail):
        return own.removesuffix(taken + tail) + put + tail, ANCHORED
    if own.startswith(head + taken) and (head or taken):
        return head + put + own.removeprefix(head + taken), ANCHORED
    if taken:
        before, found, after = own.rpartition(taken)
        return (before + put + after, SIDED) if found else (own, CLASH**2)
    if tail and not head:
        return put + own, SIDED
    return own + put, SIDED if head and not tail else UNSIDED
