"""What a generator's list of slots tells about a user's tags."""

from __future__ import annotations

from fstrules.formats.errors import suggestion


def spell(lemma: str, slot: tuple[str, ...]) -> str:
    return "+".join((lemma, *slot))


class Paradigm:
    def __init__(self, slots: list[tuple[str, ...]]) -> None:
        self.slots = slots
        # A tag may hold a plus itself, so tags are compared by their pieces.
        self._by_pieces = {tuple(sorted("+".join(slot).split("+"))): slot for slot in slots[::-1]}
        self._pieces = {piece for pieces in self._by_pieces for piece in pieces}

    def is_bare_lemma(self, text: str) -> bool:
        return bool(self.slots and text) and "+" not in text.strip("+")

    def reordered(self, text: str) -> str | None:
        """`text` with its tags in the grammar's order, if they make a slot in some order."""
        pieces = text.split("+")
        for size in range(max(map(len, self._by_pieces), default=0), 0, -1):
            if size < len(pieces) and (slot := self._by_pieces.get(tuple(sorted(pieces[-size:])))):
                return spell("+".join(pieces[:-size]), slot)
        return None

    def complaint(self, text: str) -> str | None:
        """What is wrong with the tags of an input that has no result, if anything."""
        if not self.slots or "+" not in text.strip("+") or self.reordered(text):
            return None
        _, *tags = text.split("+")
        for tag in filter(None, tags):
            if tag not in self._pieces:
                known = [f"+{piece}" for piece in sorted(self._pieces)]
                return f"unknown tag +{tag[:30]}{suggestion(f'+{tag[:30]}', known)}"
        typed = spell("", tuple(tags))[:100]
        return (
            f"no slot has the tags {typed}{suggestion(typed, [spell('', s) for s in self.slots])}"
        )
