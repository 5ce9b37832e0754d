"""The examples of a section as a matrix of features, and the tests that a context may make.

A column is one thing to ask: the letter at some distance from an anchor, whether it is doubled,
the number of syllables, the slot, or an earlier change. A test passes some values of one column.
The anchor is the end of the word, or the edge of a syllable near it. Seen from the start of the
last vowels, `jalka` and `jalkoin` both have k at distance 0 and l at distance 1.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fstrules.grammar.expansion import MAX_REPEATS
from fstrules.grammar.notation import EDGE, EMPTY, escape
from fstrules.grammar.sounds import ANY, CONSONANTS, VOWELS, Sounds
from fstrules.grammar.stems.patterns import Sound
from fstrules.grammar.stems.rules import ENDING, PREFIX, STAGES
from fstrules.grammar.stems.traits import MAX_SYLLABLES, traits_of
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.arrays import Booleans, Floats, Integers
from fstrules.learners.stems.generalisation.rewrites import (
    BLOCK,
    KEEP,
    Example,
    Rewrite,
    broad_class,
    rewrites_of,
)
from fstrules.learners.stems.generalisation.slots import SlotNames, alike_groups

Item = TypeVar("Item", bound=Hashable)

# A context sees so many letters, or as many as a change needs.
DEPTH = 7
# Less in a prefix table: each stem has a copy of it, and prefixes are short.
PREFIX_DEPTH = 5
# Longer words behave alike.
MOST_SYLLABLES = 5

# The kinds of column: a letter, whether it is doubled, and the conditions of a rule.
LETTER = "letter"
DOUBLE = "double"
SLOT = "slot"
SYLLABLES = "syllables"
CONDITIONS = (SLOT, SYLLABLES, "harmony", "end", "grade")
# What a column of letters has just before the start of the word.
START = "start"
# What it has further out than that.
OUTSIDE = "outside"


class Anchor(NamedTuple):
    """A place in a word from which distances are counted."""

    # What follows the place, in the notation of rules.
    tail: tuple[str, ...] = ()
    # The class of the letter before the place.
    before: str | None = None


WORD_END = Anchor()
ANCHORS = (
    WORD_END,
    # After the last vowel: Gast, Gäste.
    Anchor(("C*",), VOWELS),
    # Before the last vowels: the consonants that have grades in Finnish and Sami.
    Anchor(("W", "W?", "C*"), CONSONANTS),
    # After the vowel before those: Apfel, Äpfel.
    Anchor(("C", "C*", "W", "W?", "C*"), VOWELS),
)


class Column(NamedTuple):
    """`kind` is LETTER, DOUBLE (this letter and the one before it) or the name of a condition."""

    kind: str
    distance: int = 0

    @property
    def is_sound(self) -> bool:
        return self.kind in (LETTER, DOUBLE)


class Test(NamedTuple):
    """A word passes if it has one of `values` in the column. `price` is in nats."""

    column: Column
    values: frozenset[Any]
    price: float
    # As a rule writes it: a class or the value of a condition. Letters and slots need none.
    name: str = ""
    # Whether it is only there to name what a rule rewrites.
    is_source: bool = False


Tests = dict[Column, Test]


@dataclass
class Feature:
    """One column: the value of each example, by number, and the tests to try on it."""

    values: list[Any]
    codes: Integers
    tests: list[Test] = field(default_factory=list)
    # For a sound of several letters, the letter whose tests it passes too: sz passes a test for z.
    also: Mapping[str, str] = field(default_factory=dict)
    _accepted: dict[frozenset[Hashable], Booleans] = field(default_factory=dict)
    _passing: dict[frozenset[Hashable], Booleans] = field(default_factory=dict)

    @classmethod
    def of(cls, values: Iterable[Hashable], index: Integers) -> "Feature":
        """Example `i` has the value at place `index[i]`."""
        distinct, codes = _numbered(values)
        return cls(distinct, codes[index])

    def accepted(self, test: Test) -> Booleans:
        """For each value, whether it passes."""
        if test.values not in self._accepted:
            self._accepted[test.values] = np.array(
                [not test.values.isdisjoint((v, self.also.get(v, v))) for v in self.values]
            )
        return self._accepted[test.values]

    def passing(self, test: Test) -> Booleans:
        """For each example, whether it passes."""
        if test.values not in self._passing:
            self._passing[test.values] = self.accepted(test)[self.codes]
        return self._passing[test.values]


@dataclass(eq=False)
class View:
    """The examples as seen from one anchor. An example's label is the number of its rewrite."""

    anchor: Anchor
    sounds: Sounds
    features: dict[Column, Feature]
    rewrites: list[Rewrite]
    labels: Integers
    # Whether the word has this anchor.
    is_anchored: Booleans
    strictness: float  # see `tuning`

    @cached_property
    def label_counts(self) -> Integers:
        return np.bincount(self.labels[self.is_anchored])

    def matching(self, tests: Tests) -> Booleans:
        matches = self.is_anchored.copy()
        for column, test in tests.items():
            matches &= self.features[column].passing(test)
        return matches


