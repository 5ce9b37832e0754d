"""classes.txt: a line for each class of the training lemmas, in the notation of listed words.

    sepp  N;Gen=sepa N;Par=seppa  412

says that 412 lemmas make the choices that these forms show. The line does not list the word.
"""

from collections import defaultdict
from collections.abc import Iterable

from fstrules.grammar.stems.classes.choices import Chooser
from fstrules.grammar.stems.classes.listing import inflection_classes
from fstrules.grammar.stems.endings import slot_of
from fstrules.grammar.stems.exceptions import Word, exception_line
from fstrules.grammar.stems.model import StemGrammar

# A class with less than this share of the lemmas is a few irregular words, and no guide to others.
LEAST_SHARE = 1 / 20_000

_PREAMBLE = """\
; The inflection classes of the training lemmas: a typical member, its forms in the slots where
; rules choose, and the number of members. A word with a few given forms follows one of these."""


def classes_text(grammar: StemGrammar, words: Iterable[Word]) -> str:
    chooser = Chooser(grammar)
    classes = inflection_classes(chooser, words)
    least = LEAST_SHARE * sum(len(each.members) for each in classes)
    sections: dict[str, list[str]] = defaultdict(list)
    for each in (each for each in classes if len(each.members) >= least):
        tags, typical = each.choices.tags, each.members[0]
        named = {
            slot_of(slot) if slot != slot_of(slot) else slot.removeprefix(f"{tags[0]};"): forms
            for slot, forms in chooser.open_forms(typical).items()
        }
        header = ";".join(tags) if len(tags) == 2 else tags[0]
        sections[header].append(f"{exception_line(each.name, named)}  {len(each.members)}")
    blocks = ("\n".join([f"[classes {name}]", *lines]) for name, lines in sorted(sections.items()))
    return "\n\n".join([_PREAMBLE, *blocks]) + "\n"
