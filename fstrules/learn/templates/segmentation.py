"""Take each example apart into prefix, template, suffix and changes."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import product, takewhile
from typing import NamedTuple

from fstrules.grammar.templates.model import Tags
from fstrules.grammar.templates.patterns import SLOTS, Root, fill
from fstrules.grammar.templates.roots import RootClass
from fstrules.learn.templates.alignment import Alignment, align, split_core
from fstrules.learn.templates.classes import Lexeme, find_classes
from fstrules.learn.templates.examples import Change, Example, Parse
from fstrules.learn.templates.voting import Part, chance_of, vote

# The most letters of a stem that lie outside its radicals, on one side.
_MAX_EDGE = 5

Cut = tuple[str, str, str, tuple[Change, ...]]


def parse_examples(
    examples: Sequence[Example], roots: Sequence[Root], vowels: Collection[str]
) -> list[Parse]:
    lexemes = [(example.lemma, root) for example, root in zip(examples, roots, strict=True)]
    distinct = list(dict.fromkeys(lexemes))
    aligned = align([(lemma, root, (), SLOTS[: len(root)] * 2) for lemma, root in distinct], vowels)
    lemmas = dict(zip(distinct, aligned, strict=True))
    alignments = align(
        [
            (e.stem or e.word, lexeme[1], (e.tags, bool(e.stem)), lemmas[lexeme].pattern)
            for e, lexeme in zip(examples, lexemes, strict=True)
        ],
        vowels,
    )
    lost: dict[Lexeme, set[int]] = defaultdict(set)
    for lexeme, alignment in (*lemmas.items(), *zip(lexemes, alignments, strict=True)):
        lost[lexeme].update(at for at, surface in enumerate(alignment.surfaces) if not surface)
    classes = find_classes(lemmas, lost)

    whole = []
    for example, lexeme, alignment in zip(examples, lexemes, alignments, strict=True):
        pattern, surfaces = _spell_out(alignment, lexeme[1], lost[lexeme], bool(example.stem))
        whole.append((example, lexeme[1], classes[lexeme], pattern, surfaces))
    inferred = iter(_cut_words([row for row in whole if not row[0].stem], vowels))
    given = iter(_place_stems([(row[0], row[3]) for row in whole if row[0].stem]))
    return [
        Parse(example, root, root_class, *next(given if example.stem else inferred))
        for example, root, root_class, _, _ in whole
    ]


def _spell_out(alignment: Alignment, root: Root, weak: set[int], given: bool) -> tuple[str, Root]:
    """What stands for a weak radical is part of the template, as is all of a stem that is given."""
    parts = [
        surface
        if surface != root[place] and (given or _is_weak(root, place, weak))
        else SLOTS[place]
        for place, surface in enumerate(alignment.surfaces)
    ]
    return fill(alignment.pattern, parts), alignment.surfaces


def _is_weak(root: Root, place: int, lost: set[int]) -> bool:
    return place in lost and root[place] not in (*root[place - 1 : place], *root[place + 1 :][:1])


def _cut_words(
    rows: Sequence[tuple[Example, Root, RootClass, str, Root]], vowels: Collection[str]
) -> Iterator[Cut]:
    """Letters beside the radicals go to the stem if they follow the class rather than the cell."""
    heads, tails = [], []
    for example, _, root_class, pattern, _ in rows:
        head, core, tail = split_core(pattern)
        heads.append(_Side(head[::-1], example.tags, root_class, core, 0))
        tails.append(_Side(tail, example.tags, root_class, core, -1))
    for (_, root, _, pattern, surfaces), before, after in zip(
        rows, _edges(heads, vowels), _edges(tails, vowels), strict=True
    ):
        head, _, tail = split_core(pattern)
        start, end = len(head) - before, len(pattern) - len(tail) + after
        template = pattern[start:end]
        changes = tuple(
            Change(len(fill(template[:at], root)), fill(part, root), fill(part, surfaces))
            for at, part in enumerate(template)
            if fill(part, root) != fill(part, surfaces)
        )
        yield pattern[:start], template, pattern[end:], changes


class _Side(NamedTuple):
    """The letters on one side of a word's radicals, read outwards."""

    text: str
    cell: Tags
    root_class: RootClass
    core: str
    end: int  # 0 before the radicals, -1 after them

    def longest_edge(self, vowels: Collection[str]) -> int:
        """A consonant is the stem's only if it stands for a weak radical, or the lemma has it."""
        weak = self.root_class.root[self.end] not in SLOTS
        in_lemma = split_core(self.root_class.lemma)[self.end]
        fitting = takewhile(
            lambda letter: weak or letter in vowels or letter in in_lemma, self.text
        )
        return min(len(list(fitting)), _MAX_EDGE)

    def parts(self, cut: int, tag: str, by_class: bool, vowels: Collection[str]) -> list[Part]:
        radical = self.root_class.root[self.end], self.core[self.end]
        owner = (self.root_class, self.core) if by_class else radical
        edge, affix = self.text[:cut], self.text[cut:]
        chance = 0.5 * math.prod(0.4 if letter in vowels else 0.1 for letter in edge)
        return [
            (("affix", self.cell), affix, 0.02 * 0.5 ** len(affix)),
            (("edge", owner, tag), edge, chance),
            (("core", self.root_class, tag), self.core, 0.05),
            ("tag", tag, 0.1),
        ]


