"""The design of a grammar for a table: what each cell is made of, and each form taken apart."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.learn.stems.paradigms.differences import Comparer, front_edit
from fstrules.learn.stems.paradigms.harmony import Ending, Harmony, find_harmony
from fstrules.learn.stems.paradigms.sharing import Tags, share, split

# Changes at the front are given rules if more than this share of the forms has one.
LEAST_FRONT_SHARE = 0.03
SHORTEST_PARTICLE = 2

# Pairs of lemma and form, by cell.
Cells = Mapping[Tags, Sequence[tuple[str, str]]]


class Frame(NamedTuple):
    """A cell is `prefix + {front} + stem + ending`, and may send a particle to its end."""

    prefix: str
    front: str | None
    stem: str
    ending: Ending
    moves_particle: bool = False

    @property
    def pool(self) -> str:
        return self.stem.split(";")[0]


class Parts(NamedTuple):
    """One form, taken apart along its cell's frame. `base` is the stem after the front change."""

    lemma: str
    tags: Tags
    stem: str
    base: str
    classes: tuple[int, ...]
    particle: str


class _Front(NamedTuple):
    """A form with its particle put back, and the start of the lemma as it is and as it becomes."""

    lemma: str
    form: str
    particle: str
    old: str
    new: str


@dataclass
class Design:
    harmony: Harmony
    frames: dict[Tags, Frame] = field(default_factory=dict)
    # The forms that fit their frames.
    parts: list[Parts] = field(default_factory=list)
    # The word classes that share stems, by the name of the first of them.
    pools: dict[str, list[str]] = field(default_factory=dict)


def design_for(cells: Cells, vowels: frozenset[str], neutral: frozenset[str] | None) -> Design:
    comparer = Comparer(vowels)
    fronts = {tags: [_front(*pair, comparer) for pair in pairs] for tags, pairs in cells.items()}
    rests = ([(f.lemma, f.old + f.form[len(f.new) :]) for f in each] for each in fronts.values())
    design = Design(find_harmony(rests, vowels, neutral), pools=_pools(cells))
    for name, classes in design.pools.items():
        _add_pool(design, name, {t: f for t, f in fronts.items() if t[0] in classes}, comparer)
    return design


def _front(lemma: str, form: str, comparer: Comparer) -> _Front:
    rest, _, particle = form.rpartition(" ")
    is_moved = lemma.startswith(particle) and SHORTEST_PARTICLE <= len(particle) < len(lemma) - 2
    if is_moved and rest and not rest.startswith(particle) and " " not in lemma:
        return _Front(lemma, particle + rest, particle, "", "")
    return _Front(lemma, form, "", *comparer.fronts(lemma, form))


def _pools(cells: Cells) -> dict[str, list[str]]:
    """Word classes share stems if they share a name (V, V.PTCP), most lemmas or most slots."""
    lemmas: dict[str, set[str]] = defaultdict(set)
    slots: dict[str, set[Tags]] = defaultdict(set)
    for tags, pairs in cells.items():
        lemmas[tags[0]].update(lemma for lemma, _ in pairs)
        slots[tags[0]].add(tags[1:])

    def belongs(name: str, first: str) -> bool:
        return (
            name.split(".")[0] == first.split(".")[0]
            or 2 * len(lemmas[name] & lemmas[first]) > len(lemmas[name])
            or 2 * len(slots[name] & slots[first] - {()}) > len(slots[name])
        )

    pools: dict[str, list[str]] = {}
    for name in sorted(lemmas, key=lambda name: (-len(lemmas[name]), name)):
        pools.setdefault(next((p for p in pools if belongs(name, p)), name), []).append(name)
    return pools


