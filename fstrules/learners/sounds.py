"""Sound classes from a word list, in any script.

Most letters are named in Unicode after their sound (BETA, KA, VOWEL SIGN I). Where the name
leaves doubt, the letter's neighbours decide, since vowels and consonants tend to alternate.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from itertools import compress, pairwise

import numpy as np

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import ANY, CONSONANTS, SOUNDS_FILE, VOWELS, Sounds
from fstrules.learners.letters import (
    manner,
    natural_classes,
    plain_letter,
    sound_name,
    vowel_by_name,
    whole_alphabet,
)

_HEADER = """\
; Sound classes found in the data. Z is any letter, W the vowels and C the consonants.
; A, B: vowels that keep apart within a word.
; L: sonorants. Q: stops. M: other consonants.
; Correct them if need be, and learn again with --sounds and this file.
"""
_HARMONY_CLASSES = "AB"
# Two vowels disagree if they follow each other at under this share of the rate that chance gives.
_DISHARMONY = 0.3
# A pair that chance gives less often than this is missing by chance too.
_MIN_EXPECTED = 5
# A harmony class has at least this share of the vowels in the words.
_MIN_HARMONY_SHARE = 0.05
# A script with more vowels than this is a syllabary.
_MAX_HARMONY_VOWELS = 60
# A doubtful letter is a consonant if this share of its neighbours are vowels.
_BESIDE_VOWELS = 0.55
# But y is a vowel if it makes the syllable in this share of its places; in Turkish it never does.
_SYLLABIC_SHARE = 0.1
# So many words show all the letters of their language. The 200 further ones of the Latin script
# would make its transducers several times as large.
_WORDS_FOR_ALL_LETTERS = 3000


def sounds_text(seed: Grammar | None, words: Iterable[str], radicals: Iterable[str] = ()) -> str:
    """The text of sounds.txt: the seed's if it has one, else the classes found in `words`."""
    if seed is not None and SOUNDS_FILE in seed.files:
        return seed.files[SOUNDS_FILE]
    return _HEADER + induce_sounds(words, radicals).text()


def induce_sounds(
    words: Iterable[str], radicals: Iterable[str] = (), for_new_words: bool = False
) -> Sounds:
    """Vowels, consonants and their subclasses. Digits, punctuation and ideographs get no class.

    `radicals` are letters known to be consonants, whatever they look like. `for_new_words` adds
    what lets a rule reach past its examples: the rest of the alphabet, and natural classes.
    """
    distinct = sorted(set(words))
    seen = set("".join(distinct))
    alphabet = whole_alphabet(seen) if for_new_words else seen
    if len(distinct) >= _WORDS_FOR_ALL_LETTERS:
        alphabet = {letter for letter in alphabet if letter in seen or letter.isascii()}
    names = {letter: name for letter in alphabet if (name := sound_name(letter))}
    known = {letter: sound_name(letter) or "H" for letter in radicals}
    names |= known
    vowels = _find_vowels(distinct, names, known)
    consonants = frozenset(names) - vowels
    manners = defaultdict(set)
    for letter in consonants:
        manners[manner(names[letter])].add(letter)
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
    if for_new_words:
        natural = natural_classes(vowels, consonants)
        subclasses |= {ANY: (*subclasses[ANY], *natural), **dict.fromkeys(natural, ())}
        letters |= natural
    return Sounds(subclasses, letters)


def _find_vowels(
    words: list[str], names: dict[str, str], consonants: Container[str]
) -> frozenset[str]:
    """Put each doubtful letter on the side opposite to most of its neighbours.

    A letter with an accent goes with the plain one.
    """
    is_vowel = {c: False if c in consonants else vowel_by_name(c, names[c]) for c in names}
    plain = {letter: plain_letter(letter) for letter in names}
    neighbours: dict[str, Counter[str]] = defaultdict(Counter)
    for (left, right), count in Counter(pair for word in words for pair in pairwise(word)).items():
        if left != right and left in names and right in names:
            neighbours[plain[left]][right] += count
            neighbours[plain[right]][left] += count
    doubtful = sorted(letter for letter in names if is_vowel[letter] is None)
    doubtful.sort(key=lambda letter: -neighbours[plain[letter]].total())
    # The second round sees the sides that the first gave to the rarer letters.
    for letter in doubtful * 2:
        around = neighbours[plain[letter]]
        beside_vowels = sum(count for other, count in around.items() if is_vowel[other])
        is_vowel[letter] = beside_vowels < _BESIDE_VOWELS * around.total()
    vowels = frozenset(letter for letter in names if is_vowel[letter])
    if "y" in doubtful and _makes_syllables("y", words, vowels - {"y"}):
        return vowels.union(letter for letter in doubtful if plain[letter] == "y")
    return vowels


def _makes_syllables(letter: str, words: list[str], vowels: frozenset[str]) -> bool:
    """Whether a letter often has no vowel beside it, as in dry. Then it is a vowel in play too."""
    is_alone = [
        at > 0 and vowels.isdisjoint(word[at - 1 : at + 2])
        for word in words
        for at, each in enumerate(word)
        if each == letter
    ]
    return sum(is_alone) > max(1, _SYLLABIC_SHARE * len(is_alone))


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
