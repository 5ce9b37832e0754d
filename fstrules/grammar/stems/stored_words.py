"""The listed words of an archive that has a lexicon, as text among the archive's sources.

A transducer does not tell its words' classes, so `classes`, `suggest` and the export to lexc read
this. Words that differ only in their start share one record, which makes it small and quick.
"""

import json
from collections import defaultdict
from collections.abc import Hashable, Iterable

from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import LEXICON_WORDS, MALFORMED
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.classes.completion import Completer
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain, tails, unchanging_letters
from fstrules.grammar.stems.model import StemGrammar

_FIELDS = ("word_class", "is_whole", "per_million", "is_open", "cost")


def stored_text(words: Iterable[Word]) -> str:
    starts: dict[Hashable, list[str]] = defaultdict(list)
    for word in words:
        kept = unchanging_letters(word)
        fields = tuple([getattr(word, name) for name in _FIELDS])
        starts[fields, len(plain(word.lemma)) - kept, tails(word, kept)].append(word.lemma)
    return json.dumps(list(starts.items()), ensure_ascii=False, separators=(",", ":"))


def all_words(source: Grammar, grammar: StemGrammar) -> list[Word]:
    """Those of the grammar's lists and of any lexicon, each with the slots of its class."""
    if LEXICON_WORDS not in source.files:
        return list(map(Completer(grammar).completed, grammar.exceptions))
    words, place = [], Place(source.folder)
    try:
        for (values, changing, slots), lemmas in json.loads(source.files[LEXICON_WORDS]):
            fields = dict(zip(_FIELDS, values, strict=True))
            for lemma in lemmas:
                start = plain(lemma)[: -changing or None]
                forms = {slot: tuple([start + tail for tail in each]) for slot, *each in slots}
                words.append(Word(lemma, forms=forms, place=place, **fields))
    except MALFORMED:
        raise FstrulesError("the archive's list of words is damaged", source.folder) from None
    return words
