"""What a reader decided by itself, said aloud so that nothing is skipped or guessed in silence."""

import os
from functools import lru_cache

from fstrules.formats.errors import FstrulesError


def notice(
    message: str, path: str | os.PathLike[str] | None = None, line: int | None = None
) -> None:
    """Log one line, which goes to standard error unless the program has set up logging."""
    _log_once(str(FstrulesError(f"note: {message}", path, line)))


def warning(
    message: str, path: str | os.PathLike[str] | None = None, line: int | None = None
) -> None:
    """As `notice`, for what is probably a mistake."""
    _log_once(str(FstrulesError(f"warning: {message}", path, line)))


@lru_cache(maxsize=256)  # A file is often opened twice: to tell its kind, and to read it.
def _log_once(text: str) -> None:
    import logging

    logging.getLogger("fstrules").warning("fstrules: %s", text)