class Evidence:
    """The examples of one section, from every anchor.

    Examples go by number, and each array has one entry for each: `lemma_of` the number of its
    lemma, `kinds` that of its rewrite wherever in the word it is made, `weights` its weight.
    """

    def __init__(
        self,
        examples: Sequence[Example],
        slots: Sequence[str],
        sounds: Sounds,
        section: str,
        edge_letters: Mapping[str, str],
    ) -> None:
        """`section` is the first word of the header: a stage, `ending` or `prefix`.

        `edge_letters` has, for each sound of several letters, the one that a rule meets first.
        """
        self.edge_letters = edge_letters
        self.sounds = sounds
        self.slots = slots
        # Whether the section changes the end of a word only.
        self.is_final = section in (STAGES[0], ENDING)
        self.is_prefix = section == PREFIX
        self._depth = PREFIX_DEPTH if self.is_prefix else DEPTH
        self.slot_names = SlotNames(slots)
        self.lemmas, self.lemma_of = _numbered(example.lemma for example in examples)
        self.strictness = tuning.strictness(len(self.lemmas))
        self._words, self._word_of = _numbered(example.word for example in examples)
        self.letters = Counter("".join(self._words))
        self._rewrites, self._rewrite_of = _numbered(rewrites_of(examples, sounds))
        # Rewrites that differ only in their place are of one kind.
        _, kind_of = _numbered(each._replace(offset=min(each.offset, 0)) for each in self._rewrites)
        self.kinds = kind_of[self._rewrite_of]
        self.weights = _weights(self.lemma_of, self.kinds)
        # For each kind, the number of lemmas that have it.
        self.lemmas_per_kind = np.bincount(np.unique([self.kinds, self.lemma_of], axis=1)[0])
        self._conditions = dict(self._condition_features(examples))
        has_classes = VOWELS in sounds.letters and CONSONANTS in sounds.letters
        is_inside = not self.is_final and any(each.offset > 0 for each in self._rewrites)
        anchors = ANCHORS if has_classes and is_inside else [WORD_END]
        self.views = list(map(self._view, anchors))

    def word(self, example: int) -> str:
        return str(self._words[self._word_of[example]])

    def lemma_count(self, examples: Integers | Booleans) -> int:
        return len(np.unique(self.lemma_of[examples]))

    def _view(self, anchor: Anchor) -> View:
        sounds = self.sounds
        broad = cache(partial(broad_class, sounds=sounds))
        tails = _tail_lengths(self._words, anchor, sounds)
        before_anchor = [
            word[: len(word) - max(tail, 0)] for word, tail in zip(self._words, tails, strict=True)
        ]
        ends, end_of = _numbered(before_anchor)
        index = end_of[self._word_of]
        cases, case_of = _numbered(
            zip(self._rewrite_of.tolist(), np.array(tails)[self._word_of].tolist(), strict=True)
        )
        rewrites, labels = _numbered(_from_anchor(self._rewrites[n], tail) for n, tail in cases)
        features: dict[Column, Feature] = {}
        for distance in range(
            max(self._depth, *(each.offset + len(each.source) for each in rewrites))
        ):
            column = Column(LETTER, distance)
            letters = Feature.of((_letter(end, distance) for end in ends), index)
            letters.also = self.edge_letters
            letters.tests = list(self._letter_tests(column, letters.values))
            doubles = Feature.of((_double(end, distance, broad) for end in ends), index)
            doubles.tests = [double_test(distance, str(name)) for name in doubles.values if name]
            features |= {column: letters, Column(DOUBLE, distance): doubles}
        is_anchored = (np.array(tails) >= 0)[self._word_of]
        return View(
            anchor,
            sounds,
            features | self._conditions,
            rewrites,
            labels[case_of],
            is_anchored,
            self.strictness,
        )

    def _letter_tests(self, column: Column, values: list[Hashable]) -> Iterator[Test]:
        for name, letters in self.sounds.letters.items():
            if name != ANY and not letters.isdisjoint(values):
                test = sound_test(column.distance, Sound(name, True), self.sounds)
                yield test._replace(price=test.price * self.strictness**tuning.CONTEXT_POWER)
        for value in values:
            if value == START:
                yield Test(column, frozenset([START]), tuning.WORD_START, EDGE)
            elif value != OUTSIDE:
                yield sound_test(column.distance, Sound(str(value)), self.sounds)

    def _condition_features(self, examples: Sequence[Example]) -> Iterator[tuple[Column, Feature]]:
        traits = [traits_of(word, self.sounds) for word in self._words]
        histories, history_of = _numbered(example.history for example in examples)
        numbers = {slot: number for number, slot in enumerate(self.slots)}
        slots = Feature.of((numbers.get(each.slot or "") for each in histories), history_of)
        syllables = Feature.of((each.syllables for each in traits), self._word_of)
        harmony = Feature.of((each.harmony for each in traits), self._word_of)
        end = Feature.of((each.end for each in histories), history_of)
        grade = Feature.of((each.grade for each in histories), history_of)
        for kind, feature, choices in (
            (SLOT, slots, self._slot_groups(slots)),
            (SYLLABLES, syllables, _syllable_choices()),
            ("harmony", harmony, self._harmony_choices()),
            ("end", end, self._change_choices(end)),
            ("grade", grade, self._change_choices(grade)),
        ):
            if len(feature.values) > 1:
                price = tuning.CONDITIONS[kind] * (self.strictness if kind == "harmony" else 1)
                feature.tests = [
                    Test(Column(kind), frozenset(values), price, name) for name, values in choices
                ]
                yield Column(kind), feature

    def _slot_groups(self, slots: Feature) -> Iterator[tuple[str, Iterable[Hashable]]]:
        """Each slot, the slots that share a tag, and those that change alike."""
        counts = np.zeros((len(slots.values), self.kinds.max() + 1))
        np.add.at(counts, (slots.codes, self.kinds), 1)
        alike = (frozenset(slots.values[at] for at in group) for group in alike_groups(counts))
        for group in dict.fromkeys([*self.slot_names.picked.values(), *alike]):
            if self.slot_names.of(group):
                yield "", group

    def _harmony_choices(self) -> Iterator[tuple[str, Iterable[Hashable]]]:
        for name, letters in self.sounds.letters.items():
            if name != self.sounds.neutral_class and letters < self.sounds.vowels:
                yield name, letters

    def _change_choices(self, feature: Feature) -> Iterator[tuple[str, Iterable[Hashable]]]:
        changes = [each for each in feature.values if isinstance(each, tuple)]
        for source, target in changes:
            yield f"{escape(source) or EMPTY}>{escape(target) or EMPTY}", [(source, target)]
        added = [(old, new) for old, new in changes if not old and new in self.sounds.vowels]
        if len(added) > 1:
            yield f"{EMPTY}>{VOWELS}", added


