"""Cut running text into sentences of tokens, as it arrives.

In: text, in pieces of any size. Out: each sentence once its end is certain, with the white space
after each token. In `Ta tuli 12. mail. Siis sadas.` the first full stop stays with its number,
since a small letter follows; the second is a token, and ends a sentence.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from fstrules.formats.errors import suggestion
from fstrules.grammar.notation import read_lines
from fstrules.lookup.query import INVISIBLE, visible
from fstrules.tagging.tokens import is_plain_word, split_tokens

TOKENS_FILE = "tokens.txt"
# In the order of the fields of `Abbreviations`.
_SECTIONS = ["abbreviations", "final abbreviations", "units"]

# These three keep memory flat whatever the input. A longer run of letters is cut into several.
MAX_TOKEN_LETTERS = 1000
# A sentence ends here if nothing has ended it before.
MAX_SENTENCE_TOKENS = 500
# Further pieces of white space after so much are dropped.
MAX_GAP_LETTERS = 1_000_000
# A word this long is no abbreviation, so its full stop ends a sentence even before a small letter.
_LONG_WORD = 6

# Invisible characters that stand alone count as white space.
_GAP = rf"(?:\s+|(?<!\S){INVISIBLE}+(?!\S))*"
_LEADING_GAP = re.compile(_GAP)
_INVISIBLE_END = re.compile(rf"{INVISIBLE}+\Z")
_RUN_AND_GAP = re.compile(rf"(\S{{1,{MAX_TOKEN_LETTERS}}})({_GAP})")
_EMPTY_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\r\n]*[\r\n]|[\f\u2029]")
_LINE_END = re.compile(r"[\r\n\u2028]")
_TERMINATORS = ".!?…。！？؟।॥።"
_CLOSERS = frozenset("\"'”“’»«)]}」』）") | {"''"}
_OPENERS = frozenset("\"'„“‘«»([{-–—")
_EMOTICON = re.compile(r"[:;=]['-]?[()DPpSsOo/]+|[\u2600-\u27bf\U0001f300-\U0001faff].*")
_ORDINAL = re.compile(r"\d+(?:\.?[-–.]\d+)*|[IVXLC]{2,}")
_LIST_ITEM = re.compile(r"[0-9]{1,2}|[a-z]")
_DOTTED = re.compile(r"(?:[^\W\d]{1,2}\.)+[^\W\d]")
_THOUSANDS = re.compile(r"[0-9]{1,3}(?:\s[0-9]{3})*")
_NEXT_THOUSAND = re.compile(r"[0-9]{3}(?![0-9])(?:[,.][0-9]+)?(?:-?[^\W\d]+)?")
_NARROW_SPACES = (" ", "\xa0", "\u202f", "\u205f", *map(chr, range(0x2000, 0x200B)))

# Runs such as `et,` come again and again, so the short ones are remembered.
_SHORT_RUN = 30
_split_short_run = lru_cache(maxsize=1 << 15)(split_tokens)


class Sentence(NamedTuple):
    forms: list[str]
    # The white space after each form.
    gaps: list[str]
    # White space that no earlier token has taken, as at the start of the text.
    gap_before: str = ""
    # If it was read from CoNLL-U, its lines; those of words are cut into their cells.
    lines: list[str | list[str]] | None = None


class Abbreviations(NamedTuple):
    """Words that keep their full stop, without it. One in small letters may be capitalised."""

    # These never end a sentence.
    inner: frozenset[str] = frozenset()
    final: frozenset[str] = frozenset()
    # These are cut from a number that they are written on to, as in `15km`.
    units: frozenset[str] = frozenset()


def read_abbreviations(text: str) -> Abbreviations:
    sections: dict[str, set[str]] = {name: set() for name in _SECTIONS}
    for line in read_lines(text, TOKENS_FILE):
        name = " ".join(line.header)
        if name not in sections:
            cause = f"unknown section [{name}]{suggestion(name, _SECTIONS)}"
            raise line.header_place.error(cause)
        sections[name].update(field.removesuffix(".") for field in line.fields)
    return Abbreviations(*map(frozenset, sections.values()))


def split_sentences(
    pieces: Iterable[str], abbreviations: Abbreviations
) -> Iterator[list[Sentence]]:
    """For each piece of a text, the sentences that it completes."""
    rest = ""
    for piece in pieces:
        if piece.isspace() and len(rest) - len(rest.rstrip()) > MAX_GAP_LETTERS:
            continue
        sentences, rest = _Splitter(rest + piece, abbreviations, more_may_come=True).split()
        yield sentences
    sentences, _ = _Splitter(rest, abbreviations, more_may_come=False).split()
    yield sentences


class _Undecided(Exception):
    """The decision hangs on text that has not arrived."""


class _Splitter:
    def __init__(self, text: str, abbreviations: Abbreviations, more_may_come: bool) -> None:
        self._abbreviations, self._more_may_come = abbreviations, more_may_come
        # Invisible characters at the end may be a gap, or the start of a word.
        held = _INVISIBLE_END.search(text[-MAX_TOKEN_LETTERS:]) if more_may_come else None
        self._unfinished = held[0] if held else ""
        text = text.removesuffix(self._unfinished)
        leading = _LEADING_GAP.match(text)
        self._gap_before = leading[0] if leading else ""
        runs = _RUN_AND_GAP.findall(text, len(self._gap_before))
        if more_may_come and runs and not runs[-1][1]:
            self._unfinished = runs.pop()[0] + self._unfinished
        self._forms: list[str] = []
        self._gaps: list[str] = []
        for run, gap in runs:
            if is_plain_word(run):
                self._forms.append(run)
            else:
                split = _split_short_run if len(run) <= _SHORT_RUN else split_tokens
                tokens = split(run, abbreviations.units)
                self._forms += tokens
                self._gaps += [""] * (len(tokens) - 1)
            self._gaps.append(gap)

    def split(self) -> tuple[list[Sentence], str]:
        """The sentences that are complete, and the text after them."""
        sentences, start = [], 0
        try:
            while start < len(self._forms):
                sentence, start = self._sentence(start)
                sentences.append(sentence)
                self._gap_before = ""
        except _Undecided:
            pass
        rest = map(str.__add__, self._forms[start:], self._gaps[start:])
        return sentences, "".join([self._gap_before, *rest, self._unfinished])

    def _sentence(self, place: int) -> tuple[Sentence, int]:
        """The sentence that starts at a place, and where the next one starts."""
        forms: list[str] = []
        gaps: list[str] = []
        # Whether the tokens since the last word include one that can end a sentence.
        closing = False
        while True:
            form, gap = self._form(place), self._gaps[place]
            if gap == " " and form.isalpha():
                forms.append(form)
                gaps.append(gap)
                closing = False
            elif forms and self._joins(forms, gaps[-1], place):
                forms[-1] += gaps[-1] + form
                gaps[-1] = gap
            else:
                forms.append(form)
                gaps.append(gap)
                closing = form[0] in _TERMINATORS or (closing and _trails(form))
            place += 1
            if (
                (closing and self._ends_before(place, forms, gap))
                or (gap != " " and _EMPTY_LINE.search(gap))
                or (place == len(self._forms) and not self._more_may_come)
                or len(forms) == MAX_SENTENCE_TOKENS
            ):
                return Sentence(forms, gaps, self._gap_before), place

    def _form(self, place: int) -> str:
        """The token at a place; an empty one after the end of the text."""
        if place < len(self._forms):
            return self._forms[place]
        if self._more_may_come:
            raise _Undecided
        return ""

    def _joins(self, forms: list[str], gap: str, place: int) -> bool:
        """Whether the token at a place is the rest of the one before: `20 000`, `12.`, `prof.`"""
        form, before = self._forms[place], forms[-1]
        if gap:
            return bool(
                gap in _NARROW_SPACES
                and _NEXT_THOUSAND.fullmatch(form)
                and _THOUSANDS.fullmatch(before)
                and len(before) < MAX_TOKEN_LETTERS
            )
        if form == ")" and _LIST_ITEM.fullmatch(before):
            return forms.count("(") <= forms.count(")")
        if form != "." or _EMPTY_LINE.search(self._gaps[place]):
            return False
        before = visible(before)
        spellings = {before, before[0].lower() + before[1:]}
        if spellings & self._abbreviations.inner or (len(before) == 1 and before.isupper()):
            return bool(self._form(place + 1))
        if _ORDINAL.fullmatch(before):
            # The number of an item in a list, or a day before the number of its month.
            if len(forms) == 1 or (len(before) <= 2 and self._form(place + 1).isdigit()):
                return bool(self._form(place + 1))
        elif not (spellings & self._abbreviations.final or _DOTTED.fullmatch(before)):
            return False
        return not self._opens_sentence(place + 1, digits_can_open=before.isdigit())

    def _ends_before(self, place: int, forms: list[str], gap: str) -> bool:
        if _LINE_END.search(gap):
            return True
        following = self._form(place)
        if following[:1] in _TERMINATORS or (_trails(following) and not gap):
            return not following
        if _EMOTICON.fullmatch(following):
            return False
        after_word = forms[-1] == "." and len(forms) > 1 and forms[-2].isalpha()
        if gap and after_word and len(forms[-2]) >= _LONG_WORD and following.isalpha():
            return True
        return self._opens_sentence(place, digits_can_open=bool(gap))

    def _opens_sentence(self, place: int, digits_can_open: bool) -> bool:
        """Whether a sentence can start here, or the text ends."""
        form = self._form(place)
        if (form in _OPENERS and self._gaps[place - 1]) or (form in _CLOSERS and self._gaps[place]):
            place += 1
        first = self._form(place)[:1]
        if first.isdigit():
            return digits_can_open
        return not first or first in "@#" or (first.isalpha() and not first.islower())


def _trails(form: str) -> bool:
    """Whether a token after a full stop still belongs to its sentence."""
    return form in _CLOSERS or _EMOTICON.fullmatch(form) is not None
