"""A templates grammar, parsed: which affixes and template a class takes in a cell, at what cost.

In go a class of roots and the tags of a cell; out come its frames, the best first. With
`PFV -> 1e2e3` in templates.txt and `PFV 1 SG -> ku` under `[suffix 1]`, the cell `V;PFV;1;SG` has
the frame `1e2e3` + *ku*. `interpreter` fills a frame with a root.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache

from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.suffixes import MANIFEST
from fstrules.grammar.context import RESERVED
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import EDGE, Line, escape, split_count, unescape
from fstrules.grammar.script import read_transliteration
from fstrules.grammar.templates.alternations import ALTERNATIONS_FILE, read_alternations
from fstrules.grammar.templates.decision_list import BEAM, Choice, DecisionList, read_list
from fstrules.grammar.templates.patterns import cv_template, slots_of, write_pattern
from fstrules.grammar.templates.roots import (
    ROOTS_FILE,
    Lemma,
    RootClass,
    check_repeats,
    lemma_trait,
    read_roots,
)

TEMPLATES_FILE = "templates.txt"
AFFIXES_FILE = "affixes.txt"
SIDES = ("prefix", "suffix")
# The share of words whose lemma is taken to be listed, when any is.
_LISTED_SHARE = 0.25
# A cell without a count weighs this much, beside 1 for a cell that was seen once.
_UNSEEN_CELL = 0.1
# A listed lemma costs this much less than it would as a guess (but no less than half).
_LISTED_BONUS = 2
# Alternatives in several affix positions multiply, so a cell keeps only so many frames.
_MAX_FRAMES = 12
_ROOT_SECTIONS = ["classes", "radicals", "smoothing", "lemmas"]
_MORE_SECTIONS = {AFFIXES_FILE: "(prefix|suffix) [1-9]", ROOTS_FILE: r"radicals \S+"}

Tags = tuple[str, ...]


@dataclass(frozen=True)
class Frame:
    """What surrounds the radicals in one word. Affixes are in the order of the word."""

    template: Choice
    prefixes: tuple[Choice, ...]
    suffixes: tuple[Choice, ...]
    cost: float

    @property
    def prefix(self) -> str:
        return "".join(choice.outcome.text for choice in self.prefixes)

    @property
    def suffix(self) -> str:
        return "".join(choice.outcome.text for choice in self.suffixes)


def write_tag(tag: str) -> str:
    """A tag as a condition or in a cell. Only what would read as notation is escaped."""
    return re.sub(r"^[\[*→]|[\\\s␣]|(?<=^-)>|^ε$", lambda match: escape(match[0]), tag)


def stem_traits(template: str, vowels: Collection[str]) -> tuple[str, ...]:
    """The conditions that affix rules can put on the stem."""
    shape = cv_template(template, vowels)
    edges = (
        f"ends={shape[-1:]}",
        f"begins={shape[:1]}",
        f"ends={shape[-2:]}",
        f"begins={shape[:2]}",
    )
    return (*dict.fromkeys(edges), f"template={write_pattern(template)}")


class Model:
    def __init__(self, grammar: Grammar) -> None:
        for name, text in grammar.files.items():
            if found := RESERVED.search(text):
                line = text.count("\n", 0, found.start()) + 1
                raise FstrulesError(
                    f"U+{ord(found[0]):04X} is no letter", grammar.path_of(name), line
                )
        self.root_separator = _setting(grammar, "root_separator", "")
        self.roots_in_script = _setting(grammar, "roots_in_script", False)
        self.transliteration = read_transliteration(grammar)
        sounds = grammar.sounds()
        self.roots = read_roots(_sections(grammar, ROOTS_FILE, _ROOT_SECTIONS))
        self.vowels = sounds.vowels
        self.alternations = read_alternations(
            _sections(grammar, ALTERNATIONS_FILE, [""])[""], sounds
        )
        sections = _sections(grammar, AFFIXES_FILE, ["cells", "prefix 1", "suffix 1"])
        self.cells = _read_cells(sections.pop("cells", []))

        known = {write_tag(tag) for tags in self.cells for tag in tags}
        known.update(f"{at}={sound}" for at in ("before", "after") for sound in ("V", "C", EDGE))
        known.update(lemma_trait(lemma.text) for lemma in self.roots.lemmas)
        known.update(*(found.traits(self.vowels) for found in self.roots.classes))
        for needed, name, what in (
            (self.cells, AFFIXES_FILE, "a line under [cells], such as V;PFV;3;SG"),
            (self.roots.classes, ROOTS_FILE, "a line under [classes], such as 1-2-3 -> 1e2e3e"),
            (any(grammar.lines(TEMPLATES_FILE)), TEMPLATES_FILE, "a rule, such as PFV -> 1e2e3"),
        ):
            if not needed:
                raise FstrulesError(f"the grammar needs {what}", grammar.path_of(name))
        lines = _sections(grammar, TEMPLATES_FILE, [""])[""]
        self.templates = read_list(lines, known, "IPFV 3=y -> 1e2 12")
        known.update(
            *(stem_traits(template, self.vowels) for template in self._checked_templates())
        )
        known.update(
            f"{e}={s}" for e in ("begins", "ends") for s in ("C", "V", "CC", "CV", "VC", "VV")
        )
        self.affixes: dict[str, DecisionList] = {
            name: read_list(sections[name], known, "PFV 1 SG -> ku 12") for name in sorted(sections)
        }
        for outcome in (o for rules in self.affixes.values() for o in rules.outcomes()):
            if outcome.line and (slots_of(outcome.text) or outcome.source):
                cause = "an affix cannot hold a radical or >; as letters they are \\2 and \\>"
                raise outcome.line.place.error(cause)
        self._affix_choices = cache(self._choose_affix)
        self._cell_traits = cache(self.cell_traits)
        self._listed_share = _LISTED_SHARE if self.roots.lemmas else 0.0
        self._class_total = sum(found.count for found in self.roots.classes)

    def _checked_templates(self) -> Iterator[str]:
        for outcome in self.templates.outcomes():
            assert outcome.line
            if not any(found.takes(outcome.text) for found in self.roots.classes):
                has = "lacks a free radical of the root, or has one too many"
                cause = f"{write_pattern(outcome.text)} fits no class in {ROOTS_FILE}: it {has}"
                raise outcome.line.place.error(cause)
            if slots_of(outcome.text):
                check_repeats(outcome.text, outcome.line)
            yield outcome.text

    def class_cost(self, root_class: RootClass) -> float:
        """The cost of an unlisted lemma of this class, before that of its radicals."""
        return -math.log((1 - self._listed_share) * root_class.count / self._class_total)

    def lemma_cost(self, lemma: Lemma) -> float:
        """Less than the same lemma costs as a guess, so that the listed reading comes first."""
        guess = self.guess_cost(lemma.root_class, lemma.root)
        as_one_of_the_listed = math.log(len(self.roots.lemmas) / self._listed_share)
        return min(as_one_of_the_listed, max(guess - _LISTED_BONUS, guess / 2))

    def guess_cost(self, root_class: RootClass, root: tuple[str, ...]) -> float:
        free = {slot: root[root_class.root.index(slot)] for slot in slots_of(root_class.root)}
        costs = (
            self.roots.radical_costs(root_class, slot, [radical])[radical]
            for slot, radical in free.items()
        )
        return self.class_cost(root_class) + math.fsum(costs)

    def can_be_radical(self, text: str) -> bool:
        return text in self.roots.radicals or (len(text) == 1 and text not in self.vowels)

    def traits(self, root_class: RootClass, listed: str | None = None) -> frozenset[str]:
        """The conditions that hold for a class, and for a listed lemma if a rule names it."""
        traits = frozenset(root_class.traits(self.vowels))
        own = lemma_trait(listed) if listed else None
        named = any(own in rules.conditions for rules in (self.templates, *self.affixes.values()))
        return traits | {own} if own and named else traits

    def frames(self, root_class: RootClass, traits: frozenset[str], tags: Tags) -> list[Frame]:
        """The frames of a cell, best first."""
        traits = traits.union(self._cell_traits(tags))
        frames = []
        for template in self.templates.choices(traits, root_class.takes):
            around = traits.union(stem_traits(template.outcome.text, self.vowels))
            begun = [Frame(template, (), (), template.cost)]
            for name, rules in self.affixes.items():
                if choices := self._affix_choices(name, around & rules.conditions):
                    begun = _best([_extended(f, name, choice) for f in begun for choice in choices])
            frames += begun
        return _best(frames)

    def cell_traits(self, tags: Tags) -> tuple[str, ...]:
        return (*map(write_tag, tags), *self.affix_traits(tags))

    def affix_traits(self, tags: Tags) -> tuple[str, str]:
        """The sounds on either side of the stem, in the affixes that a cell has at a consonant."""

        def outwards(side: str, stem_edge: str) -> list[str]:
            traits = frozenset((stem_edge, *map(write_tag, tags)))
            lists = (rules for name, rules in self.affixes.items() if name.startswith(side))
            return [best.outcome.text for rules in lists for best in rules.choices(traits)[:1]]

        suffix = "".join(outwards("suffix", "ends=C"))
        prefix = "".join(reversed(outwards("prefix", "begins=C")))
        following, preceding = (cv_template(s, self.vowels) for s in (suffix[:1], prefix[-1:]))
        return f"before={following or EDGE}", f"after={preceding or EDGE}"

    def _choose_affix(self, name: str, traits: frozenset[str]) -> list[Choice]:
        return self.affixes[name].choices(traits)


def _extended(frame: Frame, section: str, choice: Choice) -> Frame:
    cost = frame.cost + choice.cost
    if section.startswith("prefix"):
        return Frame(frame.template, (choice, *frame.prefixes), frame.suffixes, cost)
    return Frame(frame.template, frame.prefixes, (*frame.suffixes, choice), cost)


def _best(frames: list[Frame]) -> list[Frame]:
    frames.sort(key=lambda frame: frame.cost)
    return [frame for frame in frames[:_MAX_FRAMES] if frame.cost <= frames[0].cost + BEAM]


def _setting(grammar: Grammar, name: str, default: str | bool) -> str | bool:
    value: str | bool = grammar.settings.get(name, default)
    if type(value) is not type(default):
        kind = "text in quotes" if isinstance(default, str) else "true or false"
        lines = grammar.files[MANIFEST].split("\n")
        line = next((number for number, text in enumerate(lines, 1) if name in text), None)
        raise FstrulesError(f"{name} must be {kind}", grammar.path_of(MANIFEST), line)
    return value


def _sections(grammar: Grammar, name: str, known: list[str]) -> dict[str, list[Line]]:
    sections = defaultdict(list)
    for line in grammar.lines(name):
        header = " ".join(line.header)
        if header not in known and not re.fullmatch(_MORE_SECTIONS.get(name, ""), header):
            if not header:
                raise line.place.error(f"expected a section header such as [{known[0]}] above this")
            raise line.header_place.error(f"unknown section [{header}]{suggestion(header, known)}")
        sections[header].append(line)
    return sections


def _read_cells(lines: list[Line]) -> dict[Tags, float]:
    """Each cell's cost. Counts are flattened, since a table is no sample of running text."""
    counts: dict[Tags, float] = {}
    for line in lines:
        fields, count = split_count(line)
        tags = tuple(map(unescape, fields[0].split(";")))
        if len(fields) != 1 or not all(tags):
            raise line.place.error("expected tags joined by ; and a count, such as 'V;PFV;3;SG 12'")
        if tags in counts:
            raise line.place.error(f"the cell {fields[0]} is listed twice")
        counts[tags] = math.sqrt(count) if count else _UNSEEN_CELL
    total = sum(counts.values())
    return {tags: math.log(total / count) for tags, count in counts.items()}
