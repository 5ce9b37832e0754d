"""The sounds.txt of a learned grammar: classes with a linguist's names, and only those in use.

Learning may ask for any natural class. Afterwards the file keeps those that some rule names, with
the table's letters first, and below them the letters that only new words may have.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from fstrules.grammar.notation import escape
from fstrules.grammar.sounds import ANY, CONSONANTS, NEUTRAL, VOWELS, Sounds
from fstrules.learners.letters import OTHER_CONSONANTS, SONORANTS, STOPS, is_front, is_rounded

_MANNERS = {SONORANTS: "Sonorant", STOPS: "Stop", OTHER_CONSONANTS: "Fricative"}
_NAMED = re.compile(r"\{([\w-]+)\}|harmony=([\w-]+)")

_HEADER = """\
; The sound classes that the rules use. W is the vowels, and C the consonants.
; Correct them if need be, and learn again with --sounds and this file.
"""
_UNSEEN = "\n; Letters that the table lacks, placed by their names in Unicode.\n"


def with_long_names(sounds: Sounds) -> Sounds:
    """For the classes that `induce_sounds` gives one letter."""
    apart = [sounds.letters[name] for name in sounds.subclasses.get(VOWELS, ())]
    renamed = Sounds(
        {
            _MANNERS.get(n, n): tuple(_MANNERS.get(b, b) for b in bs)
            for n, bs in sounds.subclasses.items()
        },
        {_MANNERS.get(name, name): letters for name, letters in sounds.letters.items()},
    )
    return with_harmony(renamed, dict(zip(harmony_names(apart), apart, strict=True)))


def harmony_names(classes: Sequence[Collection[str]]) -> list[str]:
    """Front or Back, and as much more as it takes to tell the classes apart."""

    def descriptions(vowels: Collection[str]) -> list[str]:
        place = "Front" if 2 * sum(map(is_front, vowels)) > len(vowels) else "Back"
        lips = "Rounded" if 2 * sum(map(is_rounded, vowels)) > len(vowels) else "Unrounded"
        return [place, place + lips]

    described = list(map(descriptions, classes))
    uses = Counter(name for each in described for name in each)
    return [
        next((name for name in each if uses[name] == 1), f"{each[0]}-{'ABCDEFGH'[number]}")
        for number, each in enumerate(described)
    ]


def with_harmony(sounds: Sounds, classes: Mapping[str, frozenset[str]]) -> Sounds:
    """With the vowels divided into these classes. A natural class of the same name makes way."""
    named = {name: vowels for name, vowels in classes.items() if vowels}
    old = sounds.subclasses.get(VOWELS, ())

    def aside(name: str) -> str:
        return f"{name}Vowel" if name in named and name not in old else name

    kept = [name for name in sounds.subclasses if name not in old]
    subclasses = {aside(name): tuple(map(aside, sounds.subclasses[name])) for name in kept}
    letters = {aside(name): sounds.letters[name] for name in kept}
    if named:
        subclasses |= {VOWELS: tuple(named)} | dict.fromkeys(named, ())
    return Sounds(subclasses, letters | named)


def used_sounds_text(sounds: Sounds, rules: str, seen: Collection[str]) -> str:
    """`rules` is all text that may name a class, and `seen` has the letters of the table."""
    used = {braced or asked for braced, asked in _NAMED.findall(rules)}
    used |= {VOWELS, CONSONANTS} | ({NEUTRAL} if "harmony=" in rules else set())
    names = sorted(
        used.intersection(sounds.letters) - {ANY}, key=lambda n: (n != VOWELS, len(n) > 1, n)
    )
    own, others = [], []
    for name in names:
        letters = sorted(sounds.letters[name])
        first = [c for c in letters if c in seen] or letters
        own.append(" ".join([name, "=", *map(escape, first)]) + "\n")
        if rest := [c for c in letters if c not in first]:
            others.append(" ".join([name, "+=", *map(escape, rest)]) + "\n")
    return "".join([_HEADER, *own, _UNSEEN * bool(others), *others])