def _edges(sides: Sequence[_Side], vowels: Collection[str]) -> list[int]:
    """How many letters of each side belong to the stem.

    They may follow from the class or from the outer radical, together with any one tag; the tags
    that matter are those that also foretell the core.
    """
    readings = {
        side: list(product(range(side.longest_edge(vowels) + 1), side.cell, (True, False)))
        for side in dict.fromkeys(sides)
    }
    chosen = vote([side.parts(*r, vowels) for r in found] for side, found in readings.items())
    cuts = {side: readings[side][index][0] for side, index in zip(readings, chosen, strict=True)}
    return [cuts[side] for side in sides]


def _place_stems(rows: Sequence[tuple[Example, str]]) -> Iterator[Cut]:
    """Find each given stem in its word; where they differ, an alternation took place."""
    spans = [_spans(example.stem, example.word) for example, _ in rows]
    chosen = vote(
        [
            [
                (("prefix", example.tags), prefix, 0.1),
                (("suffix", example.tags), suffix, 0.1),
                ("changes", len(changes), 0.01 ** len(changes)),
                *((("change", c.source), c.target, 0.2 * chance_of(c.target)) for c in changes),
            ]
            for prefix, suffix, changes in found
        ]
        for (example, _), found in zip(rows, spans, strict=True)
    )
    for (_, template), found, index in zip(rows, spans, chosen, strict=True):
        prefix, suffix, changes = found[index]
        yield prefix, template, suffix, changes


def _spans(stem: str, word: str) -> list[tuple[str, str, tuple[Change, ...]]]:
    starts = [at for at in range(len(word)) if word.startswith(stem, at)]
    if starts:
        return [(word[:at], word[at + len(stem) :], ()) for at in starts]
    spans = [
        (word[:start], word[end:], tuple(_differences(stem, word[start:end])))
        for start in range(len(word))
        for end in range(start + 1, min(start + len(stem) + 2, len(word)) + 1)
    ]
    spans.sort(key=lambda span: sum(max(1, len(change.target)) for change in span[2]))
    return [span for span in spans[:12] if len(span[2]) <= len(spans[0][2]) + 1]


def _differences(stem: str, surface: str) -> Iterator[Change]:
    """What became of each letter that did not stay; an insertion joins the letter before it."""
    targets = [""] * len(stem)
    for _, start, end, first, last in SequenceMatcher(None, stem, surface).get_opcodes():
        for offset, letter in enumerate(surface[first:last]):
            targets[max(min(start + offset, end - 1), 0)] += letter
    return (Change(at, stem[at], target) for at, target in enumerate(targets) if target != stem[at])