def _add_pool(
    design: Design, pool: str, fronts: dict[Tags, list[_Front]], comparer: Comparer
) -> None:
    prefixes = _prefixes(pool, fronts, comparer)
    # For each cell and form: the form without its prefix, and that with the lemma's own start.
    bare: dict[Tags, list[tuple[_Front, str, str]]] = defaultdict(list)
    for tags, (prefix, table) in prefixes.items():
        for each in fronts[tags]:
            rest = each.form.removeprefix(prefix)
            if each.form.startswith(prefix) and rest:
                is_changed = table and len(each.new) >= len(prefix)
                restored = each.old + each.form[len(each.new) :] if is_changed else rest
                bare[tags].append((each, rest, restored))
        if tags not in bare:
            prefixes[tags], bare[tags] = ("", None), [(f, f.form, f.form) for f in fronts[tags]]
    pairs = {tags: [(f.lemma, restored) for f, _, restored in each] for tags, each in bare.items()}
    moving = _moving(fronts)
    for number, endings in enumerate(share(pairs, comparer, design.harmony), 1):
        for tags, ending in endings.items():
            design.frames[tags] = Frame(
                *prefixes[tags], f"{pool};Stem{number}", ending, tags in moving
            )
            for front, rest, restored in bare[tags]:
                stem, base = (split(each, ending, design.harmony) for each in (restored, rest))
                if stem and base:
                    parts = Parts(front.lemma, tags, stem.stem, *base, front.particle)
                    design.parts.append(parts)


def _prefixes(
    pool: str, fronts: dict[Tags, list[_Front]], comparer: Comparer
) -> dict[Tags, tuple[str, str | None]]:
    """Each cell's plain prefix, and the table that changes the front of its stem, if any."""
    backwards = {
        tags: [(f.lemma[::-1], (f.new + f.lemma[len(f.old) :])[::-1]) for f in each]
        for tags, each in fronts.items()
    }
    prefixes: dict[Tags, tuple[str, str | None]] = {}
    for tags, each in fronts.items():
        [((old, new), count)] = Counter((f.old, f.new) for f in each).most_common(1)
        others = len(each) - count
        is_plain = others <= max(LEAST_FRONT_SHARE * len(each), count > 2)
        if is_plain and not old and new[-1:] in " ":
            prefixes[tags] = new, None
            del backwards[tags]
    tables = 0
    for endings in share(backwards, comparer, Harmony()):
        has_table = _is_regular(
            {
                (lemma, front_edit(lemma[::-1], form.removesuffix(ending)[::-1]))
                for tags, (ending,) in endings.items()
                for lemma, form in backwards[tags]
                if form.endswith(ending) and " " not in lemma
            }
        )
        tables += has_table
        for tags, (ending,) in endings.items():
            prefixes[tags] = ending[::-1], f"{pool}-Front{tables}" if has_table else None
    return prefixes


def _is_regular(edits: set[tuple[str, Edit]]) -> bool:
    """Whether the changes to these lemmas are too many, or too alike, to be exceptions."""
    counts = Counter(edit for _, edit in edits if edit != NO_CHANGE)
    repeated = sum(count for count in counts.values() if count > 1)
    return repeated + counts.total() / 8 > LEAST_FRONT_SHARE * len(edits)


def _moving(fronts: dict[Tags, list[_Front]]) -> set[Tags]:
    """The cells that move particles. Where a cell has no such lemma, the nearest cell tells."""
    particles = {f.particle for each in fronts.values() for f in each} - {""}
    separable = {f.lemma for each in fronts.values() for f in each if f.particle}
    known = {}
    for tags, each in fronts.items() if particles else ():
        moved = sum(bool(f.particle) for f in each)
        likely = sum(f.lemma in separable or f.lemma.startswith(tuple(particles)) for f in each)
        if moved or likely > 1 or any(f.lemma in separable for f in each):
            known[tags] = 4 * moved > likely

    def nearest(tags: Tags) -> Tags:
        return min(known, key=lambda other: len(set(tags) ^ set(other)))

    return {tags for tags in fronts if known and known[nearest(tags)]}
