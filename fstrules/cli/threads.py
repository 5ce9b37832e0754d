"""Work on a stream in several threads, with the results in order."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from queue import Queue
from typing import TypeVar

Item = TypeVar("Item")
Done = TypeVar("Done")

# Enough items in waiting to keep each thread busy, and few enough to keep memory flat.
AHEAD_PER_JOB = 4


def in_order(
    work: Callable[[Item], Done], items: Iterable[Item], jobs: int
) -> Generator[tuple[Item, Done]]:
    """Unlike `Executor.map`, it reads only a little ahead, and yields while `items` is waiting."""
    pool = ThreadPoolExecutor(jobs)
    # The reading thread ends the queue with its error, or with None.
    pending: Queue[tuple[Item, Future[Done]] | Exception | None] = Queue(AHEAD_PER_JOB * jobs)

    def read() -> None:
        try:
            for item in items:
                pending.put((item, pool.submit(work, item)))
            pending.put(None)
        except Exception as error:
            pending.put(error)

    threading.Thread(target=read, daemon=True).start()
    try:
        while (entry := pending.get()) is not None:
            if isinstance(entry, Exception):
                raise entry
            item, future = entry
            yield item, future.result()
    finally:
        pool.shutdown(cancel_futures=True)
