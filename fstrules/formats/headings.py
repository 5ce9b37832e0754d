"""What a column's name, or failing that its content, says about it."""

import re
from collections.abc import Sequence
from enum import Enum


class Role(Enum):
    """What a column holds. Each value lists its names, in lower case and without spaces."""

    LEMMA = "lemma lexeme headword citationform baseform base dictionaryform"
    WORD = "word token"
    FORM = "form wordform inflectedform inflected inflection surface surfaceform variant orthform"
    # Paralex gives it in segments, with spaces between them.
    SOUNDS = "phonform"
    TAGS = "tag feature feat msd slot cell morphology grammar analysis unimorph"
    CLASS = "pos upos partofspeech wordclass class classe category"
    # What a lemma has in all its cells.
    INHERENT = "gender animacy nounclass"
    ROOT = "root radical"
    STEM = "stem"
    MORPHEMES = "segmentation morpheme segment morph"
    COUNT = "count frequency freq occurrence"
    NOTE = (
        "note remark comment gloss meaning translation source id no index rank example "
        "formid analysedorthform analysedphonform"
    )


_ROLES = {name: role for role in Role for name in role.value.split()}
_NOT_A_LETTER = re.compile(r"[\W_]")
_TAGS = re.compile(
    r"""(?: [^\s;]*[A-Z0-9][^\s;]* (?:\s*;\s*[^\s;]*)+   # N;Sg;Gen
          | (?:\+[^\s+]+)+ | [A-Z]\w*(?:\+\w+)+          # +N+Sg+Gen
          | \w+=[^\s|]+ (?:\|\w+=[^\s|]+)*               # Case=Gen|Number=Sing
          | (?=.*[A-Z]) [A-Z0-9][A-Z0-9.,+:|/_() -]*     # N, GEN.SG
        )""",
    re.VERBOSE,
)
# Longer cells are prose, on which the pattern would also be slow.
_MAX_TAGS_LENGTH = 200


def role_of(name: str) -> Role | None:
    key = _NOT_A_LETTER.sub("", name).lower()
    return _ROLES.get(key) or _ROLES.get(key.removesuffix("s"))


def names_columns(cells: Sequence[str]) -> bool:
    """Whether two cells name different columns; `word  words` is a pair like any other."""
    roles = set(map(role_of, cells))
    return len(roles - {None, Role.NOTE}) > 1 and not any(
        cell.startswith(cells[0]) and role_of(cell) is None for cell in cells[1:2] if cells[0]
    )


def looks_like_tags(cell: str) -> bool:
    return len(cell) <= _MAX_TAGS_LENGTH and _TAGS.fullmatch(cell) is not None


def resembles(word: str, other: str) -> bool:
    """Whether the two could be forms of one word: over half of the shorter one's letters recur."""
    shorter, longer = sorted((word.lower(), other.lower()), key=len)
    position = shared = 0
    for letter in shorter:
        if (found := longer.find(letter, position)) >= 0:
            position, shared = found + 1, shared + 1
    return 2 * shared > len(shorter) or (len(shorter) > 1 and shorter[:2] == longer[:2])
