"""Lexicons: fs_lex, a Hunspell dictionary, a table or a list of lemmas, told apart by content."""

import re
from collections.abc import Iterable

from fstrules.formats.columns import read_columns
from fstrules.formats.delimited import Record
from fstrules.formats.entry import LIKE, Entry, Lexicon
from fstrules.formats.errors import FstrulesError
from fstrules.formats.fs_lex.reader import is_fs_lex, read_fs_lex
from fstrules.formats.hunspell import is_hunspell, read_hunspell
from fstrules.formats.sheets import Sheet
from fstrules.formats.table import is_table, read_table_with_gaps
from fstrules.formats.text import StrPath
from fstrules.formats.wiktextract import is_wiktextract

__all__ = ["Entry", "Lexicon", "is_fs_lex", "read_lexicon"]

# A line of more words is running text.
_MOST_WORDS = 4
_WITH_MODEL = re.compile(rf"(.+?)\s+{LIKE}\s*=\s*(\S.*)")


def read_lexicon(path: StrPath, encoding: str | None = None) -> Lexicon:
    if is_wiktextract(path, encoding):
        return Lexicon(_table_entries(path, encoding), [])
    if is_hunspell(path, encoding):
        sheet = Sheet(path, [])
        lemmas = read_hunspell(path, encoding)
        return _lemma_list(((line, [sheet.check(lemma, line)]) for line, lemma in lemmas), path)
    if is_fs_lex(path, encoding=encoding):
        return read_fs_lex(path, encoding=encoding)
    if is_table(path, encoding=encoding):
        return Lexicon(_table_entries(path, encoding), [])
    return _lemma_list(read_columns(path, encoding=encoding), path)


def _table_entries(path: StrPath, encoding: str | None) -> list[Entry]:
    entries: dict[tuple[str, str], Entry] = {}
    for row in read_table_with_gaps(path, encoding):
        word_class, *tags = row.tags
        blank = Entry(row.lemma, word_class, {}, row.line)
        forms = entries.setdefault((row.lemma, word_class), blank).forms
        slot = ";".join(tags)
        forms[slot] = tuple(dict.fromkeys(filter(None, [*forms.get(slot, ()), row.form])))
    return list(entries.values())


def _lemma_list(rows: Iterable[Record], path: StrPath) -> Lexicon:
    entries: dict[tuple[str, str], Entry] = {}
    skipped = []
    for line, (lemma, *rest) in rows:
        like = ""
        if found := _WITH_MODEL.fullmatch(" ".join([lemma, *rest]).strip()):
            (lemma, like), rest = found.groups(), []
        words = lemma.split()
        is_phrase = len(words) > _MOST_WORDS or (len(words) > 1 and words[-1].isdigit())
        if any(rest) or not lemma or is_phrase:
            cause = "expected one lemma a line, or a table of lemma, form and tags"
            skipped.append(FstrulesError(cause, path, line))
        else:
            entry = Entry(lemma, None, {}, line, exemplary=False, like=like)
            entries.setdefault((lemma, like), entry)
    if not entries:
        raise skipped[0] if skipped else FstrulesError("the lexicon is empty", path)
    return Lexicon(list(entries.values()), skipped)
