"""Which transliteration a new grammar gets: Hangul's, or that of a text file beside this one."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from fstrules.formats.text import read_text
from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import EMPTY
from fstrules.grammar.script import TRANSLITERATION_FILE, read_transliteration

# Words are taken for romanised if the table spells this share of them; the rest may be slips.
_SPELLABLE = 0.98

_HANGUL_SYLLABLE = re.compile("[가-힣]")
# The first code point and the number of the jamo that begin, carry and close a syllable.
_INITIALS, _VOWELS, _FINALS = (0x1100, 19), (0x1161, 21), (0x11A8, 27)


def choose_script(seed: Grammar | None, words: Sequence[str]) -> tuple[str, Transliteration]:
    """The file and table of the seed, else of one that fits the words, else an empty one."""
    if seed is not None and TRANSLITERATION_FILE in seed.files:
        return seed.files[TRANSLITERATION_FILE], read_transliteration(seed)
    if 2 * sum(map(bool, map(_HANGUL_SYLLABLE.search, words))) > len(words):
        text = _hangul_text()
        return text, read_transliteration(Grammar({TRANSLITERATION_FILE: text}))
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        text = read_text(path)
        script = read_transliteration(Grammar({TRANSLITERATION_FILE: text}))
        if 2 * sum(map(script.covers, words)) > len(words) or _romanized_by(script, words):
            return text, script
    return "", Transliteration({})


def _hangul_text() -> str:
    """Each syllable as its jamo. A consonant that closes a syllable is a letter of its own."""
    initials, vowels, finals = (
        [chr(first + n) for n in range(count)] for first, count in (_INITIALS, _VOWELS, _FINALS)
    )

    def alone(jamo: str) -> str:
        """Its form outside a syllable, which Unicode does not join to its neighbours."""
        return unicodedata.lookup(f"HANGUL LETTER {unicodedata.name(jamo).split()[-1]}")

    lines = ["; Hangul syllables by their jamo.", f"[{EMPTY} {' '.join(finals)}]"]
    for initial in initials:
        for vowel in vowels:
            row = (unicodedata.normalize("NFC", initial + vowel + each) for each in ("", *finals))
            lines.append(f"{alone(initial)}{alone(vowel)} = {' '.join(row)}")
    return "\n".join([*lines, ""])


def _romanized_by(script: Transliteration, words: Sequence[str]) -> bool:
    """Whether the table spells the words, and they have signs that plain Latin text has not."""
    latin = set("".join(script.spellings.values()))
    spelled = [word for word in words if latin.isdisjoint(script.restore(word))]
    inner = {letter for word in spelled for letter in word[1:]} & latin
    return len(spelled) >= _SPELLABLE * len(words) and not all(map(str.islower, inner))
