"""Corpora as counts: CoNLL-U, frequency lists and plain text, told apart by content."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from unicodedata import category

from fstrules.formats.conllu import UNSPECIFIED, is_conllu, read_tokens
from fstrules.formats.errors import FstrulesError
from fstrules.formats.frequencies import is_frequency_list, read_frequencies
from fstrules.formats.text import StrPath, read_lines

# Matched against the kinds of a chunk's characters: letter, digit, joiner, decimal point.
_WORD = re.compile(r"[a0]+(?:(?:-|(?<=0)\.(?=0))[a0]+)*")


class CorpusToken(NamedTuple):
    """A word with what the corpus says of it; features are such as `Case=Nom`."""

    form: str
    lemma: str | None = None
    upos: str | None = None
    features: tuple[str, ...] = ()


def read_corpus(path: StrPath, encoding: str | None = None) -> Counter[CorpusToken]:
    """How often each token occurs. Running text gives its words and numbers, not punctuation."""
    counts: Counter[CorpusToken] = Counter()
    if is_conllu(path, encoding):
        for token in read_tokens(path, encoding):
            lemma, upos = (None if s == UNSPECIFIED else s for s in (token.lemma, token.upos))
            features = tuple(map("=".join, token.features.items()))
            counts[CorpusToken(token.form, lemma, upos, features)] += 1
    elif is_frequency_list(path, encoding):
        for form, lemma, count in read_frequencies(path, encoding):
            counts[CorpusToken(form, lemma)] += count
    else:
        chunks = Counter(chunk for _, line in read_lines(path, encoding) for chunk in line.split())
        for chunk, count in chunks.items():
            for word in _words(chunk):
                counts[CorpusToken(word)] += count
    if not counts:
        raise FstrulesError("the corpus has no words", path)
    return counts


def _words(chunk: str) -> Iterator[str]:
    if chunk.isalpha():
        yield chunk
        return
    chunk = chunk.replace("\xad", "")
    for word in _WORD.finditer("".join(map(_kind, chunk))):
        yield chunk[word.start() : word.end()]


@cache
def _kind(character: str) -> str:
    """Unlike `\\w`, this counts the vowel signs and accents of any script as letters."""
    if character in "-'’:\u200c\u200d":
        return "-"
    if character in ".,":
        return "."
    return {"L": "a", "M": "a", "N": "0"}.get(category(character)[0], " ")
