"""The one error that users are meant to see."""

from __future__ import annotations

import os

NEEDS_PYNINI = (
    "compiling needs pynini: `pip install pynini` on Linux x86-64, "
    "elsewhere `conda install -c conda-forge pynini`"
)
# Enough of a cell to find it by, while the message stays on one line.
_QUOTED_LENGTH = 60


class FstrulesError(Exception):
    """Bad input or a bad file. The message is one line: `file:line: cause`."""

    def __init__(
        self, cause: str, path: str | os.PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = None if path is None else os.fspath(path)
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line) if part)
        return f"{place}: {self.cause}" if place else self.cause


def quoted(text: str) -> str:
    """A user's text as a message shows it: its start, in quotes, with blanks made visible."""
    return repr(text[:_QUOTED_LENGTH])


def suggestion(typed: str, known: list[str]) -> str:
    """The tail of a message that offers the closest known name, or nothing."""
    import difflib

    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(typed.lower(), by_lower_case, n=1, cutoff=0.5)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""
