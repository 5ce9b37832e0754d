"""What Unicode says about the sound of a letter.

Most letters are named after their sound: CYRILLIC SMALL LETTER SHA is a voiceless sibilant, as is
LATIN SMALL LETTER S. The classes are rough. A rule asks for one only where the words bear it out.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from statistics import fmean

SONORANTS = "L"
STOPS = "Q"
OTHER_CONSONANTS = "M"

_SYLLABLE = re.compile(r"SYLLAB|HIRAGANA LETTER|KATAKANA LETTER")
_VOWEL_SIGN = re.compile(
    r"\bVOWEL|VOCALIC|\bSARA\b|SCHWA|FATHA|DAMMA|KASRA"
    r"|HEBREW POINT (?!DAGESH|SHIN|SIN|RAFE|METEG)"
)
_QUALIFIERS = re.compile(r" WITH .*|\b(SMALL|CAPITAL|FINAL|DOTLESS|OPEN|SHARP|TURNED) ")

# The names of these scripts' letters do not tell vowels from consonants: Cyrillic EN is n, and
# Georgian EN is e. So here are their vowels, without accents.
_VOWELS = {
    "CYRILLIC": "аеиоуыэюяіє",
    "GREEK": "αεηιουω",
    "GEORGIAN": "აეიოუ",
    "ARMENIAN": "աեէըիոօ",
}
# Letters that are vowels in some languages and consonants in others.
_EITHER = "ywъўұւ"

# The first and last code point of each alphabet, or part of one, whose letters come together.
_ALPHABETS = (
    # ASCII and Latin-1, then the further Latin letters of Europe.
    (0x41, 0xFF),
    (0x100, 0x17E),
    # Greek; Russian, then the further Cyrillic letters of Europe.
    (0x386, 0x3CE),
    (0x410, 0x44F),
    (0x400, 0x45F),
    # Armenian, Hebrew, Arabic, Georgian.
    (0x531, 0x586),
    (0x5B0, 0x5EA),
    (0x621, 0x650),
    (0x10D0, 0x10F0),
)
# Any other alphabet is taken to fill an aligned block of this size, as the Indic ones do.
_BLOCK = 128
# From here on are scripts with too many signs for that, and rare additions to the ones above.
_FIRST_LARGE_SCRIPT = 0x1100

# By how the name of a consonant goes on after any vowels: the S of ES, the SH of SHA.
_CONSONANT_CLASSES = {
    "Voiceless": "[CFHKPQSTX]",
    "Voiced": "[^CFHKPQSTX]",
    "Sibilant": "[SXZ]|TS|DZ|CH(?!I)|PS",
    "Postalveolar": "D?[SZ]H|CH(?!I)",
    "Velar": "[GKQ]|HA$|CHI",
    "Nasal": "[MN]",
    "Labial": "[BFMPVW]",
}
# The accents that make a Latin c, s or z postalveolar, and those that move a vowel to the front.
_HUSHING = re.compile(" ([CSZ]) WITH (CARON|CEDILLA|ACUTE|COMMA)")
_FRONTING = re.compile("LATIN.*(DIAERESIS|STROKE|DOUBLE ACUTE)")
_FRONT_NAMES = re.compile("[EI].*|Y|AE|OE|YI")


def sound_name(letter: str) -> str:
    """The part of a letter's Unicode name that tells its sound; empty if it has no sound."""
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
    if name.endswith("HARD SIGN"):
        return "Y"
    if name.endswith("SOFT SIGN"):
        return ""
    return _QUALIFIERS.sub("", unicodedata.name(plain_letter(letter), "?")).split()[-1]


def plain_letter(letter: str) -> str:
    """In lower case, and without accents."""
    return unicodedata.normalize("NFD", letter)[0].lower()[0]


def vowel_by_name(letter: str, name: str) -> bool | None:
    """None where the name leaves doubt, as Y, ALEF and WAW do."""
    script, plain = unicodedata.name(letter, "?").split()[0], plain_letter(letter)
    if name == "J" or (script == "LATIN" and name in ("ETH", "ENG", "EZH", "ESH")):
        return False
    if re.fullmatch("[AEIOU]+", name) and letter.lower() not in _EITHER:
        return True
    if plain in _EITHER or letter.lower() in _EITHER:
        return None
    if script in _VOWELS:
        return plain in _VOWELS[script]
    return None if re.match("[AEIOUWY]", name) else False


def manner(name: str) -> str:
    sound = name.lstrip("AEIOU")
    if re.match("[LMNRJWY]", sound):
        return SONORANTS
    return STOPS if re.match("[BDGKPQT](?![SZ])", sound) else OTHER_CONSONANTS


def whole_alphabet(seen: Collection[str]) -> set[str]:
    """These letters, and those that new words in their script may have.

    Capitals are added only where the words have some, since a grammar that lists a capital takes
    it for a letter of its own.
    """
    letters = [letter for letter in seen if letter.isalpha()]
    ranges = {_alphabet_of(ord(letter)) for letter in letters if ord(letter) < _FIRST_LARGE_SCRIPT}
    has_capitals = any(map(str.isupper, letters))
    others = (chr(code) for first, last in ranges for code in range(first, last + 1))
    return {*seen, *(c for c in others if _is_usual(c) and (has_capitals or not c.isupper()))}


def _alphabet_of(code: int) -> tuple[int, int]:
    block = code - code % _BLOCK
    fitting = (each for each in _ALPHABETS if each[0] <= code <= each[1])
    # Between the alphabets lie phonetic letters and the like, which come one by one.
    default = (block, block + _BLOCK - 1) if code >= 0x900 else (code, code)
    return next(fitting, default)


def _is_usual(letter: str) -> bool:
    """Not a ligature, a raised letter, or another that stands for something plainer."""
    return unicodedata.normalize("NFKC", letter) == letter and letter.lower()[1:] == ""


def natural_classes(vowels: Iterable[str], consonants: Iterable[str]) -> dict[str, frozenset[str]]:
    """Classes by voice and place, which cut across those by manner."""
    sounds = {letter: _consonant_sound(letter) for letter in consonants}
    classes = {
        name: frozenset(letter for letter, sound in sounds.items() if re.match(start, sound))
        for name, start in _CONSONANT_CLASSES.items()
    }
    front = frozenset(filter(is_front, vowels))
    classes |= {"Front": front, "Back": frozenset(vowels) - front}
    return {name: letters for name, letters in classes.items() if len(letters) > 1}


def likest_class(vowel: str, classes: Sequence[Collection[str]]) -> int:
    """The harmony class for a vowel that the words do not place: â goes with a, and ø with ö."""

    def likeness(other: str) -> int:
        is_same_place = is_front(vowel) == is_front(other)
        is_same_rounding = is_rounded(vowel) == is_rounded(other)
        return 4 * is_same_place + 2 * is_same_rounding + (sound_name(vowel) == sound_name(other))

    return max(range(len(classes)), key=lambda n: fmean([*map(likeness, classes[n])] or [0]))


def _consonant_sound(letter: str) -> str:
    hushing = _HUSHING.search(unicodedata.name(letter, ""))
    return f"{hushing[1]}H" if hushing else sound_name(letter).lstrip("AEIOU")


def is_front(vowel: str) -> bool:
    name = unicodedata.name(vowel, "")
    is_named_so = _FRONT_NAMES.fullmatch(sound_name(vowel)) and "DOTLESS" not in name
    return bool(is_named_so or _FRONTING.match(name))


def is_rounded(vowel: str) -> bool:
    return sound_name(vowel) in "OUY"
