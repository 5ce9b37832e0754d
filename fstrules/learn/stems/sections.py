"""Learn the sections of rules.txt from words and what becomes of them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import log
from typing import NamedTuple

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit, Sound
from fstrules.grammar.stems.rules import PREFIX, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learn.alignment import shared_end, shared_start
from fstrules.learn.options import LearnOptions
from fstrules.learn.stems.generalisation import Example, Generaliser, Label
from fstrules.learn.stems.questions import Question, Questioner
from fstrules.learn.stems.staging import Variant as Variant
from fstrules.learn.stems.staging import staged
from fstrules.learn.stems.stem_rules import Sections, written_rules

CONTEXT_GAIN = 2.5
CONTEXT_DEPTH = 7
FARTHEST_LETTER = 5
RARE_CHOICE = 0.04
WIDER_WORDS = 0.5
MOST_GROUPED = 60
LONGEST_CHANGE = 16
NEAR = 5
RARE_SHARE, MOST_NEEDED = 0.002, 4


class Choice(NamedTuple):
    """What a table is to make of a word. No result is written `*`."""

    lemma: str
    word: str
    result: str | None
    # The stem that the table stands on, if its rules may ask how that was made.
    made_as: Variant | None = None


class RuleLearner:
    """Collects examples, and writes the rules that they teach."""

    def __init__(self, sounds: Sounds, options: LearnOptions, slots: Iterable[str]) -> None:
        self._sounds = sounds
        self._options = options
        self._slots = list(dict.fromkeys(slots))
        self._sections: Sections = defaultdict(list)
        self._histories: dict[Variant | None, History] = defaultdict(History)

    def add_stems(self, variants: Iterable[Variant]) -> None:
        pools = defaultdict(list)
        for variant in variants:
            pools[variant.slot.split(";")[0]].append(variant)
        for pool, own in pools.items():
            changes = staged(own)
            uses = Counter(e for _, e in {(v.lemma, e) for v in changes for e in changes[v]})
            least = min(RARE_SHARE * len(changes), MOST_NEEDED)
            for variant, edits in changes.items():
                if all(_is_short(e) and (_reach(e) <= NEAR or uses[e] > least) for e in edits):
                    word, history = variant.lemma, History(variant.slot)
                    for stage, edit in zip(STAGES, edits, strict=True):
                        example = Example(word, history, edit, variant.lemma, False)
                        self._sections[f"{stage} {pool}"].append(example)
                        word, history = edit.apply(word), history.after(stage, edit)
                    self._histories[variant] = history._replace(slot=None)

    def add_table(self, header: str, choices: Iterable[Choice]) -> None:
        step = -1 if header.startswith(f"{PREFIX} ") else 1
        examples = []
        for lemma, word, result, made_as in dict.fromkeys(choices):
            edit = BLOCKED if result is None else _one_edit(word[::step], result[::step])
            if _is_short(edit):
                examples.append(Example(word[::step], self._histories[made_as], edit, lemma, False))
        self._sections[header] = examples or [Example("", History(), NO_CHANGE, "", False)]

    def text(self) -> str:
        rules = {}
        for header, examples in self._sections.items():
            self._options.progress(f"rules for [{header}]")
            questioner = _GroupQuestioner(self._sounds, examples)
            each = Generaliser(examples, questioner, RARE_CHOICE, header.startswith(PREFIX))
            rules[header] = each.rules(CONTEXT_GAIN, 1)
        smoothing = (
            f"; The weight of a wider context.\n[smoothing]\nwords {WIDER_WORDS}\n"
        )
        return f"{written_rules(self._slots, rules, self._sections)}\n{smoothing}"


def _one_edit(word: str, result: str) -> Edit:
    start = shared_start(word, result)
    old, new = word[start:], result[start:]
    kept = shared_end(old, new)
    return Edit.of(kept, old[: len(old) - kept], new[: len(new) - kept])


def _reach(edit: Edit) -> int:
    return edit.offset + len(edit.source)


def _is_short(edit: Edit) -> bool:
    return edit.offset + max(len(edit.source), len(edit.target)) <= LONGEST_CHANGE


def doubt(counts: Iterable[int]) -> float:
    counts = list(counts)
    return sum(n * log(sum(counts) / n) for n in counts if n)


class _NearQuestioner(Questioner):
    """Asks only about so many letters, and also about one beyond vowels and consonants (aCC#)."""

    def __init__(self, sounds: Sounds, depth: int) -> None:
        super().__init__(sounds)
        self._depth = depth
        self._beyond: dict[str, list[int]] = {}

    def about_word(self, word: str, asks_traits: bool) -> list[int]:
        end = word[-min(self._depth, FARTHEST_LETTER) :]
        if end not in self._beyond:
            shape = tuple(enumerate(map(self.broad, reversed(end))))
            self._beyond[end] = self.numbered(
                Question((*shape[:at], (at, Sound(end[-1 - at])))) for at in range(1, len(end))
            )
        usual = super().about_word(word[-self._depth :], asks_traits)
        return list(dict.fromkeys(usual + self._beyond[end]))


class _GroupQuestioner(_NearQuestioner):
    """Also asks whether the slot is in a group of those that make like choices."""

    def __init__(self, sounds: Sounds, examples: Sequence[Example]) -> None:
        super().__init__(sounds, CONTEXT_DEPTH)
        choices: dict[tuple[str, ...], Counter[Label]] = defaultdict(Counter)
        for example in examples:
            if example.history.slot:
                choices[example.history.slot,][Label.of(example.edit, sounds)] += 1
        commonest = sorted(choices.items(), key=lambda item: -item[1].total())[:MOST_GROUPED]
        self._groups = list(_nested_groups(dict(commonest)))

    def about_history(self, history: History, slots: list[str]) -> Iterator[Question]:
        yield from super().about_history(history, slots)
        for group in self._groups:
            if history.slot in group:
                names = sorted((slot.split(";")[-1] for slot in group), key=lambda n: (len(n), n))
                yield Question(conditions=(("slot", ",".join(names)),))


def _nested_groups(choices: dict[tuple[str, ...], Counter[Label]]) -> Iterator[tuple[str, ...]]:
    """Join the two groups that differ least, again and again. So no two groups only overlap."""
    losses: dict[tuple[tuple[str, ...], ...], float] = {}

    def loss(pair: tuple[tuple[str, ...], ...]) -> float:
        if pair not in losses:
            one, other = (choices[group] for group in pair)
            joint = one + other
            lost = doubt(joint.values()) - doubt(one.values()) - doubt(other.values())
            losses[pair] = lost / doubt([one.total(), other.total()])
        return losses[pair]

    while len(choices) > 2:
        one, other = min(combinations(choices, 2), key=loss)
        choices[one + other] = choices.pop(one) + choices.pop(other)
        yield one + other
