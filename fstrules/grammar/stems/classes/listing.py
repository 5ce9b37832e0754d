"""Listed words by inflection class. Each class is named after a typical member."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from fstrules.grammar.stems.classes.choices import Choices, Chooser
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain

# So many members stand for a class.
EXAMPLES = 5


class InflectionClass(NamedTuple):
    choices: Choices
    members: list[Word]  # one entry for each lemma, the most typical first

    @property
    def name(self) -> str:
        return plain(self.members[0].lemma)

    @property
    def examples(self) -> list[str]:
        return [plain(word.lemma) for word in self.members[:EXAMPLES]]


def typicality(word: Word) -> tuple[bool, float, int, str]:
    """Sorts common, short and simple words first. A name or a compound is never typical."""
    is_odd = not word.lemma.replace("-", "").isalpha() or word.lemma[:1].isupper()
    return is_odd, -(word.per_million or 0), len(word.lemma), word.lemma


def inflection_classes(chooser: Chooser, words: Iterable[Word]) -> list[InflectionClass]:
    """The largest first. A bare lemma of a list has no class, since it may inflect in any way."""
    inflected = set(chooser.grammar.endings.families())
    members: dict[Choices, dict[str, Word]] = defaultdict(dict)
    for word in words:
        if word.family in inflected and not (word.is_token_kind or word.is_open):
            members[chooser.choices(word)].setdefault(plain(word.lemma), word)
    # `like=` takes a name, so it should be that of no word in another class.
    uses = Counter((each.tags[0], lemma) for each, words in members.items() for lemma in words)

    def rank(word: Word) -> tuple[object, ...]:
        return uses[word.family, plain(word.lemma)] > 1, *typicality(word)

    found = [InflectionClass(key, sorted(each.values(), key=rank)) for key, each in members.items()]
    return sorted(found, key=lambda each: (-len(each.members), each.choices.tags, each.name))
