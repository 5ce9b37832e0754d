"""Compiled grammar folders, kept under a key of their content.

A folder goes in, and its open archive comes out. The first `fstrules analyze -g my-grammar` writes
`~/.cache/fstrules/KEY.far`; later ones only hash the folder's files to find KEY again. The
compiler is imported when an archive is missing, so that lookup starts without it.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.suffixes import GRAMMAR_SUFFIXES
from fstrules.lookup.archive import Archive
from fstrules.version import __version__

PACKAGE = Path(__file__).parent.parent
# Enough to go back and forth between a few grammars and their latest edits.
KEPT_ARCHIVES = 20
# At 128 bits, two grammars never share a key by chance.
KEY_BYTES = 16
# Files are hashed block by block, so that a large one takes no more memory than this.
_BLOCK_BYTES = 1 << 18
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
    return _open(_digest(_grammar_files(grammar)), lambda: _compile(grammar))


def open_copy(copy: Path) -> Archive:
    """An archive that has been through OpenFst's tools, laid out again for lookup."""
    key = _digest([os.fspath(copy)])
    return _open(key, lambda: _restore(copy, key))


def _open(key: str, build: Callable[[], Path]) -> Archive:
    """`build` writes the archive of this key, and returns its path."""
    for find_folder in (cache_folder, _spare_folder):
        with suppress(OSError, FstrulesError):
            return Archive(find_folder() / f"{key}.far", rebuild=build)
    return Archive(build())


def _grammar_files(grammar: Path) -> list[str]:
    return sorted(
        entry.path
        for entry in os.scandir(grammar)
        if entry.name.endswith(GRAMMAR_SUFFIXES) and entry.name[0] != "." and entry.is_file()
    )


def _digest(paths: list[str]) -> str:
    """Changes with the files' names and content, and with the code that compiles them."""
    digest = blake2b(repr([__version__, _code_stamps()]).encode(), digest_size=KEY_BYTES)
    for path in paths:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            digest.update(b"\0%b\0" % os.fsencode(path.rpartition(os.sep)[2]))
            while block := file.read(_BLOCK_BYTES):
                digest.update(block)
    return digest.hexdigest()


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

    key = _digest(_grammar_files(grammar))
    path = _writable_place(f"{key}.far")
    with working(f"Compiling {grammar.name} for its first use"), collector_paused():
        from fstrules.api import compilers

        compilers.compile_folder(grammar, path)
    if _digest(_grammar_files(grammar)) != key:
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
