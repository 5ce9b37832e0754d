"""Compiled grammar folders, kept under a key of their content.

A folder goes in, and its open archive comes out. The first `fstrules analyze -g my-grammar` writes
`~/.cache/fstrules/KEY.far`; later ones only hash the folder's files to find KEY again. The
compiler is imported when an archive is missing, so that lookup starts without it. A wheel brings
the archives of the built-in grammars with it, and these never enter the cache.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from hashlib import blake2b
from pathlib import Path

from fstrules.api.grammar_key import KEY_BYTES, SHIPPED, files_key, grammar_key
from fstrules.formats.errors import FstrulesError
from fstrules.lookup.archive import Archive

PACKAGE = Path(__file__).parent.parent
# Enough to go back and forth between a few grammars and their latest edits.
KEPT_ARCHIVES = 20
# A change to the code in these makes the cached archives stale.
_COMPILING_PACKAGES = ("api", "compiler", "formats", "grammar")


def cache_folder() -> Path:
    if chosen := os.environ.get("FSTRULES_CACHE"):
        return Path(chosen)
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(home, "fstrules")


def open_compiled(grammar: Path) -> Archive:
    """The archive of a grammar folder. One that is missing or damaged is compiled."""
    grammar = grammar.absolute()
    key, build = grammar_key(grammar), partial(_compile, grammar)
    with suppress(OSError, FstrulesError):
        return Archive(PACKAGE / SHIPPED / f"{key}.far", rebuild=build)
    return _open(_with_code(key), build)


def open_copy(copy: Path) -> Archive:
    """An archive that has been through OpenFst's tools, laid out again for lookup."""
    key = _with_code(files_key([os.fspath(copy)]))
    return _open(key, lambda: _restore(copy, key))


def _open(key: str, build: Callable[[], Path]) -> Archive:
    """`build` writes the archive of this key, and returns its path."""
    for find_folder in (cache_folder, _spare_folder):
        with suppress(OSError, FstrulesError):
            return Archive(find_folder() / f"{key}.far", rebuild=build)
    return Archive(build())


def _with_code(key: str) -> str:
    """A key that also changes with the code that compiles."""
    return blake2b(repr([key, _code_stamps()]).encode(), digest_size=KEY_BYTES).hexdigest()


def _code_stamps() -> list[tuple[str, int, int]]:
    """Size and time stand for the code's content, which would be slow to read at every start."""
    stamps, folders = [], [os.fspath(PACKAGE / name) for name in _COMPILING_PACKAGES]
    while folders:
        for entry in os.scandir(folders.pop()):
            if entry.name.endswith((".py", ".pyx")):
                stamps.append((entry.name, entry.stat().st_size, entry.stat().st_mtime_ns))
            elif entry.name.isalpha() and entry.is_dir():  # not __pycache__
                folders.append(entry.path)
    return sorted(stamps)


def _compile(grammar: Path) -> Path:
    from fstrules.api.collector import collector_paused
    from fstrules.formats.progress import working

    key = _with_code(grammar_key(grammar))
    path = _writable_place(f"{key}.far")
    with working(f"Compiling {grammar.name} for its first use"), collector_paused():
        from fstrules.api import compilers

        compilers.compile_folder(grammar, path)
    if _with_code(grammar_key(grammar)) != key:
        # Edited meanwhile: the archive may not be that of the text that its name stands for.
        path.unlink(missing_ok=True)
        return _compile(grammar)
    _prune(path)
    return path


def _restore(copy: Path, key: str) -> Path:
    from fstrules.compiler.archive import write_archive
    from fstrules.compiler.unpack import read_compiled

    path = _writable_place(f"{key}.far")
    write_archive(read_compiled(copy), path)
    _prune(path)
    return path


def _writable_place(name: str) -> Path:
    import tempfile

    for find_folder in (cache_folder, _spare_folder):
        with suppress(OSError):
            folder = find_folder()
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
                probe.write(b"room")
            if not (folder / name).is_dir():
                return folder / name
    raise FstrulesError("cannot write to the cache; set FSTRULES_CACHE to a folder", cache_folder())


def _spare_folder() -> Path:
    """A private folder for when the cache is read-only."""
    import tempfile

    if not hasattr(os, "getuid"):
        # On Windows, each user has a temporary folder of their own.
        return Path(tempfile.gettempdir(), "fstrules")
    folder = Path(tempfile.gettempdir(), f"fstrules-{os.getuid()}")
    with suppress(FileNotFoundError):
        status = folder.lstat()
        if status.st_uid != os.getuid() or status.st_mode & 0o022:
            raise PermissionError(f"{folder} is not private")
    return folder


def _prune(newest: Path) -> None:
    """Every edit of a grammar leaves an archive behind; keep those that were last in use."""
    with suppress(OSError):
        others = set(newest.parent.glob("[0-9a-f]" * 2 * KEY_BYTES + ".far")) - {newest}
        for path in sorted(others, key=lambda path: -path.stat().st_atime)[KEPT_ARCHIVES - 1 :]:
            path.unlink()
