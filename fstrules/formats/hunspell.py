"""Hunspell's `.dic` files, as lists of lemmas.

The first line counts the entries. An entry is a word, its flags after `/`, and optional fields:

    3
    kass/Za                 gives kass
    km\\/h                   gives km/h
    jõi/X st:jooma po:verb  gives jooma

The flags name affix rules, which a grammar has no use for. Of the `.aff` file beside it, only the
encoding and the flags that mark non-words are read.
"""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fstrules.formats.decoding import CHUNK_BYTES, ascii_encoding
from fstrules.formats.delimited import SAMPLE_LINES
from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath, open_binary, read_lines, trim

_COUNT = re.compile(r"\s*[0-9]+\s*(#.*)?")
# Fields begin after a tab, or at a space before a name such as po:.
_FIELDS = re.compile(r"\t| (?=[a-z]{2}:\S)")
_NAMED_FIELD = re.compile(r"\s*([a-z]{2}:\S|[0-9]+\s*$|$)")
_STEM_FIELD = re.compile(r"(?:^|\s)st:(\S+)")
_FLAGS = re.compile(r"(?<=[^\\])/")
# These settings name the flags of misspellings, and of stems that are no words by themselves.
_NON_WORD_SETTINGS = ("FORBIDDENWORD", "NEEDAFFIX", "PSEUDOROOT", "ONLYINCOMPOUND")
# Hunspell's names for encodings that Python calls otherwise.
_ENCODINGS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
# Nearly all lines must be entries, so that a table under a row count is not taken for a .dic.
_SHARE_OF_ENTRIES = 0.9


class _Entry(NamedTuple):
    word: str
    flags: str
    fields: str


def is_hunspell(path: StrPath, encoding: str | None = None) -> bool:
    """Whether a list has a count above its words, or else flags after most of them."""
    with open_binary(path) as file:
        encoding = ascii_encoding(file.read(CHUNK_BYTES), encoding)
    try:
        lines = (line for _, line in _content(path, encoding))
        opening = list(islice(lines, SAMPLE_LINES))
    except FstrulesError:
        return False
    has_count = len(opening) > 1 and _COUNT.fullmatch(opening[0]) is not None
    entries = list(map(_entry, opening[has_count:]))
    fitting = [
        entry
        for entry in entries
        if (entry.flags or _NAMED_FIELD.match(entry.fields)) and not re.search("[;|]", entry.word)
    ]
    if not entries or len(fitting) < _SHARE_OF_ENTRIES * len(entries):
        return False
    if has_count:
        return not all(entry.word.isdigit() for entry in entries)
    flagged = [e for e in fitting if e.flags and "," not in e.word and _NAMED_FIELD.match(e.fields)]
    return 2 * len(flagged) > len(entries)


def read_hunspell(path: StrPath, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """The line and lemma of each entry."""
    affixes = _AffixFile(Path(path).with_suffix(".aff"))
    non_words = 0
    for place, (number, line) in enumerate(_content(path, affixes.encoding or encoding)):
        if not place and _COUNT.fullmatch(line):
            notice("read as a Hunspell dictionary, without this count and the flags", path, number)
            continue
        entry = _entry(line)
        if not place:
            notice("read as a Hunspell dictionary, without the flags after /", path)
        if affixes.marks_non_word(entry.flags):
            non_words += 1
            continue
        stem = _STEM_FIELD.search(entry.fields)
        yield number, stem[1] if stem else trim(entry.word.replace("\\/", "/"))
    if non_words:
        notice(f"entries that {affixes.path.name} marks as no words: {non_words:,}", path)


def _content(path: StrPath, encoding: str | None) -> Iterator[tuple[int, str]]:
    """Dictionaries set their comments off with #, a slash or a tab."""
    for number, line in read_lines(path, encoding):
        if line.strip() and not line.startswith(("#", "/", "\t")):
            yield number, line


def _entry(line: str) -> _Entry:
    head, *fields = _FIELDS.split(line.strip(), maxsplit=1)
    word, *flags = _FLAGS.split(head, maxsplit=1)
    return _Entry(word, "".join(flags).partition(" ")[0], "".join(fields))


class _AffixFile:
    """The settings of an `.aff` file. One that is not there has none."""

    def __init__(self, path: Path) -> None:
        self.path = path
        data = path.read_bytes().removeprefix(codecs.BOM_UTF8) if path.is_file() else b""
        declared = re.search(rb"^SET[ \t]+([\w-]+)", data, re.MULTILINE)
        self.encoding = self._codec(declared[1].decode()) if declared else None
        settings: dict[str, list[str]] = {}
        for line in data.decode(self.encoding or "latin-1", "replace").split("\n"):
            if len(words := line.split()) > 1:
                settings.setdefault(words[0], []).append(words[1])
        self._flag_kind = settings.get("FLAG", [""])[0]
        # The first AF line counts the others, so an alias's number is its place in this list.
        self._aliases = settings.get("AF", [])
        self._non_word = {flag for name in _NON_WORD_SETTINGS for flag in settings.get(name, ())}

    def _codec(self, name: str) -> str:
        try:
            return codecs.lookup(_ENCODINGS.get(name.lower(), name)).name
        except LookupError:
            cause = f"unknown encoding {name}; save both files in UTF-8, with SET UTF-8"
            raise FstrulesError(cause, self.path) from None

    def marks_non_word(self, flags: str) -> bool:
        if not self._non_word:
            return False
        if flags.isdecimal() and 0 < int(flags[:9]) < len(self._aliases):
            flags = self._aliases[int(flags[:9])]
        pattern = {"long": "..", "num": "[0-9]+"}.get(self._flag_kind, ".")
        return not self._non_word.isdisjoint(re.findall(pattern, flags))
