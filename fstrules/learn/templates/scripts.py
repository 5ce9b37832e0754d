"""Which transliteration a new grammar gets."""

from collections.abc import Sequence

from fstrules.api.loading import built_in_grammars
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.script import TRANSLITERATION_FILE, read_transliteration


def choose_script(seed: Grammar | None, words: Sequence[str]) -> Grammar:
    """The seed if it has a transliteration, else a built-in grammar in the script of the words."""
    if seed is not None and TRANSLITERATION_FILE in seed.files:
        return seed
    for folder in built_in_grammars().values():
        if (folder / TRANSLITERATION_FILE).is_file():
            grammar = Grammar.read(folder)
            if 2 * sum(map(read_transliteration(grammar).covers, words)) > len(words):
                return grammar
    return seed or Grammar({})
