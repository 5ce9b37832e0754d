"""Progress bars, on standard error and only if that is a terminal."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

TICK_SECONDS = 0.1
_TRACK, _RUNNER = 20, "███"


@contextmanager
def working(description: str) -> Iterator[None]:
    """A moving bar and the time so far, for work of unknown length. It vanishes at the end."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return

    from tqdm import tqdm

    done = threading.Event()
    with tqdm(desc=description, bar_format="{desc} {elapsed}", leave=False) as bar:

        def tick() -> None:
            place = 0
            while not done.is_set():
                track = (" " * abs(place % (2 * _TRACK) - _TRACK) + _RUNNER).ljust(_TRACK + 3)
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
