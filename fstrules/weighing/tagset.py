"""How well an analyser's tags fit a CoNLL-U token, whatever the tag set.

Tag sets abbreviate the same Latin terms, so tags are compared by their spelling: `Pl`, `[NUM=PL]`
and `<pl>` all abbreviate `Plur`. Only the abbreviations that spelling cannot show are listed.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

# For a value of Universal Dependencies, the tags that stand for it in other tag sets.
_OTHER_NAMES = {
    "noun": ("n", "s", "subst"),
    "propn": ("prop", "np", "n", "h"),
    "verb": ("v", "vblex"),
    "aux": ("v", "verb", "vaux", "vbser"),
    "adj": ("a",),
    "adp": ("po", "pr", "post", "prep", "psp"),
    "pron": ("prn",),
    "cconj": ("cc", "conj", "cnjcoo"),
    "sconj": ("cs", "conj", "cnjsub"),
    "intj": ("interj", "ij"),
    "sing": ("sg",),
    "pres": ("prs", "pri"),
    "past": ("pst", "prt", "pret", "impf"),
    "pass": ("pss", "ips", "impers"),
    "part": ("pcp", "prc", "ptcp", "pcle"),
    "cnd": ("cond",),
    "cmp": ("comp",),
    "conv": ("ger",),
    "add": ("adt", "ill"),
    "connegative": ("conneg", "con", "neg"),
}
# A tag that abbreviates a value counts for less than one that is the value, which counts 1.
_ABBREVIATION = 0.75
# Below any real agreement: of two readings that fit alike, the one that claims less wins.
_UNEXPLAINED = 0.01


def agreement(tags: Iterable[str], upos: str | None, features: Iterable[str]) -> float:
    """About the number of the token's facts that the tags state. Features are `Case=Nom`."""
    return _agreement(tuple(tags), upos, tuple(features))


@lru_cache(maxsize=1 << 16)
def _agreement(tags: tuple[str, ...], upos: str | None, features: tuple[str, ...]) -> float:
    terms = [term for tag in tags for term in _terms(tag)]
    score = 0.0
    for fact in _facts(upos, features):
        likeness, term = max(((_likeness(term, fact), term) for term in terms), default=(0.0, ""))
        if likeness:
            score += likeness
            terms.remove(term)
    return score - _UNEXPLAINED * len(terms)


def _terms(tag: str) -> list[str]:
    """`sg`, `3` for `+Sg3` and for `[PERS=SG3]`."""
    return re.findall(r"[^\W\d_]+|\d", re.sub(r"\w+=", "", tag).lower())


def _facts(upos: str | None, features: tuple[str, ...]) -> list[str]:
    pairs = (feature.lower().partition("=") for feature in features)
    values = [name if value == "yes" else value for name, _, value in pairs]
    return [*",".join(values).split(","), (upos or "").lower()]


def _likeness(term: str, fact: str) -> float:
    if term == fact:
        return 1.0
    shorter, longer = sorted((term, fact), key=len)
    if term in _OTHER_NAMES.get(fact, ()) or (len(shorter) > 1 and longer.startswith(shorter)):
        return _ABBREVIATION
    return 0.0
