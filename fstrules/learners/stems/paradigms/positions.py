"""Build cells from shared affix positions, so that one line stands for many cells.

In go the frames of a word class; out come lines whose affixes hold positions. From Swahili

    PST;1SG  nili-     FUT;1SG  nita-
    PST;2SG  uli-      FUT;3SG  ata-
    PST;3SG  ali-

come `PST;{Subject} = {Subject} + li + stem` and `FUT;{Subject} = {Subject} + ta + stem`, and so
*uta-* for FUT;2SG, which the table lacks.

Features are taken one at a time. Cells that differ in that feature alone are a row, and a row
becomes one line if its affixes fit a series. The next feature then joins those lines.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

from fstrules.learners.stems.paradigms.frames import Frame, Tags
from fstrules.learners.stems.paradigms.gaps import is_chance
from fstrules.learners.stems.paradigms.series import Column, Fit, Series, fits_of

# A word class with fewer lines than this is easier to read as a plain list.
LEAST_LINES = 24
# A feature gets positions if that leaves at most this share of the lines.
LINES_LEFT = 0.7
# A row becomes a line if this share of its cells fits; the others keep their own lines.
LEAST_FITTING = 0.6
# The affixes of a row are compared word by word if this share has the same number of words.
SAME_WORD_COUNT = 0.75
# A line adds cells only if it is borne out by so many, since two strings fit a series by chance.
LEAST_SUPPORT = 3
# A cell with at most so many forms, against a line with such support, is taken for a slip.
MOST_SLIPPED = 2
# A line holds features and series as letters from here on, a range that Unicode leaves to us.
_FIRST_VARIABLE = 0xF0000


class Template(NamedTuple):
    """A line. Among its tags may be variables for features, and in its affixes for series."""

    tags: Tags
    frame: Frame
    # The number of forms behind it.
    weight: int


@dataclass
class Positions:
    templates: list[Template] = field(default_factory=list)
    # The tags of each feature, and the affixes of each series, by their variables.
    features: dict[str, list[str]] = field(default_factory=dict)
    series: dict[str, Series] = field(default_factory=dict)
    # The feature of each series.
    feature_of: dict[str, str] = field(default_factory=dict)

    def frames(self) -> dict[Tags, Frame]:
        """The frame of each cell. As in endings.txt, the line with the fewest positions holds."""
        frames: dict[Tags, Frame] = {}
        fewest: dict[frozenset[str], int] = {}
        for template in sorted(self.templates, key=lambda each: len(self.variables(each.tags))):
            count = len(self.variables(template.tags))
            for tags, frame in self.cells(template):
                if fewest.setdefault(frozenset(tags), count) == count:
                    frames.setdefault(tags, frame)
        return frames

    def variables(self, tags: Tags) -> list[str]:
        return [tag for tag in tags if tag in self.features]

    def series_in(self, frame: Frame) -> list[str]:
        return [letter for letter in frame.prefix + frame.ending if letter in self.series]

    def cells(self, template: Template) -> Iterator[tuple[Tags, Frame]]:
        features, frame = self.variables(template.tags), template.frame
        used = self.series_in(frame)
        for values in product(*(self.features[each] for each in features)):
            chosen = dict(zip(features, values, strict=True))
            affixes = {
                ord(each): self.series[each].get(chosen[self.feature_of[each]]) for each in used
            }
            if None not in affixes.values():
                tags = tuple(filter(None, (chosen.get(tag, tag) for tag in template.tags)))
                prefix, ending = frame.prefix.translate(affixes), frame.ending.translate(affixes)
                yield tags, frame._replace(prefix=prefix, ending=ending)

    def new_variable(self) -> str:
        return chr(_FIRST_VARIABLE + len(self.features) + len(self.series))


@dataclass
class _Row:
    """Lines that differ in one feature alone, by their value of it."""

    members: dict[str, Template]
    # The tags without that feature, and the place where it stands among them.
    rest: Tags
    place: int
    # Whether the table has so few forms for the row that it may lack cells by chance.
    is_sparse: bool
    # Each word of the prefix and of the ending, in the members that are made alike.
    prefixes: list[Column]
    endings: list[Column]


def add_positions(
    positions: Positions, frames: Mapping[Tags, Frame], counts: Mapping[Tags, int], may_add: bool
) -> None:
    """Add the lines of one word class. With `may_add`, they may make cells that it lacks."""
    lines = [Template(tags, frame, counts[tags]) for tags, frame in sorted(frames.items())]
    is_writable = all(
        max(f.prefix + f.ending + " ") < chr(_FIRST_VARIABLE) for f in frames.values()
    )
    done: set[str] = set()
    for values in _features(list(frames)) if is_writable else ():
        if len(lines) < LEAST_LINES:
            break
        # A cell counts as present whether or not an earlier feature has taken it into a line.
        present = defaultdict(set)
        for tags in frames if may_add else ():
            present[frozenset(tags) - done - set(values)].add(_value(tags, values))
        rows = [
            _row(rest, members, values, present[frozenset(rest) - done], may_add)
            for rest, members in _grouped(lines, values).items()
        ]
        if joined := _joined(positions, values, rows, len(lines)):
            lines = joined
            done |= {*values, *positions.features}
    positions.templates += lines
    # A table may have the same tags in two orders, and then a line for one hides the other.
    while lost := sorted(frames.keys() - positions.frames().keys()):
        positions.templates += [Template(tags, frames[tags], counts[tags]) for tags in lost]


def _features(cells: list[Tags]) -> list[list[str]]:
    """Sets of tags that take each other's place and never meet; the largest set first."""
    meeting = {frozenset(pair) for tags in cells for pair in combinations(tags[1:], 2)}
    fillers: dict[frozenset[str], list[str]] = defaultdict(list)
    for tags in cells:
        for tag in tags[1:]:
            fillers[frozenset(tags) - {tag}].append(tag)
    swaps = Counter(pair for tags in fillers.values() for pair in combinations(sorted(tags), 2))
    feature_of = {tag: [tag] for pair in swaps for tag in pair}
    for (one, other), _ in swaps.most_common():
        pairs = product(feature_of[one], feature_of[other])
        if feature_of[one] is not feature_of[other] and meeting.isdisjoint(map(frozenset, pairs)):
            joint = sorted(feature_of[one] + feature_of[other])
            feature_of |= dict.fromkeys(joint, joint)
    features = {tuple(each) for each in feature_of.values() if len(each) > 1}
    return [["", *each] for each in sorted(features, key=lambda each: (-len(each), each))]


