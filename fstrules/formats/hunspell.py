"""Hunspell's `.dic` files, as lists of lemmas.

The first line counts the entries. An entry is a word, its flags after `/`, and optional fields:

    3
    kass/Za                 gives kass
    km\\/h                   gives km/h
    jõi/X st:jooma po:verb  gives jooma

The flags name affix rules, which a grammar has no use for. The `.aff` file beside it is read only
for the encoding, the aliases, the letters to ignore, and which entries are words.
"""

import codecs
import re
from collections import defaultdict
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
_NUMBERED = re.compile(r"(.+) ([0-9]+)")
_CONDITION_PART = re.compile(r"\[(\^?)([^]]+)\]|(.)")
_FLAGS = re.compile(r"(?<=[^\\])/")
# These settings name the flags of stems that are no words without an affix.
_NEEDS_AFFIX = ("NEEDAFFIX", "PSEUDOROOT")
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
        word = trim(entry.word.replace("\\/", "/"))
        if lemma := affixes.lemma(word, entry.flags, entry.fields):
            yield number, lemma
        else:
            non_words += 1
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
    own, _, alias = "".join(flags).partition(" ")
    return _Entry(word, own, "".join(fields) or alias * alias.isdecimal())


class _AffixFile:
    """The settings of an `.aff` file. One that is not there has none."""

    def __init__(self, path: Path) -> None:
        self.path = path
        data = path.read_bytes().removeprefix(codecs.BOM_UTF8) if path.is_file() else b""
        declared = re.search(rb"^SET[ \t]+([\w-]+)", data, re.MULTILINE)
        self.encoding = self._codec(declared[1].decode()) if declared else None
        settings: dict[str, list[list[str]]] = defaultdict(list)
        for line in data.decode(self.encoding or "latin-1", "replace").split("\n"):
            if len(words := line.split()) > 1:
                settings[words[0]].append(words[1:])
        self._first = {name: lines[0][0] for name, lines in settings.items()}
        # The first line of each counts the others, so an alias's number is its place in the list.
        self._flag_aliases = [words[0] for words in settings["AF"]]
        self._field_aliases = [" ".join(words) for words in settings["AM"]]
        self._ignored = str.maketrans("", "", self._first.get("IGNORE", ""))
        self._needs_affix = {self._first[name] for name in _NEEDS_AFFIX if name in self._first}
        self._empty_affixes: dict[str, list[re.Pattern[str]]] = defaultdict(list)
        for kind in ("SFX", "PFX"):
            for flag, removed, added, *rest in (words for words in settings[kind] if words[2:]):
                added, _, following = added.partition("/")
                if removed == added and self._needs_affix.isdisjoint(self._flags(following)):
                    self._empty_affixes[flag].append(_condition(kind, removed, [*rest, "."][0]))

    def _codec(self, name: str) -> str:
        try:
            return codecs.lookup(_ENCODINGS.get(name.lower(), name)).name
        except LookupError:
            cause = f"unknown encoding {name}; save both files in UTF-8, with SET UTF-8"
            raise FstrulesError(cause, self.path) from None

    def lemma(self, word: str, flags: str, fields: str) -> str | None:
        """None for a misspelling, and for a stem that is no word and names none."""
        own = self._flags(flags)
        if self._first.get("FORBIDDENWORD") in own:
            return None
        if self._field_aliases and not fields and (numbered := _NUMBERED.fullmatch(word)):
            word, fields = numbered.groups()
        if stem := _STEM_FIELD.search(_unaliased(fields.strip(), self._field_aliases)):
            return stem[1].translate(self._ignored)
        word = word.translate(self._ignored)
        conditions = (each for flag in own for each in self._empty_affixes.get(flag, ()))
        is_bound = not self._needs_affix.isdisjoint(own) and not any(
            c.search(word) for c in conditions
        )
        return None if is_bound or self._first.get("ONLYINCOMPOUND") in own else word

    def _flags(self, flags: str) -> list[str]:
        pattern = {"long": "..", "num": "[0-9]+"}.get(self._first.get("FLAG", ""), ".")
        return re.findall(pattern, _unaliased(flags, self._flag_aliases))


def _unaliased(text: str, aliases: list[str]) -> str:
    is_alias = text.isdecimal() and 0 < int(text[:9]) < len(aliases)
    return aliases[int(text[:9])] if is_alias else text


def _condition(kind: str, removed: str, condition: str) -> re.Pattern[str]:
    """Matches the words that an affix rule takes. A condition has letters, `.` and sets."""
    pattern = "".join(
        f"[{negation}{re.escape(letters)}]" if letters else "." if one == "." else re.escape(one)
        for negation, letters, one in _CONDITION_PART.findall(condition)
    )
    edge = "" if removed == "0" else re.escape(removed)
    return re.compile(f"(?=.*{edge}$).*{pattern}$" if kind == "SFX" else f"^(?={edge}){pattern}")
