"""A templates grammar to the machines of an archive."""

from collections.abc import Iterator
from typing import Any

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Machine
from fstrules.compiler.templates.alternations import Alternations
from fstrules.compiler.templates.script import in_script
from fstrules.compiler.templates.words import Words
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.model import Model
from fstrules.grammar.templates.patterns import MARKS, SLOTS, cv_template, fill
from fstrules.grammar.templates.roots import RootClass


def build(grammar: Grammar) -> Compiled:
    model, alphabet = Model(grammar), Alphabet()
    alphabet.spell(sorted(set("".join(_texts(model, grammar))) - set(SLOTS)))
    script = model.transliteration
    alternations = Alternations(model.alternations, list(map(chr, alphabet.letters())))
    shapes: dict[tuple[RootClass, str], int] = {}
    sources = {True: Words(model, alphabet, shapes).guessed()}
    if model.roots.lemmas:
        sources[False] = Words(model, alphabet, shapes).listed()
    # The script's letters join the alphabet only now, so that none is taken for a radical.
    alphabet.spell(script.spellings)

    marked, plain = {}, {}
    for guessed, words in sources.items():
        marked[guessed] = _compact(alternations.apply(_compact(words)))
        fst = marked[guessed].copy()
        if shapes:
            fst.relabel_pairs(ipairs=[(label, EPSILON) for label in shapes.values()])
        fst = _compact(fst)
        plain[guessed] = (
            fst | _compact(in_script(fst, script, alphabet)) if script.spellings else fst
        )

    radicals = [*model.roots.radicals, *(r for lemma in model.roots.lemmas for r in lemma.root)]
    forms = {guessed: Factor("words", Machine.from_fst(fst)) for guessed, fst in plain.items()}
    words_of = {
        g: Factor("words", Machine.from_fst(pynini.invert(fst))) for g, fst in plain.items()
    }
    shaped = {
        g: Factor("shaped", Machine.from_fst(pynini.invert(fst))) for g, fst in marked.items()
    }
    return Compiled(
        "templates",
        alphabet,
        {
            key: [Part((f,)) if guessed else Part.listed(f) for guessed, f in factors.items()]
            for key, factors in (("generator", forms), ("analyzer", words_of), ("shapes", shaped))
        },
        slots={"generator": list(model.cells)},
        facts={
            "shapes": [_shape(model, *shape) for shape in shapes],
            "long_radicals": sorted({r for r in radicals if len(r) > 1}),
            "transliteration": script.spellings,
            "roots_in_script": model.roots_in_script,
        },
        sources=dict(grammar.files),
    )


def _texts(model: Model, grammar: Grammar) -> Iterator[str]:
    """All that holds letters which the rules know."""
    yield from model.roots.radicals
    yield from model.transliteration.spellings.values()
    for letters in grammar.sounds().letters.values():
        yield from letters
    for found in model.roots.classes:
        yield from (found.lemma, *found.root)
    for lemma in model.roots.lemmas:
        yield from lemma.root
    for rules in (model.templates, *model.affixes.values()):
        yield from (outcome.text for outcome in rules.outcomes())
    for rule in model.alternations:
        yield from (rule.source, *(outcome.text for outcome in rule.outcomes))
        yield from (letter for place in rule.left + rule.right for letter in place - set(MARKS))


def _compact(fst: pynini.Fst) -> pynini.Fst:
    """Merge what paths share. Labels and weights stay on their arcs, so identity pairs hold."""
    mapper = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    return pynini.determinize(fst.rmepsilon().encode(mapper)).minimize().decode(mapper)


def _shape(model: Model, found: RootClass, template: str) -> dict[str, Any]:
    """A class and a template for lookup: each pattern as letters and the numbers of radicals."""

    def parts(pattern: str) -> list[str | int]:
        return [SLOTS.index(part) if part in SLOTS else part for part in pattern]

    return {
        "lemma": parts(found.lemma),
        "root": parts(str(model.root_separator).join(found.root)),
        "stem": parts(fill(template, found.root)),
        "template": cv_template(template, model.vowels),
    }
