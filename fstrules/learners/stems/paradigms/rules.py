"""The text of rules.txt for a design: the stems, the tables that stand on them, and spelling.

A front may change the edge of a stem and up to two places inside it, and each of those is a table.
Hebrew *kitev* becomes *yekatev* in two steps, `yekitev` by the first and `yekatev` by the second.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.differences import Changes, Comparer, applied, front_edit
from fstrules.grammar.stems.patterns import NO_CHANGE
from fstrules.grammar.stems.rules import ENDING, PREFIX
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.own_rules import OwnRules
from fstrules.learners.stems.paradigms.design import Design
from fstrules.learners.stems.paradigms.frames import Parts
from fstrules.learners.stems.sections import Choice, RuleLearner, Variant
from fstrules.learners.stems.staging import staged

PARTICLE_TABLE = "Particle"
# A front is split into one more table only if that cuts the number of distinct edits to this share.
# Otherwise one table makes both changes as a single edit, which keeps them in agreement.
EDITS_LEFT_BY_SPLIT = 0.8
# Fewer lemmas that go against harmony are only listed.
LEAST_DISHARMONIC = 3

_STEP_NAMES = ("", "-Inner", "-Inner2")


@dataclass
class Tables:
    """The names of the tables that stand on stems, in the order in which they apply."""

    by_front: dict[str, list[str]] = field(default_factory=dict)
    # By pool: those that give a stem the mark of another harmony class.
    marking: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


def rules_for(
    design: Design, spelling: list[str], sounds: Sounds, options: LearnOptions
) -> tuple[str, Tables]:
    """The text of rules.txt, and the names of its tables for endings.txt.

    `spelling` has the lines of `[spelling]` that follow those for harmony.
    """
    frames = design.frames
    stems = {";".join(tags): frame.stem for tags, frame in frames.items()}
    slots = list(dict.fromkeys(stems.values()))
    own = OwnRules(options.own_rules, sounds, slots, stems)
    if own.spelling:
        design.parts = _before_own_spelling(design, own, sounds.vowels)
    learner = RuleLearner(sounds, options, slots, own)
    # The main path: each lemma with its stem, as city with citie. A table with no prefixes and no
    # harmony needs nothing else before `learner.text()`.
    variants = [_variant(design, parts) for parts in design.parts]
    learner.add_stems(variants, (";".join(parts.tags) for parts in design.parts))
    tables = Tables()
    for pool in design.pools:
        for number, choices in _marking_choices(design, pool):
            tables.marking[pool].append(f"{pool}-{design.harmony.names[number]}")
            learner.add_table(f"{ENDING} {tables.marking[pool][-1]}", choices)
    for front, steps in _front_steps(design, tables, sounds.vowels).items():
        tables.by_front[front] = [front + name for name in _STEP_NAMES[: len(steps)]]
        for name, choices in zip(tables.by_front[front], steps, strict=True):
            learner.add_table(f"{PREFIX} {name}", choices)
    if any(frame.moves_particle for frame in frames.values()):
        learner.add_table(f"{PREFIX} {PARTICLE_TABLE}", list(_particle_choices(design)))
    lines = [*_harmony_lines(design, sounds), *spelling]
    section = "\n".join(["", f"[{SPELLING}]", *lines, ""]) if lines else ""
    return learner.text() + section, tables


def _variant(design: Design, parts: Parts) -> Variant:
    return Variant(parts.lemma, design.frames[parts.tags].stem, parts.stem)


def _before_own_spelling(design: Design, own: OwnRules, vowels: frozenset[str]) -> list[Parts]:
    """A stem stays the lemma, or gets the usual change, if own spelling rules do the rest."""
    comparer, frames = Comparer(vowels), design.frames
    usual: dict[str, Counter[Changes]] = defaultdict(Counter)
    for parts in design.parts:
        usual[frames[parts.tags].stem][comparer.changes(parts.lemma, parts.stem)] += 1

    def simplest(parts: Parts) -> Parts:
        frame = frames[parts.tags]
        ending = design.harmony.shapes(frame.ending)[parts.classes[0]]
        before, after = (
            frame.prefix + PREFIX_MARK * bool(frame.prefix),
            ENDING_MARK * bool(ending) + ending,
        )
        [(changes, _)] = usual[frame.stem].most_common(1)
        for stem in filter(
            None, () if frame.front else (parts.lemma, applied(changes, parts.lemma))
        ):
            if own.spelled(before + stem + after) == [frame.prefix + parts.base + ending]:
                return parts._replace(stem=stem, base=stem)
        return parts

    return list(map(simplest, design.parts))


def _front_steps(
    design: Design, tables: Tables, vowels: frozenset[str]
) -> dict[str, list[list[Choice]]]:
    """For each front, the choices of each of its tables."""
    backwards = {
        parts: Variant(parts.stem[::-1], front, parts.base[::-1])
        for parts in design.parts
        if (front := design.frames[parts.tags].front)
    }
    edits = staged(dict.fromkeys(backwards.values()), vowels)
    # The stem, and what it is after each step.
    derivations: dict[str, dict[Parts, list[str]]] = {
        frame.front: {} for frame in design.frames.values() if frame.front
    }
    for parts, variant in backwards.items():
        words = [variant.lemma]
        for edit in edits[variant]:
            words.append(edit.apply(words[-1]))
        derivations[variant.slot][parts] = [word[::-1] for word in words]

    def made_as(parts: Parts) -> Variant | None:
        """Only the table that stands right on a stem can ask how that was made."""
        return None if tables.marking[design.frames[parts.tags].pool] else _variant(design, parts)

    steps: dict[str, list[list[Choice]]] = {}
    for front, own in derivations.items():
        count = min(
            range(1, len(_STEP_NAMES) + 1),
            key=lambda n: _distinct_edits(own, n) / EDITS_LEFT_BY_SPLIT**n,
        )
        steps[front] = [[] for _ in range(count)]
        for parts, words in own.items():
            for step, (word, result) in enumerate(_steps(words, count)):
                choice = Choice(parts.lemma, word, result, None if step else made_as(parts))
                steps[front][step].append(choice)
    return steps


def _steps(words: list[str], count: int) -> Iterator[tuple[str, str]]:
    """A derivation in so many steps, of which the last does all that is left."""
    return pairwise([*words[:count], words[-1]])


def _distinct_edits(derivations: Mapping[Parts, list[str]], count: int) -> int:
    """The number of distinct edits that the derivations need if `count` tables make them."""
    steps = {step for words in derivations.values() for step in enumerate(_steps(words, count))}
    return len(
        {(number, edit) for number, step in steps if (edit := front_edit(*step)) != NO_CHANGE}
    )


def _particle_choices(design: Design) -> Iterator[Choice]:
    for parts in design.parts:
        if design.frames[parts.tags].moves_particle and parts.base.startswith(parts.particle):
            yield Choice(parts.lemma, parts.base, parts.base.removeprefix(parts.particle))


def _marking_choices(design: Design, pool: str) -> Iterator[tuple[int, list[Choice]]]:
    """For each harmony class with enough disharmonic lemmas: which stems get its mark.

    The stems are those whose vowels predict another class. Turkish *saat* gets the mark of the
    front class, and *kitap* stays as it is.
    """
    harmony = design.harmony
    telling = [
        parts
        for parts in design.parts
        if len(parts.classes) < len(harmony.classes) and design.frames[parts.tags].pool == pool
    ]
    for number, mark in enumerate(harmony.marks):
        choices = [
            Choice(lemma, stem, stem + mark * (design.mark(lemma, stem) == mark))
            for lemma, stem in dict.fromkeys((parts.lemma, parts.stem) for parts in telling)
            if harmony.class_of(stem) != number
        ]
        if len({each.lemma for each in choices if each.result != each.word}) >= LEAST_DISHARMONIC:
            yield number, choices


def _harmony_lines(design: Design, sounds: Sounds) -> list[str]:
    endings = {frame.ending for frame in design.frames.values()}
    marks = {
        design.harmony.marks[found] for (_, told), found in design.classes.items() if found != told
    }
    lines = list(design.harmony.spelling_rules(endings, marks, sounds))
    remark = "; Vowel harmony. A raised letter at the end of a stem puts it in that class."
    return [remark, *lines] if lines else []
