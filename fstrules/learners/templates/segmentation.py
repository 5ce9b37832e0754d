"""Take each example apart into prefix, template, suffix and changes.

In go the examples with their roots; out come the parses. `tgedyalex`, of the root g-d-l, becomes
`t` + `1e23` + `alex` with the change `l -> y`. Once the radicals are found, the letters between
them are the stem's. What is left to decide is how many letters outside them are the stem's too.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import product, takewhile
from typing import NamedTuple

from fstrules.grammar.templates.model import Tags
from fstrules.grammar.templates.patterns import SLOTS, Root, fill
from fstrules.grammar.templates.roots import RootClass
from fstrules.learners.templates import tuning
from fstrules.learners.templates.classes import Lexeme, find_classes
from fstrules.learners.templates.examples import Change, Example, Parse
from fstrules.learners.templates.radicals import Placement, Word, place_radicals, split_core
from fstrules.learners.templates.voting import Part, vote

# The two sides of the radicals, as indices into a root or a pattern.
_BEFORE = 0
_AFTER = -1
_SIDES = (_BEFORE, _AFTER)
# The most letters of a stem that lie outside its radicals, on one side: `asta` has four.
_MAX_EDGE = 5


def parse_examples(
    examples: Sequence[Example], roots: Sequence[Root], vowels: Collection[str]
) -> list[Parse]:
    lexemes = [(example.lemma, root) for example, root in zip(examples, roots, strict=True)]
    lemmas = _place_in_bare(lexemes, vowels)
    stems = _place_in_bare(
        [(e.stem, r) for e, r in zip(examples, roots, strict=True) if e.stem], vowels
    )
    placements = place_radicals(
        [
            Word(example.word, lexeme[1], example.tags, lemmas[lexeme].pattern)
            for example, lexeme in zip(examples, lexemes, strict=True)
        ],
        vowels,
    )
    lost: dict[Lexeme, set[int]] = defaultdict(set)
    for lexeme, placement in (*lemmas.items(), *zip(lexemes, placements, strict=True)):
        lost[lexeme].update(at for at, surface in enumerate(placement.surfaces) if not surface)
    classes = find_classes(lemmas, lost)

    words = []
    for example, (lemma, root), placement in zip(examples, lexemes, placements, strict=True):
        weak = {at for at in lost[lemma, root] if not _repeated(root, at)}
        given = (
            _spell_out(stems[example.stem, root], root, range(len(root))) if example.stem else ""
        )
        pattern = _spell_out(placement, root, weak)
        words.append(_Word(example, root, classes[lemma, root], pattern, placement.surfaces, given))
    befores, afters = (_edges([word.side(end) for word in words], vowels) for end in _SIDES)
    return list(map(_Word.parse, words, befores, afters))


def _place_in_bare(pairs: list[Lexeme], vowels: Collection[str]) -> dict[Lexeme, Placement]:
    """Find the radicals in lemmas or stems. Any radical may be repeated in them."""
    distinct = list(dict.fromkeys(pairs))
    words = [Word(text, root, (), SLOTS[: len(root)] * 2) for text, root in distinct]
    return dict(zip(distinct, place_radicals(words, vowels), strict=True))


def _spell_out(placement: Placement, root: Root, places: Collection[int]) -> str:
    """The pattern, in which a changed radical in these places is a letter and no alternation."""
    parts = [
        surface if surface != root[place] and place in places else SLOTS[place]
        for place, surface in enumerate(placement.surfaces)
    ]
    return fill(placement.pattern, parts)


def _repeated(root: Root, place: int) -> bool:
    return root[place] in (*root[place - 1 : place], *root[place + 1 :][:1])


class _Word(NamedTuple):
    example: Example
    root: Root
    root_class: RootClass
    pattern: str
    surfaces: Root
    given_stem: str

    def side(self, end: int) -> "_Side":
        own, given = split_core(self.pattern), split_core(self.given_stem)
        # A stem that is given settles the cut, if the word has it as it is.
        found = self.given_stem and self.given_stem in self.pattern and given.core == own.core
        text = own.before[::-1] if end == _BEFORE else own.after
        cut = len(given[end]) if found else None
        return _Side(text, self.example.tags, self.root_class, own.core, end, cut)

    def parse(self, before: int, after: int) -> Parse:
        """The parse whose stem has so many letters before and after the radicals."""
        head, _, tail = split_core(self.pattern)
        start, end = len(head) - before, len(self.pattern) - len(tail) + after
        template, root = self.pattern[start:end], self.root
        changes = tuple(
            Change(len(fill(template[:at], root)), fill(part, root), fill(part, self.surfaces))
            for at, part in enumerate(template)
            if fill(part, root) != fill(part, self.surfaces)
        )
        base = self.given_stem if self.example.stem != fill(template, root) else ""
        prefix, suffix = self.pattern[:start], self.pattern[end:]
        return Parse(self.example, root, self.root_class, prefix, template, suffix, changes, base)


class _Side(NamedTuple):
    """The letters on one side of a word's radicals, read outwards."""

    text: str
    cell: Tags
    root_class: RootClass
    core: str
    end: int  # _BEFORE or _AFTER
    given_cut: int | None

    def cuts(self, vowels: Collection[str]) -> Sequence[int]:
        """A consonant is the stem's only if it stands for a weak radical, or the lemma has it."""
        if self.given_cut is not None:
            return [self.given_cut]
        weak = self.root_class.root[self.end] not in SLOTS
        in_lemma = split_core(self.root_class.lemma)[self.end]
        fitting = takewhile(
            lambda letter: weak or letter in vowels or letter in in_lemma, self.text
        )
        return range(min(len(list(fitting)), _MAX_EDGE) + 1)

    def parts(self, cut: int, tag: str, by_class: bool, vowels: Collection[str]) -> list[Part]:
        """What is claimed if the stem has `cut` letters here, and `tag` is the reason."""
        outer_radical = self.root_class.root[self.end]
        owner = (self.root_class, self.core) if by_class else (outer_radical, self.core[self.end])
        edge, affix = self.text[:cut], self.text[cut:]
        takes_vowel = self.end == _BEFORE or outer_radical not in SLOTS
        vowel_chance = tuning.EDGE_VOWEL_CHANCE if takes_vowel else tuning.EDGE_LETTER_CHANCE
        chances = (
            vowel_chance if letter in vowels else tuning.EDGE_LETTER_CHANCE for letter in edge
        )
        return [
            Part(
                ("affix", self.cell),
                affix,
                tuning.NEW_AFFIX_CHANCE * tuning.END_CHANCE ** len(affix),
            ),
            Part(("edge", owner, tag), edge, tuning.END_CHANCE * math.prod(chances)),
            Part(("core", self.root_class, tag), self.core, tuning.CORE_CHANCE),
            Part("tag", tag, tuning.TAG_CHANCE),
        ]


def _edges(sides: Sequence[_Side], vowels: Collection[str]) -> list[int]:
    """How many letters of each side belong to the stem.

    They may follow from the class or from the outer radical, together with any one tag; the tags
    that matter are those that also foretell the core.
    """
    readings = {
        side: list(product(side.cuts(vowels), side.cell, (True, False)))
        for side in dict.fromkeys(sides)
    }
    chosen = vote([side.parts(*r, vowels) for r in found] for side, found in readings.items())
    cuts = {}
    for side, index in zip(readings, chosen, strict=True):
        cuts[side], _, _ = readings[side][index]
    return [cuts[side] for side in sides]
