"""What a generator's slots and symbols tell about a user's tags."""

from __future__ import annotations

import re

from fstrules.formats.errors import suggestion

_SHOWN_LETTERS = 100


def spell(lemma: str, slot: tuple[str, ...]) -> str:
    return "+".join((lemma, *slot))


class Paradigm:
    """`tags` are all that the generator reads. Those of no slot, such as clitics, come last."""

    def __init__(self, slots: list[tuple[str, ...]], tags: list[str]) -> None:
        self.slots = slots
        # A tag may hold a plus itself, so tags are compared by their pieces.
        self._by_pieces = {tuple(sorted("+".join(slot).split("+"))): slot for slot in slots[::-1]}
        in_slots = {piece for pieces in self._by_pieces for piece in pieces}
        self._known = in_slots.union(*(tag.split("+") for tag in tags))
        self._free = self._known - in_slots
        self._most = max(map(len, self._by_pieces), default=0) + len(self._free)

    def is_bare_lemma(self, text: str) -> bool:
        return (
            bool(self.slots and text) and "+" not in text.strip("+") and not self._respelled(text)
        )

    def reordered(self, text: str) -> str | None:
        """`text` with its tags in the grammar's order, if they make a slot in some order."""
        pieces = text.split("+")
        for size in range(min(self._most, len(pieces) - 1), 0, -1):
            bound = sorted(piece for piece in pieces[-size:] if piece not in self._free)
            if slot := self._by_pieces.get(tuple(bound)):
                free = (piece for piece in pieces[-size:] if piece in self._free)
                return spell("+".join(pieces[:-size]), (*slot, *free))
        return None

    def complaint(self, text: str) -> str | None:
        """What is wrong with the tags of an input that has no result, if anything."""
        if not self.slots or self.is_bare_lemma(text) or self.reordered(text):
            return None
        if respelled := self._respelled(text):
            return f"each tag takes a plus; did you mean {respelled[-_SHOWN_LETTERS:]}?"
        tags = [tag[:_SHOWN_LETTERS] for tag in text.split("+")[1:]]
        for tag in tags:
            if tag and tag not in self._known:
                known = [f"+{piece}" for piece in sorted(self._known)]
                return f"unknown tag +{tag}{suggestion(f'+{tag}', known)}"
        typed, slots = spell("", tuple(tags))[:_SHOWN_LETTERS], [spell("", s) for s in self.slots]
        return f"no slot has the tags {typed}{suggestion(typed, slots)}" if tags else None

    def _respelled(self, text: str) -> str | None:
        """What was meant by tags as a table has them: `sepp N;Sg;All`."""
        return self.reordered(re.sub(r"[;\s]+", "+", text)) if ";" in text else None
