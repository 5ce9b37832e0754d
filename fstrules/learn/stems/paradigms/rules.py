"""The text of rules.txt for a design."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby

from fstrules.grammar.notation import RuleText, escape
from fstrules.grammar.sounds import ANY, Sounds
from fstrules.grammar.stems.patterns import NO_FORM, Edit, Sound
from fstrules.grammar.stems.rules import ENDING, PREFIX
from fstrules.grammar.stems.table import History
from fstrules.learn.stems.generalisation import Example, Generaliser, Label, LearnedRule
from fstrules.learn.stems.paradigms.design import Design
from fstrules.learn.stems.paradigms.evidence import sections_of
from fstrules.learn.stems.paradigms.harmony import doubt
from fstrules.learn.stems.paradigms.writing import PARTICLE_TABLE, harmony_table, is_harmonic
from fstrules.learn.stems.questions import Question, Questioner
from fstrules.learn.stems.stem_rules import written_rules

# In nats: what a context must explain, in a stage or a prefix table and in a table of harmony.
CONTEXT_GAIN, HARMONY_GAIN = 2.5, 6.0
# The letters that such a context may have. The tables of a cell multiply each other's states.
CONTEXT_DEPTH, HARMONY_DEPTH = 7, 3
FARTHEST_LETTER = 5
# A choice this much rarer than the commonest in its context is left to the list of lemmas.
RARE_CHOICE = 0.04
# A table has few words for each context, so a wider context must weigh less than one of them.
WIDER_WORDS = 0.5
# Rules need more words each, up to so many, until rules times letters times copies is this small.
MOST_CAUTIOUS, LARGEST = 12, 80_000
FEW_COPIES, FRONT_COPIES = 100, 2
# Beyond so many stems, only the commonest are put in groups.
MOST_GROUPED = 60


def rules_text(design: Design, sounds: Sounds) -> str:
    sections = sections_of(design)
    generalisers = {
        header: Generaliser(
            examples, _GroupQuestioner(sounds, examples), RARE_CHOICE, header.startswith(PREFIX)
        )
        for header, examples in sections.items()
    }
    for least in range(1, MOST_CAUTIOUS + 1):
        rules = {
            header: each.rules(CONTEXT_GAIN * least, least) or each.rules(CONTEXT_GAIN, 1)
            for header, each in generalisers.items()
        }
        if sum(_size(design, p, rules) for p in design.pools) * len(sounds.letters[ANY]) <= LARGEST:
            break
    for pool in sorted({frame.pool for frame in design.frames.values() if is_harmonic(frame)}):
        contexts = list(_harmony_contexts(design, pool, _NearQuestioner(sounds, HARMONY_DEPTH)))
        for number in range(len(design.harmony.classes)):
            passing = [rule for each in contexts for rule in _passing(number, *each)]
            rules[f"{ENDING} {harmony_table(pool, number)}"] = passing
    slots = dict.fromkeys(frame.stem for frame in design.frames.values())
    smoothing = f"; A wider context counts as so many words.\n[smoothing]\nwords {WIDER_WORDS}\n"
    return f"{written_rules(slots, rules, sections)}\n{smoothing}"


def _size(design: Design, pool: str, rules: dict[str, list[LearnedRule]]) -> float:
    """A pool's rules, times their copies: a transducer has one for each way to start a word."""
    particles = len({rule.text.source for rule in rules.get(f"{PREFIX} {PARTICLE_TABLE}", ())})
    copies = {
        (frame[:3], is_harmonic(frame), frame.moves_particle): len(set(frame.ending))
        * (FRONT_COPIES if frame.front else 1)
        * (particles if frame.moves_particle else 1)
        for frame in design.frames.values()
        if frame.pool == pool
    }
    own = [each for header, each in rules.items() if header.split()[1].split("-Front")[0] == pool]
    ways = max(sum(copies.values()), FEW_COPIES) / FEW_COPIES
    return sum(map(len, own)) * ways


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


def _harmony_contexts(
    design: Design, pool: str, questioner: Questioner
) -> Iterator[tuple[RuleText, list[LearnedRule]]]:
    """Each context, with rules that add the number of a class: its vowels' own, or another."""
    harmony = design.harmony

    def example(word: str, number: int, lemma: str) -> Example:
        return Example(word, History(), Edit(0, "", str(number)), lemma, False)

    examples: list[dict[Example, None]] = [{} for _ in harmony.classes]
    for parts in design.parts:
        expected = harmony.class_of(parts.base)
        if len(parts.classes) < len(harmony.classes) and design.frames[parts.tags].pool == pool:
            taken = expected if expected in parts.classes else parts.classes[0]
            examples[expected][example(parts.base, taken, parts.lemma)] = None
    for number, vowels in enumerate(harmony.classes):
        is_last = number == len(examples) - 1
        conditions = () if is_last else (f"harmony={escape(''.join(sorted(vowels)))}",)
        own = list(examples[number]) or [example("", number, "")]
        rules = Generaliser(own, questioner, RARE_CHOICE).rules(HARMONY_GAIN)
        for text, group in groupby(rules, lambda rule: replace(rule.text, target="")):
            yield replace(text, conditions=conditions), list(group)


def _passing(number: int, context: RuleText, rules: list[LearnedRule]) -> Iterator[LearnedRule]:
    """The rules that pass the stems of one class in this context, and give * for the others."""
    own = [rule for rule in rules if rule.text.target == escape(str(number))]
    others = [rule for rule in rules if rule not in own]
    if own:
        yield replace(own[0], text=context)
    if others:
        count = sum(rule.count for rule in others)
        yield replace(others[0], text=replace(context, target=NO_FORM), count=count)
