"""Cut a run of text without spaces into tokens.

In: `(NATO-le),`. Out: `(`, `NATO-le`, `)` and `,`. The cuts are Unicode's word boundaries (UAX 29),
which the `regex` package finds in any script, less those inside addresses, emoticons, numbers and
hyphenated words. A final full stop is always cut off: only what follows can tell whether it
belongs to the word, and sentences.py sees to that.
"""

from __future__ import annotations

from bisect import bisect
from itertools import pairwise

import regex

from fstrules.lookup.query import INVISIBLE

_BOUNDARY = regex.compile(r"\b", regex.WORD | regex.V1)
_HIDDEN = regex.compile(rf"(?<![\p{{So}}\p{{Sk}}\ufe0f]){INVISIBLE}")

# Tokens that hold word boundaries. Each is tried where a token starts.
_WHOLE = regex.compile(
    r"""
      (?:[a-zA-Z]{2,10}://|www\.) (?:\(\S*?\)|[^\s<>"“”„«»()])* (?:[\w/=\#]|\([^\s()]*\))  # address
    | \w[\w.+-]{0,63} @ \w[\w-]* (?:\.\w[\w-]*)+                 # e-mail
    | (?<!\w) [@\#] \p{L}\w*                                     # @name, #topic
    | (?<!\w) :[a-z]{3,12}:                                      # :lol:
    | (?: (?<![\d]) [:;=] ['-]? (?:\)+|\(+|D+|[PpSsOo/\\|*@])    # :-) ;D
        | (?<!\w) (?: </?3 | \^_*\^ | [-oO>]_+[-oO<] | -\.- )
      ) (?![\w/])
    | (?:\w[\w-]*\.)+ [a-z]{2,3} / [\w/.?=&%-]* [\w/]            # address without its scheme
    | (?<=^|[(]) [-+−] \d+ (?:[.,]\d+)* (?!\w)                   # -5
    | [.…]{2,} | <?-+> | <-+ | ,, | '' | `` | ([-*_=+~]) \1+
    """,
    regex.VERBOSE,
)
# What goes on with a word. A match ends inside the next stretch between boundaries, or at its end.
_JOINT = regex.compile(
    r"""
      [-‐‑`´‘] \w                                # NATO-le, 85-aastane, 6-7
    | (?<=\d) (?: [:/–] | \.[-–] ) \d            # 8:15, 3/4, 7.-8.
    | (?<=\d) (?: \.[-‐‑] | ['’] ) \p{L}         # 12.-ndal, 40'le
    | (?<=\p{L}) \*+ \p{Ll}                      # a word with letters starred out
    | (?<=\d) ° \p{L}?                           # 5°C
    | (?<=[%§]) \p{Ll}                           # %ga
    | (?<=[\d%§]) : \p{Ll}                       # Finnish 5:n
    | (?<=(?<!\p{L})\p{L}{1,3}) / \p{L}{1,3} \b   # km/h
    | (?<=\p{Lu}) & \p{Lu}                       # H&M
    | (?<=\p{L}) [-‐‑] (?=,|$)                   # lapse- ja vanaduspension
    """,
    regex.VERBOSE,
)
# Unicode keeps `a.b` and `a:b` whole. Here a space was left out: `lõpp.Algus`, `J.Smuul`.
_LOST_SPACE = regex.compile(
    r"(?<=\p{L})[.:](?=\p{Lu}\p{Ll})|(?<=\p{L}{3})\.(?=\p{Ll}{5,}+(?!\.\w))|:(?=[DPS]+\b|[a-z]{3,}:)"
)
_NUMBER = regex.compile(r"\d+(?:[-–.,]\d+)*")
_WORD_START = regex.compile(r"\w|[%§](?=[-:]?\p{Ll})")


def is_plain_word(run: str) -> bool:
    """Whether a run is one token at a glance. From Thai on, scripts may do without spaces."""
    return run.isalpha() and run < "\u0e00"


def split_tokens(run: str, units: frozenset[str] = frozenset()) -> tuple[str, ...]:
    """The tokens, which put together are the run again. `units` are cut from their numbers."""
    # A word with one mark is common, and needs none of the work below.
    if run[-1] in ",.!?" and is_plain_word(run[:-1]):
        return run[:-1], run[-1]
    hidden = [match.start() for match in _HIDDEN.finditer(run)]
    ends = _token_ends(_HIDDEN.sub("", run) if hidden else run, units)
    if hidden:
        # An invisible character goes with the token before it.
        places = [place - earlier for earlier, place in enumerate(hidden)]
        ends = [end + bisect(places, end) for end in ends] or [len(run)]
    return tuple(run[start:end] for start, end in pairwise([0, *ends]))


def _token_ends(run: str, units: frozenset[str]) -> list[int]:
    found = {match.start() for match in _BOUNDARY.finditer(run)}
    found.update(place for match in _LOST_SPACE.finditer(run) for place in match.span())
    boundaries = sorted({*found, len(run)})
    ends: list[int] = []
    start = 0
    while start < len(run):
        if whole := _WHOLE.match(run, start):
            end = whole.end()
        else:
            end = boundaries[bisect(boundaries, start)]
            while _WORD_START.match(run, start) and (joint := _JOINT.match(run, end)):
                end = boundaries[bisect(boundaries, joint.end() - 1)]
            if (number := _NUMBER.match(run, start, end)) and run[number.end() : end] in units:
                ends.append(number.end())
        ends.append(end)
        start = end
    return ends
