"""Tables whose tags name no word class, such as one with the columns NOM.PL and GEN.SG.

A grammar takes a cell's first tag for its word class. Here that would make a class of each case, so
all cells go into the class ε, which analyses do not show.
"""

from collections import defaultdict
from collections.abc import Sequence

from fstrules.formats.table import Row
from fstrules.grammar.stems.endings import NO_CLASS

# As UniMorph, Universal Dependencies, Giella and Apertium abbreviate them, and in full.
_WORD_CLASSES = frozenset(
    {"n", "noun", "propn", "np", "v", "verb", "vblex", "aux", "a", "adj", "adjective"}
    | {"adv", "adverb", "pro", "pron", "prn", "pronoun", "det", "art", "num", "numeral"}
)


def lacks_word_class(rows: Sequence[Row]) -> bool:
    """Whether most lemmas have several first tags, and none of these is a word class's name.

    Both are needed: a table of English may have most lemmas as a noun and as a verb.
    """
    first_tags: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        first_tags[row.lemma].add(row.tags[0].split(".")[0].lower())
    is_spread = 2 * sum(len(tags) > 1 for tags in first_tags.values()) > len(first_tags)
    return is_spread and all(map(_WORD_CLASSES.isdisjoint, first_tags.values()))


def in_one_class(rows: Sequence[Row]) -> list[Row]:
    return [row._replace(tags=(NO_CLASS, *row.tags)) for row in rows]
