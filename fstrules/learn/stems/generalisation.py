"""Generalise the changes seen in words to rules in sound classes, with their counts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fstrules.grammar.notation import EDGE, RuleText, escape
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, NO_FORM, Edit, Sound, pattern_text
from fstrules.grammar.stems.table import History
from fstrules.learn.stems.questions import Description, Question, Questioner
from fstrules.learn.stems.tree import Data, grow

LEAST_GROWN = 1.0
SHOWN_WORDS = 2


class Example(NamedTuple):
    """A choice that was made for a word. The cells of one lemma are one piece of evidence."""

    word: str
    history: History
    edit: Edit
    lemma: str
    asks_traits: bool = True


class Label(NamedTuple):
    """An edit, with doubling and undoubling the same whatever the letter."""

    edit: Edit
    repeats: tuple[int, int] | None = None

    @classmethod
    def of(cls, edit: Edit, sounds: Sounds) -> "Label":
        lengths = len(edit.source), len(edit.target)
        letters = set(edit.source + edit.target)
        if sorted(lengths) == [1, 2] and len(letters) == 1 and letters <= sounds.letters[ANY]:
            return cls(Edit(edit.offset, "", ""), lengths)
        return cls(edit)


@dataclass
class LearnedRule:
    text: RuleText
    count: int
    words: list[str]

    def __str__(self) -> str:
        return f"{self.text!s:<44} {self.count:>5}  ; {', '.join(self.words)}"


class Generaliser:
    """The rules for one table, at any level of detail."""

    def __init__(
        self,
        examples: Sequence[Example],
        questioner: Questioner,
        least_share: float,
        backwards: bool = False,
    ) -> None:
        self.examples = examples
        self.least_share = least_share
        self.sounds = sounds = questioner.sounds
        self.backwards = backwards
        self.questioner = questioner
        self.labels = list(map(cache(partial(Label.of, sounds=sounds)), (e.edit for e in examples)))
        self.tree = grow(self._data(), sounds, LEAST_GROWN)
        self._rules: dict[tuple[int, int], list[LearnedRule]] = {}

    def rules(self, least_gain: float, least_count: int = 0) -> list[LearnedRule]:
        """The rules in deciding order, from the splits that gain at least so much."""
        rules = []
        least_count = least_count or (1 if least_gain < 1.5 else 2)
        for leaf in self.tree.leaves(least_gain):
            key = id(leaf), least_count
            if key not in self._rules:
                members = leaf.examples.tolist()
                self._rules[key] = list(self._leaf_rules(leaf.description, members, least_count))
            rules += self._rules[key]
        return rules

    def _data(self) -> Data:
        questioner = self.questioner
        histories = dict.fromkeys(example.history for example in self.examples)
        slots = sorted({history.slot for history in histories if history.slot})
        by_history = {h: questioner.numbered(questioner.about_history(h, slots)) for h in histories}
        answers = [
            questioner.about_word(e.word, e.asks_traits) + by_history[e.history]
            for e in self.examples
        ]
        label_numbers = {label: n for n, label in enumerate(dict.fromkeys(self.labels))}
        sharing = Counter(zip((each.lemma for each in self.examples), self.labels, strict=True))
        pairs = zip(self.examples, self.labels, strict=True)
        return Data(
            list(questioner.questions),
            answers,
            np.array([label_numbers[label] for label in self.labels]),
            np.array([1 / sharing[example.lemma, label] for example, label in pairs]),
        )

    def _leaf_rules(
        self, description: Description, members: list[int], least_count: int
    ) -> Iterator[LearnedRule]:
        """A rule can only change what its context spells, so other changes get a narrower one."""
        while True:
            by_label: dict[Label, dict[str, int]] = defaultdict(dict)
            for number in members:
                by_label[self.labels[number]].setdefault(self.examples[number].lemma, number)
            by_count = sorted(by_label.items(), key=lambda item: -len(item[1]))
            firsts = {label: next(iter(lemmas.values())) for label, lemmas in by_count}
            unspelled = [label for label in firsts if not _spells(description, label)]
            if not unspelled or len(by_label[unspelled[0]]) < least_count:
                break
            question = self._spelling(self.examples[firsts[unspelled[0]]].edit, unspelled[0])
            inside = {n for n in members if self._answers(self.examples[n].word, question)}
            narrower = description.narrowed(question, self.sounds)
            yield from self._leaf_rules(narrower, sorted(inside), least_count)
            members = [number for number in members if number not in inside]
        for rank, (label, lemmas) in enumerate(by_count):
            is_rare = len(lemmas) < self.least_share * len(by_count[0][1])
            if label not in unspelled and not is_rare and (len(lemmas) > 1 or rank < 3):
                shown = sorted(lemmas, key=len)[:SHOWN_WORDS]
                yield LearnedRule(self._text(description, label), len(lemmas), shown)

    def _spelling(self, edit: Edit, label: Label) -> Question:
        letters = enumerate(reversed(edit.source), edit.offset)
        if not label.repeats:
            return Question(tuple((position, Sound(letter)) for position, letter in letters))
        broad = tuple((position, self.questioner.broad(letter)) for position, letter in letters)
        return Question(broad, (edit.offset,) if len(broad) == 2 else ())

    def _answers(self, word: str, question: Question) -> bool:
        backwards = word[::-1]
        return all(
            backwards[position : position + 1] in sound.letters(self.sounds)
            for position, sound in question.sounds
        ) and all(backwards[position] == backwards[position + 1] for position in question.doubles)

    def _text(self, description: Description, label: Label) -> RuleText:
        edit, (length, repeats) = label.edit, label.repeats or (len(label.edit.source), 0)
        offset = max(edit.offset, 0)
        pattern = _pattern(description, offset + length, offset if repeats else None)
        source = pattern[offset : offset + length]
        step = 1 if self.backwards else -1
        target = pattern_text(source[:1] * repeats) or escape(edit.target[::-step])
        near, far = pattern_text(pattern[:offset][::step]), pattern[offset + length :][::step]
        edge = EDGE if description.length else ""
        if self.backwards:
            left, right = EDGE + near, pattern_text(far) + edge
        else:
            left, right = edge + pattern_text(far), near + EDGE
        conditions = tuple(f"{name}={value}" for name, value in description.conditions.items())
        target = NO_FORM if edit == BLOCKED else target
        return RuleText(pattern_text(source[::step]), target, left, right, conditions)


def _spells(description: Description, label: Label) -> bool:
    offset, sounds = label.edit.offset, description.sounds
    if label.edit in (NO_CHANGE, BLOCKED) and not label.repeats:
        return True
    if label.repeats:
        sound = sounds.get(offset)
        is_double = offset in description.doubles or (
            sound is not None and not sound.is_class and sound == sounds.get(offset + 1)
        )
        return sound is not None and (label.repeats[0] == 1 or is_double)
    letters = enumerate(reversed(label.edit.source), offset)
    return all(sounds.get(position) == Sound(letter) for position, letter in letters)


def _pattern(description: Description, least_width: int, variable: int | None) -> list[Sound]:
    """The context from the end of the word, with indices on doubles and at `variable`."""
    width = max(description.width, least_width)
    pattern = [description.sounds.get(position, Sound(ANY, True)) for position in range(width)]
    used: Counter[str] = Counter()
    for position in reversed(range(width)):
        sound = pattern[position]
        if sound.is_class and position in description.doubles:
            pattern[position] = pattern[position + 1]
        elif sound.is_class and (position - 1 in description.doubles or position == variable):
            used[sound.name] += 1
            pattern[position] = sound._replace(number=used[sound.name])
    return pattern
