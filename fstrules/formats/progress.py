"""Signs of life on standard error: a bar in a terminal, and one line in a log."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# Often enough for the bar to move smoothly.
TICK_SECONDS = 0.1
# Work that ends sooner leaves no line in a log, so that quick commands stay quiet in scripts.
QUIET_SECONDS = 3.0
# The runner moves to and fro on a track of this many characters.
_TRACK = 20
_RUNNER = "███"

# The step that the work has come to, for the bar to show.
_step = ""


def step(name: str) -> None:
    """Name the part of the work that starts now."""
    global _step
    _step = name


@contextmanager
def working(description: str) -> Iterator[None]:
    """Show that work of unknown length goes on."""
    if sys.stderr is None:
        yield
        return
    with _bar(description) if sys.stderr.isatty() else _line_if_long(description):
        yield


@contextmanager
def _line_if_long(description: str) -> Iterator[None]:
    def say() -> None:
        with suppress(OSError, ValueError):  # A closed log is no reason to stop the work.
            sys.stderr.write(f"fstrules: {description[:1].lower()}{description[1:]}...\n")
            sys.stderr.flush()

    timer = threading.Timer(QUIET_SECONDS, say)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


@contextmanager
def _bar(description: str) -> Iterator[None]:
    """A moving bar and the time so far. It vanishes at the end."""
    from tqdm import tqdm

    done = threading.Event()
    step("")
    with tqdm(desc=description, bar_format="{desc} {elapsed}{postfix}", leave=False) as bar:

        def tick() -> None:
            place = 0
            while not done.is_set():
                track = (" " * abs(place % (2 * _TRACK) - _TRACK) + _RUNNER).ljust(_TRACK + 3)
                bar.set_postfix_str(_step, refresh=False)
                bar.set_description_str(f"{description} |{track}|")
                place += 1
                done.wait(TICK_SECONDS)

        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield
        finally:
            done.set()
            ticker.join()
