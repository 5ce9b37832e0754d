"""The stems method: from tables, or from a dictionary, to a grammar."""

import re
from collections.abc import Sequence
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import is_fs_lex
from fstrules.formats.table import Row, read_table
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.endings import ENDINGS_FILE
from fstrules.learn.options import LearnOptions
from fstrules.learn.stems.dictionary import learn_dictionary
from fstrules.learn.stems.tables import learn_tables

# What the files of a grammar would read as their own notation.
_RESERVED_TAG = re.compile(r"[\s\[\]\\~]|->|→|^(ε|lemma|stem|as|[=*]|\+.*)$")


def learn(paths: Sequence[Path], options: LearnOptions) -> Grammar:
    dictionaries = [path for path in paths if is_fs_lex(path, encoding=options.encoding)]
    if not dictionaries:
        rows = [row for path in paths for row in _writable_rows(path, options.encoding)]
        return learn_tables(rows, options)
    if len(dictionaries) < len(paths):
        raise FstrulesError("a dictionary cannot be learned together with tables", dictionaries[0])
    if not options.seed or ENDINGS_FILE not in options.seed.files:
        cause = "a dictionary is learned for the endings of a grammar: add --sounds et"
        raise FstrulesError(cause, dictionaries[0])
    return learn_dictionary(paths, options.seed, options)


def _writable_rows(path: Path, encoding: str | None) -> list[Row]:
    rows = read_table(path, encoding=encoding)
    for tag, line in {tag: row.line for row in reversed(rows) for tag in row.tags}.items():
        if found := _RESERVED_TAG.search(tag):
            raise FstrulesError(f"rename the tag {tag}: grammars reserve {found[0]!r}", path, line)
    return rows
