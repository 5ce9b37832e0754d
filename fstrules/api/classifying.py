"""`classes`: the inflection classes of a grammar's listed words."""

from typing import Any

from fstrules.api.collector import collector_paused
from fstrules.api.sources import read_with_words
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.classes.choices import Chooser
from fstrules.grammar.stems.classes.listing import inflection_classes
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.stored_words import all_words


def classes(
    grammar: StrPath | Grammar = "et", *, encoding: str | None = None
) -> list[dict[str, Any]]:
    """A dictionary for each class, the largest first, as `fstrules classes -f json` prints them."""
    source = grammar if isinstance(grammar, Grammar) else read_with_words(grammar, encoding)
    if source.method != "stems":
        cause = f"a {source.method} grammar has no inflection classes; `report` shows its rules"
        raise FstrulesError(cause, source.folder or None)
    with collector_paused():
        model = StemGrammar.of(source)
        found = inflection_classes(Chooser(model), all_words(source, model))
    restore = model.script.restore
    return [
        {
            "name": restore(each.name),
            "tags": list(tags_of(";".join(each.choices.tags))),
            "lemmas": len(each.members),
            "examples": list(map(restore, each.examples)),
            "rules": each.choices.rules(),
        }
        for each in found
    ]
