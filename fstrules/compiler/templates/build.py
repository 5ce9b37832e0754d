"""A templates grammar to its cascades. The generator is

    stems @ affixes @ alternations

    gedele+V+IPFV+2+SG+FEM   to   gedl ⟨t-⟩ ⟨-iyalex⟩   to   #t<gedl>iyalex#   to   tgedyalex

and the analyser is the same, inverted. With a transliteration, each also stands between the two
factors of compiler/transliteration.py.
"""

from collections.abc import Iterator
from typing import Any

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import relabelled
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.operations import inverted, machine_of, optimized
from fstrules.compiler.problems import warn_about
from fstrules.compiler.templates.affixes import Affixes
from fstrules.compiler.templates.alternations import Alternations
from fstrules.compiler.templates.stems import Shape, Stems
from fstrules.compiler.transliteration import Script
from fstrules.formats.symbols import EPSILON
from fstrules.grammar.folder import Grammar
from fstrules.grammar.templates.model import Model
from fstrules.grammar.templates.patterns import MARKS, SLOTS, cv_template, fill
from fstrules.grammar.templates.problems import problems


def build(grammar: Grammar) -> Compiled:
    model, alphabet = Model(grammar), Alphabet()
    warn_about(problems(grammar, model))
    alphabet.spell(sorted(set("".join(_texts(model, grammar))) - set(SLOTS)))
    shapes: dict[Shape, int] = {}
    keys = cascades(model, alphabet, shapes)
    radicals = [*model.roots.radicals, *(r for lemma in model.roots.lemmas for r in lemma.root)]
    return Compiled(
        "templates",
        alphabet,
        keys,
        slots={"generator": list(model.cells)},
        facts={
            "shapes": [_described(shape, model) for shape in shapes],
            "long_radicals": sorted({radical for radical in radicals if len(radical) > 1}),
            "transliteration": model.transliteration.spellings,
            "roots_in_script": model.roots_in_script,
        },
        sources=dict(grammar.files),
    )


def cascades(model: Model, alphabet: Alphabet, shapes: dict[Shape, int]) -> dict[str, list[Part]]:
    """The private key `shapes` is the analyser that also names each result's shape."""
    affixes, letters = Affixes(), alphabet.letters()
    # Each machine of stems, with an empty part that says whether its results are guessed.
    stems = [(Part(()), Stems(model, alphabet, affixes, shapes).guessed())]
    if model.roots.lemmas:
        stems.insert(0, (Part.listed(), Stems(model, alphabet, affixes, shapes).listed()))
    # Composed in advance, since alone the alternations would try a stem's edges everywhere.
    alternations = Alternations(model.alternations, list(map(chr, letters)))
    surface = machine_of(optimized(alternations.apply(affixes.machine(letters).to_fst())))
    add_affixes = Factor("add_affixes", surface)
    strip_affixes = Factor("strip_affixes", inverted(surface))

    generator, analyzer, shaped = [], [], []
    for part, machine in stems:
        with_shapes = machine_of(optimized(machine.to_fst()))
        plain = relabelled(with_shapes, dict.fromkeys(shapes.values(), EPSILON), "input")
        lemmas = Factor("lemmas", inverted(machine_of(optimized(plain.to_fst()))))
        analyzer.append(part.then(strip_affixes, lemmas))
        generator.append(part.then(lemmas.inverse(), add_affixes))
        shaped.append(part.then(strip_affixes, Factor("shaped_lemmas", inverted(with_shapes))))
    script = Script(model.transliteration, alphabet)
    return {
        "generator": script.both(generator),
        "analyzer": script.both(analyzer),
        "shapes": shaped,
    }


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


def _described(shape: Shape, model: Model) -> dict[str, Any]:
    """A shape for lookup: each pattern as letters and the numbers of radicals."""
    found, template = shape

    def parts(pattern: str) -> list[str | int]:
        return [SLOTS.index(part) if part in SLOTS else part for part in pattern]

    return {
        "lemma": parts(found.lemma),
        "root": parts(str(model.root_separator).join(found.root)),
        "stem": parts(fill(template, found.root)),
        "template": cv_template(template, model.vowels),
    }
