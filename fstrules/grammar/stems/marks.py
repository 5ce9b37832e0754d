"""Where the marks stand that spelling rules see: > before an ending and < after a prefix.

Tables of endings never see marks. They choose an edit for the plain word, and the edit is then
made in the marked word: `i -> eid` takes `vood>i` to `vood>eid`.
"""

import re

from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.stems.endings import Affix
from fstrules.grammar.stems.patterns import Edit

_MARKS = ENDING_MARK + PREFIX_MARK
_LETTER_AND_ITS_MARKS = re.compile(f"[^{_MARKS}][{_MARKS}]*")
_REPEATED_MARK = re.compile(f"([{_MARKS}])\\1+")


def written_affix(affix: Affix, with_mark: bool) -> str:
    """The plain letters of an affix. An empty affix has no mark."""
    if not (affix.text and with_mark):
        return affix.text
    return affix.text + PREFIX_MARK if affix.is_prefix else ENDING_MARK + affix.text


def marked_target(edit: Edit, is_prefix: bool) -> str:
    """What an edit writes, in the direction of its table. Letters at the edge are an affix."""
    is_affix = edit.target and not edit.offset
    mark = PREFIX_MARK if is_prefix else ENDING_MARK
    return mark + edit.target if is_affix else edit.target


def edited(marked: str, edit: Edit, is_prefix: bool) -> str:
    """A marked word after a table's edit.

    A mark belongs to the letter before it, and goes if that letter is replaced. A prefix table
    reads backwards, so there a mark belongs to the letter after it.
    """
    direction = -1 if is_prefix else 1
    text = marked[::direction]
    opening = text[: len(text) - len(text.lstrip(_MARKS))]
    letters = _LETTER_AND_ITS_MARKS.findall(text)
    end = len(letters) - edit.offset
    letters[end - len(edit.source) : end] = marked_target(edit, is_prefix)
    return "".join([opening, *letters])[::direction]


def with_single_marks(marked: str) -> str:
    """Where a table has replaced a whole ending, two marks meet; they count as one."""
    return _REPEATED_MARK.sub(r"\1", marked)
