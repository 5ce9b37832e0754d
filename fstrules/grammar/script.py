"""transliteration.txt: the script that users write, beside the Latin letters of the rules."""

from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import EMPTY, Place, unescape

TRANSLITERATION_FILE = "transliteration.txt"
_NO_LETTER = "*"


def read_transliteration(grammar: Grammar) -> Transliteration:
    """A line is a spelling and its letter; under `[e u ε]`, a consonant and its syllables."""
    spellings: dict[str, str] = {}
    places: dict[str, Place] = {}
    for line in grammar.lines(TRANSLITERATION_FILE):
        endings = line.header or (EMPTY,)
        if line.fields[1:2] != ("=",) or len(line.fields) != len(endings) + 2:
            cause = f"expected a spelling, =, and {len(endings)} of the script's letters"
            raise line.place.error(f"{cause} ({_NO_LETTER} where there is none)")
        for ending, field in zip(endings, line.fields[2:], strict=True):
            if field == _NO_LETTER:
                continue
            letter, spelling = unescape(field), unescape(line.fields[0]) + unescape(ending)
            if len(letter) != 1 or not spelling:
                raise line.place.error(f"{field} must be one letter, and have a spelling")
            if first := places.get(spellings.get(letter, spelling)):
                cause = f"{letter} or {spelling} is already on line {first.line}"
                raise line.place.error(f"not reversible: {cause}")
            spellings[letter], places[spelling] = spelling, line.place
    _check_reversible(spellings, places)
    return Transliteration(spellings)


def _check_reversible(spellings: dict[str, str], places: dict[str, Place]) -> None:
    starts = {spelling[0]: spelling for spelling in places}
    for spelling, place in places.items():
        if not spellings.keys().isdisjoint(spelling):
            raise place.error(f"not reversible: the spelling {spelling} has a letter of the script")
        for cut in range(1, len(spelling)):
            if spelling[:cut] in places and spelling[cut] in starts:
                other = f"{spelling[:cut]} before {starts[spelling[cut]]}"
                raise place.error(f"not reversible: {spelling} could also be read as {other}")
