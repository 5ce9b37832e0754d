"""A stems grammar whose rules are in Latin letters, for users who write another script."""

from dataclasses import replace

from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Machine
from fstrules.compiler.product import product
from fstrules.compiler.script import Script
from fstrules.formats.entry import Entry
from fstrules.formats.transliteration import Transliteration


def in_latin(entries: list[Entry], script: Transliteration) -> list[Entry]:
    if not script.spellings:
        return entries
    return [
        replace(
            entry,
            lemma=script.romanize(entry.lemma),
            forms={slot: tuple(map(script.romanize, each)) for slot, each in entry.forms.items()},
        )
        for entry in entries
    ]


def in_both_scripts(compiled: Compiled, transliteration: Transliteration) -> Compiled:
    """Analysers and generators take either script. What serves the `rewriter` stays in Latin."""
    if not transliteration.spellings:
        return compiled
    script = Script(transliteration, compiled.alphabet)
    keys = {
        key: script.both(parts) if key.endswith(("analyzer", "generator")) else parts
        for key, parts in compiled.keys.items()
    }
    listed = compiled.listed
    if listed and len(listed.arcs):
        lemmas = product(script.both([Part((Factor("listed", listed),))]))
        listed = Machine.from_fst(lemmas.to_fst().project("input").optimize())
    return replace(compiled, keys=keys, listed=listed)
