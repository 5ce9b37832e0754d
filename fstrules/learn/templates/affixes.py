"""Make affixes reusable: undo their changes at the stem's edge, and split them into positions."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from fstrules.grammar.templates.model import Tags
from fstrules.grammar.templates.patterns import SLOTS, fill
from fstrules.learn.alignment import shared_end
from fstrules.learn.templates.examples import Change, Parse

_MAX_CHANGED = 2
# The longer affix is the base unless it is this much rarer than the shorter, as a slip would be.
_BASE_SHARE = 0.3
_MAX_POSITIONS = 8
# A part is split off if this share of the cells with some tags have it, and it saves letters.
_COVERAGE = 0.7
_MIN_SAVING = 3

# A cell with one of its affixes, and what such pairs have in one position.
Key = tuple[Tags, str]
Position = dict[Key, str]


def _outwards(parse: Parse, side: str) -> tuple[str, str]:
    """An affix, read from the stem outwards, and the template's symbol next to it."""
    if side == "prefix":
        return parse.prefix[::-1], parse.template[:1]
    return parse.suffix, parse.template[-1:]


def restore_affixes(parses: Sequence[Parse], side: str) -> list[Parse]:
    """Where the neighbouring radical picks between two like affixes, one is the other changed."""
    neighbours: dict[tuple[Tags, str], Counter[str]] = defaultdict(Counter)
    rivals = defaultdict(set)
    for parse in parses:
        affix, edge = _outwards(parse, side)
        if edge and edge in SLOTS:
            neighbours[parse.example.tags, affix][fill(edge, parse.root)] += 1
            rivals[parse.example.tags, parse.root_class, parse.template].add(affix)
    bases: dict[Key, str] = {}
    for (tags, _, _), affixes in rivals.items():
        ranked = sorted(affixes, key=lambda a: (-len(a), -neighbours[tags, a].total(), a))
        for base, variant in combinations(ranked, 2):
            here, there = neighbours[tags, base], neighbours[tags, variant]
            apart = (here & there).total() <= 0.1 * min(here.total(), there.total())
            common = here.total() >= _BASE_SHARE * there.total()
            if apart and common and len(_difference(base, variant)[0]) <= _MAX_CHANGED:
                bases.setdefault((tags, variant), base)
    # Two like letters that meet are often written once.
    for (tags, variant), letters in neighbours.items():
        base = min(letters) + variant
        if len(letters) == 1 and len(neighbours.get((tags, base), ())) > 1:
            bases[tags, variant] = base

    restored = []
    for parse in parses:
        affix, edge = _outwards(parse, side)
        if edge and edge in SLOTS and (base := bases.get((parse.example.tags, affix), "")):
            source, target = _difference(base, affix)
            if side == "prefix":
                change = Change(-len(source) - 1, source[::-1], target[::-1])
                parse = replace(parse, prefix=base[::-1], changes=(change, *parse.changes))
            else:
                change = Change(len(parse.stem) + 1, source, target)
                parse = replace(parse, suffix=base, changes=(*parse.changes, change))
        restored.append(parse)
    return restored


def _difference(base: str, variant: str) -> tuple[str, str]:
    shared = shared_end(base, variant)
    return base[: len(base) - shared], variant[: len(variant) - shared]


def split_positions(parses: Sequence[Parse], side: str) -> list[list[str]]:
    """For each position from the stem outwards, what each parse has there."""
    keys = [(parse.example.tags, _outwards(parse, side)[0]) for parse in parses]
    weights = Counter(keys)
    rest = {key: key[1] for key in weights}
    inner: list[Position] = []
    outer: list[Position] = []
    while len(inner) + len(outer) + 2 < _MAX_POSITIONS:
        near_saving, near = _peel(rest, weights)
        far_saving, far = _peel(_reversed(rest), weights)
        if not near_saving and not far_saving:
            break
        if near_saving > far_saving:
            *peeled, rest = near
            inner += [position for position in peeled if position]
        else:
            *peeled, rest = map(_reversed, far)
            outer[:0] = [position for position in peeled[::-1] if position]
    step = -1 if side == "prefix" else 1
    positions = [position for position in (*inner, rest, *outer) if any(position.values())]
    return [[position.get(key, "")[::step] for key in keys] for position in positions]


def _reversed(position: Position) -> Position:
    return {key: text[::-1] for key, text in position.items()}


def _peel(texts: Position, weights: Counter[Key]) -> tuple[int, list[Position]]:
    """Split a position off the start of the texts, and tell how many letters that saves.

    The result has what stands before the new position in a few texts, the position, and the rest.
    """
    groups = defaultdict(list)
    in_cell: Counter[Tags] = Counter()
    for key in texts:
        in_cell[key[0]] += weights[key]
        for tags in (*combinations(key[0], 1), *combinations(key[0], 2)):
            groups[tags].append(key)
    candidates = []
    for shared, keys in groups.items():
        shares: dict[str, float] = defaultdict(float)
        for key in keys:
            for end in range(1, len(texts[key]) + 1):
                shares[texts[key][:end]] += weights[key] / in_cell[key[0]]
        needed = _COVERAGE * len({tags for tags, _ in keys})
        candidates += [
            (part, [key for key in keys if texts[key].startswith(part)], shared)
            for part, share in shares.items()
            if share >= needed
        ]

    peeled: Position = {}
    leads: Position = {}
    texts, total = dict(texts), 0
    while candidates := [c for c in candidates if peeled.keys().isdisjoint(c[1])]:
        cells = defaultdict(list)
        for key, text in texts.items():
            cells[text].append(frozenset(key[0]))
        savings = [
            _saving(cells, [(texts[key], set(key[0]).difference(shared)) for key in keys], part)
            for part, keys, shared in candidates
        ]
        if max(savings) < _MIN_SAVING:
            break
        total += max(savings)
        part, keys, shared = candidates[savings.index(max(savings))]
        for key in keys:
            peeled[key], texts[key] = part, texts[key][len(part) :]
        for key in groups[shared] if len(part) > 1 else ():
            if key not in peeled and part in texts[key]:
                leads[key], peeled[key], texts[key] = texts[key].partition(part)
    return total, [leads, peeled, texts]


def _saving(
    cells: dict[str, list[frozenset[str]]], texts: list[tuple[str, set[str]]], part: str
) -> int:
    """By how many letters the list of distinct affixes shrinks if these lose their first part.

    Each text comes with the tags that the part does not account for. Its rest is free if a cell
    with those tags has it already.
    """
    gone = {
        text for text, count in Counter(t for t, _ in texts).items() if count == len(cells[text])
    }
    rests = [(text[len(part) :], tags) for text, tags in texts]
    known = {rest for rest, tags in rests if any(tags <= cell for cell in cells.get(rest, ()))}
    new = {rest for rest, _ in rests} - (known - gone)
    return sum(len(text) + 1 for text in gone) - sum(len(text) + 1 for text in (*new, part) if text)