def sound_test(distance: int, sound: Sound, sounds: Sounds) -> Test:
    """A class is cheaper than its subclasses, and those than their members."""
    column = Column(LETTER, distance)
    if not sound.is_class:
        return Test(column, frozenset([sound.name]), tuning.LETTER)
    price = tuning.CLASS if sound.name in (VOWELS, CONSONANTS) else tuning.SUBCLASS
    return Test(column, sounds.letters[sound.name], price, sound.name)


def double_test(distance: int, name: str) -> Test:
    return Test(Column(DOUBLE, distance), frozenset([name]), tuning.DOUBLE, name)


def _numbered(items: Iterable[Item]) -> tuple[list[Item], Integers]:
    """The distinct items in their order, and the place among them of each item."""
    numbers: dict[Item, int] = {}
    places = np.array([numbers.setdefault(item, len(numbers)) for item in items], np.intp)
    return list(numbers), places


def _weights(lemmas: Integers, kinds: Integers) -> Floats:
    """How much each example counts against the prices of rules."""
    _, pairs, repeats = np.unique(
        lemmas * len(kinds) + kinds, return_inverse=True, return_counts=True
    )
    # Few lemmas allow few contexts to be told apart, so a chance fit is less to be feared.
    scale = max(tuning.LEAST_WEIGHT, math.log(tuning.MANY_LEMMAS) / math.log(lemmas.max() + 4))
    return np.asarray(scale * repeats[pairs] ** -tuning.REPEAT_POWER)


def _tail_lengths(words: Sequence[str], anchor: Anchor, sounds: Sounds) -> list[int]:
    """How many letters follow the anchor in each word; -1 where it has no such place."""
    if anchor == WORD_END:
        return [0] * len(words)
    shapes = {ord(c): broad_class(c, sounds) for c in set().union(*words)}
    names = {code: sound.name if sound.is_class else "-" for code, sound in shapes.items()}
    tail = "".join(reversed(anchor.tail)).replace("*", f"{{0,{MAX_REPEATS}}}")
    backwards = re.compile(f"{tail}(?={anchor.before})")
    matches = (backwards.match(word[::-1].translate(names)) for word in words)
    return [match.end() if match else -1 for match in matches]


def _from_anchor(rewrite: Rewrite, tail: int) -> Rewrite:
    """A negative offset marks a change after the anchor, which no context from there can make."""
    return rewrite if rewrite in (KEEP, BLOCK) else rewrite._replace(offset=rewrite.offset - tail)


def _letter(word: str, distance: int) -> str:
    if distance < len(word):
        return word[-1 - distance]
    return START if distance == len(word) else OUTSIDE


def _double(word: str, distance: int, broad: Callable[[str], Sound]) -> str:
    """The class of a letter that is the same as the one before it."""
    if distance + 1 < len(word) and word[-1 - distance] == word[-2 - distance]:
        sound = broad(word[-1 - distance])
        return sound.name if sound.is_class else ""
    return ""


def _syllable_choices() -> Iterator[tuple[str, Iterable[Hashable]]]:
    for count in range(1, MOST_SYLLABLES):
        yield str(count), [count]
        yield f"{count + 1}+", range(count + 1, MAX_SYLLABLES + 1)
