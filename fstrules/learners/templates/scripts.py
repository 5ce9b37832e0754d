"""Which transliteration a new grammar gets. Those that ship are the text files beside this one."""

from collections.abc import Sequence
from pathlib import Path

from fstrules.formats.text import read_text
from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.script import TRANSLITERATION_FILE, read_transliteration

# Words are taken for romanised if the table spells this share of them; the rest may be slips.
_SPELLABLE = 0.98


def choose_script(seed: Grammar | None, words: Sequence[str]) -> tuple[str, Transliteration]:
    """The file and table of the seed, else of one that fits the words, else an empty one."""
    if seed is not None and TRANSLITERATION_FILE in seed.files:
        return seed.files[TRANSLITERATION_FILE], read_transliteration(seed)
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        text = read_text(path)
        script = read_transliteration(Grammar({TRANSLITERATION_FILE: text}))
        if 2 * sum(map(script.covers, words)) > len(words) or _romanized_by(script, words):
            return text, script
    return "", Transliteration({})


def _romanized_by(script: Transliteration, words: Sequence[str]) -> bool:
    """Whether the table spells the words, and they have signs that plain Latin text has not."""
    latin = set("".join(script.spellings.values()))
    spelled = [word for word in words if latin.isdisjoint(script.restore(word))]
    inner = {letter for word in spelled for letter in word[1:]} & latin
    return len(spelled) >= _SPELLABLE * len(words) and not all(map(str.islower, inner))
