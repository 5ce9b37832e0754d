"""Source code that only another compiler can make a transducer of, told by its keywords."""

import re
from itertools import islice
from pathlib import Path
from shlex import quote

from fstrules.formats.decoding import CHUNK_BYTES, ascii_encoding
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import open_binary, read_verbatim

# An alphabet or a list of definitions can be long, and the keyword that tells comes after it.
_LINES_LOOKED_AT = 5000

# What a file is if it has all the patterns, and what compiles it. {0} is the file, {1} its stem.
_KINDS = (
    (
        "lexd source",
        (r"^PATTERNS\s*(#.*)?$|^PATTERN \w+\s*(#.*)?$", r"^LEXICON \S"),
        "lexd {0} | hfst-txt2fst | hfst-invert -o {1}.hfst",
    ),
    (
        "twolc source, which has rules and no words",
        (r"^\s*Alphabet\b[^;]*;", r"^\s*Rules\b", r"<=|=>"),
        "hfst-twolc {0} -o rules.hfst; "
        "hfst-compose-intersect lexicon.hfst rules.hfst | hfst-invert -o {1}.hfst",
    ),
    (
        "a foma or xfst script",
        (r"^\s*(?:(?:read +)?regex\b|def(?:ine)? +\S+\s)[^;]*;|^\s*read +lexc\b",),
        "foma -e 'source {0}' -e 'save stack {1}.fst' -s",
    ),
)


def refuse_source_code(path: Path, encoding: str | None) -> None:
    with open_binary(path) as file:
        encoding = ascii_encoding(file.read(CHUNK_BYTES), encoding)
    with open_binary(path) as file:
        try:
            lines = islice(read_verbatim(file, encoding, path), _LINES_LOOKED_AT)
            text = "\n".join(line for _, line in lines)
        except FstrulesError:
            return
    # In a table, a word may be any keyword, and the tags after its tab have semicolons.
    is_table = 2 * len(re.findall(r"^\S.*\t.*\t", text, re.MULTILINE)) > text.count("\n")
    for kind, patterns, command in () if is_table else _KINDS:
        if all(re.search(pattern, text, re.MULTILINE) for pattern in patterns):
            commands = command.format(quote(path.name), quote(path.stem))
            raise FstrulesError(f"this is {kind}; give what this compiles: {commands}", path)
