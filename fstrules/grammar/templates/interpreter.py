"""Generation straight from the rules: the meaning that the compiled transducers must have.

In go a lemma and the tags of a cell; out come its derivations. *gedele* fits the class
`1-2-3 -> 1e2e3e`, so its root is g-d-l. The cell picks a template and affixes, say `1e2e3` and
*-ku*. The root fills the template, and the alternations rewrite `<gedel>ku` to *gedelku*.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from fstrules.grammar.templates.alternations import alternate
from fstrules.grammar.templates.decision_list import Choice
from fstrules.grammar.templates.model import Frame, Model, Tags
from fstrules.grammar.templates.patterns import SLOTS, Root, fill, underlying
from fstrules.grammar.templates.roots import Lemma, RootClass


@dataclass(frozen=True)
class Derivation:
    lemma: Lemma
    frame: Frame
    changes: tuple[Choice, ...]
    cost: float

    @property
    def word(self) -> str:
        return "".join(change.outcome.text for change in self.changes)


def derive(model: Model, lemma: str, tags: Tags) -> list[Derivation]:
    """Every derivation of a cell of a romanised lemma, best first."""
    if tags not in model.cells:
        return []
    derivations = []
    for reading, traits, prior in _readings(model, lemma):
        for frame in model.frames(reading.root_class, traits, tags):
            stem = fill(frame.template.outcome.text, reading.root)
            for changes in alternate(
                underlying(frame.prefix, stem, frame.suffix), model.alternations
            ):
                cost = (
                    prior + model.cells[tags] + frame.cost + sum(change.cost for change in changes)
                )
                derivations.append(Derivation(reading, frame, changes, cost))
    return sorted(derivations, key=lambda derivation: derivation.cost)


def _readings(model: Model, lemma: str) -> Iterator[tuple[Lemma, frozenset[str], float]]:
    for listed in model.roots.lemmas:
        if listed.text == lemma:
            yield listed, model.traits(listed.root_class, lemma), model.lemma_cost(listed)
    for found in model.roots.classes:
        for root in _roots(model, found, lemma, found.lemma, {}):
            yield Lemma(lemma, root, found), model.traits(found), model.guess_cost(found, root)


def _roots(
    model: Model, found: RootClass, text: str, pattern: str, bound: dict[str, str]
) -> Iterator[Root]:
    """The roots with which the rest of a class's pattern spells the rest of a lemma."""
    if not pattern:
        unlike = model.roots.unlike(found).items()
        if not text and all(bound[later] != bound[earlier] for later, earlier in unlike):
            yield tuple(bound.get(radical, radical) for radical in found.root)
    elif pattern[0] in SLOTS and pattern[0] not in bound:
        for end in range(1, len(text) + 1):
            if model.can_be_radical(text[:end]):
                more = {**bound, pattern[0]: text[:end]}
                yield from _roots(model, found, text[end:], pattern[1:], more)
    elif text.startswith(letters := bound.get(pattern[0], pattern[0])):
        yield from _roots(model, found, text[len(letters) :], pattern[1:], bound)
