"""Writing that leaves the old output whole until the new one is."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from fstrules.formats.text import StrPath


@contextmanager
def atomic_file(path: StrPath) -> Iterator[Path]:
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(6).hex()}.{path.name}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: StrPath, text: str) -> None:
    with atomic_file(path) as draft:
        draft.write_bytes(text.encode())


def write_folder(path: StrPath, files: Mapping[str, str], remove: Iterable[str] = ()) -> None:
    for name, text in files.items():
        write_text(Path(path, name), text)
    for name in remove:
        Path(path, name).unlink(missing_ok=True)
