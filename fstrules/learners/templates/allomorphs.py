"""Where the sound next to it picks between two like affixes, one is the other, changed.

In go the parses; out come the same with each changed affix restored, and the change recorded. One
cell has `tsebr-iyalex` and `tgedy-alex`. The second becomes `tgedy-iyalex` with the change
`iy -> ε`, whose context alternations.py then learns for all cells at once.

Affixes are read from the stem outwards here, so that prefixes and suffixes are treated alike.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from fstrules.grammar.alignment import shared_end
from fstrules.grammar.templates.patterns import SLOTS, fill
from fstrules.learners.templates import tuning
from fstrules.learners.templates.examples import Change, Parse
from fstrules.learners.templates.positions import CellAffix


class _Difference(NamedTuple):
    """What a base has at the stem, and what a variant has in its place."""

    source: str
    target: str


def restore_affixes(parses: Sequence[Parse], side: str, vowels: Collection[str]) -> list[Parse]:
    at_radical = [parse for parse in parses if _is_slot(parse.stem_edge(side))]
    bases = _bases_at_radicals(at_radical, side, vowels)
    counts: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for parse in at_radical:
        own = CellAffix.of(parse, side)
        counts[own.cell][bases.get(own, own.text)] += 1
    usual = {cell: found.most_common(1)[0][0] for cell, found in counts.items()}
    at_vowel = {CellAffix.of(parse, side) for parse in parses if parse.stem_edge(side) in vowels}
    vowel_changes = _changes_at_vowels(at_vowel, usual)

    def restored(parse: Parse) -> Iterator[Parse]:
        own, edge = CellAffix.of(parse, side), parse.stem_edge(side)
        if _is_slot(edge) and own in bases:
            yield _with_base(parse, side, bases[own])
        elif edge not in vowels:
            yield parse
        elif own.cell in usual:
            is_changed = _difference(usual[own.cell], own.text) in vowel_changes
            yield _with_base(parse, side, usual[own.cell]) if is_changed else parse
        else:
            # The cell was seen at vowels only, where `c` may be `c` or `ec`. Both readings stay.
            yield parse
            for source, target in [c for c in vowel_changes if own.text.startswith(c.target)][:1]:
                yield _with_base(parse, side, source + own.text.removeprefix(target))

    return [each for parse in parses for each in restored(parse)]


def _is_slot(symbol: str) -> bool:
    return bool(symbol) and symbol in SLOTS


def _bases_at_radicals(
    parses: Sequence[Parse], side: str, vowels: Collection[str]
) -> dict[CellAffix, str]:
    """The base of each affix that is a changed one."""
    radicals: dict[CellAffix, Counter[str]] = defaultdict(Counter)
    stems = defaultdict(set)
    rivals = defaultdict(set)
    for parse in parses:
        affix, edge = CellAffix.of(parse, side), parse.stem_edge(side)
        radicals[affix][fill(edge, parse.root)] += 1
        stems[affix].add((parse.root_class, parse.template))
        # Beside a weak radical, an affix may hold what is left of it, so those are kept apart.
        outer_radical = parse.root_class.root[0 if side == "prefix" else -1]
        rivals[affix.cell, edge, outer_radical].add(affix)

    def likeness_to_base(affix: CellAffix) -> tuple[int, int, int]:
        return len(affix.text), len(radicals[affix]), radicals[affix].total()

    bases: dict[CellAffix, str] = {}
    for affixes in rivals.values():
        ranked = sorted(sorted(affixes), key=likeness_to_base, reverse=True)
        for base, variant in combinations(ranked, 2):
            with_base, with_variant = radicals[base], radicals[variant]
            overlap = (with_base & with_variant).total()
            source, target = _difference(base.text, variant.text)
            # A vowel that differs from class to class (ya-, yu-) is not the radical's doing.
            is_by_class = stems[base].isdisjoint(stems[variant]) and set(source + target) <= set(
                vowels
            )
            if (
                not is_by_class
                and overlap <= tuning.MAX_OVERLAP * min(with_base.total(), with_variant.total())
                and with_base.total() >= tuning.BASE_SHARE * with_variant.total()
                and len(source) <= tuning.MAX_CHANGED
            ):
                bases.setdefault(variant, base.text)
    # Two like letters that meet are often written once: marek-ku is mareku.
    for variant, letters in radicals.items():
        base = CellAffix(variant.cell, min(letters) + variant.text)
        if len(letters) == 1 and len(radicals.get(base, ())) > 1:
            bases[variant] = base.text
    return bases


def _changes_at_vowels(
    affixes: Collection[CellAffix], usual: dict[tuple[str, ...], str]
) -> list[_Difference]:
    """The letters that always change alike when an affix meets a vowel, with deletions last.

    Where a letter has several fates, the cell decides, and so the affixes are listed as they are.
    """
    fates = defaultdict(set)
    for cell, text in affixes:
        if base := usual.get(cell):
            fates[base[0]].add(_difference(base, text))
    regular = (change for changes in fates.values() if len(changes) == 1 for change in changes)
    single = (change for change in regular if len(change.source) == 1 >= len(change.target))
    return sorted(single, key=lambda change: (not change.target, change))


def _with_base(parse: Parse, side: str, base: str) -> Parse:
    source, target = _difference(base, CellAffix.of(parse, side).text)
    if side == "prefix":
        change = Change(-len(source) - 1, source[::-1], target[::-1])
        return replace(parse, prefix=base[::-1], changes=(change, *parse.changes))
    change = Change(len(parse.stem) + 1, source, target)
    return replace(parse, suffix=base, changes=(*parse.changes, change))


def _difference(base: str, variant: str) -> _Difference:
    shared = shared_end(base, variant)
    return _Difference(base[: len(base) - shared], variant[: len(variant) - shared])
