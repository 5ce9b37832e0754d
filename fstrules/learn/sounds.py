"""Sound classes from a word list, in any script.

Most letters are named in Unicode after their sound (BETA, KA, VOWEL SIGN I). Where the name
leaves doubt, the letter's neighbours decide, since vowels and consonants tend to alternate.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from itertools import compress, pairwise

import numpy as np

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import ANY, CONSONANTS, SOUNDS_FILE, VOWELS, Sounds

_HEADER = """\
; Sound classes found in the data. Z is any letter, W the vowels and C the consonants.
; A, B: vowels that keep apart within a word. N: vowels that harmony skips.
; L: sonorants. Q: stops. M: other consonants.
; Correct them if need be, and learn again with --sounds and this file.
"""
_SONORANTS, _STOPS, _OTHER_CONSONANTS = "L", "Q", "M"
_HARMONY_CLASSES = "AB"
_SYLLABLE = re.compile(r"SYLLAB|HIRAGANA LETTER|KATAKANA LETTER")
_VOWEL_SIGN = re.compile(
    r"\bVOWEL|VOCALIC|\bSARA\b|SCHWA|FATHA|DAMMA|KASRA"
    r"|HEBREW POINT (?!DAGESH|SHIN|SIN|RAFE|METEG)"
)
_QUALIFIERS = re.compile(r" WITH .*|\b(SMALL|CAPITAL|FINAL|DOTLESS|OPEN|SHARP|TURNED) ")
# Two vowels disagree if they follow each other at under this share of the rate that chance gives.
_DISHARMONY = 0.3
_MIN_EXPECTED = 5
_MIN_HARMONY_SHARE = 0.05
_MAX_HARMONY_VOWELS = 60


def sounds_text(seed: Grammar | None, words: Iterable[str], radicals: Iterable[str] = ()) -> str:
    """The text of sounds.txt: the seed's if it has one, else the classes found in `words`."""
    if seed is not None and SOUNDS_FILE in seed.files:
        return seed.files[SOUNDS_FILE]
    return _HEADER + induce_sounds(words, radicals).text()


def with_harmony(sounds: Sounds, classes: Mapping[str, frozenset[str]]) -> str:
    """The text of sounds.txt with the vowels divided into these classes instead."""
    named = {name: vowels for name, vowels in classes.items() if vowels}
    kept = {n: below for n, below in sounds.subclasses.items() if sounds.parent(n) != VOWELS}
    subclasses = kept | {VOWELS: tuple(named)} | dict.fromkeys(named, ())
    return _HEADER + Sounds(subclasses, sounds.letters | named).text()


def induce_sounds(words: Iterable[str], radicals: Iterable[str] = ()) -> Sounds:
    """Vowels, consonants and their subclasses. Digits, punctuation and ideographs get no class.

    `radicals` are letters known to be consonants, whatever they look like.
    """
    distinct = sorted(set(words))
    names = {letter: name for letter in set("".join(distinct)) if (name := _sound_name(letter))}
    known = {letter: _sound_name(letter) or "H" for letter in radicals}
    names |= known
    vowels = _find_vowels(distinct, names, known)
    consonants = frozenset(names) - vowels
    manners = defaultdict(set)
    for letter in consonants:
        manners[_manner(names[letter])].add(letter)
    hierarchy = {
        VOWELS: (vowels, dict(zip(_HARMONY_CLASSES, _harmony(distinct, vowels), strict=False))),
        CONSONANTS: (consonants, {name: frozenset(manners[name]) for name in sorted(manners)}),
    }
    subclasses = {ANY: tuple(name for name, (members, _) in hierarchy.items() if members)}
    letters = {ANY: frozenset(names)}
    for name in subclasses[ANY]:
        letters[name], parts = hierarchy[name]
        parts = parts if len(parts) > 1 else {}
        subclasses |= {name: tuple(parts), **dict.fromkeys(parts, ())}
        letters |= parts
    return Sounds(subclasses, letters)


def _sound_name(letter: str) -> str:
    """The part of a letter's Unicode name that tells its sound; empty if it has no sound."""
    parts = unicodedata.normalize("NFD", letter)
    name = unicodedata.name(letter, "")
    if _VOWEL_SIGN.search(name):
        return "A"
    if _SYLLABLE.search(name):
        # An ending meets the last sound of a syllable, so that sound gives the class.
        return name[-1]
    if unicodedata.category(letter) not in ("Ll", "Lu", "Lt", "Lo") or "IDEOGRAPH" in name:
        return ""
    if name.endswith("SHORT I"):
        return "J"
    return _QUALIFIERS.sub("", unicodedata.name(parts[0], "?")).split()[-1]


def _manner(name: str) -> str:
    sound = name.lstrip("AEIOU")
    if re.match("[LMNRJWY]", sound):
        return _SONORANTS
    return _STOPS if re.match("[BDGKPQT](?![SZ])", sound) else _OTHER_CONSONANTS


def _side_by_name(name: str) -> int:
    """1 for a vowel, -1 for a consonant, and 0 for a name such as EN, ALPHA, Y or WAW."""
    if re.fullmatch("[AEIOU]+", name):
        return 1
    return 0 if re.match("[AEIOUWY]|VO$", name) else -1


def _find_vowels(
    words: list[str], names: dict[str, str], consonants: Container[str]
) -> frozenset[str]:
    """Put each doubtful letter on the side opposite to most of its neighbours."""
    letters = sorted(names)
    sides = {
        letter: -1 if letter in consonants else _side_by_name(names[letter]) for letter in letters
    }
    neighbours: dict[str, Counter[str]] = {letter: Counter() for letter in letters}
    for (left, right), count in Counter(pair for word in words for pair in pairwise(word)).items():
        if left != right and left in names and right in names:
            neighbours[left][right] += count
            neighbours[right][left] += count
    doubtful = [letter for letter in letters if not sides[letter]]
    doubtful.sort(key=lambda letter: -neighbours[letter].total())
    # The second round sees the sides that the first gave to the rarer letters.
    for letter in doubtful * 2:
        around = neighbours[letter]
        beside_vowels = sum(count for other, count in around.items() if sides[other] > 0)
        sides[letter] = 1 if beside_vowels < 0.55 * around.total() else -1
    return frozenset(letter for letter in letters if sides[letter] > 0)


def _harmony(words: list[str], vowels: frozenset[str]) -> list[frozenset[str]]:
    """Two sets of vowels that seldom follow each other, or none. Neutral vowels are in neither."""
    tiers = [[letter for letter in part if letter in vowels] for w in words for part in w.split()]
    pairs = Counter(pair for tier in tiers for pair in pairwise(tier))
    order = sorted(vowels)
    if not pairs or len(order) > _MAX_HARMONY_VOWELS:
        return []
    seen = np.array([[pairs[a, b] + pairs[b, a] for b in order] for a in order], float)
    shares = seen.sum(axis=0) / seen.sum()
    expected = np.outer(shares, shares) * seen.sum()
    apart = (expected >= _MIN_EXPECTED) & (seen < _DISHARMONY * expected)
    np.fill_diagonal(apart, False)
    # The lowest eigenvector is the split that cuts most of these pairs.
    split = np.linalg.eigh(apart.astype(float))[1][:, 0]
    first, second = split > 0.15, split < -0.15
    across = np.ix_(first, second)
    if (
        min(first.sum(), second.sum()) < 2
        or min(shares[first].sum(), shares[second].sum()) < _MIN_HARMONY_SHARE
        or seen[across].sum() > _DISHARMONY * expected[across].sum()
    ):
        return []
    return sorted((frozenset(compress(order, side)) for side in (first, second)), key=min)
