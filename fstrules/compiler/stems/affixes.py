"""The factors at the two ends of the guesser: plain affixes, which no table looks at.

The ending and the route's marker meet at the end of the word. A prefix is at the other end, so a
factor has to carry it across the word, in a state for each prefix. Where prefixes are many, each of
several factors carries one piece. Analysis runs

    zimeona  --starts-->  ona<zime>  --endings-->  on<route>
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import count, pairwise

from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import minimized
from fstrules.compiler.stems.reach import Reach, Reaches
from fstrules.compiler.stems.routes import FIRST_PARTS, Markers, Route, prefix_marker
from fstrules.formats.symbols import EPSILON

# The most pieces of prefixes that one factor carries. Each needs a state with an arc for every
# letter, and this keeps a factor near 100 kB.
MOST_PIECES = 64


class PlainAffixes:
    def __init__(self, routes: Sequence[Route], markers: Markers, copied: Sequence[int]) -> None:
        """`copied` are the labels that a word can have."""
        self._routes, self._markers, self._copied = routes, markers, copied
        prefixes = {route.prefix for route in routes}
        self._spans = _spans(prefixes)
        # For each prefix, the markers of its pieces, from the start of the word.
        self._piece_markers = {
            prefix: [
                markers[span, prefix[slice(*span)]] for span in self._spans if span[0] < len(prefix)
            ]
            for prefix in sorted(prefixes)
        }

    def endings(self, reaches: Reaches) -> Machine:
        """From a word without its prefix, read from the end, to a stem and the route's markers."""
        builder = Builder()

        @cache
        def word_start(left_marker: int) -> int:
            builder.final(state := builder.state())
            return builder.writer()([left_marker], state) if left_marker else state

        stem_state = self._stem_states(builder)
        for route in self._routes:
            state = builder.branch(0, self._at_end(route), ())
            stem = stem_state(reaches.of(route), word_start(prefix_marker(route, self._markers)))
            builder.arc(state, EPSILON, self._markers[route], stem)
        return builder.machine()

    def marked_words(self, reaches: Reaches) -> Machine:
        """Accepts, from the end, an ending, a stem that suits it, and a prefix if it has any.

        It guesses no route, so the spelling rules can be undone together with it.
        """
        builder = Builder()
        bare, prefixed, stem_state = builder.state(), builder.state(), self._stem_states(builder)
        builder.final(bare)
        for prefix in filter(None, self._piece_markers):
            letters = [ord(letter) for letter in reversed(prefix)]
            builder.final(builder.branch(prefixed, letters, letters))
        shapes = ((r.ending, reaches.of(r), prefixed if r.prefix else bare) for r in self._routes)
        for ending, reach, start in dict.fromkeys(shapes):
            letters = [ord(letter) for letter in reversed(ending)]
            builder.arc(
                builder.branch(0, letters, letters), EPSILON, EPSILON, stem_state(reach, start)
            )
        return minimized(builder.machine())

    def _stem_states(self, builder: Builder) -> Callable[[Reach, int], int]:
        """Gives a state that copies a stem, and then goes on to another state."""

        @cache
        def stem_state(reach: Reach, after: int) -> int:
            state, barred = builder.state(), {ord(symbol) for symbol, most in reach if most < 0}
            nearer = tuple((symbol, max(most - 1, -1)) for symbol, most in reach)
            following = state if nearer == reach else stem_state(nearer, after)
            builder.copies(state, [n for n in self._copied if n not in barred], following)
            builder.arc(state, EPSILON, EPSILON, after)
            return state

        return stem_state

    def forms(self) -> Machine:
        """The other way, for generation. The first parts of a compound stay marked for `starts`."""
        builder = Builder()
        first_parts, writing = builder.state(), builder.writer()
        builder.copies(first_parts, self._copied, first_parts)
        builder.final(first_parts)

        @cache
        def stem_state(left_marker: int) -> int:
            state, written = builder.state(), FIRST_PARTS if self._spans else EPSILON
            builder.copies(state, self._copied, state)
            builder.arc(state, left_marker or FIRST_PARTS, written, first_parts)
            if not left_marker:
                builder.final(state)
            return state

        for route in self._routes:
            stem = stem_state(prefix_marker(route, self._markers))
            builder.arc(0, self._markers[route], EPSILON, writing(self._at_end(route), stem))
        return builder.machine()

    def starts(self, *, with_first_parts: bool) -> list[Machine]:
        """Each reads from the end, and turns the marker of a piece into letters at the start.

        The piece next to the stem comes first.
        """
        return [self._start(at, with_first_parts) for at in reversed(range(len(self._spans)))]

    def _at_end(self, route: Route) -> list[int]:
        return [*self._piece_markers[route.prefix], *map(ord, reversed(route.ending))]

    def _start(self, number: int, with_first_parts: bool) -> Machine:
        """A short piece is a prefix's last, so analysis must take nothing off after it.

        The marker `ended` stands before the word to say so, in place of the later pieces.
        """
        builder, markers, (first, last) = Builder(), self._markers, self._spans[number]
        ended, is_innermost = markers["the prefix has ended"], number == len(self._spans) - 1
        outer = {marker for each in self._piece_markers.values() for marker in each[:number]}
        builder.copies(0, sorted(outer), 0)
        edge = builder.state()
        builder.final(edge)
        for piece in sorted({prefix[first:last] for prefix in self._piece_markers}):
            state, letters = builder.state(), [ord(letter) for letter in reversed(piece)]
            builder.arc(0, markers[(first, last), piece] if piece else EPSILON, EPSILON, state)
            builder.copies(state, self._copied, state)
            read = [ended] if len(piece) < last - first and not is_innermost else []
            builder.path(state, read, letters, edge)
            if number and not piece:
                builder.path(state, read, [ended], edge)
        if with_first_parts:
            first_parts = builder.path(edge, [FIRST_PARTS], [FIRST_PARTS] if number else [])
            builder.copies(first_parts, self._copied, first_parts)
            builder.final(first_parts)
        return builder.machine()


def _spans(prefixes: set[str]) -> list[tuple[int, int]]:
    """Where all prefixes are cut, so that no span has too many pieces."""
    longest, cuts = max(map(len, prefixes), default=0), [0]
    while cuts[-1] < longest:
        start = cuts[-1]
        for end in count(start + 1):
            if end >= longest or len({p[start : end + 1] for p in prefixes}) > MOST_PIECES:
                cuts.append(end)
                break
    return list(pairwise(cuts))
