"""The grammar folder: text files under a manifest."""

import hashlib
import json
import os
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fstrules.formats.atomic import write_folder
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.text import read_text
from fstrules.grammar.notation import Line, read_lines
from fstrules.grammar.sounds import SOUNDS_FILE, Sounds, read_sounds

FORMAT = 1
MANIFEST = "grammar.toml"
METHODS = ["stems", "templates", "memory"]
SUFFIXES = (".txt", ".tsv", ".toml")
MAX_FILE_BYTES = 200_000_000


@dataclass(frozen=True)
class Grammar:
    """The text of a grammar's files by name, and the folder that messages should name."""

    files: Mapping[str, str]
    folder: str = ""

    @classmethod
    def create(cls, method: str, files: Mapping[str, str], **settings: Any) -> "Grammar":
        """A learned grammar. Its manifest lets `save` tell learned text from a user's edits."""
        settings = {"format": FORMAT, "method": method, **settings}
        lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
        lines += ["", "# The files as learned; `fstrules learn` replaces only these.", "[learned]"]
        lines += [f'"{name}" = "{_digest(text)}"' for name, text in sorted(files.items())]
        return cls({**files, MANIFEST: "\n".join(lines) + "\n"})

    @classmethod
    def read(cls, folder: Path, encoding: str | None = None) -> "Grammar":
        if not (folder / MANIFEST).is_file():
            raise FstrulesError(f"not a grammar folder: it has no {MANIFEST}", folder)
        files = {}
        for path in sorted(folder.iterdir()):
            if path.suffix in SUFFIXES and path.is_file() and not path.name.startswith("."):
                if path.stat().st_size > MAX_FILE_BYTES:
                    raise FstrulesError(f"over the limit of {MAX_FILE_BYTES:,} bytes", path)
                files[path.name] = read_text(path, encoding=encoding)
        return cls(files, os.fspath(folder))

    @cached_property
    def settings(self) -> dict[str, Any]:
        path = self.path_of(MANIFEST)
        try:
            settings = tomllib.loads(self.files[MANIFEST])
        except tomllib.TOMLDecodeError as error:
            cause, _, line = str(error).partition(" (at line ")
            raise FstrulesError(cause, path, int(line.split(",")[0]) if line else None) from None
        version, method = settings.get("format"), settings.setdefault("method", "stems")
        if not isinstance(version, int) or version < 1:
            raise FstrulesError(f"the line 'format = {FORMAT}' is missing", path, 1)
        if version > FORMAT:
            cause = f"grammar format version {version} is newer than this fstrules reads ({FORMAT})"
            raise FstrulesError(f"{cause}; upgrade fstrules", path)
        if method not in METHODS:
            raise FstrulesError(f"unknown method {method}{suggestion(str(method), METHODS)}", path)
        return settings

    @property
    def method(self) -> str:
        return str(self.settings["method"])

    def path_of(self, name: str) -> str:
        return os.fspath(Path(self.folder, name))

    def lines(self, name: str) -> Iterator[Line]:
        """The lines of a file in rule notation; a file that is not there has none."""
        return read_lines(self.files.get(name, ""), self.path_of(name))

    def sounds(self) -> Sounds:
        return read_sounds(self.files.get(SOUNDS_FILE, ""), self.path_of(SOUNDS_FILE))

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the folder. Files that a user wrote or edited are replaced only with `force`."""
        folder = Path(folder)
        learned = _learned_digests(folder)
        stale = []
        for name in sorted({*self.files, *learned}):
            path = folder / name
            if not path.exists() or (name == MANIFEST and learned):
                continue
            digest = _digest(path.read_bytes().decode(errors="replace"))
            if name not in self.files:
                if digest == learned[name]:
                    stale.append(name)
            elif digest not in (learned.get(name), _digest(self.files[name])) and not force:
                cause = "has edits that learning would overwrite; use another folder, or --force"
                raise FstrulesError(cause, path)
        write_folder(folder, self.files, remove=stale)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _learned_digests(folder: Path) -> dict[str, str]:
    if not (folder / MANIFEST).is_file():
        return {}
    manifest = Grammar({MANIFEST: read_text(folder / MANIFEST)}, os.fspath(folder))
    learned = manifest.settings.get("learned")
    if not isinstance(learned, dict):
        return {}
    return {name: digest for name, digest in learned.items() if Path(name).name == name}
