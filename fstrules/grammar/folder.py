"""The grammar folder: text files under a manifest."""

import hashlib
import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fstrules.formats.atomic import write_folder
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.suffixes import GRAMMAR_SUFFIXES, MANIFEST
from fstrules.formats.text import read_text
from fstrules.grammar.notation import FORMAT, Line, read_lines
from fstrules.grammar.sounds import SOUNDS_FILE, Sounds, read_sounds

# The stems and memory methods both keep their rules under this name.
RULES_FILE = "rules.txt"
# The user's rules for the stems method. `learn` reads them, and never writes them.
OWN_RULES_FILE = "own-rules.txt"
METHODS = ["stems", "templates", "memory"]
# Far above any learned file, so that a corpus left in the folder is refused and not read.
MAX_FILE_BYTES = 200_000_000

_LEARNED = "\n# The files as learned; `fstrules learn` replaces only these.\n[learned]\n"
_OWN_DIGEST = re.compile(f'^"{re.escape(MANIFEST)}" = "[0-9a-f]*"\n', re.MULTILINE)


@dataclass(frozen=True)
class Grammar:
    """The text of a grammar's files by name, and the folder that messages should name."""

    files: Mapping[str, str]
    folder: str = ""

    @classmethod
    def create(cls, method: str, files: Mapping[str, str], **settings: Any) -> "Grammar":
        """A learned grammar. Its manifest lets `save` tell learned text from a user's edits."""
        settings = {"format": FORMAT, "method": method, **settings}
        head = "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
        return cls({**files, MANIFEST: _manifest(head, files)})

    @classmethod
    def read(cls, folder: Path, encoding: str | None = None) -> "Grammar":
        if not (folder / MANIFEST).is_file():
            raise FstrulesError(f"not a grammar folder: it has no {MANIFEST}", folder)
        files = {}
        for path in sorted(folder.iterdir()):
            if path.suffix in GRAMMAR_SUFFIXES and path.is_file() and not path.name.startswith("."):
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

    @property
    def version(self) -> int:
        return int(self.settings["format"]) if MANIFEST in self.files else FORMAT

    def path_of(self, name: str) -> str:
        return os.fspath(Path(self.folder, name))

    def lines(self, name: str) -> Iterator[Line]:
        """The lines of a file in rule notation; a file that is not there has none."""
        return read_lines(self.files.get(name, ""), self.path_of(name), self.version)

    def sounds(self) -> Sounds:
        return read_sounds(self.files.get(SOUNDS_FILE, ""), self.path_of(SOUNDS_FILE), self.version)

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the folder. Files that a user wrote or edited are replaced only with `force`.

        An own-rules.txt that the folder has is never replaced.
        """
        folder, files = Path(folder), dict(self.files)
        learned = _learned_digests(folder)
        if (folder / OWN_RULES_FILE).exists():
            files.pop(OWN_RULES_FILE, None)
        present = {
            name: (folder / name).read_bytes().decode(errors="replace")
            for name in sorted({*files, *learned})
            if (folder / name).exists()
        }
        edited = [name for name, text in present.items() if _digest(text) != learned.get(name)]
        for name in edited:
            if present[name] != files.get(name) and not force:
                cause = "has edits that learning would overwrite; use another folder, or --force"
                raise FstrulesError(cause, folder / name)
        if not self.folder and _LEARNED in files[MANIFEST]:
            # A user's file that the learner only copied, as with --sounds, stays the user's.
            theirs = {MANIFEST, *(name for name in edited if present[name] == files.get(name))}
            ours = {name: text for name, text in files.items() if name not in theirs}
            files[MANIFEST] = _manifest(files[MANIFEST].partition(_LEARNED)[0], ours)
        write_folder(folder, files, remove=[name for name in present if name not in files])


def _manifest(head: str, learned: Mapping[str, str]) -> str:
    """The settings, a digest of each learned file, and last that of the manifest so far."""
    lines = [
        f'"{name}" = "{_digest(text)}"\n'
        for name, text in sorted(learned.items())
        if name != OWN_RULES_FILE
    ]
    text = "".join([head, _LEARNED, *lines])
    return f'{text}"{MANIFEST}" = "{_digest(text)}"\n'


def _digest(text: str) -> str:
    return hashlib.sha256(_OWN_DIGEST.sub("", text).encode()).hexdigest()[:16]


def _learned_digests(folder: Path) -> dict[str, str]:
    if not (folder / MANIFEST).is_file():
        return {}
    manifest = Grammar({MANIFEST: read_text(folder / MANIFEST)}, os.fspath(folder))
    learned = manifest.settings.get("learned")
    if not isinstance(learned, dict):
        return {}
    return {name: digest for name, digest in learned.items() if Path(name).name == name}
