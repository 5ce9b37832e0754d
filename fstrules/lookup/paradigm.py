"""What a generator's slots and symbols tell about a user's tags.

In: what a user typed. Out: what it stands for, or what is wrong with it. `sepp+All+Sg+N` is
reordered to `sepp+N+Sg+All`, and for `sepp+N+Sg+Alll` the tag `+All` is suggested.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import chain

Slot = tuple[str, ...]

# A message repeats no more of the input than this.
_SHOWN_LETTERS = 100
# Each suggestion that is tried takes a lookup.
_TRIED_NAMES = 30
# The share of letters that a suggestion has in common with what was typed.
_LEAST_LIKENESS = 0.5


def spell(lemma: str, slot: Slot) -> str:
    return "+".join((lemma, *slot))


class Paradigm:
    """`tags` are all that the generator reads. Those of no slot, such as clitics, come last."""

    def __init__(self, slots: list[Slot], tags: list[str]) -> None:
        self.slots = slots
        # A tag may hold a plus itself, so tags are compared by their pieces.
        self._by_pieces = {tuple(sorted("+".join(slot).split("+"))): slot for slot in slots[::-1]}
        in_slots = {piece for pieces in self._by_pieces for piece in pieces}
        self._known = in_slots.union(*(tag.split("+") for tag in tags))
        self._outside_slots = self._known - in_slots
        self._most_pieces = max(map(len, self._by_pieces), default=0) + len(self._outside_slots)

    def has_tag(self, tag: str) -> bool:
        return tag in self._known

    def is_bare_lemma(self, text: str) -> bool:
        return (
            bool(self.slots and text) and "+" not in text.strip("+") and not self._respelled(text)
        )

    def reordered(self, text: str) -> str | None:
        """`text` with its tags in the grammar's order, if they make a slot in some order."""
        lemma, *tags = text.split("+")
        pieces = [lemma, *chain.from_iterable(map(self._cut_at_stops, tags))]
        for size in range(min(self._most_pieces, len(pieces) - 1), 0, -1):
            bound = sorted(piece for piece in pieces[-size:] if piece not in self._outside_slots)
            if slot := self._by_pieces.get(tuple(bound)):
                free = (piece for piece in pieces[-size:] if piece in self._outside_slots)
                return spell("+".join(pieces[:-size]), (*slot, *free))
        return None

    def lemma_and_tags(self, text: str) -> tuple[str, Slot]:
        """`elama+V+Mine` is a lemma and the start of some slots; anything else is a lemma."""
        starts = {slot[:size] for slot in self.slots for size in range(1, len(slot) + 1)}
        fitting = (start for start in starts if text[1:].endswith(spell("", start)))
        tags = max(fitting, key=len, default=())
        return text.removesuffix(spell("", tags)), tags

    def complaint(self, text: str, has_forms: Callable[[str], bool] = bool) -> str | None:
        """What is wrong with the tags of an input that has no result, if anything.

        A suggestion is made only if the input `has_forms` with it.
        """
        if not self.slots or self.is_bare_lemma(text) or self.reordered(text):
            return None
        if respelled := self._respelled(text):
            mended = [respelled] if has_forms(respelled) else []
            return "each tag takes a plus" + _offer(text[-_SHOWN_LETTERS:] for text in mended)
        lemma, *tags = text.split("+")
        tags = [tag[:_SHOWN_LETTERS] for tag in tags]
        typed = spell("", tuple(tags))[:_SHOWN_LETTERS]
        slots = _nearest(typed, (spell("", slot) for slot in self.slots))
        other_slots = (slot for slot in slots if has_forms(lemma + slot))
        for place, tag in enumerate(tags):
            if tag and tag not in self._known:
                other_tags = (
                    other
                    for other in _nearest(f"+{tag}", (f"+{known}" for known in sorted(self._known)))
                    if has_forms(spell(lemma, (*tags[:place], other[1:], *tags[place + 1 :])))
                )
                return f"unknown tag +{tag}{_offer(chain(other_tags, other_slots))}"
        return f"no slot has the tags {typed}{_offer(other_slots)}" if tags else None

    def _cut_at_stops(self, tag: str) -> list[str]:
        """Leipzig's `GEN.SG` is two tags, unless the grammar has it as one."""
        parts = tag.split(".")
        return parts if tag not in self._known and self._known.issuperset(parts) else [tag]

    def _respelled(self, text: str) -> str | None:
        """What was meant by tags as a table has them: `sepp N;Sg;All`."""
        return self.reordered(re.sub(r"[;\s]+", "+", text)) if ";" in text else None


def _nearest(typed: str, names: Iterable[str]) -> list[str]:
    import difflib

    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(typed.lower(), by_lower_case, _TRIED_NAMES, _LEAST_LIKENESS)
    return [by_lower_case[name] for name in close]


def _offer(suggestions: Iterable[str]) -> str:
    return next((f"; did you mean {first}?" for first in suggestions), "")
