"""From a grammar's name or path to an archive, through the user's cache."""

from __future__ import annotations

import os
from pathlib import Path

from fstrules.api import cache
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.far import Copied
from fstrules.formats.suffixes import MANIFEST
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology


def load(grammar: str | os.PathLike[str] = "et") -> Morphology:
    """The analyser and generator of a built-in grammar, a grammar folder or a .far archive."""
    return Morphology(open_archive(grammar))


def archive_path(grammar: str | os.PathLike[str]) -> Path:
    """For those who read a whole archive: the user's own file, or a folder's in the cache."""
    path = locate(grammar)
    if not path.is_dir():
        return path
    archive = cache.open_compiled(path)
    # This compiles the folder again if any block of its archive is damaged.
    archive.verify()
    return Path(archive.path)


def open_archive(grammar: str | os.PathLike[str]) -> Archive:
    path = locate(grammar)
    if path.is_dir():
        return cache.open_compiled(path)
    try:
        return Archive(path)
    except Copied:
        return cache.open_copy(path)


def locate(name: str | os.PathLike[str]) -> Path:
    """The folder or archive that a user means. A built-in name wins; `./et` is a path."""
    known = built_in_grammars()
    if isinstance(name, str) and name in known:
        return known[name]
    path = Path(name)
    if os.fspath(name) and path.exists():
        if path.is_dir() and not (path / MANIFEST).is_file():
            raise FstrulesError(f"not a grammar folder: it has no {MANIFEST}", path)
        return path
    nearby = [*path.parent.glob("*.far"), *(p.parent for p in path.parent.glob(f"*/{MANIFEST}"))]
    close = suggestion(path.name, [*known, *(near.name for near in nearby)])
    cause = f"no such grammar folder, archive or built-in grammar ({', '.join(known)})"
    raise FstrulesError(cause + close, name)


def built_in_grammars() -> dict[str, Path]:
    """They lie inside the package in a wheel, and beside it in a checkout."""
    installed = cache.PACKAGE / "grammars"
    home = installed if installed.is_dir() else cache.PACKAGE.parent / "grammars"
    folders = sorted(home.iterdir()) if home.is_dir() else []
    return {folder.name: folder for folder in folders if (folder / MANIFEST).is_file()}
