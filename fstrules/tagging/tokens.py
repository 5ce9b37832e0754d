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

_URL = r"""
    (?:[a-zA-Z]{2,10}://|www\.) (?:\(\S*?\)|[^\s<>"“”„«»()])* (?:[\w/=\#]|\([^\s()]*\))
"""
_URL_WITHOUT_SCHEME = r"(?:\w[\w-]*\.)+ [a-z]{2,3} / [\w/.?=&%-]* [\w/]"
_E_MAIL = r"\w[\w.+-]{0,63} @ \w[\w-]* (?:\.\w[\w-]*)+"
_EMOTICON = r"""
      (?<!\w) :[a-z]{3,12}:                                      # :lol:
    | (?: (?<![\d]) [:;=] ['-]? (?:\)+|\(+|D+|[PpSsOo/\\|*@])    # :-) ;D
        | (?<!\w) (?: </?3 | \^_*\^ | [-oO>]_+[-oO<] | -\.- )
      ) (?![\w/])
"""
_EMOJI = r"(?:[\p{Extended_Pictographic}\p{Regional_Indicator}]|[\d\#*]\ufe0f?\u20e3)[^\p{L}\d]*"
_SYMBOL = regex.compile(
    "|".join([_URL, _URL_WITHOUT_SCHEME, _E_MAIL, _EMOTICON, _EMOJI]), regex.VERBOSE
)
# The commonest last parts of domains and file names. After any other, a space was left out.
_DOMAINS_AND_EXTENSIONS = """
    com org net edu gov mil int info biz io ai app dev tv fm eu ee fi se no dk is lv lt ru ua by pl
    de at ch nl be fr es pt it gr cz sk hu ro bg hr si rs uk ie us ca au nz jp cn kr in br mx za tr
    il txt pdf doc docx xls xlsx csv tsv htm html xml json php js css py exe zip rar gz jpg jpeg png
    gif svg avi mov wav
"""
_LAST_PART = f"(?:{'|'.join(_DOMAINS_AND_EXTENSIONS.split())})"
_DOTTED_NAME = regex.compile(rf"(?:\w[\w-]*\.)+{_LAST_PART}")

# Tokens that hold word boundaries. Each is tried where a token starts.
_WHOLE = regex.compile(
    f"{_URL} | {_E_MAIL} | {_EMOTICON} | {_URL_WITHOUT_SCHEME}"
    r"""
    | (?<!\w) [@\#] \p{L}\w*                                     # @name, #topic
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
    r"(?<=\p{L})[.:](?=\p{Lu}\p{Ll})|:(?=[DPS]+\b|[a-z]{3,}:)"
    rf"|(?<=\p{{L}}{{3}})\.(?!{_LAST_PART}\b)(?=\p{{Ll}}{{2,}}+(?!\d|\.\w))"
)
_NUMBER = regex.compile(r"\d+(?:[-–.,]\d+)*")
_WORD_START = regex.compile(r"\w|[%§](?=[-:]?\p{Ll})")


def is_plain_word(run: str) -> bool:
    """Whether a run is one token at a glance. From Thai on, scripts may do without spaces."""
    return run.isalpha() and run < "\u0e00"


def is_symbol(token: str) -> bool:
    """An address, an emoticon or an emoji, which no language inflects."""
    return not token.isalpha() and _SYMBOL.fullmatch(token) is not None


def is_dotted_name(token: str) -> bool:
    """A domain or a file name, which is its own lemma too."""
    return "." in token and _DOTTED_NAME.fullmatch(token) is not None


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
