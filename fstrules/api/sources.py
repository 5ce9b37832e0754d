"""Find the text of a grammar, wherever the user points."""

import os
from collections.abc import Iterable
from pathlib import Path

from fstrules.api.loading import locate, open_archive
from fstrules.formats.errors import FstrulesError
from fstrules.formats.suffixes import MANIFEST
from fstrules.formats.text import StrPath, read_text
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds


def as_paths(given: StrPath | Iterable[StrPath]) -> list[Path]:
    """The public functions take one path or several."""
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def read_grammar(name: StrPath, encoding: str | None = None) -> Grammar:
    """The grammar behind a built-in name, a folder or an archive."""
    path = locate(name)
    if path.is_dir():
        return Grammar.read(path, encoding)

    sources = open_archive(path).sources()
    if MANIFEST not in sources:
        raise FstrulesError("this archive was not compiled from a grammar, and has no rules", path)
    return Grammar(sources, os.fspath(path))


def read_seed(name: StrPath, encoding: str | None = None) -> Grammar:
    """What `--sounds` names: a grammar to take after, or one file of sound classes."""
    path = Path(name)
    if path.is_file() and path.suffix != ".far":
        text = read_text(path, encoding=encoding)
        read_sounds(text, os.fspath(path))
        return Grammar.create("stems", {SOUNDS_FILE: text})
    return read_grammar(name, encoding)
