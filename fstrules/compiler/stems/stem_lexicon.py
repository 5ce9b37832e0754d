"""The parts for the bare stems of listed words: `sepp+N+Gen` to `sepa`, and back.

Stems are asked for less often than words, so one machine serves both ways, which saves a tenth of
an archive with a dictionary. Two small factors make up for what the directions do differently:

    generator = boundaries @ stemforms
    analyser = invert(stemforms) @ stemcosts
"""

from collections.abc import Sequence
from dataclasses import replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Factor, Part
from fstrules.compiler.machine import Builder
from fstrules.compiler.operations import minimized
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.inflection_classes import ListedWord
from fstrules.compiler.stems.lexicon_builder import BOUNDARY
from fstrules.compiler.stems.word_graph import WordGraph
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.stems.endings import tags_of


def stem_generators(forms: list[Part], alphabet: Alphabet, slots: Sequence[str]) -> list[Part]:
    """`forms` need the boundaries of a compound lemma, which a user may leave out."""
    builder = Builder()
    inside = builder.state()
    builder.final(inside)
    tags = {label for slot in slots for label in alphabet.tags(tags_of(slot))}
    for state in (0, inside):
        builder.copies(state, [*alphabet.letters(), IDENTITY, *sorted(tags)], inside)
    builder.arc(inside, EPSILON, BOUNDARY, 0)
    boundaries = Factor("boundaries", builder.machine())
    return [part.after(boundaries) for part in forms]


def stem_analysers(
    forms: list[Part],
    words: Sequence[ListedWord],
    alphabet: Alphabet,
    slots: Sequence[str],
    costs: Costs,
) -> list[Part]:
    builder, graph = Builder(), WordGraph()
    end, any_lemma = builder.state(), builder.state()
    builder.final(end)
    before_tags: dict[str, int] = {}
    for family in dict.fromkeys(slot.split(";")[0] for slot in slots):
        before_tags[family] = builder.state()
        builder.arc(any_lemma, EPSILON, EPSILON, before_tags[family])
    for slot in slots:
        labels = alphabet.tags(tags_of(slot))
        builder.path(before_tags[slot.split(";")[0]], labels, labels, end, costs.cell(slot, None))
    # Most words cost what the rarest does, so only the others need to be spelled.
    weights = [costs.word(each.word) for each in words]
    rarest = max(weights, default=0.0)
    builder.arc(0, EPSILON, EPSILON, any_lemma, rarest)
    builder.copies(any_lemma, [*alphabet.letters(), IDENTITY], any_lemma)
    for (_, invariant, inflection), weight in zip(words, weights, strict=True):
        if weight < rarest and (stems := inflection.stems):
            graph.link(0, invariant + stems.lemma, before_tags[stems.family], weight)
    weighing = Factor("stemcosts", minimized(graph.added_to(builder.machine())))
    return [replace(part, factors=(part.factors[0].inverse(), weighing)) for part in forms]