def _value(tags: Tags, values: list[str]) -> str:
    return next((tag for tag in tags[1:] if tag in values), "")


def _grouped(lines: list[Template], values: list[str]) -> dict[Tags, dict[str, Template]]:
    rows: dict[Tags, dict[str, Template]] = defaultdict(dict)
    for line in lines:
        value = _value(line.tags, values)
        place = line.tags.index(value, 1) if value else len(line.tags)
        rest = line.tags[:place] + line.tags[place + 1 :]
        rows[rest].setdefault(value, line)
    return rows


def _row(
    rest: Tags, members: dict[str, Template], values: list[str], present: set[str], may_add: bool
) -> _Row:
    def make(value: str) -> tuple[object, ...]:
        return members[value].frame.base, members[value].frame.moves_particle

    places = {value: each.tags.index(value, 1) for value, each in members.items() if value}
    [(place, _)] = Counter(places.values()).most_common(1) or [(0, 0)]
    [(usual, _)] = Counter(map(make, members)).most_common(1)
    alike = {
        v: members[v].frame for v in members if make(v) == usual and places.get(v, place) == place
    }
    counted = [each.weight for each in members.values()]
    is_sparse = may_add and len(alike) >= LEAST_SUPPORT and is_chance(counted)
    allowed = frozenset(values if is_sparse else {*members, *present})
    prefixes = _words({value: frame.prefix for value, frame in alike.items()}, allowed)
    endings = _words({value: frame.ending for value, frame in alike.items()}, allowed)
    return _Row(members, rest, place, is_sparse, prefixes, endings)


def _words(strings: dict[str, str], allowed: frozenset[str]) -> list[Column]:
    """A feature may be marked in each word of a form: *ni-takuwa ni-kisoma*."""
    if not strings:
        return []
    [(spaces, count)] = Counter(each.count(" ") for each in strings.values()).most_common(1)
    if count < SAME_WORD_COUNT * len(strings):
        return [Column(strings, allowed)]
    words = {value: each.split(" ") for value, each in strings.items() if each.count(" ") == spaces}
    return [Column({v: each[n] for v, each in words.items()}, allowed) for n in range(spaces + 1)]


def _joined(
    positions: Positions, values: list[str], rows: list[_Row], line_count: int
) -> list[Template]:
    """The lines that the next feature may join, or none if this one saves too few.

    A cell that does not fit its row keeps its line for good, since it must outrank the row's.
    """
    fits = iter(fits_of([column for row in rows for column in row.prefixes + row.endings]))
    joining: list[tuple[_Row, list[Fit], frozenset[str]]] = []
    others: list[Template] = []
    misfits: list[Template] = []
    for row in rows:
        own = [next(fits) for _ in row.prefixes + row.endings]
        fitting = frozenset(row.members).intersection(*(fit.values for fit in own))
        least = max(LEAST_SUPPORT if row.is_sparse else 2, LEAST_FITTING * len(row.members))
        if len(fitting) < least or not _can_join(own, positions):
            others += row.members.values()
            continue
        joining.append((row, own, fitting))
        for value, member in row.members.items():
            is_made = all(value in fit.series for fit in own if fit.series)
            is_slip = row.is_sparse and is_made and member.weight <= MOST_SLIPPED
            is_in_order = not value or member.tags[row.place : row.place + 1] == (value,)
            if value not in fitting and not (is_slip and is_in_order):
                misfits.append(member)
    if len(joining) + len(others) + len(misfits) > LINES_LEFT * line_count:
        return []

    feature = positions.new_variable()
    positions.features[feature] = values
    positions.templates += misfits
    return others + [_line(positions, feature, *each) for each in joining]


def _can_join(fits: list[Fit], positions: Positions) -> bool:
    """A line needs a series to tell which cells it makes, and no series may hold another."""
    affixes = [affix for fit in fits if fit.series for affix in fit.series.values()]
    return bool(affixes) and positions.series.keys().isdisjoint("".join(affixes))


def _line(
    positions: Positions, feature: str, row: _Row, fits: list[Fit], fitting: frozenset[str]
) -> Template:
    def word(fit: Fit) -> str:
        if not fit.series:
            return fit.left
        known = (name for name, each in positions.series.items() if each is fit.series)
        variable = next(known, positions.new_variable())
        positions.series[variable], positions.feature_of[variable] = fit.series, feature
        return fit.left + variable + fit.right

    words, cut = list(map(word, fits)), len(row.prefixes)
    frame = row.members[min(fitting)].frame
    frame = frame._replace(prefix=" ".join(words[:cut]), ending=" ".join(words[cut:]))
    tags = (*row.rest[: row.place], feature, *row.rest[row.place :])
    return Template(tags, frame, sum(each.weight for each in row.members.values()))
