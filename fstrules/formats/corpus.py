"""Corpora as counts: CoNLL-U, frequency lists and plain text."""

import re
from collections import Counter
from typing import NamedTuple

from fstrules.formats.conllu import is_conllu, read_tokens
from fstrules.formats.text import StrPath, read_lines


class CorpusToken(NamedTuple):
    form: str
    lemma: str | None = None
    upos: str | None = None
    features: tuple[str, ...] = ()


def read_corpus(path: StrPath, encoding: str | None = None) -> Counter[CorpusToken]:
    if is_conllu(path, encoding):
        return Counter(
            CorpusToken(t.form, t.lemma, t.upos, tuple(map("=".join, t.features.items())))
            for t in read_tokens(path, encoding)
        )
    counts: Counter[CorpusToken] = Counter()
    for _, line in read_lines(path, encoding):
        if match := re.fullmatch(r"(\S+)\t([0-9]+)", line):
            counts[CorpusToken(match[1])] += int(match[2])
        else:
            counts.update(map(CorpusToken, re.findall(r"\w+", line)))
    return counts
